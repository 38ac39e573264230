"""Reads a file in one of the layouts, and tells from a sample which layout that is."""

import re

from wstui.readers.addresses.bulk import FastReader
from wstui.readers.addresses.layouts import (
    VALGRIND,
    Access,
    Layout,
    LineParser,
    has_rival,
    is_blank,
    is_remark,
    shows_hex,
)
from wstui.readers.builder import Marks
from wstui.readers.census import count_lines
from wstui.readers.chunks import text_of
from wstui.readers.lines import BLANK, HEADER, SKIPPED, Entry, LineReader
from wstui.readers.numbering import Keys
from wstui.readers.options import BASES, ReadOptions, quoted
from wstui.readers.typed.outline import saved_as
from wstui.util.errors import InputError

_HEADING = re.compile(r"(?!\W*(?:0x)?[0-9a-fA-F]*[0-9]\w*\W+\w\W*$).*[^\W\d_]{3}")
_MOST_HEADINGS = 10
_LINES_JUDGED = 200


def fits(layout: Layout, sample: list[str], asked: bool = False) -> bool:
    """Most lines will do, so that a damaged one is refused in the layout's own terms."""
    if layout.amid_output and any(VALGRIND.match(text) for text in sample[:_LINES_JUDGED]):
        return True
    parser = LineParser(layout)
    matches: list[re.Match[str]] = []
    misfits = 0
    for line, text in enumerate(sample, 1):
        if match := parser.match(text):
            matches.append(match)
        elif not (is_blank(text) or is_remark(text) or text.startswith("SB ")):
            misfits += bool(matches) or not _is_heading(text, line)
        if len(matches) + misfits >= _LINES_JUDGED:
            break
    if layout.amid_output and len(matches) >= 10:
        return True
    return len(matches) > misfits and (asked or layout.convincing(matches))


def _is_heading(text: str, line: int) -> bool:
    return line <= _MOST_HEADINGS and _HEADING.match(text[:200]) is not None


class AccessReader(LineReader):
    def __init__(self, layout: Layout, sample: list[str], options: ReadOptions) -> None:
        self.layout = layout
        self.format = layout.name
        self.padding_is_hex = bool(layout.operations)
        self._parser = LineParser(layout)
        matches = [(n, m) for n, text in enumerate(sample, 1) if (m := self._parser.match(text))]
        self._first_line = matches[0][0] if matches else 1
        self.first_words = words = [match["address"] for _, match in matches]
        hexadecimal = any(shows_hex(word, self.padding_is_hex) for word in words)
        base = BASES.get(options.input_format or "") or layout.base or (16 if hexadecimal else 10)
        # On their own, decimal numbers and short hex ones are taken to be pages.
        long_hex = hexadecimal and any(len(word.removeprefix("0x")) > 3 for word in words)
        addresses = bool(layout.operations) or long_hex or options.input_format in BASES
        super().__init__(options, base, addresses, names=False)
        # Where there are loads and stores, fetches would have been marked too.
        self.tells_kind = layout.tells_kind or (
            bool(layout.operations) and any(m["operation"][0] in "LlSs" for _, m in matches)
        )
        self._fast = FastReader(layout, base, self.guessed_decimal and self.padding_is_hex)
        if options.input_format is None:
            judged = [match for _, match in matches[:_LINES_JUDGED]]
            self.notices += self._doubts(hexadecimal, judged)
            if self.format == "operation-address" and has_rival(judged):
                self.notices.append(
                    "The first number on each line was read as the address. "
                    "Choose another with --column."
                )

    def _doubts(self, hexadecimal: bool, judged: list[re.Match[str]]) -> list[str]:
        labels = {match.groupdict().get("operation") for match in judged}
        # No reads, but lines to be skipped: these may be the numbers of processes.
        processes = "0" not in labels and not labels.isdisjoint("45")
        if self.format == "dinero" and (processes or not hexadecimal):
            return [
                "This was read as a Dinero trace, whose addresses are hex. Otherwise, "
                "choose a column with --column, or give --input-format pages."
            ]
        if self.format == "operation-address" and self.base == 10:
            return ["The addresses were read as decimal. If they are hex, use --input-format hex."]
        if self.format == "numbers" and hexadecimal and not self.options.page_size:
            return [
                "Each number was read as an address. If they are pages, use --input-format pages."
                if self.builder.page_size
                else "Each number was read as a page. If they are addresses, give --page-size."
            ]
        return []

    def read_quickly(self, chunk: bytes) -> tuple[Keys, Marks] | None:
        first = text_of(chunk[: chunk.index(b"\n")])
        whole = re.fullmatch(self.layout.pattern, first.strip(" "))
        return self._fast.read(chunk) if whole else None

    def count(self, chunk: bytes) -> int:
        return count_lines(chunk, lead=b"#" if self.format == "hash-led" else b"")

    def address_in(self, text: str) -> str:
        match = self._parser.match(text)
        return match["address"] if match else ""

    def entry(self, text: str, line: int) -> Entry:
        if match := self._parser.match(text):
            access = self._parser.access(match)
            return SKIPPED if access is Access.OTHER else (self.number(match["address"]), access)
        if is_blank(text):
            return BLANK
        if line == 1 and saved_as(text):
            return HEADER
        if self.layout.amid_output or is_remark(text):
            return SKIPPED
        if line < self._first_line and _is_heading(text, line):
            self.notices.append(f"Line {line}, {quoted(text)}, was taken as a heading.")
            return SKIPPED
        raise InputError(
            f"{quoted(text)} does not fit the {self.format} layout, whose lines are like "
            f"'{self.layout.example}'. Mend the line, or choose another --input-format."
        )

    def is_cut_off(self, last_line: str) -> bool:
        endings = (" R", " 0", "0", " R 0", ": R 0", " 0 0")
        return (
            bool(self.layout.operations)
            and not self._parser.match(last_line)
            and any(self._parser.match(last_line + ending) for ending in endings)
        )
