"""The long view: a page-by-time map with w(t, T) beneath, and a one-line strip of the whole run."""

from bisect import bisect_right
from dataclasses import dataclass
from math import ceil

import numpy as np
from rich.style import Style

from wstui.model.correctness import residences
from wstui.model.phases import column_edges, mean_sizes, page_map
from wstui.model.trace import Trace
from wstui.render.charts.sparklines import sparkline_rows
from wstui.render.glyphs import ABSENT, SHADES
from wstui.render.line import Line, first_that_fits
from wstui.render.theme import FAINT, PLAIN, STRONG, hue
from wstui.state.cache import Pending, ResultCache
from wstui.state.scene import Scene
from wstui.util.text import count

GUTTER = 12
# Real programs use few of a band's pages at once, so most shades go to the small shares.
_SHADES, _SHADE_LIMITS = " " + ABSENT + SHADES[1:], (0, 0.06, 0.18, 0.35, 0.6)


@dataclass(frozen=True)
class Stretch:
    """Times first..last, spread over some columns, each drawn `pitch` cells wide."""

    first: int
    last: int
    columns: int
    pitch: int

    @property
    def edges(self) -> list[int]:
        return column_edges(self.first, self.last, self.columns)

    def column_of(self, t: int) -> int:
        return bisect_right(self.edges, t) - 1

    def time_at(self, x: int) -> int:
        return self.edges[max(0, min(self.columns - 1, (x - GUTTER) // self.pitch))]


def stretch_around(length: int, t: int, span: int, width: int) -> Stretch:
    """The `span` references around t. It moves half a screen at a time."""
    span = min(span, length)
    half = max(1, span // 2)
    first = max(1, min((t - 1 - span // 4) // half * half + 1, length - span + 1))
    count = min(span, width - GUTTER)
    return Stretch(first, first + span - 1, count, (width - GUTTER) // count)


def strip(scene: Scene, cache: ResultCache, width: int) -> Line:
    """Where t is in the whole run, on a sparkline of w."""
    length = len(cache.trace(scene.source))
    stretch = stretch_around(length, 1, length, width)
    try:
        sizes = _sizes(scene, cache, stretch)
    except Pending:
        sizes = [0.0] * stretch.columns
    bars = sparkline_rows(sizes, max(1, *sizes), 1)[0]
    return _row(Line("whole run"), bars, scene, stretch, hue(3))


def overview(scene: Scene, cache: ResultCache, span: int, width: int, height: int) -> list[Line]:
    gap_index = cache.gap_index(scene.source)
    trace = gap_index.trace
    stretch = stretch_around(len(trace), scene.t, span, width)
    size_rows = max(2, height // 5)
    above = [_localities(trace, stretch)] if trace.path else []
    bands = max(1, height - size_rows - len(above) - 2)
    by_first_use = scene.page_order == "first use"
    times = (stretch.first, stretch.last, stretch.columns)
    pages = cache.get("Drawing the map", page_map, gap_index, *times, bands, by_first_use)
    rows = []
    for page, shares in zip(pages.leaders, pages.shares, strict=True):
        shades = "".join(_SHADES[level] for level in np.searchsorted(_SHADE_LIMITS, shares))
        label = Line().right(GUTTER - 2, Line(trace.labels[page]).cropped(GUTTER - 2))
        rows += [_row(label, shades, scene, stretch, hue(0))]
    size_rows = min(2 * size_rows, size_rows + bands - len(rows))
    heading = _heading(scene, pages.page_count, len(rows), width)
    sizes = _size_rows(scene, cache, stretch, size_rows)
    return [heading, *above, *rows, *sizes, _time_axis(stretch)]


def _sizes(scene: Scene, cache: ResultCache, stretch: Stretch) -> list[float]:
    times = (stretch.first, stretch.last, stretch.columns)
    return cache.get("Measuring w", mean_sizes, cache.gap_index(scene.source), *times, scene.window)


def _size_rows(scene: Scene, cache: ResultCache, stretch: Stretch, height: int) -> list[Line]:
    try:
        sizes = _sizes(scene, cache, stretch)
    except Pending:
        return [Line("size w").at(GUTTER, "…"), *(Line() for _ in range(height - 1))]
    top = ceil(max(sizes))
    labels = [Line() for _ in range(height)]
    labels[-1].right(GUTTER - 2, "0")
    labels[0].add("size w" if top < 1000 else "w").right(GUTTER - 2, str(top))
    bars = sparkline_rows(sizes, top, height)
    return [_row(labels[i], bars[i], scene, stretch, hue(3)) for i in range(height)]


def _row(label: Line, glyphs: str, scene: Scene, stretch: Stretch, style: Style) -> Line:
    """A glyph for each column, with a line through the one that holds t."""
    now, cells = stretch.column_of(scene.t), [glyph * stretch.pitch for glyph in glyphs]
    later = "" if "future" in scene.hidden else "".join(cells[now + 1 :])
    line = label.at(GUTTER - 1, ("│", FAINT)).add("".join(cells[:now]), style)
    return line.add("┃", STRONG).add(cells[now][1:] + later, style)


def _heading(scene: Scene, pages: int, bands: int, width: int) -> Line:
    order = f"{count(pages, 'page')} by {scene.page_order}"
    if pages == bands:
        return Line(f"{order}, one a row   ", ("█", hue(0)), " used in that column's time")
    each = f"{order}, about {round(pages / bands)} a row"
    key = Line("few ", (_SHADES[1:], hue(0)), " most of them used")
    return first_that_fits(width, Line(each, "   ", key), Line(order, "   ", key))


def _localities(trace: Trace, stretch: Stretch) -> Line:
    line, previous = Line("locality"), None
    for column, t in enumerate(stretch.edges[:-1]):
        stay, start = residences(trace, t, t)[0], GUTTER + column * stretch.pitch
        name = Line((stay.locality.name, PLAIN))
        end = GUTTER + stretch.columns * stretch.pitch
        if stay is not previous and line.width < start <= end - name.width:
            line.at(start, name)
        previous = stay
    return line


def _time_axis(stretch: Stretch) -> Line:
    line, end = Line("time t"), GUTTER + stretch.columns * stretch.pitch
    line.at(GUTTER, str(stretch.first))
    each = (stretch.last - stretch.first + 1) / stretch.columns
    note = Line(f"{'about ' * (each % 1 > 0)}{count(round(each), 'reference')} a column")
    return line.at((GUTTER + end - note.width) // 2, note).right(end, str(stretch.last))
