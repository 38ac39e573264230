"""Other ways of writing down the same run. Each rewrites the answer in the model's own terms."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from wstui.course.homework.answers import GivenAnswer, Problem
from wstui.course.homework.comparing import ModelRun
from wstui.course.homework.conventions.base import Convention
from wstui.model.gaps import NEVER
from wstui.util.text import count

Rewritings: TypeAlias = Iterator[tuple[Convention, GivenAnswer]]

_FIRST_USES = Convention("first uses not counted", "first uses are not faults. Here they are")
_REPLACEMENTS = Convention(
    "replacements", "only replacements are counted. Here filling an empty frame is a fault too"
)
_FROM_0 = Convention("time from 0", "time starts at 0. Here the first reference is at time 1")


def _other_totals(problem: Problem, answer: GivenAnswer) -> Rewritings:
    total = answer.total
    if total is None or not answer.is_total:
        return
    if answer.kind == "write_backs":
        still_dirty = sum(frame.dirty for frame in problem.runner_at(problem.length).frames)
        words = "the pages that are dirty at the end are written back too. Here they are not"
        yield Convention("final flush", words), replace(answer, total=total - still_dirty)
        return
    totals = problem.totals
    if totals.replacements is not None:
        yield _REPLACEMENTS, replace(answer, total=total + totals.faults - totals.replacements)
    gap_index = problem.gap_index
    first_uses = gap_index.size(problem.length, NEVER) - gap_index.size(0, NEVER)
    yield _FIRST_USES, replace(answer, total=total + first_uses)
    hits = Convention("hits", "the hits are counted, and not the faults", textbook=False)
    yield hits, replace(answer, total=problem.length - total)


def _other_times(problem: Problem, answer: GivenAnswer) -> Rewritings:
    if answer.fault_times is not None:
        yield _FROM_0, replace(answer, fault_times=tuple(t + 1 for t in answer.fault_times))
    if not answer.columns:
        return
    steps = len(answer.columns)
    if steps == problem.length or not answer.to_the_end:
        words = "each step is what is held before its reference. Here the reference is included"
        yield Convention("current reference left out", words), _held_earlier(answer)
    if steps == problem.length + 1:
        words = "the steps begin at time 0, before any reference. Here they begin at time 1"
        yield replace(_FROM_0, words=words), _moved(answer, -1)
    if not answer.to_the_end:
        yield _FROM_0, _moved(answer, 1)
    elif problem.is_working_set:
        window = problem.settings.window
        words = f"the steps begin once the window is full, at time {window}. Here they begin at 1"
        yield Convention("full windows only", words), _moved(answer, window - 1)


def _moved(answer: GivenAnswer, by: int) -> GivenAnswer:
    columns = tuple(replace(column, t=column.t + by) for column in answer.columns)
    return replace(answer, columns=columns)


def _held_earlier(answer: GivenAnswer) -> GivenAnswer:
    """Each set and size goes back to the time before, and each fault stays where it is."""
    held = {column.t - 1: replace(column, t=column.t - 1, fault=None) for column in answer.columns}
    for column in answer.columns:
        unknown = replace(column, pages=None, size=None)
        held[column.t] = replace(held.get(column.t, unknown), fault=column.fault)
    return replace(answer, columns=tuple(held[t] for t in sorted(held)))


def _other_faults(problem: Problem, answer: GivenAnswer) -> Rewritings:
    columns = answer.columns_for(problem)
    if all(column.fault is None for column in columns) and not (columns and answer.total):
        return
    gap_index = problem.gap_index
    behind = gap_index.behind[gap_index.origin :]
    first_uses = (np.flatnonzero(behind == NEVER) + 1).tolist()
    uncounted = [(_FIRST_USES, set(first_uses))]
    if problem.policy.fixed_space:
        empty_frames = problem.settings.frames - len(problem.initial_pages)
        uncounted.insert(0, (_REPLACEMENTS, set(first_uses[:empty_frames])))

    for convention, times in uncounted:
        total = None if answer.total is None else answer.total + len(times)
        if not any(column.fault for column in columns if column.t in times):
            marked = tuple(replace(c, fault=True) if c.t in times else c for c in columns)
            yield convention, replace(answer, columns=marked, fault_times=None, total=total)
        elif total is not None:
            yield convention, replace(answer, total=total)


def _duplicates_counted(problem: Problem, answer: GivenAnswer) -> Rewritings:
    if not problem.is_working_set or answer.kind != "sizes":
        return
    window = problem.settings.window
    history = problem.gap_index.origin
    within = [column for column in answer.columns if column.t <= problem.length]
    if all(column.size == min(window, history + column.t) for column in answer.columns):
        run = ModelRun(problem)
        model = tuple(run.column_at(column.t) for column in within)
        words = f"all {count(window, 'reference')} in the window count. But a page counts once"
        convention = Convention("duplicates counted", words, textbook=False)
        yield convention, replace(answer, columns=model)


NOTATIONS = (_other_totals, _other_times, _other_faults, _duplicates_counted)
