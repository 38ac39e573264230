"""How far the learner has got, kept in progress.json in the user's data folder.

`Progress(progress_path())` opens it. Read its `record`, and change it with its methods. The fields
of the dataclasses are the file's keys, so their names cannot change. A file of version 1 is read
through `_from_version_1`, and is written as version 2 at the next change.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from wstui.state.codec import decode
from wstui.state.record_file import RecordFile, versioned_json
from wstui.util.errors import InputError

if TYPE_CHECKING:
    from wstui.course.attempt import QuestionAttempt

VERSION = 2
_LARGEST_SCORE = 10**12


@dataclass(frozen=True)
class LessonProgress:
    """The ids of the step last visited, and of those solved.

    On the opening and closing pages, `step` is empty.
    """

    id: str
    step: str = ""
    solved: tuple[str, ...] = ()
    done: bool = False


@dataclass(frozen=True)
class Score:
    """The answers given in one topic of practice."""

    topic: str
    right: int = 0
    wrong: int = 0
    # Right answers since the last wrong one.
    streak: int = 0

    def __post_init__(self) -> None:
        numbers = (self.right, self.wrong, self.streak)
        if not all(0 <= number < _LARGEST_SCORE for number in numbers):
            raise InputError("a score is out of range")


@dataclass(frozen=True)
class ProgressRecord:
    version: int
    # The one visited most recently is last.
    lessons: tuple[LessonProgress, ...] = ()
    practice: tuple[Score, ...] = ()
    # The name of the learner's route, once they have chosen one.
    route: str = ""

    def lesson(self, id: str) -> LessonProgress:
        return next((lesson for lesson in self.lessons if lesson.id == id), LessonProgress(id))

    def score(self, topic: str) -> Score:
        return next((score for score in self.practice if score.topic == topic), Score(topic))


@dataclass(frozen=True)
class _LessonInVersion1:
    """It knew a step only by its place, counted from 0."""

    id: str
    step: int = 0
    solved: tuple[int, ...] = ()
    done: bool = False


@dataclass(frozen=True)
class _RecordInVersion1:
    version: int
    lessons: tuple[_LessonInVersion1, ...] = ()
    practice: tuple[Score, ...] = ()


def _from_version_1(old: _RecordInVersion1) -> ProgressRecord:
    """A step's number becomes its id, which a rewritten lesson claims with the step's `was`."""
    lessons = []
    for lesson in old.lessons:
        solved = tuple(str(index + 1) for index in lesson.solved)
        lessons.append(LessonProgress(lesson.id, str(lesson.step + 1), solved, lesson.done))
    return ProgressRecord(VERSION, tuple(lessons), old.practice)


def parse_record(data: bytes) -> ProgressRecord:
    table = versioned_json(data, VERSION)
    if table["version"] == 1:
        return _from_version_1(decode(_RecordInVersion1, table, "progress"))
    return decode(ProgressRecord, table, "progress")


class Progress(RecordFile[ProgressRecord]):
    noun = "progress"

    def __init__(self, path: Path | None) -> None:
        super().__init__(path, ProgressRecord(VERSION))

    def parse(self, data: bytes) -> ProgressRecord:
        return parse_record(data)

    def visit(self, id: str, step: str) -> None:
        self._change_lesson(id, lambda lesson: replace(lesson, step=step))

    def solve(self, id: str, step: str, following: str) -> None:
        """Record a step as solved. The lesson will open next at the `following` one."""

        def solved(lesson: LessonProgress) -> LessonProgress:
            return replace(lesson, step=following, solved=tuple(sorted({*lesson.solved, step})))

        self._change_lesson(id, solved)

    def finish(self, id: str) -> None:
        """A lesson that is done stays done, even if it gains steps."""
        self._change_lesson(id, lambda lesson: replace(lesson, done=True))

    def choose_route(self, name: str) -> None:
        self.change(lambda record: replace(record, route=name))

    def practise(self, topic: str, right: bool) -> None:
        def scored(record: ProgressRecord) -> ProgressRecord:
            old = record.score(topic)
            if right:
                new = replace(old, right=old.right + 1, streak=old.streak + 1)
            else:
                new = replace(old, wrong=old.wrong + 1, streak=0)
            others = (score for score in record.practice if score != old)
            return replace(record, practice=(*others, new))

        self.change(scored)

    def answered(self, activity: str, item: str, attempt: "QuestionAttempt") -> None:
        """Hear of a verdict, in a lesson's step or a topic of practice. Only a class keeps it."""

    def _change_lesson(self, id: str, change: Callable[[LessonProgress], LessonProgress]) -> None:
        def changed(record: ProgressRecord) -> ProgressRecord:
            others = (lesson for lesson in record.lessons if lesson.id != id)
            return replace(record, lessons=(*others, change(record.lesson(id))))

        self.change(changed)
