"""A Scene from the changes that a lesson writes. No spelling of a source can reach a file."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wstui.course.moves import made, move
from wstui.course.places import Place
from wstui.course.quantities.query import source_named
from wstui.model.locality import Recipe, check_whole
from wstui.readers.options import DEFAULTS
from wstui.state.cache import ResultCache
from wstui.state.codec import decode, updated
from wstui.state.scene import Scene, Source
from wstui.util.errors import InputError

_READING = ("history", "page_size", "input_format", "skip", "limit", "only")
_LONGEST_GENERATED = 1_000_000


def staged(
    scene: Scene, changes: Mapping[str, Any], cache: ResultCache, place: Place, key: str
) -> Scene:
    """The source is opened first, as that resets t and T, and the moves in `do` are made last."""
    rest = dict(changes)
    with place.blame(key, next((name for name in ("source", "recipe") if name in rest), "")):
        scene = _opened(scene, rest, cache)
    moves = rest.pop("do", [])
    for name, value in rest.items():
        with place.blame(key, name):
            scene = _changed(scene, name, value, cache)
    with place.blame(key, "do"):
        for text in decode(tuple[str, ...], moves, "do"):
            scene = made(move(text), scene, cache)
    return scene


def _opened(scene: Scene, changes: dict[str, Any], cache: ResultCache) -> Scene:
    source = scene.source
    if "source" in changes:
        source = source_named(decode(str, changes.pop("source"), "source"))
    elif "recipe" in changes:
        recipe = updated(source.recipe or Recipe(), changes.pop("recipe"), "recipe")
        check_whole("a lesson's recipe.length", recipe.length, 1, _LONGEST_GENERATED)
        source = Source("recipe", "", options=DEFAULTS, recipe=recipe)
    if options := {name: changes.pop(name) for name in _READING if name in changes}:
        if source.recipe:
            raise InputError(f"{next(iter(options))} does not apply to a recipe")
        source = replace(source, options=updated(source.options, options))
    return scene if source == scene.source else cache.opened(scene, source)


def _changed(scene: Scene, name: str, value: Any, cache: ResultCache) -> Scene:
    length = len(cache.trace(scene.source))
    if name == "t":
        value = length if value == "end" else value
        check_whole("t", value, 1, length)
    if name == "curves" and isinstance(value, dict) and isinstance(value.get("other"), str):
        scene = replace(scene, curves=replace(scene.curves, other=source_named(value["other"])))
        value = {key: item for key, item in value.items() if key != "other"}
    if name == "memory" and isinstance(value, dict) and "preset" in value:
        scene = made(move(f"set preset = {value['preset']}"), replace(scene, view="memory"), cache)
    if name == "memory" and isinstance(value, dict) and "settings" in value:
        # Settings that are left out stay as the machine has them.
        memory = replace(scene.memory, settings=scene.memory.plan.settings)
        scene = replace(scene, memory=memory)
    return updated(scene, {"window" if name == "T" else name: value})
