"""Puts the Step view's parts together, fitted to the room there is.

From the top they are the map or a strip of the whole run, the grid, the sentences and the
sparklines. A small screen leaves some of them out.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.model.windows import SHORT_TRACE
from wstui.render.glyphs import ABSENT, ASKED, SOON, USED, key_names
from wstui.render.line import Line, beside, first_that_fits, key_for, padded
from wstui.render.theme import KEY
from wstui.state.cache import ResultCache, if_ready
from wstui.state.scene import Scene
from wstui.views import timeline
from wstui.views.base import Area
from wstui.views.parts import part_rows
from wstui.views.rows import RowBudget
from wstui.views.step import busiest, describe
from wstui.views.step.cells import (
    ENTERED_BY_WRITE,
    LEGEND,
    USED_BY_WRITE,
    has_writes,
)
from wstui.views.step.grid import USE, GridDrawing, rows_around
from wstui.views.step.layout import (
    LEGEND_WIDTH,
    GridLayout,
    choose_pages,
    lay_out,
)
from wstui.views.step.overview import clearest_span, map_columns, run_map, run_strip
from wstui.views.step.sparklines import LEAST_ROWS, sparklines

# The time that a click on a column of the screen goes to.
TimeAt: TypeAlias = Callable[[int], int]

_TALLEST_SPARKLINES = 22
# With this many rows a long trace's map fits above its grid.
_ROWS_FOR_MAP_AND_GRID = 34
_ROWS_FOR_A_MARGIN = 19
# The sparklines shrink before the grid has fewer pages than this.
_LEAST_PAGE_ROWS = 6
# A blank row goes between the pages only if this many rows are still left over.
_SPARE_WHEN_SPACED = 7
# A trace longer than this opens on its map.
_LONG_TRACE = 1000
# How many pages the verdict may name, from the fullest wording to the shortest.
_PAGES_NAMED = (5, 2, 0)


class _ClickableLines:
    def __init__(self) -> None:
        self.lines: list[Line] = []
        # By row, for the rows that run along time.
        self.time_at: dict[int, TimeAt] = {}

    def add(self, lines: list[Line], time_at: TimeAt | None = None) -> None:
        for line in lines:
            if time_at:
                self.time_at[len(self.lines)] = time_at
            self.lines.append(line)


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    return _picture(scene, cache, area).lines


def click(scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
    time_at = _picture(scene, cache, area).time_at.get(y)
    return timeline.at(scene, cache, time_at(x)) if time_at else scene


def _picture(scene: Scene, cache: ResultCache, area: Area) -> _ClickableLines:
    picture = _ClickableLines()
    length = timeline.length(scene, cache)
    whole_run = map_columns(length, 1, length, area.width).time_at
    if scene.asks_for("busiest"):
        picture.add(
            part_rows(scene, "busiest", busiest.chart(scene, cache, area.width, area.height))
        )
        return picture
    if scene.span:
        if scene.span < length and not area.compact and scene.shows("size"):
            picture.add([run_strip(scene, cache, area.width)], whole_run)
        _add_map(picture, scene, cache, area)
        return picture

    has_overview = length > SHORT_TRACE and scene.shows("map")
    if has_overview and length > _LONG_TRACE and _opens_on_the_map(scene, area):
        words = _opening_words(scene, cache, area)
        picture.add(*_first_map(scene, cache, area.width, area.height - len(words)))
        picture.add(words)
        return picture

    if has_overview and area.height >= _ROWS_FOR_MAP_AND_GRID:
        picture.add(*_first_map(scene, cache, area.width, area.height * 3 // 8))
        picture.add([Line()])
    elif has_overview and not area.compact:
        picture.add(part_rows(scene, "map", [run_strip(scene, cache, area.width)]), whole_run)
    rest = replace(area, height=area.height - len(picture.lines))
    if rest.compact:
        _add_compact_grid(picture, scene, cache, rest)
    else:
        _add_full_grid(picture, scene, cache, rest)
    return picture


def _add_map(picture: _ClickableLines, scene: Scene, cache: ResultCache, area: Area) -> None:
    """The map of the references around t, over the first of the sentences."""
    words = [] if area.compact else [Line(), *_sentences(scene, cache, area.width)[:1]]
    rows = area.height - len(picture.lines) - len(words)
    columns = map_columns(timeline.length(scene, cache), scene.t, scene.span, area.width)
    picture.add(run_map(scene, cache, scene.span, area.width, rows), columns.time_at)
    picture.add(words)


def _opens_on_the_map(scene: Scene, area: Area) -> bool:
    """At t = 1 a long trace's grid is all but empty, so where both do not fit, the map shows."""
    if scene.t > 1 or scene.playing or scene.asked or scene.hidden or scene.scroll:
        return False
    return not area.compact and area.height < _ROWS_FOR_MAP_AND_GRID


