"""Tables and charts as CSV, for spreadsheets: a header and unrounded data, with no title or notes.

Text that a spreadsheet would run as a formula gets an apostrophe in front, which makes it text.
"""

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
_FORMULA_START = re.compile(r"""(^|;)(?=[\s"]*[=+\-@])""")
_SIGN_OR_NEGATIVE_NUMBER = re.compile(r"[+-]|-[0-9]+(\.[0-9]+)?")


def write_table(table: Table) -> str:
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    length = len(table.header)
    writer.writerow(_safe_row(table.header, length))
    writer.writerows(_safe_row(row, length) for row in table.rows)
    return file.getvalue()


def write_chart(chart: "Chart") -> str:
    """A row for each x and a column for each series. If their xs differ, a row for each point."""
    x_label = chart.x.label or "x"
    y_label = chart.y.label or "y"
    names = [series.name or y_label for series in chart.series]
    all_xs = []
    all_ys = []
    for series in chart.series:
        xs, ys = series.arrays()
        all_xs.append(_numbers(xs.tolist()))
        all_ys.append(_numbers(ys.tolist()))

    if all_xs and all(xs == all_xs[0] for xs in all_xs):
        return write_table(Table([x_label, *names], list(zip(all_xs[0], *all_ys, strict=True))))
    points = [
        (name, x, y)
        for name, xs, ys in zip(names, all_xs, all_ys, strict=True)
        for x, y in zip(xs, ys, strict=True)
    ]
    return write_table(Table(["series", x_label, y_label], points))


def _numbers(values: list[float]) -> list[float]:
    """A chart keeps every value as a float, but 3 should not be written as 3.0."""
    return [int(value) if value.is_integer() else value for value in values]


def _safe_row(row: Sequence[Cell], length: int) -> list[Cell]:
    padding = [None] * (length - len(row))
    return [*map(_safe_cell, row), *padding]


def _safe_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return _without_formulas(cell)
    if isinstance(cell, float) and isnan(cell):
        return None
    return cell


def _without_formulas(text: str) -> str:
    if text.isalnum() and text.isascii():
        return text
    text = ascii_text(printable(text))
    if _SIGN_OR_NEGATIVE_NUMBER.fullmatch(text):
        return text
    text = _FORMULA_START.sub(r"\1'", text)
    # Some spreadsheets take the full-width signs too.
    if _FORMULA_START.match(normalize("NFKC", text)):
        return "'" + text
    return text
