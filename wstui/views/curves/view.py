"""The Curves view's panels, keys, settings and help."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from wstui.render.charts.chart import Chart
from wstui.render.line import Line
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.codec import updated
from wstui.state.scene import Scene
from wstui.views import timeline
from wstui.views.base import Action, Area, SourceWanted, View
from wstui.views.curves import figure4, histogram, shares
from wstui.views.curves.queries import is_log
from wstui.views.panels import Panels

ABOUT = (
    "What every window would have given, all at once. A wider window holds more pages and misses "
    "less, and the slope of s(T) is m(T). This is the paper's Figure 4. The cursor is your T."
)
TERMS = {
    "s(T)": "The mean size of the working set, with a window of T references.",
    "m(T)": "The share of references that are missing from it. First uses count.",
    "s=T and N": "The bounds on s(T): a window holds T references, and the program has N pages.",
    "k": "How many references count: all of them, or those up to t.",
    "equation 6": "The paper gives its limit for an endless string. On a finite one a last term "
    "appears, which is the size of the final set over k.",
    "gap": "The interreference interval: how many references ago a page was last used.",
    "correct": "The working set is all of the current locality, and nothing else.",
}
_DRAW = {"s and m": figure4.draw, "gaps": histogram.draw, "correctness": shares.draw}
_EXPORTS = {"s and m": figure4.exports, "gaps": histogram.exports, "correctness": shares.exports}


def _with(scene: Scene, **changes: Any) -> Scene:
    return replace(scene, curves=replace(scene.curves, **changes))


PANELS = Panels(
    list(_DRAW),
    lambda scene: scene.curves.panel,
    lambda scene, panel: updated(scene, {"curves": {"panel": panel}}),
)


def _status(scene: Scene, cache: ResultCache) -> list[Line]:
    whole = scene.curves.whole or scene.curves.panel == "correctness"
    scope = Line("the whole run" if whole else f"up to time {scene.t}")
    axes = Line("logarithmic axes" if is_log(scene, cache) else "linear axes")
    return [*timeline.status(scene, cache), scope, axes]


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    return PANELS.draw(scene, cache, area, _DRAW[scene.curves.panel])


def _beat(scene: Scene, cache: ResultCache) -> Scene:
    """Playing is watching the curves grow, so it ends the whole-run form."""
    return _with(timeline.beat(scene, cache), whole=False)


def _exports(scene: Scene, cache: ResultCache) -> Sequence[Table | Chart]:
    return _EXPORTS[scene.curves.panel](scene, cache)


VIEW = View(
    ABOUT,
    TERMS,
    _status,
    _draw,
    actions=(
        *PANELS.actions,
        *timeline.WINDOW_ACTIONS,
        Action(
            ("l",),
            "linear or logarithmic axes",
            lambda scene, cache: _with(scene, log=not is_log(scene, cache)),
            "log",
        ),
        Action(
            ("w",),
            "the whole run, or up to t",
            lambda scene, _: _with(scene, whole=not scene.curves.whole),
            "whole run or t",
        ),
        Action(
            ("a",),
            "add a second trace to compare",
            SourceWanted("Compare with", lambda scene, _, source: _with(scene, other=source)),
            "compare",
            lambda scene: scene.curves.other is None,
        ),
        Action(
            ("d",),
            "remove the second trace",
            lambda scene, _: _with(scene, other=None),
            "remove",
            lambda scene: scene.curves.other is not None,
        ),
        *timeline.TIME_ACTIONS,
    ),
    settings=(*timeline.SETTINGS, PANELS.setting),
    beat=_beat,
    pace=timeline.pace,
    exports=_exports,
    click=PANELS.click,
)
