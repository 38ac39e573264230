"""`wstui serve`: the app, with a classroom that students join by ssh or from a browser."""

import argparse
import asyncio
import gc
import os
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from wstui.cli import app
from wstui.cli.flags import a_whole
from wstui.cli.output import notify
from wstui.cli.screen import attach_terminal
from wstui.util.errors import InputError
from wstui.util.text import count

if TYPE_CHECKING:
    from wstui.classroom.auth import Invitation
    from wstui.gradebook.store import Store
    from wstui.ui.session import Session

EXAMPLES = (
    "wstui serve                              try it on this machine",
    "wstui serve belady --listen 0.0.0.0      lecture to the whole network",
    "wstui serve --listen 0.0.0.0 --web 8080  let phones and browsers join too",
    "wstui serve --roster class.csv --results class   record each student's answers",
    "wstui serve --headless --code lab3       own sessions only, for a lab machine",
)
_NOT_ON_WINDOWS = (
    "Windows cannot host a classroom. Run wstui serve on Linux or macOS, or inside WSL. "
    "Students can join it from Windows with ssh, and the rest of wstui works here."
)


add_late_arguments = app.add_late_arguments


def add_arguments(parser: argparse.ArgumentParser) -> None:
    app.add_scene(parser)
    add = parser.add_argument_group("the classroom").add_argument
    add(
        "--listen",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="0.0.0.0 opens it to the network (default: this machine only)",
    )
    add(
        "--port",
        type=a_whole("the port", 0, 65535),
        default=2222,
        metavar="N",
        help="0 picks a free one (default: 2222)",
    )
    add(
        "--web",
        type=a_whole("the port", 0, 65535),
        metavar="PORT",
        help="let browsers join too, on this port (0 picks a free one)",
    )
    add("--web-url", metavar="URL", help="the address to show for browsers, such as a proxy's")
    add("--code", help="the password that students type (default: a random one)")
    add("--headless", action="store_true", help="no lecture: guests get their own sessions")
    add("--lessons", type=Path, metavar="PATH", help="offer your own lesson, or a folder of them")
    add(
        "--roster",
        type=Path,
        metavar="FILE",
        help="a CSV file of students, who each get a personal code (needs --results)",
    )
    add("--results", type=Path, metavar="FOLDER", help="where their codes and answers are kept")


def run(arguments: argparse.Namespace) -> int:
    if not hasattr(os, "fork"):
        raise InputError(_NOT_ON_WINDOWS)
    if bool(arguments.roster) != bool(arguments.results):
        raise InputError("give both --roster FILE and --results FOLDER, or neither")
    web_url = _web_url(arguments)
    session = app.session_for(arguments)
    if arguments.lessons:
        _offer_lessons(session, arguments.lessons)
    with ExitStack() as stack:
        store = stack.enter_context(closing(_store(arguments))) if arguments.roster else None
        if store:
            session.say(f"Each student's code is in {store.codes_path}. Hand them out privately.")
        return _serve(arguments, session, web_url, store)


def _offer_lessons(session: "Session", path: Path) -> None:
    """A mistake in a lesson is better found now than in front of the class."""
    from wstui.course.lessons.catalog import lessons_at
    from wstui.course.lessons.steps import prepare_step
    from wstui.state.cache import ResultCache
    from wstui.ui.course.contents import offer_lessons

    lessons = lessons_at(path)
    cache = ResultCache()
    for lesson in lessons:
        for index in range(len(lesson.steps)):
            prepare_step(lesson, index, cache)
    offer_lessons(session, lessons)


def _store(arguments: argparse.Namespace) -> "Store":
    from wstui.gradebook.roster import read_roster
    from wstui.gradebook.store import Store

    roster = read_roster(arguments.roster)
    store = Store.for_class(arguments.results, roster)
    students = f"{count(len(roster), 'student')}, beginning with {roster[0].name}"
    notify(f"The roster has {students}. Their codes are in {store.codes_path}.")
    return store


def _serve(
    arguments: argparse.Namespace, session: "Session", web_url: str, store: "Store | None"
) -> int:
    from wstui.classroom.serving import Classroom

    classroom = Classroom(
        arguments.listen,
        arguments.port,
        arguments.code,
        arguments.ascii,
        web_port=arguments.web,
        web_url=web_url,
        store=store,
    )
    # With the modules set aside, clearing up after guests is too brief for the lecturer to notice.
    gc.freeze()
    if not arguments.headless:
        if attach_terminal():
            return asyncio.run(classroom.lecture(session))
        notify("There is no terminal to lecture on, so this is as if --headless were given.")
    return asyncio.run(classroom.headless(session, _announce, notify))


def _web_url(arguments: argparse.Namespace) -> str:
    """It is given a final slash, because the page's other files are found from there."""
    url: str | None = arguments.web_url
    if url is None:
        return ""
    if arguments.web is None:
        raise InputError("--web-url needs --web, which gives the port to serve the page on")
    with suppress(ValueError):
        parts = urlsplit(url)
        is_plain = url.isascii() and url.isprintable() and not set(url) & set(" ?#@")
        if is_plain and parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return url.removesuffix("/") + "/"
    raise InputError(f"--web-url must be like https://example.edu/class/, not {url!r}")


def _announce(invitation: "Invitation") -> None:
    print("The classroom is open, and guests get their own sessions. Press ctrl+c to end it.")
    for name, value in invitation.facts:
        print(f"  {name:<10}{value}")
    print(invitation.advice, flush=True)
