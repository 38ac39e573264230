"""Whole runs of the machine: measurements, and the question of how much memory to buy."""

from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from wstui.machine import status
from wstui.machine.changes import Traces, no_traces, start
from wstui.machine.machine import Machine
from wstui.machine.metrics import MachineTotals
from wstui.machine.settings import LAST_TICK, RANGES, MachineSettings, ProgramSpec
from wstui.model.trace import Page, Trace
from wstui.model.windows import round_numbers
from wstui.util.progress import Work

_STEPS_A_YIELD = 1000
# A processor counts as busy from this utilization.
BUSY = 0.9
_MOST_COPIES = 32
_LOOK_BACK = 1_000_000


@dataclass(frozen=True)
class ProgramOutcome:
    references: int
    faults: int
    missing: int


@dataclass(frozen=True)
class Outcome:
    policy: str
    programs: int
    elapsed: int
    utilization: float
    mean_demand: float
    device_utilization: float
    per_program: tuple[ProgramOutcome, ...]

    @property
    def faults(self) -> int:
        return sum(program.faults for program in self.per_program)


def outcome(machine: Machine) -> Outcome:
    """The whole run so far."""
    totals, programs = machine.totals, machine.programs.values()
    return Outcome(
        machine.settings.policy,
        len(programs),
        machine.tick,
        totals.utilization,
        machine.demand_sum / max(1, machine.tick),
        totals.device_utilization,
        tuple(ProgramOutcome(one.references, one.faults, one.window.missing) for one in programs),
    )


def measure(
    settings: MachineSettings, ticks: int | None, traces: Traces = no_traces
) -> Work[Outcome]:
    """Run for so many ticks, or until every program has ended if that is sooner."""
    machine, until = start(settings, traces), ticks or LAST_TICK
    length = sum(len(traces(job.trace)) for job in settings.workload if job.trace is not None)
    for steps in count(1):
        if machine.tick == until or machine.done:
            break
        machine.step(until)
        if steps % _STEPS_A_YIELD == 0:
            yield machine.tick / ticks if ticks else min(1, machine.references / max(1, length))
    return outcome(machine)


def settled(
    settings: MachineSettings, traces: Traces = no_traces
) -> Work[tuple[MachineTotals, Machine]]:
    """What endless programs do once the cold start is over, and the machine afterwards."""
    machine = start(settings, traces)
    running = status.active(machine)
    for program in running:
        room = min(machine.memory.free, settings.frames // len(running))
        pages = [] if program.held or not room else _earlier_pages(program.job, traces)[-room:]
        for tick, page in enumerate(pages, -len(pages)):
            machine.memory.place(program, page, tick)
        yield 0
    yield from _run(machine, 25_000)
    return (yield from _run(machine, 150_000)), machine


def _earlier_pages(job: ProgramSpec, traces: Traces) -> list[Page]:
    """The pages that a program would have used had it been running for long, the latest last.

    A short run could never fill a large memory by itself, and would make it look useless.
    """
    if job.trace is None:
        return list(range(job.recipe.pages))
    trace = traces(job.trace)
    times = np.arange(job.skip - min(len(trace), _LOOK_BACK), job.skip)
    last_use = np.full(len(trace.labels), -1)
    last_use[trace.references[times % len(trace)]] = np.arange(len(times))
    return list(np.argsort(last_use)[np.count_nonzero(last_use < 0) :].tolist())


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


def memory_needed(
    trace: Trace | None = None, traverse: int = 200, window: int = 100, seed: int = 1
) -> Work[Configurations]:
    """How much memory keeps one processor busy, under the working-set policy?

    The workload is generated programs, or copies of a trace that start at different places in it
    and go round for ever. Each size of memory is run with more programs while that helps.
    """
    base = MachineSettings("working-set", traverse=traverse, window=window, seed=seed, jobs=())
    pages = ProgramSpec().recipe.pages if trace is None else trace.page_count
    sizes = round_numbers(min(pages * _MOST_COPIES, RANGES["frames"][1]), (10, 15, 20, 30, 40, 60))
    sizes = tuple(frames for frames in sizes if frames >= pages // 100)
    rows: list[Configuration] = []
    for index, frames in enumerate(sizes):
        fewest = rows[-1].programs if rows else 1
        search = _best_load(replace(base, frames=frames), trace, fewest)
        try:
            while True:
                next(search)
                yield index / len(sizes)
        except StopIteration as stop:
            best, filled = stop.value
        rows.append(best)
        if not filled or (len(rows) > 1 and rows[-2].utilization >= BUSY):
            break
    return Configurations(tuple(rows), next((r for r in rows if r.utilization >= BUSY), None))


def _best_load(
    settings: MachineSettings, trace: Trace | None, fewest: int
) -> Work[tuple[Configuration, bool]]:
    """The best row for one size of memory, and whether its programs used all of it."""
    best: tuple[Configuration, bool] | None = None
    misses = 0
    for copies in (n for n in (1, 2, 3, 4, 5, 6, 8, 12, 16, 24, _MOST_COPIES) if n >= fewest):
        totals, machine = yield from settled(
            replace(settings, jobs=_copies(trace, copies)), lambda name: trace or no_traces(name)
        )
        if best and len(status.inactive(machine)) > 1:
            break  # further programs would only wait outside
        row = Configuration(settings.frames, copies, totals.utilization, totals.device_utilization)
        if best is None or row.utilization >= best[0].utilization + 0.01:
            best, misses = (row, machine.memory.free <= settings.frames // 2), 0
        else:
            misses += 1
        # One miss may be chance, but not where memory is far too small.
        if misses > (row.utilization > 0.5) or row.utilization > 0.99:
            break
    assert best is not None
    return best


def _copies(trace: Trace | None, copies: int) -> tuple[ProgramSpec, ...]:
    if trace is None:
        return (ProgramSpec(),) * copies
    return tuple(
        ProgramSpec(trace="", repeat=True, skip=len(trace) * i // copies) for i in range(copies)
    )


def _run(machine: Machine, references: int) -> Work[MachineTotals]:
    """Go on for so many references, or a fiftieth as many faults."""
    before = machine.totals
    for steps in count(1):
        machine.step(LAST_TICK)
        made, loads = machine.references - before.references, machine.loads - before.loads
        if machine.done or made >= references or loads >= references // 50:
            break
        if steps % _STEPS_A_YIELD == 0:
            yield made / references
    return machine.totals.since(before)
