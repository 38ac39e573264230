"""The paper's two controllers, which steer the missing-page rate into the band m2..m1."""

from abc import abstractmethod
from dataclasses import replace

from wstui.model.policies.base import Outcome, Recency, State, without
from wstui.model.policies.settings import Settings
from wstui.model.trace import Page


class Controller(Recency):
    """Counts the faults in each sampling interval, and corrects itself as the next one begins."""

    def __init__(self, window: int, m1: float, m2: float) -> None:
        super().__init__()
        Settings(window=window, m1=m1, m2=m2)  # refuses an impossible band
        self.window, self.m1, self.m2 = window, m1, m2
        # This interval lasts `window` references, of which `elapsed` are made; `entered` is p.
        self.elapsed = self.entered = 0
        # p/T of the latest whole interval.
        self.rate: float | None = None

    @property
    @abstractmethod
    def allowance(self) -> int:
        """What is being steered: the window, or the frames."""

    @abstractmethod
    def steer(self, direction: int) -> None:
        """Allow more (1), less (-1) or the same (0)."""

    @abstractmethod
    def trim(self) -> tuple[Page, ...]:
        """Drop the pages that the allowance does not cover."""

    def reference(self, page: Page) -> Outcome:
        dropped = without(page, self.begin_interval()) if self.elapsed == self.window else ()
        fault = self.use(page)
        self.entered += fault
        self.elapsed += 1
        if self.elapsed == self.window:
            self.rate = self.entered / self.window
        return fault, dropped + self.trim()

    def begin_interval(self) -> tuple[Page, ...]:
        rate = self.entered / self.window
        self.steer((rate > self.m1) - (rate < self.m2))
        self.elapsed = self.entered = 0
        return self.trim()

    def state(self) -> State:
        return replace(
            super().state(),
            allowance=self.allowance,
            rate=self.rate,
            ends_interval=self.elapsed == self.window,
        )


class AdaptiveWindow(Controller):
    """A working set whose T moves by a tenth. A wider window brings back no page that has left."""

    @property
    def allowance(self) -> int:
        return self.window

    def steer(self, direction: int) -> None:
        self.window = max(1, self.window + direction * max(1, self.window // 10))

    def trim(self) -> tuple[Page, ...]:
        return self.drop_unused_since(self.t - self.window + 1)


class AdaptiveLru(Controller):
    """LRU, from one frame, gaining or losing a frame after every T references."""

    def __init__(self, window: int, m1: float, m2: float) -> None:
        super().__init__(window, m1, m2)
        self.frames = 1

    @property
    def allowance(self) -> int:
        return self.frames

    def steer(self, direction: int) -> None:
        self.frames = max(1, self.frames + direction)

    def trim(self) -> tuple[Page, ...]:
        return self.drop_beyond(self.frames)
