"""The server's end of the own sessions: starting workers within the limits, and talking to them."""

import asyncio
import json
import socket
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from wstui.classroom.limits import MEGABYTE, Limits
from wstui.classroom.workers.forkserver import ForkServer
from wstui.classroom.workers.messages import Enrol, Message, OpenScene, pack
from wstui.course.lessons import Lesson
from wstui.course.progress import ProgressRecord
from wstui.readers.result import ReadResult
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.views.step.source import shows_source

_MAX_REPLY_BYTES = 2 * MEGABYTE
# A long trace is sent in pieces of this size, so that the lecturer's keys get a turn between them.
_CHUNK_BYTES = 1 << 17
# A worker that has left this many messages unread is taken for dead.
_MAX_UNREAD = 1000

# It gets each of a worker's replies, and an empty one if the worker fails.
OnReply: TypeAlias = Callable[[Any], None]


class Worker:
    """The server's handle on the process that runs one guest's own session."""

    def __init__(self, number: int, channel: socket.socket, on_reply: OnReply) -> None:
        self.number = number
        self._on_reply = on_reply
        # The lengths of the lecturer's traces that it has been sent, by digest.
        self.trace_lengths: dict[str, int] = {}
        # Those of them that came with their program's source.
        self.has_source: set[str] = set()
        self._outbox: asyncio.Queue[Message] = asyncio.Queue()
        self._channel = channel
        self._task = asyncio.create_task(self._read_replies())

    def send(self, message: Message) -> None:
        self._outbox.put_nowait(message)
        if self._outbox.qsize() > _MAX_UNREAD:
            self._on_reply({})

    def disconnect(self) -> None:
        self._on_reply = lambda reply: None
        self._task.cancel()
        self._task.add_done_callback(lambda _: self._channel.close())

    async def _read_replies(self) -> None:
        reader, writer = await asyncio.open_unix_connection(
            sock=self._channel, limit=_MAX_REPLY_BYTES
        )
        writing = asyncio.create_task(self._write_messages(writer))
        try:
            while True:
                line = await reader.readline()
                # When the worker has gone the line is empty, which is not JSON.
                if line != b"\n":
                    self._on_reply(json.loads(line))
        except (OSError, ValueError):
            self._on_reply({})
        finally:
            writing.cancel()
            writer.transport.abort()

    async def _write_messages(self, writer: asyncio.StreamWriter) -> None:
        try:
            while True:
                for part in pack(await self._outbox.get()):
                    for start in range(0, len(part), _CHUNK_BYTES):
                        writer.write(part[start : start + _CHUNK_BYTES])
                        await writer.drain()
        except OSError:
            # The reader finds out too.
            return


def _for_a_guest(result: ReadResult, with_source: bool) -> ReadResult:
    """What was said while reading a file is the lecturer's business, and so is its source."""
    trace = result.trace
    if trace.origins and not with_source:
        origins = replace(trace.origins, program=trace.origins.program.without_source())
        trace = replace(trace, origins=origins)
    return result._replace(trace=trace, notices=(), first_skipped="")


class WorkerPool:
    def __init__(self, cache: ResultCache, limits: Limits, make_room: Callable[[], None]) -> None:
        """`make_room` is called when every worker is in use, and may stop one."""
        self._make_room = make_room
        self._cache = cache
        self.limits = limits
        # The lecturer's own lessons, which every worker offers.
        self.lessons: Sequence[Lesson] = ()
        self.forkserver = ForkServer()
        self._workers: set[Worker] = set()

    def open_scene(
        self,
        scene: Scene,
        worker: Worker | None,
        on_reply: OnReply,
        progress: ProgressRecord | None,
    ) -> Worker:
        """Give a scene to a guest's worker, or to a new one if the guest has none.

        Raises InputError, with a message for the guest, if a limit is met.
        """
        held = worker.trace_lengths if worker else {}
        has_source = worker.has_source if worker else set()
        is_shown = scene.view == "step" and shows_source(scene, self._cache)
        newly_shown = {scene.source.value} - has_source if is_shown else set()
        traces = {
            digest: _for_a_guest(result, with_source=digest in newly_shown)
            for digest, result in self._cache.loaded_for(scene).items()
            if digest not in held or digest in newly_shown
        }
        self._check_room_for(traces, sum(held[digest] for digest in held.keys() - traces.keys()))
        worker = worker or self._start(on_reply, progress)
        worker.has_source |= newly_shown & traces.keys()
        for digest, result in traces.items():
            worker.trace_lengths[digest] = len(result.trace)
        worker.send(OpenScene(scene, traces))
        return worker

    def _check_room_for(self, traces: dict[str, ReadResult], held: int) -> None:
        wanted = sum(len(result.trace) for result in traces.values())
        if held + wanted > self.limits.session_references:
            raise InputError(
                "Sorry, this trace is too long for a session of your own, which holds "
                f"{self.limits.session_references:,} references of the lecturer's files."
            )
        held_by_all = sum(sum(worker.trace_lengths.values()) for worker in self._workers)
        if held_by_all + wanted > self.limits.references:
            raise InputError("Sorry, there is no room just now for more sessions on this trace.")

    def _start(self, on_reply: OnReply, progress: ProgressRecord | None) -> Worker:
        if len(self._workers) >= self.limits.own_sessions:
            self._make_room()
        if len(self._workers) >= self.limits.own_sessions:
            raise InputError(
                f"Sorry, all {self.limits.own_sessions} own sessions are in use. "
                "Please try again soon."
            )
        try:
            number, channel = self.forkserver.start_worker()
        except OSError as error:
            raise InputError("Sorry, the host cannot start a session just now.") from error
        worker = Worker(number, channel, on_reply)
        worker.send(self.limits)
        worker.send(Enrol(self.lessons, progress))
        self._workers.add(worker)
        return worker

    def stop(self, worker: Worker) -> None:
        self._workers.discard(worker)
        worker.disconnect()
        self.forkserver.stop_worker(worker.number)
