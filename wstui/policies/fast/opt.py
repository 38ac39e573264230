"""OPT in every number of frames at once, by Mattson's stack algorithm.

A reference is at distance d if its page is d-th from the top of the stack, and then it faults in
fewer than d frames.
"""

from heapq import heappop, heappush

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import NEVER, Gaps, gaps_ahead, gaps_behind
from wstui.model.trace import Pages, Trace
from wstui.policies.fast.repeats import without_repeats
from wstui.policies.fast.request import Counts
from wstui.policies.fast.write_backs import Flags
from wstui.util.progress import Work, stage

# Python is quicker than numpy over this many entries of the stack.
_SHALLOW = 32
# About how many entries of the stack are looked at between two reports of progress.
_WORK_AT_ONCE = 4_000_000
_PROGRESS_PARTS = 40


def opt_totals(trace: Trace, frames: Counts) -> Work[tuple[Counts, Counts]]:
    """The faults and the write-backs in each number of frames."""
    history, _ = without_repeats(trace.history, None)
    references, writes = without_repeats(trace.references, trace.writes)
    string: Pages = np.concatenate([history, references])
    behind = yield from stage(gaps_behind(string, len(trace.labels)), 0, _PROGRESS_PARTS)
    ahead = yield from stage(gaps_ahead(behind), 1, _PROGRESS_PARTS)
    del behind

    stages = 1 if writes is None else 2
    distances = yield from stage(_distances(ahead, int(frames.max())), 0, stages)
    counts = np.zeros(len(trace.labels) + 2, np.int64)
    np.add.at(counts, np.minimum(distances[len(history) :], len(counts) - 1), 1)
    faults = len(references) - np.cumsum(counts)[frames]

    write_backs = np.zeros_like(faults)
    if writes is not None:
        writes = np.concatenate([np.zeros(len(history), np.bool_), writes])
        work = _write_backs(string, writes, distances, frames)
        write_backs = yield from stage(work, 1, stages)
    return faults, write_backs


def _distances(ahead: Gaps, most: int) -> Work[NDArray[np.int32]]:
    """Each reference's distance, or NEVER where that is beyond `most`."""
    stack = _PriorityStack(most)
    distances = np.empty(len(ahead), np.int32)
    start = 0
    while start < len(ahead):
        stop = min(len(ahead), start + _WORK_AT_ONCE // (1000 + stack.extent) + 1)
        next_uses = np.minimum(np.arange(start, stop) + ahead[start:stop], NEVER)
        distances[start:stop] = list(map(stack.refer, range(start, stop), next_uses.tolist()))
        start = stop
        yield start / len(ahead)
    return distances


def _write_backs(
    string: Pages, writes: Flags, distances: NDArray[np.int32], frames: Counts
) -> Work[Counts]:
    """Each stay in memory that has a write in it is written back, unless it lasts to the end."""
    by_page = np.argsort(string, kind="stable")
    writes_so_far = np.concatenate(([0], np.cumsum(writes[by_page])))
    page_ends = np.append(np.flatnonzero(np.diff(string[by_page])) + 1, len(string))
    last_uses = by_page[page_ends - 1]
    sorted_distances = distances[by_page]

    counts = np.empty_like(frames)
    for row, size in enumerate(frames.tolist()):
        # A stay begins at each fault. In the order by page, it ends where the next one begins.
        starts = np.flatnonzero(sorted_distances > size)
        dirty = np.diff(writes_so_far[starts], append=writes_so_far[-1]) > 0
        last_stays = starts.searchsorted(page_ends) - 1
        evictions = np.flatnonzero(distances > size)[size:]
        kept = _kept_to_the_end(by_page[starts[last_stays]], last_uses, evictions)
        counts[row] = np.count_nonzero(dirty) - np.count_nonzero(dirty[last_stays[kept]])
        yield row / len(frames)
    return counts


def _kept_to_the_end(loaded: Counts, last_uses: Counts, evictions: Counts) -> list[int]:
    """Which pages are never evicted after their last use.

    Whenever OPT holds pages that are never used again, it evicts the one loaded earliest.
    """
    order = np.argsort(last_uses)
    evictions_after = np.diff(
        evictions.searchsorted(last_uses[order], "right"), append=len(evictions)
    )
    finished: list[tuple[int, int]] = []
    rows = zip(order.tolist(), loaded[order].tolist(), evictions_after.tolist(), strict=True)
    for page, load_time, evicted in rows:
        heappush(finished, (load_time, page))
        for _ in range(min(evicted, len(finished))):
            heappop(finished)
    return [page for _, page in finished]


class _PriorityStack:
    """Mattson's stack, whose top k entries are OPT's memory of k frames.

    An entry is its page's next use. An empty frame and a page never used again are both NEVER.
    """

    def __init__(self, frames: int) -> None:
        self.top = NEVER
        self.shallow = [NEVER] * _SHALLOW
        self.deep = np.full(max(1, frames - 1 - _SHALLOW), NEVER, np.int32)
        # From this depth on, `deep` is all NEVER.
        self.extent = 0

    def refer(self, now: int, next_use: int) -> int:
        """Returns the distance. Each memory that is too small passes its victim to the next."""
        victim = self.top
        self.top = next_use
        if victim == now:
            return 1
        shallow = self.shallow
        for depth, due in enumerate(shallow):
            if due == now:
                shallow[depth] = victim
                return depth + 2
            if due > victim:
                shallow[depth] = victim
                victim = due
        return self._refer_deep(now, victim)

    def _refer_deep(self, now: int, victim: int) -> int:
        """The same loop as above, done by numpy."""
        entries = self.deep[: self.extent + 1]
        depth = int(entries.argmin())
        found = entries[depth] == now
        if victim != NEVER:
            if not found:
                depth = int(entries.argmax())
            passed = np.concatenate(([victim], entries[:depth]), dtype=np.int32)
            victims = np.maximum.accumulate(passed)
            np.minimum(entries[:depth], victims[:-1], out=entries[:depth])
            victim = int(victims[-1])
            self.extent = max(self.extent, depth + 1)
        entries[depth] = victim if found else min(victim, entries[depth])
        return depth + _SHALLOW + 2 if found else NEVER