def _opening_words(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    length = timeline.length(scene, cache)
    span = if_ready(clearest_span, scene, cache) or length
    subject = "the whole run" if span == length else f"the first {span:,} references"
    offer = Line(f"This map shows the pages used in {subject}. Press ", (key_names("→"), KEY))
    offer.add(" to step.")
    sentences = _sentences(scene, cache, area.width)
    return [offer, *sentences[:2], *_totals(scene, cache, area.width, 1)]


def _first_map(
    scene: Scene, cache: ResultCache, width: int, rows: int
) -> tuple[list[Line], TimeAt]:
    """The map that is shown until the user zooms it."""
    span = if_ready(clearest_span, scene, cache)
    lines = if_ready(run_map, scene, cache, span, width, rows) if span else None
    if not span or not lines:
        return padded([Line("Drawing the map…")], rows), lambda x: scene.t
    return lines, map_columns(timeline.length(scene, cache), scene.t, span, width).time_at


def _add_compact_grid(
    picture: _ClickableLines, scene: Scene, cache: ResultCache, area: Area
) -> None:
    """The grid comes first, and the sentences have what it leaves."""
    gap_index = cache.gap_index(scene.source)
    words = _sentences(scene, cache, area.width)
    room = area.height - rows_around(scene, gap_index.trace)
    if words and len(gap_index.trace.labels) > room:
        # Some pages are left out anyway, so one more gives way to the first sentence.
        room -= 1
    picture.add(*_grid(scene, gap_index, area, room))
    picture.add(RowBudget(area.height - len(picture.lines) - len(words)).gap())
    picture.add(words)


def _add_full_grid(picture: _ClickableLines, scene: Scene, cache: ResultCache, area: Area) -> None:
    """The grid, with the sentences and the sparklines beneath it."""
    gap_index = cache.gap_index(scene.source)
    trace = gap_index.trace
    pages = len(trace.labels)
    words = _sentences(scene, cache, area.width)
    room = area.height - rows_around(scene, trace) - len(words)

    # A long string's grid could use every row, so its sparklines take their share first.
    wanted = max(LEAST_ROWS, area.height // 4) if len(trace) > SHORT_TRACE else LEAST_ROWS
    gap = [Line()]
    page_rows = _rows_for_pages(scene, trace, area, room)
    totals_rows = min(wanted, room - len(gap) - page_rows)
    if totals_rows < LEAST_ROWS:
        # Under a caption or a notice, the sparklines shrink to their numbers.
        totals_rows = 1
        gap = RowBudget(room - max(pages, page_rows) - totals_rows).gap()
    if not scene.shows_totals or not scene.shows("curves"):
        totals_rows = 0
    room -= totals_rows + len(gap)
    spaced = room >= 2 * pages + _SPARE_WHEN_SPACED
    grid, time_at = _grid(scene, gap_index, area, room, spaced)

    spare = RowBudget(area.height - len(grid) - len(gap) - len(words) - totals_rows)
    above_totals = spare.gap()
    margin = spare.gap()
    # Under a caption there is no margin, so that the grid stays put when its answer is shown.
    if area.height >= _ROWS_FOR_A_MARGIN:
        picture.add(margin)
    picture.add(grid, time_at)
    picture.add([*gap, *words])
    if totals_rows:
        height = min(_TALLEST_SPARKLINES, totals_rows + spare.take(_TALLEST_SPARKLINES))
        picture.add([*above_totals, *_totals(scene, cache, area.width, height)])


def _rows_for_pages(scene: Scene, trace: Trace, area: Area, room: int) -> int:
    """The rows that the sparklines must leave: for every page of a short string, if they can."""
    pages = len(trace.labels)
    if len(trace) <= SHORT_TRACE:
        legend_beside = _has_room_for_legend(lay_out(trace, scene, area, pages), area)
        with_legend = pages if legend_beside else pages + 1
        if with_legend < room:
            return with_legend
    return min(pages, _LEAST_PAGE_ROWS)


def _has_room_for_legend(layout: GridLayout, area: Area) -> bool:
    return area.width - layout.width >= LEGEND_WIDTH - 1


def _grid(
    scene: Scene, gap_index: GapIndex, area: Area, room: int, spaced: bool = False
) -> tuple[list[Line], TimeAt]:
    """The grid with its legend, given so many rows for the pages and the legend."""
    page_count = len(gap_index.trace.labels)
    layout = lay_out(gap_index.trace, scene, area, room - 1)
    every_page_fits = page_count <= room
    legend_beside = every_page_fits and _has_room_for_legend(layout, area)
    if legend_beside or (every_page_fits and area.compact):
        rows = page_count
    else:
        # The legend takes a row beneath.
        rows = max(1, min(page_count, room - 1))

    grid = GridDrawing(scene, gap_index, layout)
    pages = padded(grid.pages(choose_pages(gap_index, layout, rows, scene)), rows)
    if spaced:
        pages = [Line(), *(line for page in pages for line in (page, Line()))]
    lines = [*grid.above(), *part_rows(scene, "pages", pages), *grid.below()]

    legend = key_for(_legend(scene, layout, in_one_line=not legend_beside))
    if legend_beside:
        legend = part_rows(scene, "legend", legend)
        centred = [*padded([], (len(lines) - len(legend)) // 2), *legend]
        lines = beside(lines, layout.width + 2, centred)
    else:
        lines += part_rows(scene, "legend", [_legend_line(legend, rows, page_count, area.width)])
    return lines, lambda x: layout.time_at(x) or scene.t


def _legend(scene: Scene, layout: GridLayout, in_one_line: bool) -> dict[str, str]:
    """The meaning of each glyph on show."""
    meanings = dict(LEGEND) if scene.shows("set") else {USE: "page used"}
    if has_writes(layout.trace) and scene.shows("set"):
        meanings[f"{ENTERED_BY_WRITE} {USED_BY_WRITE}"] = "write"
        if in_one_line:
            # Shorter words make room for it.
            meanings |= {USED: "used", ABSENT: "out"}
    if not layout.shows_string:
        meanings[SOON] = "to come"
    elif scene.shows("window"):
        meanings["[ ]"] = "window"
    if scene.asked:
        meanings[ASKED] = "asked"
    if any(mark.kind == "slip" for mark in scene.marks):
        meanings["!"] = "look here"
    return meanings


def _legend_line(legend: list[Line], rows: int, pages: int, width: int) -> Line:
    """The entries that fit, and how to scroll if some pages are out of sight."""
    scrolling = Line()
    if rows < pages:
        scrolling.extend((key_names("↑ ↓"), KEY), f" {rows} of {pages:,} pages")
    line = Line()
    for entry in legend:
        if line.width + entry.width + 2 + scrolling.width <= width:
            line.extend(entry, "  ")
    return line.right(width, scrolling)


def _sentences(scene: Scene, cache: ResultCache, width: int) -> list[Line]:
    gap_index = cache.gap_index(scene.source)
    trace = gap_index.trace
    sentences = []
    if scene.asks_for("tally") and trace.path and scene.shows_totals:
        sentences += part_rows(scene, "tally", [describe.tally(gap_index, scene.t, scene.window)])
    if not scene.shows_explanation:
        return sentences
    step = gap_index.step(scene.t, scene.window)
    formula = describe.window_and_set(gap_index, step, scene.window, width)
    changes = [
        describe.arrival(trace, step, scene.window, width),
        describe.departure(gap_index, step, scene.window, width),
    ]
    sentences += [
        *part_rows(scene, "formula", [formula]),
        *part_rows(scene, "explanation", changes),
    ]
    if trace.path or (len(trace) <= SHORT_TRACE and not scene.show):
        verdicts = (describe.verdict(gap_index, step, most) for most in _PAGES_NAMED)
        sentences += part_rows(scene, "verdict", [first_that_fits(width, *verdicts)])
    # A row each, whatever the labels, so that nothing beneath them jumps.
    return [sentence.cropped(width) for sentence in sentences]


def _totals(scene: Scene, cache: ResultCache, width: int, height: int) -> list[Line]:
    """The sparklines; or in too few rows, only their numbers."""
    lines = if_ready(sparklines, scene, cache, width, max(LEAST_ROWS, height))
    if lines is None:
        return [Line("Measuring s(T) and m(T)…")]
    return part_rows(scene, "curves", lines if height >= LEAST_ROWS else lines[:1])
