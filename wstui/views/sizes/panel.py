"""What a panel of the Sizes view is made of, and the wording and keys that panels share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from wstui.render.line import Line, Piece, wrap
from wstui.render.theme import KEY, STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.units import parse_int
from wstui.views import timeline
from wstui.views.base import Action, Area, SceneChange, Setting
from wstui.views.panels import Panel

EXAMPLE_KEY = "O"


@dataclass(frozen=True, kw_only=True)
class SizesPanel(Panel):
    # What it shows, in a few words, for the status line.
    title: str
    actions: Sequence[Action]
    # Bundled traces that suit it, which one key opens in turn.
    examples: Sequence[str]
    settings: Sequence[Setting] = ()
    # Whether t moves anything in it.
    timed: bool = True
    # Undoes any setting that would keep a newly opened example from showing.
    on_example: Callable[[Scene], Scene] = lambda scene: scene


class UnsuitedError(InputError):
    """The open trace lacks something that the panel needs."""


def changed(scene: Scene, **changes: Any) -> Scene:
    return replace(scene, sizes=replace(scene.sizes, **changes))


def next_example(scene: Scene, examples: Sequence[str]) -> str:
    here = scene.source.value if scene.source.kind == "bundled" else ""
    return examples[(examples.index(here) + 1) % len(examples) if here in examples else 0]


def offer(scene: Scene, examples: Sequence[str]) -> Line:
    return Line("Press ", (EXAMPLE_KEY, KEY), f" to open {next_example(scene, examples)}.")


def total(scene: Scene, text: str) -> Piece:
    """A result over the whole run, unless a question keeps it back."""
    return ("?" if "totals" in scene.hidden else text, STRONG)


def outcome(scene: Scene, text: str) -> Piece:
    """A result at t, unless it is being asked for."""
    return ("?" if scene.asked else text, STRONG)


def total_in_words(scene: Scene, text: str) -> str:
    return "unknown" if "totals" in scene.hidden else text


def outcome_in_words(scene: Scene, text: str) -> str:
    return "unknown" if scene.asked else text


def explained(scene: Scene) -> bool:
    return not (scene.asked or {"explanation", "totals"} & {*scene.hidden})


def explanation(scene: Scene, area: Area, heart: Piece, more: Piece = "") -> list[Line]:
    """The sentences under a panel. They keep their rows, so that the picture above stays still."""
    if not explained(scene):
        return []
    rows = 2 if area.compact or area.width >= 150 else 3
    lines = wrap(area.width, heart, " ", more)
    if len(lines) > rows:
        lines = wrap(area.width, heart)
    if len(lines) > rows:
        lines[rows - 1] = Line(lines[rows - 1], " ", lines[rows]).cropped(area.width)
    return [*lines, *[Line()] * rows][:rows]


def stepped(
    name: str, values: Sequence[int], current: Callable[[Scene, ResultCache], int], direction: int
) -> SceneChange:
    """Move one of the scene's numbers to the next of some values."""

    def step(scene: Scene, cache: ResultCache) -> Scene:
        value = timeline.neighbour(values, current(scene, cache), direction)
        return changed(scene, **{name: value})

    return step


def number_setting(
    name: str, label: str, help: str, least: int = 1, usual: str | None = None
) -> Setting:
    """A whole number of the scene's. If there is a `usual`, that word or nothing restores None."""

    def get(scene: Scene, cache: ResultCache) -> str:
        value = getattr(scene.sizes, name)
        return str(usual if value is None else value)

    def put(scene: Scene, cache: ResultCache, text: str) -> Scene:
        restored = usual is not None and text.strip() in ("", usual)
        return changed(scene, **{name: None if restored else parse_int(label, text, least)})

    return Setting(label, help, get, put)
