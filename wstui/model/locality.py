"""Strings made by the locality model (Figure 2), and three kinds that break it.

One recipe gives one string on every machine and release. So every draw is a call of
`random.Random(text).random()`, the one stream that Python promises to keep, and the arithmetic on
it is only + - × ÷, which every platform rounds alike.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from math import comb
from random import Random
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Locality, Page, Pages, Residence, Trace
from wstui.util.errors import InputError
from wstui.util.progress import Work, finish
from wstui.util.text import join_words

KINDS = ("localities", "uniform", "loop", "scan")
_PASSAGE = 4096
# The true path is kept page by page, and this many take a few hundred megabytes.
_MOST_PAGES_IN_PATH = 4_000_000

Draw: TypeAlias = Callable[[], float]
Ranked: TypeAlias = tuple[Page, ...]  # a locality's pages, the favourite first


def check_whole(name: str, value: object, least: int, most: int) -> None:
    """Refuse a setting, by name, unless it is a whole number in range."""
    if type(value) is not int or not least <= value <= most:
        raise InputError(f"{name} must be a whole number from {least:,} to {most:,}, not {value!r}")


@dataclass(frozen=True)
class Recipe:
    """Everything that decides a generated string.

    `uniform` draws any page at any time. `loop` goes round all the pages in order. `scan` goes
    through them once, spending an equal run on each. The fields after `pages` shape `localities`.
    """

    kind: str = "localities"
    seed: int = 1
    length: int = 20_000
    pages: int = 200
    # A locality has from size - spread to size + spread pages, `kept` of them from the one before.
    size: int = 8
    spread: int = 0
    kept: int = 3
    # The mean stay in a locality. Each lasts from half to one and a half times this.
    residence: int = 1500
    # L1: a locality's page of rank j = 0, 1, 2... has weight 1 / (1 + skew × j). 0 favours none.
    skew: float = 0.5
    # The path wanders among this many localities, as in Figure 2. With 0, every one is new.
    localities: int = 0

    def __post_init__(self) -> None:
        if self.kind not in KINDS:
            raise InputError(f"kind must be {join_words(KINDS, 'or')}, not {self.kind!r}")
        check_whole("seed", self.seed, 0, 2**64)
        check_whole("length", self.length, 1, 100_000_000)
        check_whole("pages", self.pages, 1, 1_000_000)
        check_whole("size", self.size, 1, 10_000)
        check_whole("spread", self.spread, 0, self.size - 1)
        check_whole("kept", self.kept, 0, 10_000)
        check_whole("residence", self.residence, 1, 100_000_000)
        check_whole("localities", self.localities, 0, 1000)
        if type(self.skew) not in (int, float) or not 0 <= self.skew <= 100:
            raise InputError(f"skew must be a number from 0 to 100, not {self.skew!r}")
        if self.kind == "localities":
            self._check_localities()

    def _check_localities(self) -> None:
        smallest, largest = self.size - self.spread, self.size + self.spread
        if self.kept >= smallest:
            raise InputError(
                f"kept ({self.kept}) must be less than the size of the smallest locality "
                f"({smallest}), or a move would bring in no page"
            )
        if self.pages < 2 * largest - self.kept:
            raise InputError(
                f"pages ({self.pages}) is too few: two localities of size {largest} "
                f"that share {self.kept} need {2 * largest - self.kept}"
            )
        if self.localities > self.pages and self.localities > comb(self.pages, self.size):
            raise InputError(
                f"{self.pages} pages do not make {self.localities} different localities "
                f"of size {self.size}"
            )


@dataclass(frozen=True, eq=False)
class Passage:
    """A stretch of an endless string, all in one locality, that knows how to make the next.

    Each has a random stream of its own, so holding one is enough to go on from there.
    """

    recipe: Recipe
    program: int
    number: int
    start: int  # how many references came before
    references: Pages
    locality: Ranked
    remaining: int  # references of this stay that are still to come

    def following(self) -> "Passage":
        recipe, number, start = self.recipe, self.number + 1, self.start + len(self.references)
        draw = Random(f"wstui {recipe.seed} {self.program} {number}").random
        locality, stay = self.locality, self.remaining
        if recipe.kind != "localities":
            stay = _PASSAGE
        elif not stay:
            locality = _move(recipe, self.program, locality, draw)
            stay = _around(recipe.residence, recipe.residence // 2, draw)
        length = min(stay, _PASSAGE)
        references = _references(recipe, locality, start, length, draw).astype(np.int32)
        return Passage(recipe, self.program, number, start, references, locality, stay - length)


def opening(recipe: Recipe, program: int = 0) -> Passage:
    """The start of an endless string. Each program number gives another; `generate` uses 0."""
    return Passage(recipe, program, 0, 0, np.empty(0, np.int32), (), 0).following()


def generate(recipe: Recipe) -> Trace:
    """The recipe's string, with its true path through the localities."""
    return finish(generating(recipe))


