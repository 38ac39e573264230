"""Tables: a `Table` says what is in the cells, and the rest of this module lays them out.

`table_lines` draws a table on screen. The writers in `export/` share its steps: `columns_of` turns
cells into text, and `blocks` splits a table that is too wide into parts, one below another.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from typing import TypeAlias

from rich.cells import cell_len

from wstui.render.glyphs import KEPT, ascii_text
from wstui.render.line import Line, wrap
from wstui.render.numbers import rounded
from wstui.render.theme import FAINT, STRONG
from wstui.util.text import printable

Cell: TypeAlias = str | int | float | None

# The spaces before a column, and before one of a grid's narrow columns.
_GAP = 2
_NARROW_GAP = 1


@dataclass(frozen=True)
class Table:
    """Rows of cells under a header. None is a blank, and so is what a short row leaves out."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    title: str = ""
    notes: Sequence[str] = ()
    # The rows, counted from 0, that have a rule above them.
    rules: Sequence[int] = ()
    # For a grid: how many columns of labels come before the narrow ones, one for each t.
    label_columns: int = 0

    @cached_property
    def has_blanks(self) -> bool:
        """Whether this is a grid with a column or row to fill in, which gets boxes on paper."""
        if not self.label_columns:
            return False
        times = range(self.label_columns, len(self.header))
        blanks = [[_cell_at(row, index) in (None, "") for index in times] for row in self.rows]
        if any(all(row) for row in blanks):
            return True
        # The first row, the references, is given even in a column that is otherwise blank.
        return any(all(column) for column in zip(*blanks[1:], strict=True))


def _cell_at(row: Sequence[Cell], index: int) -> Cell:
    return row[index] if index < len(row) else None


@dataclass(frozen=True)
class Column:
    """A column as it is printed: the heading first, then a text for each row."""

    texts: list[str]
    # Whether it is aligned to the right.
    right: bool
    # Whether it is one of a grid's columns for a time t.
    narrow: bool


def columns_of(table: Table) -> list[Column]:
    """The table's cells as safe text, column by column."""
    if max(map(len, table.rows), default=0) > len(table.header):
        raise ValueError("a row is longer than the header")
    columns = []
    for index, heading in enumerate(table.header):
        # `_cell_at`, written out, since a table may have millions of cells.
        cells = [row[index] if index < len(row) else None for row in table.rows]
        kinds = set(map(type, cells))
        narrow = 0 < table.label_columns <= index
        numeric = any(not issubclass(kind, str | None) for kind in kinds)
        texts = list(map(str, cells)) if kinds == {int} else _texts(cells)
        columns.append(Column([_texts([heading])[0], *texts], narrow or numeric, narrow))
    return columns


def _texts(cells: Sequence[Cell]) -> list[str]:
    places = _decimal_places(cells)
    texts = []
    for cell in cells:
        if cell is None:
            texts.append("")
        elif isinstance(cell, float):
            texts.append(rounded(cell, places))
        else:
            texts.append(ascii_text(printable(str(cell))))
    return texts


def _decimal_places(cells: Sequence[Cell]) -> int:
    """The floats of one column share their decimal places, so that the points line up."""
    floats = (abs(cell) for cell in cells if isinstance(cell, float) and isfinite(cell))
    largest = max(floats, default=0)
    if largest <= 1:
        return 4
    return 2 if largest < 10_000 else 0


def blocks(table: Table, widths: Sequence[float], room: float | None) -> list[list[int]]:
    """The columns to print in each block of a table too wide for its room. Labels repeat."""
    if room is None or sum(widths) <= room:
        return [list(range(len(widths)))]
    labels = list(range(min(table.label_columns or 1, len(widths))))
    beside_labels = room - sum(widths[index] for index in labels)
    widest = max(widths[len(labels) :], default=0)
    # If the labels leave no room for a column, overflow. A block for each column would be useless.
    room = beside_labels if beside_labels >= widest else room / 2
    parts: list[list[int]] = [[]]
    used = 0.0
    for index in range(len(labels), len(widths)):
        if parts[-1] and used + widths[index] > room:
            parts.append([])
            used = 0
        parts[-1].append(index)
        used += widths[index]
    return [labels + part for part in parts]


def cell_widths(columns: Sequence[Column]) -> list[int]:
    """Each column's width in character cells. Narrow ones are alike, so that time runs evenly."""
    pairs = [(column, _widest(column.texts)) for column in columns]
    even = max([2, *(width for column, width in pairs if column.narrow)])
    return [even if column.narrow else width for column, width in pairs]


def _widest(texts: Sequence[str]) -> int:
    measure = len if all(map(str.isascii, texts)) else cell_len  # `len` is much quicker
    return max(map(measure, texts))


def aligned(column: Column, width: int) -> list[str]:
    """A column's texts, padded to a width."""
    pad = str.rjust if column.right else str.ljust
    # Python pads by characters, so allow for those that are not one cell wide.
    return [
        pad(text, width if text.isascii() else width + len(text) - cell_len(text))
        for text in column.texts
    ]


def text_blocks(table: Table, width: int | None) -> list[list[str | None]]:
    """The rows of each block in fixed-width text, the header first. None stands for a rule."""
    columns = columns_of(table)
    widths = cell_widths(columns)
    padded = list(map(aligned, columns, widths))
    gaps = [_NARROW_GAP if column.narrow else _GAP for column in columns]
    spans = [size + gap for size, gap in zip(widths, gaps, strict=True)]
    room = None if width is None else width + _GAP  # the first column's gap is not printed
    ruled = {row + 1 for row in (0, *table.rules)}  # counting the header as row 0
    result = []
    for block in blocks(table, spans, room):
        pattern = "".join(" " * gaps[index] + "%s" for index in block).lstrip()
        rows: list[str | None] = []
        for number, cells in enumerate(zip(*(padded[index] for index in block), strict=True)):
            if number in ruled:
                rows.append(None)
            rows.append(pattern % cells)
        result.append(rows)
    return result


def table_lines(table: Table, width: int) -> list[Line]:
    """The table for a screen, with its title and notes. No line is wider than `width`."""
    lines = wrap(width, (table.title, STRONG)) if table.title else []
    for number, (header, *rows) in enumerate(text_blocks(table, width)):
        heading = Line((header or "", STRONG))
        rule = Line((KEPT * min(width, heading.width), FAINT))
        if number > 0:
            lines.append(Line())
        lines.append(heading)
        lines += [rule if row is None else Line(row.rstrip()) for row in rows]
    for note in table.notes:
        lines += wrap(width, note)
    return [line.cropped(width) for line in lines]
