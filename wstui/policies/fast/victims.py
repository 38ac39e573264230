"""Versions of the simple policies that find their victim without looking at every frame.

The runner uses them when there are many frames. They choose exactly as the textbook forms do.
"""

from collections import OrderedDict
from collections.abc import Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import chain

from wstui.policies.base import Frame, Policy
from wstui.policies.builtin.classic import Fifo, Lru, Mru, Opt, furthest_first
from wstui.policies.builtin.clock import EnhancedClock
from wstui.policies.builtin.frequency import CountingPolicy, Lfu, Mfu

# With no more frames than this, looking at each one is as quick.
FEW_FRAMES = 12
_FRAMES_AT_ONCE = 64


class QuickLru(Lru):
    def __init__(self) -> None:
        self.by_last_use: OrderedDict[Frame, None] = OrderedDict()

    def on_load(self, frame: Frame) -> None:
        self.by_last_use[frame] = None

    def on_hit(self, frame: Frame) -> None:
        self.by_last_use.move_to_end(frame)

    def victim(self, frames: Sequence[Frame]) -> Frame:
        return self.by_last_use.popitem(last=False)[0]


class QuickFifo(Fifo):
    """Frames fill in order, so they are emptied in order too."""

    def on_load(self, frame: Frame) -> None:
        self.oldest = (frame.number + 1) % self.capacity

    def victim(self, frames: Sequence[Frame]) -> Frame:
        return frames[self.oldest]


class QuickMru(Mru):
    def on_hit(self, frame: Frame) -> None:
        self.latest = frame

    on_load = on_hit

    def victim(self, frames: Sequence[Frame]) -> Frame:
        return self.latest


class QuickEnhancedClock(EnhancedClock):
    """Its hand often makes whole laps, so it fetches the frames many at a time."""

    def lap(self, frames: Sequence[Frame]) -> Iterator[Frame]:
        if self.visits is not None:
            return super().lap(frames)
        return chain.from_iterable(
            frames[start : min(start + _FRAMES_AT_ONCE, end)]
            for first, end in ((self.hand, self.capacity), (0, self.hand))
            for start in range(first, end, _FRAMES_AT_ONCE)
        )


class Ranked(Policy):
    """Keeps the frames in a heap by `rank`, which may change only when a frame is used."""

    def __init__(self) -> None:
        super().__init__()
        # Each entry is a rank and a frame's number. An entry that is out of date is skipped.
        self.heap: list[tuple[tuple[int, int], int]] = []
        self.used: dict[int, Frame] = {}

    def rank(self, frame: Frame) -> tuple[int, int]:
        raise NotImplementedError

    def on_hit(self, frame: Frame) -> None:
        self.used[frame.number] = frame

    on_load = on_hit

    def first(self, frames: Sequence[Frame]) -> Frame:
        if len(self.heap) > 2 * self.capacity:
            self.heap = [(self.rank(frame), frame.number) for frame in frames]
            heapify(self.heap)
        else:
            for number, frame in self.used.items():
                heappush(self.heap, (self.rank(frame), number))
        self.used.clear()
        while True:
            rank, number = heappop(self.heap)
            if rank == self.rank(frames[number]):
                return frames[number]


class QuickOpt(Ranked, Opt):
    def rank(self, frame: Frame) -> tuple[int, int]:
        return furthest_first(frame)

    def victim(self, frames: Sequence[Frame]) -> Frame:
        return self.first(frames)


class QuickLfu(Ranked, Lfu):
    rank = CountingPolicy.rank


class QuickMfu(Ranked, Mfu):
    rank = CountingPolicy.rank


QUICK_VERSIONS: dict[type[Policy], type[Policy]] = {
    Lru: QuickLru,
    Fifo: QuickFifo,
    Mru: QuickMru,
    EnhancedClock: QuickEnhancedClock,
    Opt: QuickOpt,
    Lfu: QuickLfu,
    Mfu: QuickMfu,
}


def quick_version(policy_class: type[Policy], frames: int) -> type[Policy]:
    if frames <= FEW_FRAMES:
        return policy_class
    return QUICK_VERSIONS.get(policy_class, policy_class)
