"""Measures a running process's working set, one window after another.

    for event in Sampler(target, Window(0.1)).events():
        ...

Each window starts by clearing the use bits. The pages whose bits are set at its end are W(t,T).
Reading the bits does not clear them, so now and then one window is read at several lengths, from
a fraction of T to a multiple of it. That is a sweep, and sweeps give s(T).
"""

import math
import os
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from wstui.recording.live.process import Mapping, Process, ProcessGoneError
from wstui.recording.live.targets import Target
from wstui.util.durations import SECOND, duration

SHORTEST_WINDOW = 0.001
LONGEST_WINDOW = 1000.0
# The lengths at which a sweep is read, as multiples of T.
_SWEEP_FACTORS = (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8)
# Linux brings a running process's CPU time up to date only every few milliseconds.
_SHORTEST_SWEPT_WINDOW = 0.005
# No sample is taken during the long end of a sweep, so only one window in so many is a sweep.
_WINDOWS_FOR_A_SWEEP = 16
# The first windows of a new program see little but its start.
_WINDOWS_BEFORE_FIRST_SWEEP = 3
# A process is idle if it runs for less than this share of the time.
_IDLE_SHARE = 0.01
_IDLE_CHECK_SECONDS = 0.5
_TARGET_CHECK_SECONDS = 0.05
_SHORTEST_SLEEP = 0.001
# After a pause this long, as by ctrl+z, the open window has run on unseen.
_PAUSE_SECONDS = 1.0


class Window(NamedTuple):
    """T: by default in the CPU time of the process, which is the paper's virtual time."""

    seconds: float
    wall_time: bool = False

    @property
    def length(self) -> str:
        return duration(self.seconds * SECOND)

    @property
    def clock(self) -> str:
        return "wall time" if self.wall_time else "CPU time"

    def __str__(self) -> str:
        return f"{self.length} of {self.clock}"


@dataclass(frozen=True)
class Sample:
    """The pages that one process used in one window."""

    # When it was read, in wall time since the watching began.
    seconds: float
    pid: int
    name: str
    window: Window
    # How long the window really was, by its own clock.
    lasted: float
    mappings: list[Mapping]
    idle: bool = False
    # The largest resident size that the process has ever had.
    peak_pages: int = 0
    # The command's other processes, which are not counted.
    other_processes: int = 0

    @property
    def pages(self) -> int:
        return sum(mapping.pages for mapping in self.mappings)

    @property
    def resident_pages(self) -> int:
        return sum(mapping.resident_pages for mapping in self.mappings)

    @property
    def is_whole(self) -> bool:
        """An idle process's CPU time stands still, so its sample is of a window not yet ended."""
        return self.window.wall_time or not self.idle


class Sweep(NamedTuple):
    """The readings of one window so far, the shortest first. It is sent again as it grows."""

    window: Window
    readings: tuple[Sample, ...]
    finished: bool


class Ended(NamedTuple):
    """The last event, with a sentence that says why."""

    reason: str
    # The process that was measured last, and its peak, which may be later than its last sample.
    pid: int = 0
    peak_pages: int = 0


Event: TypeAlias = Sample | Sweep | Ended


class _WindowSpoiledError(Exception):
    """The open window can no longer give a true count, or is no longer wanted."""


class _OpenWindow:
    """A window whose use bits have been cleared, and its two clocks."""

    def __init__(self, process: Process, window: Window) -> None:
        self.process = process
        self.window = window
        self.layout = process.status().layout
        process.clear_use_bits()
        self._wall_start = time.monotonic()
        self._cpu_start = process.cpu_seconds()
        self.restart_idle_check()

    def age(self) -> float:
        if self.window.wall_time:
            return time.monotonic() - self._wall_start
        return self.process.cpu_seconds() - self._cpu_start

    def restart_idle_check(self) -> None:
        self.idle_check_start = time.monotonic()
        self._idle_check_cpu = self.process.cpu_seconds()

    def is_idle(self) -> bool:
        """Whether the process has hardly run since the check began, and does not want to."""
        ran = self.process.cpu_seconds() - self._idle_check_cpu
        passed = time.monotonic() - self.idle_check_start
        return ran < _IDLE_SHARE * passed and not self.process.status().runnable


