"""The lessons that come with wstui: their order, and which one a learner should take next."""

from functools import cache
from pathlib import Path

from wstui.course.lessons.files import Lesson, read_lesson
from wstui.course.progress import ProgressRecord
from wstui.readers.bundled import bundled_folder
from wstui.util.errors import InputError
from wstui.util.text import suggestion


def lesson_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.toml"))


@cache
def course() -> tuple[Lesson, ...]:
    """Every lesson, in order."""
    return tuple(map(read_lesson, lesson_files(bundled_folder("lessons"))))


def lesson_named(name: str) -> Lesson:
    """A lesson of the course, by its number, its id, or both as in `03-window`."""
    wanted = name.lower().lstrip("0")
    for lesson in course():
        if wanted in (lesson.id, str(lesson.number), f"{lesson.number}-{lesson.id}"):
            return lesson
    advice = suggestion(name, [lesson.id for lesson in course()]) or "; see wstui learn --list"
    raise InputError(f"there is no lesson or file {name!r}{advice}")


def lesson_after(lesson: Lesson) -> Lesson | None:
    """None after the last, and after a lesson that is no part of the course."""
    if not lesson.number:
        return None
    return next((other for other in course() if other.number > lesson.number), None)


def suggested_lesson(record: ProgressRecord) -> Lesson:
    """The lesson visited last or, if that is done, the next that is not."""
    lessons = course()
    ids = [lesson.id for lesson in lessons]
    visited = [ids.index(progress.id) for progress in record.lessons if progress.id in ids]
    latest = visited[-1] if visited else 0
    for lesson in (*lessons[latest:], *lessons[:latest]):
        if not record.lesson(lesson.id).done:
            return lesson
    return lessons[0]


def describe_progress(record: ProgressRecord, lesson: Lesson) -> str:
    """`done`, `3 of 8 solved`, or nothing for a lesson that has not been begun."""
    progress = record.lesson(lesson.id)
    if progress.done:
        return "done"
    if progress not in record.lessons:
        return ""
    steps = range(len(lesson.steps))
    solved = [step for step in steps if step in progress.solved]
    return f"{len(solved)} of {len(steps)} solved"
