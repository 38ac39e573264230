"""Collects references as they are read: the one place for page size, --only, --skip and --limit."""

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Pages, Trace
from wstui.readers.numbering import Keys, Numbering
from wstui.readers.options import MOST_PAGES, MOST_REFERENCES, ReadOptions
from wstui.readers.vocabulary import TOO_MANY_PAGES, Vocabulary
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import count

Marks = NDArray[np.bool_]

ADDRESSES_KEPT = 4096
_BLOCK = 1 << 18


class Builder:
    def __init__(self, options: ReadOptions, vocabulary: Vocabulary, page_size: int | None) -> None:
        self.options = options
        self.vocabulary = vocabulary
        self.page_size = page_size
        # References met, those of them that --only lets through, and those kept.
        self.met = self.eligible = self.kept = 0
        # How many of those met had to be read one by one.
        self.slow = 0
        self._numbering = Numbering()
        # A bytearray grows in place, so the references are never held twice.
        self._references = bytearray()
        self._instructions = bytearray()
        self._addresses: list[int] = []
        self._ranks: Pages = np.zeros(0, np.int32)

    @property
    def full(self) -> bool:
        return self.kept == self.options.limit

    def add(self, values: Keys, instructions: Marks | None = None) -> None:
        """Take addresses if there is a page size, and otherwise the keys of pages."""
        options = self.options
        self.met += len(values)
        if options.only:
            if instructions is None:
                raise self.cannot_filter()
            wanted = instructions == (options.only == "instructions")
            values, instructions = values[wanted], instructions[wanted]
        first = max(0, options.skip - self.eligible)
        cut = slice(first, first + options.limit - self.kept if options.limit else None)
        self.eligible += len(values)
        values = values[cut]
        self.kept += len(values)
        self.check_room(0)
        if instructions is not None:
            self._instructions += instructions[cut].tobytes()
        if self.page_size:
            self._addresses += values[: ADDRESSES_KEPT - len(self._addresses)].tolist()
        self._references += self.enrol(values).tobytes()

    @property
    def may_overflow(self) -> bool:
        """Whether every reference to come, past those skipped, counts towards the most allowed."""
        limit = self.options.limit
        return not self.options.only and (limit is None or limit > MOST_REFERENCES)

    def check_room(self, coming: int) -> None:
        unskipped = self.eligible + coming - self.options.skip
        if min(unskipped, self.options.limit or unskipped) > MOST_REFERENCES:
            raise InputError(
                f"There are more than {MOST_REFERENCES:,} references. "
                "Read part of them with --limit, and --skip to start later."
            )

    def cannot_filter(self) -> InputError:
        return InputError(
            f"--only {self.options.only} cannot apply: "
            "this source does not say which references fetch instructions."
        )

    def label(self, value: int) -> str:
        return self.vocabulary.label(value // (self.page_size or 1))

    def has_short_labels(self) -> bool:
        """Whether every page so far is one character."""
        return all(
            len(self.vocabulary.label(key)) == 1 for key in self._numbering.keys[:200].tolist()
        )

    def enrol(self, values: Keys) -> Pages:
        """Provisional numbers for pages, which `final` turns into those of the trace."""
        pages = values // np.uint64(self.page_size) if self.page_size else values
        numbers = self._numbering.number(pages)
        if self._numbering.count > MOST_PAGES:
            raise InputError(TOO_MANY_PAGES)
        return numbers

    def final(self, provisional: Pages) -> Pages:
        return self._ranks[provisional]

    def build(self, history: Keys) -> Work[Trace]:
        """Call once, after every page has been enrolled."""
        if not self.kept:
            raise InputError(self._why_empty())
        before = self.enrol(history)
        order, labels = yield from self.vocabulary.arrange(self._numbering.keys)
        self._ranks = np.empty(len(order), np.int32)
        self._ranks[order] = np.arange(len(order))
        references = np.frombuffer(self._references, np.int32)
        for start in range(0, len(references), _BLOCK):
            block = references[start : start + _BLOCK]
            block[:] = self._ranks.take(block)
            yield 1.0
        marks = np.frombuffer(self._instructions, np.bool_) if self._instructions else None
        return Trace(
            references,
            labels,
            self.final(before),
            instructions=marks,
            page_size=self.page_size,
            addresses=tuple(self._addresses),
        )

    def _why_empty(self) -> str:
        if not self.met:
            return "There are no references to read. A reference string looks like 1 3 2 1 2 3."
        if not self.eligible:
            return f"--only {self.options.only} leaves none of the {count(self.met, 'reference')}."
        return f"--skip {self.options.skip} leaves none of the {count(self.eligible, 'reference')}."


def summarise(trace: Trace, options: ReadOptions, *how: str) -> str:
    """'17 references, 6 pages, one per character'."""
    pages = count(trace.page_count, "page")
    parts = [
        count(len(trace), "reference"),
        f"{pages} of {count(trace.page_size, 'byte')}" if trace.page_size else pages,
        *how,
    ]
    if trace.path:
        parts.append(
            count(len({stay.locality.name for stay in trace.path}), "locality", "localities")
        )
    if len(trace.history):
        parts.append(f"a history of {len(trace.history):,}")
    if options.only:
        parts.append(f"{options.only} only")
    if options.skip:
        parts.append(f"after skipping {options.skip:,}")
    if options.limit == len(trace):
        parts.append("up to the limit")
    return ", ".join(part for part in parts if part)
