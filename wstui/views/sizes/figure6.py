"""Figure 6 as a chart and as a table, for the partition panel and for `wstui partition`."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wstui.model.partition import Safeness, competitive_sigma, safeness
from wstui.render.charts.chart import Axis, Chart, Mark, Series, SeriesKind, VerticalLine
from wstui.render.table import Table

_CURVE_POINTS = 121
_FIXED_HUE = 1
_VARIABLE_HUE = 0


@dataclass(frozen=True)
class Figure6:
    """The safeness of both partitions against σ: by formula at `sigmas`, and any sampled points."""

    programs: int
    mean: float
    block: float
    sigmas: Sequence[float]
    samples: Sequence[Safeness] = ()

    def at(self, sigma: float) -> Safeness:
        return safeness(self.programs, self.mean, sigma, self.block)

    @property
    def title(self) -> str:
        return f"Safeness for n={self.programs}, s={round(self.mean, 2):.10g}, b={self.block:.10g}"

    def chart(self, *marks: Mark) -> Chart:
        top = max([*self.sigmas, *(point.sigma for point in self.samples)]) or 1
        sigmas = np.linspace(0, top, _CURVE_POINTS)
        curve = [self.at(sigma) for sigma in sigmas.tolist()]
        fixed = [point.fixed for point in curve]
        variable = [point.variable for point in curve]
        series = [
            Series("fixed", sigmas, fixed, hue=_FIXED_HUE, marker="■"),
            Series("variable", sigmas, variable, hue=_VARIABLE_HUE, marker="●"),
            *self._sampled_series(),
        ]
        limit = competitive_sigma(self.mean, self.block)
        if 0 <= limit <= top:
            marks = (*marks, VerticalLine(limit, "b = s + 2σ"))
        x_axis = Axis("σ", 0, top)
        y_axis = Axis("time safe", 0, 1, percent=True)
        return Chart(self.title, x_axis, y_axis, series, marks)

    def _sampled_series(self) -> list[Series]:
        if not self.samples:
            return []
        sigmas = [point.sigma for point in self.samples]
        fixed = [point.fixed for point in self.samples]
        variable = [point.variable for point in self.samples]
        return [
            Series("fixed, sampled", sigmas, fixed, SeriesKind.POINTS, _FIXED_HUE, "x"),
            Series("variable, sampled", sigmas, variable, SeriesKind.POINTS, _VARIABLE_HUE, "○"),
        ]

    def table(self) -> Table:
        by_formula = [self.at(sigma) for sigma in self.sigmas]
        if not self.samples:
            rows = [(point.sigma, point.fixed, point.variable) for point in by_formula]
            return Table(("sigma", "fixed", "variable"), rows, self.title)
        return Table(
            ("sigma", "fixed", "variable", "mean", "by"),
            [
                (point.sigma, point.fixed, point.variable, point.mean, method)
                for method, points in (("formula", by_formula), ("sampling", self.samples))
                for point in points
            ],
            self.title,
            ["Real sizes are whole numbers, so samples follow the formulas for a block of b + ½."],
            rules=[len(self.sigmas)],
        )
