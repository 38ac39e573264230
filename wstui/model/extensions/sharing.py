"""Programs that share pages, and so need less memory than the sum of their working sets.

`Sharing.build` runs any traces together. `copies_of` runs several copies of one.
"""

from collections.abc import Sequence, Set
from dataclasses import replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from wstui.model.extensions.base import Amounts, Extension
from wstui.model.index import GapIndex
from wstui.model.locality import draw_many, random_stream
from wstui.model.trace import Page, Pages, Trace
from wstui.model.windows import checked_window
from wstui.util.errors import InputError, check_whole
from wstui.util.progress import Work, stage

_MOST_PROGRAMS = 64
# Of all the programs together, with their histories. The two indexes take 32 bytes for each.
_MOST_REFERENCES = 20_000_000
_NOT_SHARED = -1
_UNNUMBERED = -1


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
        _check_total_length(traces)
        labels = _listed_labels(traces)
        # Copies of one trace have the same list, which is gone through only once.
        known = frozenset[str]().union(*{id(names): names for names in labels}.values())
        if shared is None:
            shared = known
        if unknown := set(shared) - known:
            raise InputError(f"no program has a page {min(unknown)!r} to share")
        without_sharing = yield from stage(_interleave(traces, labels, frozenset()), 0, 2)
        with_sharing = yield from stage(_interleave(traces, labels, shared), 1, 2)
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
            for page in _distinct(recent[:, program]).tolist():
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


def _distinct(references: Pages) -> NDArray[np.intp]:
    """The pages that occur, in order of number. Counting is quicker than sorting."""
    return np.flatnonzero(np.bincount(references))


def _listed_labels(traces: Sequence[Trace]) -> list[list[str]]:
    """Each trace's labels as a list. A large trace makes them slowly, so copies share one list."""
    distinct = {id(trace.labels): trace.labels for trace in traces}
    listed = {key: list(labels) for key, labels in distinct.items()}
    return [listed[id(trace.labels)] for trace in traces]


def _check_total_length(traces: Sequence[Trace]) -> None:
    longest_history = max(len(trace.history) for trace in traces)
    total = (longest_history + min(map(len, traces))) * len(traces)
    if total > _MOST_REFERENCES:
        raise InputError(
            f"programs that run together can make at most {_MOST_REFERENCES:,} references in all, "
            f"counting their histories, and these would make {total:,}: "
            "use fewer programs or a shorter history"
        )


def _interleave(
    traces: Sequence[Trace], labels: Sequence[list[str]], shared: Set[str]
) -> Work[GapIndex]:
    """Index one string that takes a reference from each trace in turn."""
    length = min(map(len, traces))
    history_length = max(len(trace.history) for trace in traces)
    shared_index = {label: index for index, label in enumerate(shared)}
    # Each shared page's number in the new string, from when a program first uses it.
    shared_numbers = np.full(len(shared), _UNNUMBERED, np.int32)
    merged_labels: list[str] = []
    # A row for each time and a column for each program, so reading it by rows interleaves them.
    table = np.empty((history_length + length, len(traces)), np.int32)
    for program, trace in enumerate(traces):
        string = np.concatenate([trace.history, trace.references[:length]])
        pages = _distinct(string)
        own_labels = [labels[program][page] for page in pages.tolist()]
        indexes = np.array([shared_index.get(label, _NOT_SHARED) for label in own_labels])
        is_shared = indexes != _NOT_SHARED

        # A shared page keeps the number that it has. Every other page gets the next new one.
        numbers = np.full(len(pages), _UNNUMBERED, np.int32)
        numbers[is_shared] = shared_numbers[indexes[is_shared]]
        is_new = numbers == _UNNUMBERED
        numbers[is_new] = len(merged_labels) + np.arange(np.count_nonzero(is_new))
        merged_labels += compress(own_labels, is_new.tolist())
        shared_numbers[indexes[is_shared]] = numbers[is_shared]

        new_number = np.zeros(len(trace.labels), np.int32)
        new_number[pages] = numbers
        # Repeating the oldest reference lengthens a history without changing any working set.
        padded = np.pad(string, (history_length - len(trace.history), 0), "edge")
        table[:, program] = new_number[padded]
        yield (program + 1) / len(traces) / 2
    history = table[:history_length].ravel()
    merged = Trace(table[history_length:].ravel(), merged_labels, history=history)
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
