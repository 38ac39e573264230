"""What a guest sees in a session of their own: the app, with a way back to the lecture."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from wstui.classroom.screens.lesson_keys import lesson_on_top, run_despite_lesson
from wstui.render.line import Line
from wstui.render.theme import CURSOR, KEY, STRONG
from wstui.state.scene import Scene
from wstui.ui.commands import Command
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session, SessionOverlay


@dataclass(frozen=True)
class LectureStatus:
    running: bool = False
    # That of a poll which this guest has yet to answer.
    question: str = ""


class OwnSessionOverlay(Overlay):
    """Opening a new scene keeps the one that was in use, so that one key cannot lose any work."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.lecture = LectureStatus()
        # False while the guest is watching the lecture instead.
        self.showing = False
        # Whether the student's answers and progress are being kept for the lecturer.
        self.is_recorded = False
        self._used = False
        self._other: tuple[Scene, list[SessionOverlay]] | None = None
        session.push(self)

    def open_scene(self, scene: Scene) -> None:
        if self._used:
            self._other = (self.session.scene, self.session.overlays)
        self.session.scene = scene
        self.session.overlays = [self]
        self._used = False
        if self._other:
            self.session.say("This is a new session of your own. Y brings back your other one.")

    def commands(self) -> Sequence[Command]:
        commands = []
        if self.lecture.running:
            commands.append(Command(("W",), "watch the lecture", self._watch))
        if self._other:
            commands.append(Command(("Y",), "go to your other session", self._swap))
        return [*commands, Command(("U",), "Unicode or plain ASCII", self._toggle_ascii)]

    def intercept_key(self, key: str) -> bool:
        if key != "W":
            self._used = True
        return run_despite_lesson(self, key)

    def _watch(self) -> None:
        self.showing = False

    def _swap(self) -> None:
        if other := self._other:
            self._other = (self.session.scene, self.session.overlays)
            self.session.scene, self.session.overlays = other

    def _toggle_ascii(self) -> None:
        self.session.ascii = not self.session.ascii

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        top = self.session.overlays[-1]
        if self.lecture.question:
            how = "esc, then W," if top.modal and not lesson_on_top(self.session) else "W"
            call = Line((" Poll ", CURSOR), " Press ", (how, KEY), " to answer: ")
            return replace(chrome, notice=[call.add(self.lecture.question).cropped(width)])
        if top is not self or not (self.lecture.running or self.is_recorded):
            return chrome
        privacy = " Answers are recorded." if self.is_recorded else " Nobody else sees it."
        line = Line(("Your own session.", STRONG), privacy)
        keys = Line(("Y", KEY), " other session  ") if self._other else Line()
        if self.lecture.running:
            keys.extend(("W", KEY), " watch the lecture")
        return replace(chrome, notice=[line.right(width, keys)])
