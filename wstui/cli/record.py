"""`wstui record`: runs a program and opens or saves its references.

A compiled program runs under valgrind. A Python file records itself, with a `Recorder`.
"""

import argparse
import re
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from wstui.cli.flags import a_whole, add_ascii, add_output, add_plain, command_line
from wstui.cli.output import check_output, notify
from wstui.readers.options import MOST_REFERENCES
from wstui.readers.writing import saving_trace
from wstui.recording.python_program import is_python_program, record_python
from wstui.recording.recorder import MOST_RECORDED
from wstui.recording.valgrind import record
from wstui.util.errors import InputError
from wstui.util.progress import finish
from wstui.util.text import count

EXAMPLES = (
    "wstui record -- ./a.out 100                  record it and open the trace",
    "wstui record --skip-startup -- ./a.out       only main and what it calls",
    "wstui record -o sort.trace.gz -- sort words  save the trace",
    "wstui record program.py                      Python that uses wstui.Recorder",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "program", nargs="+", metavar="PROGRAM", help="the program and its arguments, after --"
    )
    add_output(parser, "save the trace instead of opening it; .gz, .bz2 or .xz compresses it")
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
        help="stop the program after N references (default: the most that can be kept, which is "
        "50 million, or 20 million for a Python file)",
    )
    add_plain(parser)
    add_ascii(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.output:
        check_output(arguments)
        _save(arguments, arguments.output)
        notify(f"Open it with: {command_line('wstui', str(arguments.output))}")
        return 0
    with TemporaryDirectory(prefix="wstui-") as folder:
        name = re.sub(r"[^\w.-]", "_", Path(arguments.program[0]).name)[:60]
        path = Path(folder, f"{name}.trace")
        _save(arguments, path)
        try:
            return _open(path, arguments)
        finally:
            command = command_line("wstui", "record", "-o", f"{path.name}.gz", *_flags(arguments))
            notify(f"The trace was not saved. To keep one, run: {command}")


def _open(path: Path, recording: argparse.Namespace) -> int:
    from wstui.cli import app, info
    from wstui.cli.screen import attach_terminal, launch

    # With no terminal to open it on, a summary serves better than a grid of a million columns.
    command = app if recording.plain or attach_terminal() else info
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    arguments = parser.parse_args([str(path)])
    arguments.ascii = recording.ascii
    if command is info:
        return info.run(arguments)
    session = app.session_for(arguments)
    news = "This trace is not saved, and goes when you quit. To keep one, record with -o FILE."
    if is_python_program(recording.program[0]):
        from wstui.ui.program_file import follow_program

        follow_program(session, recording.program, _limit(recording))
        news = f"Save {Path(recording.program[0]).name} in your editor, and it will be run again."
    if recording.plain:
        notify(news)
        return app.run_plain(session, arguments)
    session.say(news)
    return launch(session)


def _limit(arguments: argparse.Namespace) -> int:
    most = MOST_RECORDED if is_python_program(arguments.program[0]) else arguments.limit
    return int(min(arguments.limit, most))


def _flags(arguments: argparse.Namespace) -> list[str]:
    function = ["--function", arguments.function] if arguments.function else []
    limit = ["--limit", str(arguments.limit)] if arguments.limit != MOST_REFERENCES else []
    return [*function, *limit, "--", *arguments.program]


def _save(arguments: argparse.Namespace, path: Path) -> None:
    if str(path) == "-":
        raise InputError("-o needs a file: standard output belongs to the program.")
    if is_python_program(arguments.program[0]):
        _save_python(arguments, path)
        return
    with _interruption() as interrupted, saving_trace(path, arguments.force) as out:
        work = record(arguments.program, out, arguments.function, arguments.limit, interrupted)
        recording = finish(work, _progress_reporter(arguments.limit))
    notify(_outcome(recording.references, recording.status, arguments.limit))
    if recording.program.advice:
        notify(recording.program.advice)


def _save_python(arguments: argparse.Namespace, path: Path) -> None:
    if arguments.function:
        raise InputError("--function and --skip-startup are only for compiled programs.")
    limit = _limit(arguments)
    with _interruption() as interrupted, saving_trace(path, arguments.force) as out:
        recording = finish(record_python(arguments.program, out, limit, interrupted))
    notify(_outcome(recording.references, recording.status, limit))
    if recording.recorders > 1:
        notify(f"The program used {recording.recorders} Recorders, and only the last was kept.")


@contextmanager
def _interruption() -> Iterator[Callable[[], bool]]:
    """While this lasts, ctrl+c and similar signals end the recording instead of losing it."""
    received: list[int] = []
    kinds = [kind for kind in signal.Signals if kind.name in ("SIGINT", "SIGTERM", "SIGHUP")]
    before = [signal.signal(kind, lambda number, _: received.append(number)) for kind in kinds]
    try:
        yield lambda: bool(received)
    finally:
        for kind, handler in zip(kinds, before, strict=True):
            signal.signal(kind, handler)


def _progress_reporter(limit: int) -> Callable[[float], None]:
    """Whole lines, and ever fewer, since the program shares the terminal."""
    due = 1_000_000

    def report(share: float) -> None:
        nonlocal due
        if share * limit >= due and sys.stderr.isatty():
            notify(f"{due:,} references so far. Press ctrl+c to stop and keep them.")
            due *= 2

    return report


def _outcome(references: int, status: int | None, limit: int) -> str:
    recorded = f"Recorded {count(references, 'reference')}"
    if references == limit:
        return f"{recorded}, and stopped the program there, at the --limit."
    if status is None:
        return f"{recorded} before the interruption."
    if status < 0:
        number = -status
        return f"{recorded}. The program was ended by signal {number}: {signal.strsignal(number)}."
    if status:
        return f"{recorded}. The program ended with status {status}."
    return f"{recorded}."
