"""The machine at any tick of any plan, by replaying from the nearest checkpoint."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from threading import Lock

from wstui.machine.changes import Traces, apply, no_traces, start
from wstui.machine.machine import Machine
from wstui.machine.settings import LAST_TICK, Change, MachinePlan
from wstui.machine.snapshot import Snapshot
from wstui.util.progress import Work, finish

_MOST_CHECKPOINTS = 64
_MOST_BYTES = 32 << 20


@dataclass(frozen=True, eq=False)
class Checkpoint:
    plan: MachinePlan  # with just the changes that have been made
    tick: int
    snapshot: Snapshot

    def leads_to(self, plan: MachinePlan, tick: int) -> bool:
        made = len(self.plan.changes)
        to_come = plan.changes[made:]
        return (
            self.tick <= (min(tick, to_come[0].tick) if to_come else tick)
            and self.plan.changes == plan.changes[:made]
            and self.plan.settings == plan.settings
        )


class MachineReplay:
    """Keeps a bounded list of checkpoints, thinner the further they are from the latest one."""

    def __init__(self, traces: Traces = no_traces) -> None:
        self.traces = traces
        self.checkpoints: list[Checkpoint] = []
        self._lock = Lock()

    def at(self, plan: MachinePlan, tick: int) -> Machine:
        """A machine that is the caller's own."""
        return finish(self.reaching(plan, tick))

    def reaching(self, plan: MachinePlan, tick: int) -> Work[Machine]:
        """`at`, as long work. What was done before a cancellation is kept."""
        while (machine := self.towards(plan, tick)).tick < tick:
            yield machine.tick / tick
        return machine

    def towards(self, plan: MachinePlan, tick: int) -> Machine:
        """The machine at `tick`, or as near as a moment's work brings it."""
        plan = plan.until(tick)
        usable = [one for one in self.checkpoints if one.leads_to(plan, tick)]
        if usable:
            nearest = max(usable, key=lambda one: (one.tick, len(one.plan.changes)))
            machine, made = nearest.snapshot.restore(), len(nearest.plan.changes)
            if (nearest.tick, made) == (tick, len(plan.changes)):
                return machine
        else:
            machine, made = start(plan.settings, self.traces), 0
        for _ in islice(self._steps(machine, plan.changes[made:], tick), _moment(machine)):
            pass
        self._keep(machine, plan.until(machine.tick))
        return machine

    def onwards(self, plan: MachinePlan, tick: int, each_tick: bool = False) -> Iterator[Machine]:
        """One machine, at `tick` and then after each event, or each tick, for a moment's work."""
        machine = self.at(plan, tick)
        to_come = plan.changes[len(plan.until(tick).changes) :]
        for _ in islice(self._steps(machine, to_come, LAST_TICK, each_tick), 2 * _moment(machine)):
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
            due, before = to_come[0].tick if to_come else until, machine.tick
            # A fault takes no time, and belongs to the tick that follows it.
            while machine.tick == before:
                machine.step(before + 1 if each_tick else due)

    def _keep(self, machine: Machine, plan: MachinePlan) -> None:
        new = Checkpoint(plan, machine.tick, Snapshot(machine))
        with self._lock:
            kept = [*self.checkpoints, new]
            while len(kept) > _MOST_CHECKPOINTS or (
                len(kept) > 3 and sum(len(one.snapshot.data) for one in kept) > _MOST_BYTES
            ):
                kept.remove(_least_missed(kept, new))
            self.checkpoints = kept


def _moment(machine: Machine) -> int:
    """How many steps take a few tens of milliseconds. A fault looks at every program."""
    return 60_000 // (32 + len(machine.programs))


def _least_missed(kept: list[Checkpoint], new: Checkpoint) -> Checkpoint:
    """The oldest of another run, if those are many; else the one that leaves the smallest gap."""
    ours = [one for one in kept if one.tick > new.tick or one.leads_to(new.plan, new.tick)]
    ours = sorted((one for one in ours if one.plan.settings == new.plan.settings), key=_tick)
    if len(kept) - len(ours) > len(kept) // 4 or len(ours) < 4:
        return next((one for one in kept if one not in ours), kept[0])
    gaps = [
        ((after.tick - before.tick) / (1 + abs(new.tick - one.tick)), one)
        for before, one, after in zip(ours, ours[1:], ours[2:], strict=False)
        if one is not new
    ]
    return min(gaps, key=lambda pair: pair[0])[1]


def _tick(checkpoint: Checkpoint) -> int:
    return checkpoint.tick
