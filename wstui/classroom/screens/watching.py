"""What a watcher sees: the lecture, which all share, over a few lines of their own.

`lecture_frame` draws the shared part. Each guest's `WatcherControls` draws the rest.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from wstui.classroom.description import UNWRAPPED, Description, buttons_for
from wstui.classroom.polls import Poll, Voter
from wstui.classroom.screens.poll import PollOverlay, poll_on, poll_overlay
from wstui.classroom.terminal import SubmittedAnswer, encode_rows
from wstui.course.asking import revealed
from wstui.render.glyphs import RIGHT, WRONG, ascii_only
from wstui.render.layout import rule
from wstui.render.line import Line, wrap
from wstui.render.theme import BAD, GOOD, KEY, PLAIN, STRONG
from wstui.state.scene import Scene
from wstui.ui import frame as screen
from wstui.ui.clipboard import Clipboard
from wstui.ui.commands import Command, hints, run_command
from wstui.ui.frame import LEAST_HEIGHT, LEAST_WIDTH, MARGIN, Chrome, ClickableLine
from wstui.ui.keys import as_alt_key, as_separate_keys
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.ui.slides.presenter import Presenter
from wstui.ui.widgets.text_input import TextInput
from wstui.util.errors import InputError
from wstui.util.text import sentence

_MAX_ANSWER_LENGTH = 200
_TOO_LONG = "That is too long to be an answer."
_NOTICE_ROWS = 3
# A watcher's status line and footer.
_OWN_ROWS = 2
_HELP = (
    "You are watching the lecturer's screen, live. W opens a session of your own, where every "
    "key works and L opens the lessons; W again brings you back. If you see odd symbols, press U."
)


def _public_scene(session: Session, without: Overlay | None = None) -> Scene:
    scene = session.scene
    for overlay in session.overlays:
        if overlay.public and overlay is not without:
            scene = overlay.scene(scene)
    return scene


def scene_for_own_session(session: Session) -> Scene:
    """The lecture's scene, but never that of an open poll, whose answer the guest could see."""
    overlay = poll_overlay(session)
    is_open = overlay and not overlay.poll.revealed
    scene = _public_scene(session, without=overlay if is_open else None)
    return replace(revealed(scene), playing=False)


def lecture_frame(session: Session, width: int, height: int, ascii: bool) -> list[Line]:
    """The scene and the public overlays, with no dialog or notice. The last two rows are blank."""
    with ascii_only(ascii):
        chrome = _public_chrome(session, width, height)
        return screen.compose(_public_scene(session), session.cache, chrome, width, height)


def _public_chrome(session: Session, width: int, height: int) -> Chrome:
    chrome = Chrome(audience=True)
    for overlay in session.overlays:
        if overlay.public:
            inner = max(width, LEAST_WIDTH) - 2 * MARGIN
            chrome = overlay.decorate_frame(chrome, inner, max(height, LEAST_HEIGHT))
    return replace(chrome, notice=[Line()], hints=(), last_hints=())


def picture_rows(session: Session, frame: list[Line], width: int, ascii: bool) -> int:
    """How many of a lecture frame's rows come before the words of a slide or a poll."""
    top = next((overlay for overlay in reversed(session.overlays) if overlay.public), None)
    is_slide = isinstance(top, Presenter) and top.showing
    if not (is_slide or isinstance(top, PollOverlay)):
        return len(frame) - _OWN_ROWS
    with ascii_only(ascii):
        chrome = _public_chrome(session, width, len(frame))
    if is_slide and chrome.sheet:
        return 0
    return _rows_used(frame[: _rows_used(frame) - _rows_used(chrome.panel)])


def _rows_used(lines: Sequence[Line]) -> int:
    return max((y + 1 for y, line in enumerate(lines) if line.text.strip()), default=0)


def _question_id(poll: Poll) -> str:
    return f"{poll.round} {poll.id}"


