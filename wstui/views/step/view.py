"""The Step view's help, keys and settings. picture.py draws it, and prose.py describes it."""

from collections.abc import Iterable
from dataclasses import replace

from wstui.model.correctness import residences
from wstui.model.windows import SHORT_TRACE, round_numbers
from wstui.render.line import Line
from wstui.render.theme import KEY
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.views import timeline
from wstui.views.actions import Action, SceneChange, Setting
from wstui.views.base import COMPACT_ROWS, Area, Exports, View
from wstui.views.parts import part_item
from wstui.views.rows import ViewRows
from wstui.views.step import picture, source
from wstui.views.step.describe import page_set
from wstui.views.step.grid import rows_around
from wstui.views.step.overview import clearest_span

# About how many steps it takes to cross the map.
_STEPS_ACROSS_THE_MAP = 64
_LOCALITY_WIDTH = 36

ABOUT = (
    "Each column is one reference. The window looks back over the last T of them, and the distinct "
    "pages in it are the working set: read down a column to see it. This is the paper's Figure 3."
)
TERMS = {
    "t": "The program's own time: how many references it has made.",
    "T": "The window: the last T references, the current one included.",
    "W(t,T)": "The working set: the distinct pages in the window at time t.",
    "size w": "How many pages the working set has.",
    "missing": "Not in the set just before it was used. A first use counts.",
    "◆ o ─ ·": "The page entered the set; was used again; was kept; is out.",
    "W w": "The same as ◆ and o, but the reference writes to the page. Only some traces say so.",
    "[ ]": "The window, drawn on the string.",
    "locality": "The pages that the program keeps to for a while. The letters left of a page "
    "are the localities it belongs to.",
    "= locality?": "✓ if the working set is correct: all of the locality and nothing else.",
    "s(T)": "The mean size of the set from time 1 to t. Each bar is one T; ^ marks yours.",
    "m(T)": "The share of references from time 1 to t that were missing, for each T.",
    "•": "A reference to come, where names are too long to write the string.",
    "map": "Time runs across and pages run down; a phase is a block. Under it is the mean of w "
    "in each column, which the whole run strip shows too. ┃ is t.",
}
PARTS = {
    "clock": "the time t, at the top",
    "window": "the window: T at the top, and its brackets on the string",
    "summary": "the length of the string and its number of pages, at the top",
    "localities": "the localities: their row, their letters, and the present one at the top",
    "times": "the row of times",
    "references": "the row of references",
    "pages": "the rows of pages",
    "set": "the working set in the rows of pages, which otherwise mark only each use",
    "correctness": "the row that says whether the set is the locality",
    "size": "the size of the working set, under the grid or the map",
    "legend": "the key to the symbols",
    "formula": "the line that writes out the window and W(t,T)",
    "explanation": "the sentences on which page came and which left",
    "verdict": "the sentence on whether the set is correct",
    "curves": "the small charts of mean size and missing rate",
    "map": "the map of a long run",
    "busiest": "a bar chart of the busiest pages up to t, in place of the grid (only if named)",
    "tally": "a count of the times at which the set has been correct (only if named)",
}


