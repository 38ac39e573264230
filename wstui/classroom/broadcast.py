"""The lecture on every watcher's screen: drawn once for each size, and after the lecturer's own."""

import asyncio
import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple, Protocol

from wstui.classroom import ansi
from wstui.classroom.screens.watching import lecture_frame
from wstui.render.line import Line, padded
from wstui.ui.frame import LEAST_HEIGHT, LEAST_WIDTH
from wstui.ui.session import Session

# The commonest sizes are drawn exactly. The rest get the largest of these that fits.
_EXACT_SIZES = 8
_PRESETS = ((80, 23), (80, 24), (100, 28), (120, 30), (120, 40), (160, 45), (200, 50))
# Seconds for the lecturer's frame to reach the terminal; and of work between looks for a key.
_HEAD_START = 0.02
_STINT = 0.002


class Look(NamedTuple):
    width: int
    height: int
    ascii: bool


class Watcher(Protocol):
    @property
    def look(self) -> Look: ...

    def see(self, look: Look, rows: list[str]) -> None: ...


def shared_looks(wanted: Iterable[Look]) -> dict[Look, Look]:
    """What is drawn for each look: few in all, however many sizes of terminal there are."""
    looks = [look for look, _ in Counter(wanted).most_common()]
    # A plea for a larger terminal costs nothing to draw.
    usable = [look for look in looks if look.width >= LEAST_WIDTH and look.height >= LEAST_HEIGHT]
    return {look: look for look in looks} | {look: _preset(look) for look in usable[_EXACT_SIZES:]}


def _preset(look: Look) -> Look:
    width, height = max(p for p in _PRESETS if p[0] <= look.width and p[1] <= look.height)
    return Look(width, height, look.ascii)


class Broadcast:
    def __init__(self, session: Session, watchers: Callable[[], Iterable[Watcher]]) -> None:
        self._session, self._watchers = session, watchers
        self._frames: dict[Look, list[str]] = {}
        self._work: dict[Look, set[Hashable]] = {}
        self._due = asyncio.Event()
        self.changed_at = self._rested_at = 0.0
        self._stale = False

    def lecture_changed(self) -> None:
        self._stale, self.changed_at = True, time.monotonic()
        self._due.set()

    def watchers_changed(self) -> None:
        self._due.set()

    async def run(self) -> None:
        while True:
            await self._due.wait()
            await self._give_way()
            self._due.clear()
            if self._stale:
                self._frames, self._stale = {}, False
            await self._round()

    async def _round(self) -> None:
        watchers = [(watcher, watcher.look) for watcher in self._watchers()]
        looks = shared_looks(wanted for _, wanted in watchers)
        for watcher, wanted in watchers:
            look = looks[wanted]
            if look not in self._frames:
                self._frames[look] = self._draw(look)
            if watcher.look == wanted:
                watcher.see(look, self._frames[look])
            if time.monotonic() - self._rested_at > _STINT:
                await self._give_way()
        self._frames = {look: self._frames[look] for look in looks.values()}
        self._work = {look: self._work[look] for look in self._frames}
        self._session.cache.pinned_jobs = set().union(*self._work.values())

    async def _give_way(self) -> None:
        await asyncio.sleep(max(_STINT / 2, self.changed_at + _HEAD_START - time.monotonic()))
        self._rested_at = time.monotonic()

    def _draw(self, look: Look) -> list[str]:
        with self._session.cache.for_others() as self._work[look]:
            try:
                lines = lecture_frame(self._session, *look)
            except Exception:
                # A fault at one guest's size must not end the lecture for the rest.
                lines = padded([Line(" This scene cannot be drawn at this size.")], look.height)
        return ansi.rows(lines, look.width)
