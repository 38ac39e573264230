"""Results go to standard output; notices and progress go to standard error."""

import argparse
import io
import json
import locale
import os
import shutil
import sys
import time
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from wstui.cli.flags import add_ascii
from wstui.render.export import TABLE_FORMATS, write_chart, write_table
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.util.progress import Result, Work, finish
from wstui.util.text import printable

if TYPE_CHECKING:
    from wstui.render.charts.chart import Chart
    from wstui.render.table import Table

_QUIET_SECONDS = 0.3
_streams_are_utf8 = True


def prepare_streams() -> None:
    global _streams_are_utf8
    _streams_are_utf8 = _is_utf8(sys.stdout.encoding or "utf-8")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _is_utf8(name: str) -> bool:
    return "utf8" in name.lower().replace("-", "")


def needs_ascii() -> bool:
    """Whether the terminal, going by the user's locale, would garble anything else."""
    if not _streams_are_utf8 or sys.platform == "win32":
        return not _streams_are_utf8
    everything, characters, language = (os.environ.get(n) for n in ("LC_ALL", "LC_CTYPE", "LANG"))
    # In the C locale Python turns to UTF-8 mode and sets LC_CTYPE itself, which proves nothing.
    if sys.flags.utf8_mode:
        return not _is_utf8(everything or language or "C")
    return not _is_utf8(everything or characters or language or "") and not _is_utf8(
        locale.getencoding()
    )


def add_format(parser: argparse.ArgumentParser, *formats: str) -> None:
    choices = formats or ("text", "json", *TABLE_FORMATS[1:])
    parser.add_argument("--format", choices=choices, default="text", help="default: text")
    add_ascii(parser)


def in_ascii(arguments: argparse.Namespace) -> bool:
    """Only text is meant for the terminal: the other formats are UTF-8 whatever the locale."""
    return bool(
        arguments.ascii or (getattr(arguments, "format", "text") == "text" and needs_ascii())
    )


def text_width() -> int:
    return shutil.get_terminal_size((100, 24)).columns


def emit(
    arguments: argparse.Namespace,
    data: Mapping[str, object],
    table: "Callable[[], Table]",
    chart: "Callable[[], Chart] | None" = None,
) -> int:
    """Print a result in the format asked for. As SVG it is the chart, if there is one."""
    with ascii_only(in_ascii(arguments)):
        if arguments.format == "json":
            text = json.dumps(data, allow_nan=False) + "\n"
        elif arguments.format == "svg" and chart:
            text = write_chart(chart(), "svg")
        else:
            text = write_table(table(), arguments.format, text_width())
        sys.stdout.write(ascii_text(text))
    return 0


def notify(message: str) -> None:
    with ascii_only(needs_ascii() or "--ascii" in sys.argv):
        print(ascii_text(printable(message)), file=sys.stderr)


def with_progress(label: str, work: Work[Result]) -> Result:
    """Run work, with a progress bar if it is slow and someone is watching. ctrl+c cancels it."""
    if not sys.stderr.isatty():
        return finish(work)
    due, drawn = time.monotonic() + _QUIET_SECONDS, ""

    def report(done: float) -> None:
        nonlocal due, drawn
        if time.monotonic() > due:
            due = time.monotonic() + 0.1
            drawn = f"{label} [{'#' * round(20 * done):.<20}] {done:4.0%}  ctrl+c stops"
            print("\r" + drawn, end="", file=sys.stderr, flush=True)

    try:
        return finish(work, report)
    finally:
        if drawn:
            print("\r" + " " * len(drawn), end="\r", file=sys.stderr, flush=True)
