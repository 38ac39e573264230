"""How a view declares its keys, its settings and its commands for --plain.

These are plain tables. The footer, the help, the palette and the settings box are all made from
them, so a key is written down once:

    Action(("z",), "zoom out", zoom_out, footer="zoom")
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from wstui.state.cache import ResultCache
from wstui.state.scene import Scene, Source

# Raising InputError refuses the change: the message is shown and the scene stays as it was.
SceneChange: TypeAlias = Callable[[Scene, ResultCache], Scene]
# Paragraphs of prose about a scene, for --plain.
Describe: TypeAlias = Callable[[Scene, ResultCache], Iterable[str]]


class MenuItem(NamedTuple):
    name: str
    about: str
    # The heading that it is listed under.
    group: str


class Setting(NamedTuple):
    """A value that the user types, or picks from a list."""

    label: str
    help: str
    # The present value, as text.
    get: Callable[[Scene, ResultCache], str]
    # The scene with the value that was typed. Raises InputError for a bad one.
    put: Callable[[Scene, ResultCache, str], Scene]
    # The values to pick from, each with a line about it.
    choices: Callable[[], Mapping[str, str]] | None = None
    # In place of `choices`: a longer list, which has headings and may depend on the scene.
    menu: Callable[[Scene, ResultCache], Sequence[MenuItem]] | None = None
    # Several of the menu's items are chosen, and the value is their names with commas between.
    several: bool = False

    def listed(self, scene: Scene, cache: ResultCache) -> list[str]:
        """The values to pick from, or nothing if the value is typed."""
        if self.menu:
            return [item.name for item in self.menu(scene, cache)]
        return list(self.choices()) if self.choices else []


class SourceWanted(NamedTuple):
    """A trace that the user picks in the open dialog."""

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
    # Whether the mouse wheel does this too. Only for a key that scrolls or selects.
    scrolls: bool = False
    # The part of the view that it is about. While that is hidden, the footer leaves it out.
    part: str = ""


class PlainCommands(NamedTuple):
    """What a view adds to --plain. Its keys and settings work there without any of this."""

    # Said after the first description of the view.
    invitation: str = "Enter steps."
    # Sentences that go before the usual help.
    help: Sequence[str] = ()
    # Words that go to this view and change its scene, from any view.
    changes: Mapping[str, SceneChange] = {}
    # Words that only say something.
    reports: Mapping[str, Describe] = {}
    # Whether enter alone means `play`, rather than one step.
    enter_plays: Callable[[Scene], bool] = lambda scene: False
    # How far `play` goes when it is given no number.
    play_length: Callable[[Scene], int] = lambda scene: 10
