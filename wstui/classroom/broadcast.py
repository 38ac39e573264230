"""The lecture on every watcher's screen: drawn once for each size, and after the lecturer's own."""

import asyncio
import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from typing import NamedTuple, Protocol

from wstui.classroom.description import Description
from wstui.classroom.screens.describing import describe_lecture
from wstui.classroom.screens.watching import lecture_frame, picture_rows
from wstui.classroom.terminal import encode_rows
from wstui.render.line import Line, padded
from wstui.ui.frame import fits
from wstui.ui.session import Session

# The commonest sizes are drawn exactly. The rest get the largest of these that fits.
_EXACT_SIZES = 8
_PRESETS = ((80, 23), (80, 24), (100, 28), (120, 30), (120, 40), (160, 45), (200, 50))
# The longest that watchers' frames wait for the lecturer's to reach the terminal.
_HEAD_START_SECONDS = 0.02
# The longest that drawing goes on without giving the lecturer's keys a turn.
_WORK_SECONDS = 0.003
_PAUSE_SECONDS = 0.0005


class ScreenFormat(NamedTuple):
    width: int
    height: int
    ascii: bool


class LectureFrame(NamedTuple):
    screen_format: ScreenFormat
    rows: list[str]
    description: Description


class Watcher(Protocol):
    @property
    def screen_format(self) -> ScreenFormat: ...

    def show_lecture(self, frame: LectureFrame) -> None: ...


def shared_formats(wanted: Iterable[ScreenFormat]) -> dict[ScreenFormat, ScreenFormat]:
    """What is drawn for each format: few in all, however many sizes of terminal there are."""
    commonest_first = [each for each, _ in Counter(wanted).most_common()]
    drawn = {each: each for each in commonest_first}
    # A screen that is too small gets only a note, which costs nothing to draw.
    usable = [each for each in commonest_first if fits(each.width, each.height)]
    for rare in usable[_EXACT_SIZES:]:
        drawn[rare] = _largest_preset(rare)
    return drawn


def _largest_preset(wanted: ScreenFormat) -> ScreenFormat:
    width, height = max((w, h) for w, h in _PRESETS if w <= wanted.width and h <= wanted.height)
    return ScreenFormat(width, height, wanted.ascii)


class Broadcast:
    """Keep `run` going as a task, and say when the lecture or the watchers have changed."""

    def __init__(self, session: Session, watchers: Callable[[], Iterable[Watcher]]) -> None:
        self._session = session
        self._watchers = watchers
        self._frames: dict[ScreenFormat, LectureFrame] = {}
        # The cache's jobs that each frame waits for, which the lecturer's keys must not cancel.
        self._jobs: dict[ScreenFormat, set[Hashable]] = {}
        self._due = asyncio.Event()
        self._changed_at = 0.0
        self._lecturer_has_frame = asyncio.Event()
        self._yielded_at = 0.0
        self._stale = False

    def lecture_changed(self) -> None:
        self._stale = True
        self._changed_at = time.monotonic()
        self._lecturer_has_frame.clear()
        self._due.set()

    def lecturer_has_frame(self) -> None:
        self._lecturer_has_frame.set()

    def watchers_changed(self) -> None:
        self._due.set()

    async def run(self) -> None:
        while True:
            await self._due.wait()
            await self._yield_to_lecturer()
            self._due.clear()
            if self._stale:
                self._frames = {}
                self._stale = False
            await self._send_frames()

    async def _send_frames(self) -> None:
        watchers = [(watcher, watcher.screen_format) for watcher in self._watchers()]
        formats = shared_formats(wanted for _, wanted in watchers)
        for watcher, wanted in watchers:
            screen_format = formats[wanted]
            if screen_format not in self._frames:
                self._frames[screen_format] = self._draw(screen_format)
            if watcher.screen_format == wanted:
                watcher.show_lecture(self._frames[screen_format])
            if time.monotonic() - self._yielded_at > _WORK_SECONDS:
                await self._yield_to_lecturer()
        # Forget the formats that nobody has any more.
        self._frames = {each: self._frames[each] for each in formats.values()}
        self._jobs = {each: self._jobs[each] for each in self._frames}
        self._session.cache.pinned_jobs = set().union(*self._jobs.values())

    async def _yield_to_lecturer(self) -> None:
        head_start_left = self._changed_at + _HEAD_START_SECONDS - time.monotonic()
        if head_start_left > 0:
            with suppress(TimeoutError):
                async with asyncio.timeout(head_start_left):
                    await self._lecturer_has_frame.wait()
        await asyncio.sleep(_PAUSE_SECONDS)
        self._yielded_at = time.monotonic()

    def _draw(self, screen_format: ScreenFormat) -> LectureFrame:
        width, height, ascii = screen_format
        description: Description = {}
        with self._session.cache.for_others() as self._jobs[screen_format]:
            try:
                lines = lecture_frame(self._session, width, height, ascii)
                description = describe_lecture(self._session)
                description["picture_rows"] = picture_rows(self._session, lines, width, ascii)
            except Exception:
                # A fault at one guest's size must not end the lecture for the rest.
                note = Line(" This scene cannot be drawn at this size.")
                lines = padded([note], height)
        return LectureFrame(screen_format, encode_rows(lines, width), description)
