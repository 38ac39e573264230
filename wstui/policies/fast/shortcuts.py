"""Which policy has which shortcut: `SHORTCUTS` count its totals, and `MARKERS` find its faults.

None of these policies looks at whether a page is dirty, so leaving a trace's writes out changes
only its write-backs.
"""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from wstui.policies.builtin.adaptive import AdaptiveLru, AdaptiveWindow
from wstui.policies.builtin.classic import Fifo, Lru, Opt
from wstui.policies.builtin.clock import Clock
from wstui.policies.builtin.working_set import Pff, UseBit, Vmin, WorkingSetPolicy
from wstui.policies.fast import from_gaps
from wstui.policies.fast.loops import adaptive_lru_totals, clock_totals, fifo_totals
from wstui.policies.fast.lru import lru_faults, lru_totals
from wstui.policies.fast.opt import opt_totals
from wstui.policies.fast.request import Counted, Counts, Request
from wstui.policies.fast.write_backs import Flags
from wstui.util.progress import Work, stage

Shortcut: TypeAlias = Callable[[Request], Work[Counted]]
# It sets the flag of each reference that faults. The history's flags come first.
Marker: TypeAlias = Callable[[Request, Flags], Work[object]]
_AtOneSize: TypeAlias = Callable[[int], Work[tuple[int, int]]]

# A pass over OPT's stack costs about as much as running one size for each so many frames.
_FRAMES_PER_RUN = 1000


def _lru(request: Request) -> Work[Counted]:
    return request.fixed_space(partial(lru_totals, request.trace))


def _fifo(request: Request) -> Work[Counted]:
    return request.fixed_space(partial(_one_by_one, partial(fifo_totals, request.trace)))


def _clock(request: Request) -> Work[Counted]:
    load_bit = int(request.settings.value(Clock.load_bit))
    at_one_size = partial(clock_totals, request.trace, load_bit=load_bit)
    return request.fixed_space(partial(_one_by_one, at_one_size))


def _opt(request: Request) -> Work[Counted]:
    def run(frames: int) -> Work[tuple[int, int]]:
        runner = yield from request.runner(request.settings.changed(frames=frames))
        yield from runner.run_to(len(request.trace))
        return runner.faults, runner.disk.write_backs

    def count(frames: Counts) -> Work[tuple[Counts, Counts]]:
        if len(frames) > 1 + frames.max() // _FRAMES_PER_RUN:
            return opt_totals(request.trace, frames)
        return _one_by_one(run, frames)

    return request.fixed_space(count)


def _one_by_one(count: _AtOneSize, frames: Counts) -> Work[tuple[Counts, Counts]]:
    faults = np.empty_like(frames)
    write_backs = np.empty_like(frames)
    for row, size in enumerate(frames.tolist()):
        faults[row], write_backs[row] = yield from stage(count(size), row, len(frames))
    return faults, write_backs


def _adaptive_lru(request: Request) -> Work[Counted]:
    return request.each_size(partial(adaptive_lru_totals, request.trace))


def _all_windows(count: from_gaps.AtAllWindows, request: Request) -> Work[Counted]:
    gap_index = yield from request.gap_index()
    return (yield from count(gap_index, request.trace.writes, request.sizes))


def _each_window(count: from_gaps.AtOneWindow, request: Request) -> Work[Counted]:
    gap_index = yield from request.gap_index()
    return (yield from request.each_size(partial(count, gap_index, request.trace.writes)))


SHORTCUTS: dict[object, Shortcut] = {
    Lru: _lru,
    Fifo: _fifo,
    Clock: _clock,
    Opt: _opt,
    AdaptiveLru: _adaptive_lru,
    WorkingSetPolicy: partial(_all_windows, from_gaps.ws_totals),
    Vmin: partial(_all_windows, from_gaps.vmin_totals),
    UseBit: partial(_each_window, from_gaps.use_bit_totals),
    Pff: partial(_each_window, from_gaps.pff_totals),
    AdaptiveWindow: partial(_each_window, from_gaps.adaptive_window_totals),
}


def _mark_lru(request: Request, faulted: Flags) -> Work[object]:
    return lru_faults(request.trace, request.settings.frames, faulted)


def _mark_fifo(request: Request, faulted: Flags) -> Work[object]:
    return fifo_totals(request.trace, request.settings.frames, faulted)


def _mark_clock(request: Request, faulted: Flags) -> Work[object]:
    load_bit = int(request.settings.value(Clock.load_bit))
    return clock_totals(request.trace, request.settings.frames, load_bit, faulted)


def _mark_adaptive_lru(request: Request, faulted: Flags) -> Work[object]:
    return adaptive_lru_totals(request.trace, request.settings, faulted)


def _mark_missing(request: Request, faulted: Flags) -> Work[None]:
    gap_index = yield from request.gap_index()
    faulted[gap_index.origin :] = gap_index.missing(1, len(request.trace), request.settings.window)


def _mark_from_gaps(
    count: Callable[..., Work[object]], request: Request, faulted: Flags
) -> Work[None]:
    gap_index = yield from request.gap_index()
    yield from count(gap_index, None, request.settings, faulted)


MARKERS: dict[object, Marker] = {
    Lru: _mark_lru,
    Fifo: _mark_fifo,
    Clock: _mark_clock,
    AdaptiveLru: _mark_adaptive_lru,
    WorkingSetPolicy: _mark_missing,
    Vmin: _mark_missing,
    UseBit: partial(_mark_from_gaps, from_gaps.use_bit_totals),
    Pff: partial(_mark_from_gaps, from_gaps.pff_totals),
    AdaptiveWindow: partial(_mark_from_gaps, from_gaps.adaptive_window_totals),
}
