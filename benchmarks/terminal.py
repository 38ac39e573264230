"""A program on a pseudo-terminal, for the benchmark and for the tests that need a real one."""

import fcntl
import os
import re
import select
import struct
import subprocess
import termios
import time
from collections.abc import Mapping, Sequence

import pyte

RIGHT, LEFT, HOME, END = "\x1b[C", "\x1b[D", "\x1b[H", "\x1b[F"
# pyte does not know the kitty keyboard protocol, and would show part of it.
_KITTY = re.compile(rb"\x1b\[[<>]\d*u")


class Terminal:
    """Use it in a `with` block, which ends the program."""

    def __init__(
        self,
        command: Sequence[str],
        size: tuple[int, int] = (80, 24),
        env: Mapping[str, str] | None = None,
        controlling: bool = True,
    ) -> None:
        """With `controlling` off, closing the terminal sends the program no SIGHUP."""
        self.received = b""
        self._screen = pyte.Screen(*size)
        self._parser, self._parsed = pyte.ByteStream(self._screen), 0
        self._ours, theirs = os.openpty()
        self.resize(*size)
        inherited = {k: v for k, v in os.environ.items() if k not in ("LC_ALL", "COLUMNS", "LINES")}
        self.started = time.perf_counter()
        self.process = subprocess.Popen(
            command,
            env={**inherited, "TERM": "xterm-256color", "LANG": "C.UTF-8", **(env or {})},
            preexec_fn=(lambda: os.login_tty(os.dup(0))) if controlling else os.setsid,
            **dict.fromkeys(("stdin", "stdout", "stderr"), theirs),
        )
        os.close(theirs)

    def __enter__(self) -> "Terminal":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        self.hang_up()

    def hang_up(self) -> None:
        if self._ours >= 0:
            os.close(self._ours)
        self._ours = -1

    def resize(self, width: int, height: int) -> None:
        self._screen.resize(height, width)
        fcntl.ioctl(self._ours, termios.TIOCSWINSZ, struct.pack("4H", height, width, 0, 0))

    def send(self, keys: str | bytes) -> None:
        os.write(self._ours, keys.encode() if isinstance(keys, str) else keys)

    def receive(self, seconds: float, most: int = 1 << 16) -> int:
        """Wait up to some seconds for output. Returns how many bytes came."""
        ready, _, _ = select.select([self._ours], [], [], max(0, seconds))
        try:
            data = os.read(self._ours, most) if ready else b""
        except OSError:
            # The program has gone.
            data = b""
        self.received += data
        return len(data)

    @property
    def screen(self) -> str:
        """What a person would see. Output is parsed only here, to keep that out of timings."""
        self._parser.feed(_KITTY.sub(b"", self.received[self._parsed :]))
        self._parsed = len(self.received)
        return "\n".join(row.rstrip() for row in self._screen.display)

    def expect(self, pattern: str, seconds: float = 30) -> str:
        """Wait until the screen matches a regular expression, and return it."""
        give_up = time.monotonic() + seconds
        while not re.search(pattern, self.screen):
            assert time.monotonic() < give_up, f"no {pattern!r} in:\n{self.screen}"
            self.receive(0.1) or time.sleep(0.005)
        return self.screen

    def drain(self, quiet: float = 0.1) -> float:
        """Read until the program has been quiet for a while. Returns when its last byte came."""
        last = time.perf_counter()
        while self.receive(quiet):
            last = time.perf_counter()
        return last

    def response(self, keys: str) -> tuple[float, int]:
        """The seconds from some keys to the last byte that they cause, and the number of bytes."""
        before, sent = len(self.received), time.perf_counter()
        self.send(keys)
        self.receive(5)
        return self.drain(0.06) - sent, len(self.received) - before

    def exit_status(self, seconds: float = 20) -> int:
        give_up = time.monotonic() + seconds
        while self._ours >= 0 and self.process.poll() is None and time.monotonic() < give_up:
            self.receive(0.05) or time.sleep(0.005)
        return self.process.wait(max(0.1, give_up - time.monotonic()))
