"""The browser's transport. It outlives its socket, so that a phone can sleep and come back."""

import asyncio
import json
import socket
from collections.abc import Callable, Sequence
from contextlib import suppress

from websockets.asyncio.server import ServerConnection, broadcast

from wstui.classroom.auth import Visitor
from wstui.classroom.connection import SEND_BUFFER_BYTES, Connection
from wstui.classroom.description import Description
from wstui.classroom.repaint import screen_update
from wstui.classroom.room import Room

# Small, so that little of a flood is ever read at once.
_RECEIVE_BUFFER_BYTES = 1 << 14
# What a socket may send besides the messages that have been taken from it, such as pings.
_MAX_UNTAKEN_BYTES = 1 << 19
_LEAST_HEADER_BYTES = 6


class PageSocket(ServerConnection):
    """One connection from a browser. It is a visitor in the lobby from its first byte."""

    room: Room

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        super().connection_made(transport)
        self._untaken_bytes = 0
        self._closing: asyncio.Task[None] | None = None
        self.visitor = self.room.lobby.enter(self.end)
        with suppress(OSError):
            raw: socket.socket = transport.get_extra_info("socket")
            raw.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, SEND_BUFFER_BYTES)
            raw.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _RECEIVE_BUFFER_BYTES)

    def connection_lost(self, exc: Exception | None) -> None:
        super().connection_lost(exc)
        self.visitor.leave()

    def data_received(self, data: bytes) -> None:
        """websockets answers pings by itself, so the limit on input would never see those."""
        self._untaken_bytes += len(data)
        if self._untaken_bytes > _MAX_UNTAKEN_BYTES:
            self.transport.abort()
        else:
            super().data_received(data)

    async def take_message(self) -> bytes:
        message = await self.recv(decode=False)
        self._untaken_bytes -= len(message) + _LEAST_HEADER_BYTES
        return message

    def send_now(self, message: bytes | dict[str, object]) -> None:
        """Unlike `send`, websockets' `broadcast` never waits."""
        broadcast([self], message if isinstance(message, bytes) else json.dumps(message))

    def end(self, message: str) -> None:
        if self.response is None:
            self.transport.abort()
        elif self._closing is None:
            self.send_now({"end": message})
            self._closing = asyncio.create_task(self._close_or_abort())

    async def _close_or_abort(self) -> None:
        """`close` alone waits for ever if the other end has stopped reading."""
        with suppress(TimeoutError):
            await asyncio.wait_for(self.close(), self.close_timeout)
        self.transport.abort()


class WebChannel:
    def __init__(self, room: Room, visitor: Visitor, on_closed: Callable[[], object]) -> None:
        self.connection = Connection(room, visitor, self, self._send_description)
        self._on_closed = on_closed
        # None while the guest is away. What is sent meanwhile is dropped.
        self.socket: PageSocket | None = None
        self.reading = asyncio.Event()
        self.reading.set()
        self._rows: tuple[str, ...] = ()
        self._description: Description = {}

    def attach(self, page: PageSocket) -> None:
        """The page starts with nothing, and takes over from any that this browser had open."""
        if self.socket:
            self.socket.end("You have opened the classroom in another tab.")
        self.socket = page
        self._description = {}
        self.connection.resume()

    def detach(self, page: PageSocket) -> None:
        if self.socket is page:
            self.socket = None
            self.connection.suspend()

    def _send(self, message: bytes | dict[str, object]) -> None:
        if self.socket:
            self.socket.send_now(message)

    def _send_description(self, description: Description) -> None:
        before = self._description
        if description != before:
            self._description = description
            names = before.keys() | description.keys()
            changed = (name for name in names if before.get(name) != description.get(name))
            self._send({"description": {name: description.get(name) for name in changed}})

    # The Transport

    def send_rows(self, rows: Sequence[str], whole: bool) -> None:
        before = () if whole else self._rows
        self._rows = tuple(rows)
        self._send(screen_update(before, self._rows))

    def send_clipboard(self, text: str) -> None:
        self._send({"copy": text})

    def is_behind(self) -> bool:
        return self.socket is not None and self.socket.transport.get_write_buffer_size() > 0

    def pause_input(self) -> None:
        self.reading.clear()

    def resume_input(self) -> None:
        self.reading.set()

    def close(self, message: str, status: int) -> None:
        if self.socket:
            self.socket.end(message)
        self.socket = None
        self._on_closed()