class WatcherControls:
    """One watcher's keys and lines. On the lecturer's session it changes nothing but a poll."""

    def __init__(
        self,
        lecture: Session,
        voter: Voter,
        ascii: bool,
        open_own_session: Callable[[], None],
        leave: Callable[[], None],
    ) -> None:
        self._lecture = lecture
        self.voter = voter
        self.ascii = ascii
        self._open_own_session = open_own_session
        self._leave = leave
        self.clipboard = Clipboard(self.say)
        # A message, and whether it is bad news.
        self._notice: tuple[str, bool] | None = None
        self._poll: Poll | None = None
        self._revealed = False
        self._box = TextInput()
        self._box_put_aside = False
        # What `draw` last returned, and what that depended on. This guest's own input clears it.
        self._drawn: tuple[list[str], Description] = ([], {})
        self._drawn_for: object = None
        self._unanswered_poll()
        if self._poll:
            self._poll.restore_answer(voter)

    def _unanswered_poll(self) -> Poll | None:
        """Catch up with the lecture, and return the poll that this guest has yet to answer."""
        poll = poll_on(self._lecture)
        if poll is not self._poll:
            self._poll = poll
            self._box = TextInput()
            self._box_put_aside = False
            self._notice = None
        revealed = poll is not None and poll.revealed
        if revealed != self._revealed:
            self._revealed = revealed
            # A notice would cover the line that says how this guest did.
            self._notice = None
        return poll if poll and poll.awaits(self.voter) else None

    @property
    def question(self) -> str:
        poll = self._unanswered_poll()
        return poll.question.prompt if poll else ""

    @property
    def _typing(self) -> bool:
        return bool(self._unanswered_poll()) and not self._box_put_aside

    def say(self, message: str, bad: bool = False) -> None:
        self._unanswered_poll()
        self._notice = sentence(message), bad

    def refuse_during_poll(self) -> None:
        if self._unanswered_poll():
            raise InputError(
                "Your own session would give the answer away. Press enter and answer first."
            )

    def _commands(self) -> list[Command]:
        if self._typing:
            return [
                Command(("enter",), "send", self._send, "send your answer"),
                Command(("escape",), "put aside", self._toggle_box, "not now"),
                Command(("ctrl+c",), "leave", self._leave, "leave"),
            ]
        why = self._poll.reply_to(self.voter) if self._poll else ""
        answer = Command(("enter",), "answer", self._toggle_box, "answer")
        other_symbols = "Unicode" if self.ascii else "ASCII"
        return [
            *([answer] if self.question else []),
            Command(("W", "w"), "own session", self._open_own_session, "your own session"),
            Command(("U",), "Unicode or plain ASCII", self._toggle_ascii, other_symbols),
            Command(("?",), "help", lambda: self.say(why or _HELP), "why" if why else "help"),
            Command(("q", "ctrl+c", "ctrl+d"), "leave", self._leave, "leave"),
        ]

    def press(self, key: str) -> None:
        self._drawn_for = None
        self._notice = None
        # An alt key edits an answer. With none to lose, esc and a key sent together are two keys.
        editing = self._typing and (self._box.text or self._box.edited)
        try:
            for each in [as_alt_key(key)] if editing else as_separate_keys(key):
                self._take_key(each)
        except InputError as error:
            self.say(str(error), bad=True)

    def _take_key(self, key: str) -> None:
        if not self._typing:
            if not run_command(self._commands(), key):
                self.say("You are watching. Press W for your own session, where the keys work.")
        elif key == "ctrl+v" and self.clipboard.text:
            self.paste(self.clipboard.text)
        elif not (self.clipboard.press(key, self._box) or run_command(self._commands(), key)):
            adds_text = len(key) == 1 or key == "space"
            if not adds_text or len(self._box.text) < _MAX_ANSWER_LENGTH:
                self._box.press(key)

    def paste(self, text: str) -> None:
        self._drawn_for = None
        if self._typing and len(self._box.text + text) > _MAX_ANSWER_LENGTH:
            self.say(_TOO_LONG, bad=True)
        elif self._typing:
            self._box.insert(text)

    def answer(self, answer: SubmittedAnswer) -> None:
        """Take a whole answer from a page's box or button."""
        poll = self._unanswered_poll()
        if poll is None or answer.question_id != _question_id(poll):
            self.say("That question is no longer waiting for your answer.")
        elif len(answer.text) > _MAX_ANSWER_LENGTH:
            self.say(_TOO_LONG, bad=True)
        else:
            self._box = TextInput()
            self._box_put_aside = False
            self.paste(answer.text)
            self.press("enter")

    def click(self, x: int, y: int, width: int, height: int) -> None:
        """Only the footer takes a click."""
        footer = self._footer(width - 2 * MARGIN)
        key = footer.action_at(x - MARGIN) if isinstance(footer, ClickableLine) else None
        if y == height - 1 and isinstance(key, str) and not self._notice:
            self.press(key)

    def _footer(self, width: int) -> Line:
        return screen.footer(Chrome(hints=hints(self._commands())), width)

    def _send(self) -> None:
        if poll := self._unanswered_poll():
            poll.answer(self.voter, self._box.text)
            self._lecture.wake()

    def _toggle_box(self) -> None:
        self._box_put_aside = not self._box_put_aside

    def _toggle_ascii(self) -> None:
        self.ascii = not self.ascii

    def draw(self, width: int, height: int) -> tuple[list[str], Description]:
        """This guest's own rows, and their own part of the description. A step changes neither."""
        self._unanswered_poll()
        poll = self._poll
        poll_state = poll and (poll, poll.closed, poll.revealed, poll.answers.get(self.voter))
        state = (width, height, self.ascii, self._notice, poll_state)
        if state != self._drawn_for:
            self._drawn = encode_rows(self.lines(width, height), width), self._describe()
            self._drawn_for = state
        return self._drawn

    def _describe(self) -> Description:
        commands = self._commands()
        if self._typing:
            # The choices and the box have buttons of their own.
            commands = [command for command in commands if "enter" not in command.keys]
        description = buttons_for(commands)
        if self._notice:
            description["notice"], _ = self._notice
        poll = self._poll
        if poll is None:
            return description
        if self._typing:
            description["question_id"] = _question_id(poll)
            if not poll.question.choices:
                description["placeholder"] = poll.question.answer_type.placeholder(poll.question)
            return description
        description["reply"] = self._status_line(UNWRAPPED).text
        if poll.shows_verdicts and (marked := poll.answers.get(self.voter)):
            # The explanation is in the part that everyone gets.
            if (why := poll.reply_to(self.voter)) != poll.question.explanation:
                description["reply"] += f"\n{why}"
            description["tone"] = "good" if marked.right else "bad"
        return description

    def lines(self, width: int, height: int) -> list[Line]:
        """This guest's own lines, which cover the last rows of the lecture."""
        if width < LEAST_WIDTH or height < LEAST_HEIGHT:
            return []
        inner = width - 2 * MARGIN
        self._unanswered_poll()
        with ascii_only(self.ascii):
            status = self._status_line(inner).cropped(inner)
            footer = self._footer(inner)
            lines = [status, footer]
            if self._notice:
                message, bad = self._notice
                notice = wrap(inner, (message, BAD if bad else PLAIN))[:_NOTICE_ROWS]
                if self._typing:
                    # Above the box, it would cover the question.
                    lines = [status, *notice]
                elif len(notice) > 1:
                    # It covers a part of the lecture, and must not seem to go on from it.
                    lines = [rule(inner), *notice, footer]
                else:
                    lines = [*notice, footer]
            return [Line().at(MARGIN, line) for line in lines]

    def _status_line(self, width: int) -> Line:
        poll = self._poll
        if poll is None:
            recorded = " Your answers are recorded." if self.voter.student else ""
            return Line(("Watching the lecture.", STRONG), recorded)
        if self._typing:
            line = Line(("> ", KEY), self._box.line(width - 2))
            placeholder = poll.question.answer_type.placeholder(poll.question)
            if self.voter.student:
                placeholder += " (your answer is recorded)"
            return line if self._box.text else line.extend(" ", placeholder)
        marked = poll.answers.get(self.voter)
        if marked is None and not (poll.closed or poll.awaits(self.voter)):
            return Line("Only students who joined with a personal code can answer.")
        if marked is None:
            return Line("You did not answer." if poll.closed else "You have not answered yet.")
        answer = poll.question.answer_type.display(marked.answer)
        given = Line((answer.removesuffix("."), STRONG)).cropped(width // 2)
        answered = Line("You answered ", given)
        if not poll.revealed:
            saved = " It has been recorded." if self.voter.student else ""
            return Line(answered, f".{saved} Wait for the result.")
        if not poll.shows_verdicts:
            return Line(answered, ".")
        if marked.right:
            return Line((f"{RIGHT} Right.", GOOD), " ", answered, ".")
        slip = f" ({marked.slip})" if marked.slip else ""
        return Line((f"{WRONG} Not this time.", BAD), " ", answered, f"{slip}.")
