"""The other ways in which books, and learners, work the same problem."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from wstui.course.homework.answers import MOST_STEPS, Kind, Steps
from wstui.course.values import Pages
from wstui.model.gaps import NEVER
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.curves import totals
from wstui.policies.info import PolicyInfo
from wstui.policies.registry import STANDARD
from wstui.policies.runner import Runner
from wstui.policies.settings import PolicySettings
from wstui.policies.totals import Totals
from wstui.util.progress import finish
from wstui.util.text import count


@dataclass(frozen=True)
class Problem:
    gap_index: GapIndex
    policy: PolicyInfo
    settings: PolicySettings
    # How many steps are worked out: no more than the answer needs.
    steps: int = MOST_STEPS

    @property
    def length(self) -> int:
        return len(self.gap_index.trace)

    @cached_property
    def totals(self) -> Totals:
        return finish(totals(self.gap_index.trace, self.policy, self.settings, self.gap_index))

    @cached_property
    def _worked(self) -> tuple[list[Pages], list[int]]:
        trace = self.gap_index.trace
        runner = Runner(self.policy, self.settings, trace, self.gap_index.ahead)
        finish(runner.run_to(0))
        faults: list[int] = []
        runner.fault_times = faults
        sets = [frozenset(frame.page for frame in runner.frames)]
        for t in range(1, min(self.steps, len(trace)) + 1):
            runner.advance(t)
            changed = runner.evicted_at == t or faults[-1:] == [t]
            sets.append(frozenset(frame.page for frame in runner.frames) if changed else sets[-1])
        return sets, faults

    def held(self, kind: Kind) -> Steps:
        """The sets, or their sizes, from time 0."""
        sets = self._worked[0]
        return tuple(sets if kind == "sets" else map(len, sets))

    @property
    def fault_times(self) -> list[int]:
        return self._worked[1]

    def solution(self, kind: Kind) -> Steps:
        if kind == "faults":
            return (self.totals.faults,)
        return tuple(self.fault_times) if kind == "fault_times" else self.held(kind)[1:]


@dataclass(frozen=True)
class Convention:
    name: str
    words: str
    # Whether some books work this way. If not, it is a mistake.
    textbook: bool = True


def variations(problem: Problem) -> Iterator[tuple[Convention, Problem]]:
    """Problems that might have been worked in place of this one."""
    kind, settings, trace = problem.policy, problem.settings, problem.gap_index.trace

    def but(**changes: int) -> Problem:
        return replace(problem, settings=settings.changed(**changes))

    window = settings.window
    if kind.name == "ws":
        words = f"the window is the current reference and the {window} before it, {window + 1} "
        longer = Convention("window of T+1", f"{words}in all. Here it is {window} in all")
        yield longer, but(window=window + 1)
    if kind.name in ("ws", "vmin", "pff") and window > 1:
        words = {
            "ws": f"the window slides before the test, or holds only {window - 1}. Here a page "
            f"that was last used {window} references ago is a hit",
            "vmin": f"a page is kept only for a gap of less than {window}. Here {window} will do",
            "pff": f"pages are dropped after a wait of {window} or more. Here it must be more",
        }[kind.name]
        yield Convention("window of T-1", words), but(window=window - 1)
    if kind.name == "clock":
        other = 1 - int(kind.values(settings)["load_bit"])
        words = f"loading a page makes its use bit {other}, as with --load-bit {other}"
        yield Convention("clock's load bit", words), but(load_bit=other)
    if len(trace.history):
        whole = Trace(np.concatenate([trace.history, trace.references]), trace.labels)
        words = "the history's references are counted too. Here they only fill memory"
        yield Convention("history counted", words), _on(problem, whole)
        words = "memory starts empty. Here the history is in it"
        cold = Trace(trace.references, trace.labels)
        yield Convention("history ignored", words, textbook=False), _on(problem, cold)


def _on(problem: Problem, trace: Trace) -> Problem:
    return replace(problem, gap_index=finish(GapIndex.build(trace)))


def rivals(problem: Problem) -> Iterator[tuple[Convention, Problem]]:
    """The policies that this one might be taken for."""
    own, settings = problem.policy, problem.settings
    size = settings.frames if own.fixed_space else settings.window
    same = replace(settings, frames=size, window=size)
    # The working set is taken for LRU more often than for anything else.
    for kind in sorted(STANDARD, key=lambda kind: kind.name != "lru"):
        kin = kind.fixed_space == own.fixed_space or {kind.name, own.name} == {"ws", "lru"}
        if kin and kind is not own and not kind.controller:
            words = f"you follow another policy ({kind.described(same)})"
            other = replace(problem, policy=kind, settings=same)
            yield Convention(f"policy {kind.name}", words, textbook=False), other


def _first_uses(problem: Problem) -> int:
    return problem.gap_index.size(problem.length, NEVER) - problem.gap_index.size(0, NEVER)


_FIRST_USES = Convention("first uses not counted", "first uses are not faults. Here they are")
_REPLACEMENTS = Convention(
    "replacements", "only replacements are counted. Here filling an empty frame is a fault too"
)
_FROM_0 = Convention("time from 0", "time starts at 0. Here the first reference is at time 1")


def _counts(problem: Problem, _: Kind) -> Iterator[tuple[Convention, Steps]]:
    faults, replaced = problem.totals.faults, problem.totals.replacements
    if replaced is not None:
        yield _REPLACEMENTS, (replaced,)
    yield _FIRST_USES, (faults - _first_uses(problem),)
    hits = Convention("hits", "the hits are counted, and not the faults", textbook=False)
    yield hits, (problem.length - faults,)


def _times(problem: Problem, _: Kind) -> Iterator[tuple[Convention, Steps]]:
    times, gap_index, sizes = problem.fault_times, problem.gap_index, problem.held("sizes")
    yield _FROM_0, tuple(t - 1 for t in times)
    if problem.policy.fixed_space:
        yield _REPLACEMENTS, tuple(t for t in times if sizes[t] == sizes[t - 1])
    yield (
        _FIRST_USES,
        tuple(t for t in times if gap_index.behind[gap_index.origin + t - 1] != NEVER),
    )


def _steps(problem: Problem, kind: Kind) -> Iterator[tuple[Convention, Steps]]:
    held, window = problem.held(kind), problem.settings.window
    words = "each step is what is held before its reference. Here the reference is included"
    yield Convention("current reference left out", words), held[:-1]
    words = "the steps begin at time 0, before any reference. Here they begin at time 1"
    yield replace(_FROM_0, words=words), held
    if problem.policy.name == "ws":
        words = f"the steps begin once the window is full, at time {window}. Here they begin at 1"
        yield Convention("full windows only", words), held[window:]
    if problem.policy.name == "ws" and kind == "sizes":
        words = f"all {count(window, 'reference')} in the window count. But a page counts once"
        lengths = (min(window, problem.gap_index.origin + t) for t in range(1, len(held)))
        yield Convention("duplicates counted", words, textbook=False), tuple(lengths)


# For each kind of answer: other ways of writing down the same run.
READINGS: dict[Kind, Callable[[Problem, Kind], Iterator[tuple[Convention, Steps]]]] = {
    "faults": _counts,
    "fault_times": _times,
    "sizes": _steps,
    "sets": _steps,
}
