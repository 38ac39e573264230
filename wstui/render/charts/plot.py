"""Charts in character cells."""

from wstui.render.charts.area import PlotArea, cell
from wstui.render.charts.axes import Scale, x_scale, y_scale
from wstui.render.charts.canvas import CellGrid
from wstui.render.charts.chart import Chart, Cursor, Drop
from wstui.render.charts.legend import heading, keys_for, pens_for
from wstui.render.line import Line, padded
from wstui.render.theme import CURSOR, FAINT, PLAIN, STRONG


def plot(chart: Chart, width: int, height: int) -> list[Line]:
    """The chart in exactly `height` lines, each `width` cells wide."""
    lines = _laid_out(chart, width, height) if width >= 16 and height >= 4 else [Line(chart.title)]
    return [line.cropped(width).at(width) for line in padded(lines, height)[: max(0, height)]]


def _laid_out(chart: Chart, width: int, height: int) -> list[Line]:
    pens = pens_for(chart, height)
    keys = keys_for(chart, pens)
    # A long legend stands beside the plot where there is room, and otherwise above it.
    side = max((key.width + 2 for key in keys), default=0)
    if not (3 < len(keys) <= height - 4 and side <= width // 4):
        side = 0
    most = 1 if height < 9 and len(keys) < 2 else max(1, min(height - 5, (height + 1) // 3))
    top = heading(chart, [] if side else keys, width, most, roomy=height >= 15)
    # A short name for x ends the axis, and a long one has a row to itself.
    name = Line(chart.x.label)
    below = name.width > max(3, width // 10) and height - len(top) >= 8
    tail = Line(" ", name).cropped(width // 3) if name.width and not below else Line()
    y = y_scale(chart, height - len(top) - below - 2, 1, cells=True)
    labels = {cell(place): label for place, label in y.ticks}
    gutter = min(max(map(len, labels.values())), width // 3) + 1
    room = width - gutter - max(side, tail.width, 1)
    area = PlotArea(x_scale(chart, room - 1, 1, cells=True), y, room)
    area.paint(pens, chart.marks)

    body = []
    for row in reversed(range(area.canvas.height)):
        label = Line(labels.get(row, "")).cropped(gutter - 1)
        body.append(Line().right(gutter - 1, label).add(_y_axis(y, row, row in labels), FAINT))
        body[-1].extend(area.canvas.line(row))
    body[-1].extend(tail)
    for line, key in zip(body, keys if side else [], strict=False):
        line.at(gutter + room + 2, key)
    body.append(_x_labels(chart, area.x, gutter, width))
    if below:
        body.append(Line().at(gutter + (room - name.width) // 2, name))
    return padded(top, height - len(body)) + body


def _y_axis(y: Scale, row: int, tick: bool) -> str:
    if row == 0:
        return "┼" if tick else "└"
    if y.broken and row == 1 and not tick:
        return "≈"
    return "┤" if tick else "│"


def _x_labels(chart: Chart, x: Scale, gutter: int, width: int) -> Line:
    """The row under the axis, where a tick's label gives way to a mark's."""
    row = CellGrid(width, 1)
    labels = [(x.at(m.x), m.label, CURSOR) for m in chart.marks if isinstance(m, Cursor)]
    labels += [(x.at(m.x), m.x_label, STRONG) for m in chart.marks if isinstance(m, Drop)]
    labels += [(place, text, PLAIN) for place, text in x.ticks]
    for place, text, style in labels:
        if place is not None:
            label = Line(text)
            row.label(label, style, [(gutter + cell(place) - (label.width - 1) // 2, 0)])
    return row.line(0)
