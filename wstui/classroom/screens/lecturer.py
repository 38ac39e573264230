"""The lecturer's side of a classroom: how to join, who is here, and the way to a poll."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from wstui.classroom.screens.asking import choose_poll
from wstui.classroom.screens.lessons import lesson_on_top, run_past_a_lesson
from wstui.classroom.screens.poll import Poll
from wstui.render.layout import rule
from wstui.render.line import Line, beside, first_that_fits, wrap
from wstui.render.theme import KEY, STRONG
from wstui.ui.commands import Command
from wstui.ui.dialogs.prompt import Confirm
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.util.text import count

_NAME_COLUMN = 10


@dataclass(frozen=True)
class Invitation:
    command: str
    code: str
    fingerprint: str
    loopback: bool

    @property
    def facts(self) -> list[tuple[str, str]]:
        return [("join", self.command), ("code", self.code), ("host key", self.fingerprint)]

    @property
    def reach(self) -> str:
        who = "Only this machine can join: see --listen." if self.loopback else "Any name will do."
        return f"The code is the password. {who}"


class Lectern(Overlay):
    def __init__(self, session: Session, invitation: Invitation) -> None:
        """Puts itself on the session, with the card that says how to join."""
        super().__init__(session)
        self.invitation = invitation
        self.guests = self._in_copies = 0
        # The room supplies it. It is called as each of the lecturer's frames is drawn.
        self.drawn: Callable[[], None] = lambda: None
        self._scene, self.moved_at = session.scene, time.monotonic()
        session.overlays.insert(0, self)
        self._show_card()

    def count(self, guests: int, in_copies: int) -> None:
        self.guests, self._in_copies = guests, in_copies
        self.session.wake()

    @property
    def head_count(self) -> str:
        watching = f"{self.guests - self._in_copies} watching"
        copies = count(self._in_copies, "own copy", "own copies")
        return f"{watching}, {copies}" if self._in_copies else watching

    def commands(self) -> Sequence[Command]:
        return [
            Command(("J",), "how to join the classroom", self._show_card),
            Command(("Q",), "put a question to the room", partial(choose_poll, self)),
        ]

    def intercept_key(self, key: str) -> bool:
        return run_past_a_lesson(self, key)

    def _show_card(self) -> None:
        self.session.push(_Card(self))

    def allows_quitting(self) -> bool:
        if not self.guests or isinstance(self.session.overlays[-1], _Quitting):
            return True
        question = f"{count(self.guests, 'guest')} still here. End the class and quit?"
        self.session.push(
            _Quitting(self.session, question, partial(setattr, self.session, "closed", True))
        )
        return False

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        if self.session.scene != self._scene:
            self._scene, self.moved_at = self.session.scene, time.monotonic()
        self.drawn()
        top = self.session.overlays[-1]
        crowded = top.modal or isinstance(top, _Card) or lesson_on_top(self.session)
        if crowded and not isinstance(top, Poll):
            return chrome
        return replace(chrome, notice=[self._line(width)])

    def _line(self, width: int) -> Line:
        code = Line("code ", (self.invitation.code, STRONG))
        keys = Line("  ", ("J", KEY), " join  ", ("Q", KEY), " poll")
        here = f"{self.guests} here"
        join = Line((self.invitation.command, STRONG), "  ", code)
        join = first_that_fits(width - len(here) - 2, join, code)
        tails = Line(self.head_count, keys), Line(here, keys), Line(here)
        return Line(join).right(width, first_that_fits(width - join.width - 2, *tails))


class _Quitting(Confirm):
    """A second ctrl+c is a yes."""


class _Card(Overlay):
    """Any key puts it away, and then does what it always does."""

    def __init__(self, lectern: Lectern) -> None:
        super().__init__(lectern.session)
        self._lectern = lectern

    def type(self, key: str) -> bool:
        self.close()
        return key in ("J", "escape", "enter")

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        invitation = self._lectern.invitation
        lines = [rule(width, f"The classroom is open: {self._lectern.head_count}")]
        for name, value in invitation.facts:
            lines += beside([Line(name)], _NAME_COLUMN, wrap(width - _NAME_COLUMN, (value, KEY)))
        hints = [("J", "hide this"), ("Q", "poll"), *chrome.hints]
        return replace(chrome, panel=[*lines, *wrap(width, invitation.reach)], hints=hints)
