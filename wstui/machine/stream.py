"""What a program runs: a reference string, which may have no end.

A `ProgramSpec` names a trace or gives a recipe. A `ReferenceStream` reads the string, and keeps
only the part near the program's own time.
"""

from dataclasses import dataclass, field

import numpy as np

from wstui.model.locality import Recipe, Segment
from wstui.model.trace import Page, Pages
from wstui.util.errors import check_whole

# This many references can always be read on either side of the program's time.
REFERENCES_KEPT = 1000
_MOST_SKIPPED = 10**12
_SEGMENT_LENGTH = 4 * REFERENCES_KEPT


@dataclass(frozen=True)
class ProgramSpec:
    """What a program runs: the trace known by the name `trace`, or else a recipe, without end.

    A recipe takes the machine's seed in place of its own.
    """

    recipe: Recipe = field(default_factory=Recipe)
    trace: str | None = None
    # For a trace: whether it starts again at its end, and how many references it skips at first.
    repeat: bool = False
    skip: int = 0

    def __post_init__(self) -> None:
        check_whole("skip", self.skip, 0, _MOST_SKIPPED)


class TraceSegment:
    """A piece of a trace. It works like a `Segment` of a generated string."""

    def __init__(self, whole: Pages, start: int, repeat: bool) -> None:
        self.whole = whole
        self.start = start
        self.repeat = repeat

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

    __slots__ = ("_exhausted", "_latest", "_now", "_references")

    def __init__(self, first: Segment | TraceSegment) -> None:
        self._latest = first
        self._references = first.references
        self._now = 0  # the index in `_references` of the next one to be made
        self._exhausted = False
        self.advance(0)

    @property
    def ended(self) -> bool:
        return self._now == len(self._references)

    def next_page(self) -> Page:
        return self._references.item(self._now)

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
