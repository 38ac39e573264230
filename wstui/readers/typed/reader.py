"""Reads a reference string as people type it: `A: 1 3 2 | B: 6 4 5`.

`parser.py` turns the text into lists of words. This turns the words into pages, keeps track of
the labelled parts, and gathers the notices.
"""

from dataclasses import replace
from itertools import islice

import numpy as np

from wstui.readers import digits
from wstui.readers.batch import NO_KEYS, Batch, Keys
from wstui.readers.builder import Builder
from wstui.readers.history import HistoryReader
from wstui.readers.notices import (
    WORDS_NOT_CHARACTERS,
    about_addresses,
    about_bits,
    about_capitals,
    about_leading_count,
    about_punctuation,
    about_rare_names,
    about_words,
)
from wstui.readers.options import (
    MOST_REFERENCES,
    TYPED_FORMATS,
    ReadOptions,
)
from wstui.readers.result import ReadResult, summarise
from wstui.readers.syntax import at_line
from wstui.readers.typed.joined_lines import about_joined_lines
from wstui.readers.typed.localities import Part, as_localities, path_through
from wstui.readers.typed.marks import WRITE
from wstui.readers.typed.outline import TextSegment
from wstui.readers.typed.parser import TypedParser
from wstui.readers.typed.words import MOST_RUNS, Speller, looks_unbroken, split, without_marks
from wstui.readers.vocabulary import Vocabulary
from wstui.util.errors import InputError
from wstui.util.progress import Work

# Shorter text is quicker to split than to hand to numpy.
_WORTH_VECTORISING = 2000
_MOST_CHARACTERS_HELD = 2_000_000
_MOST_SEGMENTS_HELD = 100
_MOST_PARTS = 500_000
# Someone who types both `a` and `A` means one page, but a longer string is likely to be data.
_MOST_TYPED_BY_HAND = 50
# How much of the start is looked at for notices.
_SEGMENTS_JUDGED = 20
_CHARACTERS_JUDGED = 400
_WORDS_JUDGED = 8


