"""Runs a policy on a trace. The runner keeps the time, the frames and the totals.

    runner = Runner(policy_named("lru"), PolicySettings(frames=3), trace)
    finish(runner.run_to(len(trace)))
    print(runner.totals().faults)

For each reference it finds or loads the page, updates its frame, and tells the policy. Then, in
variable space, it asks which frames to release. Last comes the tick, if one is due.
"""

import inspect
import sys
from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, redirect_stdout
from heapq import heappop, heappush
from itertools import repeat
from operator import attrgetter
from typing import Any

import numpy as np

from wstui.model.gaps import NEVER, Gaps
from wstui.model.trace import Page, Trace
from wstui.policies.base import Disk, Frame, Policy
from wstui.policies.errors import ContractError, blame, is_built_in
from wstui.policies.fast.victims import quick_version
from wstui.policies.info import PolicyInfo, defines
from wstui.policies.parameters import AT_FAULTS
from wstui.policies.settings import PolicySettings
from wstui.policies.totals import Totals
from wstui.util.progress import Work

# The references between two reports of progress. A policy's work grows with its frames.
_MOST_AT_ONCE = 1 << 14
_LEAST_AT_ONCE = 1 << 6
_WORK_AT_ONCE = 1 << 20

_number = attrgetter("_number")


