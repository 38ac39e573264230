"""The paper's two controllers, in a form that takes a whole turn's references at once.

The plain forms are in `policies/builtin/adaptive.py`, and tests hold these to them:

    controller = QuickAdaptiveWindow(window=100, m1=0.05, m2=0.01)
    controller.follow(pages)
    controller.held    # the pages that it allows
"""

from abc import ABC, abstractmethod
from collections import OrderedDict
from collections.abc import Iterable

from wstui.model.trace import Page
from wstui.policies.builtin.adaptive import correction, steered_frames, steered_window


class QuickController(ABC):
    def __init__(self, window: int, m1: float, m2: float, pages: Iterable[Page] = ()) -> None:
        """It starts by holding `pages`, which are given with the least recently used first."""
        self.window = window
        self.m1 = m1
        self.m2 = m2
        # Each page that is held, with the time of its last use, the oldest first.
        self.held = OrderedDict((page, t) for t, page in enumerate(pages, 1))
        self.t = len(self.held)
        # This interval lasts `window` references, of which `elapsed` have been made.
        self.elapsed = 0
        self.faults = 0

    @abstractmethod
    def steer(self, direction: int) -> None:
        """Allow more (1), less (-1) or the same (0)."""

    @abstractmethod
    def trim(self) -> None:
        """Drop the pages that the allowance does not cover."""

    @abstractmethod
    def use(self, pages: list[Page]) -> int:
        """Make references that are all in one interval. Returns how many fault."""

    def follow(self, pages: list[Page]) -> None:
        """Make the next references."""
        while pages:
            if self.elapsed == self.window:
                self.steer(correction(self.faults / self.window, self.m1, self.m2))
                self.elapsed = 0
                self.faults = 0
                self.trim()
            part = pages[: self.window - self.elapsed]
            pages = pages[len(part) :]
            self.faults += self.use(part)
            self.t += len(part)
            self.elapsed += len(part)
            self.trim()


class QuickAdaptiveWindow(QuickController):
    def steer(self, direction: int) -> None:
        self.window = steered_window(self.window, direction)

    def trim(self) -> None:
        held = self.held
        while held and held[next(iter(held))] <= self.t - self.window:
            held.popitem(last=False)

    def use(self, pages: list[Page]) -> int:
        held = self.held
        window = self.window
        faults = 0
        for t, page in enumerate(pages, self.t + 1):
            if page not in held or t - held[page] > window:
                faults += 1
            held[page] = t
            held.move_to_end(page)
        return faults


class QuickAdaptiveLru(QuickController):
    def __init__(self, window: int, m1: float, m2: float, pages: Iterable[Page] = ()) -> None:
        super().__init__(window, m1, m2, pages)
        self.frames = max(1, len(self.held))

    def steer(self, direction: int) -> None:
        self.frames = steered_frames(self.frames, direction)

    def trim(self) -> None:
        if len(self.held) > self.frames:
            self.held.popitem(last=False)

    def use(self, pages: list[Page]) -> int:
        held = self.held
        faults = 0
        for t, page in enumerate(pages, self.t + 1):
            if page in held:
                held[page] = t
                held.move_to_end(page)
            else:
                held[page] = t
                self.trim()
                faults += 1
        return faults
