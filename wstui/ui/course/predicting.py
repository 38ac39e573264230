"""The key h: hide the next column and ask for it, on any string, for as long as the user likes."""

from collections.abc import Sequence
from dataclasses import replace

from wstui.course.asking import prediction, up_to_first_asked
from wstui.course.attempt import FirstTimeScore, QuestionAttempt
from wstui.render.layout import rule
from wstui.render.line import padded, wrap
from wstui.ui.commands import Command
from wstui.ui.course.attempt import AttemptOverlay, ScreenQuestion
from wstui.ui.frame import Chrome
from wstui.ui.session import Session

# Rows are kept for these, so that the view stays still from one question to the next.
_QUESTION_ROWS = 3
_FEEDBACK_ROWS = 2


def predict(session: Session) -> None:
    if not any(isinstance(overlay, PredictOverlay) for overlay in session.overlays):
        session.push(PredictOverlay(session))


class PredictOverlay(AttemptOverlay):
    attempt: ScreenQuestion

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._score = FirstTimeScore()
        self._ask_next()

    def _ask_next(self) -> None:
        state = QuestionAttempt(prediction(self.session.scene, self.session.cache))
        state.on_verdict = self._count
        self.attempt = ScreenQuestion(self.session, state)
        self.modal = True

    def _count(self) -> None:
        if self.attempt.state.solved:
            self._score.add(self.attempt.state)

    def commands(self) -> Sequence[Command]:
        self.modal = self.attempt.has_keys
        if not self.attempt.state.finished:
            give_up = Command(("escape",), "show it, and stop", self._leave, "stop")
            return [*self.attempt.commands(), give_up]
        leave = Command(("escape",), "stop asking", self._leave, "stop")
        scene = self.session.scene
        if scene.t >= len(self.session.cache.trace(scene.source)):
            return [replace(leave, keys=("enter", "escape"), footer="finish")]
        return [Command(("enter", "h"), "ask for the next column", self._ask_next, "next"), leave]

    def _leave(self) -> None:
        self.session.show(up_to_first_asked(self.session.scene))
        self.close()

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        heading = f"Predict: {self._score}" if self._score.answered else "Predict"
        question = padded(self.attempt.question_lines(width), _QUESTION_ROWS)
        feedback = padded(wrap(width, self.attempt.feedback), _FEEDBACK_ROWS)
        return self.with_panel(chrome, [rule(width, heading), *question, *feedback], width)
