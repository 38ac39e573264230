"""Reads one column of a CSV file or a table like it."""

import re

import numpy as np

from wstui.errors import InputError
from wstui.reading import digits
from wstui.reading.builder import Marks
from wstui.reading.columns import (
    Table,
    cells,
    choose_column,
    is_filler,
    names_addresses,
    operation_column,
)
from wstui.reading.layouts import ACCESSES, Access, is_blank, mostly_hex, shows_hex
from wstui.reading.lines import BLANK, HEADER, SKIPPED, Entry, LineReader
from wstui.reading.numbering import Keys
from wstui.reading.options import BASES, ReadOptions, quoted
from wstui.reading.vocabulary import number_in
from wstui.words import printable

# Signs, fractions, groups of thousands and exponents: none of them makes a name.
_LIKE_A_NUMBER = re.compile(r"[-−+(]?[\d.,'’\s]+(?:[eE][-+]\d+)?[-)%]?")


class TableReader(LineReader):
    format = "csv"

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table = table
        self.columns = table.columns
        self.place, notices = choose_column(table, options)
        name = table.names[self.place] if table.names else ""
        words = [word for word in self._sample(self.place) if word and word != name]
        self._operation = operation_column(table)
        operations = set(self._sample(self._operation)) & ACCESSES.keys()
        addresses = names_addresses(name)
        self.padding_is_hex = addresses and bool(operations)
        if not any(
            word[0] in "LlSs" or ACCESSES[word] is Access.INSTRUCTION for word in operations
        ):
            self._operation = None
        self.tells_kind = self._operation is not None
        hexadecimal = bool(re.search(r"(?<![a-z])hex", name.lower())) or self._is_hex(
            words, addresses
        )
        base = BASES.get(options.input_format or "", 16 if hexadecimal else 10)
        numeric = any(number_in(word, base) is not None for word in words)
        self._names = options.input_format == "names" or not (
            numeric or addresses or options.page_size
        )
        super().__init__(options, base, addresses, self._names)
        self.notices += notices
        if addresses and self.guessed_decimal:
            self.notices.append(
                "The addresses were read as decimal. If they are hex, use --input-format hex."
            )
        elif hexadecimal and not (self.builder.page_size or self._names):
            self.notices.append(
                "Each hex number was read as a page. If they are addresses, give --page-size."
            )

    def _sample(self, place: int | None) -> list[str]:
        return [row[place] for row in self.table.rows if place is not None and place < len(row)]

    def _is_hex(self, words: list[str], addresses: bool) -> bool:
        if addresses:
            numbers = [word for word in words if number_in(word, 16) is not None]
            return any(shows_hex(word, self.padding_is_hex) for word in numbers)
        return mostly_hex(words) or any(re.fullmatch("0x[0-9a-fA-F]+", word) for word in words)

    def describe(self) -> str:
        return f"{super().describe()} in column {self.columns[self.place][:30]}".strip()

    def entry(self, text: str, line: int) -> Entry:
        table = self.table
        if is_blank(text):
            return BLANK
        row = cells(text.lstrip("# ") if line < table.first_line else text, table.separator)
        if table.names and tuple(row) == table.names:
            return HEADER
        if line < table.first_line or (is_filler(text) and not self._is_data(text, row)):
            return SKIPPED
        if text.count('"') % 2:
            raise InputError(f"{quoted(text)} has a quote that is not closed on the same line.")
        if any(row[table.width :]) or (table.separator == " " and len(row) < table.width):
            raise InputError(f"{quoted(text)} has {len(row)} columns, not {table.width}.")
        if self.place >= len(row) or not row[self.place]:
            raise InputError(f"{quoted(text)} has nothing in column {self.columns[self.place]}.")
        operation = "" if self._operation is None else "".join(row[self._operation :][:1])
        return self._key(row[self.place]), ACCESSES.get(operation, Access.DATA)

    def _is_data(self, text: str, row: list[str]) -> bool:
        """A row such as `#7,3` only looks like a comment."""
        whole = self.table.separator != " " and len(row) == self.table.width > 1
        return whole and text.startswith("#") and text[1:2].isalnum()

    def _key(self, word: str) -> int:
        if not self._names:
            return self.number(word)
        vocabulary, number = self.builder.vocabulary, number_in(word)
        if self.options.input_format != "names" and _LIKE_A_NUMBER.fullmatch(word[:100]):
            raise InputError(
                f"{quoted(word)} is not a page: pages are all plain whole numbers or all names. "
                "To take it as a name, use --input-format names."
            )
        return vocabulary.name(printable(word)) if number is None else vocabulary.number(number)

    def read_quickly(self, chunk: bytes) -> tuple[Keys, Marks] | None:
        plain = not (self._names or self.tells_kind or self.line < self.table.first_line)
        if not (plain and chunk.isascii()) or any(sign in chunk for sign in b'"#/=`'):
            return None
        text = digits.MARGIN + chunk
        breaks = _breaks(text, self.table)
        if breaks is None:
            return None
        width = self.table.width
        starts, ends = breaks[self.place : -1 : width] + 1, breaks[self.place + 1 :: width]
        unpadded = self.guessed_decimal and self.padding_is_hex
        values = digits.column(text, starts, ends, self.base, unpadded)
        return None if values is None else (values, np.zeros(len(values), np.bool_))


def _breaks(text: bytes, table: Table) -> digits.Places | None:
    """The places before, between and after cells, if every row has the table's width."""
    codes = np.frombuffer(text, np.uint8)
    line_ends = codes == ord("\n")
    breaks = np.flatnonzero(line_ends | (codes == ord(table.separator)))[len(digits.MARGIN) - 1 :]
    rows = np.count_nonzero(line_ends) - len(digits.MARGIN)
    if len(breaks) != rows * table.width + 1 or not line_ends[breaks[:: table.width]].all():
        return None
    if table.separator == " ":
        # A run of spaces is one separator, and several control characters count as spaces.
        controls = ((codes < ord(" ")) & ~line_ends).any()
        return None if controls or (np.diff(breaks) == 1).any() else breaks
    return breaks
