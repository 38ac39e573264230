"""Reference strings as people type them: `A: 1 3 2 | B: 6 4 5`."""

from dataclasses import replace
from itertools import islice

import numpy as np

from wstui.readers import digits
from wstui.readers.builder import Builder, summarise
from wstui.readers.notices import (
    WORDS_NOT_CHARACTERS,
    about_addresses,
    about_bits,
    about_first_line,
    about_punctuation,
    about_words,
)
from wstui.readers.numbering import Keys
from wstui.readers.options import (
    BASES,
    DEFAULT_PAGE_SIZE,
    MOST_REFERENCES,
    TYPED_FORMATS,
    ReadOptions,
)
from wstui.readers.result import ReadResult
from wstui.readers.typed.localities import Part, as_localities, path_through
from wstui.readers.typed.outline import Outline, Stretch, at_line
from wstui.readers.typed.words import Speller, history_keys, looks_unbroken, split
from wstui.readers.vocabulary import Vocabulary
from wstui.util.errors import InputError
from wstui.util.progress import Work

# Shorter text is quicker to split than to hand to numpy.
_WORTH_VECTORISING = 2000
_NO_KEYS: Keys = np.zeros(0, np.uint64)
_MOST_HELD = 2_000_000
_MOST_PARTS = 500_000


