"""The state of the Memory view's machine, at the scene's tick or at another."""

from collections.abc import Callable
from dataclasses import replace

from wstui.course.quantities.query import Quantity, Query
from wstui.course.values import Value
from wstui.machine import status
from wstui.machine.experiments import settled
from wstui.machine.machine import Machine
from wstui.machine.program import Program
from wstui.machine.settings import MOST_PROGRAMS
from wstui.state.queries import machines
from wstui.util.errors import InputError
from wstui.views.memory import describe

_LATEST_TICK = 10**9


def _machine(query: Query) -> Machine:
    tick = query.integer("tick", query.scene.memory.tick, 0, _LATEST_TICK)
    return machines.machine(machines.with_memory(query.scene, tick=tick), query.cache)


def _of_machine(read: Callable[[Machine], Value]) -> Quantity:
    return Quantity("tick", lambda query: read(_machine(query)))


def _of_program(read: Callable[[Program], Value]) -> Quantity:
    def value(query: Query) -> Value:
        programs = _machine(query).programs
        number = query.integer("program")
        if number not in programs:
            raise InputError(f"there is no program P{number}")
        return read(programs[number])

    return Quantity("program tick", value)


def _settled_utilization(query: Query) -> float:
    """A point on the load chart: generated programs, once the cold start is over."""
    machine = _machine(query)
    programs = query.integer("programs", len(machine.programs), most=MOST_PROGRAMS)
    settings = replace(
        machine.settings,
        policy=query.word("policy", machine.settings.policy),
        frames=query.integer("frames", machine.settings.frames),
        traverse=query.integer("traverse", machine.settings.traverse, 0),
        window=query.integer("T", machine.settings.window),
        jobs=(machines.typical_job(query.scene),) * programs,
        eager=0,
    )
    totals, _ = query.cache.get("Running the machine", settled, settings)
    return totals.utilization


QUANTITIES = {
    "tick": Quantity("", lambda query: query.scene.memory.tick),
    "M": _of_machine(lambda machine: machine.memory.size),
    "traverse": _of_machine(lambda machine: machine.settings.traverse),
    "machine_T": _of_machine(lambda machine: machine.settings.window),
    "machine_policy": _of_machine(lambda machine: machine.settings.policy),
    "programs": _of_machine(lambda machine: len(machine.programs)),
    "eager_limit": _of_machine(lambda machine: machine.settings.eager),
    "active": _of_machine(lambda machine: len(status.active(machine))),
    "inactive": _of_machine(lambda machine: len(status.inactive(machine))),
    "demand": _of_machine(lambda machine: status.demand(status.active(machine))),
    "total_demand": _of_machine(lambda machine: status.demand(list(machine.programs.values()))),
    "mean_demand": _of_machine(lambda machine: machine.demand_sum / max(1, machine.tick)),
    "free_frames": _of_machine(lambda machine: machine.memory.free),
    "queue": _of_machine(lambda machine: len(machine.device.queue)),
    "utilization": _of_machine(lambda machine: machine.recent_totals.utilization),
    "run_utilization": _of_machine(lambda machine: machine.totals.utilization),
    "device_utilization": _of_machine(lambda machine: machine.recent_totals.device_utilization),
    "thrashing": _of_machine(lambda machine: machine.thrashing),
    "verdict": _of_machine(lambda machine: describe.verdict(machine).word.lower()),
    "program_references": _of_program(lambda program: program.references),
    "program_faults": _of_program(lambda program: program.faults),
    "program_fault_rate": _of_program(lambda program: program.fault_rate),
    "program_missing": _of_program(lambda program: program.window.missing),
    "program_size": _of_program(lambda program: len(program.space)),
    "program_held": _of_program(lambda program: len(program.held)),
    "settled_utilization": Quantity("programs policy frames traverse T", _settled_utilization),
}
