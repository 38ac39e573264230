"""Whether a slide still shows what it showed when it was made.

The fingerprint is taken of the model's numbers and not of the picture, so that a better picture
sets off no alarm.
"""

import hashlib

from wstui.decks.deck import SlideStep
from wstui.policies.totals import totals
from wstui.state.cache import ResultCache, digest
from wstui.state.queries.curves import live_curves
from wstui.state.queries.machines import machine
from wstui.state.queries.policies import settings_in
from wstui.state.scene import Scene


def fingerprint(scene: Scene, cache: ResultCache) -> str:
    """The trace's part, a hyphen, and the result's."""
    if scene.view == "memory":
        programs = machine(scene, cache).programs.values()
        return "-" + _short([(one.number, one.references, one.faults) for one in programs])
    sources = [scene.source, scene.curves.other if scene.view == "curves" else None]
    traces = [cache.get("Checking", digest, cache.trace(each)) for each in sources if each]
    return f"{_short(traces)}-{_short(_result(scene, cache))}"


def what_changed(step: SlideStep, scene: Scene, cache: ResultCache) -> str:
    """A warning for the lecturer, or nothing. `scene` is the step's, as it can be shown now."""
    if not step.check or (now := fingerprint(scene, cache)) == step.check:
        return ""
    what = "result" if now.split("-")[0] == step.check.split("-")[0] else "trace"
    return f"The {what} has changed since this slide was made, so its caption may be wrong."


def _result(scene: Scene, cache: ResultCache) -> list[object]:
    gap_index, window = cache.gap_index(scene.source), scene.window
    curves = live_curves(scene.source, cache, window).at(scene.t).only([window])
    numbers = [gap_index.members(scene.t, window), curves.size_sum, curves.missing_count]
    result: list[object] = [each.tolist() for each in numbers]
    if scene.view == "policies":
        settings = settings_in(scene, cache)
        for name in scene.policies.pair:
            result.append(
                cache.get("Checking", totals, gap_index.trace, name, settings, gap_index).faults
            )
    return result


def _short(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:8]
