"""The two policies that know the future: best for fixed space, and best for variable space."""

from heapq import heapify, heappop, heappush

from wstui.model.gaps import NEVER, Gaps
from wstui.model.trace import Page
from wstui.policies.base import Outcome, Policy


class Future:
    """When each reference's page is next used, from the gaps ahead of history and string."""

    def __init__(self, ahead: Gaps, origin: int = 0) -> None:
        self._ahead, self._origin = ahead.data, origin

    def next_use(self, t: int) -> int:
        """The time at which r(t) comes again, or NEVER."""
        gap = self._ahead[self._origin + t - 1]
        return t + gap if gap < NEVER else NEVER


class Foresight(Policy):
    """Holds pages in the order of their loading, and remembers their next uses."""

    def __init__(self, future: Future) -> None:
        super().__init__()
        self.future = future

    def __getstate__(self) -> dict[str, object]:
        """The future is as long as the string, so a copy has to be handed it again."""
        return {name: value for name, value in vars(self).items() if name != "future"}


class Opt(Foresight):
    """Replaces the page whose next use is furthest away; of several, the one loaded earliest."""

    def __init__(self, frames: int, future: Future) -> None:
        super().__init__(future)
        self.frames = frames
        self.loaded: dict[Page, int] = {}
        # The next victim is on top. Outdated entries lie in the past, so they never surface.
        self.heap: list[tuple[int, int, Page]] = []

    def reference(self, page: Page) -> Outcome:
        self.t += 1
        fault = page not in self.held
        evicted = (self.evict(),) if fault and len(self.held) == self.frames else ()
        next_use = self.held[page] = self.future.next_use(self.t)
        heappush(self.heap, (-next_use, self.loaded.setdefault(page, self.t), page))
        if len(self.heap) > 2 * len(self.held) + 32:
            self.heap = [entry for entry in self.heap if -entry[0] > self.t]
            heapify(self.heap)
        return fault, evicted

    def evict(self) -> Page:
        _, _, victim = heappop(self.heap)
        del self.held[victim], self.loaded[victim]
        return victim


class Vmin(Foresight):
    """Sees the future, and lets a page go unless it will be used within T references."""

    def __init__(self, window: int, future: Future) -> None:
        super().__init__(future)
        self.window = window
        self.leaving: tuple[Page, ...] = ()

    def reference(self, page: Page) -> Outcome:
        self.t += 1
        evicted, fault = self.leaving, page not in self.held
        for other in evicted:
            del self.held[other]
        next_use = self.held[page] = self.future.next_use(self.t)
        self.leaving = (page,) if next_use == NEVER or next_use - self.t > self.window else ()
        return fault, evicted
