"""The paper's question of equipment configuration: how much memory keeps one processor busy?

`memory_needed` answers it by experiment. It runs the machine under the working-set policy with
ever more memory, and in each memory with more programs for as long as they help.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

from wstui.machine import status
from wstui.machine.changes import no_traces
from wstui.machine.experiments import settled
from wstui.machine.settings import RANGES, MachineSettings, ProgramSpec
from wstui.model.trace import Trace
from wstui.model.windows import round_numbers
from wstui.util.progress import Work

# A processor counts as busy from this utilization.
BUSY = 0.9
_LOADS = (1, 2, 3, 4, 5, 6, 8, 12, 16, 24, 32)
# More programs help only if they add this much to the utilization.
_LEAST_GAIN = 0.01


@dataclass(frozen=True)
class Configuration:
    """With this much memory, the best number of programs, and how busy they keep each device."""

    frames: int
    programs: int
    utilization: float
    device_utilization: float


@dataclass(frozen=True)
class Configurations:
    rows: tuple[Configuration, ...]
    # The least memory tried that kept the processor busy; None if more memory stopped helping.
    answer: Configuration | None


class _Trial(NamedTuple):
    configuration: Configuration
    # Whether the programs used at least half of the memory. If not, more would not help.
    used_the_memory: bool


def memory_needed(
    trace: Trace | None = None, traverse: int = 200, window: int = 100, seed: int = 1
) -> Work[Configurations]:
    """Try rising sizes of memory, up to one beyond the first that keeps the processor busy.

    The programs are generated, or are copies of `trace` that start at different places in it and
    repeat for ever.
    """
    base = MachineSettings("working-set", traverse=traverse, window=window, seed=seed, jobs=())
    sizes = _memory_sizes(ProgramSpec().recipe.pages if trace is None else trace.page_count)
    rows: list[Configuration] = []
    for index, frames in enumerate(sizes):
        fewest = rows[-1].programs if rows else 1
        search = _best_load(replace(base, frames=frames), trace, fewest)
        best = yield from _reporting(search, index / len(sizes))
        was_busy = bool(rows) and rows[-1].utilization >= BUSY
        rows.append(best.configuration)
        if was_busy or not best.used_the_memory:
            break
    answer = next((row for row in rows if row.utilization >= BUSY), None)
    return Configurations(tuple(rows), answer)


def _memory_sizes(pages: int) -> list[int]:
    """Round numbers of frames, from a hundredth of one program to enough for the largest load."""
    _, most_frames = RANGES["frames"]
    sizes = round_numbers(min(pages * max(_LOADS), most_frames), (10, 15, 20, 30, 40, 60))
    return [frames for frames in sizes if frames >= pages // 100]


def _reporting(search: Work[_Trial], progress: float) -> Work[_Trial]:
    """Run a search, reporting a fixed progress, since its own starts again with every run."""
    try:
        while True:
            next(search)
            yield progress
    except StopIteration as stop:
        trial: _Trial = stop.value
        return trial


def _best_load(settings: MachineSettings, trace: Trace | None, fewest: int) -> Work[_Trial]:
    """The best number of programs for one size of memory."""
    best: _Trial | None = None
    loads_without_gain = 0
    for load in _LOADS:
        if load < fewest:
            continue
        run = replace(settings, jobs=_copies(trace, load))
        totals, machine = yield from settled(run, lambda name: trace or no_traces(name))
        if best and len(status.inactive(machine)) > 1:
            break  # further programs would only wait outside
        row = Configuration(settings.frames, load, totals.utilization, totals.device_utilization)
        if best is None or row.utilization >= best.configuration.utilization + _LEAST_GAIN:
            best = _Trial(row, used_the_memory=machine.memory.free <= settings.frames // 2)
            loads_without_gain = 0
        else:
            loads_without_gain += 1
        # One load without gain may be chance, but not where memory is far too small.
        allowed = 1 if row.utilization > 0.5 else 0
        if loads_without_gain > allowed or row.utilization > 1 - _LEAST_GAIN:
            break
    assert best is not None
    return best


def _copies(trace: Trace | None, copies: int) -> tuple[ProgramSpec, ...]:
    if trace is None:
        return (ProgramSpec(),) * copies
    return tuple(
        ProgramSpec(trace="", repeat=True, skip=len(trace) * i // copies) for i in range(copies)
    )
