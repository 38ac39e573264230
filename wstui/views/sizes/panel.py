"""What a panel of the Sizes view is made of, and the helpers that the panels share.

A lesson may hide a result while it asks about it. So a panel passes each result through `total`
(for the whole run) or `outcome` (at time t), which put a question mark in its place.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from wstui.render.line import Line, Piece, wrap
from wstui.render.theme import KEY, STRONG
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.views import timeline
from wstui.views.actions import Action, Setting
from wstui.views.base import Area
from wstui.views.panels import Panel, paragraph, shows_results
from wstui.views.parts import part_rows

EXAMPLE_KEY = "O"
# From this width, a panel's explanation needs one row fewer.
_WIDE = 150


@dataclass(frozen=True, kw_only=True)
class SizesPanel(Panel):
    # What it shows, in a few words, for the status line.
    title: str
    actions: Sequence[Action]
    # Bundled traces that suit it, which one key opens in turn.
    examples: Sequence[str]
    settings: Sequence[Setting] = ()
    # Undoes any setting that would keep a newly opened example from showing.
    on_example: Callable[[Scene], Scene] = lambda scene: scene


class UnsuitedError(InputError):
    """The open trace lacks something that the panel needs."""


def changed(scene: Scene, **changes: Any) -> Scene:
    """The scene with some of the Sizes view's own fields changed."""
    return replace(scene, sizes=replace(scene.sizes, **changes))


def next_example(scene: Scene, examples: Sequence[str]) -> str:
    """The example after the one that is open, or else the first."""
    source = scene.source
    if source.kind != "bundled" or source.value not in examples:
        return examples[0]
    return examples[(examples.index(source.value) + 1) % len(examples)]


def offer(scene: Scene, examples: Sequence[str]) -> Line:
    return Line(
        "Press ", (EXAMPLE_KEY, KEY), f" to open the example {next_example(scene, examples)}."
    )


def total(scene: Scene, text: str) -> Piece:
    """A result over the whole run, unless a question hides it."""
    return (text if "totals" not in scene.hidden else "?", STRONG)


def outcome(scene: Scene, text: str) -> Piece:
    """A result at t, unless it is being asked for."""
    return ("?" if scene.asked else text, STRONG)


def total_in_words(scene: Scene, text: str) -> str:
    return text if "totals" not in scene.hidden else "unknown"


def outcome_in_words(scene: Scene, text: str) -> str:
    return "unknown" if scene.asked else text


def explained(scene: Scene) -> bool:
    """Whether to show a panel's sentences, which would give away any result that is hidden."""
    return shows_results(scene) and scene.shows("explanation")


def explanation(scene: Scene, area: Area, main: Piece, optional: Piece = "") -> list[Line]:
    """The sentences under a panel. They always take the same rows, so the picture stays still."""
    if not explained(scene):
        return []
    rows = 2 if area.compact or area.width >= _WIDE else 3
    both = Line(main, " ", optional)
    words = both if len(wrap(area.width, both)) <= rows else main
    return part_rows(scene, "explanation", paragraph(area.width, rows, words))


def stepped(scene: Scene, name: str, values: Sequence[int], now: int, direction: int) -> Scene:
    """The scene with field `name` moved from `now` to the next or the previous of some values."""
    return changed(scene, **{name: timeline.neighbour(values, now, direction)})
