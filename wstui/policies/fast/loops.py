"""FIFO, clock and adaptive LRU at one size, each as a tight loop over plain lists.

Each returns its totals. If it is given `faulted`, it also sets the flag of each reference that
faults, the history's first, and leaves the writes out.
"""

from collections import OrderedDict
from collections.abc import Iterator
from operator import length_hint

import numpy as np

from wstui.model.trace import Page, Trace
from wstui.policies.builtin.adaptive import correction, steered_frames
from wstui.policies.fast.repeats import changes, without_repeats
from wstui.policies.fast.write_backs import Flags
from wstui.policies.settings import PolicySettings
from wstui.util.progress import Work

_BLOCK = 1 << 16


class _Block:
    def __init__(self, pages: list[Page], in_history: bool, progress: float) -> None:
        # A write to page p is followed by the mark ~p, so that a read costs nothing extra.
        self.pages = iter(pages)
        self.in_history = in_history
        self.progress = progress
        self.faulted = bytearray(len(pages))

    def mark_fault(self) -> None:
        """Flag the latest page. The iterator knows how many are left, so no loop need count."""
        self.faulted[~length_hint(self.pages)] = 1


def _blocks(trace: Trace, faulted: Flags | None, keep_repeats: bool) -> Iterator[_Block]:
    for in_history, string in ((True, trace.history), (False, trace.references)):
        for start in range(0, len(string), _BLOCK):
            given = pages = string[start : start + _BLOCK]
            writes = None
            if trace.writes is not None and not in_history and faulted is None:
                writes = trace.writes[start : start + _BLOCK]
            if not keep_repeats:
                pages, writes = without_repeats(pages, writes)
            if writes is not None:
                pages = np.insert(pages, np.flatnonzero(writes) + 1, ~pages[writes])
            block = _Block(pages.tolist(), in_history, 0 if in_history else start / len(string))
            yield block
            if faulted is not None:
                first = start if in_history else len(trace.history) + start
                places = slice(len(given)) if keep_repeats else changes(given)
                faulted[first:][places] = np.frombuffer(block.faulted, np.bool_)


def fifo_totals(trace: Trace, frames: int, faulted: Flags | None = None) -> Work[tuple[int, int]]:
    """Its faults and write-backs. A page stays until `frames` more have been loaded."""
    # The second half of the list is for the marks of writes, which always seem to have expired.
    expiry = [0] * (2 * len(trace.labels))
    dirty: set[Page] = set()
    loads = loads_in_history = write_backs = 0
    for block in _blocks(trace, faulted, keep_repeats=False):
        for page in block.pages:
            if expiry[page] > loads:
                continue
            if page < 0:
                dirty.add(~page)
                continue
            loads += 1
            if faulted is not None:
                block.mark_fault()
            expiry[page] = loads + frames
            if page in dirty:
                dirty.remove(page)
                write_backs += 1
        if block.in_history:
            loads_in_history = loads
        yield block.progress
    write_backs += sum(expiry[page] <= loads for page in dirty)
    return loads - loads_in_history, write_backs


def clock_totals(
    trace: Trace, frames: int, load_bit: int, faulted: Flags | None = None
) -> Work[tuple[int, int]]:
    """Its faults and write-backs. An empty frame holds a page that nobody uses."""
    nobody = len(trace.labels)
    absent = -1
    ring = [nobody] * frames
    # The second half of the list is for the marks of writes, which always seem to be absent.
    bit = [absent] * (2 * nobody + 1)
    dirty: set[Page] = set()
    hand = faults = write_backs = 0
    # An immediate repeat matters only if loading has left the bit clear.
    for block in _blocks(trace, faulted, keep_repeats=not load_bit):
        for page in block.pages:
            if bit[page] != absent:
                bit[page] = 1
                continue
            if page < 0:
                dirty.add(~page)
                continue
            while bit[ring[hand]] == 1:
                bit[ring[hand]] = 0
                hand = (hand + 1) % frames
            victim = ring[hand]
            bit[victim] = absent
            if victim in dirty:
                dirty.remove(victim)
                write_backs += 1
            ring[hand] = page
            bit[page] = load_bit
            hand = (hand + 1) % frames
            faults += 1
            if faulted is not None:
                block.mark_fault()
        if block.in_history:
            faults = 0
        yield block.progress
    return faults, write_backs


def adaptive_lru_totals(
    trace: Trace, settings: PolicySettings, faulted: Flags | None = None
) -> Work[tuple[int, int, int]]:
    """Its faults, space-time and write-backs."""
    # Whether each page that is held is dirty, with the least recently used first.
    held: OrderedDict[Page, bool] = OrderedDict()
    renew = held.move_to_end
    frames = 1
    remaining = settings.window
    faults = interval_faults = space_time = write_backs = 0
    for block in _blocks(trace, faulted, keep_repeats=True):
        for page in block.pages:
            if page < 0:
                held[~page] = True
                continue
            if not remaining:
                rate = interval_faults / settings.window
                frames = steered_frames(frames, correction(rate, settings.m1, settings.m2))
                remaining = settings.window
                interval_faults = 0
                if len(held) > frames:
                    write_backs += held.popitem(last=False)[1]
            remaining -= 1
            if page in held:
                renew(page)
            else:
                if len(held) == frames:
                    write_backs += held.popitem(last=False)[1]
                held[page] = False
                interval_faults += 1
                faults += 1
                if faulted is not None:
                    block.mark_fault()
            space_time += len(held)
        if block.in_history:
            faults = space_time = 0
        yield block.progress
    return faults, space_time, write_backs
