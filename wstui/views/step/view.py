"""The Step view's keys, settings, help and exports."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from wstui.model.correctness import residences
from wstui.model.windows import SHORT_TRACE, round_numbers
from wstui.render.line import Line
from wstui.render.theme import KEY
from wstui.state.cache import ResultCache
from wstui.state.codec import updated
from wstui.state.scene import Scene
from wstui.views import timeline
from wstui.views.base import Action, SceneChange, Setting, View
from wstui.views.step import picture
from wstui.views.step.describe import page_set

if TYPE_CHECKING:
    from wstui.render.charts.chart import Chart
    from wstui.render.table import Table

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


def _status(scene: Scene, cache: ResultCache) -> list[Line]:
    trace, items = cache.trace(scene.source), timeline.status(scene, cache)
    for stay in residences(trace, scene.t, scene.t):
        items.append(
            Line(f"locality {stay.locality.name} = ", page_set(trace, stay.locality.pages, 36))
        )
    if len(trace) > SHORT_TRACE:
        items.append(Line(("m", KEY), " grid" if scene.span else " map"))
    return [*items, Line(cache.read_result(scene.source).summary)]


def _zoom(direction: int) -> SceneChange:
    def zoom(scene: Scene, cache: ResultCache) -> Scene:
        *spans, length = round_numbers(timeline.length(scene, cache), (10, 30))
        useful = [span for span in spans if 2 * SHORT_TRACE < span < length / 1.5]
        return replace(scene, span=timeline.neighbour([0, *useful, length], scene.span, direction))

    return zoom


def _toggle_map(scene: Scene, cache: ResultCache) -> Scene:
    return replace(scene, span=0 if scene.span else timeline.length(scene, cache))


def _scroll(rows: int) -> SceneChange:
    def scroll(scene: Scene, cache: ResultCache) -> Scene:
        pages = len(cache.trace(scene.source).labels)
        return replace(scene, scroll=max(0, min(scene.scroll + rows, pages - 1)))

    return scroll


def _exports(scene: Scene, cache: ResultCache) -> "Sequence[Table | Chart]":
    from wstui.views.step.exports import exports

    return exports(scene, cache)


PAGE_ORDER = Setting(
    "map order",
    "how the map orders its pages",
    lambda scene, _: scene.page_order,
    lambda scene, _, text: updated(scene, {"page_order": text}),
    lambda: {"first use": "phases form a staircase", "page number": "neighbours stay together"},
)

VIEW = View(
    ABOUT,
    TERMS,
    _status,
    picture.draw,
    actions=(
        *timeline.ACTIONS,
        Action(("m",), "the map of the run, or the grid", _toggle_map),
        Action(("z",), "zoom out", _zoom(1), "zoom", lambda scene: scene.span > 0),
        Action(("z",), "zoom out", _zoom(1), applies=lambda scene: scene.span == 0),
        Action(("Z",), "zoom in", _zoom(-1), "zoom", lambda scene: scene.span > 0),
        Action(("n",), "next missing reference", timeline.to_next_missing(backwards=False)),
        Action(("N",), "previous missing reference", timeline.to_next_missing(backwards=True)),
        *timeline.LOCALITY_ACTIONS,
        Action(("up",), "scroll the pages up", _scroll(-1)),
        Action(("down",), "scroll the pages down", _scroll(1)),
    ),
    settings=(*timeline.SETTINGS, PAGE_ORDER),
    beat=timeline.beat,
    pace=timeline.pace,
    exports=_exports,
    click=picture.click,
)
