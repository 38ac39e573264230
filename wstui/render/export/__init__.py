"""Turns a `Table` or a `Chart` into the text of a file: `write_table(table, "latex")`.

Each format has a module here. It is imported only when it is asked for, to keep start-up quick.
Every format escapes the user's own text, such as the names of pages, so that it stays text.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from wstui.util.errors import InputError
from wstui.util.text import join_words

if TYPE_CHECKING:
    from wstui.render.charts.chart import Chart
    from wstui.render.table import Table

SUFFIXES = {"text": ".txt", "csv": ".csv", "markdown": ".md", "latex": ".tex", "svg": ".svg"}
TABLE_FORMATS = tuple(SUFFIXES)
CHART_FORMATS = ("svg", "csv")
# These are laid out for a page, which takes some hundreds of bytes of memory for each cell.
_HANDOUT_FORMATS = ("markdown", "latex", "svg")
MOST_HANDOUT_CELLS = 500_000


def write_table(table: "Table", format: str, width: int | None = None) -> str:
    """A whole file, ending in a newline. `width` is in characters, and only text uses it.

    Raises `InputError` for an unknown format, or a table too large for it.
    """
    check_table_size(len(table.rows), len(table.header), format)
    match format:
        case "text":
            from wstui.render.export import text

            return text.write_table(table, width)
        case "csv":
            from wstui.render.export import csv

            return csv.write_table(table)
        case "markdown":
            from wstui.render.export import markdown

            return markdown.write_table(table)
        case "latex":
            from wstui.render.export import latex

            return latex.write_table(table)
        case "svg":
            from wstui.render.export import svg

            return svg.write_table(table)
    raise _unknown_format("table", format, TABLE_FORMATS)


def write_chart(chart: "Chart", format: str) -> str:
    """A whole file, ending in a newline: the picture as SVG, or its numbers as CSV."""
    match format:
        case "svg":
            from wstui.render.export import svg_chart

            return svg_chart.write_chart(chart)
        case "csv":
            from wstui.render.export import csv

            return csv.write_chart(chart)
    raise _unknown_format("chart", format, CHART_FORMATS)


def check_table_size(rows: int, columns: int, format: str) -> None:
    """Raise `InputError` if a table is too large for a format. It can be asked before building."""
    if format in _HANDOUT_FORMATS and rows * columns > MOST_HANDOUT_CELLS:
        raise InputError(
            f"This table has {rows:,} rows and {columns:,} columns, but {format} is for handouts "
            f"and holds at most {MOST_HANDOUT_CELLS:,} cells. Choose a smaller part, or use csv."
        )


def _unknown_format(what: str, format: str, formats: Sequence[str]) -> InputError:
    return InputError(f"A {what} cannot be written as {format}: use {join_words(formats, 'or')}.")
