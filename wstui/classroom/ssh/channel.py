"""The SSH transport: a guest's terminal at the far end of a channel."""

import select
import socket
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

import asyncssh

from wstui.classroom import terminal
from wstui.classroom.auth import Visitor
from wstui.classroom.connection import SEND_BUFFER_BYTES, Connection
from wstui.classroom.repaint import screen_update
from wstui.classroom.room import Room


class SshChannel(asyncssh.SSHServerSession[bytes]):
    def __init__(
        self, room: Room, visitor: Visitor, on_closed: Callable[["SshChannel"], None]
    ) -> None:
        self._connection = Connection(room, visitor, self)
        self._on_closed = on_closed
        self._rows: tuple[str, ...] = ()

    # What asyncssh calls

    def connection_made(self, chan: asyncssh.SSHServerChannel[bytes]) -> None:
        self._channel = chan
        self._socket: socket.socket = chan.get_extra_info("socket")
        with suppress(OSError):
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, SEND_BUFFER_BYTES)

    def shell_requested(self) -> bool:
        return True

    def exec_requested(self, command: str) -> bool:
        """Accepted only so as to say why it is not run."""
        return True

    def session_started(self) -> None:
        if self._channel.get_command() is not None:
            self._connection.end("This classroom runs no commands. Join with plain ssh.", 1)
        elif self._channel.get_terminal_type() in (None, "dumb"):
            message = "This classroom needs a terminal. Join from one, or with ssh -t."
            self._connection.end(message, 1)
        else:
            width, height, _, _ = self._channel.get_terminal_size()
            self._connection.join(width, height, _lacks_utf8(self._channel.get_environment_bytes()))

    def terminal_size_changed(self, width: int, height: int, pixwidth: int, pixheight: int) -> None:
        self._connection.resize(width, height)

    def data_received(self, data: bytes, datatype: int | None) -> None:
        self._connection.receive(data)

    def eof_received(self) -> bool:
        """With no more keys to come, a guest can still watch."""
        return True

    def connection_lost(self, exc: Exception | None) -> None:
        self._connection.lost()
        self._on_closed(self)

    # The Transport

    def send_rows(self, rows: Sequence[str], whole: bool) -> None:
        if not self._rows:
            self._write(terminal.ENTER)
        before = () if whole else self._rows
        self._rows = tuple(rows)
        self._write(screen_update(before, self._rows))

    def send_clipboard(self, text: str) -> None:
        self._write(terminal.clipboard_request(text))

    def is_behind(self) -> bool:
        """asyncssh says when SSH's window is full, but would buffer without end for the socket."""
        closing = self._channel.is_closing() or self._socket.fileno() < 0
        if closing or self._channel.get_write_buffer_size():
            return True
        poll = select.poll()
        poll.register(self._socket, select.POLLOUT)
        return not poll.poll(0)

    def pause_input(self) -> None:
        self._channel.pause_reading()

    def resume_input(self) -> None:
        self._channel.resume_reading()

    def close(self, message: str, status: int) -> None:
        """Give the guest's terminal back as it was, with a last word."""
        restore = terminal.LEAVE if self._rows else ""
        stream = None if self._channel.get_terminal_type() else asyncssh.EXTENDED_DATA_STDERR
        self._write(f"{restore}{message}\r\n", stream)
        self._channel.exit(status)

    def _write(self, output: str | bytes, stream: int | None = None) -> None:
        data = output.encode("utf-8", "replace") if isinstance(output, str) else output
        with suppress(BrokenPipeError):
            self._channel.write(data, stream)


def _lacks_utf8(environment: Mapping[bytes, bytes]) -> bool:
    """Many clients send no locale, and nearly all of those have UTF-8."""
    for name in (b"LC_ALL", b"LC_CTYPE", b"LANG"):
        if locale := environment.get(name):
            return b"utf8" not in locale.lower().replace(b"-", b"")
    return False
