"""The verdict on an answer: right, right by another convention, unfinished, or wrong.

    reading, verdict = check_text(problem, "1 | 1 2 | 1 2 3", "sets")
    verdict = check(problem, GivenAnswer("faults", total=9))

Text may have more than one reading. Of readings that are about as likely, a right one is taken. An
answer is called wrong only when there is no doubt about how to read it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from wstui.course.homework.answers import AnswerColumn, AnswerKind, GivenAnswer, Problem
from wstui.course.homework.comparing import (
    Mismatch,
    ModelRun,
    explain,
    first_mismatch,
    is_right,
    model_total,
)
from wstui.course.homework.conventions.base import Explanation
from wstui.course.homework.conventions.search import explanations
from wstui.course.homework.parsing.interpretations import Interpretation
from wstui.course.homework.parsing.parser import has_both_totals, read_answer
from wstui.render.table import Table
from wstui.util.errors import InputError
from wstui.util.text import count, join_words
from wstui.views.policies.cells import steps_table
from wstui.views.step.table import grid_table

_COLUMNS_SHOWN = 40
_MOST_ROWS = 60
_EXPLANATIONS_SHOWN = 2
# Other conventions are looked for in this many of the likeliest readings.
_READINGS_SEARCHED = 3
# Two readings whose likelihoods are as close as this are both in the running.
_CLOSE = 0.04


@dataclass(frozen=True)
class Verdict:
    word: Literal["right", "convention", "unfinished", "wrong"]
    paragraphs: tuple[str, ...]
    # Each entry alone would explain the answer.
    explanations: tuple[Explanation, ...] = ()
    mismatch: Mismatch | None = None
    # What the model does at the mismatch.
    reason: str = ""
    table: Table | None = None


def check_text(
    problem: Problem, text: str, kind: AnswerKind | None = None, at: int | None = None
) -> tuple[Interpretation, Verdict]:
    """Read an answer and mark it. `at` is the one time that it is about, if there is one.

    Raises InputError if the text cannot be read, or if it is not clear how to read it.
    """
    if kind is None and at is None and has_both_totals(problem, text):
        return _check_both_totals(problem, text)
    readings, failure = read_answer(problem, text, kind, at)
    best = readings[0]
    if best.is_sure and best.likelihood > 1 - _CLOSE:
        # Nothing needs guessing, and a guess might move a mistake to where it is right.
        readings = [reading for reading in readings if not reading.guessed]
    for reading in readings:
        if is_right(problem, reading.answer):
            is_far_fetched = best.likelihood - reading.likelihood > _CLOSE
            if is_far_fetched and best.is_sure and best.answer.kind == reading.answer.kind:
                raise InputError(_two_readings(best, reading))
            return reading, check(problem, reading.answer)

    close = [each for each in readings if best.likelihood - each.likelihood < _CLOSE]
    rivals = [reading for reading in close[1:] if reading.is_sure]
    for reading in [best, *rivals][:_READINGS_SEARCHED]:
        if any(map(_is_textbook, explanations(problem, reading.answer))):
            return reading, check(problem, reading.answer)
    if not best.is_sure:
        raise failure or InputError(
            f"it is not clear how to read the answer, so it was not marked. {best.doubt}"
        )
    for rival in rivals:
        if _outcome(problem, rival.answer) != _outcome(problem, best.answer):
            raise InputError(_two_readings(best, rival))
    return best, check(problem, best.answer)


def _check_both_totals(problem: Problem, text: str) -> tuple[Interpretation, Verdict]:
    """The verdict on the first of the faults and the write-backs that is not right, or on both."""
    reading, faults = check_text(problem, text, "faults")
    if faults.word != "right":
        return reading, faults
    other_reading, write_backs = check_text(problem, text, "write_backs")
    if write_backs.word != "right":
        paragraphs = (*write_backs.paragraphs, "Your count of faults is right.")
        return other_reading, replace(write_backs, paragraphs=paragraphs)
    return reading, replace(faults, paragraphs=(*faults.paragraphs, *write_backs.paragraphs))


def _outcome(problem: Problem, answer: GivenAnswer) -> tuple[AnswerKind, Mismatch | None]:
    return answer.kind, first_mismatch(problem, answer.columns_for(problem))


def _two_readings(first: Interpretation, second: Interpretation) -> str:
    advice = "Give each step its time, or label the rows t, reference, frame 1 and so on"
    if first.answer.kind != second.answer.kind:
        advice = "Say what it is, with --sets, --sizes or --fault-times"
    if first.form == second.form:
        choice = f"it is not clear which step each cell belongs to in {first.form}"
    else:
        choice = f"the answer could be {first.form}, or it could be {second.form}"
    return f"{choice}, so it was not marked. {advice}."


def check(problem: Problem, answer: GivenAnswer) -> Verdict:
    """Raises InputError if the answer goes beyond the string, and is otherwise right."""
    columns = answer.columns_for(problem)
    if is_right(problem, answer):
        return Verdict("right", (_why_right(problem, answer),))
    mismatch = first_mismatch(problem, columns)
    if columns and not mismatch and answer.to_the_end and columns[-1].t < problem.length:
        done = columns[-1].t
        words = f"Right as far as time {done}, but the string goes on to time {problem.length:,}."
        return Verdict("unfinished", (words,))

    found = explanations(problem, answer)
    if columns and not (mismatch or found) and columns[-1].t > problem.length:
        raise _beyond(problem)
    if mismatch and mismatch.t == 0:
        if not found:
            raise _beyond(problem)
        mismatch = first_mismatch(problem, columns[1:])
    return _not_right(problem, answer, mismatch, found)


def _beyond(problem: Problem) -> InputError:
    return InputError(f"the answer goes beyond the string, which is times 1 to {problem.length}")


def _is_textbook(explanation: Explanation) -> bool:
    return all(convention.textbook for convention in explanation)


def name_of(explanation: Explanation) -> str:
    return " and ".join(convention.name for convention in explanation)


def _not_right(
    problem: Problem, answer: GivenAnswer, mismatch: Mismatch | None, found: Sequence[Explanation]
) -> Verdict:
    columns = answer.columns_for(problem)
    accepted = tuple(filter(_is_textbook, found))
    named = accepted or tuple(found)
    paragraphs = ["Wrong."]
    if accepted:
        names = join_words([name_of(explanation) for explanation in accepted], "or")
        ours = "Denning's" if problem.is_working_set else "the usual one"
        paragraphs = [
            f"Right by another convention ({names}), but not by {ours}. "
            "Check which of them your course uses."
        ]
    paragraphs += _in_words(named)

    reason = ""
    if mismatch:
        reason = explain(problem, columns, mismatch.t)
        paragraphs.append(
            f"The first difference is at time {mismatch.t}: {mismatch.contrast} {reason}"
        )
    elif answer.total is not None:
        paragraphs.append(_compare_totals(problem, answer, answer.total))
    steps = len(answer.columns)
    if steps and answer.to_the_end and steps != problem.length:
        references = count(problem.length, "reference")
        paragraphs.append(f"You gave {count(steps, 'step')}, for a string of {references}.")

    table = None
    if mismatch or problem.length <= _COLUMNS_SHOWN:
        table = _table(problem, answer, mismatch.t if mismatch else problem.length)
    word: Literal["convention", "wrong"] = "convention" if accepted else "wrong"
    return Verdict(word, tuple(paragraphs), named, mismatch, reason, table)


def _why_right(problem: Problem, answer: GivenAnswer) -> str:
    columns = answer.columns_for(problem)
    run = ModelRun(problem, columns)
    if answer.kind == "write_backs":
        what = count(problem.totals.write_backs, "write-back")
    elif answer.kind == "faults":
        what = f"{count(problem.totals.faults, 'fault')}, first uses included"
    elif answer.kind == "fault_times":
        what = f"{count(run.total_faults(), 'fault')}, first uses included"
    else:
        run.first_mismatch(columns)  # to learn whether it follows a tie
        what = _agreement(problem, answer.kind, columns)
    if run.followed_a_tie:
        what += ". Where victims tie, yours are as good as the model's"
    return f"Right. {problem.title}: {what}."


def _agreement(problem: Problem, kind: AnswerKind, columns: Sequence[AnswerColumn]) -> str:
    if len(columns) == problem.length:
        return f"the {kind} agree at all {count(problem.length, 'step')}"
    if len(columns) == 1:
        return f"that is the {kind.removesuffix('s')} at time {columns[0].t}"
    return f"the {kind} agree at the {len(columns):,} times that you gave"


def _in_words(found: Sequence[Explanation]) -> Iterator[str]:
    opening = "It is what you get if"
    for explanation in found[:_EXPLANATIONS_SHOWN]:
        yield f"{opening} {'. And if '.join(convention.words for convention in explanation)}."
        opening = "It is also what you get if"


def _compare_totals(problem: Problem, answer: GivenAnswer, given: int) -> str:
    total = model_total(problem, answer)
    if answer.kind == "write_backs":
        return (
            f"{problem.title}: the model has {count(total, 'write-back')}, and you have {given:,}. "
            + _about_writes(problem)
        )
    if answer.kind != "faults":
        return f"Your steps are right, but they make {count(total, 'fault')}, and not {given:,}."
    when = ""
    if problem.length <= _COLUMNS_SHOWN and total:
        times = join_words([str(t) for t in problem.fault_times])
        when = f", at time {times}" if total == 1 else f", at times {times}"
    return (
        f"{problem.title}: the model has {count(total, 'fault')}{when}, and you have {given:,}. "
        "To find your first wrong step, give your --fault-times, --sizes or --sets."
    )


def _about_writes(problem: Problem) -> str:
    writes = problem.trace.writes
    if writes is None or not writes.any():
        return "No reference in this string is marked as a write. Mark one like this: 2:w."
    return "A write-back is counted when a dirty page is replaced or cleaned."


def _table(problem: Problem, answer: GivenAnswer, last: int) -> Table | None:
    first = max(1, last - _COLUMNS_SHOWN + 1)
    if problem.is_working_set and answer.kind != "write_backs":
        if problem.gap_index.size(last, problem.settings.window) > _MOST_ROWS:
            return None
        table = grid_table(problem.gap_index, first, last, problem.settings.window)
    else:
        steps = ModelRun(problem, answer.columns_for(problem)).steps(first, last)
        table = steps_table(steps, problem.trace)
    return table if len(table.rows) <= _MOST_ROWS else None
