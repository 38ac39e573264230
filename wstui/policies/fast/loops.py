"""FIFO, clock and adaptive LRU at one size, each as a tight loop over plain lists."""

from collections import OrderedDict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from wstui.model.trace import Page, Trace
from wstui.policies.builtin.adaptive import correction, steered_frames
from wstui.policies.fast.repeats import without_repeats
from wstui.policies.settings import PolicySettings
from wstui.util.progress import Work

_BLOCK = 1 << 16


class _Block(NamedTuple):
    in_history: bool
    progress: float
    # A write to page p is followed by the mark ~p, so that a read costs nothing extra.
    pages: list[Page]


def _blocks(trace: Trace, keep_repeats: bool) -> Iterator[_Block]:
    for in_history, string in ((True, trace.history), (False, trace.references)):
        for start in range(0, len(string), _BLOCK):
            pages = string[start : start + _BLOCK]
            writes = None
            if trace.writes is not None and not in_history:
                writes = trace.writes[start : start + _BLOCK]
            if not keep_repeats:
                pages, writes = without_repeats(pages, writes)
            if writes is not None:
                pages = np.insert(pages, np.flatnonzero(writes) + 1, ~pages[writes])
            yield _Block(in_history, 0 if in_history else start / len(string), pages.tolist())


def fifo_totals(trace: Trace, frames: int) -> Work[tuple[int, int]]:
    """Its faults and write-backs. A page stays until `frames` more have been loaded."""
    # The second half of the list is for the marks of writes, which always seem to have expired.
    expiry = [0] * (2 * len(trace.labels))
    dirty: set[Page] = set()
    loads = loads_in_history = write_backs = 0
    for block in _blocks(trace, keep_repeats=False):
        for page in block.pages:
            if expiry[page] > loads:
                continue
            if page < 0:
                dirty.add(~page)
                continue
            loads += 1
            expiry[page] = loads + frames
            if page in dirty:
                dirty.remove(page)
                write_backs += 1
        if block.in_history:
            loads_in_history = loads
        yield block.progress
    write_backs += sum(expiry[page] <= loads for page in dirty)
    return loads - loads_in_history, write_backs


def clock_totals(trace: Trace, frames: int, load_bit: int) -> Work[tuple[int, int]]:
    """Its faults and write-backs. An empty frame holds a page that nobody uses."""
    nobody = len(trace.labels)
    absent = -1
    ring = [nobody] * frames
    # The second half of the list is for the marks of writes, which always seem to be absent.
    bit = [absent] * (2 * nobody + 1)
    dirty: set[Page] = set()
    hand = faults = write_backs = 0
    # An immediate repeat matters only if loading has left the bit clear.
    for block in _blocks(trace, keep_repeats=not load_bit):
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
        if block.in_history:
            faults = 0
        yield block.progress
    return faults, write_backs


def adaptive_lru_totals(trace: Trace, settings: PolicySettings) -> Work[tuple[int, int, int]]:
    """Its faults, space-time and write-backs."""
    # Whether each page that is held is dirty, with the least recently used first.
    held: OrderedDict[Page, bool] = OrderedDict()
    renew = held.move_to_end
    frames = 1
    remaining = settings.window
    faults = interval_faults = space_time = write_backs = 0
    for block in _blocks(trace, keep_repeats=True):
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
            space_time += len(held)
        if block.in_history:
            faults = space_time = 0
        yield block.progress
    return faults, space_time, write_backs
