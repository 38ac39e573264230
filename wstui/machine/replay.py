"""Finds the machine at any tick of any plan, by replaying from the nearest checkpoint.

A plan and a tick decide a machine's state completely. So the Memory view stores only those two, and
rewinds by calling `MachineReplay.at` with an earlier tick.
"""

import io
import pickle
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from threading import Lock
from typing import Any

import numpy as np

from wstui.machine.changes import Traces, apply, no_traces, start
from wstui.machine.machine import Machine
from wstui.machine.settings import LAST_TICK, Change, MachinePlan
from wstui.model.trace import Pages
from wstui.util.progress import Work, finish

_MOST_CHECKPOINTS = 64
_MOST_BYTES = 32 << 20
# This many checkpoints are kept however large they are.
_LEAST_CHECKPOINTS = 3


class Snapshot:
    """A frozen copy of a machine. Pickling is several times faster and smaller than deepcopy.

    A machine never writes to its arrays, so they stay out of the pickle and all copies share them.
    Pickle's own way of sharing would wrap each in a new view at every copy, and a long run would
    never let go of that chain of views.
    """

    def __init__(self, machine: Machine) -> None:
        self._arrays: list[Pages] = []
        file = io.BytesIO()
        pickler = pickle.Pickler(file, pickle.HIGHEST_PROTOCOL)
        pickler.dispatch_table = {np.ndarray: self._set_aside}
        pickler.dump(machine)
        # These bytes never leave the process.
        self.data = file.getvalue()

    def _set_aside(self, array: Pages) -> tuple[type, tuple[int]]:
        self._arrays.append(array)
        return _SharedArray, (len(self._arrays) - 1,)

    def restore(self) -> Machine:
        """A new machine in the frozen state."""
        unpickler = _SnapshotUnpickler(io.BytesIO(self.data))
        unpickler.arrays = self._arrays
        machine: Machine = unpickler.load()
        return machine


class _SharedArray:
    """In a pickle, the call `_SharedArray(n)` stands for the snapshot's array number n."""


class _SnapshotUnpickler(pickle.Unpickler):
    arrays: list[Pages]

    def find_class(self, module: str, name: str) -> Any:
        found = super().find_class(module, name)
        return self.arrays.__getitem__ if found is _SharedArray else found


@dataclass(frozen=True, eq=False)
class Checkpoint:
    plan: MachinePlan  # with just the changes that have been made
    tick: int
    snapshot: Snapshot

    def leads_to(self, plan: MachinePlan, tick: int) -> bool:
        """Whether running on from here can reach this tick of this plan."""
        made = len(self.plan.changes)
        to_come = plan.changes[made:]
        if self.tick > tick or (to_come and self.tick > to_come[0].tick):
            return False
        return self.plan.changes == plan.changes[:made] and self.plan.settings == plan.settings


class MachineReplay:
    """Keeps a bounded list of checkpoints, sparser the further they are from the latest one."""

    def __init__(self, traces: Traces = no_traces) -> None:
        self.traces = traces
        self.checkpoints: list[Checkpoint] = []
        self._lock = Lock()

    def at(self, plan: MachinePlan, tick: int) -> Machine:
        """The machine at a tick. It is a new copy, which the caller may change."""
        return finish(self.reaching(plan, tick))

    def reaching(self, plan: MachinePlan, tick: int) -> Work[Machine]:
        """`at`, as work that reports its progress. What was done before a cancellation is kept."""
        while (machine := self.towards(plan, tick)).tick < tick:
            yield machine.tick / tick
        return machine

    def towards(self, plan: MachinePlan, tick: int) -> Machine:
        """The machine at `tick`, or as near as a few tens of milliseconds of work bring it."""
        plan = plan.until(tick)
        usable = [point for point in self.checkpoints if point.leads_to(plan, tick)]
        if usable:
            nearest = max(usable, key=lambda point: (point.tick, len(point.plan.changes)))
            machine = nearest.snapshot.restore()
            to_come = plan.changes[len(nearest.plan.changes) :]
            if nearest.tick == tick and not to_come:
                return machine
        else:
            machine = start(plan.settings, self.traces)
            to_come = plan.changes
        for _ in islice(self._steps(machine, to_come, tick), _step_budget(machine)):
            pass
        self._add_checkpoint(machine, plan.until(machine.tick))
        return machine

    def onwards(self, plan: MachinePlan, tick: int, each_tick: bool = False) -> Iterator[Machine]:
        """Yield one machine at `tick`, and again after each event or tick, for a short while."""
        machine = self.at(plan, tick)
        to_come = plan.changes[len(plan.until(tick).changes) :]
        steps = self._steps(machine, to_come, LAST_TICK, each_tick)
        for _ in islice(steps, 2 * _step_budget(machine)):
            yield machine

    def _steps(
        self, machine: Machine, changes: Sequence[Change], until: int, each_tick: bool = False
    ) -> Iterator[None]:
        """Run, pausing only where every change that is due has been made."""
        to_come = deque(changes)
        while True:
            while to_come and to_come[0].tick == machine.tick:
                apply(machine, to_come.popleft(), self.traces)
            yield
            if machine.tick == until:
                return
            before = machine.tick
            limit = to_come[0].tick if to_come else until
            if each_tick:
                limit = before + 1
            # A fault takes no time, and belongs to the tick that follows it.
            while machine.tick == before:
                machine.step(limit)

    def _add_checkpoint(self, machine: Machine, plan: MachinePlan) -> None:
        new = Checkpoint(plan, machine.tick, Snapshot(machine))
        with self._lock:
            kept = [*self.checkpoints, new]
            while _are_too_many(kept):
                kept.remove(_least_useful(kept, new))
            self.checkpoints = kept


def _step_budget(machine: Machine) -> int:
    """How many steps take a few tens of milliseconds. A fault looks at every program."""
    return 60_000 // (32 + len(machine.programs))


def _are_too_many(checkpoints: list[Checkpoint]) -> bool:
    if len(checkpoints) > _MOST_CHECKPOINTS:
        return True
    size = sum(len(point.snapshot.data) for point in checkpoints)
    return size > _MOST_BYTES and len(checkpoints) > _LEAST_CHECKPOINTS


def _least_useful(kept: list[Checkpoint], new: Checkpoint) -> Checkpoint:
    """The oldest of another run, if those are many; else the one that leaves the smallest gap."""
    this_run = [
        point
        for point in kept
        if point.plan.settings == new.plan.settings
        and (point.tick > new.tick or point.leads_to(new.plan, new.tick))
    ]
    this_run.sort(key=lambda point: point.tick)
    other_runs = [point for point in kept if point not in this_run]
    if len(other_runs) > len(kept) // 4 or len(this_run) < 4:
        return (other_runs or kept)[0]
    # A gap matters less the further it is from where the user is now.
    gap_without = {
        point: (after.tick - before.tick) / (1 + abs(new.tick - point.tick))
        for before, point, after in zip(this_run, this_run[1:], this_run[2:], strict=False)
        if point is not new
    }
    return min(gap_without, key=gap_without.__getitem__)
