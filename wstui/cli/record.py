"""Record the references that a program makes, with valgrind."""

import argparse
import bz2
import gzip
import lzma
import re
import shlex
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO

from wstui.cli.flags import a_whole
from wstui.cli.output import notify
from wstui.readers.options import MOST_REFERENCES
from wstui.recording.valgrind import Recording, record
from wstui.util.errors import InputError
from wstui.util.progress import finish
from wstui.util.storage import AlreadyExistsError, saving
from wstui.util.text import count

EXAMPLES = (
    "wstui record -- ./a.out 100                    record a program and open its trace",
    "wstui record --skip-startup -- ./a.out         only main and what it calls",
    "wstui record -o sort.trace.gz -- sort words    save the trace",
)

_PACKERS: dict[str, Callable[[BinaryIO], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", compresslevel=6, fileobj=file),
    ".bz2": partial(bz2.BZ2File, mode="wb"),
    ".xz": partial(lzma.LZMAFile, mode="wb"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "program", nargs="+", metavar="PROGRAM", help="the program and its arguments, after --"
    )
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="save the trace instead of opening it; .gz, .bz2 or .xz compresses it",
    )
    parser.add_argument("--force", action="store_true", help="replace FILE if it exists")
    part = parser.add_mutually_exclusive_group()
    part.add_argument(
        "--skip-startup",
        action="store_const",
        const="main",
        dest="function",
        help="leave out what runs before and after main, some 170,000 references",
    )
    part.add_argument("--function", metavar="NAME", help="keep only the first call of a function")
    parser.add_argument(
        "--limit",
        type=a_whole("--limit"),
        default=MOST_REFERENCES,
        metavar="N",
        help="stop the program after N references (default: 50 million, the most that opens)",
    )


def run(arguments: argparse.Namespace) -> int:
    if arguments.output:
        _save(arguments, arguments.output)
        notify(f"Open it with: wstui {shlex.quote(str(arguments.output))}")
        return 0
    with TemporaryDirectory(prefix="wstui-") as folder:
        name = re.sub(r"[^\w.-]", "_", Path(arguments.program[0]).name)[:60]
        path = Path(folder, f"{name}.trace")
        _save(arguments, path)
        try:
            return _open(path)
        finally:
            command = shlex.join(["wstui", "record", "-o", f"{path.name}.gz", *_flags(arguments)])
            notify(f"The trace was not saved. To keep one, run: {command}")


def _open(path: Path) -> int:
    from wstui.cli import app, info

    # With no terminal to open it on, a summary serves better than a grid of a million columns.
    command = app if app.attach_terminal() else info
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    arguments = parser.parse_args([str(path)])
    if command is info:
        return info.run(arguments)
    session = app.session_for(arguments)
    session.say(
        "This trace is not saved, and goes when you quit. To keep one, record with -o FILE."
    )
    return app.launch(session)


def _flags(arguments: argparse.Namespace) -> list[str]:
    function = ["--function", arguments.function] if arguments.function else []
    limit = ["--limit", str(arguments.limit)] if arguments.limit != MOST_REFERENCES else []
    return [*function, *limit, "--", *arguments.program]


def _save(arguments: argparse.Namespace, path: Path) -> None:
    if str(path) == "-":
        raise InputError("-o needs a file: standard output belongs to the program.")
    pack = _PACKERS.get(path.suffix, nullcontext)
    try:
        with (
            _interruption() as interrupted,
            saving(path, arguments.force) as file,
            pack(file) as out,
        ):
            work = record(arguments.program, out, arguments.function, arguments.limit, interrupted)
            recording = finish(work, _counter(arguments.limit))
    except AlreadyExistsError as error:
        raise InputError(f"{error}. Give --force to replace it.") from None
    notify(_outcome(recording, arguments.limit))


@contextmanager
def _interruption() -> Iterator[Callable[[], bool]]:
    """While this lasts, ctrl+c and its kin end the recording instead of losing it."""
    heard: list[int] = []
    kinds = [kind for kind in signal.Signals if kind.name in ("SIGINT", "SIGTERM", "SIGHUP")]
    before = [signal.signal(kind, lambda number, _: heard.append(number)) for kind in kinds]
    try:
        yield lambda: bool(heard)
    finally:
        for kind, handler in zip(kinds, before, strict=True):
            signal.signal(kind, handler)


def _counter(limit: int) -> Callable[[float], None]:
    """Whole lines, and ever fewer, since the program shares the terminal."""
    due = 1_000_000

    def report(share: float) -> None:
        nonlocal due
        if share * limit >= due and sys.stderr.isatty():
            notify(f"{due:,} references so far. Ctrl+C stops and keeps them.")
            due *= 2

    return report


def _outcome(recording: Recording, limit: int) -> str:
    recorded = f"Recorded {count(recording.references, 'reference')}"
    if recording.references == limit:
        return f"{recorded}, and stopped the program there, at the --limit."
    if recording.status is None:
        return f"{recorded} before the interruption."
    if recording.status < 0:
        number = -recording.status
        return f"{recorded}. The program was ended by signal {number}: {signal.strsignal(number)}."
    if recording.status:
        return f"{recorded}. The program ended with status {recording.status}."
    return f"{recorded}."
