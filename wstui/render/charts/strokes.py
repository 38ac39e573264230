"""Curves and bars, painted on a canvas from positions measured in cells."""

from collections.abc import Iterator
from math import isnan

import numpy as np
from rich.style import Style

from wstui.render.charts.canvas import BACKDROP, INK, CellGrid
from wstui.render.charts.chart import Floats
from wstui.render.glyphs import BARS, in_ascii
from wstui.render.theme import FAINT

_LEFT, _RIGHT, _UP, _DOWN = 1, 2, 4, 8
# The glyph for each set of sides through which a curve leaves a cell.
_JOINTS, _ASCII_JOINTS = "•───│╯╰┴│╮╭┬│┤├┼", "*---|''+|..+|+++"
_REVERSE = Style(reverse=True)
# Added before rounding down. Halves always go up, so that even steps stay even.
HALF = 0.5 + 1e-9


def nearest(places: Floats) -> Floats:
    """The cells that positions fall in."""
    return np.floor(places + HALF)


def path(xs: Floats, ys: Floats, canvas: CellGrid) -> Iterator[tuple[int, int, int]]:
    """The column, row and open sides of each cell that a line through the points crosses."""
    order = np.argsort(xs, kind="stable")[: np.count_nonzero(~np.isnan(xs))]
    xs, ys = xs[order], ys[order]
    if not len(xs):
        return
    # Where the line crosses each column's right edge, starting one column off the canvas.
    edges = np.arange(-1, canvas.width) + 0.49
    exits = nearest(np.interp(edges, xs, ys, left=np.nan, right=np.nan))
    # A column with points of its own reaches all of them, so that no spike is lost.
    own = (xs >= -0.5) & (xs < canvas.width - 0.51)
    columns, rows = nearest(xs[own]).astype(int), nearest(ys[own])
    last = np.append(columns[1:] != columns[:-1], True)[: len(columns)]
    exits[columns[last] + 1] = rows[last]
    entries, exits = exits[:-1].copy(), exits[1:]
    reached = ~np.isnan(exits)
    reached[columns[~np.isnan(rows)]] = True
    entries[~reached] = np.nan
    lows, highs = np.fmin(entries, exits), np.fmax(entries, exits)
    np.fmin.at(lows, columns, rows)
    np.fmax.at(highs, columns, rows)
    spans = np.clip([entries, exits, lows, highs], -1, canvas.height).T.tolist()
    for column, (entry, leave, low, high) in enumerate(spans):
        if isnan(low):
            continue
        goes_on = column + 1 < canvas.width and reached[column + 1]
        for row in range(max(0, int(low)), min(canvas.height - 1, int(high)) + 1):
            sides = _LEFT * (row == entry) | _RIGHT * (row == leave and bool(goes_on))
            yield column, row, sides | _UP * (row < high) | _DOWN * (row > low)


def curve(canvas: CellGrid, xs: Floats, ys: Floats, style: Style) -> list[tuple[int, int]]:
    """Paint a connected line, and return its cells."""
    joints = _ASCII_JOINTS if in_ascii() else _JOINTS
    cells = []
    for column, row, sides in path(xs, ys, canvas):
        glyph, ink = joints[sides], style
        under, under_ink, _ = canvas.get(column, row)
        if under in "▀▄▅▆▇":
            # The ends of a bar are a measurement, so the line passes behind them.
            continue
        if under == "█":
            # Cut out of the bar, the line leaves it looking solid.
            ink = under_ink + _REVERSE
        elif row == 0 and glyph in "─-":
            glyph = "━"
        canvas.put(column, row, glyph, ink)
        cells.append((column, row))
    return cells


def dotted(canvas: CellGrid, xs: Floats, ys: Floats, style: Style) -> list[tuple[int, int]]:
    """Paint a line as dots, one to a column or a row, and return its cells."""
    cells = []
    for column, row, sides in path(xs, ys, canvas):
        if not (sides & _LEFT and sides & (_UP | _DOWN)):
            canvas.put(column, row, "·", style, BACKDROP if style is FAINT else INK)
            cells.append((column, row))
    return cells


def bars(
    canvas: CellGrid, lefts: Floats, rights: Floats, ys: Floats, base: int, ink: Style, fill: str
) -> None:
    """Paint bars from the middle of row `base`. Where several share a column, the longest shows."""
    keep = ~np.isnan(lefts + rights + ys) & (rights > -1) & (lefts < canvas.width)
    lefts, rights, lengths = lefts[keep], rights[keep], ys[keep] - base
    firsts = np.ceil(lefts)
    lasts = np.maximum(firsts, np.ceil(rights) - 1 - (rights - lefts > 2.99))
    ups, downs = np.zeros(canvas.width), np.zeros(canvas.width)
    firsts, lasts = (ends.clip(0, canvas.width - 1).astype(int) for ends in (firsts, lasts))
    for offset in range(int((lasts - firsts).max(initial=0)) + 1):
        columns = np.minimum(firsts + offset, lasts)
        np.maximum.at(ups, columns, lengths)
        np.maximum.at(downs, columns, -lengths)
    for direction, reach in ((-1, downs), (1, ups)):
        for column, length in enumerate(reach.clip(0, canvas.height).tolist()):
            for step, glyph in enumerate(_bar(length, direction) if length > 1e-9 else ""):
                canvas.put(column, base + direction * step, fill or glyph, ink)


def _bar(length: float, direction: int) -> str:
    """A bar's glyphs from its foot, which is the half of a cell on one side of the axis."""
    if length < 0.25:
        return "━"
    whole, eighths = divmod(max(0, round(8 * (length - 0.5))), 8)
    if in_ascii():
        return "#" * (1 + whole + (eighths >= 4))
    if direction > 0:
        return "▀" + "█" * whole + BARS[eighths].strip()
    # Blocks that hang from the top of a cell come only in these sizes.
    return "▄" + "█" * whole + " ▔▔▀▀▀██"[eighths].strip()
