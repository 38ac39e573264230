"""Whether W(t, T) is the current locality: the Correctness row of Figure 3.

At any t the correct windows form a range. T must reach back to every page of the locality, yet stop
short of any stranger: the paper's two conditions on T.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import CHUNK, NEVER
from wstui.model.index import GapIndex
from wstui.model.trace import Locality, Residence, Trace
from wstui.model.windows import checked_window
from wstui.util.progress import Work

Windows: TypeAlias = NDArray[np.int64]


def residences(trace: Trace, first: int, last: int) -> Sequence[Residence]:
    """The stays that overlap times first..last; none if the localities are unknown."""
    start, stop = (bisect_left(trace.path, t, key=lambda stay: stay.last) for t in (first, last))
    return trace.path[start : stop + 1]


def correct(gap_index: GapIndex, first: int, last: int, window: int) -> NDArray[np.bool_] | None:
    """For each t, whether the working set is correct. None, never a guess, without localities."""
    if not gap_index.trace.path:
        return None
    window, ranges = checked_window(window), _correct_windows(gap_index, first, last)
    marks = [(enough <= window) & (window < too_long) for enough, too_long in ranges]
    return np.concatenate([np.empty(0, np.bool_), *marks])


def correct_counts(gap_index: GapIndex, windows: Sequence[int]) -> Work[list[int]]:
    """For each T, at how many times in the whole run the working set is correct."""
    reaches = [checked_window(window) for window in windows]
    counts, done = np.zeros(len(windows), np.int64), 0
    for enough, too_long in _correct_windows(gap_index, 1, len(gap_index.trace)):
        possible = enough < too_long
        counts += np.searchsorted(np.sort(enough[possible]), reaches, "right")
        counts -= np.searchsorted(np.sort(too_long[possible]), reaches, "right")
        done += len(enough)
        yield done / len(gap_index.trace)
    return list(counts.tolist())


def _correct_windows(
    gap_index: GapIndex, first: int, last: int
) -> Iterator[tuple[Windows, Windows]]:
    """In pieces, for each t: the least T that holds the locality, and the least with a stranger."""
    for stay in residences(gap_index.trace, first, last):
        end = min(last, stay.last)
        for start in range(max(first, stay.first), end + 1, CHUNK):
            yield _bounds(gap_index, stay.locality, start, min(end, start + CHUNK - 1))


def _bounds(
    gap_index: GapIndex, locality: Locality, first: int, last: int
) -> tuple[Windows, Windows]:
    member = np.zeros(len(gap_index.trace.labels), np.bool_)
    member[list(locality.pages)] = True
    times, part = np.arange(first, last + 1), gap_index.between(first, last)
    pages, last_use = gap_index.string[part], first - gap_index.ages(first - 1).astype(np.int64)
    inside = member[pages]

    before = last_use.max(initial=first - NEVER, where=~member)
    newest_stranger = np.maximum.accumulate(np.where(inside, before, times))

    # A member's use stands for it until its next use. The oldest one standing sets the least T.
    next_use = np.full(len(member), NEVER)
    np.minimum.at(next_use, pages, times)
    order = np.argsort(last_use[member])
    uses = np.concatenate([last_use[member][order], times[inside]])
    until = np.concatenate([next_use[member][order], (times + gap_index.ahead[part])[inside]])
    oldest_member = uses[np.searchsorted(np.maximum.accumulate(until), times, "right")]
    return times - oldest_member + 1, times - newest_stranger + 1
