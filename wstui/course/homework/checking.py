"""The verdict on an answer: right, right by another convention, or wrong from some step on."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, cast

from wstui.course.answer_types.pages import describe_difference
from wstui.course.homework.answers import MOST_STEPS, Answer, Steps
from wstui.course.homework.conventions import READINGS, Convention, Problem, rivals, variations
from wstui.course.values import Pages, Value, show
from wstui.policies.replay import PolicyReplay
from wstui.policies.steps import PolicyStep
from wstui.render.table import Table
from wstui.util.errors import InputError
from wstui.util.text import count, join_words
from wstui.views.policies.cells import steps_table
from wstui.views.step import describe
from wstui.views.step.cells import grid_table

_COLUMNS_SHOWN = 40
_MOST_ROWS = 60
# Beyond this, working every other policy would keep the user waiting.
_LONGEST_COMPARED = 200_000


@dataclass(frozen=True)
class Parting:
    """The first step at which the answer is not the model's."""

    t: int
    given: Value
    expected: Value
    reason: str


@dataclass(frozen=True)
class Verdict:
    word: Literal["right", "convention", "unfinished", "wrong"]
    paragraphs: tuple[str, ...]
    # Each entry alone would explain the answer. One may combine two conventions.
    explanations: tuple[tuple[Convention, ...], ...] = ()
    parting: Parting | None = None
    table: Table | None = None


def check(problem: Problem, answer: Answer) -> Verdict:
    if answer.kind == "fault_times" and problem.length > MOST_STEPS:
        raise InputError(
            f"fault times are checked for up to {MOST_STEPS:,} references: use --limit"
        )
    if answer.kind in ("sizes", "sets"):
        problem = replace(problem, steps=len(answer.values) + 1)
    expected = problem.solution(answer.kind)
    if problem.policy.name == "opt" and answer.kind == "sets":
        expected = _following_ties(problem, answer.values)
    if answer.values == expected:
        return Verdict("right", (_praise(problem, answer),))
    parting = _parting(problem, answer, expected)
    if answer.kind in ("sizes", "sets") and not parting and len(answer.values) < problem.length:
        done = len(answer.values)
        words = f"Right as far as time {done}, but the string goes on to time {problem.length:,}."
        return Verdict("unfinished", (words,))
    found = tuple(_explanations(replace(problem, steps=MOST_STEPS + 1), answer))
    if answer.kind != "faults" and not (parting or found):
        raise InputError(f"the answer goes beyond the string, which is times 1 to {problem.length}")
    accepted = [one for one in found if all(convention.textbook for convention in one)]
    found = tuple(accepted or found)
    names = join_words([" and ".join(one.name for one in each) for each in accepted], "or")
    paragraphs = [
        f"Right by another convention ({names}), but not by the paper's." if names else "Wrong.",
        *_in_words(found),
        *_against_the_model(problem, answer, parting),
    ]
    last = parting.t if parting else problem.length
    table = _table(problem, last) if parting or last <= _COLUMNS_SHOWN else None
    return Verdict("convention" if accepted else "wrong", tuple(paragraphs), found, parting, table)


def _praise(problem: Problem, answer: Answer) -> str:
    what = f"{count(problem.totals.faults, 'fault')}, first uses included"
    if answer.kind in ("sizes", "sets"):
        what = f"the {answer.kind} agree at all {count(problem.length, 'step')}"
        if answer.values != problem.solution(answer.kind):
            what += ". Where victims tie, yours are as good as the model's"
    return f"Right. {problem.policy.described(problem.settings)}: {what}."


def _columns(problem: Problem, first: int, last: int) -> list[PolicyStep]:
    return PolicyReplay(problem.gap_index, problem.policy, problem.settings).steps(first, last)


def _following_ties(problem: Problem, given: Steps) -> Steps:
    """OPT's sets, taking the learner's victim wherever it is as good as the model's."""
    labels, sets = problem.gap_index.trace.labels, [cast(Pages, problem.held("sets")[0])]
    for column in _columns(problem, 1, min(problem.steps, problem.length)):
        held = sets[-1] | {labels[column.page]}
        if column.evicted:
            tied = held - {labels[page] for page in column.held if page not in column.tied}
            theirs = cast(Pages, given[column.t - 1]) if column.t <= len(given) else held
            model = {labels[page] for page in column.evicted}
            held -= {min((tied - theirs) or (tied & model) or tied)}
        sets.append(held)
    return tuple(sets[1:])


