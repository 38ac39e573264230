"""The flags that several commands share, and argparse types whose errors name the cause.

parser.add_argument("--frames", type=a_whole("--frames"))
"""

import argparse
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from wstui.util.errors import InputError
from wstui.util.units import parse_float, parse_int, parse_int_list

Value = TypeVar("Value")


def checked(parse: Callable[[str], Value]) -> Callable[[str], Value]:
    """A parser as an argparse type. Left alone, argparse would throw its message away."""

    def convert(text: str) -> Value:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return convert


def a_whole(name: str, least: int = 1, most: int | None = None) -> Callable[[str], int]:
    return checked(lambda text: parse_int(name, text, least, most))


def a_real(name: str, least: float = 0) -> Callable[[str], float]:
    return checked(lambda text: parse_float(name, text, least))


def a_list(name: str, least: int = 1) -> Callable[[str], list[int]]:
    return checked(lambda text: parse_int_list(name, text, least))


def add_window(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-T",
        "--window",
        type=a_whole("the window T"),
        metavar="N",
        help="the window, in references (default: one that suits the source)",
    )


def add_windows(parser: argparse.ArgumentParser, default: str) -> None:
    """`-T` for a command that takes several. `default` says what happens without it."""
    parser.add_argument(
        "-T",
        "--window",
        type=a_list("the window T"),
        metavar="LIST",
        help=f"the windows, in references, such as 1,2,4 or 1-8 (default: {default})",
    )


def add_seed(parser: argparse._ActionsContainer, gives: str, default: int | None = 1) -> None:
    """`gives` is what the seed decides. With a default of None, the command draws its own."""
    otherwise = "a new one each time" if default is None else default
    parser.add_argument(
        "--seed",
        type=a_whole("the seed", 0),
        default=default,
        metavar="N",
        help=f"the same seed gives the same {gives} (default: {otherwise})",
    )


def add_output(parser: argparse.ArgumentParser, help: str, metavar: str = "FILE") -> None:
    """`-o` and `--force`, which `output.save_output` obeys."""
    parser.add_argument("-o", "--output", type=Path, metavar=metavar, help=help)
    parser.add_argument("--force", action="store_true", help="replace a file that already exists")


def add_ascii(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ascii", action="store_true", help="use only ASCII characters")


def add_plain(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--plain", action="store_true", help="use sentences and prompts, for a screen reader"
    )


def command_line(*words: str) -> str:
    """A command to show as advice, quoted for the user's shell."""
    if sys.platform == "win32":
        # cmd knows only double quotes. PowerShell takes those too.
        return " ".join(
            word if re.fullmatch(r"[\w.:/\\-]+", word) else f'"{word}"' for word in words
        )
    import shlex  # the app's start does not need it

    return shlex.join(words)
