"""Whether W(t, T) equals the current locality: the Correctness row of Figure 3.

At any t, the correct windows form a range. T must be long enough to reach every page of the
locality, and too short to reach any page outside it. These are the paper's two conditions on T.
`correct` marks each t for one T, and `correct_counts` totals the marks for many T.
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
    start = bisect_left(trace.path, first, key=lambda stay: stay.last)
    stop = bisect_left(trace.path, last, key=lambda stay: stay.last)
    return trace.path[start : stop + 1]


def correct(gap_index: GapIndex, first: int, last: int, window: int) -> NDArray[np.bool_] | None:
    """For each t, whether the working set is correct. None if the localities are unknown."""
    if not gap_index.trace.path:
        return None
    window = checked_window(window)
    ranges = _window_ranges(gap_index, first, last)
    marks = [(enough <= window) & (window < too_long) for enough, too_long in ranges]
    return np.concatenate([np.empty(0, np.bool_), *marks])


def correct_counts(gap_index: GapIndex, windows: Sequence[int]) -> Work[list[int]]:
    """For each T, at how many times in the whole run the working set is correct."""
    windows = [checked_window(window) for window in windows]
    counts = np.zeros(len(windows), np.int64)
    done = 0
    for enough, too_long in _window_ranges(gap_index, 1, len(gap_index.trace)):
        possible = enough < too_long
        # Count the times at which T is long enough, less those at which it is also too long.
        counts += np.searchsorted(np.sort(enough[possible]), windows, "right")
        counts -= np.searchsorted(np.sort(too_long[possible]), windows, "right")
        done += len(enough)
        yield done / len(gap_index.trace)
    return list(counts.tolist())


def _window_ranges(gap_index: GapIndex, first: int, last: int) -> Iterator[tuple[Windows, Windows]]:
    """`_window_range_in` for times first..last, in pieces that each lie within one stay."""
    for stay in residences(gap_index.trace, first, last):
        end = min(last, stay.last)
        for start in range(max(first, stay.first), end + 1, CHUNK):
            yield _window_range_in(gap_index, stay.locality, start, min(end, start + CHUNK - 1))


def _window_range_in(
    gap_index: GapIndex, locality: Locality, first: int, last: int
) -> tuple[Windows, Windows]:
    """For each t, the least T that covers the locality and the least T that takes in another page.

    The first is the age of the locality's least recently used page. The second is the age of the
    most recently used page outside the locality.
    """
    is_member = np.zeros(len(gap_index.trace.labels), np.bool_)
    is_member[list(locality.pages)] = True
    times = np.arange(first, last + 1)
    part = gap_index.between(first, last)
    pages = gap_index.string[part]
    inside = is_member[pages]
    # For each page, the time of its last use before `first`.
    last_use = first - gap_index.ages(first - 1).astype(np.int64)

    # At each t, the time of the latest reference outside the locality.
    outside_before = last_use.max(initial=first - NEVER, where=~is_member)
    newest_outside = np.maximum.accumulate(np.where(inside, outside_before, times))

    # List the uses of the locality's pages in order of time: each page's last use before `first`,
    # and then every use since. Beside each, put the time at which that page is used again.
    first_use = np.full(len(is_member), NEVER)
    np.minimum.at(first_use, pages, times)
    order = np.argsort(last_use[is_member])
    next_use = times + gap_index.ahead[part]
    used_at = np.concatenate([last_use[is_member][order], times[inside]])
    used_again_at = np.concatenate([first_use[is_member][order], next_use[inside]])

    # At each t, the first use in that list that has not been repeated by t is the oldest one.
    oldest = np.searchsorted(np.maximum.accumulate(used_again_at), times, "right")
    oldest_inside = used_at[oldest]
    return times - oldest_inside + 1, times - newest_outside + 1
