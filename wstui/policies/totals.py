"""A policy's totals at one size, or at many, by the quickest exact way.

A size is a number of frames or a window, whichever the policy takes. Where an engine is needed
and none is given, one is built.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import CHUNK
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.counting import (
    adaptive_lru_totals,
    clock_faults,
    fifo_faults,
    opt_distances,
)
from wstui.policies.distances import Counts, lru_distances
from wstui.policies.from_gaps import (
    adaptive_window_totals,
    pff_totals,
    use_bit_totals,
    vmin_curve,
    ws_curve,
)
from wstui.policies.run import Run, Totals
from wstui.policies.settings import PolicySettings
from wstui.policies.table import policy_named
from wstui.util.errors import InputError
from wstui.util.progress import Work, stage

# Short cuts for variable space. A policy that has none is stepped.
_ALL_WINDOWS = {"ws": ws_curve, "vmin": vmin_curve}
_ONE_WINDOW = {
    "use-bit": use_bit_totals,
    "pff": pff_totals,
    "adaptive-window": adaptive_window_totals,
    "adaptive-lru": adaptive_lru_totals,
}


@dataclass(frozen=True)
class FaultCurve:
    """The fields of Totals, as arrays with an entry for each size. Iterating gives the Totals."""

    policy: str
    settings: PolicySettings
    references: int
    sizes: Sequence[int]
    faults: Counts
    replacements: Counts | None
    space_time: Counts

    @property
    def mean_size(self) -> NDArray[np.float64]:
        return self.space_time / self.references

    @property
    def ever_rises(self) -> bool:
        """Whether a larger size anywhere makes more faults, found without making the Totals."""
        return bool((np.diff(self.faults[np.argsort(self.sizes)]) > 0).any())

    def __iter__(self) -> Iterator[Totals]:
        for row, size in enumerate(self.sizes):
            yield Totals(
                self.policy,
                sized(self.policy, self.settings, size),
                self.references,
                int(self.faults[row]),
                None if self.replacements is None else int(self.replacements[row]),
                int(self.space_time[row]),
            )

    def records(self) -> Iterator[dict[str, str | float | None]]:
        """Each row's `Totals.record`, several times sooner: a curve may have a million rows."""
        shared, size = next(iter(self)).record(), policy_named(self.policy).takes[0]
        blanks = [None] * len(self.sizes)
        replaced = blanks if self.replacements is None else self.replacements.tolist()
        columns = self.faults.tolist(), replaced, self.mean_size.tolist(), self.space_time.tolist()
        names = (size, "faults", "replacements", "mean_size", "space_time")
        for row in zip(self.sizes, *columns, strict=True):
            yield shared | dict(zip(names, row, strict=True))


def sized(name: str, settings: PolicySettings, size: int) -> PolicySettings:
    """The settings, with the policy's frames or window changed."""
    if policy_named(name).fixed_space:
        return replace(settings, frames=size)
    return replace(settings, window=size)


def all_frames(trace: Trace) -> range:
    """1 to N frames, the history's pages included: more than that can change nothing."""
    if not len(trace.history):
        return range(1, trace.page_count + 1)
    return range(1, len(_first_uses(trace)) + 1)


def totals(
    trace: Trace, name: str, settings: PolicySettings, gap_index: GapIndex | None = None
) -> Work[Totals]:
    size = settings.frames if policy_named(name).fixed_space else settings.window
    (row,) = yield from fault_curve(trace, name, [size], settings, gap_index)
    return row


def fault_curve(
    trace: Trace,
    name: str,
    sizes: Sequence[int],
    settings: PolicySettings,
    gap_index: GapIndex | None = None,
) -> Work[FaultCurve]:
    if not sizes:
        raise InputError(f"{name} needs at least one size")
    sized(name, settings, min(sizes))  # refuses an impossible size
    if policy_named(name).fixed_space:
        return (yield from _fixed_space(trace, name, sizes, settings, gap_index))
    gap_index = yield from _indexed(trace, gap_index)
    if name in _ALL_WINDOWS:
        faults, space_time = yield from _ALL_WINDOWS[name](gap_index, sizes)
    else:
        faults, space_time = yield from _one_by_one(gap_index, name, sizes, settings)
    return FaultCurve(name, settings, len(trace), sizes, faults, None, space_time)


