"""`wstui generate`: a string from the locality model, or one that breaks it."""

import argparse
import json
import sys
from collections.abc import Iterable, Iterator
from dataclasses import asdict, replace

from wstui.cli.flags import a_real, a_whole, add_output, add_seed, command_line
from wstui.cli.output import add_format, check_output, notify, with_progress
from wstui.cli.streams import is_standard_output
from wstui.model.locality import KINDS, Recipe, generating
from wstui.model.trace import Trace
from wstui.readers.options import MOST_REFERENCES
from wstui.readers.writing import saving_trace, write_text
from wstui.util.errors import InputError
from wstui.util.text import count

EXAMPLES = (
    "wstui generate -o phases.txt --seed 7",
    "wstui generate --length 30 --pages 9 --size 3 --residence 10 --localities 3",
    "wstui generate --kind loop --pages 50 | wstui curves -",
)
# The flags that shape localities, each with its least value.
_SHAPE = {
    "size": (1, "how many pages a locality has"),
    "spread": (0, "how far a locality's size may differ from --size"),
    "kept": (0, "how many pages stay at each move, if the localities are large enough"),
    "residence": (1, "the mean stay in a locality, in references"),
    "localities": (0, "how many localities to move among, or 0 for a new one at each move"),
}
# References are turned into text this many at a time, so that a long string needs little memory.
_BLOCK = 1 << 16


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    usual = Recipe()
    add(
        "--kind",
        choices=KINDS,
        default=usual.kind,
        help="the pattern of the references (default: %(default)s)",
    )
    add_seed(parser, "string", usual.seed)
    add(
        "--length",
        "--references",
        type=a_whole("--length", 1, MOST_REFERENCES),
        metavar="N",
        help=f"how many references (default: {usual.length})",
    )
    add(
        "--pages",
        type=a_whole("--pages"),
        metavar="N",
        help=f"how many pages there are in all (default: {usual.pages})",
    )
    add(
        "--writes",
        type=a_real("--writes"),
        metavar="SHARE",
        help="the share of references that are writes, from 0 to 1 (default: 0)",
    )
    add_output(parser, "save the string in a file; .gz, .bz2 or .xz compresses it")
    add_format(parser, "text", "json", "csv")
    add = parser.add_argument_group("the shape of the localities").add_argument
    for name, (least, about) in _SHAPE.items():
        about += f" (default: {getattr(usual, name)})"
        add(f"--{name}", type=a_whole(f"--{name}", least), metavar="N", help=about)
    about = (
        f"how much some pages are favoured: 0 not at all, 1 by Zipf's law (default: {usual.skew})"
    )
    add("--skew", type=a_real("--skew"), metavar="X", help=about)


def run(arguments: argparse.Namespace) -> int:
    recipe = _recipe(arguments)
    check_output(arguments)
    trace = with_progress("Generating", generating(recipe))
    pieces: Iterable[str]
    if arguments.format == "json":
        pieces = _json(recipe, trace)
    elif arguments.format == "csv":
        pieces = _csv(trace)
    else:
        pieces = [write_text(replace(trace, note=_note(recipe)))]
    if is_standard_output(arguments.output):
        sys.stdout.writelines(pieces)
        return 0
    with saving_trace(arguments.output, arguments.force) as file:
        for piece in pieces:
            file.write(piece.encode())
    message = f"Saved {count(len(trace), 'reference')}."
    if arguments.format == "text":
        message += f" Open it with: {command_line('wstui', str(arguments.output))}"
    notify(message)
    return 0


def _recipe(arguments: argparse.Namespace) -> Recipe:
    usual = asdict(Recipe())
    given = {name: value for name in usual if (value := getattr(arguments, name)) is not None}
    for name in (*_SHAPE, "skew"):
        if name in given and arguments.kind != "localities":
            raise InputError(f"--{name} shapes localities, and --kind {arguments.kind} has none")
    # Defaults give way to what was asked for.
    size = given.get("size", usual["size"])
    spread = given.get("spread", usual["spread"])
    given.setdefault("kept", max(0, min(usual["kept"], size - spread - 1)))
    given.setdefault("pages", max(usual["pages"], min(4 * size, 1_000_000)))
    return Recipe(**given)


def _note(recipe: Recipe) -> str:
    """The command that makes the same string again."""
    settings = asdict(recipe)
    unused = [] if recipe.kind == "localities" else [*_SHAPE, "skew"]
    if not recipe.writes:
        unused.append("writes")
    flags = (f"--{name} {value}" for name, value in settings.items() if name not in unused)
    return f"Made by wstui generate {' '.join(flags)}"


def _blocks(start: int, end: int) -> Iterator[slice]:
    for first in range(start, end, _BLOCK):
        yield slice(first, min(first + _BLOCK, end))


def _labels(trace: Trace, block: slice) -> list[str]:
    return [trace.labels[page] for page in trace.references[block].tolist()]


def _json(recipe: Recipe, trace: Trace) -> Iterator[str]:
    localities = {
        stay.locality.name: [trace.labels[page] for page in sorted(stay.locality.pages)]
        for stay in trace.path
    }
    path = [
        {"locality": stay.locality.name, "first": stay.first, "last": stay.last}
        for stay in trace.path
    ]
    yield f'{{"recipe": {json.dumps(asdict(recipe))}, "references": '
    yield from _json_list(_labels(trace, block) for block in _blocks(0, len(trace)))
    if trace.writes is not None:
        yield ', "writes": '
        yield from _json_list(trace.writes[block].tolist() for block in _blocks(0, len(trace)))
    yield f', "localities": {json.dumps(localities)}, "path": {json.dumps(path)}}}\n'


def _json_list(blocks: Iterable[object]) -> Iterator[str]:
    """One JSON list, of the items of all these lists."""
    yield "["
    for index, block in enumerate(blocks):
        if index:
            yield ", "
        yield json.dumps(block)[1:-1]
    yield "]"


def _csv(trace: Trace) -> Iterator[str]:
    """Labels are digits and names are capitals, so nothing needs quoting."""
    headings = ["t", "page"]
    if trace.path:
        headings.append("locality")
    if trace.writes is not None:
        headings.append("write")
    yield ",".join(headings) + "\n"
    stays = [(stay.first - 1, stay.last, stay.locality.name) for stay in trace.path]
    for start, end, locality in stays or [(0, len(trace), "")]:
        for block in _blocks(start, end):
            times = [str(index + 1) for index in range(block.start, block.stop)]
            columns = [times, _labels(trace, block)]
            if locality:
                columns.append([locality] * len(times))
            if trace.writes is not None:
                columns.append(["1" if write else "0" for write in trace.writes[block].tolist()])
            yield "".join(",".join(row) + "\n" for row in zip(*columns, strict=True))
