"""The working set principle (equation 2): a program runs only with its working set in memory."""

from collections import deque
from typing import TYPE_CHECKING

from wstui.machine.allocators import Allocator, least_recently_used
from wstui.machine.device import Transfer, TransferKind
from wstui.machine.events import MoveCause, ProgramMove
from wstui.machine.program import MemoryFrame, Program

if TYPE_CHECKING:
    from wstui.machine.machine import Machine


class LoadControl(Allocator):
    """Takes only pages outside every active program's space. With none, deactivates a program.

    The program that has been active longest is never the one to go, so somebody always progresses.
    """

    def __init__(self, machine: "Machine") -> None:
        super().__init__(machine)
        running = [program for program in machine.programs.values() if not program.finished]
        self.active: list[Program] = running
        self.inactive: deque[Program] = deque()
        for program in running:
            program.slice_start = program.references

    def victim(self, program: Program) -> MemoryFrame | None:
        frame = self.spare()
        if frame is None and not self.shed() and self.active == [program]:
            # It is too large for M, so it runs alone under LRU.
            return program.oldest()
        return frame

    def spare(self) -> MemoryFrame | None:
        """The least recently used frame whose page has left its program's space."""
        # A space is always a program's most recently used pages, so only its oldest need be tried.
        oldest = ((program.oldest(), program.space) for program in self.active)
        return least_recently_used(f for f, space in oldest if f and f.page not in space)

    def shed(self) -> bool:
        """Find frames for the head of the device's queue, by putting a swap-out before it."""
        device = self.machine.device
        head = device.queue[0]
        while device.queue and device.queue[0] is head:
            if not (device.hurry_swap_out() or self._deactivate_newest()):
                return False
        return True

    def review(self, program: Program | None = None) -> None:
        """Restore equation 2, and admit whoever fits. `program` has just ended a turn."""
        machine = self.machine
        if program and program.references - program.slice_start >= machine.settings.time_slice:
            program.slice_start = program.references
            if self.inactive:
                self._deactivate(program, MoveCause.SLICE)
        while (room := self._room()) < 0 and self._deactivate_newest():
            pass
        while self.inactive and (not self.active or self._fits(self.inactive[0], room)):
            self._activate(self.inactive.popleft())
            room = self._room()

    def forget(self, program: Program) -> None:
        for group in (self.active, self.inactive):
            if program in group:
                group.remove(program)

    def _room(self) -> int:
        """M less the active programs' Σw."""
        return self.machine.memory.size - sum([len(one.space) for one in self.active])

    def _fits(self, program: Program, room: int) -> bool:
        """Whether its space fits, with a frame more for everyone whose next page is missing."""
        room -= len(program.space)
        return room >= 0 and room >= sum(one.lacks_next for one in (*self.active, program))

    def _activate(self, program: Program) -> None:
        machine = self.machine
        self.active.append(program)
        swapping_out = Transfer(TransferKind.SWAP_OUT, program) in machine.device.queue
        if not swapping_out and program.space.keys() <= program.held.keys():
            machine.ready.append(program)
        else:
            machine.device.queue.append(Transfer(TransferKind.SWAP_IN, program))
        if program.references:
            machine.moves.append(
                ProgramMove(machine.tick, program.number, MoveCause.ROOM, len(program.space))
            )

    def _deactivate_newest(self) -> bool:
        for program in reversed(self.active[1:]):
            if program.pinned is None and not self.machine.device.serving(program):
                self._deactivate(program, MoveCause.SHORTAGE)
                return True
        return False

    def _deactivate(self, program: Program, cause: MoveCause) -> None:
        machine, swap_out = self.machine, Transfer(TransferKind.SWAP_OUT, program)
        self.active.remove(program)
        # Only a program that has had its time slice goes to the back.
        (self.inactive.append if cause is MoveCause.SLICE else self.inactive.appendleft)(program)
        machine.unready(program)
        machine.device.withdraw(program, TransferKind.PAGE, TransferKind.SWAP_IN)
        if program.held and swap_out not in machine.device.queue:
            machine.device.queue.append(swap_out)
        machine.moves.append(ProgramMove(machine.tick, program.number, cause, len(program.space)))
