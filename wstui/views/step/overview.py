"""Two pictures of a long run: a map of pages against time, and a strip of w one line high.

On the map, time runs across and pages run down, so a phase of the program shows as a block.
"""

from bisect import bisect_right
from math import ceil
from typing import NamedTuple

import numpy as np
from rich.style import Style

from wstui.model.correctness import residences
from wstui.model.index import GapIndex
from wstui.model.phases import column_edges, mean_sizes, page_map
from wstui.model.trace import Trace
from wstui.model.windows import SHORT_TRACE, round_numbers
from wstui.render.charts.sparklines import sparkline_rows
from wstui.render.glyphs import ABSENT, SHADES
from wstui.render.line import Line, first_that_fits, padded
from wstui.render.theme import FAINT, PLAIN, STRONG, hue
from wstui.state.cache import ResultCache, if_ready
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.util.text import count
from wstui.views.parts import part_rows

# The width of the labels at the left, and the column at which they end.
_GUTTER = 12
_LABEL_END = _GUTTER - 2
_SHADES = " " + ABSENT + SHADES[1:]
# Real programs use few of a row's pages at once, so most shades go to the small shares.
_SHADE_LIMITS = (0, 0.06, 0.18, 0.35, 0.6)
_MAP_STYLE = hue(0)
_SIZE_STYLE = hue(3)
# The heading and the time axis.
_FRAME_ROWS = 2
# A map that is shaded more than the first share shows nothing. It is zoomed in to the second.
_SOLID = 0.72
_CLEAR = 0.2
_USUAL_COLUMNS = 64
_COLUMNS_SAMPLED = 13


class MapColumns(NamedTuple):
    """The times from first to last, spread over a `number` of columns, each `pitch` wide."""

    first: int
    last: int
    number: int
    pitch: int

    @property
    def edges(self) -> list[int]:
        """The first time of each column, and then the time after the last."""
        return column_edges(self.first, self.last, self.number)

    @property
    def end(self) -> int:
        """The screen column after the last of them."""
        return _GUTTER + self.number * self.pitch

    def column_of(self, t: int) -> int:
        return bisect_right(self.edges, t) - 1

    def time_at(self, x: int) -> int:
        column = (x - _GUTTER) // self.pitch
        return self.edges[max(0, min(self.number - 1, column))]


