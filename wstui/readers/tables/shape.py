"""Finds the separator and the header of a table, from its first lines.

`find_table` gives the best way to see the lines as a table. Almost any text can be seen as one,
so `has_header` and `holds_records` say whether it really is.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from wstui.readers.addresses.layouts import OPERATION_WORDS
from wstui.readers.syntax import is_blank
from wstui.readers.tables.cells import (
    WHITESPACE,
    cells,
    is_filler,
    is_numeric,
    is_whole,
    one_line_each,
)
from wstui.readers.tables.headings import Role, is_called, names_references, role_of
from wstui.readers.vocabulary import number_in
from wstui.util.text import printable

Row: TypeAlias = list[str]

_SEPARATORS = ("\t", ";", ",", "|", WHITESPACE)
_DEEPEST_HEADER = 20
_ROWS_JUDGED = 200
_LONGEST_ROW = 20_000
# With this many rows, a regular shape is no accident.
_MANY_ROWS = 16
# Nobody wraps a long string at this width or less.
_NARROW = 4
_SHORTEST_COUNTING = 4
_USUAL_SHARE = 0.9
_INDEX = "index"


class _Line(NamedTuple):
    number: int
    text: str


@dataclass(frozen=True)
class TableShape:
    """How a table is laid out, with the rows that were sampled."""

    separator: str
    # Empty when there is no header.
    headings: tuple[str, ...]
    width: int
    # The number of the first line below any title and header.
    first_line: int
    rows: list[Row]
    # Whether more than a few rows differ from the usual width.
    ragged: bool = False

    @property
    def columns(self) -> tuple[str, ...]:
        """What --column may be."""
        return tuple(
            printable(self.heading(place)) or str(place + 1) for place in range(self.width)
        )

    @property
    def is_numbered_list(self) -> bool:
        """Whether there is just one column beside the numbers of the rows."""
        return self.width == 2 and self.heading(0) == _INDEX

    def heading(self, place: int) -> str:
        return self.headings[place] if self.headings else ""

    def column(self, place: int) -> list[str]:
        """Its cells in the rows sampled, less any repeats of the header."""
        rows = (row for row in self.rows if tuple(row) != self.headings)
        return [row[place] for row in rows if place < len(row)]


def find_table(sample: list[str], asked: Sequence[str], first_line: int) -> TableShape | None:
    """The first lines as rows, under a header if there is one. `asked` names wanted columns."""
    texts = one_line_each(sample[: _DEEPEST_HEADER + _ROWS_JUDGED])
    lines = [
        _Line(number, text)
        for number, text in enumerate(texts, first_line)
        if len(text) < _LONGEST_ROW and not is_blank(text)
    ]
    tables = (_split_by(separator, lines, asked) for separator in _possible_separators(lines))
    return min(filter(None, tables), key=partial(_demerits, asked=asked), default=None)


def _demerits(table: TableShape, asked: Sequence[str]) -> tuple[bool, ...]:
    """Any text is a table of one column, so that comes last. So does one that is too narrow."""
    numbers = [int(name) for name in asked if is_whole(name) and name not in table.headings]
    return (
        table.width < max(numbers, default=0),
        table.width == 1,
        not table.headings,
        table.ragged,
    )


def _possible_separators(lines: list[_Line]) -> list[str]:
    separators = list(_SEPARATORS)
    texts = [line.text for line in lines if not is_filler(line.text)]
    if _mixes_tabs_and_spaces(texts):
        separators.remove("\t")
    # One colon on a line ends a label, but `R:4:b0` is a row.
    if texts and re.fullmatch(r"\w+(?::\w+){2,}\s*", texts[-1]):
        separators.append(":")
    return separators


def _mixes_tabs_and_spaces(texts: list[str]) -> bool:
    """Whether spaces stand between cells too, and not inside them."""
    if len({len(text.split()) for text in texts}) != 1:
        return False
    if len({text.strip().count("\t") for text in texts}) > 1:
        return True
    spaced = [cell.split() for text in texts for cell in text.split("\t") if " " in cell.strip()]
    words = [word for cell in spaced for word in cell if word not in OPERATION_WORDS]
    return bool(words) and all(is_numeric(word) for word in words)


def _split_by(separator: str, lines: list[_Line], asked: Sequence[str]) -> TableShape | None:
    rows = {number: cells(text, separator) for number, text in lines if not is_filler(text)}
    if not rows:
        return None
    comments = [line for line in lines if line.number < min(rows)]
    return (
        _under_known_header(separator, comments, rows, asked)
        or _under_pandas_header(separator, rows)
        or _by_widths(separator, rows, bool(asked))
    )


def _under_known_header(
    separator: str, comments: list[_Line], rows: dict[int, Row], asked: Sequence[str]
) -> TableShape | None:
    """A header that names the pages, the addresses or a column that was asked for."""
    # A header may be a comment, and need not then be punctuated like the rows.
    candidates = [
        (number, cells(text.lstrip("#/% "), own_separator))
        for number, text in comments
        for own_separator in dict.fromkeys((separator, ",", "\t"))
    ]
    candidates += list(rows.items())[:_DEEPEST_HEADER]
    for number, row in candidates:
        below = [other for line, other in rows.items() if line > number]
        others = [other for line, other in rows.items() if line != number]
        if not _names_a_column(row, others, asked) or _is_like_the_rest(row, others):
            continue
        if _is_header(row, below, separator, bool(asked)):
            return TableShape(separator, tuple(row), len(row), number + 1, below)
    return None


def _is_like_the_rest(row: Row, others: list[Row]) -> bool:
    """Whether a row has numbers, in the same places as another row."""
    numeric = _numeric_cells(row)
    return any(numeric) and any(_numeric_cells(other) == numeric for other in others)


def _names_a_column(row: Row, others: list[Row], asked: Sequence[str]) -> bool:
    for place, cell in enumerate(row):
        is_asked = any(is_called(cell, name) for name in asked) and not is_numeric(cell)
        if is_asked or names_references(cell):
            # A word that most rows have is a label in each of them, and not a heading.
            repeats = sum(other[place : place + 1] == [cell] for other in others)
            if 2 * repeats <= len(others):
                return True
    return False


def _is_header(row: Row, below: list[Row], separator: str, asked: bool) -> bool:
    if any(map(is_numeric, row)) and not (asked and below):
        return False
    if len(row) == 1:
        return _heads_a_list(row[0], below, asked)
    as_wide = sum(_as_wide(row, other) for other in below)
    has_known_role = any(role_of(cell) and not names_references(cell) for cell in row)
    if below and 2 * as_wide <= len(below):
        # Rows may be ragged, but those of a wrapped string would be wider than its title.
        return (asked or has_known_role) and _mostly_reach(row, below)
    # `Page reference string` is a title, whatever lies under it.
    return separator != WHITESPACE or has_known_role or asked or len(below) >= _MANY_ROWS


def _mostly_reach(header: Row, below: list[Row]) -> bool:
    """Whether some row is as wide as the header, and most have more than one cell."""
    several = sum(len(row) > 1 for row in below)
    return 2 * several > len(below) and any(len(row) == len(header) for row in below)


def _heads_a_list(heading: str, below: list[Row], asked: bool) -> bool:
    """Under the title `Pages`, a line may hold many."""
    if 2 * sum(len(row) == 1 for row in below) <= len(below):
        return False
    addresses = role_of(heading) is Role.ADDRESS
    item = r"\w*\d\w*" if addresses else r"[^\s,;]+"
    one_each = all(len(re.findall(item, row[0])) <= 1 for row in below[:5] if row)
    return one_each and (len(below) != 1 or asked or addresses)


def _as_wide(header: Row, row: Row) -> bool:
    """A program may end its rows with the separator and not its header, or the other way round."""
    shorter, longer = sorted((header, row), key=len)
    return len(header) == len(row) or (len(shorter) > 1 and longer[len(shorter) :] == [""])


def _numeric_cells(row: Row) -> list[bool]:
    return [is_numeric(cell) for cell in row]


def _under_pandas_header(separator: str, rows: dict[int, Row]) -> TableShape | None:
    """pandas numbers its rows from 0, and its columns too if they have no names: `,0,1`.

    R writes the same, but from 1. Neither gives the column of row numbers a heading.
    """
    top, *below = rows.values()
    if len(top) < 2 or top[0] or not below:
        return None
    if not all(len(row) == len(top) and row[0].isdecimal() for row in below):
        return None
    names = top[1:]
    if names == [str(number) for number in range(len(names))]:
        # As headings, these would be confused with the numbers that --column takes.
        names = [""] * len(names)
    elif not all(name and not is_numeric(name) for name in names):
        return None
    headings = [_INDEX, *names]
    return TableShape(separator, tuple(headings), len(top), min(rows) + 1, below)


def _by_widths(separator: str, rows: dict[int, Row], asked: bool) -> TableShape | None:
    """A table whose header, if it has one, shows only by having no numbers."""
    numbers = list(rows)
    body = list(rows.values())
    widths = [len(row) for row in body]
    width = Counter(reversed(widths)).most_common(1)[0][0]
    usual = widths.index(width)
    start = usual
    while start > 0 and _starts_alike(body[start - 1], body[usual]):
        start -= 1
    titles = body[:start]
    if start > _DEEPEST_HEADER or any(all(map(is_numeric, row)) for row in titles if row):
        return None
    has_numbers = [any(map(is_numeric, row)) for row in body[start : start + _DEEPEST_HEADER]]
    top = start + has_numbers.index(True) if any(has_numbers) else start
    ragged = widths.count(width) < _USUAL_SHARE * (len(widths) - start)
    if ragged and not (asked or _are_ragged_records(body[top:])):
        return None
    if top > start:
        headings = tuple(body[top - 1])
        return TableShape(separator, headings, len(headings), numbers[top], body[top:], ragged)
    if ragged:
        width = max(widths[top:])
    return TableShape(separator, (), width, numbers[top], body[top:], ragged)


def _starts_alike(row: Row, other: Row) -> bool:
    """Whether two rows have numbers in the same places, as far as the shorter one goes."""
    shared = min(len(row), len(other))
    numeric = _numeric_cells(row[:shared])
    return shared > 1 and any(numeric) and numeric == _numeric_cells(other[:shared])


def _are_ragged_records(rows: list[Row]) -> bool:
    """Whether rows of different widths all start alike, with a word after the first cell."""
    shortest = min(rows, key=len)
    has_word = any(map(str.isalpha, shortest[1:]))
    return len(rows) >= 3 and has_word and all(_starts_alike(row, shortest) for row in rows)


def names_its_column(table: TableShape) -> bool:
    """Whether the header says which column to read, or leaves only one."""
    return table.is_numbered_list or any(map(names_references, table.headings))


def has_header(table: TableShape) -> bool:
    """Whether the top row is surely a header, and not the title of a typed string."""
    delimited = table.separator != WHITESPACE
    if names_its_column(table):
        if delimited and table.width > 1:
            return True
        return _is_header(list(table.headings), table.rows, WHITESPACE, asked=False)
    named = sum(map(bool, table.headings))
    return named > 1 and len(table.rows) >= (2 if delimited else _MANY_ROWS)


def holds_records(table: TableShape) -> bool:
    """Whether rows without a header are records, and not a string wrapped at some width."""
    if table.ragged:
        return True
    rows = [row for row in table.rows if len(row) == table.width]
    columns = [column for column in zip(*rows, strict=True) if any(column)]
    if len(columns) < 2:
        return False
    if any(map(counts_up, columns)) or (len(rows) >= 2 and _mixes_words_and_numbers(columns)):
        return True
    if len(rows) < _MANY_ROWS:
        return False
    rising = {never_falls(column) for column in columns if all(map(is_whole, column))}
    lengths = [sorted(map(len, column))[len(column) // 2] for column in columns]
    uneven = max(lengths) - min(lengths) >= 2 and any(map(is_numeric, rows[0]))
    return len(columns) <= _NARROW or len(rising) > 1 or uneven


def counts_up(column: Sequence[str]) -> bool:
    """Whether a column goes up by one in each row."""
    if len(column) < _SHORTEST_COUNTING or not all(map(is_whole, column)):
        return False
    return all(int(after) == int(before) + 1 for before, after in pairwise(column))


def never_falls(column: Sequence[str]) -> bool:
    """For a column of whole numbers."""
    return all(int(before) <= int(after) for before, after in pairwise(column))


def _mixes_words_and_numbers(columns: list[tuple[str, ...]]) -> bool:
    """A string is all names or all numbers, but for its labels and comments."""
    has_numbers = any(all(number_in(cell) is not None for cell in column) for column in columns)
    wordy = [all(cell.rstrip(":").isalpha() for cell in column) for column in columns]
    if all(cell.isalnum() for column in columns for cell in column):
        return has_numbers and any(wordy)
    # Among punctuation, words in the first two columns may be labels, as in `Part A: 1 2`.
    commented = any(cell.startswith("#") for column in columns for cell in column)
    return has_numbers and any(wordy[2:]) and len(columns[0]) >= 3 and not commented
