"""The lessons that come with wstui, and which one a learner should take next on their route."""

from functools import cache
from pathlib import Path

from wstui.course.lessons.files import Lesson, read_lesson
from wstui.course.lessons.routes import PAPER, ROUTES, Route
from wstui.course.progress import ProgressRecord
from wstui.readers.bundled import bundled_folder
from wstui.util.errors import InputError
from wstui.util.text import count, suggestion


def lesson_files(folder: Path) -> list[Path]:
    return sorted(folder.glob("*.toml"))


def lessons_at(path: Path) -> list[Lesson]:
    """The lesson in a file, or those in a folder."""
    files = lesson_files(path) if path.is_dir() else [path]
    if not files:
        raise InputError(f"{path} has no lessons, whose names end in .toml")
    return [read_lesson(file) for file in files]


@cache
def course() -> tuple[Lesson, ...]:
    """Every lesson, in the order of their numbers."""
    return tuple(map(read_lesson, lesson_files(bundled_folder("lessons"))))


def lesson_named(name: str) -> Lesson:
    """A lesson of the course, by its number, its id, or both as in `03-window`."""
    for lesson in course():
        numbers = (f"{lesson.number}", f"{lesson.number:02}")
        if name.lower() in (lesson.id, *numbers, *(f"{number}-{lesson.id}" for number in numbers)):
            return lesson
    advice = suggestion(name, [lesson.id for lesson in course()]) or "; see wstui learn --list"
    raise InputError(f"there is no lesson or file {name!r}{advice}")


def route_of(record: ProgressRecord) -> Route:
    """The learner's route. Until they choose, it is the one nearest to the lessons' numbers."""
    return ROUTES.get(record.route, PAPER)


def lessons_on(route: Route) -> list[Lesson]:
    by_number = {lesson.number: lesson for lesson in course()}
    return [by_number[number] for number in route.numbers if number in by_number]


def lessons_off(route: Route) -> list[Lesson]:
    return [lesson for lesson in course() if lesson.number not in route.numbers]


def describe_length(route: Route) -> str:
    lessons = lessons_on(route)
    minutes = sum(lesson.heading.minutes for lesson in lessons)
    return f"{count(len(lessons), 'lesson')}, about {5 * round(minutes / 5)} minutes"


def lesson_after(lesson: Lesson, route: Route) -> Lesson | None:
    """None after the route's last lesson, and after a lesson that is not on it."""
    lessons = lessons_on(route)
    numbers = [each.number for each in lessons]
    if lesson.number not in numbers[:-1]:
        return None
    return lessons[numbers.index(lesson.number) + 1]


def suggested_lesson(record: ProgressRecord) -> Lesson:
    """The lesson visited last or, if that is done, the next on the route that is not."""
    by_id = {lesson.id: lesson for lesson in course()}
    visited = [progress for progress in record.lessons if progress.id in by_id]
    if visited and not visited[-1].done:
        return by_id[visited[-1].id]
    return next_on_route(record)


def next_on_route(record: ProgressRecord) -> Lesson:
    """The first lesson that is not done, counting from the route's last visited one."""
    lessons = lessons_on(route_of(record))
    ids = [lesson.id for lesson in lessons]
    visited = [ids.index(progress.id) for progress in record.lessons if progress.id in ids]
    latest = visited[-1] if visited else 0
    for lesson in (*lessons[latest:], *lessons[:latest]):
        if not record.lesson(lesson.id).done:
            return lesson
    return lessons[0]


def solved_steps(record: ProgressRecord, lesson: Lesson) -> list[int]:
    """The indexes of the steps that have been solved, in this edition or an earlier one."""
    solved = set(record.lesson(lesson.id).solved)
    return [index for index, step in enumerate(lesson.steps) if solved & step.saved_as]


def describe_progress(record: ProgressRecord, lesson: Lesson) -> str:
    """`done`, `3 of 8 solved`, or nothing for a lesson that has not been begun."""
    progress = record.lesson(lesson.id)
    if progress.done:
        return "done"
    if progress not in record.lessons:
        return ""
    return f"{len(solved_steps(record, lesson))} of {len(lesson.steps)} solved"
