"""From a Scene to the policies' settings and runs, for every panel and for questions about them."""

from dataclasses import replace
from typing import Any

from wstui.model.windows import SHORT
from wstui.policies.defaults import suggested
from wstui.policies.run import Totals
from wstui.policies.settings import Settings
from wstui.policies.steps import Timeline
from wstui.policies.table import POLICIES
from wstui.policies.totals import totals
from wstui.state.cache import Library, Pending
from wstui.state.scene import Scene

# A long run's first references are ready at once, while the rest is worked out.
_OPENING = 8192


def changed(scene: Scene, **changes: Any) -> Scene:
    return replace(scene, policies=replace(scene.policies, **changes))


def suited(scene: Scene, library: Library) -> Settings:
    """The settings that suit the trace, whatever the user has chosen."""
    return library.get("Choosing frames and a band", suggested, library.engine(scene.source))


def settings_in(scene: Scene, library: Library) -> Settings:
    return scene.policies.settings(replace(suited(scene, library), window=scene.window))


def timeline_of(scene: Scene, library: Library, name: str = "", whole: bool = False) -> Timeline:
    """A policy's run, by default that of the one in front. It is quick near t, or else `whole`."""
    kind, engine = POLICIES[name or scene.policies.front], library.engine(scene.source)
    label, run = f"Running {kind.name}", (engine, kind.name, kind.only(settings_in(scene, library)))
    try:
        return library.get(label, Timeline.build, *run)
    except Pending:
        if whole or scene.t > _OPENING // 2 or len(engine.trace) <= _OPENING:
            raise
        return library.get(label, Timeline.build, *run, _OPENING)


def whole_run(scene: Scene, library: Library, name: str) -> Totals:
    engine, settings = library.engine(scene.source), settings_in(scene, library)
    only = POLICIES[name].only(settings)
    return library.get(f"Running {name}", totals, engine.trace, name, only, engine)


def is_long(scene: Scene, library: Library) -> bool:
    return len(library.trace(scene.source)) > SHORT


def is_log(scene: Scene, library: Library) -> bool:
    return is_long(scene, library) if scene.policies.log is None else scene.policies.log


def shows_totals(scene: Scene) -> bool:
    """A total would give away a column that is being asked for."""
    return not scene.asked and "totals" not in scene.hidden


def explains(scene: Scene) -> bool:
    return not scene.asked and "explanation" not in scene.hidden
