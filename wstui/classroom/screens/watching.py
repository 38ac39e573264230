"""What a watcher sees: the lecture, which all share, over a few lines of their own."""

from collections.abc import Callable
from dataclasses import replace

from wstui.classroom.screens.poll import Poll, Voter, poll_on
from wstui.course.asking import revealed
from wstui.render.glyphs import RIGHT, WRONG, ascii_only
from wstui.render.line import Line, wrap
from wstui.render.theme import BAD, GOOD, KEY, PLAIN, STRONG
from wstui.state.scene import Scene
from wstui.ui import frame as screen
from wstui.ui.commands import Command, hints
from wstui.ui.frame import LEAST_HEIGHT, LEAST_WIDTH, MARGIN, Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.ui.widgets.text_input import TextInput
from wstui.util.errors import InputError
from wstui.util.text import sentence

_LONGEST_ANSWER = 200
_NOTICE_ROWS = 3
_HELP = (
    "You are watching the lecturer's screen, live. W gives you your own copy of it, where every "
    "key works and L opens the lessons; W again brings you back. If you see odd symbols, press U."
)
_HOW_TO_ANSWER = {
    "set": "type the pages, with spaces between them",
    "number": "type a number, a fraction or a percentage",
    "choice": "type a letter",
    "cells": "type a set for each ? column, like 1 2 | 1 2 6",
}


def _public_scene(session: Session, without: Overlay | None = None) -> Scene:
    scene = session.scene
    for overlay in session.overlays:
        if overlay.public and overlay is not without:
            scene = overlay.scene(scene)
    return scene


def scene_to_copy(session: Session) -> Scene:
    """Never that of an open poll, whose answer a copy would show."""
    poll = poll_on(session)
    scene = _public_scene(session, without=poll if poll and not poll.revealed else None)
    return replace(revealed(scene), playing=False)


def lecture_frame(session: Session, width: int, height: int, ascii: bool) -> list[Line]:
    """The scene and the public overlays, with no dialog or notice. The last two rows are blank."""
    with ascii_only(ascii):
        chrome = Chrome(audience=True)
        for overlay in session.overlays:
            if overlay.public:
                inner = max(width, LEAST_WIDTH) - 2 * MARGIN
                chrome = overlay.decorate_frame(chrome, inner, max(height, LEAST_HEIGHT))
        chrome = replace(chrome, notice=[Line()], hints=(), last_hints=())
        return screen.compose(_public_scene(session), session.cache, chrome, width, height)


class Seat:
    """One watcher's keys and lines. On the lecturer's session it changes nothing but a poll."""

    def __init__(
        self,
        lecture: Session,
        voter: Voter,
        ascii: bool,
        take_copy: Callable[[], None],
        leave: Callable[[], None],
    ) -> None:
        self._lecture, self.voter, self.ascii = lecture, voter, ascii
        self._take_copy, self._leave = take_copy, leave
        self._notice: tuple[str, bool] | None = None
        self._poll: Poll | None = None
        self._box, self._aside, self._revealed = TextInput(), False, False
        self._catch_up()
        if self._poll:
            self._poll.welcome(voter)

    def _catch_up(self) -> Poll | None:
        """The poll that this guest has yet to answer. A new one starts with an empty box."""
        if (poll := poll_on(self._lecture)) is not self._poll:
            self._poll, self._box, self._aside, self._notice = poll, TextInput(), False, None
        if (now := bool(poll and poll.revealed)) != self._revealed:
            # A notice would cover the line that says how this guest did.
            self._revealed, self._notice = now, None
        return poll if poll and poll.awaits(self.voter) else None

    @property
    def question(self) -> str:
        poll = self._catch_up()
        return poll.question.prompt if poll else ""

    @property
    def _typing(self) -> bool:
        return bool(self._catch_up()) and not self._aside

    def say(self, message: str, bad: bool = False) -> None:
        self._catch_up()
        self._notice = sentence(message), bad

    def refuse_during_poll(self) -> None:
        if self._catch_up():
            raise InputError("A copy would give the answer away. Press enter and answer first.")

    def _commands(self) -> list[Command]:
        if self._typing:
            return [
                Command(("enter",), "send", self._send, "send your answer"),
                Command(("escape",), "put aside", self._toggle_box, "not now"),
                Command(("ctrl+c",), "leave", self._leave, "leave"),
            ]
        marked = self._poll.answers.get(self.voter) if self._poll and self._poll.revealed else None
        why = marked.reply if marked else ""
        return [
            *([Command(("enter",), "answer", self._toggle_box, "answer")] if self.question else []),
            Command(("W", "w"), "own copy", self._take_copy, "your own copy"),
            Command(("U",), "ASCII", self._toggle_ascii, "Unicode" if self.ascii else "ASCII"),
            Command(("?",), "help", lambda: self.say(why or _HELP), "why" if why else "help"),
            Command(("q", "ctrl+c", "ctrl+d"), "leave", self._leave, "leave"),
        ]

    def press(self, key: str) -> None:
        self._notice = None
        command = next((command for command in self._commands() if key in command.keys), None)
        try:
            if command:
                command.run()
            elif not self._typing:
                self.say("You are watching. Press W for your own copy, where the keys work.")
            elif len(self._box.text) < _LONGEST_ANSWER or not (len(key) == 1 or key == "space"):
                self._box.press(key)
        except InputError as error:
            self.say(str(error), bad=True)

    def paste(self, text: str) -> None:
        if self._typing and len(self._box.text + text) > _LONGEST_ANSWER:
            self.say("That is too long to be an answer.", bad=True)
        elif self._typing:
            self._box.insert(text)

    def _send(self) -> None:
        if poll := self._catch_up():
            poll.answer(self.voter, self._box.text)

    def _toggle_box(self) -> None:
        self._aside = not self._aside

    def _toggle_ascii(self) -> None:
        self.ascii = not self.ascii

    def lines(self, width: int, height: int) -> list[Line]:
        """They cover the last rows of the lecture."""
        if width < LEAST_WIDTH or height < LEAST_HEIGHT:
            return []
        inner = width - 2 * MARGIN
        self._catch_up()
        with ascii_only(self.ascii):
            standing = self._standing(inner).cropped(inner)
            footer = screen.footer(Chrome(hints=hints(self._commands())), inner)
            lines = [standing, footer]
            if self._notice:
                message, bad = self._notice
                notice = wrap(inner, (message, BAD if bad else PLAIN))[:_NOTICE_ROWS]
                # Above the box, it would cover the question.
                lines = [standing, *notice] if self._typing else [*notice, footer]
            return [Line().at(MARGIN, line) for line in lines]

    def _standing(self, width: int) -> Line:
        poll = self._poll
        if poll is None:
            return Line(("Watching the lecture.", STRONG))
        if self._typing:
            hint = "" if self._box.text else " " + _HOW_TO_ANSWER[poll.question.kind]
            return Line(("> ", KEY), self._box.line(width - 2), hint)
        marked = poll.answers.get(self.voter)
        if marked is None:
            return Line("You did not answer." if poll.revealed else "You have not answered yet.")
        given = Line((marked.answer, STRONG)).cropped(width // 2)
        if not poll.revealed:
            return Line("You answered ", given, ". Wait for the result.")
        if marked.right:
            return Line((f"{RIGHT} Right.", GOOD), " You answered ", given)
        slip = f": {marked.slip}" if marked.slip else ""
        return Line((f"{WRONG} Not this time.", BAD), " You answered ", given, slip)
