"""The Step view's parts, fitted to the room there is."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from wstui.model.index import GapIndex
from wstui.model.windows import SHORT_TRACE
from wstui.render.glyphs import ASKED, SOON, key_names
from wstui.render.line import Line, beside, first_that_fits, key_for, padded
from wstui.render.theme import KEY
from wstui.state.cache import Pending, ResultCache
from wstui.state.scene import Scene
from wstui.views import timeline
from wstui.views.base import Area
from wstui.views.step import describe
from wstui.views.step.cells import LEGEND
from wstui.views.step.grid import Grid
from wstui.views.step.layout import LEGEND_WIDTH, Layout, choose_pages, lay_out
from wstui.views.step.overview import overview, stretch_around, strip
from wstui.views.step.sparklines import LEAST_ROWS, sparklines

_TALLEST_SPARKLINES = 22
# With this many rows a long trace's map fits above its grid.
_ROWS_FOR_BOTH = 34
_ROWS_WORTH_HAVING = 6
_ROWS_FOR_A_MARGIN = 19
# A trace longer than this opens on its map.
_LONG = 1000


@dataclass
class Picture:
    """Lines; and for those that run along time, the time that a click on a column goes to."""

    lines: list[Line] = field(default_factory=list)
    times: dict[int, Callable[[int], int]] = field(default_factory=dict)

    def add(self, lines: list[Line], time_at: Callable[[int], int] | None = None) -> None:
        if time_at:
            self.times |= {len(self.lines) + row: time_at for row in range(len(lines))}
        self.lines += lines


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    return _picture(scene, cache, area).lines


def click(scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
    time_at = _picture(scene, cache, area).times.get(y)
    return timeline.at(scene, cache, time_at(x)) if time_at else scene


def _picture(scene: Scene, cache: ResultCache, area: Area) -> Picture:
    picture, length = Picture(), timeline.length(scene, cache)
    whole = stretch_around(length, 1, length, area.width)
    if scene.span:
        if scene.span < length and not area.compact:
            picture.add([strip(scene, cache, area.width)], whole.time_at)
        words = [] if area.compact else [Line(), *_words(scene, cache, area)[:1]]
        rows = area.height - len(picture.lines) - len(words)
        near = stretch_around(length, scene.t, scene.span, area.width)
        picture.add(overview(scene, cache, scene.span, area.width, rows), near.time_at)
        picture.add(words)
        return picture
    if length > _LONG and _is_opening(scene, area):
        words = _opening_words(scene, cache, area)
        picture.add(_whole_map(scene, cache, area.width, area.height - len(words)), whole.time_at)
        picture.add(words)
        return picture
    if length > SHORT_TRACE and area.height >= _ROWS_FOR_BOTH:
        picture.add(_whole_map(scene, cache, area.width, area.height * 3 // 8), whole.time_at)
        picture.add([Line()])
    elif length > SHORT_TRACE and not area.compact:
        picture.add([strip(scene, cache, area.width)], whole.time_at)
    _add_grid(picture, scene, cache, replace(area, height=area.height - len(picture.lines)))
    return picture


def _is_opening(scene: Scene, area: Area) -> bool:
    """At t = 1 a long trace's grid is all but empty, so where both do not fit, the map shows."""
    busy = scene.playing or scene.asked or scene.hidden or scene.scroll
    return scene.t == 1 and not busy and not area.compact and area.height < _ROWS_FOR_BOTH


