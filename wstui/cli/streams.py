"""Standard output and standard error, made safe for every command.

`main` runs each command inside `guarded_streams`, so a command simply prints. Output is UTF-8.
If standard output is full or closed, the command is stopped with `OutputError`. If standard error
is, its messages are dropped, since there is nowhere left to report that.
"""

import errno
import io
import locale
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TextIO

_output_was_utf8 = True


class OutputError(BaseException):
    """Standard output cannot be written to.

    Like `SystemExit` it is not an `Exception`, so that code which handles its own errors, such as
    argparse or the runner of a user's policy, cannot swallow it or blame something else.
    """


class ReaderGoneError(BaseException):
    """The program that was reading standard output, such as `head`, has closed the pipe."""


class _GuardedStream:
    """A text stream that calls `on_failure` when a write fails, and then discards all writes."""

    def __init__(self, stream: TextIO, on_failure: Callable[[OSError], None]) -> None:
        self._stream = stream
        self._on_failure = on_failure

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._fail(error)
        return len(text)

    def writelines(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.write(line)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._fail(error)

    def _fail(self, error: OSError) -> None:
        # Python flushes once more as it exits. Failing again would change the exit status to 120.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), self._stream.fileno())
        self._on_failure(error)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def guarded_streams(stop_when_unread: bool) -> Iterator[None]:
    """Guard `sys.stdout` and `sys.stderr` while the block runs.

    When a pipe's reader has gone, a write raises `ReaderGoneError` if `stop_when_unread`, and is
    otherwise dropped.
    """

    def on_output_failure(error: OSError) -> None:
        if not _is_closed_pipe(error):
            reason = "it is closed" if error.errno == errno.EBADF else error.strerror or error
            raise OutputError(f"cannot write to standard output: {reason}") from error
        if stop_when_unread:
            raise ReaderGoneError from error

    _replace_closed_streams()
    _switch_to_utf8()
    real_output = sys.stdout
    real_errors = sys.stderr
    sys.stdout = _GuardedStream(real_output, on_output_failure)
    sys.stderr = _GuardedStream(real_errors, lambda error: None)
    try:
        yield
    finally:
        # Output is still waiting only if the command has failed, and one message is enough.
        with suppress(OutputError):
            flush_output()
        sys.stderr.flush()
        sys.stdout = real_output
        sys.stderr = real_errors


def is_standard_output(path: Path | None) -> bool:
    """Whether `-o` leaves the output where it is. Opening it anew would hide that it is closed."""
    return path is None or str(path) in ("-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1")


def flush_output() -> None:
    """Send the last of the output. The work is done, so it no longer matters if nobody reads it."""
    with suppress(ReaderGoneError):
        sys.stdout.flush()


def _is_closed_pipe(error: OSError) -> bool:
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return True
    return isinstance(error, BrokenPipeError)


def _replace_closed_streams() -> None:
    """Put the null device in the place of each stream that was closed, as by `>&-`.

    Python leaves such a stream as None, and the next file opened would take its descriptor. They
    are opened in order because each gets the lowest free descriptor. Textual uses the `__std*__`.
    """
    streams = vars(sys)
    if sys.__stdin__ is None:
        streams["__stdin__"] = _null_stream(os.O_RDONLY, "r")
    if sys.stdout is None:
        # It is opened for reading only, so that writing fails as it would on a closed stream.
        streams["stdout"] = streams["__stdout__"] = _null_stream(os.O_RDONLY, "w")
    if sys.stderr is None:
        streams["stderr"] = streams["__stderr__"] = _null_stream(os.O_WRONLY, "w")


def _null_stream(flags: int, mode: str) -> IO[Any]:
    return os.fdopen(os.open(os.devnull, flags), mode, encoding="utf-8", closefd=False)


def _switch_to_utf8() -> None:
    global _output_was_utf8
    _output_was_utf8 = _is_utf8(sys.stdout.encoding or "utf-8")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def needs_ascii() -> bool:
    """Whether the terminal, going by the user's locale, would garble anything but ASCII."""
    if not _output_was_utf8:
        return True
    if sys.platform == "win32":
        return False
    variable = os.environ.get
    # In the C locale Python turns to UTF-8 mode and sets LC_CTYPE itself, which proves nothing.
    if sys.flags.utf8_mode:
        return not _is_utf8(variable("LC_ALL") or variable("LANG") or "C")
    name = variable("LC_ALL") or variable("LC_CTYPE") or variable("LANG") or ""
    return not (_is_utf8(name) or _is_utf8(locale.getencoding()))


def _is_utf8(name: str) -> bool:
    return "utf8" in name.lower().replace("-", "")
