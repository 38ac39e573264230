"""Inside an own copy's process: a Session with no files, taking orders and giving back rows."""

import json
import os
import queue
import resource
import socket
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module

from wstui.classroom import ansi
from wstui.classroom.limits import Limits
from wstui.classroom.screens.own_session import OwnCopy
from wstui.classroom.terminal import Input, Paste
from wstui.classroom.workers.messages import Order, Show, Take, unpack
from wstui.state.cache import ResultCache
from wstui.state.scene import VIEW_NAMES, Scene
from wstui.ui.keymap import new_session
from wstui.util.jobs import JobRunner

_ORDERS_HELD = 64
# However fast the keys come, the server gets no more frames than this.
_FRAME_SECONDS = 1 / 40


def warm_up() -> None:
    """Import and draw once what most copies will want, so that they share it."""
    for module in ("dialogs.help", "dialogs.opening", "course.contents"):
        import_module(f"wstui.ui.{module}")
    for view in VIEW_NAMES:
        # A view that fails here fails for its guest too, but need not take the others with it.
        with suppress(Exception):
            new_session(Scene(view=view), ResultCache()).frame()


def run(line: socket.socket) -> None:
    sys.setswitchinterval(0.0005)
    orders: queue.Queue[Order | None] = queue.Queue(_ORDERS_HELD)
    threading.Thread(target=_listen, args=[line, orders], daemon=True).start()
    try:
        _Copy(line, orders).run()
    except MemoryError:
        line.sendall(b'\n{"out_of_memory": true}\n')


def _listen(line: socket.socket, orders: "queue.Queue[Order | None]") -> None:
    """However busy the copy is, it ends with its line."""
    try:
        stream = line.makefile("rb")
        while True:
            orders.put(unpack(stream))
    finally:
        os._exit(0)


def _confine(limits: Limits) -> None:
    for kind, most in (
        (resource.RLIMIT_AS, limits.copy_bytes),
        (resource.RLIMIT_CPU, limits.copy_processor_seconds),
        (resource.RLIMIT_FSIZE, 0),
        (resource.RLIMIT_CORE, 0),
    ):
        # The limit may be lower already; and macOS has none on memory.
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (most, most))


class _Copy:
    def __init__(self, line: socket.socket, orders: "queue.Queue[Order | None]") -> None:
        self._line, self._orders = line, orders
        self._session = new_session(Scene(), ResultCache(JobRunner(self._wake)))
        self._session.wake = self._wake
        self._own = OwnCopy(self._session)
        self._next_beat: float | None = None

    def _wake(self) -> None:
        with suppress(queue.Full):
            self._orders.put_nowait(None)

    def run(self) -> None:
        while True:
            wait = None if self._next_beat is None else max(0, self._next_beat - time.monotonic())
            with suppress(queue.Empty):
                self._obey(self._orders.get(timeout=wait))
            for _ in range(self._orders.qsize()):
                self._obey(self._orders.get())
            if self._own.showing:
                self._play()
                rows = ansi.rows(self._session.frame(), self._session.size[0])
                self._reply(rows=rows, ascii=self._session.ascii)
                time.sleep(_FRAME_SECONDS)
            else:
                self._next_beat = None

    def _play(self) -> None:
        session, now = self._session, time.monotonic()
        if session.pace and self._next_beat and now >= self._next_beat:
            session.beat()
            self._next_beat = None
        pace = session.pace
        self._next_beat = min(self._next_beat or now + pace, now + pace) if pace else None

    def _obey(self, order: Order | None) -> None:
        match order:
            case None:
                pass
            case Limits():
                _confine(order)
            case Take(scene, loaded):
                self._session.cache.adopt(loaded)
                self._own.take(scene)
            case Show(size, ascii, surroundings):
                self._session.size, self._session.ascii = size, ascii
                self._own.surroundings, self._own.showing = surroundings, True
            case _:
                self._press(list(order))

    def _press(self, inputs: list[Input]) -> None:
        own, was_showing = self._own, self._own.showing
        while inputs and own.showing and not own.session.closed:
            given = inputs.pop(0)
            if isinstance(given, Paste):
                own.session.paste(given.text)
            else:
                own.session.press(given)
        if own.session.closed:
            self._reply(quit=True)
        elif not own.showing:
            # Keys typed ahead of the change belong to the lecture.
            self._reply(watch=was_showing, keys=[key for key in inputs if isinstance(key, str)])

    def _reply(self, **news: object) -> None:
        self._line.sendall(json.dumps(news, ensure_ascii=False).encode("utf-8", "replace") + b"\n")
