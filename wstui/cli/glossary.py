"""`wstui glossary`: from other books' symbols to the paper's."""

import argparse
import sys

from wstui.cli.output import add_format, emit, in_ascii, text_width
from wstui.course.glossary import GLOSSARY, look_up
from wstui.render.glyphs import ascii_only
from wstui.render.line import Line, beside, plain_text, wrap
from wstui.render.table import Table

EXAMPLES = ("wstui glossary", "wstui glossary delta", "wstui glossary WSS")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("word", nargs="*", metavar="WORD", help="a symbol, its name, or a term")
    add_format(parser, "text", "json", "csv", "markdown", "latex")


def run(arguments: argparse.Namespace) -> int:
    entries = look_up(" ".join(arguments.word)) if arguments.word else GLOSSARY
    if arguments.format != "text":
        rows = [(", ".join(entry.elsewhere), entry.here, entry.meaning) for entry in entries]
        table = Table(("in other books", "here", "meaning"), rows)
        return emit(arguments, {"entries": [entry._asdict() for entry in entries]}, lambda: table)
    with ascii_only(in_ascii(arguments)):
        for entry in entries:
            meaning = wrap(max(20, min(100, text_width()) - 4), entry.meaning)
            heading = Line(f"{', '.join(entry.elsewhere)}: here, {entry.here}")
            sys.stdout.write(plain_text([heading, *beside([], 4, meaning)]) + "\n")
    return 0
