"""Which words mean the same page, and what that page is called."""

import re
import unicodedata
from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

from wstui.readers.numbering import Keys
from wstui.readers.options import LONGEST_LABEL, MOST_PAGES, quoted
from wstui.readers.ordering import natural_order
from wstui.util.errors import InputError
from wstui.util.progress import Work

# Where a source has names, they take the keys from here up. Numbers are their own keys.
FIRST_NAME = (1 << 64) - (1 << 32)
TOO_MANY_PAGES = (
    f"There are more than {MOST_PAGES:,} pages. Read the start with --limit, "
    "or give a larger --page-size if these are addresses."
)
# Names that are skipped, or lie just past --limit, are held too.
_MOST_NAMES = MOST_PAGES * 5 // 4

# Spreadsheets write 7 as 7.0, and C as 7.000000. But 7.000 may be seven thousand.
_DECIMAL = re.compile(r"(\d+)(?:\.(?:00?|0{4,}))?")
# numpy.savetxt writes it with eighteen decimals. With fewer, digits may have been lost.
_SCIENTIFIC = re.compile(r"[0-9]\.[0-9]{15,}e\+(?:0[0-9]|1[0-4])")
_HEX = re.compile(r"0[xX][0-9a-fA-F]+")
_BARE_HEX = re.compile(r"(?:0[xX])?[0-9a-fA-F]+")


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
    return int(float(word)) if _SCIENTIFIC.fullmatch(word) and float(word).is_integer() else None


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
        return FIRST_NAME + self._keys[folded]

    def ascii_names(self, words: list[str]) -> Keys:
        """As `name` for each word, but quicker. All must be ASCII, and short enough."""
        names, place_of, places = self.names, self._keys.setdefault, []
        for word in words:
            place = place_of(word if word.islower() else word.lower(), len(names))
            if place == len(names):
                names.append(word)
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
            return order, labels if len(labels) > 10_000 else tuple(labels[:])
        # Nothing more will be looked up, and sorting needs the memory.
        self._keys.clear()
        yield 1.0
        first = int(np.searchsorted(keys, np.uint64(FIRST_NAME)))
        names = np.array(self.names, object)[keys[first:] - np.uint64(FIRST_NAME)]
        places = yield from natural_order(names.tolist())
        order[first:] = order[first:][places]
        return order, (*NumberLabels(keys[:first], self.in_hex)[:], *names[places])
