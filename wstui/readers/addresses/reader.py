"""Reads a file in one of the layouts. `fits` tells from the first lines whether a layout suits."""

import re

from wstui.readers.addresses.bulk import BulkReader
from wstui.readers.addresses.layouts import (
    VALGRIND_MESSAGE,
    Access,
    Layout,
    LineParser,
    Matches,
    are_page_numbers,
    shows_hex,
)
from wstui.readers.batch import Batch
from wstui.readers.chunks import text_of
from wstui.readers.counting import count_lines
from wstui.readers.lines import BLANK, HEADER, SKIPPED, LineReader, ParsedLine
from wstui.readers.notices import (
    DECIMAL_NOT_HEX,
    PAGES_NOT_ADDRESSES,
    leading_counts,
)
from wstui.readers.options import ReadOptions
from wstui.readers.result import ReadResult
from wstui.readers.syntax import is_blank, is_comment, line_range, saved_version
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import quoted

# Three letters in a row, in a line that is not just a damaged address and an operation.
_HEADING = re.compile(r"(?!\W*(?:0x)?[0-9a-fA-F]*[0-9]\w*\W+\w\W*$).*[^\W\d_]{3}")
_MOST_HEADINGS = 10
_LINES_JUDGED = 200
_MATCHES_AMID_OUTPUT = 10
_DIGITS_OF_A_HEX_PAGE = 3
# Each of these completes a line of some layout that stops short.
_LINE_ENDINGS = (" R", " 0", "0", " R 0", ": R 0", " 0 0")


def fits(layout: Layout, sample: list[str], asked: bool = False) -> bool:
    """Most lines will do, so that a damaged one is refused in the layout's own terms."""
    if layout.amid_output and any(map(VALGRIND_MESSAGE.match, sample[:_LINES_JUDGED])):
        return True
    parser = LineParser(layout)
    matches: Matches = []
    misfits = 0
    for index, text in enumerate(sample):
        if match := parser.match(text):
            matches.append(match)
        elif is_blank(text) or is_comment(text) or text.startswith("SB "):
            continue
        elif matches or index >= _MOST_HEADINGS or not _is_heading(text):
            misfits += 1
        if len(matches) + misfits >= _LINES_JUDGED:
            break
    if layout.amid_output and len(matches) >= _MATCHES_AMID_OUTPUT:
        return True
    return len(matches) > misfits and (asked or layout.convincing(matches))


def _is_heading(text: str) -> bool:
    return _HEADING.match(text[:200]) is not None


class LayoutReader(LineReader):
    """The first lines decide the base of the numbers, and whether they are pages or addresses."""

    def __init__(
        self, layout: Layout, sample: list[str], options: ReadOptions, first_line: int
    ) -> None:
        self.layout = layout
        self.format = layout.name
        self.padding_is_hex = bool(layout.operations)
        self._parser = LineParser(layout)
        parsed = enumerate(map(self._parser.match, sample), first_line)
        self._matches = {line: match for line, match in parsed if match}
        matches = list(self._matches.values())
        self._headings_end = min(min(self._matches, default=0), first_line + _MOST_HEADINGS)
        self.first_words = [match["address"] for match in matches]
        self._shows_hex = any(shows_hex(word, self.padding_is_hex) for word in self.first_words)
        shown_base = 16 if self._shows_hex else 10
        base = options.base or layout.base or shown_base
        addresses = bool(options.base) or self._holds_addresses(matches)
        super().__init__(options, first_line, base, addresses, names=False)
        # Where there are loads and stores, fetches would have been marked too.
        self.marks_fetches = layout.marks_fetches or any(map(_is_load_or_store, matches))
        self._bulk = BulkReader(layout, base, self.guessed_decimal and self.padding_is_hex)
        if options.input_format is None:
            self.notices += filter(None, [self._notice_on_numbers()])
        if options.input_format in (None, "pages"):
            self.notices += filter(None, [layout.notice(matches[:_LINES_JUDGED])])

    def _holds_addresses(self, matches: Matches) -> bool:
        if self.layout.operations:
            return bool(self.layout.base) or not are_page_numbers(matches)
        # On their own, decimal numbers and short hex ones are taken to be pages.
        longest = max((len(word.removeprefix("0x")) for word in self.first_words), default=0)
        return self._shows_hex and longest > _DIGITS_OF_A_HEX_PAGE

    def _notice_on_numbers(self) -> str:
        if self.layout.operations:
            return DECIMAL_NOT_HEX if self.base == 10 and self.builder.page_size else ""
        if self.options.page_size or not self._shows_hex:
            return ""
        if self.builder.page_size:
            return (
                "Each number was read as an address. If they are pages, use --input-format pages."
            )
        return PAGES_NOT_ADDRESSES

    def read_in_bulk(self, chunk: bytes) -> bool:
        batch = self._bulk_batch(chunk)
        if batch is None:
            return False
        self.line += len(batch)
        self._add(batch)
        return True

    def _bulk_batch(self, chunk: bytes) -> Batch | None:
        first = text_of(chunk[: chunk.index(b"\n")])
        if self.layout.bulk_fields and re.fullmatch(self.layout.pattern, first.strip(" ")):
            return self._bulk.read(chunk)
        return None

    def _batch_of(self, references: list[ParsedLine]) -> Batch:
        batch = super()._batch_of(references)
        return batch if self.layout.operations else Batch(batch.values)

    def count(self, chunk: bytes) -> int:
        return count_lines(chunk, lead=b"#" if is_comment(self.layout.example) else b"")

    def address_in(self, text: str) -> str:
        match = self._parser.match(text)
        return match["address"] if match else ""

    def parse_line(self, text: str, line: int) -> ParsedLine | str:
        if match := self._parser.match(text):
            access = self._parser.access(match)
            if access is Access.OTHER:
                return SKIPPED
            return ParsedLine(self.number(match["address"]), access)
        if is_blank(text):
            return BLANK
        if line < self._headings_end and saved_version(text):
            return HEADER
        if self.layout.amid_output or is_comment(text):
            return SKIPPED
        if line < self._headings_end and _is_heading(text):
            self.notices.append(
                f"Line {line:,}, {quoted(text)}, was taken as a heading. "
                "To say which lines hold the references, use --lines."
            )
            return SKIPPED
        raise InputError(
            f"{quoted(text)} does not fit the {self.format} layout, whose lines are like "
            f"'{self.layout.example}'."
        )

    def is_cut_off(self, last_line: str) -> bool:
        if not self.layout.operations or self._parser.match(last_line):
            return False
        return any(self._parser.match(last_line + ending) for ending in _LINE_ENDINGS)

    def result(self) -> Work[ReadResult]:
        result = yield from super().result()
        if self.layout.operations or self.options.skip or self.options.lines:
            return result
        counts = leading_counts(self.first_words, self.builder.met)
        if not counts or len(self._matches) <= counts:
            return result
        start = list(self._matches)[counts]
        notice = (
            "A number at the top equals the count of those below it, but was read as a reference. "
            f"If the string starts on line {start:,}, use {line_range(start, None)}."
        )
        return result._replace(notices=(*result.notices, notice))


def _is_load_or_store(match: re.Match[str]) -> bool:
    return match.groupdict().get("operation", "").lower().startswith(("l", "s"))
