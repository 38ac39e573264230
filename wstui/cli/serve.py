"""`wstui serve`: the app, with a classroom that students join by ssh or from a browser."""

import argparse
import asyncio
import gc
import os
from contextlib import suppress
from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from wstui.cli import app
from wstui.cli.flags import a_whole
from wstui.cli.output import notify
from wstui.cli.screen import attach_terminal
from wstui.util.errors import InputError

if TYPE_CHECKING:
    from wstui.classroom.auth import Invitation

EXAMPLES = (
    "wstui serve                              try it on this machine",
    "wstui serve belady --listen 0.0.0.0      lecture to the whole network",
    "wstui serve --listen 0.0.0.0 --web 8080  let phones and browsers join too",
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


def run(arguments: argparse.Namespace) -> int:
    if not hasattr(os, "fork"):
        raise InputError(_NOT_ON_WINDOWS)
    from wstui.classroom.serving import Classroom

    web_url = _web_url(arguments)
    session = app.session_for(arguments)
    classroom = Classroom(
        arguments.listen,
        arguments.port,
        arguments.code,
        arguments.ascii,
        web_port=arguments.web,
        web_url=web_url,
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
