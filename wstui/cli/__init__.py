"""The commands. Each is a module with `add_arguments`, `run` and `EXAMPLES`, imported on demand."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from wstui import __version__
from wstui.util.errors import InputError
from wstui.util.text import printable

COMMANDS = {
    "info": "say how a source is read",
    "grid": "print the Figure 3 grid for any string",
    "curves": "print the mean size s(T) and the missing rate m(T)",
    "faults": "count the faults of any policy, at any sizes",
    "thrash": "run many programs in one memory, and print the utilization",
    "sizes": "print how the size w is distributed, beside the normal",
    "partition": "print how safe fixed and variable partitions are (Figure 6)",
    "generate": "make a string from the locality model",
    "record": "record the trace of a program of your own",
    "learn": "take the guided course, or check a lesson of your own",
    "practice": "answer exam-style questions, without end",
    "check": "check your own answer to a problem, step by step",
    "glossary": "look up the symbols that other books use",
    "worksheet": "write question sheets and worked answers, one for each student",
    "serve": "open a classroom that students join by ssh",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def main(argv: Sequence[str] | None = None) -> int:
    from wstui.cli.output import notify, prepare_streams

    prepare_streams()
    try:
        try:
            return _run(list(sys.argv[1:] if argv is None else argv))
        finally:
            sys.stdout.flush()
    except InputError as error:
        notify(f"wstui: {printable(str(error))}")
        return 2
    except BrokenPipeError:
        # Python flushes once more as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except MemoryError:
        notify("wstui: there is not enough memory for this. Read less of it, with --limit.")
        return 2


def _run(words: list[str]) -> int:
    if words[:1] == ["help"]:  # it would otherwise be read as the pages h, e, l and p
        words = [*words[1:2], "--help"]
    name = words.pop(0) if words and words[0] in COMMANDS else ""
    command = import_module(f"{__name__}.{name or 'app'}")
    examples = "".join(f"\n  {example}" for example in command.EXAMPLES)
    listed = "".join(f"\n  {other:<11}{about}" for other, about in COMMANDS.items())
    parser = Parser(
        prog=f"wstui {name}".strip(),
        description=COMMANDS.get(name, "Learn Denning's working set model in a terminal."),
        epilog=("" if name else f"commands (each has --help):{listed}\n\n")
        + "examples:"
        + examples,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    # Without this, `--sigma -1,2` would be told that its value is missing, not that it is negative.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("--version", action="version", version=f"wstui {__version__}")
    command.add_arguments(parser)
    # Intermixed parsing mishandles "--" before Python 3.13.
    parse = parser.parse_args if "--" in words or name == "record" else parser.parse_intermixed_args
    return int(command.run(parse(words)))
