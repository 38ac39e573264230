"""T_k of Figure 5: the smallest window whose mean size s(T) reaches k pages.

s(T) never falls as T grows, so T_k can be found by a search. Each round measures s at many windows,
finds the two neighbours between which it reaches k, and tries more windows between those.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from wstui.model.curves import LiveCurves
from wstui.model.index import GapIndex
from wstui.model.windows import spread
from wstui.util.progress import Work, stage

# How many windows are tried in the first round, and about how many in each later one.
_FIRST_WINDOWS = 512
_LATER_WINDOWS = 4096


@dataclass(frozen=True)
class Reached:
    """T_k, the least window whose s(T) is at least k, with s and m there."""

    window: int
    mean_size: float
    missing: int
    missing_rate: float


def least_windows(gap_index: GapIndex, sizes: Sequence[float]) -> Work[list[Reached | None]]:
    """T_k for each k in `sizes`; None where s never gets that far."""
    length = len(gap_index.trace)
    unreachable = len(gap_index.trace.labels) + 1
    # The curves hold the sum of w over the run, which is exact, so the targets are sums too.
    wanted_sums = np.array([min(size, unreachable) * length for size in sizes])
    windows = spread(len(gap_index.string), _FIRST_WINDOWS)
    for rounds in count(1):
        # The number of rounds is unknown, so each reports half of the progress that is left.
        live = yield from stage(LiveCurves.build(gap_index, windows), 2**rounds - 2, 2**rounds)
        curves = live.at(length)
        # For each k, the index of the first window that reaches it.
        found = np.searchsorted(curves.size_sum, wanted_sums).tolist()
        brackets = {(windows[max(0, at - 1)], windows[at]) for at in found if at < len(windows)}
        if all(high - low <= 1 for low, high in brackets):
            break
        windows = _windows_within(brackets)
    rows = zip(
        windows,
        curves.mean_size.tolist(),
        curves.missing_count.tolist(),
        curves.missing_rate.tolist(),
        strict=True,
    )
    reached = [Reached(*row) for row in rows]
    return [reached[at] if at < len(reached) else None for at in found]


def _windows_within(brackets: set[tuple[int, int]]) -> list[int]:
    """Evenly spaced windows across each (low, high) pair, with both of its ends."""
    parts = max(8, _LATER_WINDOWS // len(brackets))
    windows: set[int] = set()
    for low, high in brackets:
        windows.update(range(low, high, (high - low) // parts + 1))
        windows.add(high)
    return sorted(windows)
