"""A guest's own copy: a session with no files, and a way back to the lecture."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from wstui.classroom.screens.lessons import lesson_on_top, run_past_a_lesson
from wstui.render.line import Line
from wstui.render.theme import CURSOR, KEY, STRONG
from wstui.state.scene import Scene
from wstui.ui.commands import Command
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session, SessionOverlay


@dataclass(frozen=True)
class Surroundings:
    lecture: bool = False
    # That of a poll which this guest has yet to answer.
    question: str = ""


class OwnCopy(Overlay):
    """Taking a new scene keeps what was in use, so that no work is lost by a key."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.surroundings = Surroundings()
        self.showing = self._used = False
        self._other: tuple[Scene, list[SessionOverlay]] | None = None
        session.push(self)

    def take(self, scene: Scene) -> None:
        session = self.session
        if self._used:
            self._other = session.scene, session.overlays
        session.scene, session.overlays, self._used = scene, [self], False
        if self._other:
            session.say("This is a new copy of the lecture. Y brings back your other one.")

    def commands(self) -> Sequence[Command]:
        watch = Command(("W",), "watch the lecture", lambda: setattr(self, "showing", False))
        return [
            *([watch] if self.surroundings.lecture else []),
            *([Command(("Y",), "go to your other copy", self._swap)] if self._other else []),
            Command(("U",), "Unicode or plain ASCII", self._toggle_ascii),
        ]

    def intercept_key(self, key: str) -> bool:
        self._used |= key != "W"
        return run_past_a_lesson(self, key)

    def _swap(self) -> None:
        session = self.session
        if other := self._other:
            self._other = session.scene, session.overlays
            session.scene, session.overlays = other

    def _toggle_ascii(self) -> None:
        self.session.ascii = not self.session.ascii

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        top = self.session.overlays[-1]
        if self.surroundings.question:
            how = "esc, then W," if top.modal and not lesson_on_top(self.session) else "W"
            call = Line((" Poll ", CURSOR), " Press ", (how, KEY), " to answer: ")
            return replace(chrome, notice=[call.add(self.surroundings.question).cropped(width)])
        if not self.surroundings.lecture or top is not self:
            return chrome
        line = Line(("Your own copy.", STRONG), " Nobody else sees it.")
        keys = Line(("Y", KEY), " other copy  ") if self._other else Line()
        return replace(chrome, notice=[line.right(width, keys, ("W", KEY), " watch the lecture")])
