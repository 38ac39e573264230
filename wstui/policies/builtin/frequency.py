"""Policies that count how often each page is used."""

from collections.abc import Iterable, Sequence

from wstui.policies.base import Frame, Policy
from wstui.policies.parameters import Parameter
from wstui.util.text import count

GROUP = "Fixed frames: counting uses"


class CountingPolicy(Policy):
    """Replaces the page whose count comes first. A subclass says which way the counts go."""

    ties = Parameter(
        "fifo",
        "of equal counts, take the earliest loaded (fifo) or least recently used (lru)",
        choices=("fifo", "lru"),
    )
    keep_counts = Parameter(False, "a page keeps its count when it is replaced")

    # 1 puts the lowest count first, and -1 the highest.
    direction: int
    extreme: str

    def __init__(self) -> None:
        # With keep_counts, each page's uses before it was last loaded.
        self.earlier_uses: dict[str, int] = {}

    def uses(self, frame: Frame) -> int:
        return frame.uses + self.earlier_uses.get(frame.page, 0)

    def victim(self, frames: Sequence[Frame]) -> Frame:
        victim = self.first(frames)
        self.victim_uses = self.uses(victim)
        if self.keep_counts:
            self.earlier_uses[victim.page] = self.victim_uses
        return victim

    def first(self, frames: Sequence[Frame]) -> Frame:
        return min(frames, key=self.rank)

    def rank(self, frame: Frame) -> tuple[int, int]:
        tie_break = frame.last_used if self.ties == "lru" else frame.loaded
        return self.direction * self.uses(frame), tie_break

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return sorted(frames, key=self.rank)

    def describe(self, frame: Frame) -> str:
        return count(self.uses(frame), "use")

    def explain(self, victim: Frame) -> str:
        which = "least recently used" if self.ties == "lru" else "earliest loaded"
        return f"the {which} of those with the {self.extreme} uses ({self.victim_uses:,})"

    def explain_hit(self, frame: Frame) -> str:
        return f"which raises its count to {self.uses(frame):,}"


class Lfu(CountingPolicy):
    """Replaces the page that has been used the fewest times."""

    name = "lfu"
    title = "LFU"
    direction = 1
    extreme = "fewest"


class Mfu(CountingPolicy):
    """Replaces the page that has been used the most times."""

    name = "mfu"
    title = "MFU"
    direction = -1
    extreme = "most"
