"""The paper's two controllers, which keep the fault rate in the band from m2 to m1.

A controller counts the faults in each interval of T references. As the next interval begins, it
allows the program more if that rate was above m1, and less if it was below m2.
"""

from collections import OrderedDict
from collections.abc import Callable, Iterable, Sequence

from wstui.policies.base import Event, Frame, Policy, stamped
from wstui.policies.parameters import M1, M2, WINDOW
from wstui.util.text import count

GROUP = "Variable space: steered by the fault rate"


def correction(rate: float, m1: float, m2: float) -> int:
    """1 to allow more, -1 to allow less, and 0 if the rate is in the band."""
    if rate > m1:
        return 1
    return -1 if rate < m2 else 0


def steered_window(window: int, direction: int) -> int:
    """T moves by a tenth, or by 1 if that is more, and never goes below 1."""
    return max(1, window + direction * max(1, window // 10))


def steered_frames(frames: int, direction: int) -> int:
    return max(1, frames + direction)


class Controller(Policy):
    """Measures the fault rate. A subclass says what it steers, and which pages that leaves out."""

    window = WINDOW
    m1 = M1
    m2 = M2

    # What is steered, as the heading of a table's row and as the name of a chart's axis.
    steered: str
    steered_in_full: str
    # Why a page leaves, to end a sentence.
    why_leaving: str

    def __init__(self) -> None:
        # The value of what is steered, now and before the latest correction.
        self.allowance = 1
        self.earlier_allowance = 1
        # This interval lasts `interval` references, of which `elapsed` have been made.
        self.interval = self.window
        self.elapsed = 0
        self.faults = 0
        # The fault rate of the latest whole interval, and of the one that has just been acted on.
        self.rate: float | None = None
        self.corrected_rate: float | None = None
        # If this is set, it is called with the fault rate at the end of each interval.
        self.on_interval: Callable[[float], None] | None = None
        # The frames in the order of their last uses, the oldest first.
        self.by_last_use: OrderedDict[Frame, None] = OrderedDict()

    def steer(self, direction: int) -> None:
        """Allow more (1), less (-1) or the same (0)."""
        raise NotImplementedError

    def is_beyond_allowance(self, oldest: Frame, t: int) -> bool:
        """Whether the least recently used page must go, once reference t has been made."""
        raise NotImplementedError

    @staticmethod
    def format_allowance(allowance: int) -> str:
        raise NotImplementedError

    def describe_change(self) -> str:
        raise NotImplementedError

    def release_before(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        self.corrected_rate = None
        if self.elapsed < self.interval:
            return []
        self.corrected_rate = self.faults / self.interval
        self.earlier_allowance = self.allowance
        self.steer(correction(self.corrected_rate, self.m1, self.m2))
        self.elapsed = 0
        self.faults = 0
        return self.trim(self.t - 1)

    def on_load(self, frame: Frame) -> None:
        self.faults += 1
        self.by_last_use[frame] = None

    def on_hit(self, frame: Frame) -> None:
        self.by_last_use.move_to_end(frame)

    def release(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        self.elapsed += 1
        if self.elapsed == self.interval:
            self.rate = self.faults / self.interval
            if self.on_interval:
                self.on_interval(self.rate)
        return self.trim(self.t)

    def trim(self, t: int) -> list[Frame]:
        leaving = []
        while self.is_beyond_allowance(next(iter(self.by_last_use)), t):
            oldest, _ = self.by_last_use.popitem(last=False)
            leaving.append(oldest)
        return leaving

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return self.by_last_use

    def details(self, frames: Sequence[Frame]) -> dict[str, object]:
        return {"allowance": self.allowance}

    def narrate(self, event: Event) -> str:
        what = f"{event.opening} and {event.leaving}" if event.evicted else event.opening
        rate = self.corrected_rate
        if rate is None:
            return f"{what}, {self.why_leaving if event.evicted else 'and no page leaves'}."
        what += f"; the rate was {rate:.3g}"
        if self.m2 <= rate <= self.m1:
            return f"{what}, within the band, so nothing is adjusted."
        side = "above m1" if rate > self.m1 else "below m2"
        if self.allowance == self.earlier_allowance:
            return f"{what}, {side}, but 1 is the least allowed."
        return f"{what}, {side}, so {self.describe_change()}."


class AdaptiveWindow(Controller):
    """A working set whose T grows at a rate above m1 and shrinks below m2.

    A wider window does not bring back a page that has left.
    """

    name = "adaptive-window"
    title = "Adaptive window"
    prints_notes = False
    steered = "window"
    steered_in_full = "window T"
    why_leaving = "now outside the window"

    def __init__(self) -> None:
        super().__init__()
        self.allowance = self.window

    def steer(self, direction: int) -> None:
        self.allowance = steered_window(self.allowance, direction)
        self.interval = self.allowance

    def is_beyond_allowance(self, oldest: Frame, t: int) -> bool:
        return oldest.last_used <= t - self.allowance

    def describe(self, frame: Frame) -> str:
        return stamped("used", frame.last_used)

    @staticmethod
    def format_allowance(allowance: int) -> str:
        return f"T={allowance}"

    def describe_change(self) -> str:
        return f"T is now {self.allowance}"


class AdaptiveLru(Controller):
    """LRU that every T gains a frame at a rate above m1, or loses one below m2."""

    name = "adaptive-lru"
    title = "Adaptive LRU"
    steered = "frames"
    steered_in_full = "frames"
    why_leaving = "being least recently used"

    def steer(self, direction: int) -> None:
        self.allowance = steered_frames(self.allowance, direction)

    def is_beyond_allowance(self, oldest: Frame, t: int) -> bool:
        return len(self.by_last_use) > self.allowance

    @staticmethod
    def format_allowance(allowance: int) -> str:
        return count(allowance, "frame")

    def describe_change(self) -> str:
        return f"the program gets {self.format_allowance(self.allowance)}"
