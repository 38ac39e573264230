"""The keys and settings that choose the policies, their frames and the controllers' band."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, Literal

from wstui.model.windows import window_steps
from wstui.policies.defaults import RATES
from wstui.policies.parameters import SHARED, Parameter, format_value
from wstui.policies.registry import PARAMETERS, POLICIES
from wstui.policies.replay import PolicyReplay
from wstui.state.cache import ResultCache
from wstui.state.own_policies import OwnPolicies
from wstui.state.queries.policies import changed, is_log, parameter_key, replay_of, settings_in
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.units import parse_float, parse_int
from wstui.views import timeline
from wstui.views.actions import Action, SceneChange, Setting
from wstui.views.policies import choosing, sweep
from wstui.views.policies.excerpt import rows_needed

_AUTO = "auto"
# The parameters that a scene has fields for.
_OWN_FIELDS = ("frames", "window", "m1", "m2")
_ONE_BY_ONE = 128


def frame_counts(pages: int) -> list[int]:
    """What the keys step through: every small number, then round ones up to the pages there are."""
    return sorted({*range(1, _ONE_BY_ONE + 1), *window_steps(pages)})


def _change_frames(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    counts = frame_counts(cache.gap_index(scene.source).page_count)
    frames = timeline.neighbour(counts, settings_in(scene, cache).frames, direction)
    return changed(scene, frames=frames)


def _other_controller(scene: Scene, _: ResultCache) -> Scene:
    steers_frames = scene.policies.front == "adaptive-lru"
    return changed(scene, first="adaptive-window" if steers_frames else "adaptive-lru")


def _swap(scene: Scene, _: ResultCache) -> Scene:
    pair = scene.policies.pair
    return changed(scene, first=pair[-1], second=pair[0]) if len(pair) > 1 else scene


def _next_rate(rate: float, direction: int) -> float:
    beyond = [rung for rung in (0.0, *RATES) if (rung - rate) * direction > 0]
    return min(beyond, key=lambda rung: abs(rung - rate), default=rate)


def _move_band(lower: int, upper: int, scene: Scene, cache: ResultCache) -> Scene:
    """Move each edge by a round step, down (-1) or up (+1)."""
    settings = settings_in(scene, cache)
    m2 = _next_rate(settings.m2, lower)
    m1 = _next_rate(settings.m1, upper)
    if m2 >= m1 or m1 == settings.m1 or (lower and m2 == settings.m2):
        raise InputError("The band can go no further: it must keep 0 ≤ m2 < m1 ≤ 1.")
    return changed(scene, m1=m1, m2=m2)


def _to_fault(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    backwards = direction < 0
    run = replay_of(scene, cache, whole=True)
    t = cache.get("Looking for a fault", PolicyReplay.next_fault, run, scene.t, backwards)
    if t is None:
        raise InputError(f"There is no {'earlier' if backwards else 'later'} fault.")
    return timeline.at(scene, cache, t)


def _scroll(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    if scene.policies.panel == "steps":
        most = max(rows_needed(replay_of(scene, cache, n)) for n in scene.policies.pair)
    else:
        most = len(cache.trace(scene.source).labels)
    return replace(scene, scroll=max(0, min(scene.scroll + direction, most - 1)))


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


def _parameter(key: str, parameter: Parameter[Any], policy: str = "") -> Setting:
    """`key` is its name in the scene. `policy` is given for a parameter of a user's own."""

    def get(scene: Scene, cache: ResultCache) -> str:
        if policy:
            return format_value(dict(scene.policies.parameters).get(key, parameter.default))
        return format_value(settings_in(scene, cache).value(parameter))

    def put(scene: Scene, _: ResultCache, text: str) -> Scene:
        value = None if text == _AUTO else parameter.parse(text)
        return replace(scene, policies=scene.policies.with_values({key: value}))

    label = parameter.name.replace("_", " ")
    words = parameter.words
    return Setting(
        f"{policy} {label}".strip(),
        parameter.help or parameter.allowed,
        get,
        put,
        choices=(lambda: dict.fromkeys(words, "")) if words else None,
    )


_PARAMETER_SETTINGS = {
    name: _parameter(name, each) for name, each in PARAMETERS.items() if name not in _OWN_FIELDS
}


