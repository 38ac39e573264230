"""What the panels of the three extensions share: a chart of their sizes through the run.

A panel wraps its `summary` in a `SizesReport`, and `stacked` puts the chart between its own lines.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from wstui.model.extensions import Extension, Summary
from wstui.render.charts.chart import Axis, Chart, Cursor, Series
from wstui.render.charts.plot import plot
from wstui.render.line import Line
from wstui.render.table import Cell, Table
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views.base import Area
from wstui.views.panels import last_known, time_cursor

# A chart in fewer rows than this says too little to be worth them.
LEAST_CHART_ROWS = 6


@dataclass(frozen=True)
class SizesReport:
    """An extension's sizes over the whole run, to be drawn or printed."""

    title: str
    unit: str
    summary: Summary
    # The sizes to plot, and their hues.
    plotted: Mapping[str, int]

    def chart(self, *marks: Cursor, points: int = 240, until: int | None = None) -> Chart:
        """Means over at most `points` intervals. With `until`, only those that are over by then."""
        summary = self.summary.coarsened(points)
        starts = summary.starts
        length = summary.length
        ends = np.append(starts[1:] - 1, length)
        known = np.count_nonzero(ends <= (length if until is None else until))
        series = [
            Series(name, (starts + ends) / 2, summary.series[name][:known], hue=hue)
            for name, hue in self.plotted.items()
        ]
        title = f"{self.title}, smoothed" if len(starts) < length else self.title
        x_axis = Axis("t", 1, max(2, length), integer=True)
        return Chart(title, x_axis, Axis(self.unit, integer=True), series, marks)

    def table(self) -> Table:
        rows = [(name, mean, self.summary.peak[name]) for name, mean in self.summary.mean.items()]
        note = f"Over {count(self.summary.length, 'reference')}."
        return Table(("size", "mean", "peak"), rows, self.title, [note])

    def exports(self) -> list[Table | Chart]:
        series = self.summary.series
        columns: list[list[Cell]] = [x.tolist() for x in (self.summary.starts, *series.values())]
        rows = list(zip(*columns, strict=True))
        note = "Each row is the mean from its t until the next row's."
        through = Table(("t", *series), rows, f"{self.title}, over time", [note])
        return [self.chart(), self.table(), through]


def summary(cache: ResultCache, extension: Extension, window: int) -> Summary:
    return cache.get("Measuring", Extension.summary, extension, window)


def sizes_at(extension: Extension, t: int, window: int) -> dict[str, int]:
    """Each of an extension's sizes at one time."""
    return {name: int(sizes[0]) for name, sizes in extension.sizes(t, t, window).items()}


def stacked(
    scene: Scene, area: Area, top: Sequence[Line], report: SizesReport, words: Sequence[Line]
) -> list[Line]:
    """`top`, the chart and `words`, one above another. The chart takes the rows that are left."""
    rows = area.height - len(top) - len(words)
    if rows < LEAST_CHART_ROWS:
        gap = [Line()] if rows > 0 else []
        return [*top[: area.height - len(words)], *gap, *words]
    gap = [Line()] if top and rows > LEAST_CHART_ROWS + 2 else []
    t = min(scene.t, report.summary.length)
    until = last_known(scene, report.summary.length)
    chart = report.chart(time_cursor(t), points=max(24, area.width // 3), until=until)
    return [*top, *gap, *plot(chart, area.width, rows - len(gap)), *words]
