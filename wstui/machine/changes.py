"""Start a machine, and change its settings or its programs while it runs.

`start` makes a machine at tick 0, and `apply` makes one `Change` to it. A program that runs a trace
knows it only by name, so both take a function that looks traces up.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from wstui.machine.device import TransferKind
from wstui.machine.load_control import LoadControl
from wstui.machine.machine import Machine
from wstui.machine.policies import MACHINE_POLICIES
from wstui.machine.program import Program
from wstui.machine.settings import Change, MachineSettings
from wstui.machine.window import last_uses
from wstui.model.trace import Trace
from wstui.util.errors import InputError

# Finds the trace that a ProgramSpec names.
Traces: TypeAlias = Callable[[str], Trace]


def no_traces(name: str) -> Trace:
    """The look-up for a machine whose programs are all generated."""
    raise InputError(f"the trace {name!r} is not open")


def start(settings: MachineSettings, traces: Traces = no_traces) -> Machine:
    machine = Machine(settings)
    apply(machine, Change(0, add=settings.workload), traces)
    return machine


def apply(machine: Machine, change: Change, traces: Traces = no_traces) -> None:
    """Make a change now. If it is impossible, raise InputError and leave the machine as it was."""
    settings = change.applied_to(machine.settings)
    leaving = sorted(set(change.remove))
    for number in leaving:
        if number not in machine.programs:
            raise InputError(f"there is no program {number} to remove")
    settings.check_load(len(machine.programs) - len(leaving) + len(change.add))
    new_traces = [None if job.trace is None else traces(job.trace) for job in change.add]

    for number in leaving:
        _remove(machine, number)
    _change_settings(machine, settings)
    newcomers = list(map(machine.admit, change.add, new_traces))
    for program, trace in zip(newcomers, new_traces, strict=True):
        if trace is not None and len(trace.history) and not program.finished:
            _run_history(machine, program, trace)
    machine.rebalance()
    # A newcomer that must wait outside cannot keep the frames that its history gave it.
    for program in newcomers:
        if machine.load_control and program in machine.load_control.inactive:
            machine.memory.release_all(program)


def _change_settings(machine: Machine, settings: MachineSettings) -> None:
    before = machine.settings
    machine.settings = settings
    machine.memory.size = settings.frames
    # Configuring a program restarts its controller, which a change of hardware alone must not do.
    if replace(before, frames=settings.frames, traverse=settings.traverse) != settings:
        for program in machine.programs.values():
            if not program.finished:
                machine.configure(program)
    _switch_allocator(machine)


def _remove(machine: Machine, number: int) -> None:
    machine.stop(machine.programs.pop(number))
    # Its number may be given to a new program, so every record that mentions it must go.
    fault = machine.last_fault
    if fault and (fault.program == number or (fault.eviction and fault.eviction.program == number)):
        machine.last_fault = None
    if machine.last_reference and machine.last_reference.program == number:
        machine.last_reference = None
    for move in [move for move in machine.moves if move.program == number]:
        machine.moves.remove(move)


def _switch_allocator(machine: Machine) -> None:
    """Put the policy's allocator in charge, unless one of that class already is."""
    allocator_class = MACHINE_POLICIES[machine.settings.policy].allocator
    if allocator_class is type(machine.allocator):
        return
    if machine.load_control:
        _activate_everyone(machine, machine.load_control)
    allocator = allocator_class(machine)
    machine.allocator = allocator
    machine.load_control = allocator if isinstance(allocator, LoadControl) else None


def _activate_everyone(machine: Machine, load_control: LoadControl) -> None:
    """Without load control nothing is swapped: pages come on demand."""
    device = machine.device
    machine.ready.extend(each.program for each in device.queue if each.kind is TransferKind.SWAP_IN)
    machine.ready.extend(load_control.inactive)
    for program in machine.programs.values():
        device.withdraw(program, TransferKind.SWAP_IN, TransferKind.SWAP_OUT)
    if device.current is not None and device.current.kind is TransferKind.SWAP_OUT:
        device.current = None


def _run_history(machine: Machine, program: Program, trace: Trace) -> None:
    """A history takes no time. It leaves its latest pages in an equal share of memory, if free."""
    history = trace.history.tolist()
    program.window.slide(history)
    program.window.missing = 0
    machine.configure(program)
    room = max(0, min(machine.memory.free, machine.memory.size // len(machine.programs)))
    pages = list(last_uses(history))
    for page in pages[max(0, len(pages) - room) :]:
        machine.memory.place(program, page, machine.tick)
