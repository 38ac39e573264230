"""The lecturer's side of a classroom: how to join, who is here, and the way to a poll."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.classroom.auth import Invitation
from wstui.classroom.polls import Poll, VoteStore
from wstui.classroom.screens.asking import choose_poll, open_poll
from wstui.classroom.screens.join_card import JoinCard
from wstui.classroom.screens.lesson_keys import lesson_on_top, run_despite_lesson
from wstui.classroom.screens.poll import PollOverlay, poll_on
from wstui.render.line import Line, first_that_fits
from wstui.render.theme import KEY, STRONG
from wstui.ui.commands import Command
from wstui.ui.dialogs.prompt import Confirm
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.ui.slides.presenter import Presenter
from wstui.util.text import count


class LecturerOverlay(Overlay):
    def __init__(
        self, session: Session, invitation: Invitation, store: VoteStore | None = None
    ) -> None:
        """Puts itself on the session, with the card that says how to join."""
        super().__init__(session)
        self.invitation = invitation
        self.store = store
        self.polls: list[Poll] = []
        self.guests = 0
        self._watching = 0
        # The room supplies it. It is called as each of the lecturer's frames is drawn.
        self.on_frame: Callable[[], None] = lambda: None
        self._scene = session.scene
        # When the lecture last moved on. Guests are not idle while it does.
        self.moved_at = time.monotonic()
        session.overlays.insert(0, self)
        # A deck's first slide may have asked its question before there was a room.
        for overlay in session.overlays[:]:
            if isinstance(overlay, Presenter):
                self.take_poll(overlay)
        self._show_card()

    def set_counts(self, guests: int, watching: int) -> None:
        if guests != self.guests or watching != self._watching:
            self.guests = guests
            self._watching = watching
            self.session.wake()

    @property
    def head_count(self) -> str:
        watching = f"{self._watching} watching"
        others = self.guests - self._watching
        return f"{watching}, {count(others, 'own session')}" if others else watching

    def commands(self) -> Sequence[Command]:
        return [
            Command(("J",), "how to join the classroom", self._show_card),
            Command(("Q",), "put a question to the room", partial(choose_poll, self)),
        ]

    def take_poll(self, presenter: Presenter) -> None:
        if question := presenter.question:
            caption = presenter.deck[presenter.place].caption
            ask = partial(open_poll, self, question, caption, presenter.reveal, presenter)
            self.session.attempt(ask)

    def intercept_key(self, key: str) -> bool:
        return run_despite_lesson(self, key)

    def _show_card(self) -> None:
        self.session.push(JoinCard(self.session, self.invitation, lambda: self.head_count))

    def allows_quitting(self) -> bool:
        if not self.guests or isinstance(self.session.overlays[-1], _QuitQuestion):
            return True
        question = f"You have {count(self.guests, 'guest')} still here. End the class and quit?"
        self.session.push(_QuitQuestion(self.session, question, self._quit))
        return False

    def _quit(self) -> None:
        self.session.closed = True

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        if self.session.scene != self._scene:
            self._scene = self.session.scene
            self.moved_at = time.monotonic()
        self.on_frame()
        top = self.session.overlays[-1]
        crowded = top.modal or isinstance(top, JoinCard) or lesson_on_top(self.session)
        if crowded and not isinstance(top, PollOverlay):
            return chrome
        return replace(chrome, notice=[self._line(width)])

    def _line(self, width: int) -> Line:
        """How to join and who is here, as fully as fits on one row."""
        code = Line("code ", (self.invitation.shown_code, STRONG))
        # While a poll is on show, Q may reveal its answer instead.
        poll = Line() if poll_on(self.session) else Line("  ", ("Q", KEY), " poll")
        keys = Line("  ", ("J", KEY), " join", poll)
        here = f"{self.guests} here"
        join = Line((self.invitation.url or self.invitation.command, STRONG), "  ", code)
        join = first_that_fits(width - len(here) - 2, join, code)
        tails = [
            Line(self.head_count, keys),
            Line(self.head_count, poll),
            Line(here, keys),
            Line(here),
        ]
        return Line(join).right(width, first_that_fits(width - join.width - 2, *tails))


class _QuitQuestion(Confirm):
    """A second ctrl+c is a yes."""
