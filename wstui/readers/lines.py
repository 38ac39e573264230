"""What the readers of files with one reference a line have in common."""

from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np

from wstui.readers.addresses.layouts import Access, shows_hex
from wstui.readers.builder import Builder, Marks, summarise
from wstui.readers.census import count_lines
from wstui.readers.chunks import LONGEST_LINE, text_of
from wstui.readers.notices import about_addresses, about_bits, about_count
from wstui.readers.numbering import Keys
from wstui.readers.options import BASES, DEFAULT_PAGE_SIZE, ReadOptions, quoted
from wstui.readers.result import ReadResult
from wstui.readers.typed.outline import at_line
from wstui.readers.typed.words import Speller, history_keys
from wstui.readers.vocabulary import Vocabulary, check_address, number_in
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import printable

# What a line holds: an address or a page's key and the kind of access, or else a word for it.
Entry = tuple[int, Access] | str
BLANK, SKIPPED, HEADER, REFUSED = "blank", "skipped", "header", "refused"


def at(line: int, text: str) -> str:
    return f"line {line:,}: {printable(text[:100])}"


class HexAfterAll(InputError):
    """The start of the file had only digits. A file that can be read again is read as hex."""


class LineReader(ABC):
    """Fed chunks of whole lines. Each is read in bulk if it can be, and else line by line."""

    format: str
    columns: tuple[str, ...] = ()
    # Whether the source tells instruction fetches from data, even if it has none.
    tells_kind = False
    # Whether 0100 shows that the numbers are hex.
    padding_is_hex = False
    # The addresses or pages in the lines sampled, as they are written.
    first_words: list[str]

    def __init__(self, options: ReadOptions, base: int, addresses: bool, names: bool) -> None:
        self.options = options
        self.base = base
        self.guessed_decimal = base == 10 and options.input_format not in BASES
        if options.input_format in ("pages", "names"):
            addresses = False
        page_size = options.page_size or (DEFAULT_PAGE_SIZE if addresses else None)
        vocabulary = Vocabulary(in_hex=base == 16, numbers_only=not names)
        self.builder = Builder(options, vocabulary, page_size)
        self.notices: list[str] = []
        self.line = 1
        self._fetches_seen = False
        self._skipped = 0
        self._first_skipped = ""

    @abstractmethod
    def entry(self, text: str, line: int) -> Entry:
        """Read one line carefully."""

    @abstractmethod
    def read_quickly(self, chunk: bytes) -> tuple[Keys, Marks] | None:
        """A reference from every line, exactly as `entry` would give them, or None."""

    @abstractmethod
    def address_in(self, text: str) -> str:
        """The address or page as it is written, in a line that holds a reference."""

    @property
    def full(self) -> bool:
        return self.builder.full

    def count(self, chunk: bytes) -> int:
        """How many references a later chunk holds, at a glance."""
        return count_lines(chunk)

    def feed(self, chunk: bytes) -> None:
        if not (chunk.endswith(b"\n") and self._take_quickly(chunk)):
            self._read_carefully(text_of(chunk))

    def _take_quickly(self, chunk: bytes) -> bool:
        found = self.read_quickly(chunk)
        if found:
            self.line += len(found[0])
            self._add(*found)
        return found is not None

    def _add(self, values: Keys, fetches: Marks) -> None:
        self._fetches_seen = self._fetches_seen or bool(fetches.any())
        self.builder.add(values, fetches)

    def _read_carefully(self, chunk: str) -> None:
        *lines, unfinished = chunk.split("\n")
        references: list[tuple[int, Access]] = []
        known: dict[str, tuple[int, Access]] = {}
        failure = None
        for line, text in enumerate([*lines, unfinished], self.line):
            try:
                entry = known.get(text) or self._checked_entry(text, line)
            except InputError as error:
                failure = type(error)(at_line(line, error))
                break
            if not isinstance(entry, str):
                references.append(entry)
                known[text] = entry
            elif entry == SKIPPED:
                self._skip(text, line)
        self.line += len(lines)
        self.builder.slow += len(references)
        values = np.fromiter((value for value, _ in references), np.uint64, len(references))
        fetch = Access.INSTRUCTION
        self._add(values, np.array([access is fetch for _, access in references], np.bool_))
        # What lies past --limit was not asked for.
        if failure and not self.full:
            if line < self.line or len(text) > 100 or not self.is_cut_off(text):
                raise failure
            self._skip(text, line)
            self.notices.append(f"The last line, {quoted(text)}, is cut off and was skipped.")
        elif unfinished in known and not self.full and self._ends_short(unfinished):
            self.notices.append(
                f"The last line, {quoted(unfinished)}, was read, but looks cut off. "
                f"To leave it out, use --limit {max(1, self.builder.kept - 1)}."
            )

    def _ends_short(self, last_line: str) -> bool:
        """Whether the file stops in a number shorter than any that its column began with."""
        word = self.address_in(last_line)
        usual = min(map(len, self.first_words[:-1]), default=0)
        return len(self.first_words) > 10 and last_line.endswith(word) and len(word) < usual - 1

    def _checked_entry(self, text: str, line: int) -> Entry:
        if len(text) >= LONGEST_LINE:
            raise InputError(f"This line runs on for over {LONGEST_LINE:,} characters.")
        return self.entry(text, line)

    def is_cut_off(self, last_line: str) -> bool:
        """Whether a last line that does not fit is the start of one that would."""
        return False

    def _skip(self, text: str, line: int) -> None:
        self._skipped += 1
        self._first_skipped = self._first_skipped or at(line, text)

    def number(self, word: str) -> int:
        addresses = self.guessed_decimal and self.builder.page_size
        if addresses and number_in(word, 16) is not None and shows_hex(word, self.padding_is_hex):
            # Without an operation beside it, one such number is as likely to be a slip.
            raise (HexAfterAll if self.padding_is_hex else InputError)(
                f"{quoted(word)} is hex, but the lines before it were read as decimal. "
                "If all are hex, give --input-format hex."
            )
        number = number_in(word, self.base)
        if number is None:
            kind = "hex number" if self.base == 16 else "whole number in plain digits"
            hint = " If all are hex, give --input-format hex." if number_in(word, 16) else ""
            raise InputError(f"{quoted(word)} is not a {kind}, as the others are.{hint}")
        return check_address(number, word)

    def explain(self, lines: list[str]) -> list[str]:
        """How each of the file's first lines is read."""
        return [self._explain(text, line) for line, text in enumerate(lines, 1)]

    def _explain(self, text: str, line: int) -> str:
        try:
            entry = self.entry(text, line)
        except InputError:
            return REFUSED
        if isinstance(entry, str):
            return entry
        fetch = entry[1] is Access.INSTRUCTION
        if self.options.only and fetch != (self.options.only == "instructions"):
            return "left out"
        return f"page {self.builder.label(entry[0])}{', instruction' if fetch else ''}"

    def reading(self) -> Work[ReadResult]:
        marked = self.tells_kind or self._fetches_seen
        if self.options.only and not marked:
            raise self.builder.cannot_filter()
        trace = yield from self.builder.build(self._history())
        if not marked:
            trace = replace(trace, instructions=None)
        if self.options.input_format is None:
            self.notices += about_bits(self.first_words) or about_addresses(trace)
            self.notices += about_count(trace) if self.format == "numbers" else []
        size = trace.page_size
        if size and not self.options.page_size and len(trace) > 1 and max(trace.addresses) < size:
            self.notices.append(
                f"The addresses at the start are all in one page of {size:,} bytes. "
                "Give a smaller --page-size, or --input-format pages if they are pages already."
            )
        return ReadResult(
            trace,
            self.format,
            summarise(trace, self.options, self.describe()),
            tuple(self.notices),
            self._skipped,
            self._first_skipped,
        )

    def describe(self) -> str:
        """For the summary."""
        if not self.builder.page_size:
            return ""
        return f"from {'hex' if self.base == 16 else 'decimal'} addresses"

    def _history(self) -> Keys:
        addresses = bool(self.builder.page_size)
        if self.options.history and addresses:
            self.notices.append("--history was read as addresses, like the trace.")
        speller = Speller(self.builder.vocabulary, self.base, addresses, may_mix=True)
        return history_keys(self.options.history or "", speller, False, "--history")
