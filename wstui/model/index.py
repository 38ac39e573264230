"""The gap index: W(t, T) at any t and any T, without stepping there.

    gap_index = GapIndex(trace)
    gap_index.working_set(t=9_000_000, window=1000)

`WorkingSet` in working_set.py goes one reference at a time. The app also has to jump, go backwards
and change T, so it records for each reference how long ago its page was last used, and when it is
next used. Tests hold this module to `WorkingSet`.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import CHUNK, NEVER, Gaps, gaps_ahead, gaps_behind
from wstui.model.trace import Page, Pages, Trace
from wstui.model.windows import checked_window
from wstui.util.errors import InputError
from wstui.util.progress import Work, finish, stage


class IndexedStep(NamedTuple):
    """What reference t did to the working set."""

    t: int
    page: Page
    # How many references ago the page was last used; None at its first use.
    gap: int | None
    missing: bool
    left: Page | None
    working_set: frozenset[Page]


class GapIndex:
    """The working sets of one trace. Ranges of time include both of their ends."""

    trace: Trace
    # The history and then the references, so r(t) is string[origin + t - 1]; gaps likewise.
    string: Pages
    origin: int
    behind: Gaps
    ahead: Gaps

    def __init__(self, trace: Trace) -> None:
        finish(self._index(trace))

    @classmethod
    def build(cls, trace: Trace) -> Work["GapIndex"]:
        """The constructor, as work that reports progress."""
        gap_index = cls.__new__(cls)
        yield from gap_index._index(trace)
        return gap_index

    def _index(self, trace: Trace) -> Work[None]:
        self.trace = trace
        self.origin = len(trace.history)
        pages = len(trace.labels)
        self.string = trace.references
        if self.origin:
            self.string = np.concatenate([trace.history, trace.references])
        self.behind = yield from stage(gaps_behind(self.string, pages), 0, 3)
        self.ahead = yield from stage(gaps_ahead(self.behind), 1, 3)
        # Checkpoints of each page's last use, spaced so that they take a byte a reference at most.
        self._stride = max(8192, 4 * pages)
        self._checkpoints = [np.full(pages, -NEVER, np.int32)]
        for end in range(self._stride, len(self.string) + 1, self._stride):
            self._checkpoints.append(self._replay(len(self._checkpoints) - 1, end))
            yield (2 + end / len(self.string)) / 3

    def _replay(self, checkpoint: int, end: int) -> NDArray[np.int32]:
        """Where each page was last used before `end`, worked out from an earlier checkpoint."""
        start = checkpoint * self._stride
        last_use = self._checkpoints[checkpoint].copy()
        # A use is its page's latest if the next use lies beyond the end.
        distance_to_end = np.arange(end - start)[::-1]
        latest = start + np.flatnonzero(self.ahead[start:end] > distance_to_end)
        last_use[self.string[latest]] = latest
        return last_use

    def between(self, first: int, last: int) -> slice:
        """Where times first..last lie in `string`, `behind` and `ahead`."""
        if not 1 - self.origin <= first <= last + 1 <= len(self.trace) + 1:
            wrong = last if last > len(self.trace) else first
            raise InputError(f"t must be from 1 to {len(self.trace)}, not {wrong}")
        return slice(self.origin + first - 1, self.origin + last)

    def ages(self, t: int) -> NDArray[np.int32]:
        """For each page, the least T whose W(t, T) holds it: 1 for r(t), NEVER if not yet used."""
        end = self.between(t + 1, t).stop
        ages: NDArray[np.int32] = np.minimum(end - self._replay(end // self._stride, end), NEVER)
        return ages

    def members(self, t: int, window: int) -> NDArray[np.intp]:
        """W(t, T) as a sorted array."""
        return np.flatnonzero(self.ages(t) <= checked_window(window))

    def working_set(self, t: int, window: int) -> frozenset[Page]:
        """W(t, T)."""
        return frozenset(self.members(t, window).tolist())

    def size(self, t: int, window: int) -> int:
        """w(t, T)."""
        return len(self.members(t, window))

    @cached_property
    def page_count(self) -> int:
        """N, counting the history's pages too: no working set is larger."""
        return self.size(len(self.trace), NEVER)

    def missing(self, first: int, last: int, window: int) -> NDArray[np.bool_]:
        """For each t, whether r(t) is missing from W(t - 1, T)."""
        return self.behind[self.between(first, last)] > checked_window(window)

    def leaving(self, first: int, last: int, window: int) -> NDArray[np.bool_]:
        """For each t, whether the page of r(t - T) leaves as that reference slides out."""
        times = self.between(first, last)
        window = checked_window(window)
        slid_out = self.ahead[max(0, times.start - window) : max(0, times.stop - window)]
        still_filling = np.zeros(last - first + 1 - len(slid_out), np.bool_)
        return np.concatenate([still_filling, slid_out > window])

    def sizes(self, first: int, last: int, window: int) -> NDArray[np.int32]:
        """w(t, T) for each t: one more for a page that enters, one fewer for one that leaves."""
        change = self.missing(first, last, window).astype(np.int32)
        change -= self.leaving(first, last, window)
        return np.cumsum(change, out=change) + np.int32(self.size(first - 1, window))

    def step(self, t: int, window: int) -> IndexedStep:
        """What reference t did."""
        now = self.between(t, t).start
        gap = int(self.behind[now])
        return IndexedStep(
            t=t,
            page=int(self.string[now]),
            gap=gap if gap < NEVER else None,
            missing=gap > checked_window(window),
            left=int(self.string[now - window]) if self.leaving(t, t, window)[0] else None,
            working_set=self.working_set(t, window),
        )

    def next_missing(self, t: int, window: int, backwards: bool = False) -> int | None:
        """The nearest time after t, or before it, whose reference is missing."""
        starts = range(t + 1, len(self.trace) + 1, CHUNK)
        if backwards:
            starts = range(t - CHUNK, 1 - CHUNK, -CHUNK)
        for start in starts:
            first = max(1, start)
            last = min(len(self.trace), start + CHUNK - 1)
            found = np.flatnonzero(self.missing(first, last, window))
            if len(found):
                return first + int(found[-1 if backwards else 0])
        return None
