"""Asking for one line of text, or for a yes or a no."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.render.layout import rule
from wstui.render.line import Line, wrap
from wstui.render.theme import KEY, STRONG
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Command, Overlay
from wstui.ui.session import Session
from wstui.ui.widgets.text_input import TextInput


class BoxDialog(Overlay):
    """A dialog with a box that takes every printable key."""

    modal = True

    def __init__(self, session: Session, text: str = "") -> None:
        super().__init__(session)
        self.box = TextInput(text)

    def type(self, key: str) -> bool:
        return self.box.press(key)

    def paste(self, text: str) -> None:
        self.box.insert(text)

    def box_line(self, width: int) -> Line:
        return Line(("> ", KEY), self.box.line(width - 2))


class Prompt(BoxDialog):
    """It stays open, with the text intact, if `accept` refuses it."""

    def __init__(
        self,
        session: Session,
        title: str,
        text: str,
        accept: Callable[[str], object],
        help: str = "",
    ) -> None:
        super().__init__(session, text)
        self._title, self._accept, self._help = title, accept, help

    def commands(self) -> Sequence[Command]:
        return [
            Command(("enter",), "accept", self._enter, "accept"),
            Command(("escape",), "cancel", self.close, "cancel"),
            *([] if self.box.text else [Command(("?",), "hint", self._hint, "hint")]),
        ]

    def _enter(self) -> None:
        self._accept(self.box.text.strip())
        self.close()

    def _hint(self) -> None:
        self.session.say(f"Type {self._help or self._title}.")

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        title = f"{self._title}: {self._help}" if self._help else self._title
        return replace(chrome, panel=[rule(width, title), self.box_line(width)])


class Confirm(Overlay):
    modal = True

    def __init__(
        self,
        session: Session,
        question: str,
        yes: Callable[[], object],
        no: Callable[[], object] = lambda: None,
    ) -> None:
        super().__init__(session)
        self._question, self._yes, self._no = question, yes, no

    def commands(self) -> Sequence[Command]:
        return [
            Command(("y", "Y"), "yes", partial(self._answer, self._yes), "yes"),
            Command(("n", "N", "escape"), "no", partial(self._answer, self._no), "no"),
        ]

    def _answer(self, callback: Callable[[], object]) -> None:
        self.close()
        callback()

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        return replace(chrome, panel=[rule(width), *wrap(width, (self._question, STRONG))[:4]])
