"""Allocators decide whose page a fault takes: any program's, or only the faulting program's own.

To add one, subclass `Allocator`, write `victim`, and give it a row in `policies.py`.
"""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterable
from operator import attrgetter

from wstui.machine.program import MemoryFrame, Program
from wstui.machine.state import MachineState


def least_recently_used(frames: Iterable[MemoryFrame | None]) -> MemoryFrame | None:
    """The frame that has gone unused for longest, skipping each None."""
    best = None
    for frame in frames:
        if frame is not None and (best is None or frame.last_used < best.last_used):
            best = frame
    return best


class Allocator(ABC):
    """Chooses frames. It never moves a page, which is the machine's job.

    Each method is given the machine. An allocator must not keep it: playing discards many machines
    a second, and a cycle of references would keep them all until the garbage collector runs.
    """

    def __init__(self, machine: MachineState) -> None:  # noqa: B027
        """Take over a machine, whose programs may already be running."""

    @abstractmethod
    def victim(self, machine: MachineState, program: Program) -> MemoryFrame | None:
        """Choose the frame that a fault of `program` takes, when `must_replace` is true.

        Returns a frame that is not pinned, or None if the fault must wait.
        """

    def must_replace(self, machine: MachineState, program: Program) -> bool:
        """Whether a fault of `program` must replace a page, rather than take a free frame."""
        return not machine.memory.free

    def surplus_frame(self, machine: MachineState) -> MemoryFrame | None:
        """A frame to give up after a change of settings. It is asked until it returns None."""
        if machine.memory.free >= 0:
            return None
        unpinned = least_recently_used(map(Program.oldest_frame, machine.programs.values()))
        return unpinned or next(reversed(machine.memory.frames.values()))

    def share(self, machine: MachineState) -> int | None:
        """How many frames each program has to itself, or None if they all draw on one pool."""
        return None


class GlobalLru(Allocator):
    """Take the page that has gone unused for longest, whoever owns it.

    A thrashing machine asks very often, so the frames are sorted once for many faults. That order
    still holds for every frame that has not been used since.
    """

    def __init__(self, machine: MachineState) -> None:
        self._oldest_first: deque[MemoryFrame] = deque()
        self._sorted_at = 0

    def victim(self, machine: MachineState, program: Program) -> MemoryFrame | None:
        while self._oldest_first:
            frame = self._oldest_first.popleft()
            is_in_memory = machine.memory.frames.get(frame.number) is frame
            if is_in_memory and frame.last_used < self._sorted_at:
                if not machine.is_pinned(frame):
                    return frame
                break  # it may be unpinned without being used, so it must keep its place
        frames = [frame for each in machine.programs.values() for frame in each.held.values()]
        self._oldest_first = deque(sorted(frames, key=attrgetter("last_used")))
        self._sorted_at = machine.tick
        return least_recently_used(map(Program.oldest_frame, machine.programs.values()))


class GlobalFifo(Allocator):
    """Take the page that was loaded first, whoever owns it."""

    def victim(self, machine: MachineState, program: Program) -> MemoryFrame | None:
        for frame in machine.memory.frames.values():
            if not machine.is_pinned(frame):
                return frame
        return None


class GlobalClock(Allocator):
    """A hand goes round the frames, and takes the first page not used since it last passed."""

    hand = 0

    def victim(self, machine: MachineState, program: Program) -> MemoryFrame | None:
        memory = machine.memory
        if all(map(machine.is_pinned, memory.frames.values())):
            return None
        while True:
            frame = memory.frames[self.hand % memory.size]
            self.hand = frame.number + 1
            if not machine.is_pinned(frame):
                if frame.last_used <= frame.swept_at:
                    return frame
                frame.swept_at = machine.tick


class FixedPartition(Allocator):
    """Each of the n programs has M ÷ n frames, and replaces its own pages by LRU."""

    def share(self, machine: MachineState) -> int:
        return machine.memory.size // max(1, len(machine.programs))

    def must_replace(self, machine: MachineState, program: Program) -> bool:
        return len(program.held) >= self.share(machine)

    def victim(self, machine: MachineState, program: Program) -> MemoryFrame | None:
        return program.oldest_frame()

    def surplus_frame(self, machine: MachineState) -> MemoryFrame | None:
        for program in machine.programs.values():
            if len(program.held) > self.share(machine):
                return program.oldest_frame()
        return None
