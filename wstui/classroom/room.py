"""The room: who is in it, and what they all share. It knows nothing of how they got there.

Make one inside a running event loop, and `close` it when the class ends. Guests join through
`wstui.classroom.connection`.
"""

import asyncio
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress

from wstui.classroom.auth import Code, Lobby
from wstui.classroom.broadcast import Broadcast
from wstui.classroom.guest import Guest, GuestScreen
from wstui.classroom.limits import Limits
from wstui.classroom.polls import Voter
from wstui.classroom.register import Register
from wstui.classroom.screens.lecturer import LecturerOverlay
from wstui.classroom.workers.pool import WorkerPool
from wstui.ui.course.contents import offered_lessons
from wstui.ui.session import Session
from wstui.util.errors import InputError

# How many times idleness is checked within its limit.
_IDLE_CHECKS = 60


class Room:
    def __init__(
        self,
        session: Session,
        lecturer: LecturerOverlay | None,
        code: Code,
        limits: Limits,
        ascii: bool = False,
        register: Register | None = None,
    ) -> None:
        """With no lecturer, each guest starts in a session of their own, on this one's scene."""
        self.session = session
        session.cache.has_guests = True
        self._lecturer = lecturer
        self.limits = limits
        self._ascii = ascii
        self._register = register
        # In order of arrival.
        self.guests: list[Guest] = []
        self.lobby = Lobby(code, limits)
        self.pool = WorkerPool(session.cache, limits, self._free_a_session)
        self.pool.lessons = offered_lessons(session)
        self.broadcast = Broadcast(session, self._watchers)
        self._tasks = [asyncio.create_task(self._end_idle_guests())]
        if lecturer:
            lecturer.on_frame = self._lecture_changed
            self._tasks.append(asyncio.create_task(self.broadcast.run()))

    @property
    def present(self) -> list[Guest]:
        """The guests, without those whose places are only being kept."""
        return [guest for guest in self.guests if guest.away_since is None]

    def _watchers(self) -> Iterator[Guest]:
        return (guest for guest in self.present if guest.watching)

    def admit(self, screen: GuestScreen, voter: Voter, ascii: bool) -> Guest:
        """Raises InputError, with a message for the guest, if a limit is met."""
        if len(self.guests) >= self.limits.guests and (away := _longest_away(self.guests)):
            away.screen.end("You were away, and your place was needed.")
        if len(self.guests) >= self.limits.guests:
            raise InputError(
                f"Sorry, the classroom is full: it holds {self.limits.guests}. "
                "Please try again soon."
            )
        same_voter = (guest for guest in self.guests if guest.voter is voter)
        is_at_limit = voter.present >= self.limits.connections_per_visitor
        if is_at_limit and (away := _longest_away(same_voter)):
            away.screen.end("You have joined from somewhere else.")
        if voter.present >= self.limits.connections_per_visitor:
            raise InputError("Sorry, you are in the classroom too many times already.")
        lecturing = self._lecturer is not None
        ascii = ascii or self._ascii
        guest = Guest(
            screen,
            voter,
            ascii,
            self.session,
            lecturing,
            self.pool,
            self._guests_changed,
            self._register,
        )
        if lecturing:
            # So that the first own session is ready when it is wanted. A failure is reported then.
            with suppress(OSError):
                self.pool.forkserver.prepare()
        else:
            guest.open_own_session()
        self.guests.append(guest)
        voter.present += 1
        guest.redraw()
        return guest

    def _free_a_session(self) -> None:
        if away := _longest_away(guest for guest in self.guests if guest.worker):
            away.lose_own_session("You were away, and your session was needed for someone else.")

    def release(self, guest: Guest) -> None:
        self.guests.remove(guest)
        guest.voter.present -= 1
        guest.close()
        self._guests_changed()

    def _guests_changed(self) -> None:
        self.broadcast.watchers_changed()
        if self._lecturer:
            self._lecturer.set_counts(len(self.present), watching=len(list(self._watchers())))

    def _lecture_changed(self) -> None:
        self.broadcast.lecture_changed()
        for guest in self.guests[:]:
            guest.update_worker()

    async def _end_idle_guests(self) -> None:
        limits = self.limits
        interval = min(limits.idle_seconds, limits.session_idle_seconds) / _IDLE_CHECKS
        while True:
            await asyncio.sleep(interval)
            now = time.monotonic()
            lectured_at = self._lecturer.moved_at if self._lecturer else 0
            for guest in self.guests[:]:
                if now - max(guest.active_at, lectured_at) > limits.idle_seconds:
                    guest.screen.end("Nothing has happened for a long time, so you have left.")
                elif guest.worker and now - guest.own_session_used_at > limits.session_idle_seconds:
                    guest.lose_own_session("Your session was idle for a long time, and has ended.")

    def close(self) -> None:
        """Say goodbye to everyone, and end their own sessions."""
        for task in self._tasks:
            task.cancel()
        self.lobby.close()
        for guest in self.guests[:]:
            guest.screen.end("The class has ended. Thank you for coming.")
        self.pool.forkserver.close()


def _longest_away(guests: Iterable[Guest]) -> Guest | None:
    away = [guest for guest in guests if guest.away_since is not None]
    return min(away, key=lambda guest: guest.away_since or 0, default=None)
