"""The Curves view's panels, keys, settings and help."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wstui.render.line import Line
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene, Source
from wstui.views import timeline
from wstui.views.actions import Action, SourceWanted
from wstui.views.curves import correctness, figure4, histogram
from wstui.views.curves.queries import is_log
from wstui.views.panels import PanelView
from wstui.views.parts import part_item
from wstui.views.rows import ViewRows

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
_PANELS = {"s and m": figure4.PANEL, "gaps": histogram.PANEL, "correctness": correctness.PANEL}


def _with_curves(scene: Scene, **changes: Any) -> Scene:
    return replace(scene, curves=replace(scene.curves, **changes))


def _can_stop_at_t(scene: Scene) -> bool:
    """Correctness is always judged over the whole run."""
    return scene.curves.panel != "correctness"


_CURVE_ACTIONS = (
    Action(
        ("l",),
        "linear or logarithmic axes",
        lambda scene, cache: _with_curves(scene, log=not is_log(scene, cache)),
        "log",
        part="axes",
    ),
    Action(
        ("w",),
        "the whole run, or up to t",
        lambda scene, _: _with_curves(scene, whole=not scene.curves.whole),
        "whole run or t",
        _can_stop_at_t,
        part="axes",
    ),
    Action(
        ("a",),
        "add a second trace to compare",
        SourceWanted("Compare with", lambda scene, _, source: _with_curves(scene, other=source)),
        "compare",
        lambda scene: scene.curves.other is None,
        part="axes",
    ),
    Action(
        ("d",),
        "remove the second trace",
        lambda scene, _: _with_curves(scene, other=None),
        "remove",
        lambda scene: scene.curves.other is not None,
    ),
)


class CurvesView(PanelView):
    shared_parts: Mapping[str, str] = {
        **PanelView.shared_parts,
        "axes": "the kind of axes, at the top",
    }
    about = ABOUT
    terms = TERMS
    panels = _PANELS
    scene_field = "curves"

    def __init__(self) -> None:
        super().__init__()
        back, forward, play, *other_time_actions = timeline.TIME_ACTIONS
        self.actions = (
            *self.panel_actions(),
            *timeline.WINDOW_ACTIONS,
            *_CURVE_ACTIONS,
            *(replace(step, part="clock") for step in (back, forward)),
            replace(play, applies=_can_stop_at_t),
            *other_time_actions,
        )
        self.settings = (*timeline.SETTINGS, self.panel_setting())

    def status(self, scene: Scene, cache: ResultCache) -> list[Line]:
        scope = Line("the whole run" if self.shows_whole_run(scene) else f"up to time {scene.t}")
        axes = "logarithmic axes" if is_log(scene, cache) else "linear axes"
        return [*super().status(scene, cache), scope, *part_item(scene, "axes", axes)]

    def beat(self, scene: Scene, cache: ResultCache) -> Scene:
        """Playing shows the curves growing, so it changes from the whole run to the run up to t."""
        return super().beat(_with_curves(scene, whole=False), cache)

    def sources(self, scene: Scene) -> list[Source]:
        other = scene.curves.other
        return [scene.source, other] if other else [scene.source]

    def min_rows(self, scene: Scene, cache: ResultCache, width: int) -> ViewRows:
        return ViewRows()

    def shows_whole_run(self, scene: Scene) -> bool:
        return scene.curves.whole or not _can_stop_at_t(scene)


VIEW = CurvesView()
