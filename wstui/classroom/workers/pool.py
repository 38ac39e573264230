"""The server's end of the own copies: starting them, rationing them, and hearing from them."""

import asyncio
import json
import socket
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from wstui.classroom.limits import MEGABYTE, Limits
from wstui.classroom.workers.forkserver import ForkServer
from wstui.classroom.workers.messages import Order, Take, packed
from wstui.readers.result import ReadResult
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError

_LONGEST_REPLY = 2 * MEGABYTE
_PIECE = 1 << 17
# A copy that has left this many orders unread is taken for dead.
_ORDERS_HELD = 1000


class Copy:
    """`hear` gets each reply, and an empty one if the copy fails."""

    def __init__(self, number: int, line: socket.socket, hear: Callable[[Any], None]) -> None:
        self.number, self._hear = number, hear
        # The lengths of the lecturer's traces that it has been sent, by digest.
        self.lengths: dict[str, int] = {}
        self._orders: asyncio.Queue[Order] = asyncio.Queue()
        self._line = line
        self._task = asyncio.create_task(self._converse())

    def send(self, order: Order) -> None:
        self._orders.put_nowait(order)
        if self._orders.qsize() > _ORDERS_HELD:
            self._hear({})

    def hang_up(self) -> None:
        self._hear = lambda reply: None
        self._task.cancel()
        self._task.add_done_callback(lambda _: self._line.close())

    async def _converse(self) -> None:
        reader, writer = await asyncio.open_unix_connection(sock=self._line, limit=_LONGEST_REPLY)
        speaking = asyncio.create_task(self._speak(writer))
        try:
            while True:
                if (line := await reader.readline()) != b"\n":
                    self._hear(json.loads(line))
        except (OSError, ValueError):
            self._hear({})
        finally:
            speaking.cancel()
            writer.transport.abort()

    async def _speak(self, writer: asyncio.StreamWriter) -> None:
        try:
            while True:
                for part in packed(await self._orders.get()):
                    for start in range(0, len(part), _PIECE):
                        writer.write(part[start : start + _PIECE])
                        await writer.drain()
        except OSError:
            # The reader finds out too.
            return


class Copies:
    def __init__(self, cache: ResultCache, limits: Limits) -> None:
        self._cache, self._limits = cache, limits
        self.forkserver = ForkServer()
        self._open: set[Copy] = set()

    def take(self, scene: Scene, copy: Copy | None, hear: Callable[[Any], None]) -> Copy:
        """Give a scene to a guest's copy, or to a new one if the guest has none."""
        held = copy.lengths if copy else {}
        loaded = {
            # What was said while reading a file is the lecturer's business.
            digest: replace(reading, notices=(), first_skipped="")
            for digest, reading in self._cache.loaded_for(scene).items()
            if digest not in held
        }
        self._check_room_for(loaded, sum(held.values()))
        copy = copy or self._start(hear)
        copy.lengths.update({digest: len(reading.trace) for digest, reading in loaded.items()})
        copy.send(Take(scene, loaded))
        return copy

    def _check_room_for(self, loaded: dict[str, ReadResult], held: int) -> None:
        wanted, limits = sum(len(reading.trace) for reading in loaded.values()), self._limits
        if held + wanted > limits.copy_references:
            raise InputError(
                "Sorry, this trace is too long to copy: an own copy holds "
                f"{limits.copy_references:,} references of the lecturer's files."
            )
        if wanted + sum(sum(copy.lengths.values()) for copy in self._open) > limits.references:
            raise InputError("Sorry, there is no room for more copies of so long a trace just now.")

    def _start(self, hear: Callable[[Any], None]) -> Copy:
        if len(self._open) >= self._limits.copies:
            raise InputError(
                f"Sorry, all {self._limits.copies} own copies are in use. Please try again soon."
            )
        try:
            copy = Copy(*self.forkserver.start(), hear)
        except OSError as error:
            raise InputError("Sorry, the host cannot start a copy just now.") from error
        copy.send(self._limits)
        self._open.add(copy)
        return copy

    def end(self, copy: Copy) -> None:
        self._open.discard(copy)
        copy.hang_up()
        self.forkserver.end(copy.number)
