"""What every way of joining shares: the limit on input, frame skipping, and a place in the room.

A new way to join is a `Transport`, which only carries things to and fro. It hands what arrives
to a `Connection`:

    visitor = room.lobby.enter(disconnect)
    if await visitor.check_code(code, name, address):
        connection = Connection(room, visitor, transport)
        connection.join(80, 24)
        connection.receive(b"W")
        ...
        connection.lost()
    visitor.leave()

docs/examples/queue_transport.py is a whole one.
"""

import asyncio
import time
from collections.abc import Callable, Sequence
from typing import Protocol

from wstui.classroom.auth import Visitor
from wstui.classroom.description import Description
from wstui.classroom.guest import Guest
from wstui.classroom.room import Room
from wstui.classroom.terminal import Input, KeyDecoder
from wstui.util.errors import InputError

# What a transport lets the system hold for a guest who is not reading: enough for a few frames.
SEND_BUFFER_BYTES = 1 << 16
_USUAL_SIZE = (80, 24)
# How soon to look again at a guest who has fallen behind.
_RETRY_SECONDS = 0.1
# Dragging a window's corner sends many sizes, and those within this time get one frame.
_RESIZE_SECONDS = 0.03
# A packet costs about as much to take in as this many bytes of keys.
_PACKET_COST = 32
# Input may run this far ahead of the limit, so that ordinary typing never waits.
_BURST_SECONDS = 0.25


class Transport(Protocol):
    """One way of carrying a guest's screen and keys. No method may block or raise."""

    def send_rows(self, rows: Sequence[str], whole: bool) -> None:
        """Show a screen. A row's only escape codes are those for colours and for erasing its end.

        Unless `whole` is set, only the rows that differ from the last screen's need be sent.
        """

    def send_clipboard(self, text: str) -> None:
        """Put text on the guest's clipboard, if that is possible."""

    def is_behind(self) -> bool:
        """Whether earlier output is still waiting to go. While it is, nothing more is sent."""

    def pause_input(self) -> None:
        """Stop calling `receive`, and leave what the guest sends waiting at the guest's end."""

    def resume_input(self) -> None:
        """Undo `pause_input`."""

    def close(self, message: str, status: int) -> None:
        """Show a last message, and end the connection. `status` is 0 unless something failed."""


class Connection:
    """One guest's link to the room. A transport calls `join`, `resize`, `receive` and `lost`."""

    def __init__(
        self,
        room: Room,
        visitor: Visitor,
        transport: Transport,
        send_description: Callable[[Description], None] | None = None,
    ) -> None:
        """A transport that can lay out text gives `send_description`, and gets one with a frame."""
        self._room = room
        self._visitor = visitor
        self._transport = transport
        self._send_description = send_description
        self.wants_description = send_description is not None
        self._guest: Guest | None = None
        self._ended = False
        self.size = _USUAL_SIZE
        self._decoder = KeyDecoder()
        # The rows that the guest has. There are none at first, or after a resize.
        self._sent: Sequence[str] = ()
        self._unsent_clipboard = ""
        # When the input so far would have finished arriving, at the highest rate allowed.
        self._input_done_at = 0.0
        self._timers: dict[str, asyncio.TimerHandle] = {}

    def join(self, width: int, height: int, ascii: bool = False) -> None:
        """Enter the room with a screen of some size. A refusal closes the transport, saying why."""
        if self._guest or self._ended:
            return
        self._set_size(width, height)
        voter = self._visitor.voter
        if voter is None or self._visitor.gone:
            self.end("The classroom's code is needed first.", 1)
            return
        try:
            self._guest = self._room.admit(self, voter, ascii)
            self._visitor.guests += 1
        except InputError as error:
            self.end(str(error), 1)
        self._visitor.update_waiting()

    def resize(self, width: int, height: int) -> None:
        self._set_size(width, height)
        if "resize" not in self._timers:
            self._start_timer("resize", _RESIZE_SECONDS, self._redraw)

    def _set_size(self, width: int, height: int) -> None:
        """A size of 0 is one that is not known."""
        limits = self._room.limits
        if width > 0 and height > 0:
            self.size = (min(width, limits.width), min(height, limits.height))
        else:
            self.size = _USUAL_SIZE

    def _redraw(self) -> None:
        self._sent = ()
        if self._guest:
            self._guest.redraw()

    def receive(self, data: bytes) -> None:
        """Take keys and pastes, as a terminal sends them. Pass a few kilobytes at most at once."""
        self._deliver(self._decoder.feed(data))
        self._cancel_timer("keys")
        if timeout := self._decoder.timeout:
            self._start_timer("keys", timeout, lambda: self._deliver(self._decoder.flush()))
        self._limit_input(len(data))

    def receive_input(self, item: Input | None, size: int) -> None:
        """Take something that the transport has decoded itself, from a message of some size."""
        self._deliver([item] if item else [])
        self._limit_input(size)

    def _deliver(self, inputs: list[Input]) -> None:
        if self._guest and inputs:
            self._guest.take(inputs)

    def _limit_input(self, size: int) -> None:
        """A flood waits at the guest's end. Nothing is dropped."""
        now = time.monotonic()
        seconds = (size + _PACKET_COST) / self._room.limits.input_bytes_per_second
        self._input_done_at = max(self._input_done_at, now - _BURST_SECONDS) + seconds
        if self._input_done_at > now and not self._ended:
            self._transport.pause_input()
            self._start_timer("flood", self._input_done_at - now, self._transport.resume_input)

    def suspend(self) -> None:
        """The guest's link has gone, but their place is kept for a while, until `resume`."""
        if self._guest:
            self._guest.set_away(True)
            message = "You were away for a long time, so you have left."
            self._start_timer("away", self._room.limits.away_seconds, lambda: self.end(message))

    def resume(self) -> None:
        self._cancel_timer("away")
        if self._guest:
            self._sent = ()
            self._guest.set_away(False)

    def lost(self) -> None:
        """The guest has gone, and nothing more can be sent."""
        self._ended = True
        for name in list(self._timers):
            self._cancel_timer(name)
        if guest := self._guest:
            self._guest = None
            self._room.release(guest)
            self._visitor.guests -= 1
            self._visitor.update_waiting()

    # What the room asks of a guest's screen

    def show(self, rows: Sequence[str], description: Description) -> None:
        """A guest who has fallen behind skips frames, and gets the latest on catching up."""
        self._cancel_timer("retry")
        if self._ended:
            return
        if self._transport.is_behind():
            self._start_timer("retry", _RETRY_SECONDS, lambda: self.show(rows, description))
            return
        if self._unsent_clipboard:
            self._transport.send_clipboard(self._unsent_clipboard)
            self._unsent_clipboard = ""
        if rows != self._sent:
            self._transport.send_rows(rows, whole=len(rows) != len(self._sent))
            self._sent = rows
        if self._send_description:
            self._send_description(description)

    def copy(self, text: str) -> None:
        """The text goes with the next frame, so that it too cannot pile up."""
        self._unsent_clipboard = text

    def end(self, message: str, status: int = 0) -> None:
        if not self._ended:
            self._ended = True
            self._transport.close(message, status)
        self.lost()

    def _start_timer(self, name: str, seconds: float, callback: Callable[[], None]) -> None:
        """It replaces any timer of the same name."""

        def fire() -> None:
            del self._timers[name]
            callback()

        self._cancel_timer(name)
        if not self._ended:
            self._timers[name] = asyncio.get_running_loop().call_later(seconds, fire)

    def _cancel_timer(self, name: str) -> None:
        if timer := self._timers.pop(name, None):
            timer.cancel()
