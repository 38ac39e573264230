"""Figure 6 as a chart and as a table, for the view and the command."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wstui.model.partition import Safeness, competitive_sigma, safeness
from wstui.render.charts.chart import Axis, Chart, Mark, Series, SeriesKind, VerticalLine
from wstui.render.table import Table


@dataclass(frozen=True)
class Figure6:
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
        xs = np.linspace(0, top, 121)
        curve, seen = [self.at(sigma) for sigma in xs.tolist()], self.samples
        series = [
            Series("fixed", xs, [point.fixed for point in curve], hue=1, marker="F"),
            Series("variable", xs, [point.variable for point in curve], hue=0, marker="V"),
        ]
        if seen:
            sigmas = [point.sigma for point in seen]
            series += [
                Series(
                    "fixed, sampled", sigmas, [p.fixed for p in seen], SeriesKind.POINTS, 1, "x"
                ),
                Series(
                    "variable, sampled",
                    sigmas,
                    [p.variable for p in seen],
                    SeriesKind.POINTS,
                    0,
                    "○",
                ),
            ]
        if 0 <= (edge := competitive_sigma(self.mean, self.block)) <= top:
            marks = (*marks, VerticalLine(edge, "b = s + 2σ"))
        axes = Axis("σ", 0, top), Axis("time safe", 0, 1, percent=True)
        return Chart(self.title, *axes, series, marks)

    def table(self) -> Table:
        points = [*map(self.at, self.sigmas), *self.samples]
        if not self.samples:
            rows = [(point.sigma, point.fixed, point.variable) for point in points]
            return Table(("sigma", "fixed", "variable"), rows, self.title)
        ways = ["formula"] * len(self.sigmas) + ["sampling"] * len(self.samples)
        return Table(
            ("sigma", "fixed", "variable", "mean", "by"),
            [
                (p.sigma, p.fixed, p.variable, p.mean, by)
                for p, by in zip(points, ways, strict=True)
            ],
            self.title,
            ["Real sizes are whole numbers, so samples follow the formulas for a block of b + ½."],
            rules=[len(self.sigmas)],
        )
