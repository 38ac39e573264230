"""What every policy has in common."""

from abc import ABC, abstractmethod
from collections import OrderedDict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from wstui.model.trace import Page

# Whether a reference faulted, and the pages that left. The page referred to is never among them.
Outcome: TypeAlias = tuple[bool, tuple[Page, ...]]
HIT: Outcome = (False, ())
LOAD: Outcome = (True, ())


@dataclass(frozen=True)
class State:
    """A policy just after reference t. What the policy has no use for is None."""

    t: int
    # The pages held, each with a time or a bit: see the policy's class for their order and meaning.
    held: Mapping[Page, int]
    # The pages whose use bits are set, and those whose bits were set at the last reading.
    bits: frozenset[Page] | None = None
    reading: frozenset[Page] | None = None
    # The page under the clock's hand, once every frame is full.
    hand: Page | None = None
    # A controller's T or frames, and p/T of its latest whole interval.
    allowance: int | None = None
    rate: float | None = None
    # Whether the bits are read and reset, or the rate is measured, right after this reference.
    ends_interval: bool = False
    last_fault: int | None = None


class Policy(ABC):
    """Decides which of one program's pages are held, a reference at a time."""

    def __init__(self) -> None:
        # The time of the latest reference. To run a history first, start it below 0.
        self.t = 0
        # Each page held, with the one number that the rule remembers about it.
        self.held: OrderedDict[Page, int] = OrderedDict()

    @abstractmethod
    def reference(self, page: Page) -> Outcome:
        """Make the next reference."""

    def state(self) -> State:
        """A picture for people. It costs far more than a reference does."""
        return State(self.t, dict(self.held.items()))

    def __contains__(self, page: Page) -> bool:
        return page in self.held

    def __len__(self) -> int:
        return len(self.held)

    def __iter__(self) -> Iterator[Page]:
        return iter(self.held)


class Recency(Policy):
    """Holds pages in the order of their last uses, oldest first, and remembers those times."""

    def use(self, page: Page) -> bool:
        """Move time on and put the page on top. Returns whether it was absent."""
        self.t += 1
        absent = page not in self.held
        self.held[page] = self.t
        self.held.move_to_end(page)
        return absent

    def drop_unused_since(self, time: int) -> tuple[Page, ...]:
        """Drop the pages last used before `time`."""
        held, dropped = self.held, []
        while held and held[next(iter(held))] < time:
            dropped.append(held.popitem(last=False)[0])
        return tuple(dropped)

    def drop_beyond(self, frames: int) -> tuple[Page, ...]:
        """Drop the least recently used page if there is one too many."""
        return (self.held.popitem(last=False)[0],) if len(self.held) > frames else ()


def without(page: Page, dropped: tuple[Page, ...]) -> tuple[Page, ...]:
    """A page that is dropped just before its own reference faults, but has not left."""
    return tuple(other for other in dropped if other != page) if page in dropped else dropped
