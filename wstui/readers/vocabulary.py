"""Which words mean the same page, what that page is called, and in what order pages are shown.

Readers turn each page into a 64-bit key. A number is its own key, and a `Vocabulary` gives keys
to names. At the end, `Vocabulary.arrange` sorts the keys and gives their labels.
"""

import re
import unicodedata
from bisect import bisect
from collections.abc import Sequence
from functools import partial
from typing import overload

import numpy as np
from numpy.typing import NDArray

from wstui.readers.batch import Keys
from wstui.readers.options import LONGEST_LABEL, MOST_PAGES
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import printable, quoted

# Where a source has names, they take the keys from here up. Numbers are their own keys.
FIRST_NAME = (1 << 64) - (1 << 32)
TOO_MANY_PAGES = (
    f"There are more than {MOST_PAGES:,} pages. Read the start with --limit, "
    "or give a larger --page-size if these are addresses."
)
# Names that are skipped, or lie just past --limit, are held too.
_MOST_NAMES = MOST_PAGES * 5 // 4
_MOST_LABELS_HELD = 10_000
_NAMES_A_PILE = 1 << 15
_SAMPLES_A_PILE = 16

_DIGITS = re.compile(r"([0-9]+)")
# Spreadsheets write 7 as 7.0, and C as 7.000000. But 7.000 may be seven thousand.
_DECIMAL = re.compile(r"(\d+)(?:\.(?:00?|0{4,}))?")
# numpy.savetxt writes it with eighteen decimals. With fewer, digits may have been lost.
_SCIENTIFIC = re.compile(r"[0-9]\.[0-9]{15,}e\+(?:0[0-9]|1[0-4])")
_HEX = re.compile(r"0[xX][0-9a-fA-F]+")
_BARE_HEX = re.compile(r"(?:0[xX])?[0-9a-fA-F]+")


def page_key(word: str) -> int | str:
    """The same for every spelling of a page, such as `06` and `6`, or `Main` and `main`."""
    word = unicodedata.normalize("NFKC", word)
    number = number_in(word)
    return word.casefold() if number is None else number


def number_in(word: str, base: int = 10) -> int | None:
    """The number that a word spells, if any. `0x` means hex in either base."""
    if len(word) > LONGEST_LABEL:
        return None
    if (_BARE_HEX if base == 16 else _HEX).fullmatch(word):
        return int(word, 16)
    if base != 10:
        return None
    if match := _DECIMAL.fullmatch(word):
        return int(match[1])
    if _SCIENTIFIC.fullmatch(word) and float(word).is_integer():
        return int(float(word))
    return None


def check_address(number: int | None, word: str) -> int:
    if number is None:
        raise InputError(f"{quoted(word)} is not an address.")
    if number >> 64:
        raise InputError(f"{quoted(word)} does not fit in 64 bits.")
    return number


class NumberLabels(Sequence[str]):
    """Labels made on demand, since two million strings would outweigh the trace."""

    def __init__(self, numbers: Keys, in_hex: bool) -> None:
        self._numbers = numbers
        self._spell = hex if in_hex else str

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return [self._spell(number) for number in self._numbers[index].tolist()]
        return self._spell(int(self._numbers[index]))


