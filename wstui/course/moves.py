"""What a learner might do, written down: `f`, `right*3`, `play 5000`, `set window T = 6`,
`edit 1 2 1`. Moves set a step's scene up, and are a goal's solution.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from wstui.state.cache import ResultCache
from wstui.state.scene import VIEW_NAMES, Scene, Source
from wstui.util.errors import InputError
from wstui.util.text import count, join_words
from wstui.util.units import parse_int
from wstui.views import timeline
from wstui.views.base import Setting, SourceWanted
from wstui.views.memory import clock
from wstui.views.registry import view_named

_MOST_PRESSES = 100
_LONGEST_PLAY = 10_000_000
_ARROWS = {"left": "←", "right": "→", "up": "↑", "down": "↓", "home": "Home", "end": "End"}


@dataclass(frozen=True)
class Move:
    verb: Literal["press", "play", "set", "edit"]
    # The key, or the setting's label.
    name: str = ""
    text: str = ""
    # Presses; or ticks in the Memory view, and references in the others.
    times: int = 1


def move(text: str) -> Move:
    verb, _, rest = text.strip().partition(" ")
    if verb == "play":
        return Move("play", times=parse_int("how long to play", rest, 1, _LONGEST_PLAY))
    if verb == "edit":
        return Move("edit", text=rest.strip())
    if verb == "set" and "=" in rest:
        name, _, value = rest.partition("=")
        return Move("set", name.strip(), value.strip())
    if key := re.fullmatch(r"(\S+?)(?:\*([0-9]+))?", text.strip()):
        return Move("press", key[1], times=parse_int("presses", key[2] or "1", 1, _MOST_PRESSES))
    raise InputError(f"{text!r:.40} is none of KEY, KEY*3, play 100, set NAME = VALUE, edit STRING")


def made(one: Move, scene: Scene, cache: ResultCache) -> Scene:
    """The scene after a move, by the view's own keys and settings."""
    if one.verb == "press":
        for _ in range(one.times):
            scene = _pressed(one.name, scene, cache)
        return scene
    if one.verb == "set":
        return _setting(one.name, scene).put(scene, cache, one.text)
    if one.verb == "edit":
        return replace(cache.opened(scene, Source("text", one.text)), window=scene.window)
    if scene.view == "memory":
        return clock.at(scene, scene.memory.tick + one.times)
    return timeline.at(scene, cache, scene.t + one.times)


def _pressed(key: str, scene: Scene, cache: ResultCache) -> Scene:
    if key in map(str, range(1, len(VIEW_NAMES) + 1)):
        return replace(scene, view=VIEW_NAMES[int(key) - 1], playing=False)
    for action in view_named(scene.view).actions:
        if key in action.keys and action.applies(scene):
            if isinstance(action.do, Setting | SourceWanted):
                raise InputError(f"the key {key} opens a box, so write set NAME = VALUE instead")
            return action.do(scene, cache)
    raise InputError(f"the {scene.view.title()} view has no key {key!r}")


def _setting(label: str, scene: Scene) -> Setting:
    settings = {setting.label: setting for setting in view_named(scene.view).settings}
    if label not in settings:
        raise InputError(
            f"the {scene.view.title()} view can set {join_words(list(settings), 'or')}"
        )
    return settings[label]


def in_words(moves: Sequence[Move], view: str) -> str:
    return ", then ".join(_in_words(one, view) for one in moves)


def _in_words(one: Move, view: str) -> str:
    if one.verb == "press":
        often = {1: "", 2: " twice"}.get(one.times, f" {one.times} times")
        return f"press {_ARROWS.get(one.name, one.name)}{often}"
    if one.verb == "set":
        return f"press s and set {one.name} to {one.text}"
    if one.verb == "edit":
        return f"press e and type {one.text}"
    return f"let it play for {count(one.times, 'tick' if view == 'memory' else 'reference')}"
