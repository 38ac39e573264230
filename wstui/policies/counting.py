"""Quicker ways to count for FIFO, clock, adaptive LRU and OPT. Tests hold each to its class."""

from collections import OrderedDict
from collections.abc import Iterator

import numpy as np

from wstui.model.gaps import NEVER, gaps_ahead, gaps_behind
from wstui.model.index import GapIndex
from wstui.model.trace import Page, Pages, Trace
from wstui.policies.adaptive import AdaptiveLru
from wstui.policies.distances import Counts, changes
from wstui.policies.settings import PolicySettings
from wstui.util.progress import Work, stage

_BLOCK = 1 << 16
# Python is quicker than numpy over this many entries of OPT's stack.
_SHALLOW = 32


def _blocks(trace: Trace, repeats: bool) -> Iterator[tuple[bool, float, list[Page]]]:
    """Whether a block counts, the progress before it, and its pages."""
    for counted, pages in ((False, trace.history), (True, trace.references)):
        for start in range(0, len(pages), _BLOCK):
            block = pages[start : start + _BLOCK]
            done = start / len(pages) if counted else 0.0
            yield counted, done, (block if repeats else changes(block)).tolist()


def fifo_faults(trace: Trace, frames: int) -> Work[int]:
    """A page stays until `frames` more have been loaded, so no queue is needed."""
    expiry = [0] * len(trace.labels)
    loads = uncounted = 0
    for counted, done, pages in _blocks(trace, repeats=False):
        for page in pages:
            if expiry[page] <= loads:
                loads += 1
                expiry[page] = loads + frames
        uncounted = uncounted if counted else loads
        yield done
    return loads - uncounted


def clock_faults(trace: Trace, frames: int, load_bit: int) -> Work[int]:
    """Clock on a ring of frames, in which an empty one holds a page that nobody uses."""
    nobody, absent = len(trace.labels), -1
    ring, bit = [nobody] * frames, [absent] * (nobody + 1)
    hand = loads = uncounted = 0
    # An immediate repeat matters only if loading has left the bit clear.
    for counted, done, pages in _blocks(trace, repeats=not load_bit):
        for page in pages:
            if bit[page] != absent:
                bit[page] = 1
                continue
            while bit[ring[hand]] == 1:
                bit[ring[hand]] = 0
                hand = (hand + 1) % frames
            bit[ring[hand]] = absent
            ring[hand], bit[page] = page, load_bit
            hand = (hand + 1) % frames
            loads += 1
        uncounted = uncounted if counted else loads
        yield done
    return loads - uncounted


def adaptive_lru_totals(gap_index: GapIndex, settings: PolicySettings) -> Work[tuple[int, int]]:
    """Its faults and space-time. The controller only steers, and the pages are kept here."""
    control = AdaptiveLru(settings.window, settings.m1, settings.m2)
    held: OrderedDict[Page, None] = OrderedDict()
    renew, left = held.move_to_end, settings.window
    faults = entered = space_time = 0
    for counted, done, pages in _blocks(gap_index.trace, repeats=True):
        for page in pages:
            if not left:
                control.correct(entered)
                left, entered = settings.window, 0
                if len(held) > control.frames:
                    held.popitem(last=False)
            left -= 1
            if page in held:
                renew(page)
            else:
                if len(held) == control.frames:
                    held.popitem(last=False)
                held[page] = None
                entered += 1
                faults += 1
            space_time += len(held)
        if not counted:
            faults = space_time = 0
        yield done
    return faults, space_time


def opt_distances(trace: Trace, most: int) -> Work[Counts]:
    """How many references are at each distance in OPT's stack, for distances up to `most`."""
    history = changes(trace.history)
    string: Pages = np.concatenate([history, changes(trace.references)])
    behind = yield from stage(gaps_behind(string, len(trace.labels)), 0, 40)
    ahead = yield from stage(gaps_ahead(behind), 1, 40)
    del string, behind
    stack, counts = _PriorityStack(most), np.zeros(len(trace.labels) + 2, np.int64)
    start = 0
    while start < len(ahead):
        times = np.arange(start, min(len(ahead), start + 4_000_000 // (1000 + stack.extent) + 1))
        next_uses = np.minimum(times + ahead[times], NEVER)
        distances = np.array(list(map(stack.refer, times.tolist(), next_uses.tolist())))
        np.add.at(counts, distances[times >= len(history)], 1)
        start += len(times)
        yield 0.05 + 0.95 * start / len(ahead)
    counts[1] += len(trace) - counts.sum()
    return counts


class _PriorityStack:
    """Mattson's stack, whose top k entries are OPT's memory of k frames.

    An entry is its page's next use. An empty frame and a page never used again are both NEVER.
    """

    def __init__(self, frames: int) -> None:
        self.top = NEVER
        self.shallow = [NEVER] * _SHALLOW
        self.deep = np.full(max(1, frames - 1 - _SHALLOW), NEVER, np.int32)
        self.extent = 0  # from here on, `deep` is all NEVER

    def refer(self, now: int, next_use: int) -> int:
        """Returns the distance, or 0. Each memory too small passes its victim down to the next."""
        victim, self.top = self.top, next_use
        if victim == now:
            return 1
        shallow = self.shallow
        for depth, due in enumerate(shallow):
            if due == now:
                shallow[depth] = victim
                return depth + 2
            if due > victim:
                shallow[depth], victim = victim, due
        return self._refer_deep(now, victim)

    def _refer_deep(self, now: int, victim: int) -> int:
        entries = self.deep[: self.extent + 1]
        depth = int(entries.argmin())
        found = entries[depth] == now
        if victim != NEVER:
            depth = depth if found else int(entries.argmax())
            victims = np.maximum.accumulate(
                np.concatenate(([victim], entries[:depth]), dtype=np.int32)
            )
            np.minimum(entries[:depth], victims[:-1], out=entries[:depth])
            victim = int(victims[-1])
            self.extent = max(self.extent, depth + 1)
        entries[depth] = victim if found else min(victim, entries[depth])
        return depth + _SHALLOW + 2 if found else 0
