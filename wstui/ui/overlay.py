"""An overlay lies over the view and gets keys before it: a dialog, a lesson, a deck, a classroom.

To make one, override the methods that you need, and show it with `session.push`:

    class Greeting(Overlay):
        modal = True

        def commands(self):
            return [Command(("escape",), "close the greeting", self.close, "close")]

        def decorate_frame(self, chrome, width, height):
            return replace(chrome, panel=[Line("Hello.")])

A method that takes input may raise InputError, whose message is shown. It may also raise Pending,
and is then called again when the work is done, so it should change nothing before that point.
"""

from collections.abc import Sequence

from wstui.state.scene import Scene
from wstui.ui.commands import Command
from wstui.ui.frame import Chrome
from wstui.ui.session import Session
from wstui.ui.widgets.text_input import TextInput


class Overlay:
    # Keys, pastes and the mouse do not get past a modal overlay to what is beneath it.
    modal = False
    # A classroom's watchers see what a public overlay does to the scene, the title and the panel.
    # Its `decorate_frame` is then called for their sizes too.
    public = False

    def __init__(self, session: Session) -> None:
        self.session = session

    def commands(self) -> Sequence[Command]:
        """What its keys do just now."""
        return ()

    def intercept_key(self, key: str) -> bool:
        """Take a key ahead of the overlays above. Returns whether it was taken."""
        return False

    def type(self, key: str) -> bool:
        """Take a key that is none of the commands, as a box does. Returns whether it was taken."""
        return False

    @property
    def text_input(self) -> TextInput | None:
        """The box that has the keys just now. The session copies from it and pastes into it."""
        return None

    def paste(self, text: str) -> None:
        """Take pasted text. Only a modal overlay is offered it."""

    def scroll(self, rows: int) -> None:
        """Take a turn of the wheel: -1 is up and 1 is down. Only a modal overlay is offered it."""

    def allows_quitting(self) -> bool:
        """An overlay that says no should ask the user, and set `session.closed` on a yes."""
        return True

    def update(self) -> None:
        """Catch up with finished work, or a scene that has played on, before a frame is drawn.

        Unlike `scene` and `decorate_frame`, it may change things.
        """

    def scene(self, scene: Scene) -> Scene:
        """The scene to draw, given the one beneath."""
        return scene

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        """Add to what surrounds the view. `width` is inside the margins; `height` is the screen's.

        A row takes clicks if it is a ClickableLine.
        """
        return chrome

    def close(self) -> None:
        if self in self.session.overlays:
            self.session.overlays.remove(self)
