"""The flags that several commands share, and argparse types whose errors name the cause.

parser.add_argument("--frames", type=a_whole("--frames"))
"""

import argparse
import re
import shlex
import sys
from collections.abc import Callable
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


def add_ascii(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ascii", action="store_true", help="send nothing but ASCII")


def add_plain(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--plain", action="store_true", help="lines of prose and prompts, for a screen reader"
    )


def command_line(*words: str) -> str:
    """A command to show as advice, quoted for the user's shell."""
    if sys.platform == "win32":
        # cmd knows only double quotes. PowerShell takes those too.
        return " ".join(
            word if re.fullmatch(r"[\w.:/\\-]+", word) else f'"{word}"' for word in words
        )
    return shlex.join(words)
