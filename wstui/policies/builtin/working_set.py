"""The working set as a policy, and three others that also hold as many pages as they need."""

from collections.abc import Iterable, Sequence

from wstui.model.gaps import NEVER
from wstui.model.working_set import WorkingSet
from wstui.policies.base import Event, Frame, Policy, stamped
from wstui.policies.builtin.classic import describe_next_use, furthest_first
from wstui.policies.parameters import WINDOW
from wstui.util.text import count

GROUP = "Variable space: a window of T references"


def oldest_first(frames: Iterable[Frame]) -> list[Frame]:
    return sorted(frames, key=lambda frame: frame.last_used)


class WorkingSetPolicy(Policy):
    """Holds the pages used in the last T references."""

    name = "ws"
    title = "Working set"
    prints_notes = False
    window = WINDOW

    def __init__(self) -> None:
        # The engine takes any value as a page, so it can be given the frames themselves.
        self.working_set: WorkingSet[Frame] = WorkingSet(self.window)
        self.left: Frame | None = None

    def on_hit(self, frame: Frame) -> None:
        self.left = self.working_set.reference(frame).left

    on_load = on_hit

    def release(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return [self.left] if self.left else []

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return oldest_first(frames)

    def describe(self, frame: Frame) -> str:
        return stamped("used", frame.last_used)

    def narrate(self, event: Event) -> str:
        if event.evicted:
            unused = count(self.window, "reference")
            return f"{event.opening}; {event.leaving}, unused for {unused}."
        return f"{event.opening}, as it was {'not in' if event.fault else 'in'} the window."


class UseBit(Policy):
    """Checks the use bits every T references, and drops the pages left unused.

    The bits are read after references T, 2T and so on. The size is taken before the reading, so
    the pages that it finds unused leave as the next reference begins.
    """

    name = "use-bit"
    title = "Use bits"
    prints_notes = False
    shows_use_bits = True
    window = WINDOW

    def __init__(self) -> None:
        # The pages that the last reading found used, and those that it has just dropped.
        self.reading: list[Frame] = []
        self.dropped: list[str] = []

    def release_before(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        self.dropped = []
        if (self.t - 1) % self.window:
            return []
        unused = [frame for frame in frames if not frame.referenced]
        self.dropped = [frame.page for frame in unused]
        self.reading = [frame for frame in frames if frame.referenced]
        for frame in frames:
            frame.referenced = False
        return oldest_first(unused)

    def release(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return []

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return oldest_first(frames)

    def describe(self, frame: Frame) -> str:
        return "bit 1" if frame.referenced else "last reading"

    def narrate(self, event: Event) -> str:
        if event.evicted:
            return f"{event.opening}; {event.leaving}, found unused when the bits were read."
        if event.frame.page in self.dropped:
            return f"{event.opening}, as the reading just now found its bit clear and dropped it."
        if self.t % self.window == 0:
            return f"{event.opening} and its use bit is set; then all the bits are read and reset."
        return f"{event.opening} and its use bit is set."


class Vmin(Policy):
    """Keeps a page only if its next use is at most T references away."""

    name = "vmin"
    title = "VMIN"
    prints_notes = False
    sees_future = True
    window = WINDOW

    def on_hit(self, frame: Frame) -> None:
        self.latest = frame

    on_load = on_hit

    def release(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        frame = self.latest
        if frame.next_use == NEVER or frame.next_use - self.t > self.window:
            return [frame]
        return []

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return sorted(frames, key=furthest_first)

    def describe(self, frame: Frame) -> str:
        return describe_next_use(frame)

    def narrate(self, event: Event) -> str:
        if not event.evicted:
            kept = "not kept" if event.fault else "kept"
            return f"{event.opening}, as it was {kept} for this use."
        (frame,) = event.evicted
        what = f"{event.opening}; {event.leaving}"
        if frame.next_use == NEVER:
            return f"{what}, as it is never used again."
        gap = frame.next_use - frame.last_used
        return f"{what}, as its uses are {gap:,} references apart, more than T={self.window}."


class Pff(Policy):
    """At a fault more than T after the last, drops the pages unused since then."""

    name = "pff"
    title = "Page fault frequency"
    prints_notes = False
    window = WINDOW

    def __init__(self) -> None:
        # The times of the latest fault and of the one before it.
        self.latest_fault: int | None = None
        self.earlier_fault: int | None = None

    def on_load(self, frame: Frame) -> None:
        self.earlier_fault = self.latest_fault
        self.latest_fault = self.t

    def release(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        earlier = self.earlier_fault
        if self.latest_fault != self.t or earlier is None or self.t - earlier <= self.window:
            return []
        return oldest_first(frame for frame in frames if frame.last_used < earlier)

    def eviction_order(self, frames: Sequence[Frame]) -> Iterable[Frame]:
        return oldest_first(frames)

    def describe(self, frame: Frame) -> str:
        return stamped("used", frame.last_used)

    def narrate(self, event: Event) -> str:
        if not event.fault:
            return f"{event.opening}, and only a fault changes what is held."
        if self.earlier_fault is None:
            return f"{event.opening} and is added: there is no earlier fault to measure from."
        wait = self.t - self.earlier_fault
        timing = f"{event.opening}. The last fault was {count(wait, 'reference')} ago"
        if wait <= self.window:
            return f"{timing}, which is within T={self.window}, so no page leaves."
        late = f"{timing}, more than T={self.window}"
        if not event.evicted:
            return f"{late}, but each page was used since."
        return f"{late}, so {event.leaving} as unused."
