"""Generate reference strings by the locality model (Figure 2), or of three kinds that break it.

A program stays for a while in one locality, a small set of pages, and then moves to another that
overlaps it. Describe a string with a `Recipe`, and call `generate(recipe)` for its `Trace`. The
machine needs strings without end, and reads them piece by piece from `first_segment(recipe)`.

One recipe gives one string on every computer and in every release. So every random number comes
from `random.Random(text).random()`, the one stream that Python promises to keep, and the
arithmetic on it is only + - × ÷, which every platform rounds alike.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from math import ceil, comb
from random import Random
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Locality, Page, Pages, Residence, Trace
from wstui.util.errors import InputError, check_whole
from wstui.util.progress import Work, finish
from wstui.util.text import join_words

KINDS = ("localities", "uniform", "loop", "scan")
# The most references in a segment. Changing it would change every generated string.
_SEGMENT_LENGTH = 4096
# The true path is kept page by page, and this many take a few hundred megabytes.
_MOST_PAGES_IN_PATH = 4_000_000

# Each call gives the next random number, from 0 up to but not including 1.
Draw: TypeAlias = Callable[[], float]
# A locality's pages, with the most often used first.
RankedPages: TypeAlias = tuple[Page, ...]


def random_stream(seed: int, purpose: str) -> Draw:
    """A repeatable stream of random numbers. Each purpose has its own, so none disturbs another."""
    return Random(f"wstui {seed} {purpose}").random


def draw_many(draw: Draw, count: int) -> NDArray[np.float64]:
    """The next `count` numbers of a stream."""
    return np.fromiter(iter(draw, None), np.float64, count)


def _check_number(name: str, value: float, most: int) -> None:
    if type(value) not in (int, float) or not 0 <= value <= most:
        raise InputError(f"{name} must be a number from 0 to {most}, not {value!r}")


@dataclass(frozen=True)
class Recipe:
    """Everything that decides a generated string.

    `uniform` draws any page at any time. `loop` goes round all the pages in order. `scan` goes
    through them once, spending an equal run on each. The fields from `size` to `localities` apply
    only to the kind `localities`.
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
    # The chance that a reference is a write. It changes no reference, and with 0 none is marked.
    writes: float = 0.0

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
        _check_number("skew", self.skew, 100)
        _check_number("writes", self.writes, 1)
        if self.kind == "localities":
            self._check_localities()

    def _check_localities(self) -> None:
        smallest = self.size - self.spread
        largest = self.size + self.spread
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
class Segment:
    """A piece of an endless string, all in one locality.

    Each segment has its own random stream, so the next can be made without any earlier one.
    """

    recipe: Recipe
    program: int
    number: int
    start: int  # how many references came before
    references: Pages
    locality: RankedPages
    remaining: int  # references of this stay in the locality that are still to come

    def following(self) -> "Segment":
        """The next segment of the string."""
        recipe = self.recipe
        number = self.number + 1
        start = self.start + len(self.references)
        draw = random_stream(recipe.seed, f"{self.program} {number}")
        locality = self.locality
        stay = self.remaining
        if recipe.kind != "localities":
            stay = _SEGMENT_LENGTH
        elif stay == 0:
            locality = _next_locality(recipe, self.program, locality, draw)
            stay = _random_around(recipe.residence, recipe.residence // 2, draw)
        length = min(stay, _SEGMENT_LENGTH)
        references = _references(recipe, locality, start, length, draw).astype(np.int32)
        return Segment(recipe, self.program, number, start, references, locality, stay - length)


def first_segment(recipe: Recipe, program: int = 0) -> Segment:
    """The start of an endless string. Each program number gives another; `generate` uses 0."""
    return Segment(recipe, program, 0, 0, np.empty(0, np.int32), (), 0).following()


def generate(recipe: Recipe) -> Trace:
    """The recipe's string, with its true path through the localities."""
    return finish(generating(recipe))


def generating(recipe: Recipe) -> Work[Trace]:
    """`generate`, as work that reports its progress."""
    stays = recipe.length // recipe.residence if recipe.kind == "localities" else 0
    if stays * max(8, recipe.size) > _MOST_PAGES_IN_PATH:
        raise InputError(
            f"a path of {stays:,} stays is too long to keep: raise residence or lower length"
        )
    references = np.empty(recipe.length, np.int32)
    writes = np.empty(recipe.length, np.bool_) if recipe.writes else None
    draw_for_writes = random_stream(recipe.seed, "writes")
    known: dict[frozenset[Page], Locality] = {}
    path: list[Residence] = []
    segment = first_segment(recipe)
    arrived = 1
    # A larger locality takes longer to make, so progress is reported after fewer of them.
    segments_between_reports = 1 + 512 // recipe.size
    while True:
        end = min(recipe.length, segment.start + len(segment.references))
        references[segment.start : end] = segment.references[: end - segment.start]
        if writes is not None:
            draws = draw_many(draw_for_writes, end - segment.start)
            writes[segment.start : end] = draws < recipe.writes
        stay_is_over = segment.remaining == 0 or end == recipe.length
        if segment.locality and stay_is_over:
            pages = frozenset(segment.locality)
            locality = known.setdefault(pages, Locality(_locality_name(len(known)), pages))
            path.append(Residence(locality, arrived, end))
            arrived = end + 1
        if end == recipe.length:
            break
        if segment.number % segments_between_reports == 0:
            yield end / recipe.length
        segment = segment.following()
    labels = [str(page) for page in range(1, recipe.pages + 1)]
    seeded = f" (seed {recipe.seed})" if recipe.kind in ("localities", "uniform") else ""
    return Trace(references, labels, path=tuple(path), title=recipe.kind + seeded, writes=writes)


def _references(
    recipe: Recipe, locality: RankedPages, start: int, length: int, draw: Draw
) -> NDArray[np.int64]:
    """The `length` references that follow the first `start`."""
    if recipe.kind == "loop":
        return np.arange(start, start + length) % recipe.pages
    if recipe.kind == "scan":
        references_per_page = ceil(recipe.length / recipe.pages)
        return np.arange(start, start + length) // references_per_page % recipe.pages
    draws = draw_many(draw, length)
    if recipe.kind == "uniform":
        return (draws * recipe.pages).astype(np.int64)
    ranks = _thresholds(len(locality), recipe.skew).searchsorted(draws, "right")
    return np.array(locality, np.int64)[ranks]


@lru_cache(maxsize=64)
def _thresholds(size: int, skew: float) -> NDArray[np.float64]:
    """Divide the range 0..1 among a locality's ranks by weight, and say where each part ends."""
    totals = list(accumulate(1 / (1 + skew * rank) for rank in range(size)))
    return np.array([total / totals[-1] for total in totals])


def _next_locality(recipe: Recipe, program: int, current: RankedPages, draw: Draw) -> RankedPages:
    if not recipe.localities:
        return _overlapping(recipe, current, draw)
    collection = _fixed_localities(recipe, program)
    others = [locality for locality in collection if locality != current] or [current]
    return others[_random_below(len(others), draw)]


@lru_cache(maxsize=128)
def _fixed_localities(recipe: Recipe, program: int) -> tuple[RankedPages, ...]:
    """Distinct localities, each overlapping the one made before it wherever that can be done."""
    draw = random_stream(recipe.seed, f"{program} localities")
    found: dict[frozenset[Page], RankedPages] = {}
    last: RankedPages = ()
    while len(found) < recipe.localities:
        last = _overlapping(recipe, last, draw)
        while frozenset(last) in found:
            last = _overlapping(recipe, (), draw)
        found[frozenset(last)] = last
    return tuple(found.values())


def _overlapping(recipe: Recipe, current: RankedPages, draw: Draw) -> RankedPages:
    """A locality that shares exactly `kept` pages with the current one."""
    size = _random_around(recipe.size, recipe.spread, draw)
    pages = _shuffled(current, draw)[: recipe.kept]
    taken = set(current)
    while len(pages) < size:
        page = _random_below(recipe.pages, draw)
        if page not in taken:
            taken.add(page)
            pages.append(page)
    return tuple(_shuffled(pages, draw))


def _random_below(limit: int, draw: Draw) -> int:
    return int(draw() * limit)


def _random_around(mean: int, spread: int, draw: Draw) -> int:
    return mean - spread + _random_below(2 * spread + 1, draw)


def _shuffled(pages: Sequence[Page], draw: Draw) -> list[Page]:
    return sorted(pages, key=lambda _: draw())


def _locality_name(number: int) -> str:
    """A, B ... Z, AA, AB ..."""
    higher, last = divmod(number, 26)
    prefix = _locality_name(higher - 1) if higher else ""
    return prefix + chr(ord("A") + last)
