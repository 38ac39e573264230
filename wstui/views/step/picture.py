"""The Step view's parts, fitted to the room there is."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from wstui.draw.glyphs import ASKED, SOON
from wstui.draw.line import Line, beside, first_that_fits, wrap
from wstui.draw.theme import KEY, STRONG
from wstui.library import Library, Pending
from wstui.model.windows import SHORT
from wstui.scene import Scene
from wstui.views import timeline
from wstui.views.step import story
from wstui.views.step.cells import LEGEND
from wstui.views.step.grid import Grid
from wstui.views.step.layout import LEGEND_WIDTH, Layout, choose_pages, lay_out
from wstui.views.step.overview import overview, stretch_around, strip
from wstui.views.step.sparklines import LEAST_ROWS, sparklines
from wstui.views.view import Area

_TALLEST_SPARKLINES = 18
# With this many rows a long trace's map fits above its grid.
_ROWS_FOR_BOTH = 34


@dataclass
class Picture:
    """Lines; and for those that run along time, the time that a click on a column goes to."""

    lines: list[Line] = field(default_factory=list)
    times: dict[int, Callable[[int], int]] = field(default_factory=dict)

    def add(self, lines: list[Line], time_at: Callable[[int], int] | None = None) -> None:
        if time_at:
            self.times |= {len(self.lines) + row: time_at for row in range(len(lines))}
        self.lines += lines


def draw(scene: Scene, library: Library, area: Area) -> list[Line]:
    return _picture(scene, library, area).lines


def click(scene: Scene, library: Library, area: Area, x: int, y: int) -> Scene:
    time_at = _picture(scene, library, area).times.get(y)
    return timeline.at(scene, library, time_at(x)) if time_at else scene


def _picture(scene: Scene, library: Library, area: Area) -> Picture:
    picture, length = Picture(), timeline.length(scene, library)
    whole = stretch_around(length, 1, length, area.width)
    if scene.span:
        if scene.span < length and not area.compact:
            picture.add([strip(scene, library, area.width)], whole.time_at)
        words = [] if area.compact else [Line(), *_words(scene, library, area)[:1]]
        rows = area.height - len(picture.lines) - len(words)
        near = stretch_around(length, scene.t, scene.span, area.width)
        picture.add(overview(scene, library, scene.span, area.width, rows), near.time_at)
        picture.add(words)
        return picture
    if length > SHORT and area.height >= _ROWS_FOR_BOTH:
        picture.add(_whole_map(scene, library, area), whole.time_at)
        picture.add([Line()])
    elif length > SHORT and not area.compact:
        picture.add([strip(scene, library, area.width)], whole.time_at)
    _add_grid(picture, scene, library, replace(area, height=area.height - len(picture.lines)))
    return picture


def _whole_map(scene: Scene, library: Library, area: Area) -> list[Line]:
    rows = area.height // 3
    try:
        return overview(scene, library, timeline.length(scene, library), area.width, rows)
    except Pending:
        return [Line("Drawing the map…"), *(Line() for _ in range(rows - 1))]


def _add_grid(picture: Picture, scene: Scene, library: Library, area: Area) -> None:
    engine = library.engine(scene.source)
    trace, words = engine.trace, _words(scene, library, area)
    totals = "totals" not in scene.hidden and not scene.asked and not area.compact
    frame = 5 if trace.path else 3
    # In the compact form the grid comes first, and the words have what it leaves.
    beneath = min(len(words), 1) if area.compact else len(words) + 1 + LEAST_ROWS * totals
    rows = max(1, min(len(trace.labels), area.height - frame - beneath))
    if area.compact and len(trace.labels) <= area.height - frame:
        rows = len(trace.labels)
    layout = lay_out(trace, scene.t, area, rows - 1)
    key = _key(scene, layout)
    key_beside = area.width - layout.end >= LEGEND_WIDTH - 1 and rows == len(trace.labels)
    if not key_beside and rows + frame + beneath >= area.height and not area.compact:
        rows = max(1, rows - 1)
    grid = Grid(scene, engine, layout)
    pages = grid.pages(choose_pages(engine, layout, rows, scene.scroll))
    spare = area.height - frame - rows - beneath - (not key_beside)
    if spare > rows + 16:
        pages = [line for page in pages for line in (Line(), page)] + [Line()]
        spare -= rows + 1
    above, lines = grid.above(), [*pages, *grid.below()]
    if key_beside:
        lines = beside(
            [*above, *lines],
            layout.end + 2,
            [Line()] * min(len(above), frame + rows - len(key)) + key,
        )
    else:
        lines = [*above, *lines, _key_line(key, rows, len(trace.labels), area.width)]
    if spare > 1 and not area.compact:
        picture.add([Line()])
        spare -= 1
    picture.add(lines, partial(_time_in_grid, layout, scene.t))
    if not area.compact or spare + beneath > len(words):
        picture.add([Line()])
    picture.add(words)
    if totals:
        height = min(_TALLEST_SPARKLINES, LEAST_ROWS + max(0, spare - 1))
        picture.add([Line()] * (spare > 0) + _totals(scene, library, area.width, height))


def _time_in_grid(layout: Layout, t: int, x: int) -> int:
    return layout.time_at(x) if layout.gutter <= x < layout.end - 1 else t


def _words(scene: Scene, library: Library, area: Area) -> list[Line]:
    if "explanation" in scene.hidden or scene.asked:
        return []
    engine, width = library.engine(scene.source), area.width
    step = engine.step(scene.t, scene.window)
    sentences = [
        story.window_and_set(engine, step, scene.window, width),
        story.arrival(engine.trace, step, scene.window),
        story.departure(engine, step, scene.window),
        first_that_fits(width, *(story.verdict(engine, step, most) for most in (5, 2, 0))),
    ]
    return [line for sentence in sentences for line in wrap(width, sentence) if sentence.width]


def _totals(scene: Scene, library: Library, width: int, height: int) -> list[Line]:
    try:
        return sparklines(scene, library, width, height)
    except Pending:
        return [Line("Measuring s(T) and m(T)…")]


def _key(scene: Scene, layout: Layout) -> list[Line]:
    meanings = LEGEND | ({"[ ]": "window"} if layout.spelled else {SOON: "to come"})
    if scene.asked:
        meanings |= {ASKED: "asked"}
    return [Line((glyph, STRONG), " " + meaning) for glyph, meaning in meanings.items()]


def _key_line(key: list[Line], rows: int, pages: int, width: int) -> Line:
    more = Line(("↑ ↓", KEY), f" {rows} of {pages:,} pages") if rows < pages else Line()
    line = Line()
    for entry in key:
        if line.width + entry.width + 2 + more.width <= width:
            line.extend(entry, "  ")
    return line.right(width, more)
