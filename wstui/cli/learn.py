"""`wstui learn`: take the course, list it, or check a lesson file."""

import argparse
import os
from pathlib import Path

from wstui.cli.app import attach_terminal, launch
from wstui.cli.flags import add_plain
from wstui.cli.output import add_format, emit, in_ascii, notify
from wstui.course.lessons.catalog import (
    course,
    describe_progress,
    lesson_files,
    lesson_named,
    suggested_lesson,
)
from wstui.course.lessons.check import find_problems
from wstui.course.lessons.files import Lesson, read_lesson
from wstui.course.progress import Progress, progress_path
from wstui.plain.console import conversation
from wstui.plain.lessons import learn_in_words
from wstui.readers.bundled import bundled_folder
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.course.contents import progress_of, show_contents, take
from wstui.ui.files import Files
from wstui.ui.keymap import new_session
from wstui.util.errors import InputError
from wstui.util.text import count, printable

EXAMPLES = (
    "wstui learn                      begin, or go on from where you left off",
    "wstui learn 3                    a lesson, by its number or its id",
    "wstui learn mine.toml            a lesson of your own",
    "wstui learn --check mine.toml    check that it works and fits the screen",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lesson", nargs="?", metavar="LESSON", help="a number, an id or a file")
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
    if arguments.list:
        return _list(arguments)
    if arguments.format != "text":
        raise InputError("--format goes with --list")
    if arguments.check is not None:
        return _check(arguments.check or arguments.lesson)
    lesson = _find_lesson(arguments.lesson) if arguments.lesson else None
    cache = ResultCache()
    session = new_session(Scene(), cache, Files(cache), in_ascii(arguments))
    record = progress_of(session).record
    all_done = all(record.lesson(each.id).done for each in course())
    if lesson is None and not all_done:
        lesson = suggested_lesson(record)
    if arguments.plain or not attach_terminal():
        with conversation(session.ascii) as console:
            learn_in_words(console, lesson, progress_of(session))
        return 0
    if lesson:
        take(session, lesson)
    else:
        show_contents(session)
    return launch(session)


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
    rows = [
        {
            "number": lesson.number,
            "id": lesson.id,
            "title": lesson.title,
            "minutes": lesson.heading.minutes,
            "steps": len(lesson.steps),
            "solved": len(record.lesson(lesson.id).solved),
            "done": record.lesson(lesson.id).done,
        }
        for lesson in course()
    ]

    cells = [
        (
            lesson.number,
            lesson.id,
            lesson.title,
            lesson.heading.minutes,
            describe_progress(record, lesson),
        )
        for lesson in course()
    ]
    header = ("lesson", "id", "title", "minutes", "progress")
    return emit(arguments, {"lessons": rows}, lambda: Table(header, cells))


def _check(name: str | None) -> int:
    path = Path(name) if name else bundled_folder("lessons")
    files = lesson_files(path) if os.path.isdir(path) else [path]  # noqa: PTH112 (never raises)
    if not files:
        raise InputError(f"there are no .toml files in {path}")
    failed = 0
    for file in files:
        try:
            lesson = read_lesson(file)
            problems = find_problems(lesson, ResultCache())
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
