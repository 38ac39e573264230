"""A problem, and a learner's answer to it.

However it was written, an answer is a total, a list of fault times, or columns of a table:

    GivenAnswer("faults", total=9)
    GivenAnswer("sizes", (AnswerColumn(1, size=1), AnswerColumn(2, size=2, fault=True)))
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

from wstui.course.values import Pages
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.builtin.working_set import WorkingSetPolicy
from wstui.policies.curves import totals
from wstui.policies.info import PolicyInfo
from wstui.policies.runner import Runner
from wstui.policies.settings import PolicySettings
from wstui.policies.totals import Totals
from wstui.util.progress import finish

AnswerKind: TypeAlias = Literal["faults", "write_backs", "fault_times", "sizes", "sets"]
MOST_STEPS = 2000


@dataclass(frozen=True)
class Problem:
    """A string and the policy to run on it."""

    gap_index: GapIndex
    policy: PolicyInfo
    settings: PolicySettings
    # The parameters that the learner set. The question may have meant other values of the rest.
    stated: frozenset[str] = frozenset()

    @property
    def trace(self) -> Trace:
        return self.gap_index.trace

    @property
    def length(self) -> int:
        return len(self.trace)

    @property
    def title(self) -> str:
        """'LRU, 3 frames'."""
        return self.policy.described(self.settings)

    @property
    def is_working_set(self) -> bool:
        """Whether it is the paper's own model, which has a grid and sentences of its own."""
        return self.policy.origin is WorkingSetPolicy

    def page_at(self, t: int) -> str:
        """The page that reference t names."""
        return self.trace.labels[int(self.trace.references[t - 1])]

    def changed(self, **values: object) -> "Problem":
        """The same problem with other values of the policy's parameters."""
        return replace(self, settings=self.settings.changed(**values))

    def runner_at(self, t: int) -> Runner:
        runner = Runner(self.policy, self.settings, self.trace, self.gap_index.ahead)
        finish(runner.run_to(t))
        return runner

    @cached_property
    def initial_pages(self) -> Pages:
        """What the history has left in memory."""
        return frozenset(frame.page for frame in self.runner_at(0).frames)

    @cached_property
    def totals(self) -> Totals:
        return finish(totals(self.trace, self.policy, self.settings, self.gap_index))

    @cached_property
    def fault_times(self) -> list[int]:
        runner = self.runner_at(0)
        times: list[int] = []
        runner.fault_times = times
        finish(runner.run_to(self.length))
        return times


@dataclass(frozen=True)
class AnswerColumn:
    """What is said of memory just after reference t. None means that nothing is said."""

    t: int
    pages: Pages | None = None
    size: int | None = None
    fault: bool | None = None


@dataclass(frozen=True)
class GivenAnswer:
    kind: AnswerKind
    # In the order of their times.
    columns: tuple[AnswerColumn, ...] = ()
    # Whether the columns must reach the end of the string. A set at one chosen time need not.
    to_the_end: bool = True
    # The times of the faults, if they were listed. Every other reference is then a hit.
    fault_times: tuple[int, ...] | None = None
    # The number of write-backs if that is the kind, and otherwise the number of faults.
    total: int | None = None

    @property
    def is_total(self) -> bool:
        """Whether it is a count alone, with no steps."""
        return not self.columns and self.fault_times is None

    def columns_for(self, problem: Problem) -> tuple[AnswerColumn, ...]:
        """The columns, or else a column for each time from the list of faults."""
        if self.fault_times is None:
            return self.columns
        faults = set(self.fault_times)
        times = sorted(faults.union(range(1, problem.length + 1)))
        return tuple(AnswerColumn(t, fault=t in faults) for t in times)
