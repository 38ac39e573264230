"""Runs a program under valgrind's lackey, and keeps the references that it makes.

`record` writes them to a file as long work, after a line that describes the program.
`wstui record` is the command that calls it.
"""

import os
import re
import select
import shutil
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from wstui.model.program import ProgramMap
from wstui.readers.options import MOST_REFERENCES
from wstui.readers.stored_program import program_line
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import quoted

# Enough of the log before a call to hold the instruction that made it.
_BYTES_REMEMBERED = 1000
_POLL_SECONDS = 0.05
_SMALL_READ = 4096
_PAUSE_SECONDS = 0.002
_LACKEY = (
    "--tool=lackey",
    "--trace-mem=yes",
    "--basic-counts=no",
    "--vgdb=no",
    "--child-silent-after-fork=yes",
    "--trace-children=no",
    "-v",
    "-v",
)
_MESSAGE = re.compile(rb"^(?!(?:I | [LSM]) [0-9a-f]+,\d+$).*\n", re.MULTILINE)
_INSTRUCTION = re.compile(rb"I  ([0-9a-f]+),(\d+)")
# With -v -v, valgrind says where the program's code was meant to be and where it is.
_PLACEMENT = re.compile(rb"svma 0x([0-9a-f]+), avma 0x([0-9a-f]+)")
_LOADED = re.compile(rb"Reading syms from (.+)|" + _PLACEMENT.pattern)
_DATA = re.compile(rb"^ [LSM] ([0-9a-f]+),", re.MULTILINE)
# The loader has mapped every library by the time that it has made this many bytes of log.
_MOST_HELD_BACK = 16 << 20
NO_VALGRIND = (
    "Recording needs valgrind, which is not installed. Get it with 'sudo apt install valgrind' "
    "(Debian, Ubuntu, WSL) or 'sudo dnf install valgrind' (Fedora). On macOS or Windows, record "
    "on a Linux machine and copy the file."
)


@dataclass(frozen=True)
class Recording:
    """How a recording ended."""

    references: int
    # The program's exit status, negative for a signal; None if it was stopped early.
    status: int | None
    program: ProgramMap


class Call:
    """Lets through the first call of a function, from its first instruction to its return."""

    def __init__(self, address: int) -> None:
        self._address = address
        self._entry: bytes | None = None
        self._return: bytes | None = None
        self._before = b""
        self.begun = False
        self.ended = False

    def find_entry(self, log: bytes) -> None:
        """Learn from valgrind's messages where in memory the function starts."""
        if self._entry is None and (placed := _PLACEMENT.search(log)):
            self._entry = _fetch(self._address + int(placed[2], 16) - int(placed[1], 16))

    def cut(self, lines: bytes) -> bytes:
        """Those of the next lines that lie inside the call."""
        if not self.begun:
            start = lines.find(self._entry) if self._entry else -1
            earlier = lines if start < 0 else lines[:start]
            self._before = (self._before + earlier)[-_BYTES_REMEMBERED:]
            if start < 0:
                return b""
            # The function returns to the instruction after the one that called it.
            for address, size in _INSTRUCTION.findall(self._before)[-1:]:
                self._return = _fetch(int(address, 16) + int(size))
            self.begun = True
            lines = lines[start:]
        if self.ended:
            return b""
        end = lines.find(self._return) if self._return else -1
        self.ended = end >= 0
        return lines[:end] if self.ended else lines


class _Writer:
    """Holds back the first references until the log has told where everything lies in memory."""

    def __init__(self, out: BinaryIO, path: Path) -> None:
        self._out = out
        self._path = path
        # How far each file was moved from the addresses that it was linked for.
        self._offsets: dict[Path, int] = {}
        self._loading = path
        self._stack: int | None = None
        self._held = bytearray()
        self._program: ProgramMap | None = None

    def write(self, log: bytes, references: bytes) -> None:
        if self._program:
            self._out.write(references)
            return
        if b"vma " in log or b"Reading" in log:
            for name, linked, actual in _LOADED.findall(log):
                if name:
                    self._loading = Path(os.fsdecode(name))
                else:
                    self._offsets[self._loading] = int(actual, 16) - int(linked, 16)
        # A program starts with nothing but its stack to refer to.
        if self._stack is None and (first := _DATA.search(log)):
            self._stack = int(first[1], 16)
        self._held += references
        if len(self._held) > _MOST_HELD_BACK:
            self.flush()

    def flush(self) -> ProgramMap:
        if self._program is None:
            from wstui.recording.elf import describe

            self._program = describe(self._path, self._offsets, self._stack)
            self._out.write(program_line(self._program))
            self._out.write(self._held)
        return self._program


