"""A guest's terminal at the far end of a channel: keys come in, and rows go out."""

import asyncio
import select
import socket
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

import asyncssh

from wstui.classroom import ansi
from wstui.classroom.guest import Guest
from wstui.classroom.room import Room
from wstui.classroom.screens.poll import Voter
from wstui.classroom.terminal import Input, Keyboard
from wstui.util.errors import InputError

_USUAL_SIZE = (80, 24)
# What the system may hold for a guest who is not reading: enough for a few frames.
_SEND_BUFFER = 1 << 16
_STALL_SECONDS = 0.1
# A packet costs about as much to take in as this many keys.
_PACKET_COST = 32


class SshChannel(asyncssh.SSHServerSession[bytes]):
    def __init__(self, room: Room, voter: Voter, changed: Callable[[], None]) -> None:
        """`changed` is called when the session takes a seat, and when it ends."""
        self._room, self._voter, self._changed = room, voter, changed
        self.guest: Guest | None = None
        self.ended = False
        self.size = _USUAL_SIZE
        self._keyboard = Keyboard()
        self._sent: Sequence[str] = ()
        self._entered = False
        self._paid_until = 0.0
        self._timers: dict[str, asyncio.TimerHandle] = {}

    def connection_made(self, chan: asyncssh.SSHServerChannel[bytes]) -> None:
        self._channel = chan
        self._socket: socket.socket = chan.get_extra_info("socket")
        with suppress(OSError):
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER)

    def shell_requested(self) -> bool:
        return True

    def exec_requested(self, command: str) -> bool:
        """Only so as to say why it is not run."""
        return True

    def session_started(self) -> None:
        if self._channel.get_command() is not None:
            self.end("This classroom runs no commands. Join with plain ssh.", 1)
        elif self._channel.get_terminal_type() in (None, "dumb"):
            self.end("This classroom needs a terminal. Join from one, or with ssh -t.", 1)
        else:
            self._measure(*self._channel.get_terminal_size()[:2])
            try:
                ascii = _lacks_utf8(self._channel.get_environment_bytes())
                self.guest = self._room.admit(self, self._voter, ascii)
            except InputError as error:
                self.end(str(error), 1)
            self._changed()

    def terminal_size_changed(self, width: int, height: int, pixwidth: int, pixheight: int) -> None:
        self._measure(width, height)
        # Dragging a window's corner sends many of these.
        if "resize" not in self._timers:
            self._after("resize", 0.03, self._resized)

    def _measure(self, width: int, height: int) -> None:
        limits = self._room.limits
        known = width and height
        self.size = (min(width, limits.width), min(height, limits.height)) if known else _USUAL_SIZE

    def _resized(self) -> None:
        self._sent = ()
        if self.guest:
            self.guest.redraw()

    def data_received(self, data: bytes, datatype: int | None) -> None:
        self._deliver(self._keyboard.feed(data))
        self._cancel("keys")
        if patience := self._keyboard.patience:
            self._after("keys", patience, lambda: self._deliver(self._keyboard.give_up()))
        # A flood waits at the guest's end. Nothing is dropped, and a quarter of a second is free.
        now = time.monotonic()
        cost = (len(data) + _PACKET_COST) / self._room.limits.input_bytes_a_second
        self._paid_until = max(self._paid_until, now - 0.25) + cost
        if self._paid_until > now:
            self._channel.pause_reading()
            self._after("flood", self._paid_until - now, self._channel.resume_reading)

    def _deliver(self, inputs: list[Input]) -> None:
        if self.guest and inputs:
            self.guest.take(inputs)

    def eof_received(self) -> bool:
        """With no more keys to come, a guest can still watch."""
        return True

    def show(self, rows: Sequence[str]) -> None:
        """A guest who has fallen behind skips frames, and gets the latest on catching up."""
        self._cancel("stall")
        if self.ended or self._channel.is_closing():
            return
        if self._stalled():
            self._after("stall", _STALL_SECONDS, lambda: self.show(rows))
        elif text := ansi.changes(self._sent, rows):
            self._write(text if self._entered else ansi.ENTER + text)
            self._sent, self._entered = rows, True

    def _stalled(self) -> bool:
        """asyncssh says when SSH's window is full, but would buffer without end for the socket."""
        if self._channel.get_write_buffer_size() or self._socket.fileno() < 0:
            return True
        poll = select.poll()
        poll.register(self._socket, select.POLLOUT)
        return not poll.poll(0)

    def end(self, message: str, status: int = 0) -> None:
        """Give the guest's terminal back as it was, with a last word."""
        stream = None if self._channel.get_terminal_type() else asyncssh.EXTENDED_DATA_STDERR
        self._write(f"{ansi.LEAVE if self._entered else ''}{message}\r\n", stream)
        self._channel.exit(status)
        self._give_up_seat()

    def connection_lost(self, exc: Exception | None) -> None:
        self.ended = True
        self._give_up_seat()

    def _give_up_seat(self) -> None:
        for name in list(self._timers):
            self._cancel(name)
        guest, self.guest = self.guest, None
        if guest:
            self._room.release(guest)
        self._changed()

    def _write(self, text: str, stream: int | None = None) -> None:
        with suppress(BrokenPipeError):
            self._channel.write(text.encode("utf-8", "replace"), stream)

    def _after(self, name: str, seconds: float, callback: Callable[[], None]) -> None:
        def due() -> None:
            del self._timers[name]
            callback()

        self._cancel(name)
        self._timers[name] = asyncio.get_running_loop().call_later(seconds, due)

    def _cancel(self, name: str) -> None:
        if timer := self._timers.pop(name, None):
            timer.cancel()


def _lacks_utf8(environment: Mapping[bytes, bytes]) -> bool:
    """Many clients send no locale, and nearly all of those have UTF-8."""
    names = (b"LC_ALL", b"LC_CTYPE", b"LANG")
    locale = next(filter(None, map(environment.get, names)), b"utf8")
    return b"utf8" not in locale.lower().replace(b"-", b"")
