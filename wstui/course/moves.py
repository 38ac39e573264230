"""A learner's actions, written as text: `f`, `right*3`, `play 5000` or `set window T = 6`.

A lesson uses moves to set a scene up, and to give the solution of a goal. `parse_move` reads one,
and `apply_move` makes it with the view's own keys and settings.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from wstui.state.cache import ResultCache
from wstui.state.scene import VIEW_NAMES, Scene, Source
from wstui.util.errors import InputError
from wstui.util.text import join_words
from wstui.util.units import parse_int
from wstui.views.actions import Setting, SourceWanted
from wstui.views.registry import view_named

_MOST_PRESSES = 100
_LONGEST_PLAY = 10_000_000
_KEY_NAMES = {"left": "←", "right": "→", "up": "↑", "down": "↓", "home": "Home", "end": "End"}


@dataclass(frozen=True)
class Move:
    verb: Literal["press", "play", "set", "edit"]
    # The key, or the setting's label.
    name: str = ""
    text: str = ""
    # Presses; or ticks in the Memory view, and references in the others.
    times: int = 1


def parse_move(text: str) -> Move:
    verb, _, rest = text.strip().partition(" ")
    if verb == "play":
        return Move("play", times=parse_int("how long to play", rest, 1, _LONGEST_PLAY))
    if verb == "edit":
        return Move("edit", text=rest.strip())
    if verb == "set" and "=" in rest:
        name, _, value = rest.partition("=")
        return Move("set", name.strip(), value.strip())
    if match := re.fullmatch(r"(\S+?)(?:\*([0-9]+))?", text.strip()):
        key, presses = match.groups("1")
        return Move("press", key, times=parse_int("presses", presses, 1, _MOST_PRESSES))
    raise InputError(f"{text!r:.40} is none of KEY, KEY*3, play 100, set NAME = VALUE, edit STRING")


def apply_move(move: Move, scene: Scene, cache: ResultCache) -> Scene:
    """The scene after a move. Raises InputError if the view does not allow it."""
    if move.verb == "press":
        for _ in range(move.times):
            scene = _press(move.name, scene, cache)
        return scene
    if move.verb == "set":
        return _setting(move.name, scene).put(scene, cache, move.text)
    if move.verb == "edit":
        return replace(cache.opened(scene, Source("text", move.text)), window=scene.window)
    return view_named(scene.view).advance(scene, cache, move.times)


def _press(key: str, scene: Scene, cache: ResultCache) -> Scene:
    for number, view in enumerate(VIEW_NAMES, 1):
        if key == str(number):
            return replace(scene.in_view(view), playing=False)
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


def key_for(move: Move) -> str:
    """The key with which a learner begins a move."""
    return {"play": "space", "edit": "e", "set": "s"}.get(move.verb, move.name)


def describe_moves(moves: Sequence[Move]) -> str:
    """As instructions for someone at the screen: "press + twice, then press End"."""
    return ", then ".join(_describe(move) for move in moves)


def _describe(move: Move) -> str:
    if move.verb == "press":
        how_often = {1: "", 2: " twice"}.get(move.times, f" {move.times} times")
        return f"press {_KEY_NAMES.get(move.name, move.name)}{how_often}"
    if move.verb == "set":
        return f"press s and set {move.name} to {move.text}"
    if move.verb == "edit":
        return f"press e and type {move.text}"
    return "let it run for a while"