def unused_settings(scene: Scene) -> list[Setting]:
    """The settings for parameters that no policy in the scene has."""
    names = [*scene.policies.listed, scene.policies.front]
    if scene.policies.panel == "tracking":
        names.append("aging")
    taken = {each for name in names if name in POLICIES for each in POLICIES[name].takes}
    if any(name not in POLICIES for name in names):
        taken.add("period")
    return [setting for name, setting in _PARAMETER_SETTINGS.items() if name not in taken]


def own_settings(cache: ResultCache) -> list[Setting]:
    """A setting for each parameter that an open policy file declares."""
    return [
        _parameter(parameter_key(policy, parameter), parameter, policy.name)
        for policy in cache.keeper(OwnPolicies).working.values()
        for parameter in policy.parameters
        if parameter.name not in SHARED
    ]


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
    choosing.UPPER,
    choosing.LOWER,
    FRAMES,
    timeline.WINDOW,
    _edge("m1", f"above this rate a controller grows; or {_AUTO}"),
    _edge("m2", f"below this rate a controller shrinks; or {_AUTO}"),
    *_PARAMETER_SETTINGS.values(),
    choosing.COMPARED,
)

_PAIRED = _on("steps", "trade-off", "cost")
_BANDED = _on("controllers")
_FRAMED = _on("steps", "trade-off", "figure 5", "ring", "tracking", "cost")
_ROWS = _on("steps", "use bits")
_STEPPED = _on("steps", "use bits", "controllers")
_RING = _on("ring")
_WITH_FAULTS = _on("steps", "use bits", "controllers", "ring")

# The footer lists these first, then the keys for the window, then the others.
MAIN_ACTIONS = (
    *(replace(step, applies=_STEPPED) for step in timeline.TIME_ACTIONS[:2]),
    Action(("left",), "move the hand back", partial(sweep.move, direction=-1), "step", _RING),
    Action(
        ("right",),
        "move the hand on, or make the next reference",
        partial(sweep.move, direction=1),
        "step",
        _RING,
    ),
    Action(("p",), "the next clock policy", choosing.next_clock, "policy", _RING, part="tabs"),
    Action(
        ("u",),
        "choose the upper policy from a list",
        choosing.UPPER,
        "list",
        _on("steps"),
        part="tabs",
    ),
    Action(
        ("p",),
        "next upper policy",
        partial(choosing.next_policy, "first"),
        "policy",
        _PAIRED,
        part="tabs",
    ),
    Action(
        ("j",),
        "next lower policy",
        partial(choosing.next_policy, "second"),
        "policy",
        _PAIRED,
        part="tabs",
    ),
    Action(("C",), "choose which policies to compare", choosing.COMPARED, "list", _on("trade-off")),
    Action(
        ("c",),
        "chart every compared policy, or list them",
        _toggle("all_charted"),
        "all",
        _on("trade-off"),
    ),
    Action(("a",), "add a frame", partial(_change_frames, 1), "frames", _FRAMED, part="frames"),
    Action(("d",), "remove a frame", partial(_change_frames, -1), "frames", _FRAMED, part="frames"),
    Action(("p",), "the other controller", _other_controller, "controller", _BANDED),
    Action(("up",), "raise the band", partial(_move_band, 1, 1), "band", _BANDED),
    Action(("down",), "lower the band", partial(_move_band, -1, -1), "band", _BANDED),
    Action(("{",), "narrow the band: lower m1", partial(_move_band, 0, -1), "width", _BANDED),
    Action(("}",), "widen the band: raise m1", partial(_move_band, 0, 1), "width", _BANDED),
)
OTHER_ACTIONS = (
    Action(("u",), "choose the upper policy from a list", choosing.UPPER, "", _on("trade-off")),
    Action(("U",), "choose the lower policy from a list", choosing.LOWER, "", _PAIRED),
    Action(("C",), "choose which policies to compare", choosing.COMPARED, "", _on("steps")),
    Action(("n",), "next fault", partial(_to_fault, 1), "fault", _WITH_FAULTS),
    Action(("N",), "previous fault", partial(_to_fault, -1), "", _WITH_FAULTS),
    Action(
        ("k",),
        "rows as frames, or as a stack",
        _toggle("stacked"),
        "stack",
        _on("steps"),
        part="others",
    ),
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
    Action(("up",), "scroll up", partial(_scroll, -1), "", _ROWS, scrolls=True),
    Action(("down",), "scroll down", partial(_scroll, 1), "", _ROWS, scrolls=True),
)
