"""The strings and settings on which `differences.py` tries two policies.

`seeded_trials` are many strings of several shapes, `short_trials` are all the short strings in
order, and `simpler_trials` are the ways to make one trial shorter or plainer.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, count, product
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from wstui.model.trace import Trace
from wstui.policies.settings import PolicySettings

# For each setting that is varied, such as "frames", the values to try, in rising order.
Choices: TypeAlias = Mapping[str, Sequence[int]]

# How many seeded strings there are of each length. Each gets a little more, to fill the frames.
_STRINGS_OF_LENGTH = {12: 150, 40: 150, 300: 50, 2000: 10, 10_000: 4}
_WRITE_SHARES = (0.3, 0.1, 0.5, 0.9)
# A larger power makes small settings more likely. Most mistakes show in a small memory.
_BIAS_TO_SMALL = 4
_RUNS_IN_A_STRING = 20
_CHANCE_OF_MOVING = 0.1


class TrialReference(NamedTuple):
    page: int
    write: bool = False

    def __str__(self) -> str:
        return f"{self.page}:w" if self.write else str(self.page)


@dataclass(frozen=True)
class Trial:
    """A string of pages, numbered from 1, and the settings to run it with."""

    references: tuple[TrialReference, ...]
    settings: PolicySettings

    def __len__(self) -> int:
        return len(self.references)

    @cached_property
    def trace(self) -> Trace:
        pages, writes = zip(*self.references, strict=True)
        labels = [str(page) for page in range(1, max(pages) + 1)]
        marks = np.array(writes) if any(writes) else None
        return Trace(np.array(pages, np.int32) - 1, labels, writes=marks)

    @property
    def complexity(self) -> tuple[object, ...]:
        """Of two trials, the one with less of this is easier to follow."""
        writes = sum(reference.write for reference in self.references)
        return len(self), self.settings.frames, writes, self.references

    def with_setting(self, name: str, value: int) -> "Trial":
        return replace(self, settings=self.settings.changed(**{name: value}))

    def with_references(self, references: Sequence[TrialReference]) -> "Trial":
        return replace(self, references=tuple(references))


# Seeded strings


def seeded_trials(settings: PolicySettings, choices: Choices, seed: str) -> Iterator[Trial]:
    """The shorter strings come first."""
    rng = Random(seed)
    for length, strings in _STRINGS_OF_LENGTH.items():
        for number in range(strings):
            shape = _SHAPES[number % len(_SHAPES)]
            values = {name: _mostly_small(rng, each) for name, each in choices.items()}
            if shape is _runs and number < len(_SHAPES):
                # Only in the smallest memory does every page reach a count in the hundreds.
                values = {name: each[0] for name, each in choices.items()}
            size = values.get("frames") or rng.randint(1, 8)
            page_count = size + rng.randint(1, size + 2)
            pages = shape(rng, page_count, length + 3 * size)
            share = rng.choice(_WRITE_SHARES)
            references = tuple(TrialReference(page + 1, rng.random() < share) for page in pages)
            yield Trial(references, settings.changed(**values))


def _mostly_small(rng: Random, values: Sequence[int]) -> int:
    return values[int(len(values) * rng.random() ** _BIAS_TO_SMALL)]


def _uniform(rng: Random, page_count: int, length: int) -> list[int]:
    return rng.choices(range(page_count), k=length)


def _runs(rng: Random, page_count: int, length: int) -> list[int]:
    """One page again and again, so that its count grows large and the other pages grow old."""
    pages = rng.sample(range(page_count), page_count)
    while len(pages) < length:
        pages += [rng.randrange(page_count)] * rng.randint(1, 2 + length // _RUNS_IN_A_STRING)
    return pages[:length]


def _favourites(rng: Random, page_count: int, length: int) -> list[int]:
    weights = [1 / rank for rank in range(1, page_count + 1)]
    rng.shuffle(weights)
    return rng.choices(range(page_count), weights, k=length)


def _drifting(rng: Random, page_count: int, length: int) -> list[int]:
    """A locality that keeps moving on to new pages."""
    first = 0
    pages = []
    for _ in range(length):
        if rng.random() < _CHANCE_OF_MOVING:
            first += 1
        pages.append(first + rng.randrange(page_count))
    return pages


def _loop(rng: Random, page_count: int, length: int) -> list[int]:
    return [place % page_count for place in range(length)]


_SHAPES = (_uniform, _runs, _favourites, _drifting, _loop)


# Every short string


def short_trials(settings: PolicySettings, choices: Choices, with_writes: bool) -> Iterator[Trial]:
    """Every string in which a page could leave, from the shortest up. There is no last one."""
    fewest_pages = min(choices.get("frames", [0])) + 1
    for length in count(fewest_pages):
        # A window or a period that is longer than the string does nothing new.
        useful = [
            [value for value in each if value <= length] or each[:1] for each in choices.values()
        ]
        all_values = [dict(zip(choices, values, strict=True)) for values in product(*useful)]
        for values in all_values:
            changed = settings.changed(**values)
            for pages in _strings(length, values.get("frames", 0) + 1):
                for written in _places_of_writes(length) if with_writes else [()]:
                    marks = (place in written for place in range(length))
                    yield Trial(tuple(map(TrialReference, pages, marks)), changed)


def _strings(length: int, fewest_pages: int) -> Iterator[tuple[int, ...]]:
    """Pages are numbered in order of first use, as other numberings give the same string again."""
    unfinished: list[tuple[int, ...]] = [(1,)] if fewest_pages <= length else []
    while unfinished:
        pages = unfinished.pop()
        if len(pages) == length:
            yield pages
            continue
        new_page = max(pages) + 1
        unfinished.append((*pages, new_page))
        still_to_come = length - len(pages) - 1
        if max(pages) + still_to_come >= fewest_pages:
            unfinished += [(*pages, page) for page in reversed(range(1, new_page))]


def _places_of_writes(length: int) -> Iterator[tuple[int, ...]]:
    for writes in range(1, length + 1):
        yield from combinations(range(length), writes)


# Simpler strings


def simpler_trials(trial: Trial, choices: Choices) -> Iterator[Trial]:
    """Trials like this one, but shorter or plainer. The largest changes come first."""
    for simpler in _changes(trial, choices):
        if simpler.references and simpler != trial:
            yield simpler


def _changes(trial: Trial, choices: Choices) -> Iterator[Trial]:
    references = trial.references
    pages = list(dict.fromkeys(page for page, _ in references))
    yield trial.with_references([TrialReference(page) for page, _ in references])
    in_order_of_use = {page: number for number, page in enumerate(pages, 1)}
    yield _renumbered(trial, in_order_of_use)
    yield _renumbered(trial, {page: number for number, page in enumerate(sorted(pages), 1)})

    # Taking references out often works only together with a smaller memory, window or period.
    variants = [trial]
    for name, values in choices.items():
        smaller = [value for value in values if value < getattr(trial.settings, name)]
        yield from (trial.with_setting(name, value) for value in smaller)
        variants += [trial.with_setting(name, value) for value in smaller[-1:]]
    for variant, page in product(variants, pages):
        yield variant.with_references([each for each in references if each.page != page])
    for size in _halvings(len(references)):
        for variant, start in product(variants, range(0, len(references), size)):
            yield variant.with_references(references[:start] + references[start + size :])

    for lower, higher in combinations(sorted(pages), 2):
        yield _renumbered(trial, {higher: lower})
    for place, (page, write) in enumerate(references):
        if write:
            before = references[:place]
            yield trial.with_references([*before, TrialReference(page), *references[place + 1 :]])


def _renumbered(trial: Trial, numbers: Mapping[int, int]) -> Trial:
    return trial.with_references(
        [TrialReference(numbers.get(page, page), write) for page, write in trial.references]
    )


def _halvings(length: int) -> Iterator[int]:
    while length > 1:
        length = (length + 1) // 2
        yield length
