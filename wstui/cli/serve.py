"""`wstui serve`: the app, with a classroom that students join by ssh."""

import argparse
import asyncio
import gc
import os
from typing import TYPE_CHECKING

from wstui.cli import app
from wstui.cli.flags import a_whole
from wstui.cli.output import notify
from wstui.util.errors import InputError

if TYPE_CHECKING:
    from wstui.classroom.auth import Invitation

EXAMPLES = (
    "wstui serve                              try it on this machine",
    "wstui serve belady --listen 0.0.0.0      lecture to the whole network",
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
    add("--code", help="the password that students type (default: a random one)")
    add("--headless", action="store_true", help="no lecture: guests get their own sessions")


def run(arguments: argparse.Namespace) -> int:
    if not hasattr(os, "fork"):
        raise InputError(_NOT_ON_WINDOWS)
    from wstui.classroom.serving import Classroom

    session = app.session_for(arguments)
    classroom = Classroom(arguments.listen, arguments.port, arguments.code, arguments.ascii)
    # With the modules set aside, clearing up after guests is too brief for the lecturer to notice.
    gc.freeze()
    if not arguments.headless:
        if app.attach_terminal():
            return asyncio.run(classroom.lecture(session))
        notify("There is no terminal to lecture on, so this is as if --headless were given.")
    return asyncio.run(classroom.headless(session, _announce, notify))


def _announce(invitation: "Invitation") -> None:
    print("The classroom is open, and guests get their own sessions. Press ctrl+c to end it.")
    for name, value in invitation.facts:
        print(f"  {name:<10}{value}")
    print(invitation.advice, flush=True)
