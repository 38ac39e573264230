"""The textbooks' policies for a fixed number of frames."""

from dataclasses import replace

from wstui.model.trace import Page
from wstui.policies.base import HIT, LOAD, Outcome, Policy, Recency, State


class Lru(Recency):
    """Replaces the page that has gone unused for longest."""

    def __init__(self, frames: int) -> None:
        super().__init__()
        self.frames = frames

    def reference(self, page: Page) -> Outcome:
        return (True, self.drop_beyond(self.frames)) if self.use(page) else HIT


class Fifo(Policy):
    """Holds pages in the order of their loading, oldest first, and remembers those times."""

    def __init__(self, frames: int) -> None:
        super().__init__()
        self.frames = frames

    def reference(self, page: Page) -> Outcome:
        self.t += 1
        if page in self.held:
            return HIT
        self.held[page] = self.t
        if len(self.held) <= self.frames:
            return LOAD
        return True, (self.held.popitem(last=False)[0],)


class Clock(Policy):
    """Holds pages in the order in which the hand will reach them, each with its use bit."""

    def __init__(self, frames: int, load_bit: int = 1) -> None:
        super().__init__()
        self.frames, self.load_bit = frames, load_bit

    def reference(self, page: Page) -> Outcome:
        self.t += 1
        if page in self.held:
            self.held[page] = 1
            return HIT
        evicted = (self.sweep(),) if len(self.held) == self.frames else ()
        self.held[page] = self.load_bit
        return True, evicted

    def sweep(self) -> Page:
        """Clear bits until the hand finds one already clear, and take that page."""
        while True:
            page, bit = self.held.popitem(last=False)
            if not bit:
                return page
            self.held[page] = 0

    def state(self) -> State:
        return replace(
            super().state(),
            bits=frozenset(page for page, bit in self.held.items() if bit),
            hand=next(iter(self.held)) if len(self.held) == self.frames else None,
        )
