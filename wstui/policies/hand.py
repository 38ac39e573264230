"""The hand that the clock policies, NRU and aging share.

The hand starts at frame 0, and moves past each frame that a page is loaded into. When one of these
policies takes the "first" page of some kind, it means the first from the hand.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from wstui.policies.base import Frame, Policy


class Visit(NamedTuple):
    """A frame that the hand has passed, with its bits as the hand left them."""

    number: int
    referenced: bool
    dirty: bool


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

    def __init__(self) -> None:
        # The frames that the hand passed at the latest replacement, and the time of that.
        self.visits: list[Visit] = []
        self.visits_time: int | None = None

    def lap(self, frames: Sequence[Frame]) -> Iterator[Frame]:
        """Each frame once, starting from the hand."""
        if self.visits_time != self.t:
            self.visits_time = self.t
            self.visits = []
        for distance in range(self.capacity):
            frame = frames[(self.hand + distance) % self.capacity]
            yield frame
            self.visits.append(Visit(frame.number, frame.referenced, frame.dirty))

    def explain_hit(self, frame: Frame) -> str:
        return "which sets its use bit and leaves the hand where it is"


def describe_bits(frame: Frame) -> str:
    return f"R={frame.referenced:d} M={frame.dirty:d}"
