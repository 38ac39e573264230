"""Tables and charts as CSV: a header and unrounded data, without title or notes."""

import csv
import io
import re
from collections.abc import Sequence
from math import isnan
from typing import TYPE_CHECKING
from unicodedata import normalize

from wstui.render.glyphs import ascii_text
from wstui.render.table import Cell, Table
from wstui.util.text import printable

if TYPE_CHECKING:
    from wstui.render.charts.chart import Chart

# Where a spreadsheet might start a formula. Some locales split a line at semicolons.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@])""")
_HARMLESS = re.compile(r"[+-]|-[0-9]+(\.[0-9]+)?")


def write_table(table: Table) -> str:
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    for rows in ([table.header], table.rows):
        writer.writerows(_row(row, len(table.header)) for row in rows)
    return file.getvalue()


def write_chart(chart: "Chart") -> str:
    """A row for each x and a column for each series, or a row a point where the xs differ."""
    data = [[array.tolist() for array in series.arrays()] for series in chart.series]
    names = [series.name or chart.y.label or "y" for series in chart.series]
    rows: list[Sequence[Cell]]
    if data and all(xs == data[0][0] for xs, _ in data):
        header = [chart.x.label or "x", *names]
        rows = list(zip(data[0][0], *(ys for _, ys in data), strict=True))
    else:
        header = ["series", chart.x.label or "x", chart.y.label or "y"]
        rows = [
            (name, x, y)
            for name, (xs, ys) in zip(names, data, strict=True)
            for x, y in zip(xs, ys, strict=True)
        ]
    return write_table(Table(header, [list(map(_whole, row)) for row in rows]))


def _whole(cell: Cell) -> Cell:
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell


def _row(row: Sequence[Cell], length: int) -> list[Cell]:
    cells = [
        _inert(cell)
        if isinstance(cell, str)
        else (None if isinstance(cell, float) and isnan(cell) else cell)
        for cell in row
    ]
    return cells + [None] * (length - len(cells))


def _inert(text: str) -> str:
    """Text that a spreadsheet will not run: an apostrophe goes before anything like a formula."""
    if text.isalnum() and text.isascii():
        return text
    text = ascii_text(printable(text))
    if _HARMLESS.fullmatch(text):
        return text
    text = _FORMULA.sub(r"\1'", text)
    # Some spreadsheets take the full-width signs too.
    return "'" + text if _FORMULA.match(normalize("NFKC", text)) else text
