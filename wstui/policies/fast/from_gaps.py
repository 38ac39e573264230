"""The totals of variable-space policies, from the gaps between a page's uses alone.

Under each of these policies, the time at which a page is dropped follows from the time of its last
use. A reference is then a hit if it comes before that, and nothing has to be simulated.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from wstui.model.curves import LiveCurves
from wstui.model.gaps import CHUNK, NEVER, Gaps
from wstui.model.index import GapIndex
from wstui.model.windows import checked_window
from wstui.policies.builtin.adaptive import correction, steered_window
from wstui.policies.fast.request import Counted, Counts
from wstui.policies.fast.write_backs import Distances, Flags, WriteBackCounter
from wstui.policies.settings import PolicySettings
from wstui.util.progress import Work, stage

# The faults, the space-time and the write-backs.
OneSize: TypeAlias = tuple[int, int, int]
AtAllWindows: TypeAlias = Callable[[GapIndex, Flags | None, Sequence[int]], Work[Counted]]
AtOneWindow: TypeAlias = Callable[[GapIndex, Flags | None, PolicySettings], Work[OneSize]]
# For the times of some uses: when each one's page is dropped, unless it is used again first.
_DropTimes: TypeAlias = Callable[[Counts], Counts]


class _Chunk(NamedTuple):
    progress: float
    # Where it lies in the gap index's arrays.
    place: slice
    times: Counts


def ws_totals(gap_index: GapIndex, writes: Flags | None, windows: Sequence[int]) -> Work[Counted]:
    length = len(gap_index.trace)
    curves = (yield from LiveCurves.build(gap_index, windows)).at(length)
    write_backs = yield from _window_write_backs(gap_index, writes, windows, gap_index.ages(length))
    return Counted(curves.missing_count, curves.size_sum, write_backs)


def vmin_totals(gap_index: GapIndex, writes: Flags | None, windows: Sequence[int]) -> Work[Counted]:
    """VMIN faults when the working set does, and holds a page through each gap of at most T."""
    length = len(gap_index.trace)
    faults = (yield from stage(ws_totals(gap_index, None, windows), 0, 2)).faults
    ordered, order = np.unique([checked_window(each) for each in windows], return_inverse=True)
    waiting = np.zeros(len(ordered) + 1, np.int64)
    for chunk in _chunks(gap_index):
        gaps = gap_index.behind[chunk.place]
        np.add.at(waiting, np.searchsorted(ordered, gaps), np.clip(chunk.times - 1, 0, gaps - 1))
        yield (1 + chunk.progress) / 2
    # At the end it holds only the page of the last reference.
    final_distances = np.where(gap_index.ages(length) == 1, 1, NEVER)
    write_backs = yield from _window_write_backs(gap_index, writes, windows, final_distances)
    return Counted(faults, length + np.cumsum(waiting)[order], write_backs)


def _window_write_backs(
    gap_index: GapIndex, writes: Flags | None, windows: Sequence[int], final_distances: Distances
) -> Work[Counts]:
    if writes is None:
        return np.zeros(len(windows), np.int64)
    sizes = np.array([checked_window(window) for window in windows])
    counter = WriteBackCounter(len(gap_index.trace.labels), sizes)
    gaps = gap_index.behind[gap_index.origin :]
    for start in range(0, len(gaps), CHUNK):
        part = slice(start, start + CHUNK)
        counter.add(gap_index.trace.references[part], writes[part], gaps[part])
        yield 1
    return counter.finish(final_distances)


def use_bit_totals(
    gap_index: GapIndex,
    writes: Flags | None,
    settings: PolicySettings,
    faulted: Flags | None = None,
) -> Work[OneSize]:
    """A page that is not used again stays until the end of the next interval."""
    window = checked_window(settings.window)

    def drop_times(used: Counts) -> Counts:
        return ((used - 1) // window + 2) * window + 1

    return _count(gap_index, writes, faulted, drop_times)


def pff_totals(
    gap_index: GapIndex,
    writes: Flags | None,
    settings: PolicySettings,
    faulted: Flags | None = None,
) -> Work[OneSize]:
    """PFF holds the pages used since a cut-off over T ago, so only a longer gap can fault."""
    window = checked_window(settings.window)
    cutoff = -gap_index.origin
    last_fault = NEVER
    # Each new cut-off, and the time at which it was made.
    cutoffs = array("q")
    made_at = array("q")
    for chunk in _chunks(gap_index):
        gaps = gap_index.behind[chunk.place]
        distant = np.flatnonzero(gaps > window)
        times = chunk.times[distant]
        for t, used in zip(times.tolist(), (times - gaps[distant]).tolist(), strict=True):
            if used < cutoff:
                if t - last_fault > window:
                    cutoff = last_fault
                    cutoffs.append(cutoff)
                    made_at.append(t)
                last_fault = t
        yield chunk.progress / 2
    made_at.append(NEVER)

    def drop_times(used: Counts) -> Counts:
        times: Counts = np.asarray(made_at)[np.asarray(cutoffs).searchsorted(used, "right")]
        return times

    return (yield from stage(_count(gap_index, writes, faulted, drop_times), 1, 2))


def adaptive_window_totals(
    gap_index: GapIndex,
    writes: Flags | None,
    settings: PolicySettings,
    faulted: Flags | None = None,
) -> Work[OneSize]:
    """An interval ends holding just its own pages, and the next lets each go after its own T."""
    faults, starts = yield from stage(_sampling_intervals(gap_index, settings), 0, 2)

    def next_interval(used: Counts) -> tuple[Counts, Counts]:
        """The start and the T of the interval after each use's own."""
        following = starts.searchsorted(used, "right")
        return starts[following], starts.take(following + 1, mode="clip") - starts[following]

    def drop_times(used: Counts) -> Counts:
        start, window = next_interval(used)
        times: Counts = np.maximum(start, used + window)
        return times

    def first_fault_times(used: Counts) -> Counts:
        # A page leaves just after the reference at its drop time, so that reference can still hit.
        start, window = next_interval(used)
        return np.maximum(start, used + window + 1)

    work = _count(gap_index, writes, faulted, drop_times, first_fault_times)
    _, space_time, write_backs = yield from stage(work, 1, 2)
    return faults, space_time, write_backs