def _opening_words(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    offer = Line("This is the whole run, where a phase is a block. Press ", (key_names("→"), KEY))
    offer.add(" for the grid.")
    return [offer, *_words(scene, cache, area)[:2], *_totals(scene, cache, area.width, 1)]


def _whole_map(scene: Scene, cache: ResultCache, width: int, rows: int) -> list[Line]:
    try:
        return overview(scene, cache, timeline.length(scene, cache), width, rows)
    except Pending:
        return [Line("Drawing the map…"), *(Line() for _ in range(rows - 1))]


def _add_grid(picture: Picture, scene: Scene, cache: ResultCache, area: Area) -> None:
    """The grid, with the sentences and the sparklines beneath it."""
    gap_index, words = cache.gap_index(scene.source), _words(scene, cache, area)
    pages, room = len(gap_index.trace.labels), area.height - (5 if gap_index.trace.path else 3)
    if area.compact:
        # The grid comes first, and the sentences have what it leaves.
        picture.add(
            *_grid(scene, gap_index, area, room if pages <= room else room - len(words[:1]))
        )
        picture.add([Line()] * (len(picture.lines) + len(words) < area.height) + words)
        return
    # A long string has more to show on every side, so its sparklines claim their share first.
    share = max(LEAST_ROWS, area.height // 4 if len(gap_index.trace) > SHORT_TRACE else 0)
    room, gap = room - len(words), 1
    claimed = min(share, room - gap - min(pages, _ROWS_WORTH_HAVING))
    if claimed < LEAST_ROWS:
        # Under a caption or a notice, the sparklines shrink to their numbers.
        claimed, gap = 1, int(room > pages + 1)
    if "totals" in scene.hidden or scene.asked:
        claimed = 0
    room -= claimed + gap
    lines, time_at = _grid(scene, gap_index, area, room, spaced=room > 2 * pages + 6)
    spare = area.height - len(lines) - gap - len(words) - claimed
    # Under a caption there is no margin, so that the grid stays put when its answer is shown.
    picture.add([Line()] * (spare > 1 and area.height >= _ROWS_FOR_A_MARGIN))
    picture.add(lines, time_at)
    picture.add([Line()] * gap + words)
    if claimed:
        height = min(_TALLEST_SPARKLINES, claimed + max(0, spare - 2))
        picture.add([Line()] * (spare > 0) + _totals(scene, cache, area.width, height))


def _grid(
    scene: Scene, gap_index: GapIndex, area: Area, room: int, spaced: bool = False
) -> tuple[list[Line], Callable[[int], int]]:
    """The grid with its key, given so many rows for the pages and the key."""
    count = len(gap_index.trace.labels)
    layout = lay_out(gap_index.trace, scene.t, area, room - 1)
    key_beside = count <= room and area.width - layout.width >= LEGEND_WIDTH - 1
    rows = max(1, min(count, room if key_beside or (area.compact and count <= room) else room - 1))
    grid, key = Grid(scene, gap_index, layout), _key(scene, layout)
    pages = padded(grid.pages(choose_pages(gap_index, layout, rows, scene.scroll)), rows)
    if spaced:
        pages = [Line(), *(line for page in pages for line in (page, Line()))]
    lines = [*grid.above(), *pages, *grid.below()]
    if key_beside:
        lines = beside(lines, layout.width + 2, [Line()] * ((len(lines) - len(key)) // 2) + key)
    else:
        lines.append(_key_line(key, rows, count, area.width))
    return lines, lambda x: layout.time_at(x) or scene.t


def _words(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    if "explanation" in scene.hidden or scene.asked:
        return []
    gap_index, width = cache.gap_index(scene.source), area.width
    step = gap_index.step(scene.t, scene.window)
    sentences = [
        describe.window_and_set(gap_index, step, scene.window, width),
        describe.arrival(gap_index.trace, step, scene.window),
        describe.departure(gap_index, step, scene.window),
    ]
    if gap_index.trace.path or len(gap_index.trace) <= SHORT_TRACE:
        verdicts = (describe.verdict(gap_index, step, most) for most in (5, 2, 0))
        sentences.append(first_that_fits(width, *verdicts))
    # A row each, whatever the labels, so that nothing beneath them jumps.
    return [sentence.cropped(width) for sentence in sentences]


def _totals(scene: Scene, cache: ResultCache, width: int, height: int) -> list[Line]:
    try:
        lines = sparklines(scene, cache, width, max(LEAST_ROWS, height))
    except Pending:
        return [Line("Measuring s(T) and m(T)…")]
    return lines if height >= LEAST_ROWS else lines[:1]


def _key(scene: Scene, layout: Layout) -> list[Line]:
    meanings = LEGEND | ({"[ ]": "window"} if layout.spelled else {SOON: "to come"})
    if scene.asked:
        meanings |= {ASKED: "asked"}
    if any(mark.kind == "slip" for mark in scene.marks):
        meanings |= {"!": "look here"}
    return key_for(meanings)


def _key_line(key: list[Line], rows: int, pages: int, width: int) -> Line:
    more = Line((key_names("↑ ↓"), KEY), f" {rows} of {pages:,} pages") if rows < pages else Line()
    line = Line()
    for entry in key:
        if line.width + entry.width + 2 + more.width <= width:
            line.extend(entry, "  ")
    return line.right(width, more)
