"""SOURCE on a command line: a file, `-`, a bundled name, or the references themselves.

A command calls `add_source` on its parser, and `read_source` on its arguments.
"""

import argparse

from wstui.cli.commands import COMMANDS
from wstui.cli.flags import a_whole, checked
from wstui.cli.output import notify, with_progress
from wstui.readers.load import read_named
from wstui.readers.options import ReadOptions, input_formats, parse_page_size
from wstui.readers.result import ReadResult
from wstui.readers.sources import classify
from wstui.util.errors import InputError


class _FormatNames:
    """Lists the formats only if the help is shown, so that other starts need not load them."""

    def __str__(self) -> str:
        return ", ".join(input_formats())


def add_source(parser: argparse.ArgumentParser, required: bool = True) -> None:
    parser.add_argument(
        "source",
        metavar="SOURCE",
        nargs="+" if required else "*",
        help="a file, - for standard input, a bundled name such as figure-3, or the references",
    )
    add_reading_flags(parser)


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("how the source is read").add_argument
    formats = add("--input-format", metavar="NAME", help="instead of detecting it: %(names)s")
    vars(formats)["names"] = _FormatNames()
    add("--page-size", type=checked(parse_page_size), metavar="SIZE", help="such as 100 or 4K")
    add("--lines", metavar="RANGE", help="read only these lines, such as 2, 3-16 or 2-")
    add("--column", metavar="NAME", help="the column of a table that holds the pages")
    add(
        "--process-column", metavar="NAME", help="a column of processes, whose pages are kept apart"
    )
    add("--count-column", metavar="NAME", help="a column of how many pages or bytes a row covers")
    add("--history", metavar="PAGES", help="references made before t = 1, oldest first")
    add("--history-pages", metavar="PAGES", help="the same, as pages when the source has addresses")
    add("--skip", type=a_whole("--skip", 0), default=0, metavar="N", help="drop the first N")
    add("--limit", type=a_whole("--limit"), metavar="N", help="keep at most N references")
    add("--only", choices=("data", "instructions"), help="keep one kind of reference")


def read_options(arguments: argparse.Namespace) -> ReadOptions:
    return ReadOptions(**{name: getattr(arguments, name) for name in ReadOptions.__annotations__})


def source_text(arguments: argparse.Namespace) -> str:
    """The words of SOURCE as one: `wstui 1 2 3` is a string, but two files are a mistake."""
    words: list[str] = arguments.source
    if len(words) > 1:
        for word in filter(_is_a_source_itself, words):
            raise InputError(f"give one SOURCE: {word!r} is one already, and there is more")
    return " ".join(words)


def _is_a_source_itself(word: str) -> bool:
    """Short words and numbers are pages, even if a file has the same name."""
    return len(word) > 2 and not word.isdigit() and classify(word, list(COMMANDS)) != "text"


def read(text: str, options: ReadOptions) -> ReadResult:
    """Read a source, showing progress."""
    return with_progress("Reading", read_named(text, options, list(COMMANDS)))


def read_source(arguments: argparse.Namespace) -> ReadResult:
    """Read the command's SOURCE, and pass on the notices about how."""
    result = read(source_text(arguments), read_options(arguments))
    for notice in result.notices:
        notify(notice)
    return result