def _fetch(address: int) -> bytes:
    return b"I  %08x," % address


def record(
    command: Sequence[str],
    out: BinaryIO,
    function: str | None = None,
    limit: int = MOST_REFERENCES,
    interrupted: Callable[[], bool] = lambda: False,
) -> Work[Recording]:
    """Write a lackey trace to `out`. The program keeps its own input and output.

    Progress is the share of `limit` that has been written.
    """
    valgrind = shutil.which("valgrind")
    if valgrind is None:
        raise InputError(NO_VALGRIND)
    program = _find_program(command[0])
    call = Call(_address_of(function, program)) if function else None
    writer = _Writer(out, Path(program).resolve())
    references = 0
    with closing(_Lackey(valgrind, command)) as lackey:
        for log in lackey.log():
            lines = _MESSAGE.sub(b"", log)
            if call:
                call.find_entry(log)
                lines = call.cut(lines)
            if references + lines.count(b"\n") > limit:
                lines = b"".join(lines.splitlines(keepends=True)[: limit - references])
            writer.write(log, lines)
            references += lines.count(b"\n")
            if references == limit or interrupted():
                break
            yield references / limit
        status = None if references == limit or interrupted() else lackey.process.wait()
    if not references:
        raise InputError(_why_nothing(command[0], function, status))
    return Recording(references, status, writer.flush())


def _why_nothing(program: str, function: str | None, status: int | None) -> str:
    if status is None:
        return "Interrupted before any reference was recorded."
    if function:
        return (
            f"{quoted(program)} ended without calling {quoted(function)}. "
            "The compiler may have inlined it: try -O0 or -fno-inline."
        )
    return f"valgrind could not run {quoted(program)} (exit status {status})."


class _Lackey:
    """The log has a pipe of its own, so that nothing the program prints can get into it."""

    def __init__(self, valgrind: str, command: Sequence[str]) -> None:
        self._pipe, write_end = os.pipe()
        flags = [*_LACKEY, f"--log-fd={write_end}"]
        try:
            self.process = subprocess.Popen(
                [valgrind, *flags, "--", *command], pass_fds=[write_end]
            )
        except OSError as error:
            os.close(self._pipe)
            raise InputError(f"valgrind would not start: {error.strerror}.") from None
        finally:
            os.close(write_end)

    def log(self) -> Iterator[bytes]:
        """Whole lines as they come, and b"" while the program is idle."""
        rest = b""
        while True:
            # A child that outlives the program may hold the pipe open.
            ended = self.process.poll() is not None
            ready = select.select([self._pipe], [], [], 0 if ended else _POLL_SECONDS)[0]
            more = os.read(self._pipe, 1 << 20) if ready else b""
            if not more and (ended or ready):
                return
            whole, line_end, rest = (rest + more).rpartition(b"\n")
            yield whole + line_end
            if len(more) < _SMALL_READ:
                # Lackey writes a line at a time, and waking for each would halve its speed.
                time.sleep(_PAUSE_SECONDS)

    def close(self) -> None:
        os.close(self._pipe)
        self.process.kill()
        self.process.wait()


def _find_program(name: str) -> str:
    found = shutil.which(name)
    if found:
        return found
    if shutil.which(f"./{name}"):
        raise InputError(f"{quoted(name)} is not on the PATH. Did you mean {quoted('./' + name)}?")
    if os.path.lexists(name):
        raise InputError(f"{quoted(name)} is not a program that can be run. Compile it first.")
    raise InputError(f"There is no program {quoted(name, 200)}.")


def _address_of(function: str, program: str) -> int:
    nm = shutil.which("nm")
    if nm is None:
        raise InputError("Finding a function needs nm, from binutils: sudo apt install binutils")
    symbols = subprocess.run([nm, "-C", "--", program], capture_output=True, check=False).stdout
    name = re.escape(os.fsencode(function))
    found = re.search(rb"^([0-9a-f]+) [TtWw] %b(?:\(.*)?$" % name, symbols, re.MULTILINE)
    if not found:
        raise InputError(
            f"{quoted(program, 200)} has no function called {quoted(function)} that can be found: "
            "it may be a script or have been stripped. Record it whole, and open it with --skip."
        )
    return int(found[1], 16)