def generating(recipe: Recipe) -> Work[Trace]:
    """`generate`, as long work."""
    stays = recipe.length // recipe.residence if recipe.kind == "localities" else 0
    if stays * max(8, recipe.size) > _MOST_PAGES_IN_PATH:
        raise InputError(
            f"a path of {stays:,} stays is too long to keep: raise residence or lower length"
        )
    references = np.empty(recipe.length, np.int32)
    known: dict[frozenset[Page], Locality] = {}
    path: list[Residence] = []
    passage, arrived = opening(recipe), 1
    while True:
        end = min(recipe.length, passage.start + len(passage.references))
        references[passage.start : end] = passage.references[: end - passage.start]
        if passage.locality and (not passage.remaining or end == recipe.length):
            pages = frozenset(passage.locality)
            locality = known.setdefault(pages, Locality(_letters(len(known)), pages))
            path.append(Residence(locality, arrived, end))
            arrived = end + 1
        if end == recipe.length:
            break
        if passage.number % (1 + 512 // recipe.size) == 0:
            yield end / recipe.length
        passage = passage.following()
    labels = [str(page) for page in range(1, recipe.pages + 1)]
    seeded = f" (seed {recipe.seed})" if recipe.kind in ("localities", "uniform") else ""
    return Trace(references, labels, path=tuple(path), title=recipe.kind + seeded)


def _references(
    recipe: Recipe, locality: Ranked, start: int, length: int, draw: Draw
) -> NDArray[np.int64]:
    if recipe.kind == "loop":
        return np.arange(start, start + length) % recipe.pages
    if recipe.kind == "scan":
        run = -(-recipe.length // recipe.pages)
        return np.arange(start, start + length) // run % recipe.pages
    draws = np.fromiter(iter(draw, None), np.float64, length)
    if recipe.kind == "uniform":
        return (draws * recipe.pages).astype(np.int64)
    ranks = _thresholds(len(locality), recipe.skew).searchsorted(draws, "right")
    return np.array(locality, np.int64)[ranks]


@lru_cache(maxsize=64)
def _thresholds(size: int, skew: float) -> NDArray[np.float64]:
    """Where in 0..1 each rank's share ends."""
    totals = list(accumulate(1 / (1 + skew * rank) for rank in range(size)))
    return np.array([total / totals[-1] for total in totals])


def _move(recipe: Recipe, program: int, current: Ranked, draw: Draw) -> Ranked:
    if not recipe.localities:
        return _neighbour(recipe, current, draw)
    collection = _collection(recipe, program)
    others = [locality for locality in collection if locality != current] or [current]
    return others[_below(len(others), draw)]


@lru_cache(maxsize=128)
def _collection(recipe: Recipe, program: int) -> tuple[Ranked, ...]:
    """Distinct localities, each overlapping the one made before it wherever that can be done."""
    draw = Random(f"wstui {recipe.seed} {program} localities").random
    found: dict[frozenset[Page], Ranked] = {}
    last: Ranked = ()
    while len(found) < recipe.localities:
        last = _neighbour(recipe, last, draw)
        while frozenset(last) in found:
            last = _neighbour(recipe, (), draw)
        found[frozenset(last)] = last
    return tuple(found.values())


def _neighbour(recipe: Recipe, current: Ranked, draw: Draw) -> Ranked:
    """A locality that shares exactly `kept` pages with the current one."""
    size = _around(recipe.size, recipe.spread, draw)
    pages = _shuffled(current, draw)[: recipe.kept]
    taken = set(current)
    while len(pages) < size:
        page = _below(recipe.pages, draw)
        if page not in taken:
            taken.add(page)
            pages.append(page)
    return tuple(_shuffled(pages, draw))


def _below(limit: int, draw: Draw) -> int:
    return int(draw() * limit)


def _around(mean: int, spread: int, draw: Draw) -> int:
    return mean - spread + _below(2 * spread + 1, draw)


def _shuffled(pages: Sequence[Page], draw: Draw) -> list[Page]:
    return sorted(pages, key=lambda _: draw())


def _letters(number: int) -> str:
    """A, B ... Z, AA, AB ..."""
    higher, last = divmod(number, 26)
    return (_letters(higher - 1) if higher else "") + chr(ord("A") + last)
