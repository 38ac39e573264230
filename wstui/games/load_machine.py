"""The machine of the load game: the ordinary simulation, with a person for its load control.

`new_machine` starts one, `add_program` gives it work, and `run_round` runs the chosen programs
for one round. Nothing stops a choice that does not fit. Faults then take whichever page has gone
unused for longest, whoever owns it, and the machine thrashes of its own accord.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from wstui.machine.allocators import least_recently_used
from wstui.machine.device import TransferKind
from wstui.machine.load_control import LoadControl
from wstui.machine.machine import Machine
from wstui.machine.metrics import MachineTotals
from wstui.machine.program import MemoryFrame, Program
from wstui.machine.settings import MachineSettings, ProgramSpec
from wstui.machine.state import MachineState, MoveCause
from wstui.machine.window import last_uses
from wstui.model.locality import Draw, draw_many
from wstui.model.trace import Trace

# A round is measured in this many slices, each of so many ticks.
SLICES = 4
_SLICE_TICKS = 1500
ROUND_TICKS = SLICES * _SLICE_TICKS
_TRAVERSE = 100
_WINDOW = 80
# A program moves on to one new page after this many references, on average. That keeps a lone
# program waiting about half the time, so it pays to run several.
_REFERENCES_PER_NEW_PAGE = 130


class Stage(NamedTuple):
    """For so many references, a program works with so many pages."""

    references: int
    pages: int


class ManualControl(LoadControl):
    """Load control that decides nothing itself."""

    def review(self, machine: MachineState, program: Program | None = None) -> None:
        """Programs come and go only through `run_only`."""

    def swap_out_for_frames(self, machine: MachineState) -> bool:
        return machine.device.promote_swap_out()

    def unneeded_frame(self) -> MemoryFrame | None:
        """A page that its program no longer needs, or failing that, anyone's oldest."""
        oldest = map(Program.oldest_frame, [*self.active, *self.inactive])
        return super().unneeded_frame() or least_recently_used(oldest)

    def run_only(self, machine: MachineState, numbers: Collection[int]) -> None:
        """Suspend every other program, and then admit those of these that are not running."""
        device = machine.device
        for program in self.active[:]:
            if program.number in numbers:
                continue
            # A fetch that is under way is abandoned, or its end would set the program running.
            is_leaving = device.current and device.current.kind is TransferKind.SWAP_OUT
            if device.is_serving(program) and not is_leaving:
                device.current = None
            program.pinned = None
            self._deactivate(machine, program, MoveCause.SHORTAGE)
        for program in sorted(self.inactive, key=lambda program: program.number):
            if program.number in numbers:
                self.inactive.remove(program)
                self._activate(machine, program)


def program_trace(stages: Sequence[Stage], draw: Draw) -> Trace:
    """A string whose locality slides on by a page now and then, and has each stage's size."""
    lengths = [stage.references for stage in stages]
    sizes = np.repeat([stage.pages for stage in stages], lengths)
    slides = draw_many(draw, len(sizes)) < 1 / _REFERENCES_PER_NEW_PAGE
    places = (draw_many(draw, len(sizes)) * sizes).astype(np.int32)
    references = (np.cumsum(slides) + places).astype(np.int32)
    return Trace(references, [str(page) for page in range(references.max() + 1)])


def new_machine(frames: int) -> Machine:
    machine = Machine(MachineSettings(frames=frames, traverse=_TRAVERSE, window=_WINDOW))
    machine.allocator = machine.load_control = ManualControl(machine)
    return machine


def add_program(machine: Machine, trace: Trace) -> None:
    """It waits to be admitted. Its first window counts as past, so that its need is known."""
    program = machine.admit(ProgramSpec(skip=_WINDOW), trace)
    opening = trace.references[:_WINDOW].tolist()
    program.window.slide(opening, last_uses(opening))
    machine.demand += len(program.working_set)


def run_round(machine: Machine, numbers: Collection[int]) -> tuple[MachineTotals, ...]:
    """Run these programs for a round, and return what the machine did in each slice of it."""
    assert isinstance(machine.load_control, ManualControl)
    machine.load_control.run_only(machine, numbers)
    return tuple(_run_slice(machine) for _ in range(SLICES))


def _run_slice(machine: Machine) -> MachineTotals:
    before = machine.totals
    machine.advance(machine.tick + _SLICE_TICKS)
    return machine.totals.since(before)
