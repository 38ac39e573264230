"""Reads valgrind's log, where references lie among its messages and the program's output."""

import re

import numpy as np

from wstui.readers import digits
from wstui.readers.addresses.layouts import VALGRIND_MESSAGE, Layout
from wstui.readers.addresses.reader import LayoutReader
from wstui.readers.batch import Batch, Flags, Indices
from wstui.readers.lines import describe_line
from wstui.readers.options import ReadOptions
from wstui.readers.result import ReadResult
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import count

_SUPERBLOCK = re.compile(rb"\nSB [0-9a-f]++(?=\n)")
# Lines that are neither references nor the program's output.
_EXPECTED = re.compile(r"\s*(?:SB\s|#|--[\d:. ]+--|\*\*[\d:. ]+\*\*)")
# The characters before the address, as in "I  " and " L ".
_PREFIX_LENGTH = 3


class LackeyReader(LayoutReader):
    """Skips what is not a reference, and has a bulk reader for valgrind's exact spacing."""

    def __init__(
        self, layout: Layout, sample: list[str], options: ReadOptions, first_line: int
    ) -> None:
        super().__init__(layout, sample, options, first_line)
        self._processes: set[str] = set()
        self._output_lines = 0
        self._first_output = ""

    def feed(self, chunk: bytes) -> None:
        """The messages at the top are fed apart, so that what follows can be read in bulk."""
        start = 0 if self.builder.met else chunk.find(b"\nI  ") + 1
        if start:
            super().feed(chunk[:start])
        if not self.full:
            super().feed(chunk[start:])

    def count(self, chunk: bytes) -> int:
        text = digits.MARGIN + chunk
        starts, _ = digits.lines(text)
        fetches, loads, stores = _kinds(text, starts)
        return int(np.count_nonzero(fetches | loads | stores))

    def _bulk_batch(self, chunk: bytes) -> Batch | None:
        """Spaced as valgrind spaces it, a line's address lies a known way in from either end."""
        text = digits.MARGIN + chunk
        codes = np.frombuffer(text, np.uint8)
        starts, ends = digits.lines(text)
        fetches, loads, stores = _kinds(text, starts)
        # The size after the comma has one digit or two.
        commas = ends - 2
        commas -= digits.are_digits(codes.take(commas))
        fit = fetches | loads | stores
        fit &= digits.are_digits(codes.take(ends - 1))
        fit &= codes.take(commas) == ord(",")
        if fit.all():
            addresses = digits.numbers(text, starts + _PREFIX_LENGTH, commas, self.base)
            if addresses is not None:
                return Batch(addresses, fetches, stores)
        return super()._bulk_batch(chunk)

    def read_in_bulk(self, chunk: bytes) -> bool:
        """SB lines are dropped in bulk, once there is a first skipped line to show."""
        if not (self._skipped and b"B" in chunk):
            return super().read_in_bulk(chunk)
        lines, dropped = _SUPERBLOCK.subn(b"", b"\n" + chunk)
        if lines == b"\n" or not super().read_in_bulk(lines[1:]):
            return False
        self.line += dropped
        self._skipped += dropped
        return True

    def _skip(self, text: str, line: int) -> None:
        super()._skip(text, line)
        if message := VALGRIND_MESSAGE.match(text):
            self._processes.add(message["process"])
        elif not _EXPECTED.match(text):
            self._output_lines += 1
            self._first_output = self._first_output or describe_line(line, text)

    def result(self) -> Work[ReadResult]:
        if not self.builder.met:
            raise InputError(
                "This has no references in valgrind's form. "
                "Run valgrind with --tool=lackey --trace-mem=yes, or use: wstui record -- PROGRAM"
            )
        if self._output_lines:
            self.notices.append(
                f"Skipped {count(self._output_lines, 'line')} of other text, "
                f"from {self._first_output:.60}"
            )
        if len(self._processes) > 1:
            self.notices.append(
                f"This log mixes {len(self._processes):,} processes, which were read as one. "
                "To keep them apart, give valgrind --log-file=trace.%p"
            )
        return super().result()


def _kinds(text: bytes, starts: Indices) -> tuple[Flags, Flags, Flags]:
    """Which lines start as a fetch does, which as a load, and which as a store or a modify."""
    codes = np.frombuffer(text, np.uint8)
    first, second, third = (codes[n:].take(starts, mode="clip") for n in range(_PREFIX_LENGTH))
    spaced = third == ord(" ")
    fetches = spaced & (first == ord("I")) & (second == ord(" "))
    data = spaced & (first == ord(" "))
    loads = data & (second == ord("L"))
    stores = data & ((second == ord("S")) | (second == ord("M")))
    return fetches, loads, stores
