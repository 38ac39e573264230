"""The command line. `main(["grid", "figure-3"])` runs one command and returns its exit status.

`commands.py` lists the commands and says how to add one. With no command's name, `app.py` runs.
The status is 0 for success, 1 for a wrong answer, and 2 for anything that could not be done.
"""

import argparse
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from wstui import __version__
from wstui.cli.commands import COMMANDS, Subcommand
from wstui.cli.output import notify
from wstui.cli.streams import OutputError, ReaderGoneError, flush_output, guarded_streams
from wstui.util.errors import InputError

_FAILURE = 2
_APP = Subcommand("Learn Denning's working set model in a terminal.")
_USAGE = """wstui [SOURCE] [options]    open the app
       wstui COMMAND ...           run one of the commands below
       wstui COMMAND --help        explain that command"""


class _Parser(argparse.ArgumentParser):
    """Reports a bad flag in one line, like any other mistake."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def exit(self, status: int = 0, message: str | None = None) -> NoReturn:
        # --help and --version end here, and their output can fail too.
        flush_output()
        super().exit(status, message)


def main(argv: Sequence[str] | None = None) -> int:
    name, words = _split_off_command(sys.argv[1:] if argv is None else argv)
    command = COMMANDS.get(name, _APP)
    with guarded_streams(stop_when_unread=not command.gives_verdict):
        try:
            status = _run(name, command, words)
            flush_output()
        except (InputError, OutputError) as error:
            notify(f"wstui: {error}")
            return _FAILURE
        except MemoryError:
            notify("wstui: there is not enough memory for this. Read less of it, with --limit.")
            return _FAILURE
        except (ReaderGoneError, BrokenPipeError):
            # A reader such as `head` has all that it wants, which is no failure.
            return 0
        return status


def _split_off_command(words: Sequence[str]) -> tuple[str, list[str]]:
    """The command's name, which is empty for the app, and the words after it."""
    if words and words[0] == "help":  # it would otherwise be read as the pages h, e, l and p
        words = [*words[1:2], "--help"]
    if words and words[0] in COMMANDS:
        return words[0], list(words[1:])
    return "", list(words)


def _run(name: str, command: Subcommand, words: list[str]) -> int:
    module_name = name.replace("-", "_") or "app"
    module = import_module(f"wstui.cli.{module_name}")
    parser = _Parser(
        prog=f"wstui {name}".strip(),
        usage=None if name else _USAGE,
        description=command.summary,
        epilog=_end_of_help(name, module.EXAMPLES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    # Without this, `--sigma -1,2` would be told that its value is missing, not that it is negative.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("--version", action="version", version=f"wstui {__version__}")
    module.add_arguments(parser)
    if hasattr(module, "add_late_arguments"):
        module.add_late_arguments(parser, words)
    for word in () if command.runs_a_program else words:
        # Before 3.13, argparse would give such a flag an empty list for its value.
        if re.fullmatch(r"-[\w-]+=--", word):
            parser.error(f"{word.partition('=')[0]} needs a value other than --")
    # Intermixed parsing lets flags stand among the references, but mishandles "--" before 3.13.
    if "--" in words or command.runs_a_program:
        arguments = parser.parse_args(words)
    else:
        arguments = parser.parse_intermixed_args(words)
    return int(module.run(arguments))


def _end_of_help(name: str, examples: Sequence[str]) -> str:
    lines = [] if name else _command_list()
    lines.append("examples:")
    lines += [f"  {example}" for example in examples]
    return "\n".join(lines)


def _command_list() -> list[str]:
    width = max(map(len, COMMANDS))
    groups: dict[str, list[str]] = {}
    for name, command in COMMANDS.items():
        groups.setdefault(command.group, []).append(f"  {name:<{width}}  {command.summary}")
    lines = []
    for heading, rows in groups.items():
        lines += [f"commands {heading}:", *rows, ""]
    return lines
