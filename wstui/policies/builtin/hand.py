"""The hand that the clock policies, NRU and aging share.

The hand starts at frame 0, and moves past each frame that a page is loaded into. When one of these
policies takes the "first" page of some kind, it means the first from the hand.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from wstui.policies.base import Frame, Policy


class FrameState(NamedTuple):
    referenced: bool
    dirty: bool
    note: str


class Visit(NamedTuple):
    """A frame that the hand came to, as the hand found it and as it left it."""

    number: int
    before: FrameState
    after: FrameState
    why_passed: str


class HandPolicy(Policy):
    """A policy that looks at the frames in a circle, starting from the hand."""

    shows_use_bits = True
    shows_hand = True

    hand = 0

    def on_load(self, frame: Frame) -> None:
        self.hand = (frame.number + 1) % self.capacity

    def from_hand(self, frames: Sequence[Frame]) -> list[Frame]:
        return [*frames[self.hand :], *frames[: self.hand]]

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return self.from_hand(frames)


class ClockPolicy(HandPolicy):
    """A policy whose hand moves a frame at a time. The app can show each move on a ring."""

    # Why the hand may pass a page and change nothing, to end a sentence.
    why_passed = ""
    # While a step is being recorded, each frame that the hand passes is added to this.
    visits: list[Visit] | None = None

    def lap(self, frames: Sequence[Frame]) -> Iterator[Frame]:
        """Each frame once, starting from the hand."""
        for distance in range(self.capacity):
            frame = frames[(self.hand + distance) % self.capacity]
            if self.visits is None:
                yield frame
                continue
            before = self.state_of(frame)
            self.under_hand = Visit(frame.number, before, before, self.why_passed)
            yield frame
            self.visits.append(self.under_hand._replace(after=self.state_of(frame)))

    def state_of(self, frame: Frame) -> FrameState:
        return FrameState(frame.referenced, frame.dirty, self.describe(frame))

    @property
    def moves(self) -> int:
        """How many frames the hand passed on its way to the latest victim."""
        return len(self.visits or ())

    def explain_hit(self, frame: Frame) -> str:
        return "which sets its use bit and leaves the hand where it is"


def describe_bits(frame: Frame) -> str:
    return f"R={frame.referenced:d} M={frame.dirty:d}"
