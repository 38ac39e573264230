"""Questions about a machine at one moment: who is active, and what each program is doing.

The Memory view and the lessons both ask them here, so that they always agree.
"""

from wstui.machine.device import TransferKind
from wstui.machine.machine import Machine
from wstui.machine.program import Program

_BEING_SERVED = {
    TransferKind.PAGE: "loading",
    TransferKind.SWAP_IN: "swap in",
    TransferKind.SWAP_OUT: "swap out",
}


def inactive(machine: Machine) -> list[Program]:
    """The programs that load control is keeping out, in the order in which they will return."""
    return list(machine.load_control.inactive) if machine.load_control else []


def active(machine: Machine) -> list[Program]:
    """The programs that are running, or waiting for the processor or the device."""
    kept_out = set(inactive(machine))
    unfinished = [program for program in machine.programs.values() if not program.finished]
    return [program for program in unfinished if program not in kept_out]


def demand(programs: list[Program]) -> int:
    """The frames that they need: for the active programs, the left side of equation 2."""
    return sum(len(program.space) for program in programs)


def too_large(machine: Machine) -> Program | None:
    """The program that load control is running alone because it does not fit in M."""
    running = active(machine)
    if machine.load_control and len(running) == 1 and demand(running) > machine.memory.size:
        return running[0]
    return None


def states(machine: Machine) -> dict[int, str]:
    """What each program is doing, by its number."""
    found = dict.fromkeys(machine.programs, "finished")
    for program in inactive(machine):
        found[program.number] = "inactive"
    for place, program in enumerate(machine.ready):
        found[program.number] = "running" if place == 0 else "ready"
    for place, transfer in enumerate(machine.device.queue, 1):
        if transfer.kind is not TransferKind.SWAP_OUT:
            found[transfer.program.number] = f"queue {place}"
    if current := machine.device.current:
        found[current.program.number] = _BEING_SERVED[current.kind]
    return found
