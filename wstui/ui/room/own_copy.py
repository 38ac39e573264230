"""A guest's own copy: a desk with no files, and a way back to the lecture."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from wstui.draw.line import Line, wrap
from wstui.draw.theme import CURSOR, KEY, STRONG
from wstui.library import Library
from wstui.scene import Scene
from wstui.ui.desk import Desk
from wstui.ui.layer import Command, Layer
from wstui.views.screen import Chrome


@dataclass(frozen=True)
class Surroundings:
    lecture: bool = False
    # That of a poll which this guest has yet to answer.
    question: str = ""


class OwnCopy:
    """Taking a new scene keeps the desk that was in use, so that no work is lost by a key."""

    def __init__(self, library: Library, wake: Callable[[], None]) -> None:
        self.library, self._wake = library, wake
        self.desk = Desk(Scene(), library)
        self.earlier: Desk | None = None
        self.surroundings = Surroundings()
        self.showing = self._used = False

    def take(self, scene: Scene) -> None:
        if self._used:
            self.earlier = self.desk
        self.desk, self._used = Desk(scene, self.library), False
        self.desk.wake = self._wake
        self.desk.push(_WayBack(self.desk, self))
        if self.earlier:
            self.desk.say("This is a new copy of the lecture. R brings back your earlier one.")

    def show(self, size: tuple[int, int], ascii: bool, surroundings: Surroundings) -> None:
        self.desk.size, self.desk.ascii = size, ascii
        self.surroundings, self.showing = surroundings, True

    def press(self, key: str) -> None:
        self.desk.press(key)
        self._used = self._used or self.showing

    def watch(self) -> None:
        self.showing = False

    def swap(self) -> None:
        if earlier := self.earlier:
            earlier.size, earlier.ascii = self.desk.size, self.desk.ascii
            self.desk, self.earlier = earlier, self.desk


class _WayBack(Layer):
    def __init__(self, desk: Desk, own: OwnCopy) -> None:
        super().__init__(desk)
        self._own = own

    def commands(self) -> Sequence[Command]:
        own = self._own
        return [
            *(
                [Command(("W",), "watch the lecture", own.watch)]
                if own.surroundings.lecture
                else []
            ),
            *([Command(("R",), "return to your other copy", own.swap)] if own.earlier else []),
            Command(("U",), "Unicode or plain ASCII", self._toggle_ascii),
        ]

    def _toggle_ascii(self) -> None:
        self.desk.ascii = not self.desk.ascii

    def dress(self, chrome: Chrome, width: int, height: int) -> Chrome:
        surroundings, layers = self._own.surroundings, self.desk.layers
        if surroundings.question:
            how = "esc, then W" if any(layer.modal for layer in layers) else "W"
            call = Line((" Poll ", CURSOR), " Press ", (how, KEY), " to answer: ")
            return replace(chrome, notice=wrap(width, call, surroundings.question)[:2])
        if not surroundings.lecture or len(layers) > 1:
            return chrome
        line = Line(("Your own copy.", STRONG), " Nobody else sees it.")
        keys = Line(("R", KEY), " other copy  ") if self._own.earlier else Line()
        return replace(chrome, notice=[line.right(width, keys, ("W", KEY), " watch the lecture")])
