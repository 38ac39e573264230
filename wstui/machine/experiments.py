"""Run a machine without a screen, and measure it.

`measure` reports a whole run from its cold start, as `wstui thrash` does. `settled` leaves the cold
start out, to show how a load does in the long run.
"""

from dataclasses import dataclass
from itertools import count

import numpy as np

from wstui.machine import status
from wstui.machine.changes import Traces, no_traces, start
from wstui.machine.machine import Machine
from wstui.machine.metrics import MachineTotals
from wstui.machine.settings import LAST_TICK, MachineSettings, ProgramSpec
from wstui.model.trace import Page
from wstui.util.progress import Work

_STEPS_BETWEEN_REPORTS = 1000
# `settled` runs for so many references to warm up, and then measures so many.
_WARM_UP_REFERENCES = 25_000
_MEASURED_REFERENCES = 150_000
# A fault takes about as long to simulate as this many references.
_REFERENCES_PER_FAULT = 50
# How far back in a trace to look for the pages with which to fill memory.
_LOOK_BACK = 1_000_000


@dataclass(frozen=True)
class ProgramOutcome:
    """One program's totals. A reference can be missing from the working set and yet not fault."""

    references: int
    faults: int
    missing: int


@dataclass(frozen=True)
class Outcome:
    """A run's totals. The field names are the keys of `wstui thrash --format json`."""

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
    totals = machine.totals
    programs = machine.programs.values()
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
    machine = start(settings, traces)
    until = ticks or LAST_TICK
    length = sum(len(traces(job.trace)) for job in settings.workload if job.trace is not None)
    for steps in count(1):
        if machine.tick == until or machine.done:
            break
        machine.step(until)
        if steps % _STEPS_BETWEEN_REPORTS == 0:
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
        if room and not program.held:
            pages = _earlier_pages(program.job, traces)[-room:]
            # They were used before the run began, so their ticks are negative.
            for tick, page in enumerate(pages, -len(pages)):
                machine.memory.place(program, page, tick)
        yield 0
    yield from _run_for(machine, _WARM_UP_REFERENCES)
    totals = yield from _run_for(machine, _MEASURED_REFERENCES)
    return totals, machine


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
    unused = np.count_nonzero(last_use < 0)
    return list(np.argsort(last_use)[unused:].tolist())


def _run_for(machine: Machine, references: int) -> Work[MachineTotals]:
    """Go on for so many references, or for as many faults as take the same time to simulate."""
    before = machine.totals
    most_loads = references // _REFERENCES_PER_FAULT
    for steps in count(1):
        machine.step(LAST_TICK)
        made = machine.references - before.references
        loads = machine.loads - before.loads
        if machine.done or made >= references or loads >= most_loads:
            break
        if steps % _STEPS_BETWEEN_REPORTS == 0:
            yield made / references
    return machine.totals.since(before)
