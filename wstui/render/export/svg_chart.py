"""A chart as an SVG picture. Dashes and markers tell its series apart in black and white.

`write_chart` stacks the title, the plot and the legend. A `_Pen` is the look of one series, and
`_Plot` turns values into positions. Lengths are in pixels, and y grows downwards.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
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
from wstui.render.export.svg_elements import (
    DIGIT_WIDTH,
    MARGIN,
    PAGE_WIDTH,
    document,
    element,
    rule,
    text,
    text_width,
    wrapped,
)

_LINE_HEIGHT = 20
_FIRST_TITLE_LINE = MARGIN + 6
_GAP_BELOW_TITLE = 14
_PLOT_HEIGHT = 320
_TICK_LENGTH = 5
_Y_TICK_LABEL_HEIGHT = 18
_Y_TICK_LABEL_GAP = 8
_ROOM_FOR_Y_LABEL = 28
# How far these are below the x axis.
_X_TICK_LABELS = 16
_X_LABEL = 38
_LEGEND = 66
# In the legend, each name follows a sample of its line.
_SAMPLE_WIDTH = 36
_GAP_BETWEEN_ENTRIES = 12
# From a label to the line or sample beside it, the line below it, and the plot's edges.
_LABEL_GAP = 6
_LABEL_RISE = 9
_POINT_LABEL_RISE = 10
_TOP_INSET = 8
_SIDE_INSET = 4
_POINT_RADIUS = 4.5
_MARKER_ROOM = 5

# As many as the screen has hues, in the same order, and dark enough to print.
_COLOURS = ("#00708f", "#a8327f", "#2b7a1f", "#3344bb")
_GREY = "#777"
_LIGHT_GREY = "#e2e2e2"
_DASHES = ("none", "8 4", "2 3", "9 3 2 3", "14 4")
_FIRST_GUIDE_DASHES = _DASHES.index("2 3")
_BAR_OPACITIES = (0.3, 0.8, 0.05)
_MARKER_SHAPES = (
    "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0 -7 0z",  # circle
    "m-3 -3h6v6h-6z",  # square
    "m0 -4.5l4 7h-8z",  # triangle
    "m0 -4.5l4 4.5l-4 4.5l-4 -4.5z",  # diamond
    "m0 4.5l4 -7h-8z",  # triangle, pointing down
    "m-3.5 -3.5l7 7m0 -7l-7 7",  # cross
)
# A line with more points gets a marker only every so often, staggered from those of other lines.
_MOST_MARKERS = 40
_MARKER_SPACING = 60
_MARKER_STAGGER = 11
_MOST_LINES_WITHOUT_MARKERS = 2


def write_chart(chart: Chart) -> str:
    title_lines = wrapped(chart.title, PAGE_WIDTH - 2 * MARGIN)
    elements = [
        text(MARGIN, _FIRST_TITLE_LINE + _LINE_HEIGHT * index, line, font_weight="bold")
        for index, line in enumerate(title_lines)
    ]
    plot = _Plot(chart, top=MARGIN + _LINE_HEIGHT * len(title_lines) + _GAP_BELOW_TITLE)
    pens = _pens(chart)
    elements += plot.draw(pens)
    legend, last_line = _legend(pens, plot.left, plot.bottom + _LEGEND)
    height = last_line + _LINE_HEIGHT
    return document(chart.title, PAGE_WIDTH, height, elements + legend)


@dataclass(frozen=True)
class _Pen:
    series: Series
    colour: str
    # Its place among the series of its kind, which picks its dashes and its marker.
    number: int
    has_markers: bool

    def line(self, path: str) -> str:
        is_guide = self.series.kind is SeriesKind.GUIDE
        dashes = self.number + _FIRST_GUIDE_DASHES if is_guide else self.number
        return element(
            "path",
            d=path,
            fill="none",
            stroke=_GREY if is_guide else self.colour,
            stroke_width=1 if is_guide else 1.8,
            stroke_dasharray=_DASHES[dashes % len(_DASHES)],
            stroke_linejoin="round",
        )

    def markers(self, xs: Floats, ys: Floats) -> str:
        cycle, index = divmod(self.number, len(_MARKER_SHAPES))
        shape = _MARKER_SHAPES[index]
        path = "".join(f"M{x:.2f} {y:.2f}{shape}" for x, y in zip(xs, ys, strict=True))
        # Filled and hollow take turns, and change places when the shapes are used again.
        hollow = (index + cycle) % 2 == 1
        fill = "white" if hollow else self.colour
        return element("path", d=path, fill=fill, stroke=self.colour, stroke_width=1.2)

    def bars(self, path: str) -> str:
        opacity = _BAR_OPACITIES[self.number % len(_BAR_OPACITIES)]
        return element("path", d=path, fill=self.colour, fill_opacity=opacity, stroke=self.colour)

    def sample(self, x: float, y: float) -> Iterator[str]:
        """What stands for the series in the legend."""
        if self.series.kind is SeriesKind.BARS:
            yield self.bars(f"M{x + 8} {y - 6}h20v12h-20z")
        elif self.series.kind is not SeriesKind.POINTS:
            yield self.line(f"M{x} {y}h{_SAMPLE_WIDTH}")
        if self.has_markers:
            yield self.markers(np.array([x + _SAMPLE_WIDTH / 2]), np.array([y]))


def _pens(chart: Chart) -> list[_Pen]:
    line_count = _count(chart, SeriesKind.LINE)
    used: Counter[SeriesKind] = Counter()
    pens = []
    for series, hue in zip(chart.series, chart.hues(), strict=True):
        # Lines and points are numbered together, since both have markers.
        kind = SeriesKind.LINE if series.kind is SeriesKind.POINTS else series.kind
        colour = _COLOURS[hue % len(_COLOURS)]
        pens.append(_Pen(series, colour, used[kind], _needs_markers(series, line_count)))
        used[kind] += 1
    return pens


def _count(chart: Chart, kind: SeriesKind) -> int:
    return len([series for series in chart.series if series.kind is kind])


def _needs_markers(series: Series, line_count: int) -> bool:
    if series.kind is SeriesKind.LINE:
        return len(series.xs) <= _MOST_MARKERS or line_count > _MOST_LINES_WITHOUT_MARKERS
    return series.kind is SeriesKind.POINTS


def _legend(pens: Sequence[_Pen], left: float, y: float) -> tuple[list[str], float]:
    """The legend's elements, and the y of its last line."""
    elements: list[str] = []
    x = left
    name_offset = _SAMPLE_WIDTH + _LABEL_GAP
    for pen in pens:
        if not pen.series.name:
            continue
        width = name_offset + _GAP_BETWEEN_ENTRIES + text_width(pen.series.name)
        if x > left and x + width > PAGE_WIDTH:
            x = left
            y += _LINE_HEIGHT
        elements += pen.sample(x, y)
        elements.append(text(x + name_offset, y, pen.series.name))
        x += width
    return elements, y


