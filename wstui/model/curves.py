"""s(T) and m(T) (Figure 4), for many T at once and up to any t.

    live = finish(LiveCurves.build(gap_index, windows=[1, 2, 4]))
    live.at(t).mean_size

A reference keeps its page in the working set for T references, or until the page's next use if
that comes sooner. So t·s(T) is the sum of min(T, gap), and t·m(T) counts the gaps longer than T.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import NEVER, Gaps
from wstui.model.index import GapIndex
from wstui.model.windows import checked_window
from wstui.util.errors import InputError
from wstui.util.progress import Work


class Curves(NamedTuple):
    """Totals over references 1..t, one for each window."""

    t: int
    windows: tuple[int, ...]
    size_sum: NDArray[np.int64]
    missing_count: NDArray[np.int64]

    @property
    def mean_size(self) -> NDArray[np.float64]:
        """s_t(T), equation 3."""
        return self.size_sum / self.t

    @property
    def missing_rate(self) -> NDArray[np.float64]:
        """m_t(T), equation 5."""
        return self.missing_count / self.t

    def only(self, windows: Sequence[int]) -> "Curves":
        """The same totals for some of the windows."""
        place = {window: index for index, window in enumerate(self.windows)}
        kept = [place[window] for window in windows]
        return Curves(self.t, tuple(windows), self.size_sum[kept], self.missing_count[kept])


class LiveCurves:
    """Running totals at checkpoints, so that the curves at any t cost the same."""

    def __init__(self, gap_index: GapIndex, windows: Sequence[int]) -> None:
        self._gap_index = gap_index
        self._windows = tuple(windows)
        lengths = np.array([checked_window(window) for window in windows], np.int64)
        self._sorted, self._order = np.unique(lengths, return_inverse=True)
        self._stride = max(8192, 16 * len(windows))
        self._checkpoints = [np.zeros((2, len(self._sorted)), np.int64)]

    @classmethod
    def build(cls, gap_index: GapIndex, windows: Sequence[int]) -> Work["LiveCurves"]:
        live = cls(gap_index, windows)
        for end in range(live._stride, len(gap_index.string) + 1, live._stride):
            gaps = gap_index.behind[end - live._stride : end]
            live._checkpoints.append(live._checkpoints[-1] + live._tally(gaps))
            yield end / len(gap_index.string)
        return live

    def at(self, t: int) -> Curves:
        if t < 1:
            raise InputError(f"t must be at least 1, not {t}")
        # Taking away the totals at t = 0 leaves the history out of the count.
        size_sum, missing_count = (self._totals(t) - self._totals(0))[:, self._order]
        return Curves(t, self._windows, size_sum, missing_count)

    def _totals(self, t: int) -> NDArray[np.int64]:
        ages = self._gap_index.ages(t)
        end = self._gap_index.origin + t
        checkpoint = min(end // self._stride, len(self._checkpoints) - 1)
        recent = self._gap_index.behind[checkpoint * self._stride : end]
        totals = self._checkpoints[checkpoint] + self._tally(recent)
        # Each page's latest use has kept it for its age so far.
        totals[0] += self._tally(ages)[0]
        return totals

    def _tally(self, gaps: Gaps) -> NDArray[np.int64]:
        """For each T, the sum of min(T, gap), and how many gaps exceed T."""
        finite = gaps[gaps < NEVER]
        count = len(self._sorted)
        # Each gap goes in the bin of the least T that covers it.
        bins = np.searchsorted(self._sorted, finite)
        covered = np.cumsum(np.bincount(bins, minlength=count)[:count])
        covered_sum = np.cumsum(np.bincount(bins, finite, count)[:count].astype(np.int64))
        size_sum = covered_sum + self._sorted * (len(finite) - covered)
        return np.array([size_sum, len(gaps) - covered])