class TypedReader:
    """Fed the text in pieces that end between pages."""

    def __init__(self, options: ReadOptions) -> None:
        if options.column:
            raise InputError("--column cannot apply: this is a reference string, not a table.")
        self.options = options
        page_size = options.page_size
        if options.input_format in BASES:
            page_size = page_size or DEFAULT_PAGE_SIZE
        if page_size and options.input_format in ("characters", "names"):
            raise InputError(f"--page-size cannot go with --input-format {options.input_format}.")
        self.builder = Builder(options, Vocabulary(), page_size)
        base, may_mix = BASES.get(options.input_format or "", 10), options.input_format == "names"
        self.speller = Speller(self.builder.vocabulary, base, bool(page_size), may_mix)
        self.outline = Outline()
        self.notices = self.outline.notices
        self.per_character = options.input_format == "characters"
        self.parts = [Part("", 1, 0, 0)]
        # Pages that --skip or --limit leave out still belong to their part's locality.
        self._left_out: dict[int, set[int]] = {}
        # The start is held back until it is known whether a page is a word or a character.
        self._held: list[Stretch] | None = []

    @property
    def format(self) -> str:
        return "characters" if self.per_character else self.options.input_format or "pages"

    @property
    def full(self) -> bool:
        declared = self.outline.declared
        return self.builder.full and (
            len(self.parts) <= 2
            or self.builder.met > MOST_REFERENCES
            or all(part.label.casefold() in declared for part in self.parts if part.end)
        )

    def feed(self, text: str) -> None:
        room = _MOST_PARTS - len(self.parts)
        stretches = list(islice(self.outline.stretches(text), room + 1))
        if len(stretches) > room:
            raise InputError(f"There are more than {_MOST_PARTS:,} labels and bars. Try --limit.")
        if self._held is None:
            self._take(stretches)
            return
        self._held += stretches
        long = len(self._held) > 100 or sum(len(some.text) for some in self._held) > _MOST_HELD
        if long or len(self._words(self._held)) > 4:
            self._release()

    def _release(self) -> None:
        held, self._held = self._held or [], None
        if not (self.options.input_format or self.options.page_size or self.outline.versioned):
            self._choose_reading(held)
        if self.options.input_format not in TYPED_FORMATS and not self.outline.versioned:
            start = " ".join(some.text[:400] for some in held[:20])
            self.notices += about_punctuation(start)
            if not self.per_character:
                self.notices += about_bits(start.replace(",", " ").split()[:8])
            if held and held[0].label is None and not self.options.skip:
                self.notices += about_first_line(held[0].text[:400])
        self._take(held)

    def _choose_reading(self, whole: list[Stretch]) -> None:
        text = " ".join(stretch.text for stretch in whole).strip()
        if looks_unbroken(self._words(whole)):
            # A final comma makes a list, which is how one page called 123 is typed.
            self.per_character = not text.endswith(",")
            self.notices.append(
                "Each character was read as a page. For a page per word, use --input-format pages."
                if self.per_character
                else WORDS_NOT_CHARACTERS
            )

    def _words(self, stretches: list[Stretch]) -> list[str]:
        words = []
        for stretch in stretches:
            try:
                words += split(stretch.text)
            except InputError:
                self._blame(stretch, spell=False)
                raise
        return words

    def keys(self, stretch: Stretch) -> Keys:
        words = self._words([stretch])
        try:
            return self.speller.spell(list("".join(words)) if self.per_character else words)
        except InputError:
            self._blame(stretch, spell=True)
            raise

    def _blame(self, stretch: Stretch, spell: bool) -> None:
        """Go over a stretch that failed, line by line, to say where."""
        for line, text in enumerate(stretch.text.split("\n"), stretch.line):
            try:
                words = split(text)
                if spell:
                    self.speller.spell(list("".join(words)) if self.per_character else words)
            except InputError as error:
                raise at_line(line, error) if max(line, self.outline.line) > 1 else error from None

    def _take(self, stretches: list[Stretch]) -> None:
        keys, ends = self._read_quickly(stretches) or self._read_carefully(stretches)
        offset, start = self.builder.met, 0
        self.builder.add(keys)
        kept = range(self.options.skip, self.options.skip + self.builder.kept)
        for stretch, end in zip(stretches, ends, strict=True):
            if stretch.label is not None:
                self.parts.append(Part(stretch.label, stretch.line, offset + start, 0))
            self.parts[-1].end = offset + end
            whole = offset + start in kept and offset + end - 1 in kept
            if not whole and (len(self.parts) > 1 or offset == 0):
                self._left_out.setdefault(len(self.parts) - 1, set()).update(
                    keys[start:end].tolist()
                )
            start = end

    def _read_carefully(self, stretches: list[Stretch]) -> tuple[Keys, list[int]]:
        keys = [self.keys(stretch) for stretch in stretches]
        ends = np.cumsum([len(some) for some in keys], dtype=np.int64)
        self.builder.slow += sum(map(len, keys))
        return np.concatenate([_NO_KEYS, *keys]), ends.tolist()

    def _read_quickly(self, stretches: list[Stretch]) -> tuple[Keys, list[int]] | None:
        """Once the careful way has met numbers, more of the same kind are read in bulk."""
        text = " ".join(stretch.text for stretch in stretches)
        numeric = self.speller.addresses or self.speller.first_number
        if len(text) < _WORTH_VECTORISING or not numeric or self.per_character:
            return None
        hexadecimal = self.builder.vocabulary.in_hex
        found = digits.listed_numbers(text.encode(errors="replace"), hexadecimal)
        if found is None or (self.speller.base == 16 and not hexadecimal):
            return None
        keys, starts = found
        limits = np.cumsum([len(stretch.text) + 1 for stretch in stretches])
        return keys, np.searchsorted(starts, limits).tolist()

    def reading(self) -> Work[ReadResult]:
        outline, builder = self.outline, self.builder
        if self._held is not None:
            if not self._held and len(outline.declared) == 1:
                # `pages = {7, 0, 1}` with nothing after it is a string with a title.
                self._held = outline.declared.popitem()[1]
            self._release()
        parts = self._localities()
        known = self._known_pages(parts)
        numbers = builder.enrol(np.concatenate([_NO_KEYS, *known.values()]))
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
        if not (self.options.input_format or outline.versioned or self.notices):
            self.notices += about_addresses(trace) or about_words(self.speller, trace)
        how = "one per character" if self.per_character else ""
        return ReadResult(
            trace, self.format, summarise(trace, self.options, how), tuple(self.notices)
        )

    def _localities(self) -> list[Part]:
        """The parts that are localities. A label that starts none is the title."""
        parts = [part for part in self.parts if part.label or part.start < part.end]
        if self.builder.full and parts[-1].start == parts[-1].end:
            parts.pop()
        return as_localities(parts, self.outline)

    def _known_pages(self, parts: list[Part]) -> dict[str, Keys]:
        """Pages of the localities on show that the references kept may not reveal."""
        skip, kept = self.options.skip, self.builder.kept
        shown = {p.label.casefold() for p in parts if p.end > skip and p.start < skip + kept}
        known: dict[str, set[int]] = {}
        for index, pages in self._left_out.items():
            known.setdefault(self.parts[index].label.casefold(), set()).update(pages)
        keys = {key: np.fromiter(pages, np.uint64) for key, pages in known.items()}
        for key, stretches in self.outline.declared.items():
            keys[key] = np.concatenate([self.keys(stretch) for stretch in stretches])
        return {key: keys[key] for key in keys.keys() & shown}

    def _history(self) -> Keys:
        text, source = self.options.history, "--history"
        if text is None:
            text, source = " ".join(self.outline.history), "The history"
            if text and self.options.skip:
                self.notices.append("The history was dropped, as --skip leaves a gap after it.")
                return _NO_KEYS
        # The string 1 2 3 has no page called 321.
        stated = self.options.input_format or self.options.page_size or self.per_character
        saved = self.outline.versioned and self.options.history is None
        run = not (stated or saved) and looks_unbroken([text]) and self.builder.has_short_labels()
        if run:
            self.notices.append(
                f"{source} was read as a page per character. For one page, add a comma."
            )
        return history_keys(text, self.speller, run or self.per_character, source)
