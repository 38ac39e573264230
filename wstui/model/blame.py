"""Shares out a trace's faults among its variables and its source lines.

blame = Blame.of(trace, faulted)
blame.variables[0]     # the variable with the most faults, and how many
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wstui.model.program import NO_LINE, UNKNOWN, Indices
from wstui.model.trace import Trace

_BLOCK = 1 << 20


class VariableFaults(NamedTuple):
    name: str
    faults: int


class LineFaults(NamedTuple):
    # Both are None for the faults whose line is unknown.
    file: str | None
    line: int | None
    faults: int
    text: str = ""

    @property
    def place(self) -> str:
        return UNKNOWN if self.file is None else f"{self.file}:{self.line}"


class Blame(NamedTuple):
    """Each list has the worst first, leaves out what made no fault, and adds up to `faults`."""

    faults: int
    variables: Sequence[VariableFaults]
    lines: Sequence[LineFaults]

    @classmethod
    def of(cls, trace: Trace, faulted: NDArray[np.bool_]) -> "Blame":
        """`faulted` says for each of the first references whether it faults."""
        faults = int(np.count_nonzero(faulted))
        by_name = Counter({UNKNOWN: faults})
        lines = [LineFaults(None, None, faults)]
        if origins := trace.origins:
            program = origins.program
            by_name.clear()
            by_region = tally(origins.regions, faulted, len(program.regions))
            for region, count in zip(program.regions, by_region, strict=True):
                by_name[region.name or UNKNOWN] += count
            by_line = tally(origins.lines, faulted, len(program.lines))
            lines = [
                LineFaults(None, None, count)
                if line == NO_LINE
                else LineFaults(
                    program.files[line.file].name, line.number, count, program.text_of(line)
                )
                for line, count in zip(program.lines, by_line, strict=True)
                if count
            ]
        variables = [VariableFaults(*each) for each in by_name.most_common() if each[1]]
        worst_first = sorted((row for row in lines if row.faults), key=lambda row: -row.faults)
        return cls(faults, variables, worst_first)


def tally(indices: Indices, faulted: NDArray[np.bool_], length: int) -> list[int]:
    """How many of the references that fault have each index."""
    counts = np.zeros(length, np.int64)
    for start in range(0, len(faulted), _BLOCK):
        chosen = faulted[start : start + _BLOCK]
        counts += np.bincount(indices[start : start + len(chosen)][chosen], minlength=length)
    return list(counts.tolist())
