"""What a recording knows about its program: variables, line table and source.

A `ProgramMap` describes memory. `Origins` says, for each reference of a trace, which variable it
touched and which line made it. It is `trace.origins`, and readers/attribution.py works it out.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Indices: TypeAlias = NDArray[np.unsignedinteger]

UNKNOWN = "unknown"


class Region(NamedTuple):
    """A variable, or a larger part of memory such as the stack."""

    # Empty for memory of the program that no symbol covers.
    name: str
    start: int
    size: int
    is_variable: bool


class SourceFile(NamedTuple):
    name: str
    # Empty if the file could not be read.
    lines: tuple[str, ...] = ()
    # Whether it was saved after the program was compiled.
    is_newer: bool = False


class SourceLine(NamedTuple):
    # An index into `ProgramMap.files`.
    file: int
    # Counting from 1.
    number: int


NO_LINE = SourceLine(0, 0)


@dataclass(frozen=True)
class ProgramMap:
    """Addresses are those of the run that was recorded."""

    # Where regions overlap, the later one counts.
    regions: tuple[Region, ...] = ()
    files: tuple[SourceFile, ...] = ()
    # In order of address. The code from each address up to the next belongs to that line.
    line_table: tuple[tuple[int, SourceLine], ...] = ()
    # The page size that the program chose for itself, if it did.
    page_size: int | None = None
    # If not, a fetch only marks which line is running, and is not a reference.
    counts_fetches: bool = True
    # Whether this is a guest's copy, from which the source has been taken out.
    is_withheld: bool = False

    @cached_property
    def lines(self) -> Sequence[SourceLine]:
        """Each line that has code, in order, after NO_LINE."""
        return sorted({NO_LINE, *(line for _, line in self.line_table)})

    def text_of(self, line: SourceLine) -> str:
        """Empty if the source is not known."""
        if line == NO_LINE:
            return ""
        return "".join(self.files[line.file].lines[line.number - 1 : line.number])

    def place_of(self, line: SourceLine) -> str:
        """Such as 'matrix.c:19'."""
        return UNKNOWN if line == NO_LINE else f"{self.files[line.file].name}:{line.number}"

    def without_source(self) -> "ProgramMap":
        files = tuple(SourceFile(file.name) for file in self.files)
        return replace(self, files=files, is_withheld=True)

    @property
    def advice(self) -> str:
        """What is missing and how to get it; empty if nothing is."""
        if not self.line_table:
            if any(region.is_variable for region in self.regions):
                return "The program has no line numbers. Compile it with -g and record it again."
            return (
                "The program has no names of variables and no line numbers. "
                "Compile it with -g, do not strip it, and record it again."
            )
        if self.is_withheld:
            return "The lecturer has not shown this program's source."
        if not any(file.lines for file in self.files):
            return (
                f"The source of {self.files[0].name} was not found. "
                "Compile the program where its source is, and record it again."
            )
        for file in self.files:
            if file.is_newer:
                return (
                    f"{file.name} was saved after the program was compiled, so its lines may not "
                    "match. Compile the program and record it again."
                )
        return ""


@dataclass(frozen=True, eq=False)
class Origins:
    """Each array has an entry for every reference."""

    program: ProgramMap
    # Indices into `program.regions`.
    regions: Indices
    # Indices into `program.lines`.
    lines: Indices

    def line_at(self, t: int) -> SourceLine:
        return self.program.lines[int(self.lines[t - 1])]

    def variable_at(self, t: int) -> str:
        return self.program.regions[int(self.regions[t - 1])].name or UNKNOWN
