"""Chance that is the same on every machine and release: only `Random(text).random()` is used."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate
from random import Random
from typing import TypeVar

Item = TypeVar("Item")


class SeededRandom:
    def __init__(self, text: str) -> None:
        self._draw = Random(f"wstui practice {text}").random

    def between(self, least: int, most: int) -> int:
        return least + int(self._draw() * (most - least + 1))

    def pick(self, items: Sequence[Item]) -> Item:
        return items[self.between(0, len(items) - 1)]

    def weighted(self, items: Sequence[Item], weights: Iterable[int]) -> Item:
        edges = list(accumulate(weights))
        return items[bisect_right(edges, self.between(0, edges[-1] - 1))]

    def shuffled(self, items: Iterable[Item]) -> list[Item]:
        return sorted(items, key=lambda _: self._draw())

    def string(self, length: int, pages: int) -> list[int]:
        """References that use every page, and often come back to a recent one."""
        while True:
            made: list[int] = []
            while len(made) < length:
                recent = made[-4:-1] if self.between(1, 3) == 1 else []
                page = self.pick(recent or range(1, pages + 1))
                if made[-1:] != [page] or self.between(1, 4) == 1:
                    made.append(page)
            if len(set(made)) == pages:
                return made
