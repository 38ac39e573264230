"""Whatever lies over a view and has first claim on the keys: a dialog, a lesson, a deck, a room."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING

from wstui.render.glyphs import key_names
from wstui.state.scene import Scene
from wstui.ui.frame import Chrome

if TYPE_CHECKING:
    from wstui.ui.session import Session

_KEY_NAMES = {
    "left": "←",
    "right": "→",
    "up": "↑",
    "down": "↓",
    "escape": "esc",
    "delete": "Del",
    "home": "Home",
    "end": "End",
    "pageup": "PgUp",
    "pagedown": "PgDn",
}


@dataclass(frozen=True)
class Command:
    """A key, ready to run. The footer, the help and the palette are made from these."""

    keys: tuple[str, ...]
    help: str
    run: Callable[[], object]
    footer: str = ""


def key_name(key: str) -> str:
    return key_names(_KEY_NAMES.get(key, key))


def hints(commands: Iterable[Command]) -> list[tuple[str, str]]:
    """The footer's entries. Neighbours with one word share an entry: `← → step`."""
    shown = (command for command in commands if command.footer and command.keys)
    return [
        (" ".join(key_name(command.keys[0]) for command in group), word)
        for word, group in groupby(shown, lambda command: command.footer)
    ]


class Overlay:
    # No key gets past a modal overlay to those beneath it.
    modal = False
    # A classroom's watchers see what a public overlay does to the scene, the title and the panel.
    # Its `decorate_frame` is then called for their sizes too.
    public = False

    def __init__(self, session: "Session") -> None:
        self.session = session

    def commands(self) -> Sequence[Command]:
        return ()

    def intercept_key(self, key: str) -> bool:
        """Take a key ahead of the overlays above. Returns whether it was taken."""
        return False

    def allows_quitting(self) -> bool:
        """An overlay that says no should ask the user, and set `session.closed` on a yes."""
        return True

    def type(self, key: str) -> bool:
        """Take a key that is none of the commands, as a box does. Returns whether it was taken."""
        return False

    def paste(self, text: str) -> None:
        """Take pasted text, if there is a box for it."""

    def click(self, x: int, y: int) -> bool:
        """Take a click, counted from the margin and the top line. Returns whether it was taken."""
        return False

    def scene(self, scene: Scene) -> Scene:
        """The scene to draw, given the one beneath."""
        return scene

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        """Add to what surrounds the view. `width` is inside the margins, `height` whole."""
        return chrome

    def close(self) -> None:
        if self in self.session.overlays:
            self.session.overlays.remove(self)
