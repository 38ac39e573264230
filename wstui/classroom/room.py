"""Who is in the classroom."""

import asyncio
import time
from contextlib import suppress

from wstui.classroom.broadcast import Broadcast
from wstui.classroom.guest import Guest, Terminal
from wstui.classroom.limits import Limits
from wstui.classroom.screens.lecturer import Lectern
from wstui.classroom.screens.poll import Voter
from wstui.classroom.workers.pool import Copies
from wstui.ui.session import Session
from wstui.util.errors import InputError

# How many times idleness is checked within its limit.
_CHECKS = 60


class Room:
    def __init__(
        self, session: Session, lectern: Lectern | None, limits: Limits, ascii: bool
    ) -> None:
        """Without a lectern there is no lecture: each guest gets a copy of the session's scene."""
        self.session, self._lectern, self.limits = session, lectern, limits
        self._ascii = ascii
        # In order of arrival.
        self.guests: dict[Guest, None] = {}
        self.copies = Copies(session.cache, limits)
        self.broadcast = Broadcast(session, lambda: (g for g in self.guests if g.watching))
        self._tasks = [asyncio.create_task(self._end_the_idle())]
        if lectern:
            lectern.drawn = self._lecture_changed
            self._tasks.append(asyncio.create_task(self.broadcast.run()))

    @property
    def lecturing(self) -> bool:
        return self._lectern is not None

    def admit(self, terminal: Terminal, voter: Voter, ascii: bool) -> Guest:
        if len(self.guests) >= self.limits.guests:
            raise InputError(
                f"Sorry, the classroom is full: it holds {self.limits.guests}. "
                "Please try again soon."
            )
        guest = Guest(self, terminal, voter, ascii or self._ascii)
        if self.lecturing:
            # So that the first copy is ready when it is wanted. A failure is reported then.
            with suppress(OSError):
                self.copies.forkserver.prepare()
        else:
            guest.take_copy()
        self.guests[guest] = None
        voter.seats += 1
        guest.redraw()
        self.recount()
        return guest

    def release(self, guest: Guest) -> None:
        del self.guests[guest]
        guest.seat.voter.seats -= 1
        guest.end_copy()
        self.recount()

    def recount(self) -> None:
        if self._lectern:
            self._lectern.count(len(self.guests), sum(not g.watching for g in self.guests))

    def _lecture_changed(self) -> None:
        self.broadcast.lecture_changed()
        for guest in list(self.guests):
            guest.tell_copy()

    async def _end_the_idle(self) -> None:
        limits = self.limits
        while True:
            await asyncio.sleep(min(limits.idle_seconds, limits.copy_idle_seconds) / _CHECKS)
            now = time.monotonic()
            lectured_at = self._lectern.moved_at if self._lectern else 0
            for guest in list(self.guests):
                if now - max(guest.active_at, lectured_at) > limits.idle_seconds:
                    guest.terminal.end("Nothing has happened for a long time, so you have left.")
                elif guest.copy and now - guest.copy_used_at > limits.copy_idle_seconds:
                    guest.lose_copy("Your copy was idle for a long time, and has been closed.")

    def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        for guest in list(self.guests):
            guest.terminal.end("The class has ended. Thank you for coming.")
        self.copies.forkserver.close()
