"""Finds the pages and the times in an answer, however they are spelled.

PageFinder(trace.labels).pages("[1*, 3, -]")     # ["1", "3"]
time_in("t=3")                                   # 3
"""

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from wstui.course.homework.answers import MOST_STEPS
from wstui.course.homework.parsing.fault_marks import DECORATION, is_blank, is_mark
from wstui.course.homework.parsing.row_labels import role_of
from wstui.readers.vocabulary import page_key
from wstui.util.errors import InputError
from wstui.util.text import quoted

_TIME = re.compile(r"(?:t|time|step)?\s*[=_]?\s*([0-9]{1,9})[:.)]?", re.IGNORECASE)
_NOTE_ON_PAGE = re.compile(
    r"(?<=[\w*+])\s?\((?:[01]|[01], ?[01]|[a-z*]{1,5}|[rmu]=[01][^()]*)\)|(?<=\w)[:/][wr01]\b",
    re.IGNORECASE,
)
_RAISED_OR_LOWERED = re.compile("[⁰¹²³⁴-⁹₀-₉]+")
_RANGE = re.compile(r"([0-9]{1,9})(?:-|–|\.\.\.?|…)([0-9]{1,9})")


def time_in(cell: str) -> int | None:
    """The time in `3`, `t3`, `t=3` or `3:`."""
    match = _TIME.fullmatch(cell.strip())
    return int(match[1]) if match else None


def is_rising(numbers: Sequence[int]) -> bool:
    return all(earlier < later for earlier, later in pairwise(numbers))


def range_in(word: str) -> range | None:
    """The numbers of `1-7` or `1..7`, if the word is a range that goes upwards."""
    match = _RANGE.fullmatch(word)
    if not match or not 0 < int(match[2]) - int(match[1]) <= MOST_STEPS:
        return None
    return range(int(match[1]), int(match[2]) + 1)


class PageFinder:
    """Finds the string's pages in text, however they are spelled or marked."""

    def __init__(self, labels: Sequence[str]) -> None:
        self._labels = labels
        self._cells: dict[str, list[str] | None] = {}

    @cached_property
    def _exact(self) -> frozenset[str]:
        return frozenset(self._labels)

    @cached_property
    def _by_key(self) -> dict[int | str, str]:
        return {page_key(label): label for label in self._labels}

    @cached_property
    def are_single_characters(self) -> bool:
        return all(len(label) == 1 for label in self._labels)

    @cached_property
    def _are_hex(self) -> bool:
        return all(label.startswith("0x") for label in self._labels)

    def page(self, word: str) -> str | None:
        """The one page that a word names, without its marks."""
        if word in self._exact:
            return word
        bare = _NOTE_ON_PAGE.sub("", _RAISED_OR_LOWERED.sub("", word))
        bare = bare.strip(DECORATION + "()[] ").removesuffix(".")
        for spelling in (word, bare, re.sub(r"^[wr](?=\d)|(?<=\d)[wr]$", "", bare, flags=re.I)):
            if spelling in self._exact:
                return spelling
            if self._are_hex and not spelling.lower().startswith("0x"):
                spelling = "0x" + spelling
            if page_key(spelling) in self._by_key:
                return self._by_key[page_key(spelling)]
        return None

    def pages(self, text: str) -> list[str]:
        """The pages in `1 3`, `{1, 3}`, `13` or `[1*, 3, -]`. Raises InputError at other words."""
        if page := self.page(text.strip()):
            return [page]
        found = []
        for word in re.split(r"[\s,;|{}\[\]()]+", _NOTE_ON_PAGE.sub("", text)):
            found += self._pages_in_word(word, in_braces="{" in text)
        return found

    def _pages_in_word(self, word: str, in_braces: bool) -> list[str]:
        if page := self.page(word):
            return [page]
        if is_blank(word) or word.lower() in ("page", "pages", "and", "*"):
            return []
        # Outside braces, a dash only parts the frames: 1-3-2.
        parts = [part for part in re.split(r"[-–/]", word) if part]
        if (numbers := range_in(word)) and (in_braces or len(parts) == 1):
            parts = [str(number) for number in numbers]
        elif self.are_single_characters:
            parts = [letter for letter in word if letter not in DECORATION + "-–/.·"]
        pages = [page for part in parts if (page := self.page(part))]
        if len(pages) < len(parts):
            raise InputError(
                f"This string has no page {quoted(word, 20)}. Put spaces between pages."
            )
        return pages

    def in_cell(self, cell: str) -> list[str] | None:
        """As `pages`, but None if the cell holds anything else."""
        if cell not in self._cells:
            try:
                self._cells[cell] = self.pages(cell)
            except InputError:
                self._cells[cell] = None
        return self._cells[cell]

    def is_value(self, cell: str) -> bool:
        """Whether it could be a cell of a table's body, as opposed to a label or prose."""
        if is_mark(cell) or time_in(cell) is not None or cell in ("w", "W", '"'):
            return True
        # With pages named by letters, a label such as `ref` may spell several of them.
        if role_of(cell) is not None and self.page(cell) is None:
            return False
        return self.in_cell(cell) is not None
