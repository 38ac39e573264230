"""The key that hides the next column and asks for it, on any string."""

from collections.abc import Sequence
from dataclasses import replace

from wstui.course.asking import next_reference_question, revealed
from wstui.render.layout import rule
from wstui.render.line import padded
from wstui.state.scene import Scene
from wstui.ui.course.attempt import Attempt
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Command, Overlay
from wstui.ui.session import Session


def predict(session: Session) -> None:
    if any(isinstance(overlay, Predicting) for overlay in session.overlays):
        return
    session.push(Predicting(session))


class Predicting(Overlay):
    public = True

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._answered = self._first_time = 0
        self._next()

    def _next(self) -> None:
        question = next_reference_question(self.session.scene, self.session.cache)
        self.attempt, self.modal = Attempt(self.session, question, self._count), True

    def _count(self) -> None:
        self._answered += 1
        self._first_time += not (self.attempt.wrong_answers or self.attempt.hints_given)

    def commands(self) -> Sequence[Command]:
        self.modal = self.attempt.has_keys
        if not self.attempt.solved:
            return [
                *self.attempt.commands(),
                Command(("escape",), "show it, and stop", self._leave, "stop"),
            ]
        leave = Command(("escape",), "stop asking", self._leave, "stop")
        if self.session.scene.t >= len(self.session.cache.trace(self.session.scene.source)):
            return [replace(leave, keys=("enter", "escape"), footer="finish")]
        return [Command(("enter", "h"), "ask for the next column", self._next, "next"), leave]

    def _leave(self) -> None:
        self.session.show(revealed(self.session.scene))
        self.close()

    def type(self, key: str) -> bool:
        return self.attempt.type(key)

    def paste(self, text: str) -> None:
        self.attempt.paste(text)

    def scene(self, scene: Scene) -> Scene:
        return self.attempt.scene(scene)

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        score = f": {self._first_time} of {self._answered} right first time" * bool(self._answered)
        asked = padded(self.attempt.question_lines(width), 3)
        panel = [rule(width, "Predict" + score), *asked, *self.attempt.feedback_lines(width)]
        return replace(chrome, panel=padded(panel, len(asked) + 3))
