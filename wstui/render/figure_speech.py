"""Puts a Chart or a Table into sentences, for a screen reader.

A chart's numbers are rounded to about what one could read from the picture.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from wstui.render.charts.chart import Axis, Chart, Cursor, Floats, Series, SeriesKind, VerticalLine
from wstui.render.numbers import percent
from wstui.render.speech import spoken
from wstui.render.table import Table, columns_of

# A series with more points than this is sampled, at so many places along its axis.
_MOST_POINTS = 12
_SAMPLES = 9
_MOST_ROWS = 25


def _number(value: float, axis: Axis) -> str:
    if axis.percent:
        return percent(value)
    if abs(value) >= 100 or value.is_integer():
        return f"{value:.0f}"
    return f"{value:.1f}" if abs(value) >= 1 else f"{value:.2g}"


def _points_to_read(xs: Floats, ys: Floats, chart: Chart) -> list[int]:
    """Points spread along the axis; and the highest, the lowest and those under a cursor."""
    if len(xs) <= _MOST_POINTS:
        return list(range(len(xs)))
    spacing = np.geomspace if chart.x.log and xs[0] > 0 else np.linspace
    wanted = [mark.x for mark in chart.marks if isinstance(mark, Cursor | VerticalLine)]
    nearest = {int(np.abs(xs - x).argmin()) for x in (*spacing(xs[0], xs[-1], _SAMPLES), *wanted)}
    return sorted({*nearest, int(ys.argmax()), int(ys.argmin())})


def _series(series: Series, chart: Chart, until: float) -> str:
    xs, ys = series.arrays()
    known = np.isfinite(ys) & (xs <= until)
    xs = xs[known]
    ys = ys[known]
    points = [
        f"at {_number(xs[i], chart.x)}, {_number(ys[i], chart.y)}"
        for i in _points_to_read(xs, ys, chart)
    ]
    return f"{series.name or 'Its values'}: {'; '.join(points)}." if points else ""


def chart_in_words(chart: Chart, until: float = np.inf, only: Sequence[str] = ()) -> Iterator[str]:
    """`until` is the last x on show, and `only` names the series that are."""
    measured = f", showing {chart.y.label}" if chart.y.label else ""
    yield spoken(f"A chart: {chart.title}{measured}, against {chart.x.label}.")
    for series in chart.series:
        if series.kind is not SeriesKind.GUIDE and (not only or series.name in only):
            yield spoken(_series(series, chart, until))


def table_in_words(table: Table) -> Iterator[str]:
    """A sentence for each row, in which every cell follows its heading."""
    if table.title:
        yield spoken(f"A table: {table.title}.")
    header, *rows = zip(*(column.texts for column in columns_of(table)), strict=True)
    names = [spoken(name).lower().removeprefix("the ") for name in header]
    for row in rows[:_MOST_ROWS]:
        cells = (f"{name} {cell}" for name, cell in zip(names, row, strict=True) if cell)
        yield ", ".join(cells).replace("–", " to ") + "."
    if len(rows) > _MOST_ROWS:
        yield f"There are {len(rows) - _MOST_ROWS} more rows."
