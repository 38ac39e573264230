"""The Sizes view's panels, keys, settings and help."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wstui.render.charts.chart import Chart
from wstui.render.line import Line, wrap
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.codec import updated
from wstui.state.scene import Scene, Source
from wstui.views import timeline
from wstui.views.base import Action, Area, View
from wstui.views.panels import Panels
from wstui.views.sizes import (
    address,
    blocks,
    code_and_data,
    equipment,
    normal,
    partition,
    path,
    sharing,
)
from wstui.views.sizes.panel import (
    EXAMPLE_KEY,
    Panel,
    UnsuitedError,
    next_example,
    number_setting,
    offer,
)

ABOUT = (
    "Eight experiments, from the end of the paper and its first two figures. v turns to the next. "
    "In each, the first keys in the footer move the number that matters, and O opens a trace that "
    "suits it."
)
TERMS = {
    "s and σ": "The mean of the size w(t,T) over the whole run, and its standard deviation.",
    "largest gap": "The most by which the share of time with w ≤ x differs from equation 9's.",
    "autocorrelation": "How well the present foretells what comes a lag later: 1 always, 0 not "
    "at all. It is given for w, and for the pages themselves.",
    "L3": "The third property of locality: the further apart, the less alike.",
    "safe": "A fixed partition is safe while each of n working sets fits its block of b pages. A "
    "variable one is safe while their sum fits all M = n·b pages.",
    "b = s + 2σ": "Left of this line, the paper finds the two partitions competitive.",
    "sampled": "Measured by looking in on n copies of a run, each at a random moment. Sizes "
    "are whole numbers, so samples follow the formulas for a block of b + ½.",
    "traverse": "The ticks that it takes to fetch a page. A reference takes one tick.",
    "busy": "The share of ticks in which the processor, or the paging device, is working.",
    "code, data": "The pages in the window that were fetched as instructions, or used as data.",
    "padded": "The words needed if every block took a frame as large as the largest block.",
    "sum, union": "The pages that the copies need if each keeps its own, and if they share.",
    "page, offset": "The quotient and the remainder of an address divided by the page size.",
    "residence": "How many references the program makes in one stay in a locality.",
    "peak w": "The largest that the working set is in each column's time.",
}
_FIRST_TERMS = {
    "normal": ("s and σ", "largest gap", "autocorrelation", "L3"),
    "partition": ("safe", "s and σ", "b = s + 2σ", "sampled"),
    "equipment": ("busy", "traverse"),
    "code/data": ("code, data",),
    "blocks": ("padded",),
    "sharing": ("sum, union",),
    "address": ("page, offset",),
    "path": ("residence", "peak w"),
}
_PANELS = {
    "normal": normal.PANEL,
    "partition": partition.PANEL,
    "equipment": equipment.PANEL,
    "code/data": code_and_data.PANEL,
    "blocks": blocks.PANEL,
    "sharing": sharing.PANEL,
    "address": address.PANEL,
    "path": path.PANEL,
}
PANELS = Panels(
    list(_PANELS),
    lambda scene: scene.sizes.panel,
    lambda scene, panel: updated(scene, {"playing": False, "sizes": {"panel": panel}}),
)


def _panel(scene: Scene) -> Panel:
    return _PANELS[scene.sizes.panel]


def _status(scene: Scene, cache: ResultCache) -> list[Line]:
    return [*timeline.status(scene, cache), Line(_panel(scene).title)]


def _draw_panel(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    panel = _panel(scene)
    try:
        lines = panel.draw(scene, cache, area)
    except UnsuitedError as lack:
        lines = [Line(), *wrap(area.width, str(lack)), Line(), offer(scene, panel.examples)]
    return [line.cropped(area.width) for line in lines]


def _open_example(scene: Scene, cache: ResultCache) -> Scene:
    panel = _panel(scene)
    source = Source("bundled", next_example(scene, panel.examples))
    opened = cache.opened(scene, source)
    # At t = 1 a working set has one page, which would leave the panel all but empty.
    return panel.on_example(timeline.at(opened, cache, opened.window))


def _only_in(panel: Panel, action: Action) -> Action:
    return replace(action, applies=lambda scene: _panel(scene) is panel and action.applies(scene))


def _beat(scene: Scene, cache: ResultCache) -> Scene:
    return timeline.beat(scene, cache) if _panel(scene).timed else replace(scene, playing=False)


def _exports(scene: Scene, cache: ResultCache) -> Sequence[Table | Chart]:
    return _panel(scene).exports(scene, cache)


VIEW = View(
    ABOUT,
    TERMS,
    _status,
    partial(PANELS.draw, panel=_draw_panel),
    actions=(
        *PANELS.actions,
        *(_only_in(panel, action) for panel in _PANELS.values() for action in panel.actions),
        Action((EXAMPLE_KEY,), "open a trace that suits this", _open_example, "example"),
        # These work in every panel, but only a panel that they move lists them in the footer.
        *(replace(action, footer="") for action in timeline.ACTIONS),
    ),
    settings=(
        PANELS.setting,
        *timeline.SETTINGS,
        *(setting for panel in _PANELS.values() for setting in panel.settings),
        number_setting("seed", "seed", "decides samples, block sizes and copies", 0),
    ),
    beat=_beat,
    pace=timeline.pace,
    exports=_exports,
    click=PANELS.click,
    first_terms=lambda scene: _FIRST_TERMS[scene.sizes.panel],
)
