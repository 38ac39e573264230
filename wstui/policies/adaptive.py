"""The paper's two controllers, which steer the missing-page rate into the band m2..m1."""

from abc import abstractmethod
from dataclasses import replace

from wstui.model.trace import Page
from wstui.policies.base import Outcome, Recency, State, without
from wstui.policies.settings import PolicySettings


class Controller(Recency):
    """Counts the faults in each sampling interval, and corrects itself as the next one begins."""

    def __init__(self, window: int, m1: float, m2: float) -> None:
        super().__init__()
        PolicySettings(window=window, m1=m1, m2=m2)  # refuses an impossible band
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
        """Allow more (1) or less (-1)."""

    @abstractmethod
    def trim(self) -> tuple[Page, ...]:
        """Drop the pages that the allowance does not cover."""

    @abstractmethod
    def use_all(self, pages: list[Page]) -> int:
        """Put the next references, all in one interval, on top. Returns how many fault."""

    def reference(self, page: Page) -> Outcome:
        dropped = without(page, self.begin_interval()) if self.elapsed == self.window else ()
        fault = self.use(page)
        self.entered += fault
        self.elapsed += 1
        if self.elapsed == self.window:
            self.rate = self.entered / self.window
        return fault, dropped + self.trim()

    def follow(self, pages: list[Page]) -> None:
        """Make many references, several times sooner, for a caller that needs no outcomes."""
        while pages:
            if self.elapsed == self.window:
                self.begin_interval()
            room = self.window - self.elapsed
            part, pages = pages[:room], pages[room:]
            self.entered += self.use_all(part)
            self.t += len(part)
            self.elapsed += len(part)
            self.trim()
            if self.elapsed == self.window:
                self.rate = self.entered / self.window

    def correct(self, entered: int) -> None:
        """Steer by an interval in which so many pages entered."""
        rate = entered / self.window
        if rate > self.m1:
            self.steer(1)
        elif rate < self.m2:
            self.steer(-1)

    def begin_interval(self) -> tuple[Page, ...]:
        self.correct(self.entered)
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

    def use_all(self, pages: list[Page]) -> int:
        held, renew, window, faults = self.held, self.held.move_to_end, self.window, 0
        for t, page in enumerate(pages, self.t + 1):
            if page not in held or t - held[page] > window:
                faults += 1
            held[page] = t
            renew(page)
        return faults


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

    def use_all(self, pages: list[Page]) -> int:
        held, renew, faults = self.held, self.held.move_to_end, 0
        for t, page in enumerate(pages, self.t + 1):
            if page in held:
                held[page] = t
                renew(page)
            else:
                held[page] = t
                self.trim()
                faults += 1
        return faults
