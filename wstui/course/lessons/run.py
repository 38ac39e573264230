"""A learner's way through one lesson: which step they are on, and what they have solved.

The screen and --plain both drive a `LessonRun`. It is the only thing that saves a lesson's
progress, which it does when the learner moves to a step and when they solve one:

    run = LessonRun(lesson, progress, cache)
    while not run.at_end:
        attempt = run.start_step()
        ...  # show run.text, and give the attempt the learner's answers
        run.next_step()
"""

from wstui.course.attempt import Attempt, QuestionAttempt
from wstui.course.lessons.catalog import lesson_after
from wstui.course.lessons.files import Lesson
from wstui.course.lessons.goals import Goal, GoalAttempt
from wstui.course.lessons.steps import learned_points, prepare_step
from wstui.course.progress import Progress
from wstui.state.cache import ResultCache


class LessonRun:
    """It opens where the learner left off."""

    def __init__(self, lesson: Lesson, progress: Progress, cache: ResultCache) -> None:
        self.lesson = lesson
        self.progress = progress
        self.cache = cache
        self.go_to(self._where_left_off())

    def _where_left_off(self) -> int:
        """The step last visited; or, if that was the closing page, the first unsolved one."""
        step = self.progress.record.lesson(self.lesson.id).step
        if step in range(len(self.lesson.steps)):
            return step
        return next(iter(self.unsolved_steps), 0)

    def go_to(self, index: int) -> None:
        """Steps count from 0, and the closing page comes after the last."""
        self.index = max(0, min(index, len(self.lesson.steps)))
        # The step's words and the attempt at it, once `start_step` has worked them out.
        self.text = ""
        self.attempt: Attempt | None = None
        self.progress.visit(self.lesson.id, self.index)

    def next_step(self) -> None:
        self.go_to(self.index + 1)

    def previous_step(self) -> None:
        self.go_to(self.index - 1)

    def restart(self) -> None:
        self.go_to(0)

    @property
    def at_end(self) -> bool:
        """Whether the learner is on the closing page."""
        return self.index == len(self.lesson.steps)

    def start_step(self) -> Attempt:
        """Begin an attempt at the current step.

        A mistake in the lesson raises LessonError. Long work raises Pending: call it again later.
        """
        step = prepare_step(self.lesson, self.index, self.cache)
        self.text = step.text
        if isinstance(step.challenge, Goal):
            self.attempt = GoalAttempt(step.challenge, self.cache)
        else:
            self.attempt = QuestionAttempt(step.challenge)
        self.attempt.on_verdict = self._save_if_solved
        return self.attempt

    def _save_if_solved(self) -> None:
        if self.attempt and self.attempt.solved:
            self.progress.solve(self.lesson.id, self.index, len(self.lesson.steps))

    @property
    def unsolved_steps(self) -> list[int]:
        """The indexes of the steps not solved in this run or in any before it."""
        solved = self.progress.record.lesson(self.lesson.id).solved
        return [index for index in range(len(self.lesson.steps)) if index not in solved]

    def learned_points(self) -> list[str]:
        """What the closing page says. It raises as `start_step` does."""
        return learned_points(self.lesson, self.cache)

    @property
    def next_lesson(self) -> Lesson | None:
        return lesson_after(self.lesson)
