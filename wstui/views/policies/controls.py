"""The keys and settings that choose the policies, their frames and the controllers' band."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal

from wstui.model.windows import window_steps
from wstui.policies.defaults import RATES
from wstui.policies.parameters import SHARED, Parameter, format_value
from wstui.policies.registry import PARAMETERS, POLICIES
from wstui.policies.replay import PolicyReplay
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import changed, is_log, replay_of, settings_in
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.units import parse_float, parse_int
from wstui.views import timeline
from wstui.views.base import Action, SceneChange, Setting
from wstui.views.policies.excerpt import rows_needed

_NONE = "none"
_AUTO = "auto"
_ONE_BY_ONE = 128


def frame_counts(pages: int) -> list[int]:
    """What the keys step through: every small number, then round ones up to the pages there are."""
    return sorted({*range(1, _ONE_BY_ONE + 1), *window_steps(pages)})


def _change_frames(direction: int) -> SceneChange:
    def change(scene: Scene, cache: ResultCache) -> Scene:
        counts = frame_counts(cache.gap_index(scene.source).page_count)
        frames = timeline.neighbour(counts, settings_in(scene, cache).frames, direction)
        return changed(scene, frames=frames)

    return change


def _next_policy(place: Literal["first", "second"]) -> SceneChange:
    def change(scene: Scene, _: ResultCache) -> Scene:
        chosen = scene.policies
        names = list(chosen.listed)
        current = chosen.first if place == "first" else chosen.second
        other = chosen.second if place == "first" else chosen.first
        start = names.index(current) + 1 if current else 0
        name = next((name for name in names[start:] + names if name != other), current)
        return changed(scene, **{place: name})

    return change


def _other_controller(scene: Scene, _: ResultCache) -> Scene:
    steers_frames = scene.policies.front == "adaptive-lru"
    return changed(scene, first="adaptive-window" if steers_frames else "adaptive-lru")


def _swap(scene: Scene, _: ResultCache) -> Scene:
    pair = scene.policies.pair
    return changed(scene, first=pair[-1], second=pair[0]) if len(pair) > 1 else scene


def _move_band(lower: int, upper: int) -> SceneChange:
    """Move each edge by a round step, down (-1) or up (+1)."""

    def moved(rate: float, direction: int) -> float:
        beyond = [rung for rung in (0.0, *RATES) if (rung - rate) * direction > 0]
        return min(beyond, key=lambda rung: abs(rung - rate), default=rate)

    def move(scene: Scene, cache: ResultCache) -> Scene:
        settings = settings_in(scene, cache)
        m2 = moved(settings.m2, lower)
        m1 = moved(settings.m1, upper)
        if m2 >= m1 or m1 == settings.m1 or (lower and m2 == settings.m2):
            raise InputError("The band can go no further: it must keep 0 ≤ m2 < m1 ≤ 1.")
        return changed(scene, m1=m1, m2=m2)

    return move


def _to_fault(backwards: bool) -> SceneChange:
    def go(scene: Scene, cache: ResultCache) -> Scene:
        run = replay_of(scene, cache, whole=True)
        t = cache.get("Looking for a fault", PolicyReplay.next_fault, run, scene.t, backwards)
        if t is None:
            raise InputError(f"There is no {'earlier' if backwards else 'later'} fault.")
        return timeline.at(scene, cache, t)

    return go


def _scroll(direction: int) -> SceneChange:
    def scroll(scene: Scene, cache: ResultCache) -> Scene:
        if scene.policies.panel == "steps":
            most = max(rows_needed(replay_of(scene, cache, n)) for n in scene.policies.pair)
        else:
            most = len(cache.trace(scene.source).labels)
        return replace(scene, scroll=max(0, min(scene.scroll + direction, most - 1)))

    return scroll


def _put_frames(scene: Scene, _: ResultCache, text: str) -> Scene:
    return changed(scene, frames=None if text == _AUTO else parse_int("frames", text, 1, 10**9))


def _edge(name: Literal["m1", "m2"], help: str) -> Setting:
    def put(scene: Scene, cache: ResultCache, text: str) -> Scene:
        if text == _AUTO:
            return changed(scene, m1=None, m2=None)
        settings = settings_in(scene, cache)
        return changed(
            scene, **{"m1": settings.m1, "m2": settings.m2, name: parse_float(name, text)}
        )

    return Setting(
        name, help, lambda scene, cache: f"{getattr(settings_in(scene, cache), name):g}", put
    )


def _parameter(parameter: Parameter[Any]) -> Setting:
    def get(scene: Scene, cache: ResultCache) -> str:
        return format_value(settings_in(scene, cache).value(parameter))

    def put(scene: Scene, _: ResultCache, text: str) -> Scene:
        value = None if text == _AUTO else parameter.parse(text)
        return replace(scene, policies=scene.policies.with_values({parameter.name: value}))

    return Setting(parameter.name.replace("_", " "), parameter.help, get, put)


def _rules() -> dict[str, str]:
    return {name: kind.rule for name, kind in POLICIES.items()}


def _on(*panels: str) -> Callable[[Scene], bool]:
    return lambda scene: scene.policies.panel in panels


def _toggle(name: Literal["stacked", "whole", "all_charted"]) -> SceneChange:
    return lambda scene, _: changed(scene, **{name: not getattr(scene.policies, name)})


def _zoom(zoomed: bool) -> SceneChange:
    return lambda scene, _: changed(scene, zoomed=zoomed)


FRAMES = Setting(
    "frames",
    f"for policies with fixed space; or {_AUTO}",
    lambda scene, cache: str(settings_in(scene, cache).frames),
    _put_frames,
)
SETTINGS = (
    Setting(
        "upper policy",
        "the first shown in full",
        lambda scene, _: scene.policies.first,
        lambda scene, _, name: changed(scene, first=name),
        _rules,
    ),
    Setting(
        "lower policy",
        "the one it is compared with",
        lambda scene, _: scene.policies.second or _NONE,
        lambda scene, _, name: changed(scene, second=None if name == _NONE else name),
        lambda: {**_rules(), _NONE: "Show the upper policy alone."},
    ),
    FRAMES,
    timeline.WINDOW,
    _edge("m1", f"above this rate a controller grows; or {_AUTO}"),
    _edge("m2", f"below this rate a controller shrinks; or {_AUTO}"),
    *(
        _parameter(each)
        for name, each in PARAMETERS.items()
        if name not in SHARED or name == "period"
    ),
)

_PAIRED = _on("steps", "trade-off", "cost")
_BANDED = _on("controllers")
_FRAMED = _on("steps", "trade-off", "figure 5", "cost")
_ROWS = _on("steps", "use bits")
_STEPPED = _on("steps", "use bits", "controllers")

# The footer lists these first, then the keys for the window, then the others.
MAIN_ACTIONS = (
    *(replace(step, applies=_STEPPED) for step in timeline.TIME_ACTIONS[:2]),
    Action(("p",), "next upper policy", _next_policy("first"), "policies", _PAIRED),
    Action(("j",), "next lower policy", _next_policy("second"), "policies", _PAIRED),
    Action(
        ("c",),
        "chart every compared policy, or list them",
        _toggle("all_charted"),
        "all",
        _on("trade-off"),
    ),
    Action(("a",), "add a frame", _change_frames(1), "frames", _FRAMED),
    Action(("d",), "remove a frame", _change_frames(-1), "frames", _FRAMED),
    Action(("p",), "the other controller", _other_controller, "controller", _BANDED),
    Action(("up",), "raise the band", _move_band(1, 1), "band", _BANDED),
    Action(("down",), "lower the band", _move_band(-1, -1), "band", _BANDED),
    Action(("{",), "narrow the band: lower m1", _move_band(0, -1), "width", _BANDED),
    Action(("}",), "widen the band: raise m1", _move_band(0, 1), "width", _BANDED),
)
OTHER_ACTIONS = (
    Action(("n",), "next fault", _to_fault(False), "fault", _STEPPED),
    Action(("N",), "previous fault", _to_fault(True), "", _STEPPED),
    Action(("k",), "rows as frames, or as a stack", _toggle("stacked"), "stack", _on("steps")),
    Action(("y",), "swap the two policies", _swap, "", _PAIRED),
    Action(("F",), "type the frames", FRAMES, "", _FRAMED),
    Action(("z",), "zoom out to all of memory", _zoom(False), "zoom", _on("trade-off")),
    Action(("Z",), "zoom in on the working range", _zoom(True), "zoom", _on("trade-off")),
    Action(("w",), "the whole run, or near t", _toggle("whole"), "whole run", _BANDED),
    Action(
        ("l",),
        "linear or logarithmic axes",
        lambda scene, cache: changed(scene, log=not is_log(scene, cache)),
        "log",
        _on("trade-off", "figure 5"),
    ),
    Action(("up",), "scroll up", _scroll(-1), "", _ROWS, scrolls=True),
    Action(("down",), "scroll down", _scroll(1), "", _ROWS, scrolls=True),
)
