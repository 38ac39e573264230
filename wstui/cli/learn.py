"""`wstui learn`: take the course, list it, or check a lesson file."""

import argparse
import os
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from wstui.cli.flags import add_plain
from wstui.cli.output import add_format, emit, in_ascii, notify
from wstui.cli.screen import attach_terminal, launch
from wstui.course.lessons.catalog import (
    course,
    describe_progress,
    lesson_files,
    lesson_named,
    lessons_on,
    route_of,
    solved_steps,
    suggested_lesson,
)
from wstui.course.lessons.check import find_problems
from wstui.course.lessons.files import Lesson, read_lesson
from wstui.course.lessons.routes import ROUTES
from wstui.course.lessons.terms import early_terms
from wstui.course.progress import Progress
from wstui.plain.console import conversation
from wstui.plain.lessons import learn_in_words
from wstui.readers.bundled import bundled_folder
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.course.contents import progress_of, show_contents, take
from wstui.ui.course.screens import missing_keys, step_screens
from wstui.ui.files import Files
from wstui.ui.keymap import new_session
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.paths import progress_path
from wstui.util.text import count, printable

EXAMPLES = (
    "wstui learn                      begin, or go on from where you left off",
    "wstui learn --route exam         take the short route, for an exam",
    "wstui learn 3                    a lesson, by its number or its id",
    "wstui learn mine.toml            a lesson of your own",
    "wstui learn --check mine.toml    check that it works and fits the screen",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lesson", nargs="?", metavar="LESSON", help="a number, an id or a file")
    parser.add_argument(
        "--route", type=str.lower, choices=ROUTES, help="follow this route; with --list, list it"
    )
    parser.add_argument("--step", metavar="STEP", help="begin at this step, by its number or id")
    modes = parser.add_mutually_exclusive_group()
    modes.add_argument("--list", action="store_true", help="the lessons, and your progress")
    modes.add_argument(
        "--check", nargs="?", const="", metavar="PATH", help="check a file, a folder or the course"
    )
    add_plain(parser)
    add_format(parser, "text", "json", "csv", "markdown", "latex")


def run(arguments: argparse.Namespace) -> int:
    if arguments.lesson and (arguments.list or arguments.check):
        raise InputError(f"{arguments.lesson!r} is one argument too many")
    if arguments.step and (not arguments.lesson or arguments.check is not None):
        raise InputError("--step goes with a lesson to take, as in wstui learn 3 --step 2")
    if arguments.route and arguments.check is not None:
        raise InputError("--check covers every route, so it takes no --route")
    if arguments.list:
        return _list(arguments)
    if arguments.format != "text":
        raise InputError("--format goes with --list")
    if arguments.check is not None:
        return _check(arguments.check or arguments.lesson)
    lesson = _find_lesson(arguments.lesson) if arguments.lesson else None
    index = lesson.index_of(arguments.step) if lesson and arguments.step else None
    cache = ResultCache()
    session = new_session(Scene(), cache, Files(cache), in_ascii(arguments))
    if arguments.route:
        progress_of(session).choose_route(arguments.route)
    record = progress_of(session).record
    all_done = all(record.lesson(each.id).done for each in lessons_on(route_of(record)))
    if lesson is None and not all_done:
        lesson = suggested_lesson(record)
    if arguments.plain or not attach_terminal():
        with conversation(session.ascii) as console:
            learn_in_words(console, lesson, progress_of(session), index)
        return 0
    if lesson:
        overlay = take(session, lesson)
        if index is not None:
            overlay.go_to(index)
    else:
        show_contents(session)
    return launch(session)


def take_in_words(session: Session, file: Path) -> int:
    """`wstui mine.toml --plain`."""
    with conversation(session.ascii) as console:
        learn_in_words(console, read_lesson(file), progress_of(session))
    return 0


def _find_lesson(name: str) -> Lesson:
    """A number or an id means the course's lesson, even if a file has that name."""
    try:
        return lesson_named(name)
    except InputError:
        if not os.path.lexists(name):
            raise
    return read_lesson(Path(name))


def _list(arguments: argparse.Namespace) -> int:
    progress = Progress(progress_path())
    for notice in progress.notices():
        notify(notice)
    record = progress.record
    lessons = lessons_on(ROUTES[arguments.route]) if arguments.route else course()
    rows = [
        {
            "number": lesson.number,
            "id": lesson.id,
            "title": lesson.title,
            "minutes": lesson.heading.minutes,
            "steps": len(lesson.steps),
            "solved": len(solved_steps(record, lesson)),
            "done": record.lesson(lesson.id).done,
            "routes": list(lesson.routes),
            "terms": list(lesson.heading.terms),
        }
        for lesson in lessons
    ]
    routes = {name: [each.number for each in lessons_on(route)] for name, route in ROUTES.items()}
    data = {"lessons": rows, "route": record.route or None, "routes": routes}
    cells = [
        (
            lesson.number,
            lesson.id,
            lesson.title,
            lesson.heading.minutes,
            " ".join(lesson.routes),
            describe_progress(record, lesson),
        )
        for lesson in lessons
    ]
    header = ("lesson", "id", "title", "minutes", "routes", "progress")
    return emit(arguments, data, lambda: Table(header, cells))


def _check(name: str | None) -> int:
    path = Path(name) if name else bundled_folder("lessons")
    files = lesson_files(path) if os.path.isdir(path) else [path]  # noqa: PTH112 (never raises)
    if not files:
        raise InputError(f"there are no .toml files in {path}")
    neighbours = _readable(files)
    if any(lesson.number is not None for lesson in neighbours):
        # A lesson of the course relies on the terms of the others, even if it is checked alone.
        neighbours = list(course())
    failed = 0
    for file in files:
        try:
            lesson = read_lesson(file)
            problems = lesson_problems(lesson, neighbours, ResultCache())
        except InputError as error:
            problems = [str(error)]
        for problem in problems:
            notify(problem)
        if problems:
            failed += 1
        else:
            print(printable(f"{file}: {count(len(lesson.steps), 'step')}, all sound"))
    if failed:
        raise InputError(f"{failed} of {count(len(files), 'lesson')} failed the check")
    return 0


def _readable(files: Sequence[Path]) -> list[Lesson]:
    """Those that cannot be read are reported when their own turn comes."""
    lessons = []
    for file in files:
        with suppress(InputError):
            lessons.append(read_lesson(file))
    return lessons


def lesson_problems(lesson: Lesson, lessons: Sequence[Lesson], cache: ResultCache) -> list[str]:
    """All that is wrong with one of a course's `lessons`. Only a sound lesson can be drawn."""
    problems = find_problems(lesson, cache)
    if problems or lesson.heading.version == 1:
        return problems
    screens = partial(step_screens, lesson, cache)
    return [*missing_keys(lesson, cache), *early_terms(lesson, lessons, screens, cache)]
