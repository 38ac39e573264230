"""What the extensions have in common: sizes at every t, and a summary of them over the run."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from math import ceil
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.index import GapIndex
from wstui.model.windows import checked_window
from wstui.util.progress import Work

Amounts: TypeAlias = NDArray[np.int64]

# How many references are summarized between reports of progress.
_CHUNK = 1 << 17


@dataclass(frozen=True)
class Summary:
    """An extension's sizes over the whole run. Each dictionary is keyed by the size's name."""

    length: int
    mean: dict[str, float]
    peak: dict[str, int]
    # The run is cut into equal intervals: the time at which each starts, and the mean over it.
    starts: Amounts
    series: dict[str, NDArray[np.float64]]

    def coarsened(self, most: int) -> "Summary":
        """The same summary with neighbouring intervals joined, until there are at most `most`."""
        group_starts = np.arange(0, len(self.starts), ceil(len(self.starts) / most))
        lengths = np.diff(self.starts, append=self.length + 1)
        # `reduceat` adds up each group. Every mean is weighted by the length of its interval.
        group_lengths = np.add.reduceat(lengths, group_starts)
        series = {
            name: np.add.reduceat(means * lengths, group_starts) / group_lengths
            for name, means in self.series.items()
        }
        return replace(self, starts=self.starts[group_starts], series=series)


class Extension(ABC):
    """Some named sizes, known at each t from 1 to `length`.

    A subclass sets `length` and writes `sizes`. It then has `summary` too.
    """

    length: int

    @abstractmethod
    def sizes(self, first: int, last: int, window: int) -> dict[str, Amounts]:
        """Measure each size at the times first..last, both included, with T = `window`.

        Returns an array for each name, with one value for each time. Raises InputError if a time
        is outside the run or the window is less than 1.
        """

    def summary(self, window: int, intervals: int = 240) -> Work[Summary]:
        """Each size's mean and peak, and its mean in each of so many equal intervals."""
        intervals = min(intervals, self.length)
        edges = np.arange(intervals + 1) * self.length // intervals
        sums: dict[str, NDArray[np.float64]] = {}
        peak: dict[str, int] = {}
        for start in range(0, self.length, _CHUNK):
            end = min(self.length, start + _CHUNK)
            # For each time in this chunk, the number of the interval that it falls in.
            interval_of = np.repeat(np.arange(intervals), np.diff(edges.clip(start, end)))
            for name, sizes in self.sizes(start + 1, end, window).items():
                total = sums.setdefault(name, np.zeros(intervals))
                total += np.bincount(interval_of, weights=sizes, minlength=intervals)
                peak[name] = max(peak.get(name, 0), int(sizes.max()))
            yield end / self.length
        mean = {name: float(total.sum()) / self.length for name, total in sums.items()}
        series = {name: total / np.diff(edges) for name, total in sums.items()}
        return Summary(self.length, mean, peak, edges[:-1] + 1, series)


def weighted_sizes(
    gap_index: GapIndex, weights: Amounts, first: int, last: int, window: int
) -> Amounts:
    """w(t, T) at times first..last, with each page counting for its weight in place of 1."""
    times = gap_index.between(first, last)
    size_before = int(weights[gap_index.members(first - 1, window)].sum())
    # The size grows by the weight of each page that enters...
    change: Amounts = gap_index.missing(first, last, window) * weights[gap_index.string[times]]
    # ...and shrinks by the weight of each page that leaves, which was last used T references ago.
    departures = np.flatnonzero(gap_index.leaving(first, last, window))
    pages_leaving = gap_index.string[times.start + departures - checked_window(window)]
    change[departures] -= weights[pages_leaving]
    return size_before + np.cumsum(change)
