"""The simplest policies for a fixed number of frames. Each chooses its victim in one line."""

from collections.abc import Iterable, Sequence
from random import Random

from wstui.model.gaps import NEVER
from wstui.policies.base import Event, Frame, Policy, at_time, stamped
from wstui.policies.parameters import Parameter

GROUP = "Fixed frames: the simple rules"


class Lru(Policy):
    """Replaces the page that has gone unused for longest."""

    name = "lru"
    title = "LRU"

    def victim(self, frames: Sequence[Frame]) -> Frame:
        return min(frames, key=lambda frame: frame.last_used)

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return sorted(frames, key=lambda frame: frame.last_used)

    def explain(self, victim: Frame) -> str:
        return f"the least recently used ({at_time(victim.last_used)})"

    def explain_hit(self, frame: Frame) -> str:
        return "which makes it the most recently used"


class Fifo(Policy):
    """Replaces the page that was loaded earliest."""

    name = "fifo"
    title = "FIFO"
    prints_notes = False

    def victim(self, frames: Sequence[Frame]) -> Frame:
        return min(frames, key=lambda frame: frame.loaded)

    def describe(self, frame: Frame) -> str:
        return stamped("loaded", frame.loaded)

    def explain(self, victim: Frame) -> str:
        return f"the one loaded earliest ({at_time(victim.loaded)})"

    def explain_hit(self, frame: Frame) -> str:
        return "which does not change the order of loading"


class Opt(Policy):
    """Replaces the page whose next use is furthest away.

    Only pages that are never used again can tie. Of those, it takes the one loaded earliest.
    """

    name = "opt"
    title = "OPT"
    prints_notes = False
    sees_future = True

    def victim(self, frames: Sequence[Frame]) -> Frame:
        return min(frames, key=furthest_first)

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return sorted(frames, key=furthest_first)

    def is_tied(self, frame: Frame, victim: Frame) -> bool:
        return frame.next_use == victim.next_use

    def describe(self, frame: Frame) -> str:
        return describe_next_use(frame)

    def explain(self, victim: Frame) -> str:
        if victim.next_use == NEVER:
            return "which is never used again"
        return f"whose next use (t={victim.next_use}) is furthest away"

    def explain_hit(self, frame: Frame) -> str:
        if frame.next_use == NEVER:
            return "which is its last use"
        return f"which moves its next use on to t={frame.next_use}"

    def narrate(self, event: Event) -> str:
        if len(event.tied) < 2:
            return super().narrate(event)
        return f"{event.replacement}, the oldest of those never used again."


def furthest_first(frame: Frame) -> tuple[int, int]:
    return -frame.next_use, frame.loaded


def describe_next_use(frame: Frame) -> str:
    return "never again" if frame.next_use == NEVER else f"next at {frame.next_use}"


class Mru(Policy):
    """Replaces the page that was used most recently."""

    name = "mru"
    title = "MRU"
    prints_notes = False

    def victim(self, frames: Sequence[Frame]) -> Frame:
        return max(frames, key=lambda frame: frame.last_used)

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return sorted(frames, key=lambda frame: -frame.last_used)

    def describe(self, frame: Frame) -> str:
        return stamped("used", frame.last_used)

    def explain(self, victim: Frame) -> str:
        return f"the most recently used ({at_time(victim.last_used)})"

    def explain_hit(self, frame: Frame) -> str:
        return "which makes it the next to be replaced"


class RandomVictim(Policy):
    """Replaces a page that is chosen by chance."""

    name = "random"
    title = "Random"
    seed = Parameter(1, "the same seed makes the same random choices", least=0)

    def __init__(self) -> None:
        self.random = Random(self.seed)

    def victim(self, frames: Sequence[Frame]) -> Frame:
        # Unlike choice(), random() gives the same numbers in every version of Python.
        return frames[int(self.random.random() * len(frames))]

    def is_tied(self, frame: Frame, victim: Frame) -> bool:
        return True

    def explain(self, victim: Frame) -> str:
        return "which was chosen by chance"
