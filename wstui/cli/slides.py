"""`wstui slides`: a deck as a web page, or its notes as text."""

import argparse
import sys

from wstui.cli.flags import add_output
from wstui.cli.output import notify, save_output, with_progress
from wstui.cli.streams import is_standard_output
from wstui.decks.deck import Deck
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.files import Files
from wstui.ui.keymap import new_session
from wstui.ui.slides.layout import heading
from wstui.ui.slides.page import slides_page
from wstui.ui.slides.presenter import loading
from wstui.util.errors import InputError
from wstui.util.text import count, printable

EXAMPLES = (
    "wstui slides lecture -o lecture.html   the bundled lecture, as a web page",
    "wstui slides lecture --notes           its notes, to print",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("deck", metavar="DECK", help="a deck's file, or lecture")
    add_output(parser, "the file to write (default: standard output)")
    add("--title", help="the page's title (default: the deck's name)")
    add("--notes", action="store_true", help="write your notes as text, in place of the page")


def run(arguments: argparse.Namespace) -> int:
    cache = ResultCache()
    files = Files(cache)
    path = files.deck_named(arguments.deck) or files.path(arguments.deck)
    presenter = with_progress("Opening the deck", loading(new_session(Scene(), cache, files), path))
    warnings: list[str] = []
    if arguments.notes:
        text = _notes(presenter.deck)
    else:
        text = with_progress(
            "Drawing", slides_page(presenter, arguments.title or path.stem, warnings)
        )
    for warning in warnings:
        notify(warning)
    if is_standard_output(arguments.output):
        sys.stdout.write(text)
        return 0
    if arguments.output.exists() and arguments.output.samefile(path):
        raise InputError(f"{path} is the deck itself, so choose another name for -o")
    save_output(arguments, text)
    notify(f"Wrote {count(len(presenter.deck.slides), 'slide')} to {arguments.output}.")
    return 0


def _notes(deck: Deck) -> str:
    lines = []
    for place in deck.places:
        if notes := deck[place].notes:
            lines += [heading(deck, place), *notes.splitlines(), ""]
    if not lines:
        raise InputError("this deck has no notes. In the app, press D and then n to write some")
    return "\n".join(map(printable, lines))