def _stride(scene: Scene) -> int:
    """One reference; or on the map, where that would look like nothing, about one column."""
    return max(1, scene.span // _STEPS_ACROSS_THE_MAP)


def _zoom(direction: int) -> SceneChange:
    """Widen (+1) or narrow (-1) the map. Past its narrowest comes the grid."""

    def zoom(scene: Scene, cache: ResultCache) -> Scene:
        *spans, length = round_numbers(timeline.length(scene, cache), (10, 30))
        useful = [span for span in spans if 2 * SHORT_TRACE < span < length / 1.5]
        return replace(scene, span=timeline.neighbour([0, *useful, length], scene.span, direction))

    return zoom


def _toggle_map(scene: Scene, cache: ResultCache) -> Scene:
    return replace(scene, span=0 if scene.span else clearest_span(scene, cache))


def _scroll(rows: int) -> SceneChange:
    def scroll(scene: Scene, cache: ResultCache) -> Scene:
        pages = len(cache.trace(scene.source).labels)
        return replace(scene, scroll=max(0, min(scene.scroll + rows, pages - 1)))

    return scroll


def _set_page_order(scene: Scene, cache: ResultCache, text: str) -> Scene:
    from wstui.state.codec import updated

    return updated(scene, {"page_order": text})


PAGE_ORDER = Setting(
    "map order",
    "how the map orders its pages",
    lambda scene, _: scene.page_order,
    _set_page_order,
    lambda: {"first use": "phases form a staircase", "page number": "neighbours stay together"},
)


class StepView(View):
    """Its exports and prose are imported when first needed, to keep start-up quick."""

    about = ABOUT
    terms = TERMS | source.TERMS
    parts = PARTS | source.PARTS
    actions = (
        *timeline.time_actions(_stride),
        *timeline.WINDOW_ACTIONS,
        Action(("m",), "the map of the run, or the grid", _toggle_map),
        Action(("z",), "zoom out", _zoom(1), "zoom", lambda scene: scene.span > 0),
        Action(("z",), "zoom out", _zoom(1), applies=lambda scene: scene.span == 0),
        Action(("Z",), "zoom in", _zoom(-1), "zoom", lambda scene: scene.span > 0),
        Action(("n",), "next missing reference", timeline.to_next_missing(backwards=False)),
        Action(("N",), "previous missing reference", timeline.to_next_missing(backwards=True)),
        *timeline.LOCALITY_ACTIONS,
        *source.ACTIONS,
        Action(("up",), "scroll the pages up", _scroll(-1), scrolls=True),
        Action(("down",), "scroll the pages down", _scroll(1), scrolls=True),
    )
    settings = (*timeline.SETTINGS, PAGE_ORDER)
    has_grid = True
    column_answers = ("set", "size", "missing", "correct", "left")

    def draw(self, scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
        return source.with_source(picture.draw, scene, cache, area)

    def click(self, scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
        above_scene, above = source.area_above(scene, cache, area)
        if y >= above.height:
            return scene
        return replace(picture.click(above_scene, cache, above, x, y), show=scene.show)

    def status(self, scene: Scene, cache: ResultCache) -> list[Line]:
        trace = cache.trace(scene.source)
        items = timeline.status(scene, cache, _stride(scene))
        for stay in residences(trace, scene.t, scene.t) if scene.shows("localities") else ():
            pages = page_set(trace, stay.locality.pages, _LOCALITY_WIDTH)
            items.append(Line(f"locality {stay.locality.name} = ", pages))
        if len(trace) > SHORT_TRACE and not scene.show:
            items.append(Line(("m", KEY), " grid" if scene.span else " map"))
        return [*items, *part_item(scene, "summary", cache.read_result(scene.source).summary)]

    def beat(self, scene: Scene, cache: ResultCache) -> Scene:
        return timeline.beat(scene, cache, _stride(scene))

    def exports(self, scene: Scene, cache: ResultCache) -> Exports:
        from wstui.views.step.exports import exports

        return exports(scene, cache)

    def describe_setup(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        from wstui.views.prose import nearby_references

        return nearby_references(scene, cache)

    def describe(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        from wstui.views.step.prose import current_step
        from wstui.views.step.source_prose import current_line

        return [*current_step(scene, cache), *current_line(scene, cache)]

    def describe_details(self, scene: Scene, cache: ResultCache) -> Iterable[str]:
        from wstui.views.step.prose import details
        from wstui.views.step.source_prose import worst_lines

        return [*details(scene, cache), *worst_lines(scene, cache)]

    def describe_change(self, before: Scene, scene: Scene, cache: ResultCache) -> Iterable[str]:
        if bool(before.span) != bool(scene.span) or before.listing != scene.listing:
            return self.describe_fully(scene, cache)
        if before.window != scene.window:
            return [*self.describe(scene, cache), *self.describe_details(scene, cache)]
        return self.describe(scene, cache)

    def every_page_fits(self, scene: Scene, cache: ResultCache) -> bool:
        if scene.span or scene.asks_for("busiest"):
            return False
        trace = cache.trace(scene.source)
        return len(trace.labels) + rows_around(scene, trace) <= COMPACT_ROWS

    def min_rows(self, scene: Scene, cache: ResultCache, width: int) -> ViewRows:
        if rows_with_source := source.min_rows(scene, cache):
            return rows_with_source
        if not self.every_page_fits(scene, cache):
            return super().min_rows(scene, cache, width)
        rows = self.rows_used(scene, cache, Area(width, COMPACT_ROWS)) + scene.asks_for("tally")
        return ViewRows(least=rows, fair=rows)


VIEW = StepView()