def _parting(problem: Problem, answer: Answer, expected: Steps) -> Parting | None:
    if answer.kind == "faults":
        return None
    if answer.kind == "fault_times":
        differing = {*answer.values} ^ {*expected}
        t = next((t for t in range(1, problem.length + 1) if t in differing), 0)
        return Parting(t, t in answer.values, t in expected, _reason(problem, t)) if t else None
    for t, (given, wanted) in enumerate(zip(answer.values, expected, strict=False), 1):
        if given != wanted:
            return Parting(t, given, wanted, _reason(problem, t))
    return None


def _reason(problem: Problem, t: int) -> str:
    gap_index, window = problem.gap_index, problem.settings.window
    if problem.policy.name != "ws":
        return _columns(problem, t, t)[0].reason
    step = gap_index.step(t, window)
    lines = (
        describe.arrival(gap_index.trace, step, window),
        describe.departure(gap_index, step, window),
    )
    return " ".join(line.text for line in lines)


def _explanations(problem: Problem, answer: Answer) -> Iterator[tuple[Convention, ...]]:
    """Two conventions together are tried last; but not on a count, which they may fit by luck."""
    kind, given = answer.kind, answer.values
    if kind != "faults" and problem.length > MOST_STEPS:
        return
    varied = list(variations(problem)) if problem.length <= _LONGEST_COMPARED else []
    others = list(rivals(problem)) if problem.length <= _LONGEST_COMPARED else []
    singles = [(one,) for one, values in READINGS[kind](problem, kind) if values == given]
    singles += [(one,) for one, other in (*varied, *others) if other.solution(kind) == given]
    yield from singles
    if not singles and kind != "faults":
        for first, other in varied:
            readings = READINGS[kind](other, kind)
            yield from ((first, second) for second, values in readings if values == given)


def _in_words(found: tuple[tuple[Convention, ...], ...]) -> Iterator[str]:
    for number, conventions in enumerate(found[:2]):
        lead = "It is also what you get if" if number else "It is what you get if"
        yield f"{lead} " + ". And if ".join(one.words for one in conventions) + "."


def _against_the_model(problem: Problem, answer: Answer, parting: Parting | None) -> Iterator[str]:
    if answer.kind == "faults":
        given, faults = cast(int, answer.values[0]), problem.totals.faults
        when = ""
        if problem.length <= _COLUMNS_SHOWN and faults:
            when = (
                f", at time{'s' * (faults > 1)} {join_words(list(map(str, problem.fault_times)))}"
            )
        yield (
            f"{problem.policy.described(problem.settings)}: the model has {count(faults, 'fault')}"
            f"{when}, and you have {given:,}. To find the step where you part from it, give your "
            "--fault-times, --sizes or --sets."
        )
    elif parting:
        yield f"The first difference is at time {parting.t}: {_contrast(parting)} {parting.reason}"
    if answer.kind in ("sizes", "sets") and len(answer.values) != problem.length:
        steps = count(len(answer.values), "step")
        yield f"You gave {steps}, for a string of {count(problem.length, 'reference')}."


def _contrast(parting: Parting) -> str:
    given, expected = parting.given, parting.expected
    if isinstance(given, bool):
        yours, other = ("fault", "hit") if given else ("hit", "fault")
        return f"you have a {yours}, and the model has a {other}."
    if isinstance(given, frozenset) and isinstance(expected, frozenset):
        both = f"you have {show(given)}, and the model has {show(expected)}. "
        return both * (len(expected) <= _MOST_ROWS) + describe_difference(given, expected)
    return f"you have a size of {show(given)}, and the model has {show(expected)}."


def _table(problem: Problem, last: int) -> Table | None:
    first = max(1, last - _COLUMNS_SHOWN + 1)
    if problem.policy.name == "ws":
        table = grid_table(problem.gap_index, first, last, problem.settings.window)
    else:
        table = steps_table(_columns(problem, first, last), problem.gap_index.trace)
    return table if len(table.rows) <= _MOST_ROWS else None
