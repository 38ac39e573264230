"""A program's reference string, of which only the part near its own time is kept."""

from dataclasses import dataclass

import numpy as np

from wstui.model.locality import Segment
from wstui.model.trace import Page, Pages

# This many references can always be read on either side of the program's time.
REACH = 1000


@dataclass(frozen=True, eq=False)
class Excerpt:
    """A stretch of a trace: to a tape, what a Segment is to a generated string."""

    whole: Pages
    start: int
    repeat: bool

    @property
    def references(self) -> Pages:
        if self.repeat and len(self.whole):
            return self.whole[np.arange(self.start, self.start + 4 * REACH) % len(self.whole)]
        return self.whole[self.start : self.start + 4 * REACH]

    def following(self) -> "Excerpt":
        return Excerpt(self.whole, self.start + 4 * REACH, self.repeat)


class Tape:
    def __init__(self, first: Segment | Excerpt) -> None:
        self._latest = first
        self._references = first.references
        self._now = 0
        self._exhausted = False
        self.wind(0)

    @property
    def ended(self) -> bool:
        return self._now == len(self._references)

    def ahead(self, count: int) -> list[Page]:
        """The next references: fewer than `count` only near the end, or past REACH."""
        pages: list[Page] = self._references[self._now : self._now + count].tolist()
        return pages

    def behind(self, count: int) -> Pages:
        """The latest references, oldest first."""
        return self._references[max(0, self._now - count) : self._now]

    def wind(self, count: int) -> None:
        self._now += count
        while len(self._references) - self._now < REACH and not self._exhausted:
            self._latest = self._latest.following()
            more, kept = self._latest.references, min(self._now, REACH)
            self._references = np.concatenate([self._references[self._now - kept :], more])
            self._now, self._exhausted = kept, not len(more)
