"""Tables and charts as files. A writer is imported only when its format is asked for."""

from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from wstui.util.errors import InputError
from wstui.util.text import join_words

if TYPE_CHECKING:
    from wstui.render.charts.chart import Chart
    from wstui.render.table import Table

TABLE_FORMATS = ("text", "csv", "markdown", "latex", "svg")
CHART_FORMATS = ("svg", "csv")
SUFFIXES = {"text": ".txt", "csv": ".csv", "markdown": ".md", "latex": ".tex", "svg": ".svg"}


def write_table(table: "Table", format: str, width: int | None = None) -> str:
    """A whole file, ending in a newline. Only text heeds `width`: paper has its own."""
    _check("table", format, TABLE_FORMATS)
    writer = import_module(f"{__name__}.{format}").write_table
    return str(writer(table, width) if format == "text" else writer(table))


def write_chart(chart: "Chart", format: str) -> str:
    """A whole file, ending in a newline: the picture as SVG, or its numbers as CSV."""
    _check("chart", format, CHART_FORMATS)
    module = "svg_chart" if format == "svg" else format
    return str(import_module(f"{__name__}.{module}").write_chart(chart))


def _check(thing: str, format: str, formats: Sequence[str]) -> None:
    if format not in formats:
        raise InputError(
            f"A {thing} cannot be written as {format}: use {join_words(formats, 'or')}."
        )
