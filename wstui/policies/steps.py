"""The textbooks' frames-by-time table, anywhere in a long trace."""

import pickle
from array import array
from bisect import bisect_right
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import NEVER
from wstui.model.index import GapIndex
from wstui.model.trace import Page
from wstui.policies.adaptive import Controller
from wstui.policies.base import State
from wstui.policies.fixed import Clock
from wstui.policies.optimal import Foresight, Future, Opt
from wstui.policies.reasons import Event
from wstui.policies.run import STRIDE, Run, Totals
from wstui.policies.settings import PolicySettings
from wstui.policies.table import policy_named
from wstui.util.errors import InputError
from wstui.util.progress import Work, finish, stage

_CHECKPOINT_BYTES = 16 << 20
_LIGHT_PAGES = 256


@dataclass(frozen=True)
class PolicyStep:
    """Memory after reference t."""

    t: int
    page: Page
    fault: bool
    evicted: tuple[Page, ...]
    # The page in each frame, up to the last that is occupied.
    slots: tuple[Page | None, ...]
    # The frame under the clock's hand; None for other policies.
    hand: int | None
    # The victims that OPT could equally have chosen, the one taken included.
    tied: tuple[Page, ...]
    state: State
    totals: Totals
    reason: str


class PolicyReplay:
    """One policy's whole run, kept as checkpoints from which any column is replayed."""

    def __init__(self, gap_index: GapIndex, name: str, settings: PolicySettings) -> None:
        self.gap_index, self.kind, self.settings = gap_index, policy_named(name), settings
        self._times: list[int] = []
        self._checkpoints: list[bytes] = []
        # The faults made before each checkpoint.
        self._faults: list[int] = []
        # The most pages held at once, as far as it has been built.
        self.most_held = 0

    @classmethod
    def build(
        cls, gap_index: GapIndex, name: str, settings: PolicySettings, limit: int = NEVER
    ) -> Work["PolicyReplay"]:
        """Lay checkpoints as far as t = `limit`. Later times still work, by replaying further."""
        timeline, run = cls(gap_index, name, settings), Run(gap_index, name, settings)
        t, end = 0, min(limit, len(gap_index.trace))
        yield from stage(run.until(gap_index, 0), 0, 10**9)
        while t < end:
            saved = pickle.dumps(run)
            timeline._times.append(t)
            timeline._checkpoints.append(saved)
            timeline._faults.append(run.faults)
            # A large state is saved seldom, which bounds both the memory and the time it takes.
            t = min(end, t + max(2048, len(saved) // 8, len(saved) * end // _CHECKPOINT_BYTES))
            yield from run.until(gap_index, t)
        timeline.most_held = run.frames.count
        return timeline

    @property
    def is_light(self) -> bool:
        """Whether a screenful of columns takes only a few milliseconds."""
        return self.most_held <= _LIGHT_PAGES

    def totals(self, t: int) -> Totals:
        """The totals over references 1..t."""
        self._check(t, t)
        return finish(self._run_at(t)).totals()

    def columns(self, first: int, last: int) -> list[PolicyStep]:
        """The columns for times first..last."""
        return finish(self.replay(first, last))

    def replay(self, first: int, last: int) -> Work[list[PolicyStep]]:
        """The same as work, since a column costs in proportion to the pages held."""
        self._check(first, last)
        run = yield from stage(self._run_at(first - 1), 0, 10**9)
        labels, after, columns = self.gap_index.trace.labels, run.policy.state(), []
        for page in self.gap_index.trace.references[first - 1 : last].tolist():
            fault, evicted = run.advance([page])
            before, after = after, run.policy.state()
            event = Event(page, fault, evicted, before, after, self.settings, labels)
            columns.append(self._column(run, event))
            yield len(columns) / (last - first + 1)
        return columns

    def next_fault(self, t: int, backwards: bool = False) -> Work[int | None]:
        """The nearest time after t, or before it, at which the policy faults."""
        edges = [*(self._times or [0]), len(self.gap_index.trace)]
        here = bisect_right(edges, t - 1) - 1
        for index in range(here, -1, -1) if backwards else range(here, len(edges) - 1):
            counts = self._faults[index : index + 2]
            if len(counts) < 2 or counts[0] < counts[1]:
                times = yield from self._fault_times(edges[index] + 1, edges[index + 1])
                if found := [time for time in times if time != t and (time < t) == backwards]:
                    return found[-1 if backwards else 0]
        return None

    def _fault_times(self, first: int, last: int) -> Work[list[int]]:
        policy, times = (yield from self._run_at(first - 1)).policy, []
        for start in range(first - 1, last, STRIDE):
            pages = self.gap_index.trace.references[start : min(last, start + STRIDE)].tolist()
            times += [policy.t for page in pages if policy.reference(page)[0]]
            yield policy.t / len(self.gap_index.trace)
        return times

    def _column(self, run: Run, event: Event) -> PolicyStep:
        state, hand = event.after, None
        if isinstance(run.policy, Clock):
            hand = len(state.held) if state.hand is None else run.frames.slot[state.hand]
        return PolicyStep(
            t=state.t,
            page=event.page,
            fault=event.fault,
            evicted=event.evicted,
            slots=run.frames.column(),
            hand=hand,
            tied=event.tied if isinstance(run.policy, Opt) else (),
            state=state,
            totals=run.totals(),
            reason=self.kind.explain(event),
        )

    def _check(self, first: int, last: int) -> None:
        if first < 1:
            raise InputError(f"t must be from 1 to {len(self.gap_index.trace)}, not {first}")
        self.gap_index.between(first, last)

    def _run_at(self, t: int) -> Work[Run]:
        if self._times:
            run: Run = pickle.loads(self._checkpoints[bisect_right(self._times, t) - 1])
            if isinstance(run.policy, Foresight):
                run.policy.future = Future(self.gap_index.ahead, self.gap_index.origin)
        else:
            run = Run(self.gap_index, self.kind.name, self.settings)
        yield from run.until(self.gap_index, t)
        return run


@dataclass(frozen=True)
class Intervals:
    """A controller's sampling intervals. The first may begin in the history, before t = 1."""

    start: NDArray[np.int64]
    # T under adaptive-window, frames under adaptive-lru.
    allowance: NDArray[np.float64]
    # p/T; nan for a last interval that the string cuts short.
    rate: NDArray[np.float64]
    totals: Totals


def intervals(gap_index: GapIndex, name: str, settings: PolicySettings) -> Work[Intervals]:
    """What a controller chose, and what it measured, over the whole run."""
    policy = Run(gap_index, name, settings).policy
    if not isinstance(policy, Controller):
        raise InputError(f"{name} does not adapt, so it has no sampling intervals")
    starts, allowances, rates = array("q"), array("d"), array("d")
    faults = space_time = 0

    def record(rate: float) -> None:
        starts.append(policy.t - policy.elapsed + 1)
        allowances.append(policy.allowance)
        rates.append(rate)

    for at in range(0, len(gap_index.string), STRIDE):
        for page in gap_index.string[at : at + STRIDE].tolist():
            fault, _ = policy.reference(page)
            if policy.t > 0:
                faults += fault
                space_time += len(policy.held)
                if policy.elapsed == policy.window:
                    record(policy.entered / policy.window)
        yield at / len(gap_index.string)
    if policy.elapsed < policy.window:
        record(np.nan)
    totals = Totals(name, settings, policy.t, faults, None, space_time)
    return Intervals(np.asarray(starts), np.asarray(allowances), np.asarray(rates), totals)
