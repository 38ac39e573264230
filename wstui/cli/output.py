"""How a command prints. Results go to standard output; notices and progress go to standard error.

A command calls `add_format` to get the `--format` flag, runs long work through `with_progress`,
and ends with `return emit(...)`. `notify` tells the user something that is not part of the result.

The app's start imports this module, so what only a command needs is imported where it is used.
"""

import argparse
import os
import shutil
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from wstui.cli.flags import add_ascii
from wstui.cli.streams import is_standard_output, needs_ascii
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.util.errors import InputError
from wstui.util.progress import Result, Work, finish
from wstui.util.text import printable

if TYPE_CHECKING:
    from wstui.render.charts.chart import Chart
    from wstui.render.table import Table

_SIZE_WITHOUT_A_TERMINAL = (100, 24)
_SECONDS_BEFORE_BAR = 0.3
_SECONDS_BETWEEN_REDRAWS = 0.1
_BAR_WIDTH = 20


def add_format(parser: argparse.ArgumentParser, *formats: str) -> None:
    """Add `--ascii`, and `--format` with these choices, or with all if none are given."""
    from wstui.render.export import TABLE_FORMATS

    parser.add_argument(
        "--format",
        choices=formats or list(dict.fromkeys(["text", "json", *TABLE_FORMATS])),
        default="text",
        help="how to print the result (default: text)",
    )
    add_ascii(parser)


def exists_error(path: Path) -> InputError:
    return InputError(f"{path} already exists. Add --force to replace it.")


def check_output(arguments: argparse.Namespace) -> None:
    """Refuse an `-o` that would replace a file, unless `--force` allows it.

    A command with long work to do calls this first. A device, such as /dev/null, is never replaced.
    """
    path = arguments.output
    if not is_standard_output(path) and os.path.isfile(path) and not arguments.force:  # noqa: PTH113
        raise exists_error(path)


def save_output(arguments: argparse.Namespace, text: str) -> None:
    """Write to the file that `-o` names, or to standard output if it names none."""
    from wstui.util.storage import save_text

    check_output(arguments)
    if is_standard_output(arguments.output):
        sys.stdout.write(text)
    else:
        save_text(arguments.output, text, arguments.force)


def in_ascii(arguments: argparse.Namespace) -> bool:
    """Whether to print only ASCII. The locale decides only for text; other formats are UTF-8."""
    if arguments.ascii:
        return True
    return getattr(arguments, "format", "text") == "text" and needs_ascii()


def text_width() -> int:
    return shutil.get_terminal_size(_SIZE_WITHOUT_A_TERMINAL).columns


def emit(
    arguments: argparse.Namespace,
    data: Mapping[str, object],
    table: "Callable[[], Table]",
    chart: "Callable[[], Chart] | None" = None,
) -> int:
    """Print a result in the format asked for, and return the exit status, 0.

    JSON prints `data`. SVG draws the chart if there is one, and every other format is the table.
    Those two are functions, so that only the one that is needed is built.
    """
    from wstui.render.export import write_chart, write_table

    if arguments.format == "json":
        print_json(data)
        return 0
    with ascii_only(in_ascii(arguments)):
        if arguments.format == "svg" and chart:
            text = write_chart(chart(), "svg")
        else:
            text = write_table(table(), arguments.format, text_width())
        sys.stdout.write(ascii_text(text))
    return 0


def print_json(data: Mapping[str, object]) -> None:
    import json

    print(json.dumps(data, allow_nan=False))


def notify(message: str) -> None:
    """Print one line on standard error. The message may hold the user's own text."""
    with ascii_only(needs_ascii() or "--ascii" in sys.argv):
        print(ascii_text(printable(message)), file=sys.stderr)


def with_progress(label: str, work: Work[Result]) -> Result:
    """Run work, with a progress bar if it is slow and someone is watching. ctrl+c cancels it."""
    if not sys.stderr.isatty():
        return finish(work)
    bar = _ProgressBar(label)
    try:
        return finish(work, bar.draw)
    finally:
        bar.erase()


class _ProgressBar:
    """One line on standard error that is redrawn in place."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._next_draw = time.monotonic() + _SECONDS_BEFORE_BAR
        self._line = ""

    def draw(self, done: float) -> None:
        now = time.monotonic()
        if now < self._next_draw:
            return
        self._next_draw = now + _SECONDS_BETWEEN_REDRAWS
        bar = ("#" * round(_BAR_WIDTH * done)).ljust(_BAR_WIDTH, ".")
        self._line = f"{self._label} [{bar}] {done:4.0%}  ctrl+c stops"
        print("\r" + self._line, end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._line:
            print("\r" + " " * len(self._line), end="\r", file=sys.stderr, flush=True)
