"""A program's reference string, which may have no end.

Only the part near the program's own time is kept. More is fetched as it is needed, either from a
generated string or from a trace.
"""

from dataclasses import dataclass

import numpy as np

from wstui.model.locality import Segment
from wstui.model.trace import Page, Pages

# This many references can always be read on either side of the program's time.
REFERENCES_KEPT = 1000
_SEGMENT_LENGTH = 4 * REFERENCES_KEPT


@dataclass(frozen=True, eq=False)
class TraceSegment:
    """A piece of a trace. It works like a `Segment` of a generated string."""

    whole: Pages
    start: int
    repeat: bool

    @property
    def references(self) -> Pages:
        end = self.start + _SEGMENT_LENGTH
        if self.repeat and len(self.whole):
            return self.whole[np.arange(self.start, end) % len(self.whole)]
        return self.whole[self.start : end]

    def following(self) -> "TraceSegment":
        return TraceSegment(self.whole, self.start + _SEGMENT_LENGTH, self.repeat)


class ReferenceStream:
    """Reads a string in order, and can look a little way ahead and behind."""

    def __init__(self, first: Segment | TraceSegment) -> None:
        self._latest = first
        self._references = first.references
        self._now = 0  # the index in `_references` of the next one to be made
        self._exhausted = False
        self.advance(0)

    @property
    def ended(self) -> bool:
        return self._now == len(self._references)

    def ahead(self, count: int) -> list[Page]:
        """The next references: fewer than `count` only near the end, or past REFERENCES_KEPT."""
        pages: list[Page] = self._references[self._now : self._now + count].tolist()
        return pages

    def behind(self, count: int) -> Pages:
        """The latest references, oldest first."""
        return self._references[max(0, self._now - count) : self._now]

    def advance(self, count: int) -> None:
        """Move past so many references."""
        self._now += count
        while len(self._references) - self._now < REFERENCES_KEPT and not self._exhausted:
            self._latest = self._latest.following()
            more = self._latest.references
            kept = min(self._now, REFERENCES_KEPT)
            self._references = np.concatenate([self._references[self._now - kept :], more])
            self._now = kept
            self._exhausted = len(more) == 0