class Runner:
    """One run of one policy. It begins before the history, and keeps totals from t = 1."""

    def __init__(
        self, info: PolicyInfo, settings: PolicySettings, trace: Trace, ahead: Gaps | None = None
    ) -> None:
        """`ahead` is `GapIndex.ahead`, which only a policy that sees the future needs."""
        self.info = info
        self.settings = settings
        self.trace = trace
        self.ahead = ahead
        self.t = -len(trace.history)
        self.capacity = settings.frames if info.fixed_space else 0
        # The frames that hold a page, in frame order, and the way from page to frame and back.
        self.frames: list[Frame] = []
        self.frame_of: dict[Page, Frame] = {}
        self.page_in: dict[Frame, Page] = {}
        self.disk = Disk()
        self.faults = 0
        self.evictions = 0
        self.space_time = 0
        # The frames that the latest fault or release emptied, with their pages, and its time.
        self.evicted: dict[Frame, Page] = {}
        self.evicted_at: int | None = None
        # Set this to a list to have the time of each fault added to it.
        self.fault_times: list[int] | None = None
        # In variable space, which row of a table each page is drawn in.
        self.rows = Places()
        self._numbers = Places()
        self._released_in_use: list[Frame] = []
        self._view = ReadOnlyFrames(self.frames)
        self._class = quick_version(info.policy_class, self.capacity)
        with self.blaming_policy():
            self.policy = _new_policy(self._class, info.values(settings), self.capacity)

    def run_to(self, t: int) -> Work[None]:
        """Make the references up to time t."""
        history = len(self.trace.history)
        while self.t < t:
            stride = _WORK_AT_ONCE // (1 + len(self.frames))
            stride = max(_LEAST_AT_ONCE, min(_MOST_AT_ONCE, stride))
            # No stretch runs from the history into the string, as the totals start again there.
            self.advance(min(self.t + stride, t if self.t >= 0 else 0))
            if self.t == 0:
                self.faults = 0
                self.evictions = 0
                self.space_time = 0
                self.disk.write_backs = 0
            yield (history + self.t) / (history + len(self.trace))

    def advance(self, last: int) -> None:
        """Make the references up to time `last`, which are all in the history or all after it."""
        with self.blaming_policy():
            self._make(self._references(last))

    def _make(self, references: Iterable[tuple[int, Page, bool, int]]) -> None:
        # This loop runs for every reference, so what it needs is looked up first.
        policy = self.policy
        frame_of = self.frame_of
        variable_space = not self.capacity
        sees_future = self.info.sees_future
        wants_hits = defines(self._class, "on_hit")
        period = self.period

        for t, page, write, next_use in references:
            self.t = policy.t = t
            if variable_space:
                self._release_before()

            frame = frame_of.get(page)
            fault = frame is None
            if frame is None:
                frame = self._load(page)
            frame.last_used = t
            frame.uses += 1
            frame.referenced = True
            if write:
                frame._dirty = True
            if sees_future:
                frame.next_use = next_use

            if fault:
                policy.on_load(frame)
            elif wants_hits:
                policy.on_hit(frame)
            if variable_space:
                self._release_after(frame, fault)
            self.space_time += len(frame_of)
            if period and t % period == 0:
                policy.on_tick(self._view)

    @property
    def period(self) -> int:
        """The references between ticks, or 0 if no timer ticks."""
        period = self.settings.period
        return period if "period" in self.info.takes and isinstance(period, int) else 0

    def _references(self, last: int) -> Iterator[tuple[int, Page, bool, int]]:
        """For each reference: its time, its page, whether it writes, and the page's next use."""
        trace = self.trace
        history = len(trace.history)
        times = range(self.t + 1, last + 1)
        writes: Iterable[bool] = repeat(False)
        if self.t < 0:
            pages = trace.history[history + self.t : history + last]
        else:
            pages = trace.references[self.t : last]
            if trace.writes is not None:
                writes = trace.writes[self.t : last].tolist()
        next_uses: Iterable[int] = repeat(NEVER)
        if self.info.sees_future:
            assert self.ahead is not None
            gaps = self.ahead[history + self.t : history + last]
            next_uses = np.where(gaps == NEVER, NEVER, gaps + np.arange(times.start, times.stop))
            next_uses = next_uses.tolist()
        return zip(times, pages.tolist(), writes, next_uses, strict=False)

    def _load(self, page: Page) -> Frame:
        """Put a page in the first empty frame, or else in the frame of the policy's victim."""
        self.faults += 1
        if self.fault_times is not None:
            self.fault_times.append(self.t)
        if not self.capacity:
            frame = self._new_frame(page, self._numbers.take(page))
            insort(self.frames, frame, key=_number)
        elif len(self.frames) < self.capacity:
            frame = self._new_frame(page, len(self.frames))
            self.frames.append(frame)
        else:
            if self.settings.period == AT_FAULTS:
                self.policy.on_tick(self._view)
            victim = self.policy.victim(self._view)
            self._evict(victim, "victim")
            frame = self._new_frame(page, victim.number)
            self.frames[victim.number] = frame
        return frame

    def _new_frame(self, page: Page, number: int) -> Frame:
        frame = Frame(self.trace.labels[page], number, self.t, self.disk)
        self.frame_of[page] = frame
        self.page_in[frame] = page
        return frame

    def _evict(self, frame: Frame, method: str) -> None:
        self._check(frame, method)
        page = self.page_in.pop(frame)
        del self.frame_of[page]
        frame.write_back()
        self.evictions += 1
        if self.evicted_at != self.t:
            self.evicted_at = self.t
            self.evicted = {}
        self.evicted[frame] = page

    def _check(self, frame: object, method: str) -> None:
        if isinstance(frame, Frame) and frame in self.page_in:
            return
        if isinstance(frame, Frame):
            what = f"a frame whose page ({frame.page}) has already left memory"
        else:
            what = f"{frame!r:.60}, which is not a frame"
        problem = f"bad victim: {method}() gave {what}. It must choose from the frames passed to it"
        raise ContractError(method, problem)

    def _release_before(self) -> None:
        if self._released_in_use:
            self._release(self._released_in_use.pop(), "release")
        if frames := self.policy.release_before(self._view):
            for frame in _as_list(frames, "release_before"):
                self._release(frame, "release_before")

    def _release_after(self, in_use: Frame, fault: bool) -> None:
        if frames := self.policy.release(self._view):
            for frame in _as_list(frames, "release"):
                if frame is in_use:
                    self._released_in_use = [frame]
                else:
                    self._release(frame, "release")

        # In a table, a new page takes the row of a page that left at the same reference.
        if self.evicted_at == self.t:
            for page in self.evicted.values():
                if page not in self.frame_of:
                    self.rows.give_up(page)
        if fault:
            self.rows.take(self.page_in[in_use])

    def _release(self, frame: Frame, method: str) -> None:
        self._evict(frame, method)
        self._numbers.give_up(self.evicted[frame])
        del self.frames[bisect_left(self.frames, frame.number, key=_number)]

    @property
    def most_held(self) -> int:
        """The most pages that have been held at once."""
        return len(self.frames) if self.capacity else self.rows.count

    def totals(self) -> Totals:
        return Totals(
            policy=self.info,
            settings=self.settings,
            references=self.t,
            faults=self.faults,
            replacements=self.evictions if self.capacity else None,
            space_time=self.space_time,
            write_backs=self.disk.write_backs,
        )

    @contextmanager
    def blaming_policy(self) -> Iterator[None]:
        """Report a failure in a user's policy as a PolicyError, and keep its prints off results."""
        if is_built_in(self._class):
            yield
            return
        is_file = not isinstance(self.info.origin, type)
        try:
            with redirect_stdout(sys.stderr) if is_file else nullcontext():
                yield
        except (Exception, SystemExit) as error:
            raise blame(self._class, error, self._when()) from error

    def _when(self) -> str:
        trace = self.trace
        place = len(trace.history) + self.t
        if not place:
            return "before the first reference"
        if self.t < 1:
            page = trace.labels[trace.history[place - 1]]
            return f"at reference {place} of the history (page {page})"
        return f"at reference {self.t} (page {trace.labels[trace.references[self.t - 1]]})"

    def __getstate__(self) -> dict[str, object]:
        """A checkpoint leaves out what never changes. Whoever restores it puts those back."""
        shared = ("info", "settings", "trace", "ahead")
        return {name: value for name, value in vars(self).items() if name not in shared}