class _Plot:
    """The axes and everything between them."""

    def __init__(self, chart: Chart, top: float) -> None:
        self.chart = chart
        self.y = y_scale(chart, _PLOT_HEIGHT, _Y_TICK_LABEL_HEIGHT)
        widest_tick_label = max(text_width(label) for _, label in self.y.ticks)
        self.left = MARGIN + _ROOM_FOR_Y_LABEL + widest_tick_label
        self.right = PAGE_WIDTH - 2 * MARGIN
        self.top = top
        self.bottom = top + _PLOT_HEIGHT
        self.x = x_scale(chart, self.right - self.left, DIGIT_WIDTH)

    def draw(self, pens: Sequence[_Pen]) -> Iterator[str]:
        yield from self._ticks()
        yield from self._axes()
        inside: list[str] = []
        for mark in self.chart.marks:
            if isinstance(mark, Band):
                inside += self._band(mark)
        for pen in sorted(pens, key=lambda pen: pen.series.kind.value):
            inside += self._series(pen)
        yield from self._clipped(inside)
        for mark in self.chart.marks:
            if not isinstance(mark, Band):
                yield from self._mark(mark)

    def _ticks(self) -> Iterator[str]:
        for place, label in self.y.ticks:
            y = self.bottom - place
            yield rule(self.left, y, self.right, y, stroke=_GREY if label == "0" else _LIGHT_GREY)
            yield rule(self.left - _TICK_LENGTH, y, self.left, y)
            yield text(self.left - _Y_TICK_LABEL_GAP, y, label, "end")
        for place, label in self.x.ticks:
            x = self.left + place
            yield rule(x, self.bottom, x, self.bottom + _TICK_LENGTH)
            yield text(x, self.bottom + _X_TICK_LABELS, label, "middle")

    def _axes(self) -> Iterator[str]:
        path = f"M{self.left:.2f} {self.top}V{self.bottom}H{self.right}"
        yield element("path", d=path, fill="none", stroke="black")
        if self.y.broken:
            yield _axis_break(self.left, self.bottom - self.y.start / 2, angle=0)
        if self.x.broken:
            yield _axis_break(self.left + self.x.start / 2, self.bottom, angle=90)
        middle_x = (self.left + self.right) / 2
        middle_y = (self.top + self.bottom) / 2
        yield text(middle_x, self.bottom + _X_LABEL, self.chart.x.label, "middle")
        upright = f"translate({MARGIN + _SIDE_INSET} {middle_y}) rotate(-90)"
        yield text(0, 0, self.chart.y.label, "middle", transform=upright)

    def _clipped(self, elements: list[str]) -> Iterator[str]:
        """Cut the elements off at the plot's edges, leaving room for a marker on an edge."""
        box = element(
            "rect",
            x=self.left - _MARKER_ROOM,
            y=self.top - _MARKER_ROOM,
            width=self.right - self.left + 2 * _MARKER_ROOM,
            height=_PLOT_HEIGHT + 2 * _MARKER_ROOM,
        )
        yield element("clipPath", box, id="plot")
        yield element("g", "\n".join(["", *elements, ""]), clip_path="url(#plot)")

    def _series(self, pen: _Pen) -> Iterator[str]:
        xs, ys = pen.series.arrays()
        xs = self.left + self.x.place(xs)
        ys = self.bottom - self.y.place(ys)
        if pen.series.kind is SeriesKind.BARS:
            yield pen.bars(self._bars_path(pen, ys))
        else:
            order = np.argsort(xs, kind="stable")
            yield from _line_and_markers(pen, xs[order], ys[order])

    def _bars_path(self, pen: _Pen, ys: Floats) -> str:
        """Several series of bars stand side by side, in the width that one would have."""
        starts, ends = bar_edges(pen.series, self.x.axis.log)
        lefts = self.left + self.x.place(starts[: len(ys)])
        rights = self.left + self.x.place(ends[: len(ys)])
        widths = (rights - lefts) / _count(self.chart, SeriesKind.BARS)
        base = self.bottom - (self.y.at(0) or 0)
        return "".join(
            f"M{left:.2f} {base:.2f}V{y:.2f}h{width:.2f}V{base:.2f}z"
            for left, width, y in zip(lefts + pen.number * widths, widths, ys, strict=True)
            if np.isfinite(left + width + y) and y != base
        )

    def _band(self, band: Band) -> Iterator[str]:
        places = np.nan_to_num(self.y.place([band.low, band.high])).clip(0, _PLOT_HEIGHT)
        low, high = (self.bottom - places).tolist()
        path = f"M{self.left:.2f} {low:.2f}H{self.right}V{high:.2f}H{self.left:.2f}z"
        yield element("path", d=path, fill="black", fill_opacity=0.1)
        label_y = max(high - _LABEL_RISE, self.top + _TOP_INSET)
        yield text(self.right - _SIDE_INSET, label_y, band.label, "end")

    def _mark(self, mark: Cursor | VerticalLine | HorizontalLine | Point | Drop) -> Iterator[str]:
        across = 0 if isinstance(mark, HorizontalLine) else self.x.at(mark.x)
        up = 0 if isinstance(mark, Cursor | VerticalLine) else self.y.at(mark.y)
        if across is None or up is None:
            return  # it is outside the plot
        x = self.left + across
        y = self.bottom - up
        match mark:
            case Cursor() | VerticalLine():
                yield _dashed(x, self.top, x, self.bottom)
                yield _label_beside(x, self.top + _TOP_INSET, mark.label)
            case HorizontalLine():
                yield _dashed(self.left, y, self.right, y)
                yield text(self.right - _SIDE_INSET, y - _LABEL_RISE, mark.label, "end")
            case Point():
                yield element("circle", cx=x, cy=y, r=_POINT_RADIUS)
                yield _label_beside(x, y - _POINT_LABEL_RISE, mark.label)
            case Drop():
                yield _dashed(self.left, y, x, y)
                yield _dashed(x, y, x, self.bottom)
                yield element("circle", cx=x, cy=y, r=_POINT_RADIUS)
                yield _label_beside(x, self.bottom - _POINT_LABEL_RISE, mark.x_label)
                yield _label_beside(self.left, y - _LABEL_RISE, mark.y_label)


