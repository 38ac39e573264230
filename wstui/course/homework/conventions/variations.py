"""The problems that a learner may have worked in place of the one that was set."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from operator import methodcaller
from typing import Any

import numpy as np

from wstui.course.homework.answers import MOST_STEPS, Problem
from wstui.course.homework.conventions import mixins
from wstui.course.homework.conventions.base import Change, Convention, Variation
from wstui.course.homework.conventions.rules import OTHER_RULES, mixing_in
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.info import PolicyInfo
from wstui.policies.parameters import Parameter, Value, format_value
from wstui.policies.registry import POLICIES, STANDARD
from wstui.util.progress import finish

# The values that are tried for a number. For any other number, its two neighbours are tried.
USUAL_VALUES: dict[str, Iterable[int]] = {
    "frames": range(1, 9),
    "window": range(1, 11),
    "period": range(1, 11),
    "bits": (1, 2, 3, 4, 5, 6, 8, 16, 32),
    "seed": range(100),
    "m1": (),
    "m2": (),
}

# Better names for some parameters' values. The rest are named by their flags.
NAMED_VALUES: dict[tuple[str, Value], tuple[str, str]] = {
    ("load_bit", 0): ("clock's load bit", "loading a page makes its use bit 0"),
    ("load_bit", 1): ("clock's load bit", "loading a page makes its use bit 1"),
    ("ties", "lru"): ("ties by recency", "a tie goes to the least recently used page"),
    ("ties", "fifo"): ("ties by load order", "a tie goes to the page that was loaded earliest"),
    ("keep_counts", True): ("counts kept", "a page keeps its count when it is replaced"),
    ("period", "fault"): ("ticks at faults", "a tick comes just before each replacement"),
}


def variations_of(problem: Problem, is_total: bool) -> Iterator[Variation]:
    policy = problem.policy
    is_short = problem.length <= MOST_STEPS
    window = problem.settings.window
    for rule in OTHER_RULES:
        if policy.origin in rule.policies and (is_short or not policy.fixed_space):
            words = rule.words.format(T=window, longer=window + 1, shorter=window - 1)
            yield Variation(Convention(rule.name, words, rule.textbook), rule.change)
    for parameter in policy.parameters:
        # Some size or other gives almost any total, and one set.
        if parameter.name in ("frames", "window") and is_total:
            continue
        if is_short or parameter.name not in USUAL_VALUES:
            yield from _other_values(problem, parameter)
    if is_short:
        yield from _other_tick_times(problem)
    yield from _other_histories(problem)


def _other_values(problem: Problem, parameter: Parameter[Any]) -> Iterator[Variation]:
    name = parameter.name
    is_stated = name in problem.stated
    if name in ("frames", "window") and is_stated:
        return
    present = problem.settings.value(parameter)
    for value in _values_to_try(parameter, present):
        if value == present:
            continue
        typed = f"{parameter.flag} {format_value(value)}"
        if parameter.default is False:
            typed = parameter.flag if value else f"no {parameter.flag}"
        if (name, value) in NAMED_VALUES:
            title, words = NAMED_VALUES[name, value]
            convention = Convention(title, f"{words}, as with {typed}")
        else:
            words = f"you work with {typed}"
            if parameter.help:
                words += f" ({parameter.help})"
            # A number that the question states is not for a book to choose.
            is_number = not isinstance(value, bool | str)
            title = f"{name.replace('_', ' ')} {format_value(value)}"
            convention = Convention(title, words, textbook=not (is_stated and is_number))
        yield Variation(convention, methodcaller("changed", **{name: value}), name)


def _values_to_try(parameter: Parameter[Any], present: Value) -> list[Value]:
    if isinstance(present, bool):
        return [not present]
    if parameter.name in USUAL_VALUES:
        return [*parameter.choices, *USUAL_VALUES[parameter.name]]
    values: list[Value] = [*parameter.choices, parameter.default]
    if isinstance(present, int):
        values += [present - 1, present + 1]
    return list(dict.fromkeys(values))


def _other_tick_times(problem: Problem) -> Iterator[Variation]:
    period = problem.settings.period
    has_timer = "period" in problem.policy.takes and isinstance(period, int)
    if not has_timer or not problem.policy.fixed_space:
        return
    here = f"Here ticks follow references {period}, {2 * period} and so on"
    early = Convention("tick before the reference", f"each tick comes one reference sooner. {here}")
    late = Convention("ticks from time 0", f"each tick comes one reference later. {here}")
    # As they count from the period, these two are never tried together with another period.
    yield Variation(early, mixing_in(mixins.TicksOneEarly), "period")
    yield Variation(late, mixing_in(mixins.TicksOneLate), "period")


def _other_histories(problem: Problem) -> Iterator[Variation]:
    trace = problem.trace
    if not len(trace.history):
        return
    writes = trace.writes
    if writes is not None:
        writes = np.concatenate([np.zeros(len(trace.history), np.bool_), writes])
    whole = Trace(np.concatenate([trace.history, trace.references]), trace.labels, writes=writes)
    words = "the history's references are counted too. Here they only fill memory"
    yield Variation(Convention("history counted", words), _on(whole), "history")
    cold = Trace(trace.references, trace.labels, writes=trace.writes)
    words = "memory starts empty. Here the history is in it"
    yield Variation(Convention("history ignored", words, textbook=False), _on(cold), "history")


def _on(trace: Trace) -> Change:
    gap_index = finish(GapIndex.build(trace))
    return lambda problem: replace(problem, gap_index=gap_index)


def rival_policies(problem: Problem, is_total: bool) -> Iterator[Variation]:
    """The policies that this one might be taken for."""
    own = problem.policy
    size = problem.settings.frames if own.fixed_space else problem.settings.window
    settings = replace(problem.settings, frames=size, window=size, others=())
    lru = POLICIES["lru"]
    # One of so many policies would give almost any total.
    only_standard = (is_total and own in STANDARD) or problem.length > MOST_STEPS
    others = STANDARD if only_standard else POLICIES.values()
    # The working set is taken for LRU more often than for anything else.
    for other in dict.fromkeys([lru, *others]):
        is_kin = other.fixed_space == own.fixed_space or _are_ws_and_lru(own, other)
        is_by_chance = "seed" in other.takes
        if is_kin and other != own and not other.controller and not is_by_chance:
            words = f"you follow another policy ({other.described(settings)})"
            convention = Convention(f"policy {other.name}", words, textbook=False)
            yield Variation(convention, partial(replace, policy=other, settings=settings))


def _are_ws_and_lru(first: PolicyInfo, second: PolicyInfo) -> bool:
    return {first, second} == {POLICIES["ws"], POLICIES["lru"]}
