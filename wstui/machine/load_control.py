"""The working set principle (equation 2): a program runs only with its working set in memory.

Programs are either active or inactive. When the active programs' working sets no longer fit in M
frames, one is deactivated and swapped out. It is activated again when there is room.

A program's `space` is the set of pages that must be kept for it. That is its working set, unless
the policy has a controller that decides otherwise.
"""

from collections import deque

from wstui.machine.allocators import Allocator, least_recently_used
from wstui.machine.device import Transfer, TransferKind
from wstui.machine.program import MemoryFrame, Program
from wstui.machine.state import MachineState, MoveCause


class LoadControl(Allocator):
    """Takes only pages outside every active program's space. With none, deactivates a program.

    A shortage never deactivates the program that has been active longest, so one always progresses.
    """

    def __init__(self, machine: MachineState) -> None:
        # In the order in which they were activated.
        self.active = [program for program in machine.programs.values() if not program.finished]
        # In the order in which they will return.
        self.inactive: deque[Program] = deque()
        for program in self.active:
            program.slice_start = program.references

    def victim(self, machine: MachineState, program: Program) -> MemoryFrame | None:
        frame = self.unneeded_frame()
        if frame is not None:
            return frame
        if self.swap_out_for_frames(machine):
            return None  # the fault waits for the swap-out
        if self.active == [program]:
            return program.oldest_frame()  # it is too large for M, so it runs alone under LRU
        return None

    def unneeded_frame(self) -> MemoryFrame | None:
        """The least recently used frame whose page has left its program's space."""
        # A space is always a program's most recently used pages, so only its oldest need be tried.
        unneeded = []
        for program in self.active:
            frame = program.oldest_frame()
            if frame is not None and frame.page not in program.space:
                unneeded.append(frame)
        return least_recently_used(unneeded)

    def swap_out_for_frames(self, machine: MachineState) -> bool:
        """Put a swap-out ahead of the request at the head of the device's queue, if possible."""
        device = machine.device
        head = device.queue[0]
        while device.queue and device.queue[0] is head:
            if not (device.promote_swap_out() or self._deactivate_newest(machine)):
                return False
        return True

    def review(self, machine: MachineState, program: Program | None = None) -> None:
        """Restore equation 2, and activate whoever fits. `program` has just ended a turn."""
        if program and program.references - program.slice_start >= machine.time_slice:
            program.slice_start = program.references
            if self.inactive:
                self._deactivate(machine, program, MoveCause.SLICE)
        room = self._room(machine)
        while room < 0 and self._deactivate_newest(machine):
            room = self._room(machine)
        while self.inactive and (not self.active or self._fits(self.inactive[0], room)):
            self._activate(machine, self.inactive.popleft())
            room = self._room(machine)

    def forget(self, program: Program) -> None:
        """A program has stopped for good."""
        for group in (self.active, self.inactive):
            if program in group:
                group.remove(program)

    def _room(self, machine: MachineState) -> int:
        """M less the active programs' Σw."""
        return machine.memory.size - sum([len(program.space) for program in self.active])

    def _fits(self, program: Program, room: int) -> bool:
        """Whether its space fits, with a frame more for everyone whose next page is missing."""
        room -= len(program.space)
        return room >= 0 and room >= sum(
            other.next_page_is_missing for other in (*self.active, program)
        )

    def _activate(self, machine: MachineState, program: Program) -> None:
        self.active.append(program)
        swapping_out = Transfer(TransferKind.SWAP_OUT, program) in machine.device.queue
        if not swapping_out and program.space.keys() <= program.held.keys():
            machine.ready.append(program)
        else:
            machine.device.queue.append(Transfer(TransferKind.SWAP_IN, program))
        if program.references:  # a new program's first activation is not worth a record
            machine.record_move(program, MoveCause.ROOM)

    def _deactivate_newest(self, machine: MachineState) -> bool:
        """Deactivate the latest program that is not in the middle of a transfer, if any."""
        for program in reversed(self.active[1:]):
            if program.pinned is None and not machine.device.is_serving(program):
                self._deactivate(machine, program, MoveCause.SHORTAGE)
                return True
        return False

    def _deactivate(self, machine: MachineState, program: Program, cause: MoveCause) -> None:
        self.active.remove(program)
        if cause is MoveCause.SLICE:
            self.inactive.append(program)
        else:
            self.inactive.appendleft(program)  # its turn was cut short, so it returns first
        machine.remove_from_ready(program)
        machine.device.withdraw(program, TransferKind.PAGE, TransferKind.SWAP_IN)
        swap_out = Transfer(TransferKind.SWAP_OUT, program)
        if program.held and swap_out not in machine.device.queue:
            machine.device.queue.append(swap_out)
        machine.record_move(program, cause)
