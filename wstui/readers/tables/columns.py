"""Finds the separator, the header and the wanted column of a table, from its first lines."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from wstui.readers.addresses.layouts import is_blank, is_remark
from wstui.readers.options import ReadOptions, quoted
from wstui.readers.tables.quoting import one_line_each
from wstui.readers.vocabulary import number_in
from wstui.util.errors import InputError
from wstui.util.text import join_words, printable

_PAGE = re.compile(
    r"(?:virtual|virt|logical|v)?(?:page|pg)s?(?:number|num|no|nr|id|ref|reference|referenced)?"
    r"|vpn|pfn|refs?|references?|referencestring"
)
_ADDRESS = re.compile(
    r"(?:virtual|virt|logical|memory|mem|data|physical|phys|v|p)?(?:addr|address|addresses)"
    r"(?:hex|dec|decimal)?|va|ea"
)
# Beside a plainer name, these hold the reference's number or what it was translated to.
_SECOND_BEST = re.compile(r"refs?|references?|pfn|p(?:hys|addr).*")
_PROCESS = re.compile(r"pid|process(?:id)?")
_OPERATION = re.compile(r"op|operation|type|kind|access|accesstype|rw|mode")
_OTHER = re.compile(r"t|time|timestamp|step|tick|cycle|index|seq|n|i|size|pid|tid|pc|ip")
_NUMERIC = re.compile(r"[-+]?(?:0x[0-9a-f]+|[0-9a-f]*[0-9][0-9a-f.,:]*)", re.IGNORECASE)
_SEPARATORS = ("\t", ";", ",", "|", " ")
_DEEPEST_HEADER = 20
_ROWS_JUDGED = 200
_LONG = 16


@dataclass(frozen=True)
class TableFormat:
    # A space stands for any run of them.
    separator: str
    # Empty when there is no header.
    names: tuple[str, ...]
    width: int
    # The number of the first line below any title and header.
    first_line: int
    rows: list[list[str]]

    @property
    def columns(self) -> tuple[str, ...]:
        """What --column may be."""
        names = self.names or [""] * self.width
        return tuple(printable(name) or str(place) for place, name in enumerate(names, 1))

    def column(self, place: int | None) -> list[str]:
        """Its cells in the rows sampled."""
        return [row[place] for row in self.rows if place is not None and place < len(row)]


def cells(text: str, separator: str) -> list[str]:
    if '"' not in text:
        return text.split() if separator == " " else [c.strip() for c in text.split(separator)]
    try:
        row = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        raise InputError(f"{quoted(text)} is not a row of a table.") from None
    return [cell.strip() for cell in row]


def is_filler(text: str) -> bool:
    """A row with nothing in it, a comment, or the rule under a header."""
    return is_remark(text) or not text.strip(' \t,;"|-=+:') or text.startswith("sep=")


def _plain(name: str) -> str:
    return re.sub(r"\(.*\)|[\W_]", "", name[:100].casefold())


def names_addresses(name: str) -> bool:
    return _ADDRESS.fullmatch(_plain(name)) is not None


def _is_wanted(name: str) -> bool:
    return names_addresses(name) or _PAGE.fullmatch(_plain(name)) is not None


def names_a_column(table: TableFormat) -> bool:
    return any(map(_is_wanted, table.names))


def operation_column(table: TableFormat) -> int | None:
    return next(
        (n for n, name in enumerate(table.names) if _OPERATION.fullmatch(_plain(name))), None
    )


def find_table(sample: list[str], asked: str | None) -> TableFormat | None:
    """The first lines as rows of one width, under a header if there is one."""
    lines = [
        (line, text)
        for line, text in enumerate(one_line_each(sample[: _DEEPEST_HEADER + _ROWS_JUDGED]), 1)
        if len(text) < 20_000 and not is_blank(text)
    ]
    # One colon on a line ends a label, but `R:4:b0` is a row.
    colons = (":",) if lines and re.fullmatch(r"\w+(?::\w+){2,}\s*", lines[-1][1]) else ()
    tables = [table for mark in _SEPARATORS + colons if (table := _split_by(mark, lines, asked))]
    # Any text is a table of one column, so that comes last.
    return min(tables, key=lambda table: (table.width == 1, not table.names), default=None)


def _split_by(
    separator: str, lines: list[tuple[int, str]], asked: str | None
) -> TableFormat | None:
    rows = [(line, cells(text, separator)) for line, text in lines if not is_filler(text)]
    if not rows:
        return None
    widths = [len(row) for _, row in rows]
    width = max(reversed(widths), key=widths.count)
    # A header may be a comment.
    comments = [(n, cells(t.lstrip("# "), separator)) for n, t in lines if n < rows[0][0]]
    for line, row in [*comments, *rows[:_DEEPEST_HEADER]]:
        below = [row for number, row in rows if number > line]
        named = any(_is_wanted(cell) or _same(cell, asked) for cell in row if not _is_number(cell))
        if named and _is_header(row, below, separator, asked):
            return TableFormat(separator, tuple(row), len(row), line + 1, below)
    start = next(place for place, size in enumerate(widths) if size == width)
    if start > _DEEPEST_HEADER or widths.count(width) < 0.9 * (len(widths) - start):
        return None
    if any(all(map(_is_number, row)) for _, row in rows[:start] if row):
        return None
    wordy = [not any(map(_is_number, row)) for _, row in rows[start:]]
    top = wordy.index(False) if False in wordy[:_DEEPEST_HEADER] else 0
    line, body = rows[start + top][0], [row for _, row in rows[start + top :]]
    names = tuple(rows[start + top - 1][1]) if top else ()
    return TableFormat(separator, names, len(names) or width, line, body)


def _is_number(cell: str) -> bool:
    return _NUMERIC.fullmatch(cell[:80]) is not None


def _is_header(row: list[str], below: list[list[str]], separator: str, asked: str | None) -> bool:
    if any(map(_is_number, row)) and not asked:
        return False
    if sum(_as_wide(row, other) for other in below) * 2 <= len(below) and (below or not row[1:]):
        return False
    if len(row) == 1:
        # Under the title `Pages`, a line may hold many.
        item = r"\w*\d\w*" if names_addresses(row[0]) else r"[^\s,;]+"
        single = all(len(re.findall(item, other[0])) <= 1 for other in below[:5] if other)
        return single and (len(below) != 1 or bool(asked) or names_addresses(row[0]))
    # `Page reference string` is a title, whatever lies under it.
    familiar = any(_OTHER.fullmatch(_plain(c)) or _OPERATION.fullmatch(_plain(c)) for c in row)
    return separator != " " or familiar or bool(asked) or len(below) >= _LONG


def _as_wide(header: list[str], row: list[str]) -> bool:
    """A program may end its rows with the separator and not its header, or the other way round."""
    longer, shorter = (header, row) if len(header) > len(row) else (row, header)
    return len(header) == len(row) or (len(shorter) > 1 and longer[len(shorter) :] == [""])


def _same(name: str, asked: str | None) -> bool:
    return asked is not None and name.casefold() == asked.strip().casefold()


def has_header(table: TableFormat) -> bool:
    """Whether the top row is surely a header, and not the title of a typed string."""
    if names_a_column(table):
        delimited = table.width > 1 and table.separator != " "
        return delimited or _is_header(list(table.names), table.rows, " ", None)
    filled = sum(map(bool, table.names))
    return filled > 1 and len(table.rows) >= (_LONG if table.separator == " " else 2)


def is_columns(table: TableFormat) -> bool:
    """Whether rows without a header are records, and not a string wrapped at some width."""
    rows = [row for row in table.rows if len(row) == table.width]
    columns = [column for column in zip(*rows, strict=True) if any(column)]
    if len(columns) < 2:
        return False
    if len(rows) >= _LONG and len(columns) <= 4:
        return True
    if len(rows) >= 2 and _is_mixed(columns):
        return True
    if any(map(_counts, columns)):
        return True
    numbers = [[int(c) for c in column] for column in columns if all(map(_is_small, column))]
    rising = {all(a <= b for a, b in pairwise(column)) for column in numbers}
    lengths = [sorted(map(len, column))[len(column) // 2] for column in columns]
    uneven = max(lengths) - min(lengths) >= 2 and any(map(_is_number, rows[0]))
    return len(rows) >= _LONG and (len(rising) > 1 or uneven)


def _counts(column: Sequence[str]) -> bool:
    numeric = len(column) >= 4 and all(map(_is_small, column))
    return numeric and all(int(b) == int(a) + 1 for a, b in pairwise(column))


def _is_mixed(columns: list[tuple[str, ...]]) -> bool:
    """A string is all names or all numbers, but for its labels and comments."""
    if not all(cell.isalnum() for column in columns for cell in column):
        return False
    words = any(all(map(str.isalpha, column)) for column in columns)
    return words and any(all(number_in(c) is not None for c in column) for column in columns)


def _is_small(cell: str) -> bool:
    return cell.isdecimal() and len(cell) < 30


def choose_column(table: TableFormat, options: ReadOptions) -> tuple[int, list[str]]:
    """The column's place, and a notice if another could have been meant."""
    choices = join_words([name[:30] for name in table.columns], "or", most=12)
    if asked := options.column:
        places = [place for place, name in enumerate(table.names) if _same(name, asked)]
        if len(places) > 1:
            raise InputError(f"Several columns are called {quoted(asked)}. Give --column a number.")
        if places:
            return places[0], []
        if _is_small(asked.strip()) and 1 <= int(asked) <= table.width:
            return int(asked) - 1, []
        raise InputError(f"There is no column {quoted(asked)}. --column may be {choices}.")
    wanted = [place for place, name in enumerate(table.names) if _is_wanted(name)]
    best = [p for p in wanted if names_addresses(table.names[p]) == bool(options.page_size)]
    best = best or wanted or ([0] if table.width == 1 else [])
    if len(best) > 1:
        best = [p for p in best if not _SECOND_BEST.fullmatch(_plain(table.names[p]))]
    if len(best) != 1:
        raise InputError(
            f"This is a table of {table.width} columns. Say which holds the pages or addresses "
            f"with --column: {choices}."
            + ("" if table.names else " If every entry is a page, use --input-format pages.")
        )
    notice = f"Column {quoted(table.columns[best[0]])} was read. Choose another with --column."
    row_numbers = table.width > 1 and best == [0] and _counts(table.column(0))
    return best[0], [notice] if len(wanted) > 1 or row_numbers else []


def about_processes(table: TableFormat) -> list[str]:
    return [
        f"Column {quoted(name)} has several processes, which were read as one."
        for place, name in enumerate(table.names)
        if _PROCESS.fullmatch(_plain(name)) and len(set(table.column(place)) - {name, ""}) > 1
    ]
