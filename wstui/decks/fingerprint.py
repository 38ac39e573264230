"""Whether a slide still shows what it showed when it was made.

The fingerprint is taken of the model's numbers and not of the picture, so that improving
how a view is drawn causes no warning.
"""

import hashlib

from wstui.decks.deck import SlideStep
from wstui.state.cache import ResultCache, digest
from wstui.state.scene import Scene
from wstui.views.registry import view_named


def fingerprint(scene: Scene, cache: ResultCache) -> str:
    """A hash of the traces on show, a hyphen, and a hash of the view's results."""
    view = view_named(scene.view)
    digests = [cache.get("Checking", digest, cache.trace(each)) for each in view.sources(scene)]
    trace_part = _short_hash(digests) if digests else ""
    return f"{trace_part}-{_short_hash(view.fingerprint(scene, cache))}"


def what_changed(step: SlideStep, scene: Scene, cache: ResultCache) -> str:
    """A warning for the lecturer, or nothing. `scene` is the step's, as it can be shown now."""
    if not step.check:
        return ""
    now = fingerprint(scene, cache)
    if now == step.check:
        return ""
    same_trace = now.partition("-")[0] == step.check.partition("-")[0]
    what = "result" if same_trace else "trace"
    return f"The {what} has changed since this slide was made, so its caption may be wrong."


def _short_hash(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:8]
