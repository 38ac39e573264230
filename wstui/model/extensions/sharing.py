"""Programs that share pages, and so need less memory than the sum of their working sets.

`Sharing.build` runs any traces together. `copies_of` runs several copies of one.
"""

from collections.abc import Sequence, Set
from dataclasses import replace

import numpy as np

from wstui.model.extensions.base import Amounts, Extension
from wstui.model.gaps import NEVER
from wstui.model.index import GapIndex
from wstui.model.locality import check_whole, draw_many, random_stream
from wstui.model.trace import Page, Pages, Trace
from wstui.model.windows import checked_window
from wstui.util.errors import InputError
from wstui.util.progress import Work, stage

_MOST_PROGRAMS = 64
_PAGES_BETWEEN_REPORTS = 10_000


class Sharing(Extension):
    """Programs that run in step until the shortest ends: the sum of their w, and their union's.

    Interleave the n strings, taking one reference from each in turn. The union of the programs'
    W(t, T) is then simply W(n·t, n·T) of that one string. With nothing shared, it gives the sum.
    """

    def __init__(self, traces: Sequence[Trace], unshared: GapIndex, shared: GapIndex) -> None:
        self._programs = len(traces)
        self._unshared = unshared
        self._shared = shared
        self.length = min(map(len, traces))

    @classmethod
    def build(cls, traces: Sequence[Trace], shared: Set[str] | None = None) -> Work["Sharing"]:
        """Pages with one label are one page if it is in `shared`, or always if that is None."""
        check_whole("programs", len(traces), 1, _MOST_PROGRAMS)
        unknown = set(shared or ()).difference(*(trace.labels for trace in traces))
        if unknown:
            raise InputError(f"no program has a page {min(unknown)!r} to share")
        without_sharing = yield from stage(_interleave(traces, frozenset()), 0, 2)
        with_sharing = yield from stage(_interleave(traces, shared), 1, 2)
        return cls(traces, without_sharing, with_sharing)

    def at(self, t: int, window: int) -> list[tuple[str, tuple[int, ...]]]:
        """Each page of the union: its label, and the programs whose working sets hold it."""
        self._check(t, t, window)
        n = self._programs
        end = self._shared.origin + n * t
        # The references in the window, with a row for each time and a column for each program.
        recent = self._shared.string[max(0, end - n * window) : end].reshape(-1, n)
        users: dict[Page, tuple[int, ...]] = {}
        for program in range(n):
            for page in _distinct(recent[:, program]):
                users[page] = (*users.get(page, ()), program)
        return [(self._shared.trace.labels[page], users[page]) for page in sorted(users)]

    def sizes(self, first: int, last: int, window: int) -> dict[str, Amounts]:
        self._check(first, last, window)
        n = self._programs
        return {
            name: gap_index.sizes(n * first, n * last, n * window)[::n].astype(np.int64)
            for name, gap_index in (("sum", self._unshared), ("union", self._shared))
        }

    def _check(self, first: int, last: int, window: int) -> None:
        checked_window(window)
        check_whole("t", first, 1, self.length)
        check_whole("t", last, first, self.length)


def _distinct(references: Pages) -> list[Page]:
    """The pages that occur, in order of number. Counting is quicker than sorting."""
    return list(np.flatnonzero(np.bincount(references)).tolist())


def _interleave(traces: Sequence[Trace], shared: Set[str] | None) -> Work[GapIndex]:
    """Index one string that takes a reference from each trace in turn."""
    length = min(map(len, traces))
    history_length = max(len(trace.history) for trace in traces)
    if (history_length + length) * len(traces) >= NEVER:
        raise InputError("these programs are too long to run together")
    # A page of the new string is a label and its owner. A shared page has no owner.
    numbers: dict[tuple[str, int | None], Page] = {}
    # A row for each time and a column for each program, so reading it by rows interleaves them.
    table = np.empty((history_length + length, len(traces)), np.int32)
    for program, trace in enumerate(traces):
        string = np.concatenate([trace.history, trace.references[:length]])
        new_number = np.zeros(len(trace.labels), np.int32)
        for page in _distinct(string):
            label = trace.labels[page]
            owner = None if shared is None or label in shared else program
            new_number[page] = numbers.setdefault((label, owner), len(numbers))
            if len(numbers) % _PAGES_BETWEEN_REPORTS == 0:
                yield program / len(traces) / 2
        # Repeating the oldest reference lengthens a history without changing any working set.
        padded = np.pad(string, (history_length - len(trace.history), 0), "edge")
        table[:, program] = new_number[padded]
    labels = [label for label, _ in numbers]
    merged = Trace(table[history_length:].ravel(), labels, history=table[:history_length].ravel())
    return (yield from stage(GapIndex.build(merged), 1, 2))


def staggered(trace: Trace, programs: int, seed: int = 1, most: int = 250_000) -> list[Trace]:
    """Copies of one program to run together, for at most `most` references.

    The first starts at the start. The others start at seeded points, and wrap round.
    """
    check_whole("programs", programs, 1, _MOST_PROGRAMS)
    draw = random_stream(seed, "copies")
    times = np.arange(min(len(trace), most))
    offsets = [0, *(int(draw() * len(trace)) for _ in range(programs - 1))]
    strings = (trace.references.take(times + offset, mode="wrap") for offset in offsets)
    first, *others = (Trace(string, trace.labels) for string in strings)
    return [replace(first, history=trace.history), *others]


def code_pages(trace: Trace, seed: int = 1, number: int | None = None) -> frozenset[str]:
    """What copies of a program would share: its instruction pages, or else a seeded half.

    Given a number, it takes that many: instruction pages first, then others in a seeded order.
    """
    is_used = np.zeros(len(trace.labels), np.bool_)
    is_used[trace.references] = True
    is_code = np.zeros(len(trace.labels), np.bool_)
    if trace.instructions is not None:
        is_code[trace.references[trace.instructions]] = True
    pages = np.flatnonzero(is_used)
    if number is None:
        number = (len(pages) + 1) // 2 if trace.instructions is None else int(is_code.sum())
    # Every draw is between 0 and 1, so taking 1 away puts an instruction page before all others.
    draws = draw_many(random_stream(seed, "code"), len(pages))
    order = np.argsort(np.where(is_code[pages], draws - 1, draws), kind="stable")
    return frozenset(trace.labels[page] for page in pages[order[:number]].tolist())


def copies_of(
    trace: Trace, programs: int, shared: int | None = None, seed: int = 1
) -> Work[tuple[Sharing, frozenset[str]]]:
    """Staggered copies of one program that share so many of its pages, and which those are."""
    if shared is not None:
        check_whole("shared", shared, 0, trace.page_count)
    pages = code_pages(trace, seed, shared)
    sharing = yield from Sharing.build(staggered(trace, programs, seed), pages)
    return sharing, pages
