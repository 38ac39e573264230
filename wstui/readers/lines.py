"""The base class for readers of files with one reference on each line: tables and address traces.

A subclass reads a line in two ways. `parse_line` is plain Python and decides what is right.
`read_in_bulk` uses numpy on a whole chunk, and gives up on any chunk that it is not sure of.
"""

from abc import ABC, abstractmethod
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wstui.readers.addresses.layouts import NULL_POINTER, Access, shows_hex
from wstui.readers.batch import Batch
from wstui.readers.builder import Builder
from wstui.readers.chunks import LONGEST_LINE, text_of
from wstui.readers.counting import count_lines
from wstui.readers.history import history_from_flags
from wstui.readers.notices import about_addresses, about_bits, about_small_addresses
from wstui.readers.options import DEFAULT_PAGE_SIZE, ReadOptions
from wstui.readers.result import ReadResult, summarise
from wstui.readers.syntax import at_line
from wstui.readers.vocabulary import Vocabulary, check_address, number_in
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import printable, quoted

# What a line is, when it is not a reference. The preview shows these words.
BLANK = "blank"
SKIPPED = "skipped"
HEADER = "header"
REFUSED = "refused"

_LONGEST_SHOWN = 100
_WORDS_TO_JUDGE_LENGTH = 10


class ParsedLine(NamedTuple):
    """What one line says. Only tables have the last three fields."""

    # An address, or the key of a page.
    value: int
    access: Access
    process: int = 0
    run_length: int = 1
    time: float | None = None


class HexAfterAll(InputError):
    """The start of the file had only digits. A file that can be read again is read as hex."""


def describe_line(line: int, text: str) -> str:
    return f"line {line:,}: {printable(text[:_LONGEST_SHOWN])}"


def flagged(values: NDArray[np.uint64], accesses: NDArray[np.uint8]) -> Batch:
    """A batch from its values and the Access of each."""
    return Batch(values, accesses == np.uint8(Access.FETCH), accesses == np.uint8(Access.WRITE))


