"""Curves and bars, painted on a grid of cells.

Positions here are measured in cells and need not be whole: the middle of column 3 is x = 3.0, and
its edges are 2.5 and 3.5. NaN is a gap in the data.
"""

from collections.abc import Iterator
from math import floor, isnan

import numpy as np
from rich.style import Style

from wstui.render.charts.canvas import BACKDROP, INK, CellGrid
from wstui.render.charts.chart import Floats
from wstui.render.glyphs import BARS, in_ascii
from wstui.render.theme import FAINT

# The sides through which a curve can leave a cell. Their sum is an index into the joints.
_LEFT = 1
_RIGHT = 2
_UP = 4
_DOWN = 8
_JOINTS = "•───│╯╰┴│╮╭┬│┤├┼"
_ASCII_JOINTS = "*---|''+|..+|+++"
# Like BARS, but hanging from the top of a cell. Unicode has only a few such sizes.
_HANGING_BARS = " ▔▔▀▀▀██"
_REVERSE = Style(reverse=True)
# Added before rounding down. Halves always go up, so that even steps stay even.
_HALF = 0.5 + 1e-9


def nearest_cell(position: float) -> int:
    """The column or row that a position falls in."""
    return floor(position + _HALF)


def nearest_cells(positions: Floats) -> Floats:
    """`nearest_cell` for a whole array. It stays an array of floats, to keep each NaN."""
    return np.floor(positions + _HALF)


def curve(canvas: CellGrid, xs: Floats, ys: Floats, style: Style) -> list[tuple[int, int]]:
    """Paint a connected line, and return its cells."""
    joints = _ASCII_JOINTS if in_ascii() else _JOINTS
    cells = []
    for column, row, sides in _cells_crossed(xs, ys, canvas):
        glyph = joints[sides]
        beneath, style_beneath, _ = canvas.get(column, row)
        if beneath in "▀▄▅▆▇":
            # The ends of a bar are a measurement, so the line passes behind them.
            continue
        if beneath == "█":
            # Drawn in reverse, the line leaves the bar looking solid.
            canvas.put(column, row, glyph, style_beneath + _REVERSE)
        elif row == 0 and glyph in "─-":
            # A heavier line shows up against the x axis.
            canvas.put(column, row, "━", style)
        else:
            canvas.put(column, row, glyph, style)
        cells.append((column, row))
    return cells


def dotted(canvas: CellGrid, xs: Floats, ys: Floats, style: Style) -> list[tuple[int, int]]:
    """Paint a line as dots, one to a column or a row, and return its cells."""
    priority = BACKDROP if style is FAINT else INK
    cells = []
    for column, row, sides in _cells_crossed(xs, ys, canvas):
        is_corner = sides & _LEFT and sides & (_UP | _DOWN)
        if not is_corner:
            canvas.put(column, row, "·", style, priority)
            cells.append((column, row))
    return cells


def _cells_crossed(xs: Floats, ys: Floats, canvas: CellGrid) -> Iterator[tuple[int, int, int]]:
    """The column, row and open sides of each cell that a line through the points crosses."""
    # Sorting puts each NaN last, where it is cut off.
    order = np.argsort(xs, kind="stable")[: np.count_nonzero(~np.isnan(xs))]
    if not len(order):
        return
    spans = _column_spans(xs[order], ys[order], canvas.width)
    columns = np.clip(spans, -1, canvas.height).T.tolist()
    for column, (entry_row, exit_row, low, high) in enumerate(columns):
        if isnan(low):
            continue
        continues = column + 1 < canvas.width and not isnan(columns[column + 1][2])
        for row in range(max(0, int(low)), min(canvas.height - 1, int(high)) + 1):
            sides = 0
            if row == entry_row:
                sides |= _LEFT
            if row == exit_row and continues:
                sides |= _RIGHT
            if row < high:
                sides |= _UP
            if row > low:
                sides |= _DOWN
            yield column, row, sides


def _column_spans(xs: Floats, ys: Floats, width: int) -> Floats:
    """For each column, the rows where a line enters and exits, and its lowest and highest rows.

    The points are in order of x. All four are NaN in a column that the line does not reach.
    """
    # The row in which the line crosses each column's right edge, starting one column to the left.
    right_edges = np.arange(-1, width) + 0.49
    crossings = nearest_cells(np.interp(right_edges, xs, ys, left=np.nan, right=np.nan))

    # A column that has points of its own is left at the row of its last one.
    visible = (xs >= -0.5) & (xs < width - 0.51)
    columns = nearest_cells(xs[visible]).astype(int)
    rows = nearest_cells(ys[visible])
    last_in_column = np.append(columns[1:] != columns[:-1], True)[: len(columns)]
    crossings[columns[last_in_column] + 1] = rows[last_in_column]

    # The line enters each column where it left the one before.
    entries = crossings[:-1].copy()
    exits = crossings[1:]
    reached = ~np.isnan(exits)
    reached[columns[~np.isnan(rows)]] = True
    entries[~reached] = np.nan

    # Stretch each column to take in all of its points, so that no spike is lost.
    lows = np.fmin(entries, exits)
    highs = np.fmax(entries, exits)
    np.fmin.at(lows, columns, rows)
    np.fmax.at(highs, columns, rows)
    return np.array([entries, exits, lows, highs])


def bars(
    canvas: CellGrid, lefts: Floats, rights: Floats, ys: Floats, base: int, style: Style, fill: str
) -> None:
    """Paint bars from the middle of row `base`. Where several share a column, the longest shows.

    `fill` is a glyph to draw them with, or empty for solid blocks.
    """
    visible = ~np.isnan(lefts + rights + ys) & (rights > -1) & (lefts < canvas.width)
    lefts = lefts[visible]
    rights = rights[visible]
    lengths = ys[visible] - base

    # A bar three or more cells wide leaves its last column blank, to separate it from the next.
    gaps = np.where(rights - lefts > 2.99, 1, 0)
    firsts = np.ceil(lefts)
    lasts = np.maximum(firsts, np.ceil(rights) - 1 - gaps)
    first_columns = firsts.clip(0, canvas.width - 1).astype(int)
    last_columns = lasts.clip(0, canvas.width - 1).astype(int)

    # How far the bars reach above and below the base, in each column.
    above = np.zeros(canvas.width)
    below = np.zeros(canvas.width)
    for offset in range(int((last_columns - first_columns).max(initial=0)) + 1):
        columns = np.minimum(first_columns + offset, last_columns)
        np.maximum.at(above, columns, lengths)
        np.maximum.at(below, columns, -lengths)

    for direction, reach in ((-1, below), (1, above)):
        for column, length in enumerate(reach.clip(0, canvas.height).tolist()):
            for step, glyph in enumerate(_bar_glyphs(length, direction)):
                canvas.put(column, base + direction * step, fill or glyph, style)


def _bar_glyphs(length: float, direction: int) -> str:
    """A bar's glyphs, from the axis outwards. The first is the half cell beside the axis."""
    if length <= 1e-9:
        return ""
    if length < 0.25:
        return "━"
    whole, eighths = divmod(max(0, round(8 * (length - 0.5))), 8)
    if in_ascii():
        tip = "#" if eighths >= 4 else ""
        return "#" + "#" * whole + tip
    if direction > 0:
        return "▀" + "█" * whole + BARS[eighths].strip()
    return "▄" + "█" * whole + _HANGING_BARS[eighths].strip()
