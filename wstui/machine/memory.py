"""Main memory: which page of which program is in each frame.

`place` and `release` keep two records in step: the memory's `frames`, and each program's `held`.
"""

from collections import OrderedDict
from heapq import heappop, heappush

from wstui.machine.program import MemoryFrame, Program
from wstui.model.trace import Page


class Memory:
    __slots__ = ("_freed", "frames", "size")

    def __init__(self, size: int) -> None:
        self.size = size
        # The frames in use, by number, in the order in which they were loaded.
        self.frames: OrderedDict[int, MemoryFrame] = OrderedDict()
        # A heap of the free frames that have been used before, so that the lowest comes first.
        self._freed: list[int] = []

    @property
    def free(self) -> int:
        """How many frames are free. It is negative just after memory has been made smaller."""
        return self.size - len(self.frames)

    def place(self, program: Program, page: Page, tick: int) -> MemoryFrame:
        """Put a page in the lowest free frame."""
        number = heappop(self._freed) if self._freed else len(self.frames)
        frame = MemoryFrame(number, program.number, page, tick)
        self.frames[number] = program.held[page] = frame
        return frame

    def release(self, program: Program, page: Page) -> None:
        """Free the frame that holds a program's page."""
        number = program.held.pop(page).number
        del self.frames[number]
        heappush(self._freed, number)

    def release_all(self, program: Program) -> None:
        for page in list(program.held):
            self.release(program, page)

    def compact(self) -> None:
        """After memory has shrunk, move pages down from the frames that are gone."""
        count = len(self.frames)
        if max(self.frames, default=0) >= self.size:
            gaps = (number for number in range(count) if number not in self.frames)
            for frame in self.frames.values():
                if frame.number >= self.size:
                    frame.number = next(gaps)
            self.frames = OrderedDict((frame.number, frame) for frame in self.frames.values())
        top = max(self.frames, default=0) + 1
        self._freed = [number for number in range(top) if number not in self.frames]