class ReadOnlyFrames(Sequence[Frame]):
    """The frames as a policy is given them: like a list, but it cannot be changed."""

    def __init__(self, frames: list[Frame]) -> None:
        self._frames = frames

    def __getitem__(self, index: Any) -> Any:
        return self._frames[index]

    def __len__(self) -> int:
        return len(self._frames)

    def __iter__(self) -> Iterator[Frame]:
        return iter(self._frames)

    def __add__(self, other: Iterable[Frame]) -> list[Frame]:
        return [*self, *other]

    def __repr__(self) -> str:
        return repr(self._frames)


class Places:
    """Gives each page a place, counting from 0. A new page takes the first that is free."""

    def __init__(self) -> None:
        self.of: dict[Page, int] = {}
        self._free: list[int] = []

    @property
    def count(self) -> int:
        """How many places have ever been used."""
        return len(self.of) + len(self._free)

    def take(self, page: Page) -> int:
        if page not in self.of:
            self.of[page] = heappop(self._free) if self._free else len(self.of)
        return self.of[page]

    def give_up(self, page: Page) -> None:
        heappush(self._free, self.of.pop(page))


def _new_policy(policy_class: type[Policy], values: dict[str, Any], capacity: int) -> Policy:
    """The parameters are set first, so `__init__` can read them and need not call `super()`."""
    policy = policy_class.__new__(policy_class)
    policy.capacity = capacity
    declared = {name: value for name, value in values.items() if hasattr(policy_class, name)}
    vars(policy).update(declared)
    if policy_class.__init__ is object.__init__:
        return policy  # reading this one's signature would take longer than a short run
    named = inspect.signature(policy_class.__init__).parameters
    policy_class.__init__(policy, **{name: declared[name] for name in declared if name in named})
    return policy


def _as_list(frames: Iterable[Frame], method: str) -> list[Frame]:
    """The frames that a method returned, each once."""
    if not isinstance(frames, Iterable):
        problem = f"bad victim: {method}() gave {frames!r:.60}. It must return a list of frames"
        raise ContractError(method, problem)
    return list({id(frame): frame for frame in frames}.values())
