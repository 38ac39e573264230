"""The clock family: a hand goes round the frames, and passes over pages that were used lately.

R is a page's use bit, `frame.referenced`. M is its modified bit, `frame.dirty`.
"""

from collections.abc import Sequence

from wstui.policies.base import Frame
from wstui.policies.builtin.hand import ClockPolicy, describe_bits
from wstui.policies.parameters import WINDOW, Parameter
from wstui.util.text import count

GROUP = "Fixed frames: the clock family"


class Clock(ClockPolicy):
    """A hand goes round, clearing use bits, and replaces the first page without one."""

    name = "clock"
    title = "Clock"
    prints_notes = False
    load_bit = Parameter(1, "the use bit of a page that clock has just loaded", least=0, most=1)

    def victim(self, frames: Sequence[Frame]) -> Frame:
        while True:
            for frame in self.lap(frames):
                if not frame.referenced:
                    return frame
                frame.referenced = False

    def on_load(self, frame: Frame) -> None:
        super().on_load(frame)
        frame.referenced = bool(self.load_bit)

    def describe(self, frame: Frame) -> str:
        bit = f"bit {frame.referenced:d}"
        return f"{bit}, at hand" if frame.number == self.hand else bit

    def explain(self, victim: Frame) -> str:
        if not self.moves:
            return "which was under the hand with its use bit clear"
        if self.moves == self.capacity:
            return "as every use bit was set and the hand went right round"
        return f"the first with a clear bit; the hand cleared {count(self.moves, 'bit')} first"


class EnhancedClock(ClockPolicy):
    """Looks for an unused page that is clean, and only then for one that is dirty."""

    name = "enhanced-clock"
    title = "Enhanced clock"
    why_passed = "as this lap looks only for a page with R=0 and M=0"
    prints_notes = False

    def victim(self, frames: Sequence[Frame]) -> Frame:
        while True:
            for frame in self.lap(frames):
                if not frame.referenced and not frame.dirty:
                    return frame
            for frame in self.lap(frames):
                if not frame.referenced:
                    return frame
                frame.referenced = False

    def describe(self, frame: Frame) -> str:
        return describe_bits(frame)

    def explain(self, victim: Frame) -> str:
        reasons = (
            "the first with R=0 and M=0",
            "the first with R=0, as none had R=0 and M=0",
            "the first with M=0, after the hand had cleared every R",
            "which was under the hand, as every page had R=1 and M=1",
        )
        return reasons[self.moves // self.capacity]


class ThirdChance(ClockPolicy):
    """A clock whose hand clears R, or else cleans a dirty page, or else takes the page."""

    name = "third-chance"
    title = "Third chance"
    prints_notes = False

    def victim(self, frames: Sequence[Frame]) -> Frame:
        while True:
            for frame in self.lap(frames):
                if frame.referenced:
                    frame.referenced = False
                elif frame.dirty:
                    frame.write_back()
                else:
                    return frame

    def describe(self, frame: Frame) -> str:
        return describe_bits(frame)

    def explain(self, victim: Frame) -> str:
        if not self.moves:
            return "which was under the hand with R=0 and M=0"
        return f"the first with R=0 and M=0, after {count(self.moves, 'move')} of the hand"


class WsClock(ClockPolicy):
    """A clock that replaces a clean page whose last known use is more than T ago."""

    name = "wsclock"
    title = "WSClock"
    why_passed = "as its age is not over T"
    window = WINDOW

    def __init__(self) -> None:
        # For each frame's number, the latest time at which its page is known to have been in use.
        self.stamps: dict[int, int] = {}
        self.reason = ""

    def on_load(self, frame: Frame) -> None:
        super().on_load(frame)
        self.stamps[frame.number] = self.t

    def age(self, frame: Frame) -> int:
        return self.t - self.stamps[frame.number]

    def victim(self, frames: Sequence[Frame]) -> Frame:
        cleaned = []
        for frame in self.lap(frames):
            if frame.referenced:
                frame.referenced = False
                self.stamps[frame.number] = self.t
            elif self.age(frame) > self.window:
                if not frame.dirty:
                    self.reason = f"which is clean and has R=0 and age {self.age(frame)}, over T"
                    return frame
                frame.write_back()
                cleaned.append(frame)

        if cleaned:
            self.reason = "the first old page that the hand cleaned on this lap"
            return cleaned[0]
        for frame in self.from_hand(frames):
            if not frame.dirty:
                self.reason = "the first clean page, as none is older than T"
                return frame
        self.reason = "the first, as all are dirty and none is older than T"
        return frames[self.hand]

    def describe(self, frame: Frame) -> str:
        return f"{describe_bits(frame)} stamp {self.stamps[frame.number]} age {self.age(frame)}"

    def explain(self, victim: Frame) -> str:
        return self.reason

    def details(self, frames: Sequence[Frame]) -> dict[str, object]:
        return {"stamps": [self.stamps[frame.number] for frame in frames]}
