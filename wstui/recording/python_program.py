"""Runs a Python file that uses a `Recorder` in a process of its own, and keeps its references.

`record_python` is long work. The other process runs `main` of this module, which leaves the
recording and a report in a folder.
"""

import atexit
import json
import os
import runpy
import shutil
import signal
import subprocess
import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import BinaryIO

from wstui.recording.recorder import MOST_RECORDED, Recorder
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import quoted

_POLL_SECONDS = 0.01
_TRACE = "trace"
_REPORT = "report"
_PACKAGE = Path(__file__).parents[1]
# The other process must find this wstui, and no file of the user's named like a module it needs.
_START = (
    "import sys; sys.path.append(sys.argv.pop(1)); "
    "from wstui.recording.python_program import main; main()"
)


@dataclass(frozen=True)
class PythonRecording:
    references: int
    # The program's exit status; None if it was stopped early.
    status: int | None
    # How many recorders made references. The last of them was kept.
    recorders: int


def is_python_program(name: str) -> bool:
    """A script that runs by itself and never mentions wstui is for valgrind, like any program."""
    if not name.lower().endswith(".py"):
        return False
    with suppress(OSError):
        if os.name == "posix" and (found := shutil.which(name)):
            text = Path(found).read_bytes()
            return b"wstui" in text or not text.startswith(b"#!")
    return True


def record_python(
    command: Sequence[str],
    out: BinaryIO,
    limit: int = MOST_RECORDED,
    interrupted: Callable[[], bool] = lambda: False,
    quiet: bool = False,
) -> Work[PythonRecording]:
    """The program keeps its own input and output, unless `quiet` leaves it none."""
    if not os.path.isfile(command[0]):  # noqa: PTH113 (never raises)
        raise InputError(f"There is no file {quoted(command[0], 200)}.")
    streams = subprocess.DEVNULL if quiet else None
    with TemporaryDirectory(prefix="wstui-") as folder:
        python = [sys.executable, "-P", "-B", "-c", _START, str(_PACKAGE.parent)]
        words = [*python, folder, str(limit), *command]
        process = subprocess.Popen(words, stdin=streams, stdout=streams, stderr=streams)
        # The app may quit while this work waits on another thread.
        atexit.register(process.kill)
        try:
            while process.poll() is None:
                # On Windows this would lose the references, and ctrl+c reaches the program anyway.
                if interrupted() and os.name == "posix":
                    process.terminate()
                with suppress(subprocess.TimeoutExpired):
                    process.wait(_POLL_SECONDS)
                yield 0
        finally:
            process.kill()
            process.wait()
            atexit.unregister(process.kill)
        try:
            report = json.loads(Path(folder, _REPORT).read_bytes())
        except (OSError, ValueError):
            name = quoted(command[0], 200)
            raise InputError(f"{name} ended abruptly, with status {process.returncode}.") from None
        if isinstance(report, str):
            raise InputError(report)
        with Path(folder, _TRACE).open("rb") as trace:
            shutil.copyfileobj(trace, out)
    return PythonRecording(*report)


def main() -> None:
    """The arguments are a folder, the limit, the program and its own arguments."""
    folder = Path(sys.argv[1])
    limit = int(sys.argv[2])
    sys.argv = sys.argv[3:]
    name = sys.argv[0]
    recorders: list[Recorder] = []

    def adopt(recorder: Recorder) -> None:
        recorder._limit = limit
        recorder._at_limit = _stop  # type: ignore[method-assign]
        recorders.append(recorder)

    Recorder._on_new = adopt
    report: object
    try:
        status = _run(Path(name).absolute())
        used = [recorder for recorder in recorders if recorder._references]
        if not used:
            raise InputError(
                f"{name} recorded nothing. Make memory = wstui.Recorder() and "
                'a = memory.array("A", (64, 64)), and then read or write a[i][j].'
            )
        with (folder / _TRACE).open("wb") as out:
            used[-1]._write(out)
        report = [used[-1]._references, status, len(used)]
    except InputError as error:
        report = str(error)
    (folder / _REPORT).write_text(json.dumps(report))


def _stop(*_: object) -> None:
    raise KeyboardInterrupt


def _run(path: Path) -> int | None:
    """The exit status, or None if it was stopped. Raises InputError if the program fails."""
    stops = (signal.SIGINT, signal.SIGTERM)

    def stop_once(*_: object) -> None:
        for kind in stops:
            signal.signal(kind, signal.SIG_IGN)
        _stop()

    sys.path.insert(0, str(path.parent))
    try:
        for kind in stops:
            signal.signal(kind, stop_once)
        runpy.run_path(str(path), run_name="__main__")
    except KeyboardInterrupt:
        return None
    except SystemExit as ending:
        if not isinstance(ending.code, int | None):
            raise InputError(_failure(ending, path)) from None
        return ending.code or 0
    except Exception as error:
        raise InputError(_failure(error, path)) from None
    finally:
        for kind in stops:
            signal.signal(kind, signal.SIG_IGN)
    return 0


def _failure(error: BaseException, path: Path) -> str:
    """What went wrong, at the last line that ran in the program or in a file beside it."""
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    message = str(error)
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno))
        message = error.msg
    if not isinstance(error, InputError):
        message = f"{type(error).__name__}: {message}".removesuffix(": ")
    own = [(Path(file), line) for file, line in places if Path(file).parent == path.parent]
    where = f"{own[-1][0].name}, line {own[-1][1]}" if own else path.name
    return f"{where}: {message}"
