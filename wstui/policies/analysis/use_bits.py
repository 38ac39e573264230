"""The use bits at any time in a string, found from how long ago each page was used.

The use bits panel draws `moments(gap_index, first, last, window)`.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import NEVER
from wstui.model.index import GapIndex
from wstui.model.trace import Page
from wstui.model.windows import checked_window


@dataclass(frozen=True)
class UseBitState:
    """The bits and the window after reference t, before any reading that is due."""

    t: int
    window: int
    # The pages that matter near t, in order, and the least T whose W(t, T) holds each.
    pages: NDArray[np.intp]
    ages: NDArray[np.int64]

    @property
    def recent(self) -> int:
        """A page's bit is set if its age is at most this: the references since the last reset."""
        return (self.t - 1) % self.window + 1

    @property
    def kept(self) -> int:
        """A page is held if its age is at most this."""
        return checked_window(self.recent + self.window)

    def age(self, page: Page) -> int:
        at = int(self.pages.searchsorted(page))
        return int(self.ages[at]) if at < len(self.pages) and self.pages[at] == page else NEVER

    def within(self, age: int) -> list[Page]:
        return list(self.pages[self.ages <= age].tolist())

    def sizes(self) -> tuple[int, int]:
        """How many pages the bits hold, and how many the window holds."""
        return int((self.ages <= self.kept).sum()), int((self.ages <= self.window).sum())


def moments(gap_index: GapIndex, first: int, last: int, window: int) -> list[UseBitState]:
    everything = gap_index.ages(first - 1)
    used = gap_index.string[gap_index.between(first, last)]
    pages = np.union1d(np.flatnonzero(everything <= checked_window(2 * window)), used)
    ages = everything[pages].astype(np.int64)
    found = []
    for t, at in enumerate(pages.searchsorted(used).tolist(), first):
        ages = ages + 1
        ages[at] = 1
        found.append(UseBitState(t, checked_window(window), pages, ages))
    return found
