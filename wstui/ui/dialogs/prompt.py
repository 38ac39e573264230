"""Asking for one line of text, or for a yes or a no.

session.push(Prompt(session, "Caption", "", set_caption))
session.push(Confirm(session, "Delete this step?", delete))
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.render.layout import rule
from wstui.render.line import Line, wrap
from wstui.render.theme import KEY, STRONG
from wstui.ui.commands import Command
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.ui.widgets.text_input import TextInput

_QUESTION_ROWS = 4


class BoxDialog(Overlay):
    """A dialog with a box that takes every printable key."""

    modal = True

    def __init__(self, session: Session, text: str = "") -> None:
        super().__init__(session)
        self.box = TextInput(text)

    @property
    def text_input(self) -> TextInput | None:
        return self.box

    def type(self, key: str) -> bool:
        return self.box.press(key)

    def paste(self, text: str) -> None:
        self.box.insert(text)

    def box_line(self, width: int) -> Line:
        return Line(("> ", KEY), self.box.line(width - 2))


class Prompt(BoxDialog):
    """Asks for a line of text. It stays open with its text if `accept` raises InputError."""

    def __init__(
        self,
        session: Session,
        title: str,
        text: str,
        accept: Callable[[str], object],
        help: str = "",
    ) -> None:
        super().__init__(session, text)
        self._title = title
        self._accept = accept
        self._help = help

    def commands(self) -> Sequence[Command]:
        commands = [
            Command(("enter",), "accept", self._enter, "accept"),
            Command(("escape",), "cancel", self.close, "cancel"),
        ]
        if not self.box.text:
            commands.append(Command(("?",), "hint", self._hint, "hint"))
        return commands

    def _enter(self) -> None:
        self._accept(self.box.text.strip())
        self.close()

    def _hint(self) -> None:
        self.session.say(f"Type {self._help or self._title}.")

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        title = f"{self._title}: {self._help}" if self._help else self._title
        return replace(chrome, panel=[rule(width, title), self.box_line(width)])


class Confirm(Overlay):
    """Asks a question, and calls `yes` or `no`."""

    modal = True

    def __init__(
        self,
        session: Session,
        question: str,
        yes: Callable[[], object],
        no: Callable[[], object] = lambda: None,
    ) -> None:
        super().__init__(session)
        self._question = question
        self._yes = yes
        self._no = no

    def commands(self) -> Sequence[Command]:
        return [
            Command(("y", "Y"), "yes", partial(self._answer, self._yes), "yes"),
            Command(("n", "N", "escape"), "no", partial(self._answer, self._no), "no"),
        ]

    def _answer(self, callback: Callable[[], object]) -> None:
        self.close()
        callback()

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        question = wrap(width, (self._question, STRONG))[:_QUESTION_ROWS]
        return replace(chrome, panel=[rule(width), *question])
