"""Collects references as they are read, and makes the Trace.

This is the one place for the page size, --only, --skip, --limit and the limits on size. A reader
calls `add` with each `Batch` that it finds, and `build` at the end.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wstui.model.program import ProgramMap
from wstui.model.trace import Pages, Trace
from wstui.readers.attribution import Attribution
from wstui.readers.batch import NO_KEYS, Batch, Flags, Indices, Keys
from wstui.readers.numbering import Numbering
from wstui.readers.options import MOST_PAGES, MOST_REFERENCES, ReadOptions, WithoutOrigins
from wstui.readers.vocabulary import TOO_MANY_PAGES, Vocabulary
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import count

ADDRESSES_KEPT = 4096
_BLOCK = 1 << 18
_LABELS_SAMPLED = 200


class _FlagStore:
    """A flag for each reference, which takes no memory until one of them is set."""

    def __init__(self) -> None:
        self._bytes = bytearray()

    def put(self, start: int, flags: Flags | None) -> None:
        if flags is not None and flags.any():
            self._bytes += bytes(start - len(self._bytes))
            self._bytes += flags.tobytes()

    def array(self, length: int) -> Flags | None:
        """None if no flag is set."""
        if not self._bytes:
            return None
        self._bytes += bytes(length - len(self._bytes))
        return np.frombuffer(self._bytes, np.bool_)


class Builder:
    """Gives pages provisional numbers as they come, and puts them in order at the end."""

    def __init__(self, options: ReadOptions, vocabulary: Vocabulary, page_size: int | None) -> None:
        self.options = options
        self.vocabulary = vocabulary
        self.page_size = page_size
        # The references met, those of them that --only lets through, and those kept.
        self.met = 0
        self.eligible = 0
        self.kept = 0
        # How many of those met could not be read in bulk.
        self.read_singly = 0
        self.processes: dict[str, int] = {}
        # With --process-column, pages get names such as 21:7 from a vocabulary of their own.
        self._page_names = Vocabulary() if options.process_column else vocabulary
        self._numbering = Numbering()
        # A bytearray grows in place, so the references are never held twice.
        self._references = bytearray()
        self._instructions = _FlagStore()
        self._writes = _FlagStore()
        self.is_recording = False
        self._attribution: Attribution | None = None
        self._addresses: list[int] = []
        self._final_numbers: Pages = np.zeros(0, np.int32)

    @property
    def full(self) -> bool:
        return self.kept == self.options.limit

    def attribute_to(self, recorded: ProgramMap | None) -> None:
        """Say which program made the references, if that is known, before adding any."""
        if recorded and self.page_size:
            self.page_size = self.options.page_size or recorded.page_size or self.page_size
            self.is_recording = True
            # Fetches that only mark lines are dropped by the attribution.
            if not (isinstance(self.options, WithoutOrigins) and recorded.counts_fetches):
                self._attribution = Attribution(recorded)

    def add(self, batch: Batch) -> None:
        options = self.options
        if self._attribution:
            batch = self._attribution.attributed(batch)
        self.met += len(batch)
        if options.only:
            if batch.instructions is None:
                raise self.cannot_filter()
            batch = batch[batch.instructions == (options.only == "instructions")]
        self.check_room(len(batch))
        start = max(0, options.skip - self.eligible)
        end = start + options.limit - self.kept if options.limit else None
        self.eligible += len(batch)
        batch = batch[start:end]
        self._instructions.put(self.kept, batch.instructions)
        self._writes.put(self.kept, batch.writes)
        if self._attribution:
            self._attribution.keep(batch)
        self.kept += len(batch)
        if self.page_size:
            self._addresses += batch.values[: ADDRESSES_KEPT - len(self._addresses)].tolist()
        pages = self.pages_of(batch.values)
        if batch.processes is not None:
            pages = self.pages_of_processes(pages, batch.processes)
        self._references += self.register(pages).tobytes()

    def add_runs(self, batch: Batch, lengths: Keys) -> None:
        """Each reference starts a run of pages, or of addresses, that follow one another."""
        batch = batch[lengths > 0]
        lengths = lengths[lengths > 0]
        last_values = batch.values + (lengths - np.uint64(1))
        if (last_values < batch.values).any():
            raise InputError("A range in --count-column ends at a number too large for 64 bits.")
        spans = self.pages_of(last_values) - self.pages_of(batch.values)
        if len(spans) and spans.max() >= MOST_PAGES:
            raise InputError(
                f"A range in --count-column covers more than {MOST_PAGES:,} pages, which is the "
                "limit. If the counts are in bytes, give --page-size."
            )
        page_counts = spans.astype(np.intp) + 1
        if not self.options.only:
            self.check_room(int(page_counts.sum()))
        for part in self._expanded(batch, page_counts):
            self.add(part)
            if self.full:
                return

    def _expanded(self, batch: Batch, page_counts: Indices) -> Iterator[Batch]:
        """A reference for each page of each run, in blocks, since runs may be very long."""
        ends = np.cumsum(page_counts)
        total = int(page_counts.sum())
        size = np.uint64(self.page_size or 1)
        for start in range(0, total, _BLOCK):
            places = np.arange(start, min(start + _BLOCK, total))
            runs = np.searchsorted(ends, places, side="right")
            offsets = (places - (ends - page_counts)[runs]).astype(np.uint64)
            part = batch[runs]
            page_starts = (part.values // size + offsets) * size
            yield replace(part, values=np.maximum(part.values, page_starts))

    def check_room(self, coming: int) -> None:
        """Refuse the source if `coming` more references would make it too long."""
        wanted = self.eligible + coming - self.options.skip
        if self.options.limit:
            wanted = min(wanted, self.options.limit)
        if wanted > MOST_REFERENCES:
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
        """The label of the page that an address or a key means."""
        return self.vocabulary.label(value // (self.page_size or 1))

    def has_short_labels(self) -> bool:
        """Whether every page so far is one character."""
        keys = self._numbering.keys[:_LABELS_SAMPLED].tolist()
        return all(len(self.vocabulary.label(key)) == 1 for key in keys)

    def pages_of(self, values: Keys) -> Keys:
        return values // np.uint64(self.page_size) if self.page_size else values

    def process_index(self, name: str) -> int:
        return self.processes.setdefault(name, len(self.processes))

    def pages_of_processes(self, pages: Keys, processes: Indices) -> Keys:
        """Keys that differ wherever the page or its process differs."""
        names = list(self.processes)
        distinct_pages, page_indices = np.unique(pages, return_inverse=True)
        labels = [self.vocabulary.label(page) for page in distinct_pages.tolist()]
        pairs, pair_indices = np.unique(page_indices * len(names) + processes, return_inverse=True)
        keys = []
        for pair in pairs.tolist():
            page, process = divmod(pair, len(names))
            keys.append(self._page_names.name(f"{names[process]}:{labels[page]}"))
        return np.array(keys, np.uint64)[pair_indices]

    def register(self, pages: Keys) -> Pages:
        """Provisional numbers for pages, which `final` turns into those of the trace."""
        numbers = self._numbering.number(pages)
        if self._numbering.count > MOST_PAGES:
            raise InputError(TOO_MANY_PAGES)
        return numbers

    def final(self, provisional: Pages) -> Pages:
        return self._final_numbers[provisional]

    def build(self, history: Keys = NO_KEYS) -> Work[Trace]:
        """Call once, after every page has been registered. The history is keys of pages."""
        if not self.kept:
            raise InputError(self._why_empty())
        provisional_history = self.register(history)
        order, labels = yield from self._page_names.arrange(self._numbering.keys)
        self._final_numbers = np.empty(len(order), np.int32)
        self._final_numbers[order] = np.arange(len(order))
        references = np.frombuffer(self._references, np.int32)
        for start in range(0, len(references), _BLOCK):
            block = references[start : start + _BLOCK]
            block[:] = self._final_numbers.take(block)
            yield 1.0
        return Trace(
            references,
            labels,
            self.final(provisional_history),
            instructions=self._instructions.array(self.kept),
            page_size=self.page_size,
            addresses=tuple(self._addresses),
            writes=self._writes.array(self.kept),
            origins=self._attribution.origins() if self._attribution else None,
        )

    def _why_empty(self) -> str:
        if not self.met:
            return "There are no references to read. A reference string looks like 1 3 2 1 2 3."
        if not self.eligible:
            return f"--only {self.options.only} leaves none of the {count(self.met, 'reference')}."
        return f"--skip {self.options.skip} leaves none of the {count(self.eligible, 'reference')}."
