"""Finds the variable and the source line of each reference, while addresses are still known.

A reference to data belongs to the line of the instruction before it. Code with no line of its
own, such as a library's, counts for the line that called it.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.program import Indices, Program
from wstui.readers.numbering import Keys

Flags: TypeAlias = NDArray[np.bool_]


class Attribution:
    """Give `find` all the references in order, including any that will be left out."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.region_type = np.min_scalar_type(len(program.regions))
        self.line_type = np.min_scalar_type(len(program.lines))
        starts = np.array([region.start for region in program.regions], np.uint64)
        ends = starts + np.array([region.size for region in program.regions], np.uint64)
        code = np.array([0, *(address for address, _ in program.line_table)], np.uint64)
        # Memory is cut into stretches, each with one region and one line.
        # np.unique would load numpy.ma, which takes longer than the set does.
        bounds = set(np.concatenate([starts, ends, code]).tolist())
        self._bounds = np.array(sorted(bounds), np.uint64)

        self._regions = np.zeros(len(self._bounds), self.region_type)
        spans = zip(self._bounds.searchsorted(starts), self._bounds.searchsorted(ends), strict=True)
        for index, (first, end) in enumerate(spans):
            self._regions[first:end] = index
        index_of = {line: index for index, line in enumerate(program.lines)}
        lines = np.array([0, *(index_of[line] for _, line in program.line_table)], self.line_type)
        self._lines = lines[code.searchsorted(self._bounds, "right") - 1]

        # What the last batch ended with.
        self._running = 0
        self._caller = 0

    def find(self, addresses: Keys, fetches: Flags, writes: Flags) -> tuple[Indices, Indices]:
        """For each reference, its index into the program's regions and into its lines."""
        stretches = self._bounds[1:].searchsorted(addresses, "right")
        regions = self._regions.take(stretches)
        lines = self._lines.take(stretches)
        if not (self._running or lines.any()):
            # A library's code is running all through the batch.
            return regions, lines + self._caller
        lines, self._running = _latest(lines, fetches, self._running)
        # A call writes its return address last. Code left by a return has no caller to blame.
        known = lines != 0
        callers, self._caller = _latest(lines * writes, known, self._caller)
        return regions, np.where(known, lines, callers)


def _latest(values: Indices, chosen: Flags, before: int) -> tuple[Indices, int]:
    """At each place, the value at the latest chosen place so far. Also the last of those values."""
    kept = np.concatenate([np.array([before], values.dtype), values.compress(chosen)])
    return kept.take(np.cumsum(chosen, dtype=np.int32)), int(kept[-1])
