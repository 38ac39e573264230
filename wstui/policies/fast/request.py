"""What a shortcut is asked, and what it answers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import CHUNK
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.info import PolicyInfo
from wstui.policies.runner import Runner
from wstui.policies.settings import PolicySettings
from wstui.util.progress import Work, stage

Counts: TypeAlias = NDArray[np.int64]


class Counted(NamedTuple):
    """A policy's totals, with an entry for each size."""

    faults: Counts
    space_time: Counts
    write_backs: Counts


@dataclass
class Request:
    """Count a policy's totals on a trace, at each of some sizes."""

    trace: Trace
    policy: PolicyInfo
    sizes: Sequence[int]
    settings: PolicySettings
    known_index: GapIndex | None

    def gap_index(self) -> Work[GapIndex]:
        """Building one counts for next to nothing in the progress of what follows."""
        if self.known_index is None:
            self.known_index = yield from stage(GapIndex.build(self.trace), 0, 10**9)
        return self.known_index

    def runner(self, settings: PolicySettings) -> Work[Runner]:
        """A runner that has not begun, for the plain way of counting."""
        ahead = (yield from self.gap_index()).ahead if self.policy.sees_future else None
        return Runner(self.policy, settings, self.trace, ahead)

    def each_size(self, count: Callable[[PolicySettings], Work[Sequence[int]]]) -> Work[Counted]:
        """`count` gives the faults, the space-time and the write-backs at one size."""
        table = np.empty((3, len(self.sizes)), np.int64)
        for column, size in enumerate(self.sizes):
            work = count(self.policy.sized(self.settings, size))
            table[:, column] = yield from stage(work, column, len(self.sizes))
        return Counted(*table)

    # In fixed space, frames fill at first uses and never empty, whatever the policy is.

    @cached_property
    def _first_uses(self) -> Counts:
        return first_uses(self.trace)

    @cached_property
    def frames(self) -> Counts:
        """For each size, how many frames are ever occupied."""
        pages = len(self._first_uses)
        return np.fromiter((min(size, pages) for size in self.sizes), np.int64, len(self.sizes))

    @property
    def filled(self) -> Counts:
        """For each size, the faults that find an empty frame."""
        in_history = np.count_nonzero(self._first_uses < 1)
        filled: Counts = np.maximum(0, self.frames - in_history)
        return filled

    def fixed_space(self, count: Callable[[Counts], Work[tuple[Counts, Counts]]]) -> Work[Counted]:
        """`count` gives the faults and write-backs in frames that are too few for every page."""
        time_held = len(self.trace) + 1 - np.maximum(1, self._first_uses)
        space_time = np.cumsum(time_held)[self.frames - 1]
        faults = self.filled
        write_backs = np.zeros_like(faults)
        too_few = self.frames < len(self._first_uses)
        if too_few.any():
            faults[too_few], write_backs[too_few] = yield from count(self.frames[too_few])
        return Counted(faults, space_time, write_backs)


def first_uses(trace: Trace) -> Counts:
    """The times at which new pages appear, in order. Those in the history are below 1."""
    unseen = np.ones(len(trace.labels), np.bool_)
    times = np.full(len(trace.labels), len(trace))
    for first, pages in ((1 - len(trace.history), trace.history), (1, trace.references)):
        for start in range(0, len(pages), CHUNK):
            chunk = pages[start : start + CHUNK]
            fresh = np.flatnonzero(unseen.take(chunk))
            pages_found = chunk.take(fresh)
            np.minimum.at(times, pages_found, first + start + fresh)
            unseen[pages_found] = False
    return np.sort(times[~unseen])
