"""Small changes to a policy's rule, as other books have them.

Each class here is mixed into a policy's own class, and changes one thing:

    type("Nru", (FromFrameZero, Nru), {})

`rules.py` says which of them goes with which policy.
"""

from collections.abc import Sequence

from wstui.policies.base import Frame, Policy
from wstui.policies.builtin.classic import Opt
from wstui.policies.builtin.clock import WsClock
from wstui.policies.builtin.frequency import CountingPolicy
from wstui.policies.builtin.hand import HandPolicy
from wstui.policies.builtin.ticking import Aging, Nru, page_class
from wstui.policies.parameters import PERIOD


class FromFrameZero(HandPolicy):
    def on_load(self, frame: Frame) -> None:
        super().on_load(frame)
        self.hand = 0


class HandStays(HandPolicy):
    has_replaced = False

    def victim(self, frames: Sequence[Frame]) -> Frame:
        self.has_replaced = True
        return super().victim(frames)

    def on_load(self, frame: Frame) -> None:
        super().on_load(frame)
        if self.has_replaced:
            self.hand = frame.number


class LoadsUnused(Policy):
    def on_load(self, frame: Frame) -> None:
        super().on_load(frame)
        frame.referenced = False


class TiesByLoadOrder(HandPolicy):
    def from_hand(self, frames: Sequence[Frame]) -> list[Frame]:
        return sorted(frames, key=lambda frame: frame.loaded)


class TiesByRecency(HandPolicy):
    def from_hand(self, frames: Sequence[Frame]) -> list[Frame]:
        return sorted(frames, key=lambda frame: frame.last_used)


class CountTiesByFrame(CountingPolicy):
    def rank(self, frame: Frame) -> tuple[int, int]:
        return self.direction * self.uses(frame), frame.number


class AnyOfLowestClass(Nru):
    def is_tied(self, frame: Frame, victim: Frame) -> bool:
        return page_class(frame) == page_class(victim)


class AnyOfLowestCounter(Aging):
    def is_tied(self, frame: Frame, victim: Frame) -> bool:
        return self.rank(frame) == self.rank(victim)


class CounterAlone(Aging):
    def rank(self, frame: Frame) -> tuple[bool, int]:
        return False, self.counters[frame.number]


class CounterStartsHigh(Aging):
    def on_load(self, frame: Frame) -> None:
        super().on_load(frame)
        self.counters[frame.number] = 1 << (self.bits - 1)


class TicksOneEarly(Policy):
    """Ticks just before references N, 2N and so on, and not just after them."""

    period = PERIOD
    # A tick follows each reference whose time plus this is a multiple of the period.
    offset = 1

    def on_load(self, frame: Frame) -> None:
        super().on_load(frame)
        vars(self).setdefault("_by_number", {})[frame.number] = frame
        self._tick_if_due()

    def on_hit(self, frame: Frame) -> None:
        super().on_hit(frame)
        self._tick_if_due()

    def on_tick(self, frames: Sequence[Frame]) -> None:
        """The runner's own ticks come at the usual times, so they are ignored."""

    def _tick_if_due(self) -> None:
        if (self.t + self.offset) % self.period == 0:
            super().on_tick(list(vars(self)["_by_number"].values()))


class TicksOneLate(TicksOneEarly):
    offset = -1


class LowestClassOnly(HandPolicy):
    def victim(self, frames: Sequence[Frame]) -> Frame:
        return min(self.from_hand(frames), key=page_class)


class LowestClassThenClears(LowestClassOnly):
    def victim(self, frames: Sequence[Frame]) -> Frame:
        victim = super().victim(frames)
        for frame in frames:
            frame.referenced = False
        return victim


class OldAtT(WsClock):
    def age(self, frame: Frame) -> int:
        return super().age(frame) + 1


class StampsEveryUse(WsClock):
    def age(self, frame: Frame) -> int:
        return self.t - frame.last_used


class CleanVictimFirst(Opt):
    def victim(self, frames: Sequence[Frame]) -> Frame:
        return min(frames, key=lambda frame: (-frame.next_use, frame.dirty))


class LeastRecentVictimFirst(Opt):
    def victim(self, frames: Sequence[Frame]) -> Frame:
        return min(frames, key=lambda frame: (-frame.next_use, frame.last_used))


class DirtyVictimFirst(Opt):
    def victim(self, frames: Sequence[Frame]) -> Frame:
        return min(frames, key=lambda frame: (-frame.next_use, not frame.dirty))


class LowestFrameVictimFirst(Opt):
    def victim(self, frames: Sequence[Frame]) -> Frame:
        return min(frames, key=lambda frame: (-frame.next_use, frame.number))