def map_columns(length: int, t: int, span: int, width: int) -> MapColumns:
    """The `span` references around t. They move half a screen at a time."""
    span = min(span, length)
    jump = max(1, span // 2)
    # At least a quarter of the screen is left of t.
    first = (t - 1 - span // 4) // jump * jump + 1
    first = max(1, min(first, length - span + 1))
    room = width - _GUTTER
    columns = min(span, room)
    return MapColumns(first, first + span - 1, columns, room // columns)


def clearest_span(scene: Scene, cache: ResultCache) -> int:
    """How many references the map should cover at first: all of them, unless that is a blot."""
    return cache.get("Drawing the map", _clearest_span, cache.gap_index(scene.source))


def _clearest_span(gap_index: GapIndex) -> Work[int]:
    *shorter, length = round_numbers(len(gap_index.trace), (10, 30))
    spans = [span for span in reversed(shorter) if span > 2 * SHORT_TRACE]
    if (yield from _shaded_share(gap_index, length)) <= _SOLID:
        return length
    for span in spans:
        if (yield from _shaded_share(gap_index, span)) <= _CLEAR:
            return span
    return spans[-1] if spans else length


def _shaded_share(gap_index: GapIndex, span: int) -> Work[float]:
    """The share of the pages in the first `span` references that a typical column uses."""
    column = max(1, span // _USUAL_COLUMNS)
    used = 0
    for sample in range(1, _COLUMNS_SAMPLED + 1):
        used += gap_index.size(span * sample // _COLUMNS_SAMPLED, column)
        yield sample / _COLUMNS_SAMPLED
    return used / _COLUMNS_SAMPLED / gap_index.size(span, span)


def run_strip(scene: Scene, cache: ResultCache, width: int) -> Line:
    """Where t is in the whole run, on a sparkline of w."""
    length = len(cache.trace(scene.source))
    columns = map_columns(length, 1, length, width)
    sizes = if_ready(_mean_sizes, scene, cache, columns) or [0.0] * columns.number
    (bars,) = sparkline_rows(sizes, max(1, *sizes), 1)
    return _row(Line("whole run"), bars, scene, columns, _SIZE_STYLE)


def run_map(scene: Scene, cache: ResultCache, span: int, width: int, height: int) -> list[Line]:
    """The map of the `span` references around t, with w beneath it."""
    gap_index = cache.gap_index(scene.source)
    trace = gap_index.trace
    columns = map_columns(len(trace), scene.t, span, width)
    above = part_rows(scene, "localities", [_localities(trace, columns)] if trace.path else [])
    size_rows = max(2, height // 5) if scene.shows("size") else 0
    page_rows = max(1, height - size_rows - len(above) - _FRAME_ROWS)
    by_first_use = scene.page_order == "first use"
    times = (columns.first, columns.last, columns.number)
    pages = cache.get("Drawing the map", page_map, gap_index, *times, page_rows, by_first_use)
    rows = []
    for page, shares in zip(pages.leaders, pages.shares, strict=True):
        shades = "".join(_SHADES[level] for level in np.searchsorted(_SHADE_LIMITS, shares))
        label = Line().right(_LABEL_END, Line(trace.names[page]).cropped(_LABEL_END))
        rows.append(_row(label, shades, scene, columns, _MAP_STYLE))
    # With few pages, w takes the rows that they leave.
    size_rows += min(size_rows, page_rows - len(rows))
    heading = _heading(scene, pages.page_count, len(rows), width, is_grouped=bool(trace.origins))
    sizes = _size_rows(scene, cache, columns, size_rows) if size_rows else []
    sizes = part_rows(scene, "size", sizes)
    if scene.point == "map":
        rows = part_rows(scene, "map", rows)
    return [heading, *above, *rows, *sizes, _time_axis(columns)]


def _mean_sizes(scene: Scene, cache: ResultCache, columns: MapColumns) -> list[float]:
    times = (columns.first, columns.last, columns.number)
    return cache.get("Measuring w", mean_sizes, cache.gap_index(scene.source), *times, scene.window)


def _size_rows(scene: Scene, cache: ResultCache, columns: MapColumns, height: int) -> list[Line]:
    sizes = if_ready(_mean_sizes, scene, cache, columns)
    if sizes is None:
        return padded([Line("size w").at(_GUTTER, "…")], height)
    top = ceil(max(sizes))
    labels = padded([], height)
    labels[0].add("size w" if top < 1000 else "w").right(_LABEL_END, str(top))
    labels[-1].right(_LABEL_END, "0")
    return [
        _row(label, bars, scene, columns, _SIZE_STYLE)
        for label, bars in zip(labels, sparkline_rows(sizes, top, height), strict=True)
    ]


def _row(label: Line, glyphs: str, scene: Scene, columns: MapColumns, style: Style) -> Line:
    """A glyph for each column, with a line through the one that holds t."""
    now = columns.column_of(scene.t)
    cells = [glyph * columns.pitch for glyph in glyphs]
    earlier = "".join(cells[:now])
    later = "" if "future" in scene.hidden else "".join(cells[now + 1 :])
    line = label.at(_GUTTER - 1, ("│", FAINT))
    return line.extend((earlier, style), ("┃", STRONG), (cells[now][1:] + later, style))


def _heading(scene: Scene, pages: int, rows: int, width: int, is_grouped: bool) -> Line:
    order = f"{count(pages, 'page')} by {'variable' if is_grouped else scene.page_order}"
    if pages == rows:
        return Line(f"{order}, one in each row. ", ("█", _MAP_STYLE), " means that it is used.")
    per_row = f"about {round(pages / rows)} in each row"
    legend = Line("Used: few ", (_SHADES[1:], _MAP_STYLE), " most")
    brief = f"{count(pages, 'page')}, {per_row}. "
    return first_that_fits(width, Line(f"{order}, {per_row}. ", legend), Line(brief, legend))


def _localities(trace: Trace, columns: MapColumns) -> Line:
    """Each locality's name over the column where it begins, if there is room."""
    line = Line("locality")
    previous = None
    for column, t in enumerate(columns.edges[:-1]):
        stay = residences(trace, t, t)[0]
        start = _GUTTER + column * columns.pitch
        name = Line((stay.locality.name, PLAIN))
        if stay is not previous and line.width < start <= columns.end - name.width:
            line.at(start, name)
        previous = stay
    return line


def _time_axis(columns: MapColumns) -> Line:
    per_column = (columns.last - columns.first + 1) / columns.number
    about = "" if per_column.is_integer() else "about "
    note = Line(f"{about}{count(round(per_column), 'reference')} in each column")
    line = Line("time t").at(_GUTTER, str(columns.first))
    line.at((_GUTTER + columns.end - note.width) // 2, note)
    return line.right(columns.end, str(columns.last))
