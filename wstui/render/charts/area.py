"""The plot area of a chart on screen: the x axis, the series, the marks and their labels.

`plot` makes a `PlotArea` from the two scales, calls `paint` once, and reads the rows of its canvas.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from rich.style import Style

from wstui.render.charts import strokes
from wstui.render.charts.axes import OVERSHOOT, Scale, bar_edges
from wstui.render.charts.canvas import BACKDROP, INK, LABEL, MARKER, CellGrid
from wstui.render.charts.chart import (
    Band,
    Cursor,
    Drop,
    Floats,
    HorizontalLine,
    Mark,
    Point,
    SeriesKind,
    VerticalLine,
)
from wstui.render.charts.legend import Pen
from wstui.render.charts.strokes import nearest_cell
from wstui.render.glyphs import in_ascii
from wstui.render.line import Line
from wstui.render.theme import FAINT, PLAIN, STRONG

# A column and a row.
Place: TypeAlias = tuple[int, int]

# A solid curve with too many points to mark them all is marked once in so many columns.
_MARKER_SPACING = 8


class PlotArea:
    def __init__(self, x: Scale, y: Scale, width: int) -> None:
        self.x = x
        self.y = y
        self.canvas = CellGrid(width, nearest_cell(y.end) + 1)
        self._zero_row = 0 if y.axis.log else nearest_cell(y.at(0) or 0)
        self._cursors: list[float] = []
        # Markers and labels go on last, once it is known what each would hide.
        self._markers: dict[Place, list[Pen]] = defaultdict(list)
        # Each label's text and style, and the places where it could go, the best first.
        self._labels: list[tuple[str, Style, list[Place]]] = []

    def paint(self, pens: Sequence[Pen], marks: Sequence[Mark]) -> None:
        self._paint_x_axis()
        for mark in marks:
            if isinstance(mark, Band):
                self._paint_band(mark)
            else:
                self._paint_mark(mark)
        for kind in SeriesKind:
            paint_one = self._paint_bars if kind is SeriesKind.BARS else self._paint_series
            of_this_kind = [pen for pen in pens if pen.series.kind is kind]
            for number, pen in enumerate(of_this_kind):
                paint_one(pen, number, len(of_this_kind))
        self._paint_markers()
        for text, style, places in self._labels:
            self.canvas.label(Line(text), style, places)

    def _paint_x_axis(self) -> None:
        ticks = {nearest_cell(place) for place, _ in self.x.ticks}
        for column in range(self.canvas.width):
            self.canvas.put(column, self._zero_row, "┄", FAINT, BACKDROP)
            self.canvas.put(column, 0, "┬" if column in ticks else "─", FAINT)
        if self.x.broken:
            self.canvas.put(nearest_cell(self.x.start / 2), 0, "≈", FAINT)

    def _paint_bars(self, pen: Pen, number: int, count: int) -> None:
        """Paint one of `count` series of bars, which stand side by side at each x."""
        _, values = pen.series.arrays()
        ys = self.y.place(values)
        starts, ends = bar_edges(pen.series, self.x.axis.log)
        lefts = self.x.place(starts[: len(ys)])
        widths = (self.x.place(ends[: len(ys)]) - lefts) / count
        lefts = lefts + number * widths
        middles = lefts + widths / 2
        ys = np.where(self.x.holds(middles), ys, np.nan)
        strokes.bars(self.canvas, lefts, lefts + widths, ys, self._zero_row, pen.style, pen.marker)
        self._paint_overflow(middles, ys, pen)

    def _paint_series(self, pen: Pen, number: int, count: int) -> None:
        """Paint one of `count` guides, curves or sets of points."""
        x_values, y_values = pen.series.arrays()
        xs = self.x.place(x_values)
        ys = self.y.place(y_values)
        cells = []
        if pen.series.kind is not SeriesKind.POINTS:
            stroke = strokes.dotted if pen.dotted else strokes.curve
            cells = stroke(self.canvas, xs, ys, pen.style)
        if pen.series.kind is SeriesKind.GUIDE:
            self._label_guide(pen.series.name, cells)
            return
        self._paint_overflow(xs, ys, pen)
        shown = self.x.holds(xs) & self.y.holds(ys)
        if pen.marker:
            points = strokes.nearest_cells(np.column_stack([xs, ys])[shown]).astype(int)
            self._add_markers(pen, set(map(tuple, points.tolist())), cells, number, count)
        elif shown.any():
            self._paint_cursor_dots(xs, ys, pen)

    def _paint_cursor_dots(self, xs: Floats, ys: Floats, pen: Pen) -> None:
        """A dot wherever a cursor crosses a curve."""
        known = ~np.isnan(xs)
        for x in self._cursors:
            y = np.interp(x, xs[known], ys[known], left=np.nan, right=np.nan)
            if y >= 0:
                self.canvas.put(nearest_cell(x), nearest_cell(y), "●", pen.style, MARKER)

    def _add_markers(
        self, pen: Pen, points: set[Place], curve: Sequence[Place], number: int, count: int
    ) -> None:
        """Ask for a marker on each point, or at intervals if the points would hide the curve."""
        spacing = max(count, 2) if pen.dotted else _MARKER_SPACING
        columns_spanned = curve[-1][0] - curve[0][0] if curve else 0
        if 2 * spacing < columns_spanned < 3 * len(points):
            # Each series starts at another offset, so that their markers do not meet.
            offset = number * spacing // count
            row_in = dict(curve)
            points = {(column, row_in[column]) for column in row_in if column % spacing == offset}
        for place in points:
            self._markers[place].append(pen)

    def _paint_markers(self) -> None:
        """Where several series want one cell, it goes to the one that has lost most often."""
        losses: Counter[Pen] = Counter()
        for (column, row), pens in sorted(self._markers.items()):
            winner = max(pens, key=losses.__getitem__)
            if len(pens) > 1:
                losses.update(pens)
                losses[winner] = 0
            self.canvas.put(column, row, winner.marker, winner.style, MARKER)

    def _paint_overflow(self, xs: Floats, ys: Floats, pen: Pen) -> None:
        """Arrows for values past a fixed limit, which would otherwise look like gaps."""
        above = ("↑", self.canvas.height - 1, ys > self.y.end + OVERSHOOT)
        below = ("↓", 0, ys < -OVERSHOOT)
        for arrow, row, outside in (above, below):
            columns = strokes.nearest_cells(xs[outside & self.x.holds(xs)])
            for column in np.unique(columns).tolist():
                self.canvas.put(int(column), row, arrow, pen.style, MARKER)

    def _label_guide(self, name: str, cells: Sequence[Place]) -> None:
        """Name a guide near its end. The top row is kept for a guide that runs only along it."""
        below_top = [(column, row) for column, row in cells if row < self.canvas.height - 1]
        places = [(column + 1, row) for column, row in reversed(below_top or cells)]
        self._labels.append((name, PLAIN, places))

    def _paint_mark(self, mark: Cursor | VerticalLine | HorizontalLine | Point | Drop) -> None:
        x = 0 if isinstance(mark, HorizontalLine) else self.x.at(mark.x)
        y = 0 if isinstance(mark, Cursor | VerticalLine) else self.y.at(mark.y)
        if x is None or y is None:
            return
        column = nearest_cell(x)
        row = nearest_cell(y)
        canvas = self.canvas
        match mark:
            case Cursor():
                self._cursors.append(x)
                self._vertical_rule(column, canvas.height, "┊", FAINT)
                canvas.put(column, 0, "▲", STRONG, MARKER)
            case VerticalLine(label=label):
                self._vertical_rule(column, canvas.height, "┆", PLAIN)
                places = []
                for beside in reversed(range(1, canvas.height)):
                    places += self._places_around(column, beside, label)[:2]
                self._labels.append((label, PLAIN, places))
            case HorizontalLine(label=label):
                self._horizontal_rule(row, canvas.width)
                self._labels.append((label, PLAIN, self._places_along([row, row + 1, row - 1])))
            case Point(label=label):
                canvas.put(column, row, "◆", STRONG, LABEL)
                self._labels.append((label, STRONG, self._places_around(column, row, label)))
            case Drop(y_label=label):
                self._horizontal_rule(row, column)
                self._vertical_rule(column, row, "┆", PLAIN)
                canvas.put(column, row, "◆", STRONG, LABEL)
                places = [(0, row), (0, row + 1), *self._places_around(column, row, label)]
                self._labels.append((label, STRONG, places))

    def _paint_band(self, band: Band) -> None:
        """Two dashed rules, with a light pattern of dots between them."""
        edges = np.nan_to_num(self.y.place([band.low, band.high]))
        low, high = map(nearest_cell, edges.tolist())
        rows = range(max(0, low), min(self.canvas.height, high + 1))
        for row in rows:
            if row in (low, high):
                self._horizontal_rule(row, self.canvas.width)
            else:
                indent = 2 if row % 2 else 0
                for column in range(indent, self.canvas.width, 4):
                    self.canvas.put(column, row, "·", FAINT, BACKDROP)
        if rows:
            places = self._places_along([rows[-1], rows[-1] + 1, *rows])
            self._labels.append((band.label, PLAIN, places))

    def _vertical_rule(self, column: int, top: int, glyph: str, style: Style) -> None:
        for row in range(1, top):
            self.canvas.put(column, row, glyph, style, INK - 1)

    def _horizontal_rule(self, row: int, right: int) -> None:
        # ASCII has no dashed rule, so there it is every other cell.
        for column in range(0, right, 2 if in_ascii() else 1):
            self.canvas.put(column, row, "╌", PLAIN, BACKDROP)

    def _places_along(self, rows: Sequence[int]) -> list[Place]:
        """Places for a label at every fourth column of each row, from right to left."""
        return [(column, row) for row in rows for column in range(self.canvas.width, -4, -4)]

    def _places_around(self, column: int, row: int, label: str) -> list[Place]:
        """Places for a label near a cell: to its right or left, and then above or below it."""
        length = Line(label).width
        beside = [
            (start, row)
            for start in (column + 2, column - 1 - length)
            if 0 <= start <= self.canvas.width - length
        ]
        above_and_below = [
            (start, row + rise) for rise in (1, -1) for start in (column, column + 1 - length)
        ]
        return beside + above_and_below
