"""Reads one column of a CSV file or a table like it."""

import re

import numpy as np

from wstui.readers import digits
from wstui.readers.addresses.layouts import ACCESSES, Access, is_blank, mostly_hex, shows_hex
from wstui.readers.builder import Marks
from wstui.readers.digits import Places
from wstui.readers.lines import BLANK, HEADER, SKIPPED, Entry, LineReader
from wstui.readers.numbering import Keys
from wstui.readers.options import BASES, LONGEST_LABEL, ReadOptions, quoted
from wstui.readers.result import ReadResult
from wstui.readers.tables.columns import (
    TableFormat,
    about_processes,
    cells,
    choose_column,
    is_filler,
    names_addresses,
    operation_column,
)
from wstui.readers.tables.quoting import join_rows, one_line_each
from wstui.readers.vocabulary import number_in
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import printable

# Signs, fractions, groups of thousands and exponents: none of them makes a name.
_LIKE_A_NUMBER = re.compile(r"[-−+(]?[\d.,'’\s]+(?:[eE][-+]\d+)?[-)%]?")
_FETCHES = {word for word, access in ACCESSES.items() if access is Access.INSTRUCTION}
_PLAIN_NAMES = re.compile(rf"(?:[A-Za-z_/][!-~]{{0,{LONGEST_LABEL - 1}}}+\n)++")
_FILLER = re.compile(rb'\n[ \t"]*(?:#|//|`|sep=)')
_SUMMARY = re.compile(r'(?i)"?(?:(?:grand |sub)?totals?|sum|average|mean|count|min|max)\b')


class TableReader(LineReader):
    format = "csv"

    def __init__(self, table: TableFormat, options: ReadOptions) -> None:
        self.table = table
        self.columns = table.columns
        self.place, notices = choose_column(table, options)
        name = table.names[self.place] if table.names else ""
        words = [word for word in table.column(self.place) if word and word != name]
        self.first_words = words
        self._operation = operation_column(table)
        operations = set(table.column(self._operation)) & ACCESSES.keys()
        addresses = names_addresses(name)
        self.padding_is_hex = addresses and bool(operations)
        if not any(word[0] in "LlSs" or word in _FETCHES for word in operations):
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
        self.notices += notices + about_processes(table)
        self._open_row = ""
        # Where the rows are numbered or timed, one that starts with `Total` is no reference.
        firsts = table.column(0)
        self._numbered = self.place > 0 and 2 * sum(c[:1].isdigit() for c in firsts) > len(firsts)
        if addresses and self.guessed_decimal:
            self.notices.append(
                "The addresses were read as decimal. If they are hex, use --input-format hex."
            )
        elif hexadecimal and not (self.builder.page_size or self._names):
            self.notices.append(
                "Each hex number was read as a page. If they are addresses, give --page-size."
            )

    def _is_hex(self, words: list[str], addresses: bool) -> bool:
        if addresses:
            numbers = [word for word in words if number_in(word, 16) is not None]
            return any(shows_hex(word, self.padding_is_hex) for word in numbers)
        return mostly_hex(words) or any(re.fullmatch("0x[0-9a-fA-F]+", word) for word in words)

    def describe(self) -> str:
        return f"{super().describe()} in column {self.columns[self.place][:30]}".strip()

    def _read_carefully(self, chunk: str) -> None:
        rows, self._open_row = join_rows(self._open_row + chunk)
        super()._read_carefully(rows)

    def _skip(self, text: str, line: int) -> None:
        super()._skip(text, line)
        if line >= self.table.first_line and _SUMMARY.match(text) and len(self.notices) < 10:
            self.notices.append(f"Line {line:,}, {quoted(text)}, sums up the rest and was skipped.")

    def reading(self) -> Work[ReadResult]:
        if self._open_row:
            super()._read_carefully(self._open_row)
        return super().reading()

    def explain(self, lines: list[str]) -> list[str]:
        return super().explain(one_line_each(lines)[: len(lines)])

    def address_in(self, text: str) -> str:
        return cells(text, self.table.separator)[self.place]

    def entry(self, text: str, line: int) -> Entry:
        table = self.table
        if is_blank(text):
            return BLANK
        row = cells(text.lstrip("# ") if line < table.first_line else text, table.separator)
        if table.names and tuple(row) == table.names:
            return HEADER
        if line < table.first_line or (is_filler(text) and not self._is_data(text, row)):
            return SKIPPED
        if self._numbered and _SUMMARY.match(text):
            return SKIPPED
        if text.count('"') % 2:
            raise InputError(f"{quoted(text)} has a quote that is not closed.")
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
        plain = not (self._open_row or self.line < self.table.first_line)
        if not (plain and chunk.isascii()) or _may_have_filler(chunk):
            return None
        text = digits.MARGIN + chunk
        grid = _cells(text, self.table)
        if grid is None:
            return None
        starts, ends = grid
        codes = np.frombuffer(text, np.uint8)
        if self._numbered and not digits.are_digits(codes.take(starts[:, 0])).all():
            return None
        values = self._keys(text, starts[:, self.place], ends[:, self.place])
        if values is None or self._operation is None:
            return None if values is None else (values, np.zeros(len(values), np.bool_))
        operations = _words(text, starts[:, self._operation], ends[:, self._operation])
        fetches = {word for word in set(operations) if word.strip() in _FETCHES}
        return values, np.array([word in fetches for word in operations])

    def _keys(self, text: bytes, starts: Places, ends: Places) -> Keys | None:
        if not self._names:
            unpadded = self.guessed_decimal and self.padding_is_hex
            return digits.column(text, starts, ends, self.base, unpadded)
        words = _words(text, starts, ends)
        header = self.table.names and self.table.names[self.place] in words
        if header or not _PLAIN_NAMES.fullmatch("\n".join([*words, ""])):
            return None
        self.builder.slow += len(words)
        return self.builder.vocabulary.ascii_names(words)


def _may_have_filler(chunk: bytes) -> bool:
    return any(sign in chunk for sign in b"#/=`") and _FILLER.search(b"\n" + chunk) is not None


def _words(text: bytes, starts: Places, ends: Places) -> list[str]:
    whole = text.decode()
    return [whole[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]


def _cells(text: bytes, table: TableFormat) -> tuple[Places, Places] | None:
    """The starts and ends of cells, a row a line, if any quotes merely wrap whole cells."""
    breaks = _breaks(text, table)
    if breaks is None:
        return None
    starts, ends = breaks[:-1] + 1, breaks[1:]
    if b'"' in text:
        quotes = np.frombuffer(text, np.uint8) == ord('"')
        wrapped = quotes.take(starts) & quotes.take(ends - 1) & (ends - starts > 1)
        if 2 * np.count_nonzero(wrapped) != np.count_nonzero(quotes):
            return None
        starts, ends = starts + wrapped, ends - wrapped
    return starts.reshape(-1, table.width), ends.reshape(-1, table.width)


def _breaks(text: bytes, table: TableFormat) -> Places | None:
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