class TypedReader:
    """Give `feed_text` the text in pieces that end between pages, and then run `result`."""

    def __init__(self, options: ReadOptions, first_line: int = 1) -> None:
        for flag in options.column_flags:
            raise InputError(f"{flag} cannot apply: this is a reference string, not a table.")
        self.options = options
        page_size = options.stated_page_size
        if page_size and options.input_format in ("characters", "names"):
            raise InputError(f"--page-size cannot go with --input-format {options.input_format}.")
        self.builder = Builder(options, Vocabulary(), page_size)
        self.speller = Speller(
            self.builder.vocabulary,
            options.base or 10,
            addresses=bool(page_size),
            may_mix=options.input_format == "names",
        )
        self.speller.per_character = options.input_format == "characters"
        self.parser = TypedParser(options, first_line)
        self.outline = self.parser.outline
        self.notices = self.outline.notices
        self._parts = [Part("", first_line, 0, 0)]
        # Pages that --skip or --limit leave out still belong to their part's locality.
        self._left_out: dict[int, set[int]] = {}
        # The start is held back until it is known whether a page is a word or a character.
        self._held: list[TextSegment] | None = []
        self._first_words: list[str] = []

    @property
    def format(self) -> str:
        return "characters" if self.speller.per_character else self.options.input_format or "pages"

    @property
    def full(self) -> bool:
        """Past --limit, reading goes on while it may find more pages of the localities shown."""
        if not self.builder.full:
            return False
        if len(self._parts) <= 2 or self.builder.met > MOST_REFERENCES:
            return True
        return all(
            part.label.casefold() in self.outline.declared for part in self._parts if part.end
        )

    def feed_text(self, text: str) -> None:
        room = _MOST_PARTS - len(self._parts)
        segments = self.parser.parse(text, room + 1)
        if len(segments) > room:
            raise InputError(f"There are more than {_MOST_PARTS:,} labels and bars. Try --limit.")
        if self._held is None:
            self._add(segments)
            return
        self._held += segments
        if self._has_held_enough(self._held):
            self._release()

    def _has_held_enough(self, held: list[TextSegment]) -> bool:
        characters = sum(len(segment.text) for segment in held)
        if len(held) > _MOST_SEGMENTS_HELD or characters > _MOST_CHARACTERS_HELD:
            return True
        return len(self._words(held)) > MOST_RUNS

    def _release(self) -> None:
        held = self._held or []
        self._held = None
        if not self.outline.literal:
            if not (self.options.input_format or self.options.page_size):
                self._choose_words_or_characters(held)
            self._judge_start(held)
        self._add(held)

    def _choose_words_or_characters(self, whole: list[TextSegment]) -> None:
        text = " ".join(segment.text for segment in whole).strip()
        if len(text.split(maxsplit=2 * MOST_RUNS)) > 2 * MOST_RUNS:
            return
        if not looks_unbroken(self._words(whole)):
            return
        # A final comma makes a list, which is how one page called 123 is typed.
        if text.endswith(","):
            self.notices.append(WORDS_NOT_CHARACTERS)
            return
        self.speller.per_character = True
        self.notices.append(
            "Each character was read as a page. For a page per word, use --input-format pages."
        )

    def _judge_start(self, held: list[TextSegment]) -> None:
        pieces = [segment.text[:_CHARACTERS_JUDGED] for segment in held[:_SEGMENTS_JUDGED]]
        start = without_marks(" ".join(pieces))
        self._first_words = start.replace(",", " ").split()[:_WORDS_JUDGED]
        if self.options.input_format not in TYPED_FORMATS:
            self.notices += about_punctuation(start)
            if not self.speller.per_character:
                self.notices += about_bits(self._first_words)
        has_localities = sum(segment.label is not None for segment in held) > 1
        if not (has_localities or self.outline.has_bars):
            self.notices += about_joined_lines(held, self.options)

    def _words(self, segments: list[TextSegment]) -> list[str]:
        words = []
        for segment in segments:
            try:
                words += split(segment.text)
            except InputError:
                self._locate_error(segment, spell=False)
                raise
        return words

    def references(self, segment: TextSegment) -> Batch:
        """The pages of one segment, and which of them are written."""
        words = self.speller.pages_in(self._words([segment]))
        writes = None
        if WRITE in segment.text:
            writes = np.array([word.endswith(WRITE) for word in words], np.bool_)
        try:
            return Batch(self.speller.spell(words), writes=writes)
        except InputError:
            self._locate_error(segment, spell=True)
            raise

    def _locate_error(self, segment: TextSegment, spell: bool) -> None:
        """Go over a segment that failed, line by line, to say where."""
        for line, text in enumerate(segment.text.split("\n"), segment.line):
            try:
                words = split(text)
                if spell:
                    self.speller.spell(self.speller.pages_in(words))
            except InputError as error:
                if max(line, self.outline.line) == 1:
                    raise
                raise at_line(line, error) from None

    def _add(self, segments: list[TextSegment]) -> None:
        in_bulk = self._read_in_bulk(segments)
        batch, ends = in_bulk or self._read_word_by_word(segments)
        if self.parser.was_slow or not in_bulk:
            self.builder.read_singly += len(batch)
        offset = self.builder.met
        self.builder.add(batch)
        kept = range(self.options.skip, self.options.skip + self.builder.kept)
        start = 0
        for segment, end in zip(segments, ends, strict=True):
            if segment.label is not None:
                self._parts.append(Part(segment.label, segment.line, offset + start, 0))
            self._parts[-1].end = offset + end
            all_kept = offset + start in kept and offset + end - 1 in kept
            if not all_kept and (len(self._parts) > 1 or offset == 0):
                pages = self.builder.pages_of(batch.values[start:end]).tolist()
                self._left_out.setdefault(len(self._parts) - 1, set()).update(pages)
            start = end

    def _read_word_by_word(self, segments: list[TextSegment]) -> tuple[Batch, list[int]]:
        """The references, and how many of them there are up to the end of each segment."""
        batches = [self.references(segment) for segment in segments]
        keys = np.concatenate([NO_KEYS, *(batch.values for batch in batches)])
        writes = np.zeros(len(keys), np.bool_)
        ends = []
        end = 0
        for batch in batches:
            end += len(batch)
            ends.append(end)
            if batch.writes is not None:
                writes[end - len(batch) : end] = batch.writes
        return Batch(keys, writes=writes), ends

    def _read_in_bulk(self, segments: list[TextSegment]) -> tuple[Batch, list[int]] | None:
        """The same, for text that is only plain numbers. None for any other."""
        speller = self.speller
        text = " ".join(segment.text for segment in segments)
        only_names = speller.first_name and not speller.first_number
        if len(text) < _WORTH_VECTORISING or only_names or speller.per_character:
            return None
        prefixed = self.builder.vocabulary.in_hex
        if speller.base == 16 and not prefixed:
            return None
        found = digits.listed_numbers(text.encode(errors="replace"), prefixed, WRITE.encode())
        if found is None:
            return None
        speller.first_number = speller.first_number or str(found.values[0])
        limits = np.cumsum([len(segment.text) + 1 for segment in segments])
        ends = np.searchsorted(found.starts, limits).tolist()
        return Batch(found.values, writes=found.marked), ends

    def result(self) -> Work[ReadResult]:
        outline = self.outline
        builder = self.builder
        if self._held is not None:
            if not self._held and len(outline.declared) == 1:
                # `pages = {7, 0, 1}` with nothing after it is a string with a title.
                _, segments = outline.declared.popitem()
                self._held = self.parser.rewritten(segments)
            self._release()
        parts = self._localities()
        known = self._known_pages(parts)
        numbers = builder.register(np.concatenate([NO_KEYS, *known.values()]))
        trace = yield from builder.build(self._history())
        final = iter(builder.final(numbers).tolist())
        pages = {key: set(islice(final, len(keys))) for key, keys in known.items()}
        trace = replace(
            trace,
            path=path_through(parts, trace, self.options.skip, pages, set(outline.declared)),
            title=outline.title,
            window=outline.window,
            note=outline.note,
        )
        if not (self.options.input_format or outline.literal or self.notices):
            self.notices += (
                about_leading_count(trace, self._first_words, builder)
                or about_addresses(trace)
                or about_words(self.speller, trace)
            )
        if self.options.input_format == "names":
            self.notices += about_rare_names(trace)
        if len(trace) > _MOST_TYPED_BY_HAND:
            remedy = "put one on each line, and use --column 1 --input-format names"
            self.notices += about_capitals(self.builder.vocabulary, remedy)
        notices = (*self.parser.final_notices(), *self.notices)
        how = "one per character" if self.speller.per_character else ""
        return ReadResult(trace, self.format, summarise(trace, self.options, how), notices)

    def _localities(self) -> list[Part]:
        """The parts that are localities. A label that starts none is the title."""
        parts = [part for part in self._parts if part.label or part.start < part.end]
        if self.builder.full and parts[-1].start == parts[-1].end:
            parts.pop()
        return as_localities(parts, self.outline)

    def _known_pages(self, parts: list[Part]) -> dict[str, Keys]:
        """Pages of the localities on show that the references kept may not reveal."""
        first = self.options.skip
        end = first + self.builder.kept
        shown = {part.label.casefold() for part in parts if part.end > first and part.start < end}
        known: dict[str, set[int]] = {}
        for index, pages in self._left_out.items():
            known.setdefault(self._parts[index].label.casefold(), set()).update(pages)
        keys = {key: np.fromiter(pages, np.uint64) for key, pages in known.items()}
        for key, segments in self.outline.declared.items():
            batches = map(self.references, self.parser.rewritten(segments))
            keys[key] = self.builder.pages_of(np.concatenate([batch.values for batch in batches]))
        return {key: keys[key] for key in keys.keys() & shown}

    def _history(self) -> Keys:
        reader = HistoryReader(self.builder, self.speller, self.notices)
        is_stated = self.options.input_format or self.options.page_size
        may_be_unbroken = not (is_stated or self.speller.per_character)
        from_options = reader.from_options(may_be_unbroken)
        if from_options is not None:
            return from_options
        text = " ".join(self.outline.history)
        if not text:
            return NO_KEYS
        if self.options.skip:
            self.notices.append("The history was dropped, as --skip leaves a gap after it.")
            return NO_KEYS
        literal = self.outline.literal
        return reader.read(text, "The history", may_be_unbroken and not literal, literal)
