"""Moving t and T: the keys and the status line of every view that shows the one string."""

from collections.abc import Sequence
from dataclasses import replace

from wstui.model.windows import SHORT_TRACE, window_steps
from wstui.render.line import Line
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import FASTEST, Scene
from wstui.util.errors import InputError
from wstui.util.units import parse_int
from wstui.views.base import Action, SceneChange, Setting

SPEEDS = (1, 2, 5, 10, 20, 100, 1000, 10_000, 100_000, FASTEST)
_BEATS_A_SECOND = 20


def length(scene: Scene, cache: ResultCache) -> int:
    return len(cache.trace(scene.source))


def at(scene: Scene, cache: ResultCache, t: int) -> Scene:
    """The scene paused at t, or at the nearer end of the string."""
    return replace(scene, t=max(1, min(t, length(scene, cache))), playing=False)


def neighbour(values: Sequence[int], value: int, direction: int) -> int:
    """The next of some rising values above (+1) or below (-1); `value` itself if there is none."""
    if direction > 0:
        return next((other for other in values if other > value), value)
    return next((other for other in reversed(values) if other < value), value)


def beat(scene: Scene, cache: ResultCache) -> Scene:
    later = at(scene, cache, scene.t + max(1, scene.speed // _BEATS_A_SECOND) * _stride(scene))
    return replace(later, playing=later.t < length(scene, cache))


def pace(scene: Scene) -> float:
    return 1 / min(scene.speed, _BEATS_A_SECOND)


def status(scene: Scene, cache: ResultCache) -> list[Line]:
    items = [
        Line((f"t={scene.t}/{length(scene, cache)}", STRONG)),
        Line((f"T={scene.window}", STRONG)),
    ]
    return [*items, Line(f"▶ playing {scene.speed * _stride(scene)}/s")] if scene.playing else items


def _step(direction: int) -> SceneChange:
    return lambda scene, cache: at(scene, cache, scene.t + direction * _stride(scene))


def _stride(scene: Scene) -> int:
    """One reference; or on a map, where that would look like nothing, about one column."""
    return max(1, scene.span // 64) if scene.view == "step" else 1


def _leap(direction: int) -> SceneChange:
    def leap(scene: Scene, cache: ResultCache) -> Scene:
        distance = max(10 * _stride(scene), scene.window)
        return at(scene, cache, scene.t + direction * distance)

    return leap


def _play(scene: Scene, cache: ResultCache) -> Scene:
    if scene.playing:
        return replace(scene, playing=False)
    t = 1 if scene.t == length(scene, cache) else scene.t
    return replace(scene, t=t, playing=True)


def _change_speed(direction: int) -> SceneChange:
    def change(scene: Scene, cache: ResultCache) -> Scene:
        useful = [speed for speed in SPEEDS if speed <= max(20, length(scene, cache))]
        return replace(scene, speed=neighbour(useful, scene.speed, direction), playing=True)

    return change


def _change_window(direction: int) -> SceneChange:
    def change(scene: Scene, cache: ResultCache) -> Scene:
        rungs = window_steps(max(SHORT_TRACE, length(scene, cache)))
        return replace(scene, window=neighbour(rungs, scene.window, direction))

    return change


def _go_to(scene: Scene, cache: ResultCache, text: str) -> Scene:
    last = length(scene, cache)
    if not text.endswith("%"):
        return at(scene, cache, parse_int("t", text, 1, last))
    return at(scene, cache, last * parse_int("the percentage", text[:-1], 0, 100) // 100)


def to_next_missing(backwards: bool) -> SceneChange:
    def go(scene: Scene, cache: ResultCache) -> Scene:
        t = cache.gap_index(scene.source).next_missing(scene.t, scene.window, backwards)
        if t is None:
            raise InputError(f"No {'earlier' if backwards else 'later'} reference is missing.")
        return at(scene, cache, t)

    return go


def _to_locality(direction: int) -> SceneChange:
    def go(scene: Scene, cache: ResultCache) -> Scene:
        trace = cache.trace(scene.source)
        if not trace.path:
            raise InputError("This string marks no localities. Write them as A: 1 2 1 | B: 3 4 3.")
        t = neighbour([stay.first for stay in trace.path], scene.t, direction)
        if t == scene.t:
            raise InputError(f"There is no {'later' if direction > 0 else 'earlier'} locality.")
        return at(scene, cache, t)

    return go


TIME = Setting(
    "time t", "a reference's number, or a share such as 50%", lambda s, _: str(s.t), _go_to
)
WINDOW = Setting(
    "window T",
    "how many references the window holds",
    lambda scene, _: str(scene.window),
    lambda scene, _, text: replace(scene, window=parse_int("the window T", text)),
)
SPEED = Setting(
    "speed",
    "steps a second, while playing",
    lambda scene, _: str(scene.speed),
    lambda scene, _, text: replace(scene, speed=parse_int("the speed", text, 1, FASTEST)),
)
SETTINGS = (WINDOW, TIME, SPEED)

WINDOW_ACTIONS = (
    Action(("+", "="), "widen the window", _change_window(1), "window"),
    Action(("-", "_"), "narrow the window", _change_window(-1), "window"),
    Action(("T",), "type the window", WINDOW),
)
TIME_ACTIONS = (
    Action(("left",), "step back", _step(-1), "step"),
    Action(("right",), "step forward", _step(1), "step"),
    Action(("space",), "play or pause", _play, "play"),
    Action(("g",), "go to a time", TIME),
    Action(("home",), "go to the start", lambda s, cache: at(s, cache, 1)),
    Action(("end",), "go to the end", lambda s, cache: at(s, cache, length(s, cache))),
    Action(("pageup",), "leap back", _leap(-1)),
    Action(("pagedown",), "leap forward", _leap(1)),
    Action(("<", ","), "play slower", _change_speed(-1)),
    Action((">", "."), "play faster", _change_speed(1)),
)
LOCALITY_ACTIONS = (
    Action(("[",), "previous locality", _to_locality(-1)),
    Action(("]",), "next locality", _to_locality(1)),
)
ACTIONS = (*TIME_ACTIONS, *WINDOW_ACTIONS)
