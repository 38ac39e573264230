"""Faults and space-time of variable-space policies, from the gaps alone.

Tests hold each to its policy's class.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from wstui.model.curves import LiveCurves
from wstui.model.gaps import CHUNK, NEVER
from wstui.model.index import GapIndex
from wstui.model.windows import checked_window
from wstui.policies.adaptive import AdaptiveWindow
from wstui.policies.distances import Counts
from wstui.policies.settings import PolicySettings
from wstui.util.progress import Work, stage


def ws_curve(gap_index: GapIndex, windows: Sequence[int]) -> Work[tuple[Counts, Counts]]:
    curves = (yield from LiveCurves.build(gap_index, windows)).at(len(gap_index.trace))
    return curves.missing_count, curves.size_sum


def vmin_curve(gap_index: GapIndex, windows: Sequence[int]) -> Work[tuple[Counts, Counts]]:
    """VMIN holds r(t), and each page through every gap of at most T, from t = 1 on."""
    faults, _ = yield from stage(ws_curve(gap_index, windows), 0, 2)
    reaches, order = np.unique([checked_window(window) for window in windows], return_inverse=True)
    waiting = np.zeros(len(reaches) + 1, np.int64)
    for done, where, times in _chunks(gap_index):
        gaps = gap_index.behind[where]
        np.add.at(waiting, np.searchsorted(reaches, gaps), np.clip(times - 1, 0, gaps - 1))
        yield (1 + done) / 2
    return faults, len(gap_index.trace) + np.cumsum(waiting)[order]


def use_bit_totals(gap_index: GapIndex, settings: PolicySettings) -> Work[tuple[int, int]]:
    """A page that is not used again stays until the end of the next interval."""
    window = checked_window(settings.window)
    return (yield from _tally(gap_index, lambda used: ((used - 1) // window + 2) * window + 1))


def pff_totals(gap_index: GapIndex, settings: PolicySettings) -> Work[tuple[int, int]]:
    """PFF holds the pages used since a cut-off over T ago, so only a longer gap can fault."""
    window = checked_window(settings.window)
    cutoff, last_fault = -gap_index.origin, NEVER
    cutoffs, moved = array("q"), array("q")
    for done, where, times in _chunks(gap_index):
        distant = np.flatnonzero(gap_index.behind[where] > window)
        previous = times[distant] - gap_index.behind[where][distant]
        for t, used in zip(times[distant].tolist(), previous.tolist(), strict=True):
            if used < cutoff:
                if t - last_fault > window:
                    cutoff = last_fault
                    cutoffs.append(cutoff)
                    moved.append(t)
                last_fault = t
        yield done / 2
    moved.append(NEVER)
    past, when = np.asarray(cutoffs), np.asarray(moved)
    return (
        yield from stage(
            _tally(gap_index, lambda used: when[past.searchsorted(used, "right")]), 1, 2
        )
    )


def adaptive_window_totals(gap_index: GapIndex, settings: PolicySettings) -> Work[tuple[int, int]]:
    """An interval ends holding just its own pages, and the next lets each go after its own T."""
    faults, starts = yield from stage(_sampling_intervals(gap_index, settings), 0, 2)

    def dropped(used: Counts) -> Counts:
        following = starts.searchsorted(used, "right")
        start = starts[following]
        return np.maximum(start, used + starts.take(following + 1, mode="clip") - start)

    return faults, (yield from stage(_tally(gap_index, dropped), 1, 2))[1]


def _sampling_intervals(gap_index: GapIndex, settings: PolicySettings) -> Work[tuple[int, Counts]]:
    """The adaptive window's faults, and when each interval starts, up to one past the end."""
    control = AdaptiveWindow(settings.window, settings.m1, settings.m2)
    window, earlier = checked_window(settings.window), 1 - gap_index.origin
    starts, end = array("q", [earlier]), earlier + window
    faults = entered = 0
    for done, where, times in _chunks(gap_index):
        for t, gap in enumerate(gap_index.behind[where].tolist(), int(times[0])):
            if t == end:
                control.correct(entered)
                earlier, window, entered = starts[-1], control.window, 0
                starts.append(t)
                end += window
            if gap > window or t - gap < earlier:
                entered += 1
                faults += t > 0
        yield done
    starts.append(end)
    return faults, np.asarray(starts)


def _tally(gap_index: GapIndex, dropped: Callable[[Counts], Counts]) -> Work[tuple[int, int]]:
    """`dropped` says when a page used at a given time is gone, unless it is used again first."""
    length, hits, space_time = len(gap_index.trace), 0, 0
    for done, where, times in _chunks(gap_index):
        next_use, gone = times + gap_index.ahead[where], np.minimum(dropped(times), length + 1)
        hits += int(np.count_nonzero((next_use >= 1) & (next_use < gone)))
        space_time += int((np.minimum(next_use, gone).clip(1) - times.clip(1)).sum())
        yield done
    return length - hits, space_time


def _chunks(gap_index: GapIndex) -> Iterator[tuple[float, slice, Counts]]:
    """The progress, the place in the engine's arrays, and the times, history included."""
    total = len(gap_index.string)
    for start in range(0, total, CHUNK):
        end = min(total, start + CHUNK)
        yield end / total, slice(start, end), np.arange(start, end) + (1 - gap_index.origin)
