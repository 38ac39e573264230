"""Whether W(t, T) is the current locality: the Correctness row of Figure 3."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from wstui.model.engine import WorkingSets
from wstui.model.gaps import NEVER
from wstui.model.trace import Residence, Trace
from wstui.model.windows import reach


def residences(trace: Trace, first: int, last: int) -> Sequence[Residence]:
    """The stays that overlap times first..last; none if the localities are unknown."""
    start, stop = (bisect_left(trace.path, t, key=lambda stay: stay.last) for t in (first, last))
    return trace.path[start : stop + 1]


def correct(engine: WorkingSets, first: int, last: int, window: int) -> NDArray[np.bool_] | None:
    """For each t, whether the working set is correct. None, never a guess, without localities."""
    if not engine.trace.path:
        return None
    sizes = engine.sizes(first, last, window)
    marks = np.zeros(len(sizes), np.bool_)
    for stay in residences(engine.trace, first, last):
        start, end = max(first, stay.first), min(last, stay.last)
        part = slice(start - first, end - first + 1)
        # With no stranger in it, the set is within the locality; at the same size it is all of it.
        no_stranger = _stranger_ages(engine, stay, start, end) > reach(window)
        marks[part] = no_stranger & (sizes[part] == len(stay.locality.pages))
    return marks


def _stranger_ages(
    engine: WorkingSets, stay: Residence, first: int, last: int
) -> NDArray[np.int64]:
    """For each t, the least window that holds a page from outside the locality."""
    stranger = np.ones(len(engine.trace.labels), np.bool_)
    stranger[list(stay.locality.pages)] = False
    times = np.arange(first, last + 1)
    before = first - int(engine.ages(first - 1).min(initial=NEVER, where=stranger))
    uses = np.where(stranger[engine.string[engine.between(first, last)]], times, before)
    ages: NDArray[np.int64] = times - np.maximum.accumulate(uses) + 1
    return ages
