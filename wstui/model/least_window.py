"""T_k of Figure 5: the smallest window whose mean size s(T) reaches k pages."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from wstui.model.curves import LiveCurves
from wstui.model.index import GapIndex
from wstui.model.windows import spread
from wstui.util.progress import Work, stage


@dataclass(frozen=True)
class Reached:
    """T_k, the least window whose s(T) is at least k, with s and m there."""

    window: int
    mean_size: float
    missing: int
    missing_rate: float


def least_windows(gap_index: GapIndex, sizes: Sequence[float]) -> Work[list[Reached | None]]:
    """T_k for each k in `sizes`; None where s never gets that far."""
    length, pages = len(gap_index.trace), len(gap_index.trace.labels)
    wanted = np.array([min(size, pages + 1) * length for size in sizes])
    windows = spread(len(gap_index.string), 512)
    for rounds in count(1):
        # Nobody knows how many rounds it will take, so each counts for half of what is left.
        live = yield from stage(LiveCurves.build(gap_index, windows), 2**rounds - 2, 2**rounds)
        curves = live.at(length)
        found = np.searchsorted(curves.size_sum, wanted).tolist()
        # s never falls, so each T_k lies between two neighbours. Look closer until they touch.
        brackets = {(windows[max(0, at - 1)], windows[at]) for at in found if at < len(windows)}
        if all(high - low <= 1 for low, high in brackets):
            break
        parts = max(8, 4096 // len(brackets))
        inner = (range(low, high, (high - low) // parts + 1) for low, high in brackets)
        windows = sorted({high for _, high in brackets}.union(*inner))
    rows = zip(
        windows,
        curves.mean_size.tolist(),
        curves.missing_count.tolist(),
        curves.missing_rate.tolist(),
        strict=True,
    )
    reached: list[Reached | None] = [*(Reached(*row) for row in rows), None]
    return [reached[at] for at in found]