class Vocabulary:
    """`07` is `7` and `a` is `A`; a name keeps its first spelling."""

    def __init__(self, in_hex: bool = False, numbers_only: bool = False) -> None:
        self.in_hex = in_hex
        self.numbers_only = numbers_only
        self.names: list[str] = []
        self._keys: dict[str, int] = {}
        # Two spellings that were taken for one name, if any were.
        self.merged: tuple[str, str] | None = None

    def read_number(self, word: str, base: int = 10) -> int | None:
        """As `number_in`. Once a number has been written in hex, pages are shown in hex."""
        number = number_in(word, base)
        if number is not None and (base == 16 or _HEX.match(word)):
            self.in_hex = True
        return number

    def word(self, word: str) -> int:
        """The key of a word that may be a number or a name."""
        number = number_in(word)
        return self.name(printable(word)) if number is None else self.number(number)

    def number(self, number: int) -> int:
        if self.numbers_only:
            return check_address(number, str(number))
        if number < FIRST_NAME:
            return number
        return self.name(hex(number) if self.in_hex else str(number))

    def name(self, word: str) -> int:
        if self.numbers_only:
            raise InputError(f"{quoted(word)} is a word, and the other pages are numbers.")
        if len(word) > LONGEST_LABEL:
            raise InputError(
                f"{quoted(word, 20)} is too long for a page: the limit is {LONGEST_LABEL} "
                "characters. For a page per character, use --input-format characters."
            )
        folded = unicodedata.normalize("NFC", word.casefold())
        if folded not in self._keys:
            # One string serves for both, which matters with two million of them.
            self._keys[word if word == folded else folded] = len(self.names)
            self.names.append(word)
            self._check_room()
        place = self._keys[folded]
        if self.names[place] != word and self.names[place].casefold() == word.casefold():
            self.merged = (self.names[place], word)
        return FIRST_NAME + place

    def ascii_names(self, words: list[str]) -> Keys:
        """As `name` for each word, but quicker. All must be ASCII, and short enough."""
        names = self.names
        place_of = self._keys.setdefault
        places = []
        for word in words:
            place = place_of(word if word.islower() else word.lower(), len(names))
            if place == len(names):
                names.append(word)
            elif names[place] != word:
                self.merged = (names[place], word)
            places.append(place)
        self._check_room()
        return np.array(places, np.uint64) + np.uint64(FIRST_NAME)

    def _check_room(self) -> None:
        if len(self.names) > _MOST_NAMES:
            raise InputError(TOO_MANY_PAGES)

    def label(self, key: int) -> str:
        if self.names and key >= FIRST_NAME:
            return self.names[key - FIRST_NAME]
        return hex(key) if self.in_hex else str(key)

    def arrange(self, keys: Keys) -> Work[tuple[NDArray[np.intp], Sequence[str]]]:
        """The order in which to show these pages, numbers first, and their labels in that order."""
        order = np.argsort(keys)
        keys = keys[order]
        if not self.names:
            labels = NumberLabels(keys, self.in_hex)
            return order, labels if len(labels) > _MOST_LABELS_HELD else tuple(labels[:])
        # Nothing more will be looked up, and sorting needs the memory.
        self._keys.clear()
        yield 1.0
        first = int(np.searchsorted(keys, np.uint64(FIRST_NAME)))
        names = np.array(self.names, object)[keys[first:] - np.uint64(FIRST_NAME)]
        places = yield from _natural_order(names.tolist())
        order[first:] = order[first:][places]
        return order, (*NumberLabels(keys[:first], self.in_hex)[:], *names[places])


def _natural_keys(words: list[str]) -> list[str]:
    """P2 sorts before P10 once each run of digits has its length in front."""
    pieces = _DIGITS.split("\n".join(words).casefold())
    runs = pieces[1::2]
    lengths = {length: f"{length:02}" for length in set(map(len, runs))}
    pieces[1::2] = [lengths[len(run)] + run for run in runs]
    return "".join(pieces).split("\n")


def _natural_order(words: list[str]) -> Work[NDArray[np.intp]]:
    """Like argsort. The words are dealt into piles, so that no one sort takes long."""
    if not words:
        return np.zeros(0, np.intp)
    piles = len(words) // _NAMES_A_PILE + 1
    sample = [0]
    if piles > 1:
        sample = np.random.default_rng(0).choice(len(words), _SAMPLES_A_PILE * piles).tolist()
    sampled_keys = sorted(_natural_keys([words[place] for place in sample]))
    bounds = sampled_keys[_SAMPLES_A_PILE::_SAMPLES_A_PILE]
    keys: list[str] = []
    pile_of = np.empty(len(words), np.int16)
    for start in range(0, len(words), _NAMES_A_PILE):
        keys += _natural_keys(words[start : start + _NAMES_A_PILE])
        pile_of[start : len(keys)] = list(map(partial(bisect, bounds), keys[start:]))
        yield 1.0
    order = []
    for pile in range(piles):
        places = np.flatnonzero(pile_of == pile).tolist()
        order.append(np.array(sorted(places, key=keys.__getitem__), np.intp))
        yield 1.0
    return np.concatenate(order)
