"""One student: watching, or in their own copy."""

import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol

from wstui.classroom import ansi
from wstui.classroom.broadcast import Look
from wstui.classroom.limits import MEGABYTE
from wstui.classroom.screens.own_session import Surroundings
from wstui.classroom.screens.poll import Voter
from wstui.classroom.screens.watching import Seat, scene_to_copy
from wstui.classroom.terminal import Input, Paste
from wstui.classroom.workers.messages import Show
from wstui.classroom.workers.pool import Copy
from wstui.state.scene import Scene

if TYPE_CHECKING:
    from wstui.classroom.room import Room

_GOODBYE = "You have left the classroom."


class Terminal(Protocol):
    size: tuple[int, int]

    def show(self, rows: Sequence[str]) -> None: ...

    def end(self, message: str, status: int = 0) -> None: ...


class Guest:
    def __init__(self, room: "Room", terminal: Terminal, voter: Voter, ascii: bool) -> None:
        self._room, self.terminal = room, terminal
        self.seat = Seat(room.session, voter, ascii, self.take_copy, self.leave)
        self.watching = True
        self.active_at = self.copy_used_at = time.monotonic()
        self.copy: Copy | None = None
        self._copied: Scene | None = None
        self._came_for_poll = False
        self._lecture: tuple[Look, list[str]] | None = None
        self._shown: Show | None = None

    @property
    def look(self) -> Look:
        return Look(*self.terminal.size, self.seat.ascii)

    def see(self, look: Look, rows: list[str]) -> None:
        """Take the lecture as everyone sees it."""
        self._lecture = look, rows
        self._paint()

    def _paint(self) -> None:
        if self.watching and self._lecture:
            look, rows = self._lecture
            own = ansi.rows(self.seat.lines(look.width, look.height), look.width)
            self.terminal.show([*rows[: len(rows) - len(own)], *own])

    def redraw(self) -> None:
        self._lecture = self._shown = None
        self._room.broadcast.watchers_changed()
        self.tell_copy()

    def tell_copy(self) -> None:
        """Pass on what has changed around it: the terminal, or a poll."""
        if self.copy and not self.watching:
            surroundings = Surroundings(self._room.lecturing, self.seat.question)
            show = Show(self.terminal.size, self.seat.ascii, surroundings)
            if show != self._shown:
                self._shown = show
                self.copy.send(show)

    def take(self, inputs: Sequence[Input]) -> None:
        self.active_at, look = time.monotonic(), self.look
        for index, given in enumerate(inputs):
            if self.copy and not self.watching:
                self._pass_on(self.copy, inputs[index:])
                return
            if self not in self._room.guests:
                return
            if isinstance(given, Paste):
                self.seat.paste(given.text)
            else:
                self.seat.press(given)
        if self.look != look:
            self.redraw()
        self._paint()

    def _pass_on(self, copy: Copy, inputs: Sequence[Input]) -> None:
        self.copy_used_at = self.active_at
        # The way out must work even if the copy does not.
        if "ctrl+c" in inputs:
            self.leave()
        else:
            copy.send(inputs)

    def leave(self) -> None:
        self.terminal.end(_GOODBYE)

    def take_copy(self) -> None:
        """A new scene only if the lecture has moved on, and the guest came back to see it."""
        scene = scene_to_copy(self._room.session)
        interrupted = self._came_for_poll or self.seat.question
        if self.copy is None or (scene != self._copied and not interrupted):
            self.seat.refuse_during_poll()
            self.copy = self._room.copies.take(scene, self.copy, self._hear)
            self._copied = scene
        self.copy_used_at = time.monotonic()
        self._set_watching(False)

    def _set_watching(self, watching: bool) -> None:
        self.watching = watching
        self.redraw()
        self._room.recount()

    def _hear(self, reply: dict[str, Any]) -> None:
        if "rows" in reply:
            if not self.watching:
                self.seat.ascii = reply["ascii"]
                self.terminal.show(reply["rows"])
        elif "watch" in reply:
            if reply["watch"]:
                self._came_for_poll = bool(self.seat.question)
                self._set_watching(True)
            self.take(reply["keys"])
        elif "quit" in reply:
            self.leave()
        elif "out_of_memory" in reply:
            most = self._room.limits.copy_bytes // MEGABYTE
            self.lose_copy(f"Sorry, your copy needed more than its {most:,} MB, and has stopped.")
        else:
            self.lose_copy("Sorry, your copy has stopped.")

    def lose_copy(self, why: str) -> None:
        self.end_copy()
        if self._room.lecturing:
            self.seat.say(f"{why} W takes a new one.", bad=True)
            self._set_watching(True)
        else:
            self.terminal.end(f"{why} Join again for a new one.", 1)

    def end_copy(self) -> None:
        if self.copy:
            self._room.copies.end(self.copy)
        self.copy = None
