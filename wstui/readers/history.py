"""Reads the references made before t = 1, from --history, --history-pages or a `history:` line.

A history is written like the references of its source, so beside addresses it is addresses.
Only --history-pages is always pages. Marks for writes are allowed, and count as reads.
"""

import re
from dataclasses import replace

import numpy as np

from wstui.readers.batch import NO_KEYS, Keys
from wstui.readers.builder import Builder
from wstui.readers.typed.marks import WRITE, MarkReader
from wstui.readers.typed.notation import Notation
from wstui.readers.typed.words import Speller, looks_unbroken, split
from wstui.util.errors import InputError
from wstui.util.text import quoted


def history_from_flags(builder: Builder, base: int, notices: list[str]) -> Keys:
    """For a source that is not typed, and so has no history of its own."""
    speller = Speller(builder.vocabulary, base, bool(builder.page_size), may_mix=True)
    history = HistoryReader(builder, speller, notices).from_options()
    return NO_KEYS if history is None else history


class HistoryReader:
    """`speller` is the one that read the references. Notices are added to `notices`."""

    def __init__(self, builder: Builder, speller: Speller, notices: list[str]) -> None:
        self._builder = builder
        self._speller = speller
        self._notices = notices

    def from_options(self, may_be_unbroken: bool = False) -> Keys | None:
        """The keys of the pages that the flags give, or None if they give no history."""
        options = self._builder.options
        if options.history_pages is not None:
            return self.read(options.history_pages, "--history-pages", may_be_unbroken)
        if options.history is not None:
            return self.read(options.history, "--history", may_be_unbroken)
        return None

    def read(
        self, text: str, origin: str, may_be_unbroken: bool = False, literal: bool = False
    ) -> Keys:
        """`origin` names the text in messages. In `literal` text, every word is one page."""
        speller = self._speller
        if speller.addresses and self._builder.options.history_pages is not None:
            speller = Speller(speller.vocabulary, base=10, addresses=False, may_mix=False)
        try:
            if self._builder.options.process_column:
                return self._with_processes(text, speller)
            words = split(text.replace(WRITE, "") if literal else self._plain(text))
            # The string 1 2 3 has no page called 321.
            if may_be_unbroken and looks_unbroken([text]) and self._builder.has_short_labels():
                self._notices.append(
                    f"{origin} was read as a page per character. For one page, add a comma."
                )
                words = list(text)
            return self._pages(words, speller)
        except InputError as error:
            raise InputError(f"{origin}: {error}") from None

    def _plain(self, text: str) -> str:
        """The text with its ranges written out and its marks removed."""
        options = self._builder.options
        marks = MarkReader(pages_are_names=bool(self._speller.vocabulary.names))
        notation = Notation(replace(options, limit=None), marks, self._notices)
        return notation.rewrite([marks.attached(text)])[0].replace(WRITE, "")

    def _pages(self, words: list[str], speller: Speller) -> Keys:
        values = speller.spell(speller.pages_in(words))
        if not speller.addresses:
            if self._speller.addresses and speller.first_name:
                raise InputError(f"{quoted(speller.first_name)} is not the number of a page.")
            return values
        pages = self._builder.pages_of(values)
        if len(pages) and (pages == pages[0]).all() and (len(pages) > 1 or pages[0] == 0):
            self._notices.append(
                "The history was read as addresses, like the trace, and all of it falls in one "
                "page. If it is a list of pages, use --history-pages."
            )
        return pages

    def _with_processes(self, text: str, speller: Speller) -> Keys:
        words = re.findall(r"[^\s,;]+", text)
        if not words:
            return NO_KEYS
        pairs = [word.partition(":") for word in words]
        if not all(process and page for process, _, page in pairs):
            raise InputError(
                "With --process-column, write each page after its process, as in 21:7."
            )
        processes = [self._builder.process_index(process) for process, _, _ in pairs]
        pages = self._pages([page for _, _, page in pairs], speller)
        return self._builder.pages_of_processes(pages, np.array(processes, np.intp))
