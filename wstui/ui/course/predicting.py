"""The key that hides the next column and asks for it, on any string."""

from collections.abc import Sequence
from dataclasses import replace

from wstui.course.asking import next_reference_question, revealed
from wstui.render.line import padded
from wstui.state.scene import Scene
from wstui.ui.course.attempt import Attempt
from wstui.ui.overlay import Command, Layer
from wstui.ui.session import Desk
from wstui.views.screen import Chrome, rule


def predict(desk: Desk) -> None:
    if any(isinstance(layer, Predicting) for layer in desk.layers):
        return
    desk.push(Predicting(desk))


class Predicting(Layer):
    public = True

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self._answered = self._first_time = 0
        self._next()

    def _next(self) -> None:
        question = next_reference_question(self.desk.scene, self.desk.library)
        self.attempt, self.modal = Attempt(self.desk, question, self._count), True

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
        if self.desk.scene.t >= len(self.desk.library.trace(self.desk.scene.source)):
            return [replace(leave, keys=("enter", "escape"), footer="finish")]
        return [Command(("enter", "h"), "ask for the next column", self._next, "next"), leave]

    def _leave(self) -> None:
        self.desk.show(revealed(self.desk.scene))
        self.close()

    def type(self, key: str) -> bool:
        return self.attempt.type(key)

    def paste(self, text: str) -> None:
        self.attempt.paste(text)

    def scene(self, scene: Scene) -> Scene:
        return self.attempt.scene(scene)

    def dress(self, chrome: Chrome, width: int, height: int) -> Chrome:
        score = f": {self._first_time} of {self._answered} right first time" * bool(self._answered)
        asked = padded(self.attempt.question_lines(width), 3)
        panel = [rule(width, "Predict" + score), *asked, *self.attempt.feedback_lines(width)]
        return replace(chrome, panel=padded(panel, len(asked) + 3))