def _fixed_space(
    trace: Trace,
    name: str,
    sizes: Sequence[int],
    settings: PolicySettings,
    gap_index: GapIndex | None,
) -> Work[FaultCurve]:
    """Frames fill at first uses and never empty, whatever the rule. Only the faults differ."""
    first_uses = _first_uses(trace)
    pages, in_history = len(first_uses), np.count_nonzero(first_uses < 1)
    frames = np.fromiter((min(size, pages) for size in sizes), np.int64, len(sizes))
    filled = np.maximum(0, frames - in_history)
    space_time = np.cumsum(len(trace) + 1 - np.maximum(1, first_uses))[frames - 1]
    faults, tight = filled.copy(), frames < pages
    if tight.any():
        faults[tight] = yield from _fixed_faults(trace, name, frames[tight], settings, gap_index)
    return FaultCurve(name, settings, len(trace), sizes, faults, faults - filled, space_time)


def _fixed_faults(
    trace: Trace, name: str, frames: Counts, settings: PolicySettings, gap_index: GapIndex | None
) -> Work[Counts]:
    # A pass over OPT's stack costs about as much as stepping two sizes, and more as it deepens.
    if name == "lru" or (name == "opt" and len(frames) > 1 + frames.max() // 1000):
        most = int(frames.max())
        counts = yield from lru_distances(trace) if name == "lru" else opt_distances(trace, most)
        return len(trace) - np.cumsum(counts[1:])[frames - 1]
    if name not in ("fifo", "clock"):
        gap_index = yield from _indexed(trace, gap_index)
        return (yield from _one_by_one(gap_index, name, frames.tolist(), settings))[0]
    faults = np.empty_like(frames)
    for row, size in enumerate(frames.tolist()):
        if name == "fifo":
            work = fifo_faults(trace, size)
        else:
            work = clock_faults(trace, size, settings.load_bit)
        faults[row] = yield from stage(work, row, len(frames))
    return faults


def _first_uses(trace: Trace) -> Counts:
    """The times at which new pages appear, in order; below 1 in the history."""
    unseen, times = np.ones(len(trace.labels), np.bool_), np.full(len(trace.labels), len(trace))
    for first, pages in ((1 - len(trace.history), trace.history), (1, trace.references)):
        for start in range(0, len(pages), CHUNK):
            chunk = pages[start : start + CHUNK]
            fresh = np.flatnonzero(unseen.take(chunk))
            pages_found = chunk.take(fresh)
            np.minimum.at(times, pages_found, first + start + fresh)
            unseen[pages_found] = False
    return np.sort(times[~unseen])


def _one_by_one(
    gap_index: GapIndex, name: str, sizes: Sequence[int], settings: PolicySettings
) -> Work[tuple[Counts, Counts]]:
    faults, space_time = np.empty((2, len(sizes)), np.int64)
    for row, size in enumerate(sizes):
        if name in _ONE_WINDOW:
            work = _ONE_WINDOW[name](gap_index, sized(name, settings, size))
        else:
            work = _stepped(gap_index, name, sized(name, settings, size))
        faults[row], space_time[row] = yield from stage(work, row, len(sizes))
    return faults, space_time


def _stepped(gap_index: GapIndex, name: str, settings: PolicySettings) -> Work[tuple[int, int]]:
    run = Run(gap_index, name, settings)
    yield from run.until(gap_index, len(gap_index.trace))
    return run.faults, run.space_time


def _indexed(trace: Trace, gap_index: GapIndex | None) -> Work[GapIndex]:
    """Building an engine counts for next to nothing in the progress of what follows."""
    return gap_index or (yield from stage(GapIndex.build(trace), 0, 10**9))
