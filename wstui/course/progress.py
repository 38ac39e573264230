"""How far the learner has got, kept in progress.json in the user's data folder.

`Progress(progress_path())` opens it. Read its `record`, and change it with its methods. The fields
of the dataclasses are the file's keys, so their names cannot change. A file of version 1 is read
through `_from_version_1`, and is written as version 2 at the next change.

Each change is made to the file as it stands, under a lock, so two copies of wstui lose nothing.
"""

import json
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from wstui.state.codec import decode, encode
from wstui.util.errors import InputError
from wstui.util.storage import save_text

VERSION = 2
_LARGEST_FILE = 5_000_000
_SECONDS_FOR_LOCK = 2
_SECONDS_BETWEEN_TRIES = 0.002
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


class NewerFileError(InputError):
    """The file is a later wstui's, and must be left as it is."""


def parse_record(data: bytes) -> ProgressRecord:
    try:
        table = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError("it is not JSON") from error
    version = table.get("version") if isinstance(table, dict) else None
    if type(version) is int and version > VERSION:
        raise NewerFileError("it was saved by a newer wstui")
    if version == 1:
        return _from_version_1(decode(_RecordInVersion1, table, "progress"))
    if version != VERSION:
        raise InputError("it has no version")
    return decode(ProgressRecord, table, "progress")


def progress_path() -> Path:
    # Imported here to keep start-up quick.
    from platformdirs import user_data_path

    return user_data_path("wstui", appauthor=False) / "progress.json"


class Progress:
    """Without a path, as for a classroom's guest, it is kept in memory only."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self.record = ProgressRecord(VERSION)
        self._unsaved: list[Callable[[ProgressRecord], ProgressRecord]] = []
        self._notices: list[str] = []
        self._notices_given: set[str] = set()
        self.refresh()

    def notices(self) -> list[str]:
        """What the user should be told. Each is given once."""
        fresh = [
            notice for notice in dict.fromkeys(self._notices) if notice not in self._notices_given
        ]
        self._notices_given.update(fresh)
        self._notices.clear()
        return fresh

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
        self._change(lambda record: replace(record, route=name))

    def practise(self, topic: str, right: bool) -> None:
        def scored(record: ProgressRecord) -> ProgressRecord:
            old = record.score(topic)
            if right:
                new = replace(old, right=old.right + 1, streak=old.streak + 1)
            else:
                new = replace(old, wrong=old.wrong + 1, streak=0)
            others = (score for score in record.practice if score != old)
            return replace(record, practice=(*others, new))

        self._change(scored)

    def _change_lesson(self, id: str, change: Callable[[LessonProgress], LessonProgress]) -> None:
        def changed(record: ProgressRecord) -> ProgressRecord:
            others = (lesson for lesson in record.lessons if lesson.id != id)
            return replace(record, lessons=(*others, change(record.lesson(id))))

        self._change(changed)

    def _change(self, change: Callable[[ProgressRecord], ProgressRecord]) -> None:
        self.record = change(self.record)
        if self._path is None:
            return
        self._unsaved.append(change)
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with _locked(self._path):
                self._merge(self._load_or_set_aside(self._path))
                save_text(self._path, json.dumps(encode(self.record)) + "\n", overwrite=True)
            self._unsaved.clear()
        except (OSError, InputError) as error:
            self._cannot_save(error)

    def refresh(self) -> None:
        """Take in what other copies have saved. A sound file is only read."""
        if self._path is None:
            return
        try:
            self._merge(_load(self._path))
        except (OSError, NewerFileError) as error:
            self._cannot_save(error)
        except InputError:
            self._change(lambda record: record)  # sets the damaged file aside

    def _merge(self, record: ProgressRecord) -> None:
        """Make the changes that are not in the file yet."""
        for change in self._unsaved:
            record = change(record)
        self.record = record

    def _cannot_save(self, error: Exception) -> None:
        why = getattr(error, "strerror", None) or error
        self._notices.append(f"Your progress will not be saved in {self._path}: {why}.")

    def _load_or_set_aside(self, path: Path) -> ProgressRecord:
        try:
            return _load(path)
        except NewerFileError:
            raise
        except InputError:
            names = (path.with_name(f"progress.damaged-{number}.json") for number in count(1))
            aside = path.rename(next(name for name in names if not name.exists()))
            self._notices.append(f"Your progress file was damaged, and is set aside as {aside}.")
            # What this copy remembers is now the best there is.
            self._unsaved.clear()
            return self.record


def _load(path: Path) -> ProgressRecord:
    if not path.exists():
        return ProgressRecord(VERSION)
    if not path.is_file():
        raise OSError("it is not a file")
    with path.open("rb") as file:
        return parse_record(file.read(_LARGEST_FILE))


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """The system frees the lock when its file closes, even if the process is killed."""
    with path.with_suffix(".lock").open("ab") as file:
        deadline = time.monotonic() + _SECONDS_FOR_LOCK
        while not _try_lock(file.fileno()):
            if time.monotonic() > deadline:
                raise OSError("another wstui is holding it")
            time.sleep(_SECONDS_BETWEEN_TRIES)
        yield


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