class Sampler:
    """Samples a target until it ends, a limit is reached, or `is_cancelled` returns True."""

    def __init__(
        self,
        target: Target,
        window: Window,
        sweeps: bool = True,
        most_samples: int | None = None,
        most_seconds: float | None = None,
    ) -> None:
        self.target = target
        # Another thread may change these two.
        self.window = window
        self.is_cancelled: Callable[[], bool] = lambda: False
        self._sweeps = sweeps
        self._most_samples = most_samples or math.inf
        self._most_seconds = most_seconds or math.inf
        self._samples = 0
        self._started = time.monotonic()
        self._next_target_check = 0.0
        self._last_peak = (0, 0)
        # With a thread on each processor, CPU time passes this many times as fast as wall time.
        self._processors = os.cpu_count() or 1

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._started

    def events(self) -> Iterator[Event]:
        """Raises an InputError if Linux refuses to show the process."""
        subject = None
        windows = 0
        while not self._must_stop():
            process = self.target.process()
            if process is None:
                yield self._ending()
                return
            window = self.window
            if subject != (process, window):
                subject = (process, window)
                windows = 0
            sweep = self._sweeps and windows % _WINDOWS_FOR_A_SWEEP == _WINDOWS_BEFORE_FIRST_SWEEP
            with suppress(ProcessGoneError, _WindowSpoiledError):
                yield from self._measure(_OpenWindow(process, window), sweep)
                windows += 1
        yield Ended(f"Watching stopped after {self.seconds:,.1f} s.", *self._last_peak)

    def _ending(self) -> Ended:
        reason = self.target.ending()
        pid, peak_pages = self._last_peak
        return Ended(reason, pid, max(peak_pages, self.target.final_peak_pages()))

    def _must_stop(self) -> bool:
        at_a_limit = self._samples >= self._most_samples or self.seconds >= self._most_seconds
        return at_a_limit or self.is_cancelled()

    def _measure(self, opened: _OpenWindow, sweep: bool) -> Iterator[Event]:
        window = opened.window
        lengths = _sweep_lengths(window.seconds) if sweep else [window.seconds]
        readings = []
        for length in lengths:
            reading = yield from self._read_at(opened, length)
            if length == window.seconds:
                self._samples += 1
                yield reading
            if sweep:
                readings.append(reading)
                yield Sweep(window, tuple(readings), finished=length == lengths[-1])

    def _read_at(self, opened: _OpenWindow, length: float) -> Generator[Sample, None, Sample]:
        """Wait until the window is so long, and read it. Yields samples while the process idles."""
        wall_time = opened.window.wall_time
        while (remaining := length - opened.age()) > 0:
            self._sleep(remaining if wall_time else remaining / self._processors)
            self._check_still_wanted(opened)
            check_is_due = time.monotonic() - opened.idle_check_start >= _IDLE_CHECK_SECONDS
            if check_is_due and not wall_time:
                if opened.is_idle():
                    yield self._read(opened, opened.window, idle=True)
                    self._samples += 1
                opened.restart_idle_check()
        idle = wall_time and opened.is_idle()
        return self._read(opened, opened.window._replace(seconds=length), idle)

    def _sleep(self, seconds: float) -> None:
        before = time.monotonic()
        time.sleep(max(_SHORTEST_SLEEP, min(seconds, _TARGET_CHECK_SECONDS)))
        if time.monotonic() - before > _PAUSE_SECONDS:
            raise _WindowSpoiledError

    def _check_still_wanted(self, opened: _OpenWindow) -> None:
        if self._must_stop() or self.window != opened.window:
            raise _WindowSpoiledError
        if self.seconds >= self._next_target_check:
            self._next_target_check = self.seconds + _TARGET_CHECK_SECONDS
            if self.target.process() is not opened.process:
                raise _WindowSpoiledError
            if opened.process.status().layout != opened.layout:
                raise _WindowSpoiledError
            self._last_peak = (opened.process.pid, opened.process.peak_pages())

    def _read(self, opened: _OpenWindow, window: Window, idle: bool) -> Sample:
        lasted = opened.age()
        mappings = opened.process.mappings()
        peak_pages = opened.process.peak_pages()
        status = opened.process.status()
        # It has executed another program, and the pages of the old one are gone.
        if status.layout != opened.layout or not mappings:
            raise _WindowSpoiledError
        return Sample(
            self.seconds,
            opened.process.pid,
            status.name,
            window,
            lasted,
            mappings,
            idle,
            peak_pages,
            self.target.other_processes,
        )


def _sweep_lengths(seconds: float) -> list[float]:
    shortest = min(seconds, _SHORTEST_SWEPT_WINDOW)
    return [seconds * factor for factor in _SWEEP_FACTORS if seconds * factor >= shortest]
