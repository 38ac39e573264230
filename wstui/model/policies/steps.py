"""The textbooks' frames-by-time table, anywhere in a long trace."""

import pickle
from array import array
from bisect import bisect_right
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wstui.errors import InputError
from wstui.model.engine import WorkingSets
from wstui.model.policies.adaptive import Controller
from wstui.model.policies.base import State
from wstui.model.policies.fixed import Clock
from wstui.model.policies.optimal import Foresight, Future, Opt
from wstui.model.policies.reasons import Event
from wstui.model.policies.run import STRIDE, Run, Totals
from wstui.model.policies.settings import Settings
from wstui.model.policies.table import policy_named
from wstui.model.trace import Page
from wstui.work import Work, finish

_CHECKPOINT_BYTES = 16 << 20


@dataclass(frozen=True)
class Column:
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


class Timeline:
    """One policy's whole run, kept as checkpoints from which any column is replayed."""

    def __init__(self, engine: WorkingSets, name: str, settings: Settings) -> None:
        self.engine, self.kind, self.settings = engine, policy_named(name), settings
        self._times: list[int] = []
        self._checkpoints: list[bytes] = []

    @classmethod
    def build(cls, engine: WorkingSets, name: str, settings: Settings) -> Work["Timeline"]:
        """Lay the checkpoints. Without them a timeline still works, by replaying from the start."""
        timeline, run, length = cls(engine, name, settings), Run(engine, name, settings), 0
        while length < len(engine.trace):
            yield from run.until(engine, length)
            saved = pickle.dumps(run)
            timeline._times.append(length)
            timeline._checkpoints.append(saved)
            # A large state is saved seldom, which bounds both the memory and the time it takes.
            length += max(
                2048, len(saved) // 8, len(saved) * len(engine.trace) // _CHECKPOINT_BYTES
            )
        return timeline

    def totals(self, t: int) -> Totals:
        """The totals over references 1..t."""
        self._check(t, t)
        return self._run_at(t).totals()

    def columns(self, first: int, last: int) -> list[Column]:
        """The columns for times first..last."""
        self._check(first, last)
        run, labels, columns = self._run_at(first - 1), self.engine.trace.labels, []
        after = run.policy.state()
        for page in self.engine.trace.references[first - 1 : last].tolist():
            fault, evicted = run.advance([page])
            before, after = after, run.policy.state()
            event = Event(page, fault, evicted, before, after, self.settings, labels)
            columns.append(self._column(run, event))
        return columns

    def _column(self, run: Run, event: Event) -> Column:
        state, hand = event.after, None
        if isinstance(run.policy, Clock):
            hand = len(state.held) if state.hand is None else run.frames.slot[state.hand]
        return Column(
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
            raise InputError(f"t must be from 1 to {len(self.engine.trace)}, not {first}")
        self.engine.between(first, last)

    def _run_at(self, t: int) -> Run:
        if self._times:
            run: Run = pickle.loads(self._checkpoints[bisect_right(self._times, t) - 1])
            if isinstance(run.policy, Foresight):
                run.policy.future = Future(self.engine.ahead, self.engine.origin)
        else:
            run = Run(self.engine, self.kind.name, self.settings)
        finish(run.until(self.engine, t))
        return run


@dataclass(frozen=True)
class Intervals:
    """A controller's sampling intervals. The first may begin in the history, before t = 1."""

    start: NDArray[np.int64]
    # T under adaptive-window, frames under adaptive-lru.
    allowance: NDArray[np.float64]
    # p/T; nan for a last interval that the string cuts short.
    rate: NDArray[np.float64]


def intervals(engine: WorkingSets, name: str, settings: Settings) -> Work[Intervals]:
    """What a controller chose, and what it measured, over the whole run."""
    policy = Run(engine, name, settings).policy
    if not isinstance(policy, Controller):
        raise InputError(f"{name} does not adapt, so it has no sampling intervals")
    starts, allowances, rates = array("q"), array("d"), array("d")

    def record(rate: float) -> None:
        starts.append(policy.t - policy.elapsed + 1)
        allowances.append(policy.allowance)
        rates.append(rate)

    for at in range(0, len(engine.string), STRIDE):
        for page in engine.string[at : at + STRIDE].tolist():
            policy.reference(page)
            if policy.elapsed == policy.window and policy.t > 0:
                record(policy.entered / policy.window)
        yield at / len(engine.string)
    if policy.elapsed < policy.window:
        record(np.nan)
    return Intervals(np.asarray(starts), np.asarray(allowances), np.asarray(rates))
