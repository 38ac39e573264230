"""Readings of a machine at one moment."""

from wstui.machine.device import TransferKind
from wstui.machine.machine import Machine
from wstui.machine.program import Program


def inactive(machine: Machine) -> list[Program]:
    """The programs that load control is keeping out, in the order in which they will return."""
    return list(machine.load_control.inactive) if machine.load_control else []


def active(machine: Machine) -> list[Program]:
    out = set(inactive(machine))
    return [one for one in machine.programs.values() if not one.finished and one not in out]


def demand(programs: list[Program]) -> int:
    """The frames that they need: for the active programs, the left side of equation 2."""
    return sum(len(program.space) for program in programs)


def too_large(machine: Machine) -> Program | None:
    """The program that load control is running alone because it does not fit in M."""
    running = active(machine)
    alone = machine.load_control and len(running) == 1
    return running[0] if alone and demand(running) > machine.memory.size else None


def states(machine: Machine) -> dict[int, str]:
    """What each program is doing, by its number."""
    found = dict.fromkeys(machine.programs, "finished")
    found |= {program.number: "inactive" for program in inactive(machine)}
    found |= {one.number: "ready" if i else "running" for i, one in enumerate(machine.ready)}
    for place, (kind, program) in enumerate(machine.device.queue, 1):
        if kind is not TransferKind.SWAP_OUT:
            found[program.number] = f"queue {place}"
    if current := machine.device.current:
        words = {
            TransferKind.PAGE: "loading",
            TransferKind.SWAP_IN: "swap in",
            TransferKind.SWAP_OUT: "swap out",
        }
        found[current.program.number] = words[current.kind]
    return found
