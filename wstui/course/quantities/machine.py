"""Readings of the Memory view's machine, at its tick or at another."""

from collections.abc import Callable
from dataclasses import replace

from wstui.course.quantities.query import Quantity, Subject
from wstui.course.values import Value
from wstui.machine import status
from wstui.machine.core import Machine
from wstui.machine.experiments import settled
from wstui.machine.program import Program
from wstui.machine.settings import MOST_PROGRAMS
from wstui.state.queries import machines
from wstui.util.errors import InputError
from wstui.views.memory import describe

_LATEST_TICK = 10**9


def _machine(it: Subject) -> Machine:
    tick = it.whole("tick", it.scene.memory.tick, 0, _LATEST_TICK)
    return machines.machine(machines.with_memory(it.scene, tick=tick), it.cache)


def _reading(read: Callable[[Machine], Value]) -> Quantity:
    return Quantity("tick", lambda it: read(_machine(it)))


def _of_program(read: Callable[[Program], Value]) -> Quantity:
    def value(it: Subject) -> Value:
        programs, number = _machine(it).programs, it.whole("program")
        if number not in programs:
            raise InputError(f"there is no program P{number}")
        return read(programs[number])

    return Quantity("program tick", value)


def _settled_utilization(it: Subject) -> float:
    """A point on the load chart: generated programs, once the cold start is over."""
    now = _machine(it)
    programs = it.whole("programs", len(now.programs), most=MOST_PROGRAMS)
    settings = replace(
        now.settings,
        policy=it.word("policy", now.settings.policy),
        frames=it.whole("frames", now.settings.frames),
        traverse=it.whole("traverse", now.settings.traverse, 0),
        window=it.whole("T", now.settings.window),
        jobs=(machines.typical_job(it.scene),) * programs,
        eager=0,
    )
    totals, _ = it.cache.get("Running the machine", settled, settings)
    return totals.utilization


QUANTITIES = {
    "tick": Quantity("", lambda it: it.scene.memory.tick),
    "M": _reading(lambda machine: machine.memory.size),
    "traverse": _reading(lambda machine: machine.settings.traverse),
    "machine_T": _reading(lambda machine: machine.settings.window),
    "machine_policy": _reading(lambda machine: machine.settings.policy),
    "programs": _reading(lambda machine: len(machine.programs)),
    "eager_limit": _reading(lambda machine: machine.settings.eager),
    "active": _reading(lambda machine: len(status.active(machine))),
    "inactive": _reading(lambda machine: len(status.inactive(machine))),
    "demand": _reading(lambda machine: status.demand(status.active(machine))),
    "total_demand": _reading(lambda machine: status.demand(list(machine.programs.values()))),
    "mean_demand": _reading(lambda machine: machine.demand_sum / max(1, machine.tick)),
    "free_frames": _reading(lambda machine: machine.memory.free),
    "queue": _reading(lambda machine: len(machine.device.queue)),
    "utilization": _reading(lambda machine: machine.meter.recent(machine.totals).utilization),
    "run_utilization": _reading(lambda machine: machine.totals.utilization),
    "device_utilization": _reading(
        lambda machine: machine.meter.recent(machine.totals).device_utilization
    ),
    "thrashing": _reading(lambda machine: machine.thrashing),
    "verdict": _reading(lambda machine: describe.verdict(machine).word.lower()),
    "program_references": _of_program(lambda program: program.references),
    "program_faults": _of_program(lambda program: program.faults),
    "program_fault_rate": _of_program(lambda program: program.fault_rate),
    "program_missing": _of_program(lambda program: program.window.missing),
    "program_size": _of_program(lambda program: len(program.space)),
    "program_held": _of_program(lambda program: len(program.held)),
    "settled_utilization": Quantity("programs policy frames traverse T", _settled_utilization),
}
