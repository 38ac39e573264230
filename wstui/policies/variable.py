"""The working set, and two ways to come near it with less bookkeeping."""

from dataclasses import replace

from wstui.model.trace import Page
from wstui.policies.base import HIT, Outcome, Recency, State, without


class WorkingSet(Recency):
    """Holds W(t, T)."""

    def __init__(self, window: int) -> None:
        super().__init__()
        self.window = window

    def reference(self, page: Page) -> Outcome:
        return self.use(page), self.drop_unused_since(self.t - self.window + 1)


class UseBit(Recency):
    """Holds the last reading of the use bits, and the pages used since.

    The bits are read after references T, 2T and so on, and before t = 1 on the same beat. Size is
    taken before a reading, so the pages that it finds unused leave with the next reference.
    """

    def __init__(self, window: int) -> None:
        super().__init__()
        self.window = window
        self.reading: tuple[Page, ...] = ()

    def reference(self, page: Page) -> Outcome:
        if self.t % self.window:
            return self.use(page), ()
        dropped = self.drop_unused_since(self.t - self.window + 1)
        self.reading = tuple(self.held)
        return self.use(page), without(page, dropped)

    def state(self) -> State:
        reset = self.t - since_reset(self.t, self.window)
        return replace(
            super().state(),
            bits=frozenset(page for page, used in self.held.items() if used > reset),
            reading=frozenset(self.reading),
            ends_interval=self.t % self.window == 0,
        )


def since_reset(t: int, window: int) -> int:
    """How many references, t included, have set bits since the last reset.

    So the bits set are W(t, this), and UseBit holds W(t, this + T).
    """
    return (t - 1) % window + 1


class Pff(Recency):
    """Page fault frequency: gives up pages only at a fault that comes long after the last."""

    def __init__(self, window: int) -> None:
        super().__init__()
        self.window = window
        self.last_fault: int | None = None

    def reference(self, page: Page) -> Outcome:
        if not self.use(page):
            return HIT
        last, self.last_fault = self.last_fault, self.t
        if last is None or self.t - last <= self.window:
            return True, ()
        return True, self.drop_unused_since(last)

    def state(self) -> State:
        return replace(super().state(), last_fault=self.last_fault)
