"""Reads valgrind's log, where references lie among its messages and the program's output."""

import re

import numpy as np

from wstui.readers import digits
from wstui.readers.addresses.layouts import VALGRIND, Layout
from wstui.readers.addresses.reader import AccessReader
from wstui.readers.builder import Marks
from wstui.readers.lines import at
from wstui.readers.numbering import Keys
from wstui.readers.options import ReadOptions
from wstui.readers.result import ReadResult
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import count

_SUPERBLOCK = re.compile(rb"\nSB [0-9a-f]++(?=\n)")
_EXPECTED = re.compile(r"\s*(?:SB\s|#|--[\d:. ]+--|\*\*[\d:. ]+\*\*)")


class LackeyReader(AccessReader):
    def __init__(self, layout: Layout, sample: list[str], options: ReadOptions) -> None:
        super().__init__(layout, sample, options)
        self._processes: set[str] = set()
        self._strays = 0
        self._first_stray = ""

    def count(self, chunk: bytes) -> int:
        text = digits.MARGIN + chunk
        fetches, data = _kinds(text, digits.lines(text)[0])
        return int(np.count_nonzero(fetches | data))

    def read_quickly(self, chunk: bytes) -> tuple[Keys, Marks] | None:
        """Spaced as valgrind spaces it, a line's address lies a known way in from either end."""
        text = digits.MARGIN + chunk
        codes = np.frombuffer(text, np.uint8)
        starts, ends = digits.lines(text)
        fetches, data = _kinds(text, starts)
        last, before = codes.take(ends - 1), codes.take(ends - 2)
        two_digits = digits.are_digits(before)
        commas = ends - 2 - two_digits
        fit = (fetches | data) & digits.are_digits(last) & (codes.take(commas) == ord(","))
        addresses = digits.numbers(text, starts + 3, commas, self.base) if fit.all() else None
        return super().read_quickly(chunk) if addresses is None else (addresses, fetches)

    def _take_quickly(self, chunk: bytes) -> bool:
        """SB lines are dropped in bulk, once there is a first skipped line to show."""
        if not (self._skipped and b"B" in chunk):
            return super()._take_quickly(chunk)
        lines, dropped = _SUPERBLOCK.subn(b"", b"\n" + chunk)
        if lines == b"\n" or not super()._take_quickly(lines[1:]):
            return False
        self.line += dropped
        self._skipped += dropped
        return True

    def _skip(self, text: str, line: int) -> None:
        super()._skip(text, line)
        if message := VALGRIND.match(text):
            self._processes.add(message["process"])
        elif not _EXPECTED.match(text):
            self._strays += 1
            self._first_stray = self._first_stray or at(line, text)

    def reading(self) -> Work[ReadResult]:
        if not self.builder.met:
            raise InputError(
                "This has no references in valgrind's form. "
                "Run valgrind with --tool=lackey --trace-mem=yes, or use: wstui record -- PROGRAM"
            )
        if self._strays:
            self.notices.append(
                f"Skipped {count(self._strays, 'line')} of other text, from {self._first_stray:.60}"
            )
        if len(self._processes) > 1:
            self.notices.append(
                f"This log mixes {len(self._processes):,} processes, which were read as one. "
                "To part them, give valgrind --log-file=trace.%p"
            )
        return super().reading()


def _kinds(text: bytes, starts: digits.Places) -> tuple[Marks, Marks]:
    """Which lines start as an instruction fetch does, and which as a reference to data."""
    codes = np.frombuffer(text, np.uint8)
    first, second, third = (codes[n:].take(starts, mode="clip") for n in range(3))
    fetches = (first == ord("I")) & (second == ord(" "))
    data = (second == ord("L")) | (second == ord("S")) | (second == ord("M"))
    data &= first == ord(" ")
    return fetches & (third == ord(" ")), data & (third == ord(" "))
