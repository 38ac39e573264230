"""Which references fault, for the policies whose totals have a shortcut.

Each function here is about as quick as that shortcut, and tests hold it to the runner.
"""

from collections import OrderedDict
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

import numpy as np

from wstui.model.trace import Page, Trace
from wstui.policies.builtin.adaptive import AdaptiveLru, AdaptiveWindow, correction, steered_frames
from wstui.policies.builtin.classic import Fifo, Lru
from wstui.policies.builtin.clock import Clock
from wstui.policies.builtin.working_set import Pff, UseBit, Vmin, WorkingSetPolicy
from wstui.policies.fast import from_gaps
from wstui.policies.fast.lru import lru_faults
from wstui.policies.fast.repeats import changes
from wstui.policies.fast.request import Request
from wstui.policies.fast.write_backs import Flags
from wstui.util.progress import Work

# It sets the flag of each reference that faults. The history's flags come first.
Marker: TypeAlias = Callable[[Request, Flags], Work[object]]

_BLOCK = 1 << 16


def _blocks(
    trace: Trace, faulted: Flags, keep_repeats: bool
) -> Iterator[tuple[float, list[Page], bytearray]]:
    """The progress, some pages, and a byte for each, to be set to 1 if it faults."""
    origin = len(trace.history)
    for first, string in ((0, trace.history), (origin, trace.references)):
        for start in range(0, len(string), _BLOCK):
            pages = string[start : start + _BLOCK]
            kept = slice(len(pages)) if keep_repeats else changes(pages)
            listed = pages[kept].tolist()
            marks = bytearray(len(listed))
            yield (first + start) / len(faulted), listed, marks
            faulted[first + start :][: len(pages)][kept] = np.frombuffer(marks, np.bool_)


def _fifo(request: Request, faulted: Flags) -> Work[None]:
    frames = request.settings.frames
    expiry = [0] * len(request.trace.labels)
    loads = 0
    for progress, pages, marks in _blocks(request.trace, faulted, keep_repeats=False):
        for place, page in enumerate(pages):
            if expiry[page] <= loads:
                marks[place] = 1
                loads += 1
                expiry[page] = loads + frames
        yield progress


def _clock(request: Request, faulted: Flags) -> Work[None]:
    frames = request.settings.frames
    load_bit = int(request.settings.value(Clock.load_bit))
    nobody = len(request.trace.labels)
    absent = -1
    ring = [nobody] * frames
    bit = [absent] * (nobody + 1)
    hand = 0
    for progress, pages, marks in _blocks(request.trace, faulted, keep_repeats=not load_bit):
        for place, page in enumerate(pages):
            if bit[page] != absent:
                bit[page] = 1
                continue
            marks[place] = 1
            while bit[ring[hand]] == 1:
                bit[ring[hand]] = 0
                hand = (hand + 1) % frames
            bit[ring[hand]] = absent
            ring[hand] = page
            bit[page] = load_bit
            hand = (hand + 1) % frames
        yield progress


def _adaptive_lru(request: Request, faulted: Flags) -> Work[None]:
    settings = request.settings
    held: OrderedDict[Page, None] = OrderedDict()
    frames = 1
    remaining = settings.window
    faults = 0
    for progress, pages, marks in _blocks(request.trace, faulted, keep_repeats=True):
        for place, page in enumerate(pages):
            if not remaining:
                direction = correction(faults / settings.window, settings.m1, settings.m2)
                frames = steered_frames(frames, direction)
                remaining = settings.window
                faults = 0
                if len(held) > frames:
                    held.popitem(last=False)
            remaining -= 1
            if page in held:
                held.move_to_end(page)
                continue
            marks[place] = 1
            faults += 1
            if len(held) == frames:
                held.popitem(last=False)
            held[page] = None
        yield progress


def _lru(request: Request, faulted: Flags) -> Work[None]:
    return lru_faults(request.trace, request.settings.frames, faulted)


def _window(request: Request, faulted: Flags) -> Work[None]:
    gap_index = yield from request.gap_index()
    missing = gap_index.missing(1, len(request.trace), request.settings.window)
    faulted[gap_index.origin :] = missing


def _from_gaps(
    count: Callable[..., Work[from_gaps.OneSize]], request: Request, faulted: Flags
) -> Work[None]:
    gap_index = yield from request.gap_index()
    yield from count(gap_index, None, request.settings, faulted)


MARKERS: dict[object, Marker] = {
    Lru: _lru,
    Fifo: _fifo,
    Clock: _clock,
    AdaptiveLru: _adaptive_lru,
    WorkingSetPolicy: _window,
    Vmin: _window,
    UseBit: partial(_from_gaps, from_gaps.use_bit_totals),
    Pff: partial(_from_gaps, from_gaps.pff_totals),
    AdaptiveWindow: partial(_from_gaps, from_gaps.adaptive_window_totals),
}