class LineReader(ABC):
    """Give `feed` each chunk of whole lines in turn, and then run `result`."""

    format: str
    columns: tuple[str, ...] = ()
    # Whether the source tells instruction fetches from data, even if it has none.
    marks_fetches = False
    # Whether 0100 shows that the numbers are hex.
    padding_is_hex = False
    # The addresses or pages in the lines sampled, as they are written.
    first_words: list[str]

    def __init__(
        self, options: ReadOptions, first_line: int, base: int, addresses: bool, names: bool
    ) -> None:
        self.options = options
        self.base = base
        self.guessed_decimal = base == 10 and not options.base
        page_size = options.page_size
        if addresses and options.input_format not in ("pages", "names"):
            page_size = page_size or DEFAULT_PAGE_SIZE
        vocabulary = Vocabulary(in_hex=base == 16, numbers_only=not names)
        self.builder = Builder(options, vocabulary, page_size)
        self.notices: list[str] = []
        # The number of the next line.
        self.line = first_line
        self._skipped = 0
        self._first_skipped = ""

    @abstractmethod
    def parse_line(self, text: str, line: int) -> ParsedLine | str:
        """The line's reference, or else BLANK, SKIPPED or HEADER. Raises InputError."""

    @abstractmethod
    def read_in_bulk(self, chunk: bytes) -> bool:
        """Add a reference for every line, just as `parse_line` would, and move `line` on.

        Returns False, having added nothing, if any line is in doubt.
        """

    @abstractmethod
    def address_in(self, text: str) -> str:
        """The address or page as it is written, in a line that holds a reference."""

    @property
    def full(self) -> bool:
        return self.builder.full

    def count(self, chunk: bytes) -> int:
        """A quick count of the references in a later chunk. It may be too low."""
        return count_lines(chunk)

    def feed(self, chunk: bytes) -> None:
        if not (chunk.endswith(b"\n") and self.read_in_bulk(chunk)):
            self._read_line_by_line(text_of(chunk))

    def _read_line_by_line(self, chunk: str) -> None:
        texts = chunk.split("\n")
        references: list[ParsedLine] = []
        line_numbers: list[int] = []
        known: dict[str, ParsedLine] = {}
        failure = None
        for line, text in enumerate(texts, self.line):
            try:
                parsed = known.get(text) or self._parse_checked(text, line)
            except InputError as error:
                failure = error
                break
            if not isinstance(parsed, str):
                references.append(parsed)
                line_numbers.append(line)
                known[text] = parsed
            elif parsed == SKIPPED:
                self._skip(text, line)
        self.line += len(texts) - 1
        self.builder.read_singly += len(references)
        if references:
            self._add_parsed(references, line_numbers)
        # What lies past --limit was not asked for.
        if self.full:
            return
        if failure:
            self._fail(failure, text, line)
        elif texts[-1] in known and self._ends_short(texts[-1]):
            self.notices.append(
                f"The last line, {quoted(texts[-1])}, was read, but looks cut off. "
                f"To leave it out, use --limit {max(1, self.builder.kept - 1)}."
            )

    def _add_parsed(self, references: list[ParsedLine], line_numbers: list[int]) -> None:
        self._add(self._batch_of(references))

    def _batch_of(self, references: list[ParsedLine]) -> Batch:
        values = np.array([reference.value for reference in references], np.uint64)
        accesses = np.frombuffer(bytes([reference.access for reference in references]), np.uint8)
        return flagged(values, accesses)

    def _add(self, batch: Batch, run_lengths: NDArray[np.uint64] | None = None) -> None:
        if batch.instructions is not None and not self.marks_fetches:
            self.marks_fetches = bool(batch.instructions.any())
        if run_lengths is None:
            self.builder.add(batch)
        else:
            self.builder.add_runs(batch, run_lengths)

    def _fail(self, error: InputError, text: str, line: int) -> None:
        """Refuse a line that does not fit, unless it is the last and was only cut off."""
        is_last = line == self.line
        if is_last and len(text) <= _LONGEST_SHOWN and self.is_cut_off(text):
            self._skip(text, line)
            self.notices.append(f"The last line, {quoted(text)}, is cut off and was skipped.")
            return
        located = at_line(line, error)
        raise HexAfterAll(located) if isinstance(error, HexAfterAll) else located

    def _ends_short(self, last_line: str) -> bool:
        """Whether the file stops in a number shorter than any that its column began with."""
        if len(self.first_words) <= _WORDS_TO_JUDGE_LENGTH:
            return False
        word = self.address_in(last_line)
        shortest = min(map(len, self.first_words[:-1]))
        return last_line.endswith(word) and len(word) < shortest - 1

    def _parse_checked(self, text: str, line: int) -> ParsedLine | str:
        if len(text) >= LONGEST_LINE:
            raise InputError(f"This line runs on for over {LONGEST_LINE:,} characters.")
        return self.parse_line(text, line)

    def is_cut_off(self, last_line: str) -> bool:
        """Whether a last line that does not fit is the start of one that would."""
        return False

    def _skip(self, text: str, line: int) -> None:
        self._skipped += 1
        self._first_skipped = self._first_skipped or describe_line(line, text)

    def number(self, word: str) -> int:
        """The value of an address or a page number, in the base of this file."""
        if word == NULL_POINTER:
            return 0
        may_be_hex = self.guessed_decimal and self.builder.page_size
        if may_be_hex and shows_hex(word, self.padding_is_hex) and number_in(word, 16) is not None:
            # Without an operation beside it, one such number is as likely to be a slip.
            kind_of_error = HexAfterAll if self.padding_is_hex else InputError
            raise kind_of_error(
                f"{quoted(word)} is hex, but the lines before it were read as decimal. "
                "If all are hex, give --input-format hex."
            )
        number = number_in(word, self.base)
        if number is None:
            kind = "hex number" if self.base == 16 else "whole number in plain digits"
            hint = " If all are hex, give --input-format hex." if number_in(word, 16) else ""
            raise InputError(f"{quoted(word)} is not a {kind}, as the others are.{hint}")
        return check_address(number, word)

    def explain(self, lines: list[str], first_line: int) -> list[str]:
        """How each of the file's first lines is read, for the preview."""
        return [self._explain(text, line) for line, text in enumerate(lines, first_line)]

    def _explain(self, text: str, line: int) -> str:
        try:
            parsed = self.parse_line(text, line)
        except InputError:
            return REFUSED
        if isinstance(parsed, str):
            return parsed
        is_fetch = parsed.access is Access.FETCH
        if self.options.only and is_fetch != (self.options.only == "instructions"):
            return "left out"
        parts = [f"page {self.builder.label(parsed.value)}"]
        if parsed.run_length != 1:
            parts.append(f"count {parsed.run_length}")
        if self.options.process_column:
            parts.append(f"process {list(self.builder.processes)[parsed.process]}")
        if is_fetch:
            parts.append("instruction")
        if parsed.access is Access.WRITE:
            parts.append("write")
        return ", ".join(parts)

    def result(self) -> Work[ReadResult]:
        builder = self.builder
        if self.options.only and not self.marks_fetches:
            raise builder.cannot_filter()
        trace = yield from builder.build(history_from_flags(builder, self.base, self.notices))
        if self.marks_fetches and trace.instructions is None:
            trace = replace(trace, instructions=np.zeros(len(trace), np.bool_))
        is_guess = self.options.input_format is None and not builder.is_recording
        if is_guess and not self.options.count_column:
            self.notices += about_bits(self.first_words) or about_addresses(trace)
        if not self.options.page_size and not builder.is_recording:
            self.notices += about_small_addresses(trace)
        summary = summarise(trace, self.options, self.describe())
        notices = tuple(self.notices)
        return ReadResult(trace, self.format, summary, notices, self._skipped, self._first_skipped)

    def describe(self) -> str:
        """How the references were found, for the summary."""
        if not self.builder.page_size:
            return ""
        return "from hex addresses" if self.base == 16 else "from decimal addresses"
