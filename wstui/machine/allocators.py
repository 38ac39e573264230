"""Whose page a fault may take: anyone's, or only its own program's."""

import weakref
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import TYPE_CHECKING

from wstui.machine.program import MemoryFrame, Program

if TYPE_CHECKING:
    from wstui.machine.machine import Machine


def least_recently_used(frames: Iterable[MemoryFrame | None]) -> MemoryFrame | None:
    best = None
    for frame in frames:
        if frame is not None and (best is None or frame.used < best.used):
            best = frame
    return best


class Allocator(ABC):
    """Chooses frames. Only the machine moves pages."""

    def __init__(self, machine: "Machine") -> None:
        # Playing discards many machines a second. A cycle would keep them all for the collector.
        self.machine: Machine = weakref.proxy(machine)

    @abstractmethod
    def victim(self, program: Program) -> MemoryFrame | None:
        """The frame that a fault of this program takes, or None if it must wait."""

    def must_replace(self, program: Program) -> bool:
        return not self.machine.memory.free

    def surplus(self) -> MemoryFrame | None:
        """A frame to give up after a change of settings, while there is one."""
        programs = self.machine.programs.values()
        if self.machine.memory.free >= 0:
            return None
        unpinned = least_recently_used(program.oldest() for program in programs)
        return unpinned or next(reversed(self.machine.memory.frames.values()))


class GlobalLru(Allocator):
    def victim(self, program: Program) -> MemoryFrame | None:
        return least_recently_used(map(Program.oldest, self.machine.programs.values()))


class GlobalFifo(Allocator):
    def victim(self, program: Program) -> MemoryFrame | None:
        frames = self.machine.memory.frames.values()
        return next((frame for frame in frames if not self.machine.is_pinned(frame)), None)


class GlobalClock(Allocator):
    hand = 0

    def victim(self, program: Program) -> MemoryFrame | None:
        memory = self.machine.memory
        if all(map(self.machine.is_pinned, memory.frames.values())):
            return None
        while True:
            frame = memory.frames[self.hand % memory.size]
            self.hand = frame.number + 1
            if not self.machine.is_pinned(frame):
                if frame.used <= frame.swept:
                    return frame
                frame.swept = self.machine.tick


class Fixed(Allocator):
    """M ÷ n frames each, and local LRU."""

    @property
    def share(self) -> int:
        return self.machine.memory.size // max(1, len(self.machine.programs))

    def must_replace(self, program: Program) -> bool:
        return len(program.held) >= self.share

    def victim(self, program: Program) -> MemoryFrame | None:
        return program.oldest()

    def surplus(self) -> MemoryFrame | None:
        programs = self.machine.programs.values()
        return next((one.oldest() for one in programs if len(one.held) > self.share), None)
