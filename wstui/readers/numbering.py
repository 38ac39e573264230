"""Gives 64-bit keys the numbers 0, 1, 2 and so on, a whole array at a time.

It does the job of a dict from key to number, but with numpy, which is many times quicker on
millions of references. The builder passes each array of keys to `Numbering.number`.
"""

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Pages
from wstui.readers.batch import Keys

_GOLDEN_RATIO = np.uint64(0x9E3779B97F4A7C15)
_EMPTY = -1


class Numbering:
    """A hash table with linear probing, in which all the keys of an array probe in step."""

    def __init__(self) -> None:
        self.count = 0
        self._keys: Keys = np.zeros(0, np.uint64)
        self._slots: Pages = np.zeros(0, np.int32)

    @property
    def keys(self) -> Keys:
        """The key behind each number."""
        return self._keys[: self.count]

    def number(self, keys: Keys) -> Pages:
        """The number of each key. Keys that are new get the next numbers."""
        if self.count + len(keys) >= len(self._keys):
            self._grow(self.count + len(keys))
        slots = self._first_slots(keys)
        numbers = self._slots.take(slots)
        waiting = np.flatnonzero((numbers == _EMPTY) | (self._keys.take(numbers) != keys))
        slots = slots[waiting]
        while len(waiting):
            wanted = keys[waiting]
            self._insert(wanted, slots)
            found = self._slots[slots]
            numbers[waiting] = found
            other = self._keys[found] != wanted
            waiting = waiting[other]
            slots = (slots[other] + 1) % len(self._slots)
        return numbers

    def _first_slots(self, keys: Keys) -> NDArray[np.int64]:
        shift = np.uint64(65 - len(self._slots).bit_length())
        return (keys * _GOLDEN_RATIO >> shift).view(np.int64)

    def _insert(self, keys: Keys, slots: NDArray[np.int64]) -> None:
        """Give each empty slot to one of the keys that want it."""
        claims = np.flatnonzero(self._slots[slots] == _EMPTY)
        self._slots[slots[claims]] = claims
        winners = claims[self._slots[slots[claims]] == claims]
        end = self.count + len(winners)
        self._slots[slots[winners]] = np.arange(self.count, end)
        self._keys[self.count : end] = keys[winners]
        self.count = end

    def _grow(self, needed: int) -> None:
        known = self.keys
        self._keys = np.zeros(1 << needed.bit_length(), np.uint64)
        self._keys[: self.count] = known
        self._slots = np.full(2 * len(self._keys), _EMPTY, np.int32)
        waiting = np.arange(self.count, dtype=np.int32)
        slots = self._first_slots(known)
        while len(waiting):
            free = self._slots[slots] == _EMPTY
            self._slots[slots[free]] = waiting[free]
            other = self._slots[slots] != waiting
            waiting = waiting[other]
            slots = (slots[other] + 1) % len(self._slots)
