"""Inside a worker: a Session with no files, which takes messages and replies with rows."""

import json
import os
import queue
import resource
import socket
import threading
import time
from contextlib import suppress
from importlib import import_module
from typing import TypeAlias

from wstui.classroom.limits import Limits
from wstui.classroom.screens.describing import answer_in_own_session, describe_own_session
from wstui.classroom.screens.own_session import OwnSessionOverlay
from wstui.classroom.terminal import Click, Input, Paste, SubmittedAnswer, encode_rows
from wstui.classroom.workers.messages import Enrol, Message, OpenScene, Show, unpack
from wstui.classroom.workers.progress import ReportedProgress
from wstui.state.cache import ResultCache
from wstui.state.scene import VIEW_NAMES, Scene
from wstui.ui.course.contents import keep_progress_in, offer_lessons
from wstui.ui.keymap import new_session
from wstui.util.jobs import JobRunner, switch_threads_often

_INBOX_SIZE = 64
# However fast the keys come, the server gets no more frames than this.
_FRAME_SECONDS = 1 / 40
_OFTEN_USED = ("wstui.ui.dialogs.help", "wstui.ui.dialogs.opening")

# None asks only for a new frame.
_Inbox: TypeAlias = queue.Queue[Message | None]


def warm_up() -> None:
    """Import and draw once what most workers will want, so that they share it."""
    for module in _OFTEN_USED:
        import_module(module)
    for view in VIEW_NAMES:
        # A view that fails here fails for its guest too, but need not take the others with it.
        with suppress(Exception):
            new_session(Scene(view=view), ResultCache()).frame()


def run(channel: socket.socket) -> None:
    """Run a guest's own session until the server closes the channel."""
    switch_threads_often()
    inbox: _Inbox = queue.Queue(_INBOX_SIZE)
    threading.Thread(target=_read_messages, args=[channel, inbox], daemon=True).start()
    try:
        _SessionRunner(channel, inbox).run()
    except MemoryError:
        channel.sendall(b'\n{"out_of_memory": true}\n')


def _read_messages(channel: socket.socket, inbox: _Inbox) -> None:
    """However busy the worker is, it ends when its channel does."""
    try:
        stream = channel.makefile("rb")
        while True:
            inbox.put(unpack(stream))
    finally:
        os._exit(0)


def _apply_limits(limits: Limits) -> None:
    for kind, limit in (
        (resource.RLIMIT_AS, limits.session_bytes),
        (resource.RLIMIT_CPU, limits.session_processor_seconds),
        (resource.RLIMIT_FSIZE, 0),
        (resource.RLIMIT_CORE, 0),
    ):
        # The limit may be lower already; and macOS has none on memory.
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (limit, limit))


class _SessionRunner:
    def __init__(self, channel: socket.socket, inbox: _Inbox) -> None:
        self._channel = channel
        self._inbox = inbox
        self._session = new_session(Scene(), ResultCache(JobRunner(self._wake)))
        self._session.wake = self._wake
        self._session.clipboard.send = self._copy
        self._overlay = OwnSessionOverlay(self._session)
        self._next_beat: float | None = None
        self._copied = ""
        self._described = False
        self._progress: ReportedProgress | None = None

    def _wake(self) -> None:
        with suppress(queue.Full):
            self._inbox.put_nowait(None)

    def _copy(self, text: str) -> None:
        self._copied = text

    def run(self) -> None:
        while True:
            self._take_messages()
            if self._overlay.showing:
                self._play()
                self._send_frame()
                time.sleep(_FRAME_SECONDS)
            else:
                self._next_beat = None

    def _take_messages(self) -> None:
        """Wait for a message, or for the next beat. Then take all the messages that there are."""
        wait = None if self._next_beat is None else max(0, self._next_beat - time.monotonic())
        with suppress(queue.Empty):
            self._handle(self._inbox.get(timeout=wait))
        for _ in range(self._inbox.qsize()):
            self._handle(self._inbox.get())

    def _play(self) -> None:
        now = time.monotonic()
        if self._session.pace and self._next_beat and now >= self._next_beat:
            self._session.beat()
            self._next_beat = None
        pace = self._session.pace
        if not pace:
            self._next_beat = None
        elif self._next_beat is None or self._next_beat > now + pace:
            self._next_beat = now + pace

    def _send_frame(self) -> None:
        width, _ = self._session.size
        frame = self._session.frame()
        self._reply(
            rows=encode_rows(frame, width),
            description=describe_own_session(self._session, frame) if self._described else {},
            ascii=self._session.ascii,
            copied=self._copied,
        )
        self._copied = ""

    def _handle(self, message: Message | None) -> None:
        match message:
            case None:
                pass
            case Limits():
                _apply_limits(message)
            case Enrol(lessons, progress):
                offer_lessons(self._session, lessons)
                if progress:
                    self._progress = ReportedProgress(progress)
                    keep_progress_in(self._session, self._progress)
                    self._overlay.is_recorded = True
            case OpenScene(scene, traces):
                self._session.cache.adopt(traces)
                self._overlay.open_scene(scene)
            case Show(size, ascii, lecture, described):
                self._described = described
                self._session.size = size
                self._session.ascii = ascii
                self._overlay.lecture = lecture
                self._overlay.showing = True
            case _:
                self._take_inputs(list(message))

    def _take_inputs(self, inputs: list[Input]) -> None:
        was_showing = self._overlay.showing
        while inputs and self._overlay.showing and not self._session.closed:
            match inputs.pop(0):
                case Paste(text):
                    self._session.paste(text)
                case Click(x, y):
                    self._session.click(x, y)
                case SubmittedAnswer() as answer:
                    answer_in_own_session(self._session, answer)
                case key:
                    self._session.press(key)
        if self._session.closed:
            self._reply(quit=True)
        elif not self._overlay.showing:
            # Keys typed ahead of the change belong to the lecture.
            self._reply(watch=was_showing, keys=[key for key in inputs if isinstance(key, str)])

    def _reply(self, **fields: object) -> None:
        if self._progress and self._progress.events:
            events = self._progress.events
            self._progress.events = []
            self._reply(progress=events)
        line = json.dumps(fields, ensure_ascii=False) + "\n"
        self._channel.sendall(line.encode("utf-8", "replace"))
