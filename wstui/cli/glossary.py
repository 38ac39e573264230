"""`wstui glossary`: what each term means, and what other books call it."""

import argparse
import sys

from wstui.cli.output import add_format, emit, in_ascii, text_width
from wstui.course.glossary import glossary, look_up
from wstui.render.glyphs import ascii_only
from wstui.render.line import Line, beside, plain_text, wrap
from wstui.render.table import Table

EXAMPLES = ("wstui glossary", "wstui glossary delta", "wstui glossary page fault")
_SHORTEST_LINE = 20
_LONGEST_LINE = 100
_INDENT = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("word", nargs="*", metavar="WORD", help="a symbol, its name, or a term")
    add_format(parser, "text", "json", "csv", "markdown", "latex")


def run(arguments: argparse.Namespace) -> int:
    entries = look_up(" ".join(arguments.word)) if arguments.word else glossary()
    if arguments.format != "text":
        rows = [
            (", ".join(entry.elsewhere), entry.here, entry.meaning, entry.term) for entry in entries
        ]
        table = Table(("in other books", "here", "meaning", "term"), rows)
        return emit(arguments, {"entries": [entry._asdict() for entry in entries]}, lambda: table)
    width = max(_SHORTEST_LINE, min(_LONGEST_LINE, text_width()) - _INDENT)
    with ascii_only(in_ascii(arguments)):
        for entry in entries:
            meaning = wrap(width, entry.description)
            heading = Line(entry.heading)
            sys.stdout.write(plain_text([heading, *beside([], _INDENT, meaning)]) + "\n")
    return 0
