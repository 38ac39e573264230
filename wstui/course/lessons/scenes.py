"""Making a Scene from the changes that a lesson writes, such as `scene = { t = 14, T = 4 }`.

A lesson may come from anyone, so no spelling of a source can reach a file.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from wstui.course.lessons.locations import FileSection
from wstui.course.moves import apply_move, parse_move
from wstui.course.quantities.query import source_named
from wstui.model.locality import Recipe
from wstui.readers.options import DEFAULTS
from wstui.state.cache import ResultCache
from wstui.state.codec import decode, updated
from wstui.state.scene import Scene, Source
from wstui.util.errors import InputError, check_whole
from wstui.views.registry import view_named

_READ_OPTIONS = ("history", "page_size", "input_format", "skip", "limit", "only")
_LONGEST_GENERATED = 1_000_000


def apply_changes(
    scene: Scene, changes: Mapping[str, Any], cache: ResultCache, section: FileSection, key: str
) -> Scene:
    """The source is opened first, as that resets t and T, and the moves in `do` are made last.

    `changes` stand under `key` in `section`, which is where any mistake is reported.
    """
    remaining = dict(changes)
    source_key = next((name for name in ("source", "recipe") if name in remaining), "")
    with section.blame(key, source_key):
        source = _pop_source(remaining, scene.source)
        if source != scene.source:
            scene = cache.opened(scene, source)
    moves = remaining.pop("do", [])
    # A change of view drops the old view's parts, so it comes before `show` and `point`.
    for name, value in sorted(remaining.items(), key=lambda change: change[0] != "view"):
        with section.blame(key, name):
            scene = _apply_change(scene, name, value, cache)
    with section.blame(key, "do"):
        for text in decode(tuple[str, ...], moves, "do"):
            scene = apply_move(parse_move(text), scene, cache)
    with section.blame(key, "point" if "point" in changes else "show"):
        view_named(scene.view).check_parts(scene)
    return scene


def _pop_source(changes: dict[str, Any], source: Source) -> Source:
    """Take out the changes that say which string to show, and make them to `source`."""
    if "source" in changes:
        source = source_named(decode(str, changes.pop("source"), "source"))
    elif "recipe" in changes:
        recipe = updated(source.recipe or Recipe(), changes.pop("recipe"), "recipe")
        check_whole("a lesson's recipe.length", recipe.length, 1, _LONGEST_GENERATED)
        source = Source("recipe", "", options=DEFAULTS, recipe=recipe)
    options = {name: changes.pop(name) for name in _READ_OPTIONS if name in changes}
    if not options:
        return source
    if source.recipe:
        raise InputError(f"{next(iter(options))} does not apply to a recipe")
    return replace(source, options=updated(source.options, options))


def _apply_change(scene: Scene, name: str, value: Any, cache: ResultCache) -> Scene:
    """Most keys are the Scene's own fields. The cases here are the format's short forms."""
    length = len(cache.trace(scene.source))
    if name == "t":
        t = length if value == "end" else value
        check_whole("t", t, 1, length)
        return updated(scene, {"t": t})
    if name == "view":
        return scene.in_view(decode(str, value, "view"))
    if name == "T":
        return updated(scene, {"window": value})
    if name == "curves" and isinstance(value, dict):
        return _change_curves(scene, dict(value))
    if name == "memory" and isinstance(value, dict):
        return _change_memory(scene, value, cache)
    return updated(scene, {name: value})


def _change_curves(scene: Scene, changes: dict[str, Any]) -> Scene:
    if isinstance(changes.get("other"), str):
        other = source_named(changes.pop("other"))
        scene = replace(scene, curves=replace(scene.curves, other=other))
    return updated(scene, {"curves": changes})


def _change_memory(scene: Scene, changes: dict[str, Any], cache: ResultCache) -> Scene:
    if "preset" in changes:
        choose_preset = parse_move(f"set preset = {changes['preset']}")
        scene = apply_move(choose_preset, scene.in_view("memory"), cache)
    if "settings" in changes:
        # Settings that are left out stay as the machine has them.
        memory = replace(scene.memory, settings=scene.memory.plan.settings)
        scene = replace(scene, memory=memory)
    return updated(scene, {"memory": changes})
