"""The parts of a machine that its allocator works with, and records of what has just happened.

`Machine` extends `MachineState` with the rules that move it on. The views turn the records into
sentences such as "P2 took page 7 from P1".
"""

from collections import deque
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial
from typing import NamedTuple

from wstui.machine.device import Device
from wstui.machine.memory import Memory
from wstui.machine.program import MemoryFrame, Program
from wstui.model.trace import Page

_MOVES_KEPT = 16


@dataclass(slots=True)
class Eviction:
    """A page that lost its frame. It was `needed` if it was in its program's working set."""

    program: int
    page: Page
    needed: bool


@dataclass(slots=True)
class Fault:
    """The device began to fetch a page once `tick` ticks had passed."""

    tick: int
    program: int
    page: Page
    frame: int
    # None if the frame was free.
    eviction: Eviction | None


@dataclass(slots=True)
class LatestReference:
    """The latest reference, which was over once `tick` ticks had passed."""

    tick: int
    program: int


class MoveCause(Enum):
    ROOM = auto()  # activated, since its working set fits
    SHORTAGE = auto()  # deactivated, since every frame held a needed page
    SLICE = auto()  # deactivated, to give others a turn
    IDLE = auto()  # started by the eager scheduler
    END = auto()  # reached the end of its string


class ProgramMove(NamedTuple):
    """A program joined or left the active ones, wanting `size` frames."""

    tick: int
    program: int
    cause: MoveCause
    size: int


@dataclass(slots=True, eq=False, kw_only=True)
class MachineState:
    """The programs, and where each one is, once `tick` ticks have passed."""

    tick: int = 0
    # Every program, by its number.
    programs: dict[int, Program] = field(default_factory=dict)
    memory: Memory = field(init=False)
    device: Device = field(default_factory=Device)
    # The programs that could run, with the running one first.
    ready: deque[Program] = field(default_factory=deque)
    # How many references the running program has made in this turn on the processor.
    references_this_turn: int = 0
    # Under load control, a program gives way to any that wait after this many references.
    time_slice: int = field(init=False)
    moves: deque[ProgramMove] = field(default_factory=partial(deque, maxlen=_MOVES_KEPT))

    def is_pinned(self, frame: MemoryFrame) -> bool:
        """Whether its page was fetched for a reference that has not been made yet."""
        return self.programs[frame.owner].pinned == frame.page

    def remove_from_ready(self, program: Program) -> None:
        if program in self.ready:
            if program is self.ready[0]:
                self.references_this_turn = 0
            self.ready.remove(program)

    def record_move(self, program: Program, cause: MoveCause) -> None:
        self.moves.append(ProgramMove(self.tick, program.number, cause, len(program.space)))
