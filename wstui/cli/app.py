"""`wstui [SOURCE]`: the app, or its plain form. With no terminal, it prints the grid instead."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from wstui.cli.commands import COMMANDS
from wstui.cli.flags import a_whole, add_ascii, add_plain, add_window
from wstui.cli.output import in_ascii, notify, text_width, with_progress
from wstui.cli.screen import attach_terminal, launch
from wstui.cli.source import add_source, read, read_options, source_text
from wstui.readers.sources import classify
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.state.cache import ResultCache
from wstui.state.scene import DEFAULT_VIEW, FIGURE_3, VIEW_NAMES, Scene, Source
from wstui.ui.course.welcome import welcome
from wstui.ui.files import Files
from wstui.ui.keymap import new_session
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.progress import finish

EXAMPLES = (
    "wstui                            the paper's Figure 3",
    'wstui "7 0 1 2 0 3 0 4" -T 3     a string of your own',
    "wstui gcc.trace.gz               a trace file",
    "wstui belady --policy mine.py    a policy of your own, beside LRU",
    "wstui lecture --projector        the deck for a lecture on the paper",
    "wstui --view memory              many programs: press f to make them thrash",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_scene(parser)
    add_plain(parser)


def add_scene(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `session_for` reads."""
    add_source(parser, required=False)
    add_window(parser)
    parser.add_argument("--at", type=a_whole("t"), default=1, metavar="t", help="start at time t")
    parser.add_argument("--view", type=str.lower, choices=VIEW_NAMES)
    parser.add_argument(
        "--policy",
        metavar="LIST",
        help="open on these policies: built-in names, or a file such as mine.py, which is loaded "
        "again whenever you save it",
    )
    parser.add_argument("--projector", action="store_true", help="stronger strokes, fewer words")
    add_ascii(parser)


def add_late_arguments(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    """The policies' flags. Most starts give none, and are quicker without loading the policies."""
    known = {flag for action in parser._actions for flag in action.option_strings}
    flags = {word.partition("=")[0] for word in words if word.startswith("-")}
    if flags - known or flags & {"--policy", "--help", "-h"}:
        from wstui.cli import app_policies

        app_policies.add_flags(parser, words)
        parser.set_defaults(has_policy_flags=True)


def run(arguments: argparse.Namespace) -> int:
    session = session_for(arguments)
    lesson = session.files.lesson_named(" ".join(arguments.source)) if session.files else None
    if lesson and (arguments.plain or not attach_terminal()):
        from wstui.cli.learn import take_in_words

        return take_in_words(session, lesson)
    if arguments.plain:
        return run_plain(session, arguments)
    if attach_terminal():
        if not session.overlays:  # a deck's audience is not being invited to the lessons
            welcome(session)
        return launch(session)
    if arguments.policy:
        return _print_tables(session)
    from wstui.cli.grid import print_grid

    source = session.scene.source
    for notice in session.cache.read_result(source).notices:
        notify(notice)
    gap_index = session.cache.gap_index(source)
    print_grid(gap_index, 1, len(gap_index.trace), session.scene.window, session.ascii)
    return 0


def _print_tables(session: Session) -> int:
    """With no terminal, the policies' tables take the place of the grid."""
    from wstui.render.export import write_table
    from wstui.views.policies.tables import exported

    for name in session.scene.policies.pair:
        with ascii_only(session.ascii):
            table = exported(session.scene, session.cache, name)
            print(ascii_text(write_table(table, "text", text_width())))
    return 0


def run_plain(session: Session, arguments: argparse.Namespace) -> int:
    from wstui.plain.app import play_in_words
    from wstui.plain.console import conversation

    if session.overlays:
        raise InputError("a deck needs the screen, so it cannot be shown with --plain")
    if arguments.source == ["-"]:
        attach_terminal()
    with conversation(session.ascii) as console:
        console.say(session.cache.introduction(session.scene.source) if arguments.source else "")
        session.take_notice()

        def after_saves(scene: Scene) -> Scene:
            session.show(scene)
            if session.files:
                session.files.watcher.update()
            if notice := session.take_notice():
                console.quote([notice])
            return session.scene

        play_in_words(console, session.scene, session.cache, after_saves)
    return 0


def session_for(arguments: argparse.Namespace) -> Session:
    """A session that shows what the app's flags ask for."""
    cache = ResultCache()
    files = Files(cache)
    deck = files.deck_named(" ".join(arguments.source))
    lesson = files.lesson_named(" ".join(arguments.source))
    source = FIGURE_3 if deck or lesson else _source(arguments, cache, files)
    scene = cache.opened(Scene(view=arguments.view or DEFAULT_VIEW), source)
    length = len(cache.trace(source))
    if arguments.at > length:
        raise InputError(f"--at must be from 1 to {length}, the last reference, not {arguments.at}")
    scene = replace(scene, t=arguments.at, window=arguments.window or scene.window)
    session = new_session(scene, cache, files, in_ascii(arguments))
    session.projector = arguments.projector
    if getattr(arguments, "has_policy_flags", False):
        from wstui.cli import app_policies

        app_policies.apply_flags(session, arguments)
    if deck:
        from wstui.ui.slides.presenter import loading, present

        present(with_progress("Opening the deck", loading(session, deck)))
    elif lesson:
        from wstui.ui.course.contents import take_file

        take_file(session, lesson)
    elif arguments.source:
        session.introduce(source)
    return session


def _source(arguments: argparse.Namespace, cache: ResultCache, files: Files) -> Source:
    text = source_text(arguments) if arguments.source else FIGURE_3.value
    options = read_options(arguments)
    kind = classify(text, list(COMMANDS))
    if kind == "file":
        return with_progress("Reading", files.load(Path(text), options))
    if kind == "stdin":
        return finish(cache.add(read(text, options), "standard input", options))
    return Source(kind, text, options=options)
