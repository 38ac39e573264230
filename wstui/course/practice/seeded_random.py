"""Random numbers that are the same on every machine and in every release.

Python promises that only for `Random(seed).random()`, so all the rest is built on it here.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from random import Random
from typing import TypeVar

Item = TypeVar("Item")


class SeededRandom:
    def __init__(self, seed: str) -> None:
        self._random = Random(f"wstui practice {seed}").random

    def between(self, least: int, most: int) -> int:
        """Both ends are included."""
        return least + int(self._random() * (most - least + 1))

    def one_in(self, times: int) -> bool:
        return self.between(1, times) == 1

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.between(0, len(items) - 1)]

    def weighted(self, items: Sequence[Item], weights: Iterable[int]) -> Item:
        edges = list(accumulate(weights))
        return items[bisect_right(edges, self.between(0, edges[-1] - 1))]

    def shuffled(self, items: Iterable[Item]) -> list[Item]:
        return sorted(items, key=lambda _: self._random())

    def string(self, length: int, pages: int) -> list[int]:
        """References that use every page from 1 to `pages`, and often return to a recent one."""
        while True:
            references: list[int] = []
            while len(references) < length:
                recent = references[-4:-1] if self.one_in(3) else []
                page = self.pick(recent or range(1, pages + 1))
                # The same page twice in a row teaches little, so it is seldom allowed.
                is_repeat = references[-1:] == [page]
                if not is_repeat or self.one_in(4):
                    references.append(page)
            if len(set(references)) == pages:
                return references
