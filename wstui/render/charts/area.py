"""The part of a chart right of its y axis: series, marks and their labels, over the x axis."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from math import floor

import numpy as np
from rich.style import Style

from wstui.render.charts import strokes
from wstui.render.charts.axes import Scale, bar_edges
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
from wstui.render.glyphs import in_ascii
from wstui.render.line import Line
from wstui.render.theme import FAINT, PLAIN, STRONG


def cell(place: float) -> int:
    return floor(place + strokes.HALF)


class PlotArea:
    def __init__(self, x: Scale, y: Scale, width: int) -> None:
        self.x, self.y = x, y
        self.canvas = CellGrid(width, cell(y.end) + 1)
        self._base = 0 if y.axis.log else cell(y.at(0) or 0)
        self._cursors: list[float] = []
        # Markers and labels go on last, once it is known what each would hide.
        self._markers: dict[tuple[int, int], list[Pen]] = defaultdict(list)
        self._labels: list[tuple[str, Style, list[tuple[int, int]]]] = []

    def paint(self, pens: Sequence[Pen], marks: Sequence[Mark]) -> None:
        self._x_axis()
        for mark in marks:
            if isinstance(mark, Band):
                self._band(mark)
            else:
                self._mark(mark)
        for kind in (SeriesKind.GUIDE, SeriesKind.BARS, SeriesKind.LINE, SeriesKind.POINTS):
            overlay = [pen for pen in pens if pen.series.kind is kind]
            for number, pen in enumerate(overlay):
                (self._bars if kind is SeriesKind.BARS else self._series)(pen, number, len(overlay))
        self._share_cells()
        for text, style, places in self._labels:
            self.canvas.label(Line(text), style, places)

    def _x_axis(self) -> None:
        ticks = {cell(place) for place, _ in self.x.ticks}
        for column in range(self.canvas.width):
            self.canvas.put(column, self._base, "┄", FAINT, BACKDROP)
            self.canvas.put(column, 0, "┬" if column in ticks else "─", FAINT)
        if self.x.broken:
            self.canvas.put(cell(self.x.start / 2), 0, "≈", FAINT)

    def _bars(self, pen: Pen, number: int, count: int) -> None:
        ys = self.y.place(pen.series.arrays()[1])
        edges = bar_edges(pen.series, self.x.axis.log)
        lefts, rights = (self.x.place(edge[: len(ys)]) for edge in edges)
        share = (rights - lefts) / count
        lefts = lefts + number * share
        ys = np.where(self.x.holds(lefts + share / 2), ys, np.nan)
        strokes.bars(self.canvas, lefts, lefts + share, ys, self._base, pen.style, pen.marker)
        self._beyond(lefts + share / 2, ys, pen)

    def _series(self, pen: Pen, number: int, count: int) -> None:
        xs, ys = pen.series.arrays()
        xs, ys = self.x.place(xs), self.y.place(ys)
        cells = []
        if pen.series.kind is not SeriesKind.POINTS:
            stroke = strokes.dotted if pen.dotted else strokes.curve
            cells = stroke(self.canvas, xs, ys, pen.style)
        if pen.series.kind is SeriesKind.GUIDE:
            self._name_along(pen.series.name, cells)
            return
        self._beyond(xs, ys, pen)
        shown = self.x.holds(xs) & self.y.holds(ys)
        if not pen.marker:
            for x in self._cursors if shown.any() else ():
                y = np.interp(x, xs[~np.isnan(xs)], ys[~np.isnan(xs)], left=np.nan, right=np.nan)
                if y >= 0:
                    self.canvas.put(cell(x), cell(y), "●", pen.style, MARKER)
            return
        marked = set(map(tuple, strokes.nearest(np.c_[xs, ys][shown]).astype(int).tolist()))
        every = max(count, 2) if pen.dotted else 8
        if cells and 3 * len(marked) > cells[-1][0] - cells[0][0] > 2 * every:
            # Where points crowd the line, the series take turns to be marked.
            turn = number * every // count
            marked = {
                (column, row) for column, row in dict(cells).items() if column % every == turn
            }
        for place in marked:
            self._markers[place].append(pen)

    def _share_cells(self) -> None:
        """Paint the markers. A contested cell goes to the series that has lost most often."""
        losses: Counter[Pen] = Counter()
        for (column, row), pens in sorted(self._markers.items()):
            winner = max(pens, key=losses.__getitem__)
            losses.update(pens)
            losses[winner] = 0 if len(pens) > 1 else losses[winner] - 1
            self.canvas.put(column, row, winner.marker, winner.style, MARKER)

    def _beyond(self, xs: Floats, ys: Floats, pen: Pen) -> None:
        """Arrows for values past a fixed limit, which would otherwise look like gaps."""
        top = self.canvas.height - 1
        for arrow, row, outside in (("↑", top, ys > self.y.end + 1e-6), ("↓", 0, ys < -1e-6)):
            for column in np.unique(strokes.nearest(xs[outside & self.x.holds(xs)])).tolist():
                self.canvas.put(int(column), row, arrow, pen.style, MARKER)

    def _name_along(self, name: str, cells: Sequence[tuple[int, int]]) -> None:
        """Name a guide near its end. The top row is left for a level one, which has no other."""
        below_top = [place for place in cells if place[1] < self.canvas.height - 1]
        places = [(column + 1, row) for column, row in reversed(below_top or cells)]
        self._labels.append((name, PLAIN, places))

    def _mark(self, mark: Cursor | VerticalLine | HorizontalLine | Point | Drop) -> None:
        x = 0 if isinstance(mark, HorizontalLine) else self.x.at(mark.x)
        y = 0 if isinstance(mark, Cursor | VerticalLine) else self.y.at(mark.y)
        if x is None or y is None:
            return
        column, row, canvas = cell(x), cell(y), self.canvas
        match mark:
            case Cursor():
                self._cursors.append(x)
                self._upright(column, canvas.height, "┊", FAINT)
                canvas.put(column, 0, "▲", STRONG, MARKER)
            case VerticalLine(label=label):
                self._upright(column, canvas.height, "┆", PLAIN)
                rows = reversed(range(1, canvas.height))
                places = [place for r in rows for place in self._around(column, r, label)[:2]]
                self._labels.append((label, PLAIN, places))
            case HorizontalLine(label=label):
                self._level(row, canvas.width)
                self._labels.append((label, PLAIN, self._along([row, row + 1, row - 1])))
            case Point(label=label):
                canvas.put(column, row, "◆", STRONG, LABEL)
                self._labels.append((label, STRONG, self._around(column, row, label)))
            case Drop(y_label=label):
                self._level(row, column)
                self._upright(column, row, "┆", PLAIN)
                canvas.put(column, row, "◆", STRONG, LABEL)
                places = [(0, row), (0, row + 1), *self._around(column, row, label)]
                self._labels.append((label, STRONG, places))

    def _band(self, band: Band) -> None:
        low, high = map(cell, np.nan_to_num(self.y.place([band.low, band.high])).tolist())
        rows = range(max(0, low), min(self.canvas.height, high + 1))
        for row in rows:
            if row in (low, high):
                self._level(row, self.canvas.width)
            else:
                for column in range(row % 2 * 2, self.canvas.width, 4):
                    self.canvas.put(column, row, "·", FAINT, BACKDROP)
        if rows:
            self._labels.append((band.label, PLAIN, self._along([rows[-1], rows[-1] + 1, *rows])))

    def _upright(self, column: int, top: int, glyph: str, style: Style) -> None:
        for row in range(1, top):
            self.canvas.put(column, row, glyph, style, INK - 1)

    def _level(self, row: int, right: int) -> None:
        # ASCII has no dashed rule, so there it is every other cell.
        for column in range(0, right, 1 + in_ascii()):
            self.canvas.put(column, row, "╌", PLAIN, BACKDROP)

    def _along(self, rows: Sequence[int]) -> list[tuple[int, int]]:
        return [(column, row) for row in rows for column in range(self.canvas.width, -4, -4)]

    def _around(self, column: int, row: int, label: str) -> list[tuple[int, int]]:
        length = Line(label).width
        starts = (column + 2, column - 1 - length)
        beside = [(start, row) for start in starts if 0 <= start <= self.canvas.width - length]
        starts = (column, column + 1 - length)
        return beside + [(start, row + rise) for rise in (1, -1) for start in starts]
