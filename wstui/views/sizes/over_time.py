"""What the three extensions share: the sets at t, over a chart of their sizes through the run."""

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

# A chart in fewer rows than this says too little to be worth them.
LEAST_CHART_ROWS = 6


@dataclass(frozen=True)
class Report:
    """An extension's sizes over the whole run, to be drawn or printed."""

    title: str
    unit: str
    summary: Summary
    # The sizes to plot, and their hues.
    plotted: Mapping[str, int]

    def chart(self, *marks: Cursor, points: int = 240, until: int | None = None) -> Chart:
        """Means over at most so many stretches; with `until`, only those that are over by then."""
        summary = self.summary.coarsened(points)
        starts, length = summary.starts, summary.length
        ends = np.append(starts[1:] - 1, length)
        known = np.count_nonzero(ends <= (length if until is None else until))
        series = [
            Series(name, (starts + ends) / 2, summary.series[name][:known], hue=hue)
            for name, hue in self.plotted.items()
        ]
        axes = Axis("t", 1, max(2, length), integer=True), Axis(self.unit, integer=True)
        title = self.title + ", smoothed" * (len(starts) < length)
        return Chart(title, *axes, series, marks)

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


def stacked(
    scene: Scene, area: Area, top: Sequence[Line], report: Report, words: Sequence[Line]
) -> list[Line]:
    """The chart takes whatever rows the others leave."""
    rows = area.height - len(top) - len(words)
    if rows < LEAST_CHART_ROWS:
        return [*top[: area.height - len(words)], *[Line()] * (rows > 0), *words]
    t, gap = min(scene.t, report.summary.length), [Line()] * (rows > 8 and bool(top))
    until = t - scene.asked if scene.asked or "future" in scene.hidden else None
    chart = report.chart(Cursor(t, f"t={t}"), points=max(24, area.width // 3), until=until)
    return [*top, *gap, *plot(chart, area.width, rows - len(gap)), *words]
