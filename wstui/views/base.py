"""What a view is made of. Keys, the footer, the help and the palette all come from these tables."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from wstui.render.line import Line
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene, Source

if TYPE_CHECKING:
    from wstui.render.charts.chart import Chart
    from wstui.render.table import Table

# Raising InputError refuses the change: the message is shown and the scene stays as it was.
SceneChange: TypeAlias = Callable[[Scene, ResultCache], Scene]
Draw: TypeAlias = Callable[[Scene, ResultCache, "Area"], list[Line]]
Click: TypeAlias = Callable[[Scene, ResultCache, "Area", int, int], Scene]

COMPACT_ROWS = 13


@dataclass(frozen=True)
class Area:
    """The room that a view has, inside the screen's margins. It may use fewer rows."""

    width: int
    height: int
    # Wider cells are wanted wherever they fit.
    projector: bool = False

    @property
    def compact(self) -> bool:
        """A lesson or a caption sits beneath, so only the heart of the view is drawn."""
        return self.height <= COMPACT_ROWS


@dataclass(frozen=True)
class Setting:
    """A value that the user types, or picks from `choices` (each with a line about it)."""

    label: str
    help: str
    get: Callable[[Scene, ResultCache], str]
    put: Callable[[Scene, ResultCache, str], Scene]
    choices: Callable[[], Mapping[str, str]] | None = None


@dataclass(frozen=True)
class SourceWanted:
    """A string that the user picks in the open dialog."""

    title: str
    put: Callable[[Scene, ResultCache, Source], Scene]


@dataclass(frozen=True)
class Action:
    """What a key does: change the scene at once, or ask for something first."""

    # As Textual names them, but a printable key is its own character. The first is the one shown.
    keys: tuple[str, ...]
    help: str
    do: SceneChange | Setting | SourceWanted
    # Its word in the footer, which lists as many as fit, in order. Neighbours may share one.
    footer: str = ""
    applies: Callable[[Scene], bool] = lambda scene: True


@dataclass(frozen=True)
class View:
    # A short paragraph for the help, and a definition of each number and glyph on show.
    about: str
    terms: Mapping[str, str]
    # The items of the status line, the most important first.
    status: Callable[[Scene, ResultCache], Sequence[Line]]
    draw: Draw
    actions: Sequence[Action]
    settings: Sequence[Setting]
    # While playing: one beat, and the seconds between beats.
    beat: SceneChange
    pace: Callable[[Scene], float]
    exports: Callable[[Scene, ResultCache], "Sequence[Table | Chart]"]
    click: Click = lambda scene, *_: scene
    # If the footer is to offer the settings, the key that it lists them before.
    settings_before: str = ""
    # The terms of the panel on show, which the help defines first.
    first_terms: Callable[[Scene], Sequence[str]] = lambda scene: ()
