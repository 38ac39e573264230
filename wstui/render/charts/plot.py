"""`plot` draws a `Chart` in character cells, at any size.

From top to bottom there is a heading, the plot area with the y axis at its left, the labels of the
x axis, and that axis's name. The less room there is, the more of these share a row.
"""

from collections.abc import Callable, Sequence

from wstui.render.charts.area import PlotArea
from wstui.render.charts.axes import Scale, x_scale, y_scale
from wstui.render.charts.canvas import CellGrid
from wstui.render.charts.chart import Chart, Cursor, Drop
from wstui.render.charts.legend import heading, legend_entries, pens_for
from wstui.render.charts.strokes import nearest_cell
from wstui.render.line import Line, beside, padded
from wstui.render.theme import CURSOR, FAINT, PLAIN, STRONG

# In less room than this, only the title is shown.
_LEAST_WIDTH = 16
_LEAST_HEIGHT = 4
# The space between the plot area and a legend at its side.
_LEGEND_GAP = 2


def plot(chart: Chart, width: int, height: int) -> list[Line]:
    """The chart in exactly `height` lines, each `width` cells wide."""
    if width >= _LEAST_WIDTH and height >= _LEAST_HEIGHT:
        lines = _draw(chart, width, height)
    else:
        lines = [Line(chart.title)]
    return [line.cropped(width).at(width) for line in padded(lines, height)[: max(0, height)]]


def side_by_side(
    width: int, pictures: Sequence[Callable[[int], list[Line]]], gap: int = 2
) -> list[Line]:
    """Pictures in columns of equal width. Each is a function that draws it at a given width."""
    each = (width + gap) // max(1, len(pictures)) - gap
    lines: list[Line] = []
    for place, draw in enumerate(pictures):
        lines = beside(lines, place * (each + gap), draw(each))
    return lines


def _draw(chart: Chart, width: int, height: int) -> list[Line]:
    pens = pens_for(chart, height)
    entries = legend_entries(chart, pens)
    side_width = _side_legend_width(entries, width, height)
    most_rows = _most_heading_rows(entries, height)
    top = heading(chart, [] if side_width else entries, width, most_rows)

    # A short name for x goes at the end of the axis, and a long one has a row to itself.
    x_name = Line(chart.x.label)
    name_has_row = x_name.width > max(3, width // 10) and height - len(top) >= 8
    axis_end = Line()
    if x_name.width and not name_has_row:
        axis_end = Line(" ", x_name).cropped(width // 3)

    rows_below = 2 if name_has_row else 1
    top_row = height - len(top) - rows_below - 1
    y = y_scale(chart, top_row, 1, cells=True)
    y_labels = {nearest_cell(position): label for position, label in y.ticks}
    gutter = min(max(map(len, y_labels.values())), width // 3) + 1
    area_width = width - gutter - max(side_width, axis_end.width, 1)
    area = PlotArea(x_scale(chart, area_width - 1, 1, cells=True), y, area_width)
    area.paint(pens, chart.marks)

    body = []
    for row in reversed(range(area.canvas.height)):
        label = Line(y_labels.get(row, "")).cropped(gutter - 1)
        axis = _y_axis_glyph(y, row, has_tick=row in y_labels)
        body.append(Line().right(gutter - 1, label).extend((axis, FAINT), area.canvas.line(row)))
    body[-1].extend(axis_end)
    if side_width:
        for line, entry in zip(body, entries, strict=False):
            line.at(gutter + area_width + _LEGEND_GAP, entry)
    body.append(_x_labels(chart, area.x, gutter, width))
    if name_has_row:
        body.append(Line().at(gutter + (area_width - x_name.width) // 2, x_name))
    return padded(top, height - len(body)) + body


def _side_legend_width(entries: Sequence[Line], width: int, height: int) -> int:
    """A long legend stands beside the plot if there is room. 0 means that it goes above."""
    needed = max((entry.width + _LEGEND_GAP for entry in entries), default=0)
    is_long = len(entries) > 3
    fits = len(entries) <= height - 4 and needed <= width // 4
    return needed if is_long and fits else 0


def _most_heading_rows(entries: Sequence[Line], height: int) -> int:
    """The heading takes up to a third of the height, and tries to leave five rows for the rest."""
    if height < 9 and len(entries) < 2:
        return 1
    return max(1, min(height - 5, (height + 1) // 3))


def _y_axis_glyph(y: Scale, row: int, has_tick: bool) -> str:
    if row == 0:
        return "┼" if has_tick else "└"
    if has_tick:
        return "┤"
    return "≈" if y.broken and row == 1 else "│"


def _x_labels(chart: Chart, x: Scale, gutter: int, width: int) -> Line:
    """The row under the axis. Marks are labelled first, so that a tick's label gives way."""
    cursors = [mark for mark in chart.marks if isinstance(mark, Cursor)]
    drops = [mark for mark in chart.marks if isinstance(mark, Drop)]
    labels = [(x.at(cursor.x), cursor.label, CURSOR) for cursor in cursors]
    labels += [(x.at(drop.x), drop.x_label, STRONG) for drop in drops]
    labels += [(position, text, PLAIN) for position, text in x.ticks]
    row = CellGrid(width, 1)
    for position, text, style in labels:
        if position is not None:
            label = Line(text)
            start = gutter + nearest_cell(position) - (label.width - 1) // 2
            row.label(label, style, [(start, 0)])
    return row.line(0)
