"""`wstui watch`: a running process's working set, on a screen or as lines of text or JSON."""

import argparse
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from wstui.cli.flags import a_real, a_whole, add_ascii, add_plain, checked
from wstui.cli.output import in_ascii, notify
from wstui.cli.watch_reports import JsonReport, PlainReport, TextReport, WatchReport
from wstui.recording.live.history import CAUTION, History, memory_size
from wstui.recording.live.process import check_system
from wstui.recording.live.sampler import SHORTEST_WINDOW, Ended, Sample, Sampler, Window
from wstui.recording.live.targets import ExistingProcess, StartedCommand, Target
from wstui.render.glyphs import ascii_only
from wstui.util.durations import SECOND, parse_duration
from wstui.util.errors import InputError
from wstui.util.text import join_words

EXAMPLES = (
    "wstui watch -- ./a.out 2000                start a program and watch it",
    "wstui watch --pid 4242 --window 1s         a process of yours that is running",
    "wstui watch --format json --seconds 10 -- python3 job.py > samples.jsonl",
)

_STDIN = 0
_STDOUT = 1
_STDERR = 2
_LARGEST_PID = 2**22
# A shell reports this, plus the signal's number, for a program that a signal ended.
_SIGNAL_STATUS = 128


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "command",
        nargs=argparse.REMAINDER,
        metavar="-- COMMAND",
        help="a program to start, with its arguments; it is ended when the watching ends",
    )
    parser.add_argument(
        "--pid",
        type=a_whole("--pid", most=_LARGEST_PID),
        metavar="N",
        help="watch a process of yours that is running; it is left running",
    )
    parser.add_argument(
        "-T",
        "--window",
        type=checked(_parse_window),
        default="100ms",
        metavar="TIME",
        help="the window, in the process's CPU time (default: 100ms)",
    )
    parser.add_argument(
        "--wall-time", action="store_true", help="count the window in ordinary time instead"
    )
    parser.add_argument(
        "--samples", type=a_whole("--samples"), metavar="N", help="stop after N samples"
    )
    parser.add_argument(
        "--seconds",
        type=a_real("--seconds", least=SHORTEST_WINDOW),
        metavar="N",
        help="stop after N seconds of ordinary time",
    )
    parser.add_argument(
        "--log", type=Path, metavar="FILE", help="add the command's own output to this file"
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument(
        "--format",
        choices=("text", "json"),
        help="print a line for each sample (default: the screen, or text if there is no terminal)",
    )
    add_plain(form)
    add_ascii(parser)


def _parse_window(text: str) -> float:
    seconds = parse_duration("the window T", text) / SECOND
    if seconds < SHORTEST_WINDOW:
        raise InputError(f"the window T must be at least 1ms, not {text}")
    return seconds


def run(arguments: argparse.Namespace) -> int:
    command = _command(arguments)
    check_system()
    with ExitStack() as stack:
        # Asking for the terminal replaces standard input, which may be meant for the command.
        stdin = os.dup(_STDIN)
        stack.callback(os.close, stdin)
        on_screen = not (arguments.format or arguments.plain) and _attach_terminal()
        arguments.format = arguments.format or "text"
        stack.enter_context(_unwinding_on_signals())

        target: Target
        log = None
        if command:
            output = _STDERR
            if arguments.log or on_screen or _output_would_mix_with_json(arguments):
                log, output = stack.enter_context(_log_file(arguments.log))
            if on_screen and os.isatty(stdin):
                stdin = subprocess.DEVNULL
            target = stack.enter_context(_started(command, stdin, output))
        else:
            target = ExistingProcess(arguments.pid)
            stack.callback(target.close)

        sampler = Sampler(
            target,
            Window(arguments.window, arguments.wall_time),
            # JSON has no place for s(T), and sweeps would leave gaps between its samples.
            sweeps=arguments.format != "json",
            most_samples=arguments.samples,
            most_seconds=arguments.seconds,
        )
        ascii = in_ascii(arguments)
        if on_screen:
            return _show(sampler, log, ascii)
        with ascii_only(ascii):
            _print(sampler, _report(arguments, target))
        return 0


def _command(arguments: argparse.Namespace) -> list[str]:
    words: list[str] = arguments.command
    if words[:1] == ["--"]:
        words = words[1:]
    if words and arguments.pid:
        raise InputError("give a command or --pid, not both")
    if not words and not arguments.pid:
        raise InputError("say what to watch: wstui watch -- COMMAND, or wstui watch --pid N")
    if arguments.pid and arguments.log:
        raise InputError("--log keeps the output of a command that wstui starts, not of --pid")
    return words


def _attach_terminal() -> bool:
    if not sys.stdout.isatty():
        return False
    from wstui.cli.screen import attach_terminal  # the app is slow to import

    return attach_terminal()


def _output_would_mix_with_json(arguments: argparse.Namespace) -> bool:
    return arguments.format == "json" and os.path.sameopenfile(_STDOUT, _STDERR)


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """These signals would end Python on the spot, and leave the command running."""

    def leave(number: int, frame: object) -> None:
        raise SystemExit(_SIGNAL_STATUS + number)

    numbers = (signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)
    # One that is ignored, as under nohup, stays so.
    heeded = [number for number in numbers if signal.getsignal(number) != signal.SIG_IGN]
    before = {number: signal.signal(number, leave) for number in heeded}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def _log_file(chosen: Path | None) -> Iterator[tuple[Path, int]]:
    """A file for the command's output, and its descriptor. A temporary one is kept if not empty."""
    try:
        if chosen:
            path = chosen
            descriptor = os.open(chosen, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o666)
        else:
            descriptor, name = tempfile.mkstemp(prefix="wstui-watch-", suffix=".log")
            path = Path(name)
    except OSError as error:
        place = chosen or "a temporary file"
        raise InputError(
            f"cannot write the command's output to {place}: {error.strerror}"
        ) from None
    try:
        yield path, descriptor
    finally:
        is_empty = os.fstat(descriptor).st_size == 0
        os.close(descriptor)
        if not is_empty:
            notify(f"The command's output is in {path}")
        elif not chosen:
            path.unlink(missing_ok=True)


@contextmanager
def _started(words: list[str], stdin: int, output: int) -> Iterator[StartedCommand]:
    command = StartedCommand(words, stdin, output)
    try:
        yield command
    finally:
        command.close()
        if command.peak_pages:
            peak = memory_size(command.peak_pages)
            notify(f"At its peak, the command's largest process held {peak}.")
        if command.survivors:
            numbers = join_words([str(pid) for pid in command.survivors])
            notify(f"wstui could not end these processes of the command: {numbers}.")
        elif command.was_cut_short:
            notify("The command was still running, so wstui ended it.")


def _show(sampler: Sampler, log: Path | None, ascii: bool) -> int:
    from wstui.ui import terminal
    from wstui.ui.watch.screen import WatchScreen

    screen = WatchScreen(sampler, log, ascii)
    with screen.sampling():
        status = terminal.run(screen.session)
    # The screen has gone, so its conclusion is left behind.
    notify(screen.history.ending)
    if screen.history.current:
        notify(screen.history.current.verdict())
        for warning in screen.history.current.warnings():
            notify(warning)
    return status


def _report(arguments: argparse.Namespace, target: Target) -> WatchReport:
    if arguments.format == "json":
        return JsonReport(target)
    return PlainReport(target) if arguments.plain else TextReport(target)


def _print(sampler: Sampler, report: WatchReport) -> None:
    notify(CAUTION)
    history = History()
    try:
        for event in sampler.events():
            history.add(event)
            if isinstance(event, Sample):
                report.add(event)
    except KeyboardInterrupt:
        # It is the usual way to stop, so the conclusion is still wanted.
        history.add(Ended("Watching was stopped."))
        if history.current:
            report.finish(history.current, history.ending)
        raise
    if history.current is None:
        raise InputError(
            f"nothing was measured, because no window of {sampler.window} had ended. "
            f"{history.ending} Try a shorter --window, or a longer run."
        )
    report.finish(history.current, history.ending)
