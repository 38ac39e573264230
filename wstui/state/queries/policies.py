"""From a Scene to the policies' settings and runs, for every panel and for questions about them."""

from dataclasses import replace
from typing import Any

from wstui.model.windows import SHORT_TRACE
from wstui.policies.defaults import suggested
from wstui.policies.run import Totals
from wstui.policies.settings import PolicySettings
from wstui.policies.steps import PolicyReplay
from wstui.policies.table import POLICIES
from wstui.policies.totals import totals
from wstui.state.cache import Pending, ResultCache
from wstui.state.scene import Scene

# A long run's first references are ready at once, while the rest is worked out.
_OPENING = 8192


def changed(scene: Scene, **changes: Any) -> Scene:
    return replace(scene, policies=replace(scene.policies, **changes))


def suited(scene: Scene, cache: ResultCache) -> PolicySettings:
    """The settings that suit the trace, whatever the user has chosen."""
    return cache.get("Choosing frames and a band", suggested, cache.gap_index(scene.source))


def settings_in(scene: Scene, cache: ResultCache) -> PolicySettings:
    return scene.policies.settings(replace(suited(scene, cache), window=scene.window))


def timeline_of(
    scene: Scene, cache: ResultCache, name: str = "", whole: bool = False
) -> PolicyReplay:
    """A policy's run, by default that of the one in front. It is quick near t, or else `whole`."""
    kind, gap_index = POLICIES[name or scene.policies.front], cache.gap_index(scene.source)
    label, run = (
        f"Running {kind.name}",
        (gap_index, kind.name, kind.only(settings_in(scene, cache))),
    )
    try:
        return cache.get(label, PolicyReplay.build, *run)
    except Pending:
        if whole or scene.t > _OPENING // 2 or len(gap_index.trace) <= _OPENING:
            raise
        return cache.get(label, PolicyReplay.build, *run, _OPENING)


def whole_run(scene: Scene, cache: ResultCache, name: str) -> Totals:
    gap_index, settings = cache.gap_index(scene.source), settings_in(scene, cache)
    only = POLICIES[name].only(settings)
    return cache.get(f"Running {name}", totals, gap_index.trace, name, only, gap_index)


def is_long(scene: Scene, cache: ResultCache) -> bool:
    return len(cache.trace(scene.source)) > SHORT_TRACE


def is_log(scene: Scene, cache: ResultCache) -> bool:
    return is_long(scene, cache) if scene.policies.log is None else scene.policies.log


def shows_totals(scene: Scene) -> bool:
    """A total would give away a column that is being asked for."""
    return not scene.asked and "totals" not in scene.hidden


def explains(scene: Scene) -> bool:
    return not scene.asked and "explanation" not in scene.hidden
