"""Splits a list of pages into words, and finds the page that each word means.

`speller.spell(split("7, 0 -> 1"))` gives the keys of three pages.
"""

import re
from urllib.parse import unquote

import numpy as np

from wstui.readers.batch import Keys
from wstui.readers.digits import listed_numbers
from wstui.readers.options import LONGEST_LABEL
from wstui.readers.typed.marks import WRITE
from wstui.readers.vocabulary import Vocabulary, check_address, number_in
from wstui.util.errors import InputError
from wstui.util.text import printable, quoted

DASHES = "\\-‐‑‒–—―−－\xad"
_INVISIBLE = "\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufe0f\ufeff"
_IGNORED = "\\[\\](){}<>⟨⟩（）【】「」'\"`‘’“”„«»" + _INVISIBLE
# Slides draw arrows and bullets in Symbol and Wingdings, which are copied as private characters.
_ARROWS = "→⇒⇨⇾⇢↦⟶⟹⟼➔➙➛➜➝➞➟➡➢➤⭢►▶🡪🡺\uf0ae\uf0de\uf0e0\uf0e8"
_BULLETS = "•◦▪■●·\uf0a7\uf0b7\uf0d8"
SEPARATORS = f"\\s,;，、；،؛…⋯⋮{_ARROWS}{_BULLETS}"
_PLAIN = re.compile(rf"[\w\s,{WRITE}]*")
_NEGATIVE = re.compile(rf"(?<![^\s,;，、；\[({{'\"])[{DASHES}]\d+")
_BREAK = re.compile(rf"(?:==?>|[{SEPARATORS}{DASHES}{_IGNORED}])++")
# Windows debuggers write a long address as 00007ff6`12345678.
_HALVES = re.compile(r"(?<=[0-9a-fA-F]{8})`(?=[0-9a-fA-F]{8}\b)")
_ELLIPSIS = re.compile(r"\.(?: ?\.)++")
_FULL_STOP = re.compile(rf"[.。](?=[{_IGNORED}]*[^\S\n]*$)", re.MULTILINE)
# Any other character in a name is written as in a URL: a/b is a%2Fb.
_NAME = re.compile(r"(?:[\w\u0300-\u036f]|%[0-9A-F]{2})+")
_PLAIN_NAMES = re.compile(rf"(?:[A-Za-z_]\w{{0,{LONGEST_LABEL - 1}}}+ )++", re.ASCII)
_REMEMBERED = 20_000
# A string printed in runs of one-character pages has few runs, which are long and use few pages.
MOST_RUNS = 4
_SHORTEST_LONE_RUN = 3
_SHORTEST_RUN = 5
_MOST_PAGES_IN_RUNS = 7
_SHORTEST_RUN_AMONG_COUNTS = 8


def split(text: str) -> list[str]:
    """The words between separators, brackets and quotes. Each keeps its mark for a write."""
    if _PLAIN.fullmatch(text):
        return text.replace(",", " ").split()
    if negative := _NEGATIVE.search(text):
        raise InputError(f"{quoted(negative[0])} is negative, and pages are numbered from 0.")
    if "`" in text:
        text = _HALVES.sub("", text)
    text = _FULL_STOP.sub(" ", _ELLIPSIS.sub(" ", text))
    return _BREAK.sub(" ", text).split()


def looks_unbroken(words: list[str]) -> bool:
    """Whether a whole string is runs of one-character pages, as the paper prints its own."""
    if not all(word.isalnum() and not word.lower().startswith("0x") for word in words):
        return False
    if len(words) == 1:
        return len(words[0]) >= _SHORTEST_LONE_RUN
    return (
        2 <= len(set(words)) == len(words) <= MOST_RUNS
        and min(map(len, words)) >= _SHORTEST_RUN
        and len(set("".join(words).casefold())) <= _MOST_PAGES_IN_RUNS
    )


def is_run_among_counts(words: list[str]) -> bool:
    """Whether the words are one long run of digits and a few small numbers."""
    long_words = [word for word in words if len(word) > 2]
    if not (2 <= len(words) <= MOST_RUNS and len(long_words) == 1):
        return False
    return long_words[0].isdecimal() and len(long_words[0]) >= _SHORTEST_RUN_AMONG_COUNTS


def are_times(words: list[str]) -> bool:
    """Whether the words are 1, 2, 3 and so on, or the same from 0, as times are."""
    start = 0 if words[:1] == ["0"] else 1
    return all(word == str(number) for number, word in enumerate(words, start))


def without_marks(text: str) -> str:
    return text.replace(WRITE, "")


class Speller(dict[str, int]):
    """From a word to its key. It is a dict so that a word met before costs one look-up."""

    def __init__(self, vocabulary: Vocabulary, base: int, addresses: bool, may_mix: bool) -> None:
        self.vocabulary = vocabulary
        self.addresses = addresses
        self.base = base
        self.may_mix = may_mix
        self.per_character = False
        # The first word of each kind, for the message if the two are mixed.
        self.first_number = ""
        self.first_name = ""

    def pages_in(self, words: list[str]) -> list[str]:
        """The words themselves, or their characters if each of those is a page."""
        if not self.per_character:
            return words
        text = "".join(words)
        if WRITE in text or "%27" in text:
            return re.findall(f".(?:%27)*{WRITE}?", text)
        return list(text)

    def spell(self, words: list[str]) -> Keys:
        # With so many different words, remembering each is slower than taking them in bulk.
        if len(self) > _REMEMBERED:
            keys = self._in_bulk(words)
            if keys is not None:
                return keys
            self.clear()
        return np.fromiter(map(self.__getitem__, words), np.uint64, len(words))

    def _in_bulk(self, words: list[str]) -> Keys | None:
        if self.base != 10:
            return None
        if self.first_name:
            plain = _PLAIN_NAMES.fullmatch(" ".join([*words, ""]))
            return self.vocabulary.ascii_names(words) if plain else None
        numeric = self.first_number or self.addresses
        found = listed_numbers(" ".join(words).encode(errors="replace"), prefixed=False)
        return found.values if found and numeric else None

    def __missing__(self, word: str) -> int:
        if word.endswith(WRITE) and len(word) > 1:
            key = self[word] = self[word.removesuffix(WRITE)]
            return key
        number = self.vocabulary.read_number(word, self.base)
        if self.addresses:
            key = self._address(number, word)
        elif number is None:
            key = self._name(word)
        else:
            self.first_number = self.first_number or word
            key = self.vocabulary.number(number)
        if self.first_name and self.first_number and not self.may_mix:
            raise InputError(
                f"{quoted(self.first_name)} is a word among numbers such as "
                f"{quoted(self.first_number)}. Pages are all numbers or all names, so mend it, "
                "or end it with a colon if it is a title. If it really is the name of a page, "
                "use --input-format names."
            )
        self[word] = key
        return key

    def _address(self, number: int | None, word: str) -> int:
        if number is None and number_in(word, 16) is not None:
            raise InputError(
                f"{quoted(word)} is not a decimal address. For hex, write 0x in front "
                "or give --input-format hex."
            )
        return check_address(number, word)

    def _name(self, word: str) -> int:
        if not _NAME.fullmatch(word):
            raise InputError(f"{quoted(word)} is not a page: a page is a whole number or a name.")
        name = printable(unquote(word))
        if name == word:
            self.first_name = self.first_name or word
        number = self.vocabulary.read_number(name)
        return self.vocabulary.name(name) if number is None else self.vocabulary.number(number)
