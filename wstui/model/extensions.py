"""The three extensions in the paper's conclusion, each built on the engine as it stands."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace
from random import Random
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import NEVER
from wstui.model.index import GapIndex
from wstui.model.locality import check_whole
from wstui.model.trace import Page, Trace
from wstui.model.windows import checked_window
from wstui.util.errors import InputError
from wstui.util.progress import Work, stage

Amounts: TypeAlias = NDArray[np.int64]

_BLOCK = 1 << 17
MOST_WORDS = 2**24
_MOST_PROGRAMS = 64


@dataclass(frozen=True)
class Summary:
    """An extension's sizes over the whole run, by their names."""

    length: int
    mean: dict[str, float]
    peak: dict[str, int]
    # The run in equal stretches: the time at which each starts, and the mean over it.
    starts: Amounts
    series: dict[str, NDArray[np.float64]]

    def coarsened(self, most: int) -> "Summary":
        """With neighbouring stretches joined, until there are at most so many."""
        firsts = np.arange(0, len(self.starts), -(-len(self.starts) // most))
        spans = np.diff(self.starts, append=self.length + 1)
        series = {
            name: np.add.reduceat(means * spans, firsts) / np.add.reduceat(spans, firsts)
            for name, means in self.series.items()
        }
        return replace(self, starts=self.starts[firsts], series=series)


class Extension(ABC):
    """Some named sizes, known at each t from 1 to `length`."""

    length: int

    @abstractmethod
    def sizes(self, first: int, last: int, window: int) -> dict[str, Amounts]:
        """Each size at times first..last."""

    def summary(self, window: int, stretches: int = 240) -> Work[Summary]:
        stretches = min(stretches, self.length)
        edges = np.arange(stretches + 1) * self.length // stretches
        sums: dict[str, NDArray[np.float64]] = {}
        peak: dict[str, int] = {}
        for start in range(0, self.length, _BLOCK):
            end = min(self.length, start + _BLOCK)
            stretch = np.repeat(np.arange(stretches), np.diff(edges.clip(start, end)))
            for name, sizes in self.sizes(start + 1, end, window).items():
                total = sums.setdefault(name, np.zeros(stretches))
                total += np.bincount(stretch, sizes, stretches)
                peak[name] = max(peak.get(name, 0), int(sizes.max()))
            yield end / self.length
        mean = {name: float(total.sum()) / self.length for name, total in sums.items()}
        series = {name: total / np.diff(edges) for name, total in sums.items()}
        return Summary(self.length, mean, peak, edges[:-1] + 1, series)


def parse_words(text: str) -> dict[str, int]:
    """Block sizes as people type them: `1=100, 2=64`."""
    given: dict[str, int] = {}
    for item in re.split(r"[,\s]+", re.sub(r"\s*=\s*", "=", text)):
        label, _, words = item.rpartition("=")
        if item and not (label and words.isascii() and words.isdigit() and len(words) < 19):
            raise InputError(f"block sizes are written like 1=100,2=64, not {item!r}")
        if label in given:
            raise InputError(f"block {label!r} is given two sizes")
        if item:
            given[label] = int(words)
    return given


def weighted_sizes(
    gap_index: GapIndex, weights: Amounts, first: int, last: int, window: int
) -> Amounts:
    """w(t, T) at times first..last, with each page counting for its weight."""
    times = gap_index.between(first, last)
    change: Amounts = gap_index.missing(first, last, window) * weights[gap_index.string[times]]
    leaving = np.flatnonzero(gap_index.leaving(first, last, window))
    change[leaving] -= weights[gap_index.string[times.start + leaving - checked_window(window)]]
    return np.cumsum(change) + int(weights[gap_index.members(first - 1, window)].sum())


class InstructionsAndData(Extension):
    """The instruction and data working sets, under one window over all the references.

    A page that is used in both ways is in both sets, so together they can exceed w.
    """

    def __init__(self, by_use: GapIndex) -> None:
        self._by_use, self.length = by_use, len(by_use.trace)

    @staticmethod
    def marks(trace: Trace) -> NDArray[np.bool_]:
        """Which references fetch instructions. It refuses a trace that leaves any unmarked."""
        if trace.instructions is None:
            raise InputError("this trace does not say which references fetch instructions")
        if len(trace.history):
            raise InputError("a history does not say which references fetch instructions")
        return trace.instructions

    @classmethod
    def build(cls, trace: Trace) -> Work["InstructionsAndData"]:
        marks = cls.marks(trace)
        # Page p becomes 2p as data and 2p + 1 as instructions.
        labels = [label for label in trace.labels for _ in range(2)]
        by_use = Trace(2 * trace.references + marks, labels)
        return cls((yield from GapIndex.build(by_use)))

    def at(self, t: int, window: int) -> dict[str, frozenset[Page]]:
        members = self._by_use.members(t, window).tolist()
        return {
            "instructions": frozenset(use // 2 for use in members if use % 2),
            "data": frozenset(use // 2 for use in members if not use % 2),
        }

    def sizes(self, first: int, last: int, window: int) -> dict[str, Amounts]:
        fetched = np.arange(len(self._by_use.trace.labels)) % 2
        instructions = weighted_sizes(self._by_use, fetched, first, last, window)
        data = self._by_use.sizes(first, last, window) - instructions
        return {"instructions": instructions, "data": data}


class Blocks(Extension):
    """Blocks of unequal size: in words, and padded to the largest as equal pages would be."""

    def __init__(self, gap_index: GapIndex, given: Mapping[str, int], seed: int = 1) -> None:
        """`given` has words by label. Every other block gets a seeded size, from 16 to 1,024."""
        labels = gap_index.trace.labels
        self.check(gap_index.trace, given)
        draws = np.fromiter(iter(Random(f"wstui {seed} blocks").random, None), float, len(labels))
        # Squaring makes small blocks the commonest, as small procedures are.
        self.words: Amounts = 16 * (1 + (64 * draws * draws).astype(np.int64))
        for label, words in given.items():
            self.words[labels.index(label)] = words
        self.largest = int(self.words.max())
        self._gap_index, self.length = gap_index, len(gap_index.trace)

    @staticmethod
    def check(trace: Trace, given: Mapping[str, int]) -> None:
        for label, words in given.items():
            if label not in trace.labels:
                raise InputError(f"the string has no block {label!r}")
            check_whole(f"the size of block {label!r}", words, 1, MOST_WORDS)

    def at(self, t: int, window: int) -> dict[Page, int]:
        """The blocks of W(t, T), each with its words."""
        return {
            block: int(self.words[block]) for block in self._gap_index.members(t, window).tolist()
        }

    def sizes(self, first: int, last: int, window: int) -> dict[str, Amounts]:
        blocks = self._gap_index.sizes(first, last, window).astype(np.int64)
        words = weighted_sizes(self._gap_index, self.words, first, last, window)
        return {"blocks": blocks, "words": words, "padded": blocks * self.largest}


class Sharing(Extension):
    """Programs that run in step until the shortest ends: the sum of their w, and their union's.

    Take the n strings in turn, a reference at a time. Then the union of their W(t, T) is simply
    W(n·t, n·T) of that one string.
    """

    def __init__(self, traces: Sequence[Trace], apart: GapIndex, joined: GapIndex) -> None:
        self._traces, self._apart, self._joined = traces, apart, joined
        self.length = min(map(len, traces))

    @classmethod
    def build(cls, traces: Sequence[Trace], shared: Set[str] | None = None) -> Work["Sharing"]:
        """Pages with one label are one page if it is in `shared`, or always if that is None."""
        check_whole("programs", len(traces), 1, _MOST_PROGRAMS)
        if shared and (unknown := set(shared).difference(*(trace.labels for trace in traces))):
            raise InputError(f"no program has a page {min(unknown)!r} to share")
        apart = yield from stage(_in_turn(traces, frozenset()), 0, 2)
        joined = yield from stage(_in_turn(traces, shared), 1, 2)
        return cls(traces, apart, joined)

    def at(self, t: int, window: int) -> list[tuple[str, tuple[int, ...]]]:
        """Each page of the union: its label, and the programs whose working sets hold it."""
        self._check(t, t, window)
        n, joined = len(self._traces), self._joined
        end = joined.origin + n * t
        recent = joined.string[max(0, end - n * window) : end].reshape(-1, n)
        users: dict[Page, tuple[int, ...]] = {}
        for program in range(n):
            for page in np.flatnonzero(np.bincount(recent[:, program])).tolist():
                users[page] = (*users.get(page, ()), program)
        return [(joined.trace.labels[page], users[page]) for page in sorted(users)]

    def sizes(self, first: int, last: int, window: int) -> dict[str, Amounts]:
        self._check(first, last, window)
        n = len(self._traces)
        return {
            name: gap_index.sizes(n * first, n * last, n * window)[::n].astype(np.int64)
            for name, gap_index in (("sum", self._apart), ("union", self._joined))
        }

    def _check(self, first: int, last: int, window: int) -> None:
        checked_window(window)
        check_whole("t", first, 1, self.length)
        check_whole("t", last, first, self.length)


def _in_turn(traces: Sequence[Trace], shared: Set[str] | None) -> Work[GapIndex]:
    length, past = min(map(len, traces)), max(len(trace.history) for trace in traces)
    if (past + length) * len(traces) >= NEVER:
        raise InputError("these programs are too long to run together")
    numbers: dict[tuple[str, int | None], Page] = {}
    table = np.empty((past + length, len(traces)), np.int32)
    for program, trace in enumerate(traces):
        string = np.concatenate([trace.history, trace.references[:length]])
        pages = np.zeros(len(trace.labels), np.int32)
        for page in np.flatnonzero(np.bincount(string)).tolist():
            label = trace.labels[page]
            owner = None if shared is None or label in shared else program
            pages[page] = numbers.setdefault((label, owner), len(numbers))
            if len(numbers) % 10_000 == 0:
                yield program / len(traces) / 2
        # Repeating the oldest reference lengthens a history without changing any working set.
        table[:, program] = pages[np.pad(string, (past - len(trace.history), 0), "edge")]
    labels = [label for label, _ in numbers]
    merged = Trace(table[past:].ravel(), labels, history=table[:past].ravel())
    return (yield from stage(GapIndex.build(merged), 1, 2))


def staggered(trace: Trace, programs: int, seed: int = 1, most: int = 250_000) -> list[Trace]:
    """Copies of one program to run together, for at most `most` references.

    The first starts at the start. The others start at seeded points, and wrap round.
    """
    check_whole("programs", programs, 1, _MOST_PROGRAMS)
    draw, times = Random(f"wstui {seed} copies").random, np.arange(min(len(trace), most))
    offsets = [0, *(int(draw() * len(trace)) for _ in range(programs - 1))]
    strings = (trace.references.take(times + offset, mode="wrap") for offset in offsets)
    first, *others = (Trace(string, trace.labels) for string in strings)
    return [replace(first, history=trace.history), *others]


def code_pages(trace: Trace, seed: int = 1, number: int | None = None) -> frozenset[str]:
    """What copies of a program would share: its instruction pages, or else a seeded half.

    Given a number, it takes that many: instruction pages first, then others in a seeded order.
    """
    fetched, used = np.zeros((2, len(trace.labels)), np.bool_)
    used[trace.references] = True
    if trace.instructions is not None:
        fetched[trace.references[trace.instructions]] = True
    pages = np.flatnonzero(used)
    if number is None:
        number = (len(pages) + 1) // 2 if trace.instructions is None else int(fetched.sum())
    draws = np.fromiter(iter(Random(f"wstui {seed} code").random, None), float, len(pages))
    chosen = pages[np.argsort(draws - fetched[pages], kind="stable")[:number]]
    return frozenset(trace.labels[page] for page in chosen.tolist())


def copies_of(
    trace: Trace, programs: int, shared: int | None = None, seed: int = 1
) -> Work[tuple[Sharing, frozenset[str]]]:
    """Staggered copies of one program that share so many of its pages, and which those are."""
    if shared is not None:
        check_whole("shared", shared, 0, trace.page_count)
    pages = code_pages(trace, seed, shared)
    return (yield from Sharing.build(staggered(trace, programs, seed), pages)), pages
