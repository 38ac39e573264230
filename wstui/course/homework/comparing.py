"""Compares an answer with the model column by column, and finds where they first differ.

    columns = [AnswerColumn(1, frozenset({"7"})), AnswerColumn(2, frozenset({"0"}))]
    mismatch = first_mismatch(problem, columns)    # at t=2, {"0"} is given for {"7", "0"}
    explain(problem, columns, mismatch.t)          # "Page 0 faults and takes an empty frame."

Any columns will do: the first few, or only one. Which frame holds a page does not matter. Where
several victims are equally right, the model takes the learner's and goes on from there.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from sys import float_info

from wstui.course.answer_types.pages import describe_difference
from wstui.course.homework.answers import AnswerColumn, GivenAnswer, Problem
from wstui.course.values import Pages, show
from wstui.policies.base import Frame
from wstui.policies.info import defines
from wstui.policies.runner import Runner
from wstui.policies.steps import PolicyStep, take_step
from wstui.util.progress import finish
from wstui.views.step import describe

_MOST_PAGES_SHOWN = 60
# In place of the time by which a page must leave memory.
_MAY_STAY = float_info.max
_MUST_STAY = inf


@dataclass(frozen=True)
class Mismatch:
    """Where an answer first differs from the model: in its pages, its size or a fault."""

    t: int
    given: Pages | int | bool
    expected: Pages | int | bool

    @property
    def contrast(self) -> str:
        """'you have a hit, and the model has a fault.'"""
        given = self.given
        expected = self.expected
        if isinstance(given, bool):
            return f"you have a {_outcome(given)}, and the model has a {_outcome(not given)}."
        if isinstance(given, frozenset) and isinstance(expected, frozenset):
            difference = describe_difference(given, expected)
            if len(expected) > _MOST_PAGES_SHOWN:
                return difference
            return f"you have {show(given)}, and the model has {show(expected)}. {difference}"
        return f"you have a size of {show(given)}, and the model has {show(expected)}."


def _outcome(is_fault: bool) -> str:
    return "fault" if is_fault else "hit"


class ModelRun:
    """The model's run of a problem. Of victims that tie, it takes the one that `columns` do."""

    def __init__(self, problem: Problem, columns: Sequence[AnswerColumn] = ()) -> None:
        self.problem = problem
        # Whether a victim has been taken that the model alone would have kept.
        self.followed_a_tie = False
        self._sets = [column for column in columns if column.pages is not None]
        self._faults = {column.t: column.fault for column in columns}

        policy = problem.policy
        can_tie = defines(policy.policy_class, "is_tied") and policy.fixed_space
        if can_tie:
            # The runner has no quick version of a subclass. Those expect their own victim to go.
            original = policy.policy_class
            same_rule = type(original.__name__, (original,), {"__module__": original.__module__})
            policy = replace(policy, origin=same_rule)
        self.runner = Runner(policy, problem.settings, problem.trace, problem.gap_index.ahead)
        if can_tie:
            vars(self.runner.policy)["victim"] = partial(self._victim, self.runner.policy.victim)
        finish(self.runner.run_to(0))

    def column_at(self, t: int) -> AnswerColumn:
        """Everything about time t, which is from 0 up, and later than any time asked for before."""
        runner = self.runner
        finish(runner.run_to(max(0, t - 1)))
        faults_before = runner.faults
        finish(runner.run_to(t))
        pages = frozenset(frame.page for frame in runner.frames)
        return AnswerColumn(t, pages, len(pages), runner.faults > faults_before)

    def first_mismatch(self, columns: Sequence[AnswerColumn]) -> Mismatch | None:
        for given in columns:
            if not 0 <= given.t <= self.problem.length:
                continue
            model = self.column_at(given.t)
            parts = (given.pages, model.pages), (given.fault, model.fault), (given.size, model.size)
            for yours, models in parts:
                if yours is not None and models is not None and yours != models:
                    return Mismatch(given.t, yours, models)
        return None

    def total_faults(self) -> int:
        finish(self.runner.run_to(self.problem.length))
        return self.runner.faults

    def steps(self, first: int, last: int) -> list[PolicyStep]:
        finish(self.runner.run_to(first - 1))
        return [take_step(self.runner) for _ in range(first, last + 1)]

    def _victim(self, rule: Callable[[Sequence[Frame]], Frame], frames: Sequence[Frame]) -> Frame:
        own = rule(frames)
        # The history is not the learner's to choose, and the runner reports a bad victim.
        if self.runner.t < 1 or own not in frames:
            return own
        tied = [frame for frame in frames if self.runner.policy.is_tied(frame, own)]
        victim = min([own, *tied], key=self._must_leave_by)
        if victim is not own:
            self.followed_a_tie = True
        return victim

    def _must_leave_by(self, frame: Frame) -> float:
        """The latest time at which the page can be replaced, if the answer is to be right."""
        gap_index = self.problem.gap_index
        next_use = frame.last_used + int(gap_index.ahead[gap_index.origin + frame.last_used - 1])
        place = bisect_left(self._sets, self.runner.t, key=lambda column: column.t)
        if place < len(self._sets) and self._sets[place].t < next_use:
            next_set = self._sets[place]
            return _MUST_STAY if frame.page in (next_set.pages or ()) else next_set.t
        faults_next = self._faults.get(next_use)
        if faults_next is None:
            return _MAY_STAY
        return next_use - 1 if faults_next else _MUST_STAY


def first_mismatch(problem: Problem, columns: Sequence[AnswerColumn]) -> Mismatch | None:
    """The first column that is wrong, if any is. Columns outside the string are passed over."""
    return ModelRun(problem, columns).first_mismatch(columns)


def explain(problem: Problem, columns: Sequence[AnswerColumn], t: int) -> str:
    """What the model does at time t and why, in a sentence or two."""
    if not problem.is_working_set:
        return ModelRun(problem, columns).steps(t, t)[0].reason
    window = problem.settings.window
    step = problem.gap_index.step(t, window)
    arrival = describe.arrival(problem.trace, step, window)
    departure = describe.departure(problem.gap_index, step, window)
    return f"{arrival.text} {departure.text}"


def model_total(problem: Problem, answer: GivenAnswer) -> int:
    """What the answer's total should be."""
    if answer.kind == "write_backs":
        return problem.totals.write_backs
    if columns := answer.columns_for(problem):
        return ModelRun(problem, columns).total_faults()
    return problem.totals.faults


def is_right(problem: Problem, answer: GivenAnswer) -> bool:
    """Whether the answer is whole, and is the model's in every part."""
    if columns := answer.columns_for(problem):
        last = columns[-1].t
        if columns[0].t < 0 or last > problem.length:
            return False
        if answer.to_the_end and last < problem.length:
            return False
        if first_mismatch(problem, columns):
            return False
    return answer.total is None or answer.total == model_total(problem, answer)
