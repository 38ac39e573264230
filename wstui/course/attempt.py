"""One try at a question or a goal: its hints, its wrong answers, and how it ends.

The screen and --plain both drive these objects, and only show what they hold:

    attempt = QuestionAttempt(question)
    attempt.submit("1 2")      # a Marked; the attempt goes on until one is right
    attempt.next_hint()
    attempt.give_up()

A lesson's goals have a `GoalAttempt`, in `lessons.goals`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

from wstui.course.question import Marked, Question, Slip
from wstui.state.scene import Scene


class Challenge(Protocol):
    """What any attempt is at."""

    @property
    def prompt(self) -> str: ...

    @property
    def scene(self) -> Scene: ...

    @property
    def hints(self) -> tuple[str, ...]: ...

    @property
    def slips(self) -> tuple[Slip, ...]: ...


class Attempt:
    def __init__(self, challenge: Challenge) -> None:
        self.challenge = challenge
        # The scene as it was set, and once the attempt is over, the scene with the answer shown.
        self.scene = challenge.scene
        self.wrong_answers = 0
        self._saw_answer = False
        self._next_hint = 0
        # The verdict that ended it. It is not `right` if the learner gave up.
        self.result: Marked | None = None
        # Called after each verdict, right or wrong, by whoever keeps the score.
        self.on_verdict: Callable[[], object] = lambda: None

    @property
    def finished(self) -> bool:
        return self.result is not None

    @property
    def solved(self) -> bool:
        return self.result is not None and self.result.right

    @property
    def right_first_time(self) -> bool:
        """Solved with no wrong answer, and without the last hint, which gives the answer."""
        return self.solved and not self.wrong_answers and not self._saw_answer

    def next_hint(self) -> int:
        """The index of the hint to show. After the last, they start again."""
        index = self._next_hint
        self._next_hint = (index + 1) % len(self.challenge.hints)
        self._saw_answer |= self._next_hint == 0
        return index

    def _count_wrong(self) -> None:
        self.wrong_answers += 1
        self.on_verdict()

    def _finish(self, result: Marked, scene: Scene) -> None:
        self.result = result
        self.scene = scene
        self.on_verdict()


class QuestionAttempt(Attempt):
    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.question = question
        self._steps_shown = 0
        # The latest answer: the question as it then stood, what was typed, and its verdict.
        self.latest: tuple[Question, str, Marked] | None = None

    def submit(self, text: str) -> Marked:
        """Mark an answer. Raises InputError, and counts nothing, if it cannot be read."""
        marked = self.question.mark(text)
        self.latest = (self.question, text, marked)
        if marked.shows_working:
            marked = replace(marked, reply=self.question.working_step(self._steps_shown))
            self._steps_shown += 1
        if marked.rest:
            self.challenge = self.question = marked.rest
            self.scene = marked.rest.scene
            self._next_hint = 0
        if not marked.right:
            self._count_wrong()
        elif not marked.rest:
            self._finish(marked, self.question.revealed)
        return marked

    def give_up(self) -> None:
        question = self.question
        self.latest = None
        result = Marked(False, question.displayed_solution, question.explanation)
        self._finish(result, question.revealed)


@dataclass(frozen=True)
class NothingAsked:
    """The challenge of a lesson's step that is only read."""

    scene: Scene
    prompt: str = ""
    hints: tuple[str, ...] = ()
    slips: tuple[Slip, ...] = ()


class ReadingAttempt(Attempt):
    """It is over from the start."""

    def __init__(self, challenge: NothingAsked) -> None:
        super().__init__(challenge)
        self.result = Marked(True, "", "")


@dataclass
class FirstTimeScore:
    """How many of a run of questions were right first time. As text, it is empty at first."""

    right: int = 0
    answered: int = 0

    def add(self, attempt: Attempt) -> None:
        self.answered += 1
        if attempt.right_first_time:
            self.right += 1

    def __str__(self) -> str:
        return f"{self.right} of {self.answered} right first time" if self.answered else ""
