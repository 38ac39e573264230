"""Finds the conventions that would make an answer right: `explanations(problem, answer)`."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from wstui.course.homework.answers import MOST_STEPS, GivenAnswer, Problem
from wstui.course.homework.comparing import is_right
from wstui.course.homework.conventions.base import Explanation, Variation
from wstui.course.homework.conventions.notations import NOTATIONS
from wstui.course.homework.conventions.variations import (
    NAMED_VALUES,
    USUAL_VALUES,
    rival_policies,
    variations_of,
)
from wstui.policies.errors import PolicyError
from wstui.util.errors import InputError

# The longest strings on which each search is made. Beyond them it would keep the user waiting.
LONGEST_COMPARED = 200_000
_LONGEST_IN_PAIRS = 100


def explanations(problem: Problem, answer: GivenAnswer) -> list[Explanation]:
    """Each of these alone would make the answer right. One may combine two conventions."""
    is_total = answer.is_total
    if problem.length > (LONGEST_COMPARED if is_total else MOST_STEPS):
        return list(_by_notation(problem, answer)) if is_total else []

    variations = list(variations_of(problem, is_total))
    found = list(_by_notation(problem, answer))
    alone = [(each,) for each in (*variations, *rival_policies(problem, is_total))]
    found += _by_variations(problem, answer, alone)
    if any(convention.textbook for (convention,) in found):
        return found

    # A bare total may fit two changes by luck, so it gets only pairs of the named parameters.
    if is_total:
        named = {name for name, _ in NAMED_VALUES.values()}
        variations = [each for each in variations if each.convention.name in named]
    elif not found:
        for variation in variations:
            found += _by_variation_and_notation(problem, answer, variation)
    if not found and problem.length <= _LONGEST_IN_PAIRS:
        found += _by_variations(problem, answer, _pairs(variations))
    return found


def _pairs(variations: list[Variation]) -> Iterator[tuple[Variation, Variation]]:
    for first, second in combinations(variations, 2):
        same_thing = first.parameter and first.parameter == second.parameter
        if first.convention.textbook and second.convention.textbook and not same_thing:
            yield first, second


def _changed(problem: Problem, variations: Iterable[Variation]) -> Problem | None:
    """None if the changes cannot be made, such as a window of T-1 when T is 1."""
    try:
        for variation in variations:
            problem = variation.change(problem)
        problem.policy.values(problem.settings)
    except InputError:
        return None
    return problem


def _fits(problem: Problem, answer: GivenAnswer) -> bool:
    try:
        return is_right(problem, answer)
    except PolicyError:
        # A user's policy may fail on a value that the user never asked for.
        return False


def _by_variations(
    problem: Problem, answer: GivenAnswer, choices: Iterable[tuple[Variation, ...]]
) -> Iterator[Explanation]:
    """Of the values of one parameter that fit, only the first is given."""
    explained = set()
    for variations in choices:
        subjects = tuple(each.parameter or each.convention.name for each in variations)
        if subjects in explained:
            continue
        other = _changed(problem, variations)
        if other and _fits(other, answer):
            explained.add(subjects)
            yield tuple(each.convention for each in variations)


def _by_notation(problem: Problem, answer: GivenAnswer) -> Iterator[Explanation]:
    for notation in NOTATIONS:
        for convention, rewritten in notation(problem, answer):
            if _fits(problem, rewritten):
                yield (convention,)


def _by_variation_and_notation(
    problem: Problem, answer: GivenAnswer, variation: Variation
) -> list[Explanation]:
    other = _changed(problem, [variation])
    # With every value of a parameter to choose from, a short answer would fit too easily.
    if other is None or variation.parameter in USUAL_VALUES:
        return []
    try:
        return [(variation.convention, *notation) for notation in _by_notation(other, answer)]
    except PolicyError:
        return []
