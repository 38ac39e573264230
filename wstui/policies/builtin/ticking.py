"""Policies that read and clear the use bits at every tick of a timer.

R is a page's use bit, `frame.referenced`. M is its modified bit, `frame.dirty`.
"""

from collections.abc import Iterable, Sequence

from wstui.policies.base import Frame
from wstui.policies.builtin.hand import HandPolicy, describe_bits
from wstui.policies.parameters import Parameter

GROUP = "Fixed frames: use bits read at each tick"


class Nru(HandPolicy):
    """Replaces the first page in the lowest class 2R + M. Each tick clears every R."""

    name = "nru"
    title = "NRU"
    prints_notes = False

    def victim(self, frames: Sequence[Frame]) -> Frame:
        victim = min(self.from_hand(frames), key=page_class)
        self.victim_bits = describe_bits(victim)
        self.victim_class = page_class(victim)
        return victim

    def on_tick(self, frames: Sequence[Frame]) -> None:
        for frame in frames:
            frame.referenced = False

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return sorted(self.from_hand(frames), key=page_class)

    def describe(self, frame: Frame) -> str:
        return f"{describe_bits(frame)} class {page_class(frame)}"

    def explain(self, victim: Frame) -> str:
        return f"the first in the lowest class, {self.victim_class} ({self.victim_bits})"

    def explain_hit(self, frame: Frame) -> str:
        return "which sets its use bit R"


def page_class(frame: Frame) -> int:
    return 2 * frame.referenced + frame.dirty


class Aging(HandPolicy):
    """Shifts each page's R into a counter at every tick, and replaces the lowest."""

    name = "aging"
    title = "Aging"
    bits = Parameter(8, "how many bits each of aging's counters has", least=1, most=64)

    def __init__(self) -> None:
        # The counter of each frame, by its number.
        self.counters: dict[int, int] = {}

    def on_load(self, frame: Frame) -> None:
        super().on_load(frame)
        self.counters[frame.number] = 0

    def on_tick(self, frames: Sequence[Frame]) -> None:
        top_bit = 1 << (self.bits - 1)
        for frame in frames:
            self.counters[frame.number] >>= 1
            if frame.referenced:
                self.counters[frame.number] |= top_bit
            frame.referenced = False

    def victim(self, frames: Sequence[Frame]) -> Frame:
        victim = min(self.from_hand(frames), key=self.rank)
        self.victim_state = self.describe(victim)
        return victim

    def rank(self, frame: Frame) -> tuple[bool, int]:
        # R is newer than any bit of the counter, so it comes first.
        return frame.referenced, self.counters[frame.number]

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return sorted(self.from_hand(frames), key=self.rank)

    def binary(self, frame: Frame) -> str:
        return f"{self.counters[frame.number]:0{self.bits}b}"

    def describe(self, frame: Frame) -> str:
        return f"R={frame.referenced:d} {self.binary(frame)}"

    def explain(self, victim: Frame) -> str:
        return f"the first with the lowest R and counter ({self.victim_state})"

    def explain_hit(self, frame: Frame) -> str:
        return "which sets its use bit R"

    def details(self, frames: Sequence[Frame]) -> dict[str, object]:
        return {"counters": [self.binary(frame) for frame in frames]}