def _line_and_markers(pen: _Pen, xs: Floats, ys: Floats) -> Iterator[str]:
    """Draw points that are in order from left to right. A NaN is a gap in the line."""
    kind = pen.series.kind
    known = ~np.isnan(xs + ys)
    padded = np.pad(known, 1)
    previous_known = padded[:-2]
    next_known = padded[2:]
    if kind is not SeriesKind.POINTS:
        commands = np.where(previous_known, "L", "M")
        steps = zip(commands[known], xs[known], ys[known], strict=True)
        yield pen.line("".join(f"{command}{x:.2f} {y:.2f}" for command, x, y in steps))
    if kind is SeriesKind.GUIDE:
        return

    # A point between two gaps has no line to show it.
    marked = known & ~previous_known & ~next_known
    if pen.has_markers:
        if kind is SeriesKind.LINE and len(xs) > _MOST_MARKERS:
            interval = (xs + _MARKER_STAGGER * pen.number) // _MARKER_SPACING
            first_in_interval = np.diff(interval, prepend=-1) != 0
            marked |= known & first_in_interval
        else:
            marked = known
    if marked.any():
        yield pen.markers(xs[marked], ys[marked])


def _label_beside(x: float, y: float, label: str) -> str:
    """To the right of x if it fits on the page, and otherwise to the left."""
    if x + _LABEL_GAP + text_width(label) <= PAGE_WIDTH:
        return text(x + _LABEL_GAP, y, label)
    return text(x - _LABEL_GAP, y, label, "end")


def _dashed(x1: float, y1: float, x2: float, y2: float) -> str:
    return rule(x1, y1, x2, y2, stroke_dasharray="4 3")


def _axis_break(x: float, y: float, angle: int) -> str:
    """The gap in a log axis that sets zero apart."""
    gap = element("path", d="M-6 0L6 -5V0L-6 5z", fill="white")
    strokes = element("path", d="M-6 0L6 -5M-6 5L6 0", stroke="black")
    return element("g", gap + strokes, transform=f"translate({x:.2f} {y:.2f}) rotate({angle})")
