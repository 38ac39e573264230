"""Replaced by View.describe and View.describe_fully."""

from collections.abc import Iterable

from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.views.registry import view_named


def briefly(scene: Scene, cache: ResultCache) -> Iterable[str]:
    return view_named(scene.view).describe(scene, cache)


def in_full(scene: Scene, cache: ResultCache) -> Iterable[str]:
    return view_named(scene.view).describe_fully(scene, cache)
