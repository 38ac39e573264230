"""Finds the variable and the source line of each reference, while addresses are still known.

A reference to data belongs to the line of the instruction before it. Code with no line of its
own, such as a library's, counts for the line that called it.
"""

from dataclasses import replace

import numpy as np

from wstui.model.program import Indices, Origins, ProgramMap
from wstui.readers.batch import Batch, Flags, Keys


class Attribution:
    """Give `attributed` every batch in order, and `keep` the part of each that is not left out."""

    def __init__(self, program: ProgramMap) -> None:
        self._program = program
        region_type = np.min_scalar_type(len(program.regions))
        line_type = np.min_scalar_type(len(program.lines))
        starts = np.array([region.start for region in program.regions], np.uint64)
        ends = starts + np.array([region.size for region in program.regions], np.uint64)
        code = np.array([0, *(address for address, _ in program.line_table)], np.uint64)
        # Memory is cut into stretches, each with one region and one line.
        # np.unique would load numpy.ma, which takes longer than the set does.
        bounds = set(np.concatenate([starts, ends, code]).tolist())
        self._bounds = np.array(sorted(bounds), np.uint64)

        self._regions: Indices = np.zeros(len(self._bounds), region_type)
        spans = zip(self._bounds.searchsorted(starts), self._bounds.searchsorted(ends), strict=True)
        for index, (first, end) in enumerate(spans):
            self._regions[first:end] = index
        index_of = {line: index for index, line in enumerate(program.lines)}
        lines = np.array([0, *(index_of[line] for _, line in program.line_table)], line_type)
        self._lines = lines[code.searchsorted(self._bounds, "right") - 1]

        # What the last batch ended with.
        self._running = 0
        self._caller = 0
        self._kept_regions = bytearray()
        self._kept_lines = bytearray()

    def attributed(self, batch: Batch) -> Batch:
        """With its regions and lines, and without the fetches if they only mark lines."""
        unmarked = np.zeros(len(batch), np.bool_)
        fetches = unmarked if batch.instructions is None else batch.instructions
        writes = unmarked if batch.writes is None else batch.writes
        regions, lines = self._find(batch.values, fetches, writes)
        batch = replace(batch, regions=regions, lines=lines)
        return batch if self._program.counts_fetches else batch[~fetches]

    def keep(self, batch: Batch) -> None:
        assert batch.regions is not None and batch.lines is not None
        self._kept_regions += batch.regions.tobytes()
        self._kept_lines += batch.lines.tobytes()

    def origins(self) -> Origins:
        regions = np.frombuffer(self._kept_regions, self._regions.dtype)
        lines = np.frombuffer(self._kept_lines, self._lines.dtype)
        return Origins(self._program, regions, lines)

    def _find(self, addresses: Keys, fetches: Flags, writes: Flags) -> tuple[Indices, Indices]:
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
