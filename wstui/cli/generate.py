"""`wstui generate`: a string from the locality model, or one that breaks it."""

import argparse
import json
import shlex
import sys
from dataclasses import asdict, replace
from importlib import import_module
from pathlib import Path

from wstui.cli.flags import a_real, a_whole
from wstui.cli.output import add_format, notify, with_progress
from wstui.model.locality import KINDS, Recipe, generating
from wstui.model.trace import Trace
from wstui.readers.options import MOST_REFERENCES
from wstui.readers.writing import write_text
from wstui.util.errors import InputError
from wstui.util.storage import AlreadyExistsError, saving
from wstui.util.text import count

EXAMPLES = (
    "wstui generate -o phases.txt --seed 7",
    "wstui generate --length 30 --pages 9 --size 3 --residence 10 --localities 3",
    "wstui generate --kind loop --pages 50 | wstui curves -",
)
# The flags that shape localities, each with its least value.
_SHAPE = {
    "size": (1, "pages in a locality"),
    "spread": (0, "how far a locality's size may differ from --size"),
    "kept": (0, "pages that stay at each move, if the localities are large enough"),
    "residence": (1, "the mean stay in a locality, in references"),
    "localities": (0, "wander among this many; with 0 every locality is new"),
}
_PACKERS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add, usual = parser.add_argument, Recipe()
    add("--kind", choices=KINDS, default=usual.kind, help="default: %(default)s")
    add("--seed", type=a_whole("--seed", 0), metavar="N", help=f"default: {usual.seed}")
    add(
        "--length",
        "--references",
        type=a_whole("--length", 1, MOST_REFERENCES),
        metavar="N",
        help=f"how many references (default: {usual.length})",
    )
    add("--pages", type=a_whole("--pages"), metavar="N", help=f"in all (default: {usual.pages})")
    add("-o", "--output", type=Path, metavar="FILE", help="save it; .gz, .bz2 or .xz compresses")
    add("--force", action="store_true", help="replace FILE if it exists")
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
    trace = with_progress("Generating", generating(recipe))
    if arguments.format == "json":
        text = json.dumps(_data(recipe, trace)) + "\n"
    else:
        text = (
            _csv(trace)
            if arguments.format == "csv"
            else write_text(replace(trace, note=_note(recipe)))
        )
    if arguments.output is None or str(arguments.output) == "-":
        sys.stdout.write(text)
        return 0
    _save(arguments.output, text.encode(), arguments.force)
    advice = f" Open it with: wstui {shlex.quote(str(arguments.output))}"
    notify(f"Saved {count(len(trace), 'reference')}." + advice * (arguments.format == "text"))
    return 0


def _recipe(arguments: argparse.Namespace) -> Recipe:
    usual = asdict(Recipe())
    given = {name: value for name in usual if (value := getattr(arguments, name)) is not None}
    for name in (*_SHAPE, "skew"):
        if name in given and arguments.kind != "localities":
            raise InputError(f"--{name} shapes localities, and --kind {arguments.kind} has none")
    # Defaults give way to what was asked for.
    size, spread = (given.get(name, usual[name]) for name in ("size", "spread"))
    given.setdefault("kept", max(0, min(usual["kept"], size - spread - 1)))
    given.setdefault("pages", max(usual["pages"], min(4 * size, 1_000_000)))
    return Recipe(**given)


def _note(recipe: Recipe) -> str:
    """The command that makes the same string again."""
    shape = () if recipe.kind == "localities" else (*_SHAPE, "skew")
    flags = (f"--{name} {value}" for name, value in asdict(recipe).items() if name not in shape)
    return f"Made by wstui generate {' '.join(flags)}"


def _spelled(trace: Trace) -> list[str]:
    return [trace.labels[page] for page in trace.references.tolist()]


def _data(recipe: Recipe, trace: Trace) -> dict[str, object]:
    localities = {
        stay.locality.name: [trace.labels[page] for page in sorted(stay.locality.pages)]
        for stay in trace.path
    }
    path = [{"locality": s.locality.name, "first": s.first, "last": s.last} for s in trace.path]
    return {
        "recipe": asdict(recipe),
        "references": _spelled(trace),
        "localities": localities,
        "path": path,
    }


def _csv(trace: Trace) -> str:
    """Labels are digits and names are capitals, so nothing needs quoting."""
    ends = [
        f",{stay.locality.name}\n" for stay in trace.path for _ in range(stay.first, stay.last + 1)
    ]
    pairs = zip(_spelled(trace), ends or ["\n"] * len(trace), strict=True)
    rows = "".join(f"{t},{page}{end}" for t, (page, end) in enumerate(pairs, 1))
    return ("t,page,locality\n" if trace.path else "t,page\n") + rows


def _save(path: Path, data: bytes, overwrite: bool) -> None:
    try:
        with saving(path, overwrite) as file:
            packer = _PACKERS.get(path.suffix)
            file.write(import_module(packer).compress(data) if packer else data)
    except AlreadyExistsError as error:
        raise InputError(f"{error}. Give --force to replace it.") from None