def _sampling_intervals(gap_index: GapIndex, settings: PolicySettings) -> Work[tuple[int, Counts]]:
    """The adaptive window's faults, and when each interval starts, up to one past the end."""
    window = checked_window(settings.window)
    previous_start = 1 - gap_index.origin
    starts = array("q", [previous_start])
    next_start = previous_start + window
    faults = interval_faults = 0
    for chunk in _chunks(gap_index):
        for t, gap in enumerate(gap_index.behind[chunk.place].tolist(), int(chunk.times[0])):
            if t == next_start:
                direction = correction(interval_faults / window, settings.m1, settings.m2)
                window = steered_window(window, direction)
                interval_faults = 0
                previous_start = starts[-1]
                starts.append(t)
                next_start += window
            if gap > window or t - gap < previous_start:
                interval_faults += 1
                faults += t > 0
        yield chunk.progress
    starts.append(next_start)
    return faults, np.asarray(starts)


def _count(
    gap_index: GapIndex,
    writes: Flags | None,
    faulted: Flags | None,
    drop_times: _DropTimes,
    first_fault_times: _DropTimes | None = None,
) -> Work[OneSize]:
    """`first_fault_times` says from when a page faults, if that is not just when it is dropped.

    If `faulted` is given, it gets a flag for each reference of the history and the string.
    """
    length = len(gap_index.trace)

    def faults_at(times: Counts, gaps: Gaps) -> Flags:
        used = np.maximum(times - gaps, 1 - gap_index.origin)
        is_late: Flags = times >= (first_fault_times or drop_times)(used)
        is_late[gaps == NEVER] = True
        return is_late

    hits = space_time = 0
    for chunk in _chunks(gap_index):
        next_use = chunk.times + gap_index.ahead[chunk.place]
        gone = np.minimum(drop_times(chunk.times), length + 1)
        hits += int(np.count_nonzero((next_use >= 1) & (next_use < gone)))
        space_time += int((np.minimum(next_use, gone).clip(1) - chunk.times.clip(1)).sum())
        if faulted is not None:
            faulted[chunk.place] = faults_at(chunk.times, gap_index.behind[chunk.place])
        yield chunk.progress
    if writes is None:
        return length - hits, space_time, 0

    # There is only one size, so a distance of 1 stands for a hit and 2 for a fault.
    counter = WriteBackCounter(len(gap_index.trace.labels), np.array([1]))
    for start in range(0, length, CHUNK):
        part = slice(start, min(length, start + CHUNK))
        times = np.arange(part.start, part.stop) + 1
        is_fault = faults_at(times, gap_index.behind[gap_index.origin :][part])
        counter.add(gap_index.trace.references[part], writes[part], np.where(is_fault, 2, 1))
        yield 1
    last_uses = np.maximum(length + 1 - gap_index.ages(length).astype(np.int64), 1)
    (write_backs,) = counter.finish(np.where(drop_times(last_uses) <= length, 2, 1))
    return length - hits, space_time, int(write_backs)


def _chunks(gap_index: GapIndex) -> Iterator[_Chunk]:
    """The history and the string, a piece at a time."""
    total = len(gap_index.string)
    for start in range(0, total, CHUNK):
        end = min(total, start + CHUNK)
        yield _Chunk(end / total, slice(start, end), np.arange(start, end) + 1 - gap_index.origin)
