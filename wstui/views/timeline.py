"""The keys, settings and status line that move and show t and T.

Every view of the open trace shares them, and they are View's defaults. A `stride` is how many
references one step covers: more than one only on the Step view's map.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from wstui.model.windows import SHORT_TRACE, window_steps
from wstui.render.line import Line
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import FASTEST, Scene
from wstui.util.errors import InputError
from wstui.util.units import parse_int
from wstui.views.actions import Action, SceneChange, Setting
from wstui.views.parts import part_item

PARTS = {"clock": "the time t, at the top", "window": "the window T"}
SPEEDS = (1, 2, 5, 10, 20, 100, 1000, 10_000, 100_000, FASTEST)
_FRAMES_A_SECOND = 20
_STEPS_IN_A_LEAP = 10


def length(scene: Scene, cache: ResultCache) -> int:
    """How many references the open trace has."""
    return len(cache.trace(scene.source))


def at(scene: Scene, cache: ResultCache, t: int) -> Scene:
    """The scene paused at t, or at the nearer end of the string."""
    return replace(scene, t=max(1, min(t, length(scene, cache))), playing=False)


def neighbour(values: Sequence[int], value: int, direction: int) -> int:
    """The next of some rising values above (+1) or below (-1); `value` itself if there is none."""
    if direction > 0:
        return next((other for other in values if other > value), value)
    return next((other for other in reversed(values) if other < value), value)


def beat(scene: Scene, cache: ResultCache, stride: int = 1) -> Scene:
    """The next frame's scene, while playing. Playing stops at the end of the string."""
    steps = max(1, scene.speed // _FRAMES_A_SECOND)
    later = at(scene, cache, scene.t + steps * stride)
    return replace(later, playing=later.t < length(scene, cache))


def pace(scene: Scene) -> float:
    """The seconds between frames, while playing."""
    return 1 / min(scene.speed, _FRAMES_A_SECOND)


def status(scene: Scene, cache: ResultCache, stride: int = 1) -> list[Line]:
    items = [
        *part_item(scene, "clock", (f"t={scene.t}/{length(scene, cache)}", STRONG)),
        *part_item(scene, "window", (f"T={scene.window}", STRONG)),
    ]
    if scene.playing:
        items.append(Line(f"▶ playing {scene.speed * stride}/s"))
    return items


def _play_or_pause(scene: Scene, cache: ResultCache) -> Scene:
    if scene.playing:
        return replace(scene, playing=False)
    t = 1 if scene.t == length(scene, cache) else scene.t
    return replace(scene, t=t, playing=True)


def _change_speed(direction: int) -> SceneChange:
    def change(scene: Scene, cache: ResultCache) -> Scene:
        fastest = max(_FRAMES_A_SECOND, length(scene, cache))
        useful = [speed for speed in SPEEDS if speed <= fastest]
        return replace(scene, speed=neighbour(useful, scene.speed, direction), playing=True)

    return change


def _change_window(direction: int) -> SceneChange:
    def change(scene: Scene, cache: ResultCache) -> Scene:
        windows = window_steps(max(SHORT_TRACE, length(scene, cache)))
        return replace(scene, window=neighbour(windows, scene.window, direction))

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
    "time t",
    "a reference's number, or a share such as 50%",
    get=lambda scene, _: str(scene.t),
    put=_go_to,
)
WINDOW = Setting(
    "window T",
    "how many references the window holds",
    get=lambda scene, _: str(scene.window),
    put=lambda scene, _, text: replace(scene, window=parse_int("the window T", text)),
)
SPEED = Setting(
    "speed",
    "steps a second, while playing",
    get=lambda scene, _: str(scene.speed),
    put=lambda scene, _, text: replace(scene, speed=parse_int("the speed", text, 1, FASTEST)),
)
SETTINGS = (WINDOW, TIME, SPEED)


def time_actions(stride: Callable[[Scene], int] = lambda scene: 1) -> tuple[Action, ...]:
    """The keys that move t."""

    def step(direction: int) -> SceneChange:
        return lambda scene, cache: at(scene, cache, scene.t + direction * stride(scene))

    def leap(direction: int) -> SceneChange:
        def go(scene: Scene, cache: ResultCache) -> Scene:
            distance = max(_STEPS_IN_A_LEAP * stride(scene), scene.window)
            return at(scene, cache, scene.t + direction * distance)

        return go

    def to_end(scene: Scene, cache: ResultCache) -> Scene:
        return at(scene, cache, length(scene, cache))

    return (
        Action(("left",), "step back", step(-1), "step"),
        Action(("right",), "step forward", step(1), "step"),
        Action(("space",), "play or pause", _play_or_pause, "play"),
        Action(("g",), "go to a time", TIME),
        Action(("home",), "go to the start", lambda scene, cache: at(scene, cache, 1)),
        Action(("end",), "go to the end", to_end),
        Action(("pageup",), "leap back", leap(-1)),
        Action(("pagedown",), "leap forward", leap(1)),
        Action(("<", ","), "play slower", _change_speed(-1)),
        Action((">", "."), "play faster", _change_speed(1)),
    )


TIME_ACTIONS = time_actions()
WINDOW_ACTIONS = (
    Action(("+", "="), "widen the window", _change_window(1), "window", part="window"),
    Action(("-", "_"), "narrow the window", _change_window(-1), "window", part="window"),
    Action(("T",), "type the window", WINDOW),
)
LOCALITY_ACTIONS = (
    Action(("[",), "previous locality", _to_locality(-1)),
    Action(("]",), "next locality", _to_locality(1)),
)
ACTIONS = (*TIME_ACTIONS, *WINDOW_ACTIONS)
