"""A chart as an SVG picture. Dashes and markers tell series apart in black and white."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wstui.render.charts.axes import bar_edges, x_scale, y_scale
from wstui.render.charts.chart import (
    Band,
    Chart,
    Cursor,
    Drop,
    Floats,
    HorizontalLine,
    Point,
    Series,
    SeriesKind,
    VerticalLine,
)
from wstui.render.export.svg import (
    DIGIT,
    MARGIN,
    PAGE,
    document,
    element,
    paragraph,
    rule,
    text,
    text_width,
)

_HEIGHT = 320
# As many as the screen has hues, in the same order, and dark enough to print.
_COLOURS = ("#00708f", "#a8327f", "#2b7a1f", "#3344bb")
_DASHES = ("none", "8 4", "2 3", "9 3 2 3", "14 4")
_SHAPES = (
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0z",
    "m-3 -3h6v6h-6z",
    "m0 -4.5l4 7h-8z",
    "m0 -4.5l4 4.5l-4 4.5l-4 -4.5z",
    "m0 4.5l4 -7h-8z",
    "m-3.5 -3.5l7 7m0 -7l-7 7",
)
_GREY = "#777"
_MOST_MARKERS = 40


@dataclass(frozen=True)
class _Pen:
    series: Series
    colour: str
    # Its place among the series drawn in the same way, which picks its dashes and marker.
    number: int

    def stroke(self, path: str) -> str:
        guide = self.series.kind is SeriesKind.GUIDE
        return element(
            "path",
            d=path,
            fill="none",
            stroke=_GREY if guide else self.colour,
            stroke_width=1 if guide else 1.8,
            stroke_dasharray=_DASHES[(self.number + 2 * guide) % len(_DASHES)],
            stroke_linejoin="round",
        )

    def markers(self, xs: Floats, ys: Floats) -> str:
        shape = _SHAPES[self.number % len(_SHAPES)]
        path = "".join(f"M{x:.2f} {y:.2f}{shape}" for x, y in zip(xs, ys, strict=True))
        hollow = (self.number + self.number // len(_SHAPES)) % 2
        fill = "white" if hollow else self.colour
        return element("path", d=path, fill=fill, stroke=self.colour, stroke_width=1.2)

    def boxes(self, path: str) -> str:
        shade = (0.3, 0.8, 0.05)[self.number % 3]
        colour = self.colour
        return element("path", d=path, fill=colour, fill_opacity=shade, stroke=colour)

    def key(self, x: float, y: float, marked: bool) -> Iterator[str]:
        if self.series.kind is SeriesKind.BARS:
            yield self.boxes(f"M{x + 8} {y - 6}h20v12h-20z")
        elif self.series.kind is not SeriesKind.POINTS:
            yield self.stroke(f"M{x} {y}h36")
        if marked:
            yield self.markers(np.array([x + 18]), np.array([y]))
        yield text(x + 42, y, self.series.name)


def write_chart(chart: Chart) -> str:
    titles = paragraph(chart.title, PAGE - 2 * MARGIN)
    page = _Page(chart, top=MARGIN + 20 * len(titles) + 14)
    elements = [
        text(MARGIN, MARGIN + 6 + 20 * n, t, font_weight="bold") for n, t in enumerate(titles)
    ]
    elements += page.axes()
    pens = _pens(chart)
    inside = [part for mark in chart.marks if isinstance(mark, Band) for part in page.band(mark)]
    for kind in (SeriesKind.GUIDE, SeriesKind.BARS, SeriesKind.LINE, SeriesKind.POINTS):
        inside += [part for pen in pens if pen.series.kind is kind for part in page.series(pen)]
    elements += page.clipped(inside)
    elements += [part for m in chart.marks if not isinstance(m, Band) for part in page.mark(m)]
    x, y = page.left, page.bottom + 66
    for pen in (pen for pen in pens if pen.series.name):
        width = 54 + text_width(pen.series.name)
        if x > page.left and x + width > PAGE:
            x, y = page.left, y + 20
        elements += pen.key(x, y, page.is_marked(pen))
        x += width
    return document(chart.title, PAGE, y + MARGIN + 4, elements)


def _pens(chart: Chart) -> list[_Pen]:
    ways = [
        SeriesKind.LINE if series.kind is SeriesKind.POINTS else series.kind
        for series in chart.series
    ]
    return [
        _Pen(series, _COLOURS[hue % len(_COLOURS)], ways[:index].count(ways[index]))
        for index, (series, hue) in enumerate(zip(chart.series, chart.hues(), strict=True))
    ]


class _Page:
    """The plot's place on the page."""

    def __init__(self, chart: Chart, top: float) -> None:
        self.chart = chart
        self.y = y_scale(chart, _HEIGHT, 18)
        self.left = MARGIN + 28 + max(text_width(label) for _, label in self.y.ticks)
        self.right = PAGE - 2 * MARGIN
        self.top, self.bottom = top, top + _HEIGHT
        self.x = x_scale(chart, self.right - self.left, DIGIT)

    def axes(self) -> Iterator[str]:
        left, right, top, bottom = self.left, self.right, self.top, self.bottom
        for place, label in self.y.ticks:
            y = bottom - place
            yield rule(left, y, right, y, stroke=_GREY if label == "0" else "#e2e2e2")
            yield rule(left - 5, y, left, y)
            yield text(left - 8, y, label, "end")
        for place, label in self.x.ticks:
            yield rule(left + place, bottom, left + place, bottom + 5)
            yield text(left + place, bottom + 16, label, "middle")
        yield element("path", d=f"M{left:.2f} {top}V{bottom}H{right}", fill="none", stroke="black")
        if self.y.broken:
            yield _break(left, bottom - self.y.start / 2, 0)
        if self.x.broken:
            yield _break(left + self.x.start / 2, bottom, 90)
        yield text((left + right) / 2, bottom + 38, self.chart.x.label, "middle")
        turned = f"translate({MARGIN + 4} {(top + bottom) / 2}) rotate(-90)"
        yield text(0, 0, self.chart.y.label, "middle", transform=turned)

    def clipped(self, elements: list[str]) -> Iterator[str]:
        """Cut off at the axes' limits, but for the room that a marker on one needs."""
        width = self.right - self.left + 10
        box = element("rect", x=self.left - 5, y=self.top - 5, width=width, height=_HEIGHT + 10)
        yield element("clipPath", box, id="plot")
        yield element("g", "\n".join(["", *elements, ""]), clip_path="url(#plot)")

    def is_marked(self, pen: _Pen) -> bool:
        lines = sum(series.kind is SeriesKind.LINE for series in self.chart.series)
        few = len(pen.series.xs) <= _MOST_MARKERS
        return pen.series.kind is SeriesKind.POINTS or (
            pen.series.kind is SeriesKind.LINE and (few or lines > 2)
        )

    def series(self, pen: _Pen) -> Iterator[str]:
        xs, ys = pen.series.arrays()
        xs, ys = self.left + self.x.place(xs), self.bottom - self.y.place(ys)
        if pen.series.kind is SeriesKind.BARS:
            yield pen.boxes(self._bars(pen, ys))
            return
        order = np.argsort(xs, kind="stable")
        xs, ys = xs[order], ys[order]
        known = ~np.isnan(xs + ys)
        joined = np.append(False, known[:-1])[: len(known)]
        if pen.series.kind is not SeriesKind.POINTS:
            steps = zip(joined[known], xs[known], ys[known], strict=True)
            yield pen.stroke("".join(f"{'L' if on else 'M'}{x:.2f} {y:.2f}" for on, x, y in steps))
        # A point between two gaps has no line to show it.
        marked = known & ~joined & ~np.append(known[1:], False)[: len(known)]
        if self.is_marked(pen):
            dense = pen.series.kind is SeriesKind.LINE and len(xs) > _MOST_MARKERS
            turns = np.diff((xs + 11 * pen.number) // 60, prepend=-1) != 0
            marked |= known & turns if dense else known
        if marked.any() and pen.series.kind is not SeriesKind.GUIDE:
            yield pen.markers(xs[marked], ys[marked])

    def _bars(self, pen: _Pen, ys: Floats) -> str:
        edges = bar_edges(pen.series, self.x.axis.log)
        lefts, rights = (self.left + self.x.place(edge[: len(ys)]) for edge in edges)
        widths = (rights - lefts) / sum(
            series.kind is SeriesKind.BARS for series in self.chart.series
        )
        base = self.bottom - (self.y.at(0) or 0)
        return "".join(
            f"M{left:.2f} {base:.2f}V{y:.2f}h{width:.2f}V{base:.2f}z"
            for left, width, y in zip(lefts + pen.number * widths, widths, ys, strict=True)
            if np.isfinite(left + width + y) and y != base
        )

    def band(self, band: Band) -> Iterator[str]:
        places = np.nan_to_num(self.y.place([band.low, band.high])).clip(0, _HEIGHT)
        low, high = (self.bottom - places).tolist()
        path = f"M{self.left:.2f} {low:.2f}H{self.right}V{high:.2f}H{self.left:.2f}z"
        yield element("path", d=path, fill="black", fill_opacity=0.1)
        yield text(self.right - 4, max(high - 9, self.top + 8), band.label, "end")

    def mark(self, mark: Cursor | VerticalLine | HorizontalLine | Point | Drop) -> Iterator[str]:
        across = 0 if isinstance(mark, HorizontalLine) else self.x.at(mark.x)
        up = 0 if isinstance(mark, Cursor | VerticalLine) else self.y.at(mark.y)
        if across is None or up is None:
            return
        x, y = self.left + across, self.bottom - up
        match mark:
            case Cursor() | VerticalLine():
                yield _dashed(x, self.top, x, self.bottom)
                yield self._beside(x, self.top + 8, mark.label)
            case HorizontalLine():
                yield _dashed(self.left, y, self.right, y)
                yield text(self.right - 4, y - 9, mark.label, "end")
            case Point():
                yield element("circle", cx=x, cy=y, r=4.5)
                yield self._beside(x, y - 10, mark.label)
            case Drop():
                yield _dashed(self.left, y, x, y)
                yield _dashed(x, y, x, self.bottom)
                yield element("circle", cx=x, cy=y, r=4.5)
                yield self._beside(x, self.bottom - 10, mark.x_label)
                yield self._beside(self.left, y - 9, mark.y_label)

    def _beside(self, x: float, y: float, label: str) -> str:
        fits = x + 6 + text_width(label) <= PAGE
        return text(x + 6, y, label) if fits else text(x - 6, y, label, "end")


def _dashed(x1: float, y1: float, x2: float, y2: float) -> str:
    return rule(x1, y1, x2, y2, stroke_dasharray="4 3")


def _break(x: float, y: float, angle: int) -> str:
    """The gap in a log axis that sets zero apart."""
    gap = element("path", d="M-6 0L6 -5V0L-6 5z", fill="white")
    strokes = element("path", d="M-6 0L6 -5M-6 5L6 0", stroke="black")
    return element("g", gap + strokes, transform=f"translate({x:.2f} {y:.2f}) rotate({angle})")
