"""A learner's way through one lesson: which step they are on, and what they have solved.

The screen and --plain both drive a `LessonRun`. It is the only thing that saves a lesson's
progress, which it does when the learner moves to a step and when they solve one:

    run = LessonRun(lesson, progress, cache)
    run.go_to(0)  # past the opening page
    while not run.at_end:
        attempt = run.start_step()
        ...  # show run.text, and give the attempt the learner's answers
        run.next_step()
"""

from wstui.course.attempt import Attempt, NothingAsked, QuestionAttempt, ReadingAttempt
from wstui.course.lessons.catalog import lesson_after, route_of, solved_steps
from wstui.course.lessons.files import Lesson
from wstui.course.lessons.goals import Goal, GoalAttempt
from wstui.course.lessons.routes import FIRST_LESSON
from wstui.course.lessons.steps import learned_points, opening_words, prepare_step
from wstui.course.moves import key_for
from wstui.course.progress import Progress
from wstui.state.cache import ResultCache
from wstui.util.text import count, join_words

# The index of the opening page, in a lesson that has a question.
OPENING = -1
_MOST_STEPS_NAMED = 8


class LessonRun:
    """It opens where the learner left off."""

    def __init__(self, lesson: Lesson, progress: Progress, cache: ResultCache) -> None:
        self.lesson = lesson
        self.progress = progress
        self.cache = cache
        # What each step that has been finished in this run taught, by its index.
        self.taught: dict[int, str] = {}
        self.go_to(self._where_left_off())

    def _where_left_off(self) -> int:
        """The step last visited; or, if the lesson has no such step, the first unsolved one."""
        visited = self.progress.record.lesson(self.lesson.id).step
        for index, step in enumerate(self.lesson.steps):
            if step.id == visited:
                return index
        return next(iter(self.unsolved_steps), 0) or OPENING

    def go_to(self, index: int) -> None:
        """Steps count from 0. The opening page comes before them, and the closing page after."""
        first = OPENING if self.lesson.heading.question else 0
        self.index = max(first, min(index, len(self.lesson.steps)))
        # The step's words and the attempt at it, once `start_step` has worked them out.
        self.text = ""
        self.attempt: Attempt | None = None
        self.progress.visit(self.lesson.id, self._id_at(self.index))

    def _id_at(self, index: int) -> str:
        return self.lesson.steps[index].id if 0 <= index < len(self.lesson.steps) else ""

    def next_step(self) -> None:
        if self.is_reading:
            self._save_if_solved()
        self.go_to(self.index + 1)

    def previous_step(self) -> None:
        self.go_to(self.index - 1)

    def restart(self) -> None:
        self.go_to(OPENING)

    @property
    def at_opening(self) -> bool:
        return self.index == OPENING

    @property
    def is_reading(self) -> bool:
        """Whether the step that has been started is only to be read."""
        return isinstance(self.attempt, ReadingAttempt)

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
        elif isinstance(step.challenge, NothingAsked):
            self.attempt = ReadingAttempt(step.challenge)
        else:
            self.attempt = QuestionAttempt(step.challenge)
        self.attempt.on_verdict = self._take_verdict
        return self.attempt

    def _take_verdict(self) -> None:
        if isinstance(self.attempt, QuestionAttempt):
            self.progress.answered(self.lesson.id, self._id_at(self.index), self.attempt)
        self._save_if_solved()

    def _save_if_solved(self) -> None:
        if self.attempt and self.attempt.result and self.attempt.solved:
            self.taught[self.index] = self.attempt.result.reply or self.text
            self.progress.solve(
                self.lesson.id, self._id_at(self.index), self._id_at(self.index + 1)
            )
            if not self.unsolved_steps:
                self.progress.finish(self.lesson.id)

    @property
    def unsolved_steps(self) -> list[int]:
        """The indexes of the steps not solved in this run or in any before it."""
        solved = solved_steps(self.progress.record, self.lesson)
        return [index for index in range(len(self.lesson.steps)) if index not in solved]

    def describe_unsolved(self) -> str:
        """A sentence for the closing page. A lesson that is done may have gained steps since."""
        numbers = [str(index + 1) for index in self.unsolved_steps]
        if not numbers:
            return "You solved every step."
        which = f"{count(len(numbers), 'step')}: {join_words(numbers, most=_MOST_STEPS_NAMED)}"
        if self.progress.record.lesson(self.lesson.id).done:
            return f"Since you finished this lesson, it has gained {which}."
        return f"You skipped {which}."

    @property
    def keys_needed(self) -> list[str]:
        """The view's keys that the started step calls for, which the footer must show."""
        solution = self.attempt.goal.solution if isinstance(self.attempt, GoalAttempt) else ()
        named = self.lesson.steps[self.index].script.keys
        return list(dict.fromkeys([*map(key_for, solution), *named]))

    def opening_words(self) -> tuple[str, str]:
        """What the opening page says. It raises as `start_step` does."""
        return opening_words(self.lesson, self.cache)

    def learned_points(self) -> list[str]:
        """What the closing page says. It raises as `start_step` does."""
        return learned_points(self.lesson, self.cache)

    @property
    def leads_to_routes(self) -> bool:
        """Whether the learner chooses a route when this lesson ends."""
        if self.lesson.number is None:
            return False
        return self.lesson.number == FIRST_LESSON or not self.progress.record.route

    @property
    def next_lesson(self) -> Lesson | None:
        return lesson_after(self.lesson, route_of(self.progress.record))
