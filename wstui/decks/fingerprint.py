"""Whether a slide still shows what it showed when it was made.

The fingerprint is taken of the model's numbers and not of the picture, so that a better picture
sets off no alarm.
"""

import hashlib

from wstui.decks.deck import SlideStep
from wstui.state.cache import ResultCache, digest
from wstui.state.scene import Scene
from wstui.views.registry import view_named


def fingerprint(scene: Scene, cache: ResultCache) -> str:
    """The trace's part, a hyphen, and the result's."""
    view = view_named(scene.view)
    digests = [cache.get("Checking", digest, cache.trace(each)) for each in view.sources(scene)]
    trace_part = _short(digests) if digests else ""
    return f"{trace_part}-{_short(view.fingerprint(scene, cache))}"


def what_changed(step: SlideStep, scene: Scene, cache: ResultCache) -> str:
    """A warning for the lecturer, or nothing. `scene` is the step's, as it can be shown now."""
    if not step.check or (now := fingerprint(scene, cache)) == step.check:
        return ""
    what = "result" if now.split("-")[0] == step.check.split("-")[0] else "trace"
    return f"The {what} has changed since this slide was made, so its caption may be wrong."


def _short(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:8]
