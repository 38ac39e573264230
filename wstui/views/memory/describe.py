"""The machine in words: how it is doing and why, and what has just happened."""

from typing import NamedTuple

from rich.style import Style

from wstui.machine import status
from wstui.machine.machine import Machine
from wstui.machine.program import Program
from wstui.machine.state import MoveCause
from wstui.render.line import Line, Piece, first_that_fits
from wstui.render.numbers import percent
from wstui.render.theme import ALARM, BAD, GOOD, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.queries.machines import label
from wstui.util.text import count, join_words

# A program that faults on this share of its references is getting almost nowhere.
_STARVED = 0.1


class MachineStatus(NamedTuple):
    word: str
    style: Style
    how: str
    why: str


def named(number: int) -> Piece:
    return f"P{number}", hue(number - 1) + STRONG


def verdict(machine: Machine) -> MachineStatus:
    if not machine.programs:
        return MachineStatus("Empty", STRONG, "There are no programs.", "Press a to add one.")
    if machine.done:
        made = count(machine.references, "reference")
        faults = count(sum(program.faults for program in machine.programs.values()), "fault")
        return MachineStatus(
            "Finished", STRONG, "Every program has ended.", f"They made {made} and had {faults}."
        )
    if not machine.tick:
        share = count(len(machine.programs), "program")
        how = f"{share} will share one processor and {count(machine.memory.size, 'frame')}."
        return MachineStatus(
            "Ready", STRONG, how, "One that faults waits for the paging device, and another runs."
        )
    busy = machine.recent_totals.utilization
    how, why = f"The processor works {percent(busy)} of the time{_who(machine)}.", _why(machine)
    if machine.thrashing:
        return MachineStatus("THRASHING", ALARM, how, why)
    if status.demand(status.active(machine)) > machine.memory.size or _starved(machine):
        return MachineStatus("Strained", BAD, how, why)
    return (
        MachineStatus("Healthy", GOOD, how, why)
        if busy >= 0.5
        else MachineStatus("Waiting", STRONG, how, why)
    )


def _who(machine: Machine) -> str:
    active, out = len(status.active(machine)), len(status.inactive(machine))
    waiting = active - len(machine.ready)
    if out:
        return f": {active} active, {out} deactivated"
    if active == 1 or not waiting:
        return ""
    if waiting == active:
        return ": both programs await pages" if active == 2 else f": all {active} await pages"
    return f": {waiting} of {active} {'awaits a page' if waiting == 1 else 'await pages'}"


def _starved(machine: Machine) -> list[Program]:
    """The programs that keep losing pages that they need."""
    return [
        program
        for program in status.active(machine)
        if program.fault_rate > _STARVED
        and len(program.losses) >= 5
        and program.losses[-5][0] >= program.references - 50
    ]


def _why(machine: Machine) -> str:
    active, out = status.active(machine), status.inactive(machine)
    need, frames = status.demand(active), machine.memory.size
    if large := status.too_large(machine):
        return f"{large.name} needs {need} frames: too large, so it runs alone under LRU."
    share = machine.allocator.share(machine)
    if share is not None:
        short = [program.name for program in active if len(program.space) > share]
        result = f"too few for {join_words(short, most=4)}" if short else "every working set fits"
        return f"Each has {count(share, 'frame')} of its own: {result}."
    if out:
        return f"Only those that fit may run: they need {need} of {frames}. {out[0].name} is next."
    needs = "Its working set needs" if len(active) == 1 else "Their working sets need"
    if need <= frames:
        recent = machine.recent_totals
        fresh = recent.utilization < 0.5 and 2 * recent.working_set_evictions < recent.loads
        result = ": the waits are for new pages" if fresh else ", so everything fits"
        return f"{needs} {need} of the {count(frames, 'frame')}{result}."
    return f"{needs} {need} frames{_consequence(machine, active)}."


def _consequence(machine: Machine, active: list[Program]) -> str:
    frames, starved = machine.memory.size, [program.name for program in _starved(machine)]
    if len(active) == 1:
        return f". With {frames}, it takes its own pages"
    latest = [sample[1] for sample in list(machine.meter.samples)[-3:]]
    if machine.thrashing or not machine.ready or min(latest, default=0) < 0.8:
        return f". With {frames}, they take each other's pages"
    if starved and machine.settings.traverse > machine.settings.quantum:
        return f". With {frames}, {join_words(starved, most=3)} starve{'s' * (len(starved) == 1)}"
    return f". With {frames}, the device still keeps up"


def last_fault(machine: Machine, cache: ResultCache, width: int) -> Line:
    fault, programs = machine.last_fault, machine.programs
    if fault is None:
        return Line()
    wanted = Line(label(programs[fault.program], fault.page, cache)).cropped(10)
    start = Line("Last fault: ", named(fault.program))
    if fault.eviction is None:
        return start.extend(" wanted page ", wanted, " and found a free frame.")
    loser = programs[fault.eviction.program]
    page = Line(label(loser, fault.eviction.page, cache)).cropped(10)
    need: Piece = "no longer needed"
    if fault.eviction.needed:
        need = ("still needs" if fault.eviction.page in loser.working_set else "still needed", BAD)
    if loser.number == fault.program:
        callback = Line("its own page ", page, ", which it ", need, ".")
    else:
        callback = Line("page ", page, " from ", named(loser.number), ", which ", need, " it.")
    return first_that_fits(
        width,
        Line(start, ", wanting page ", wanted, ", took ", callback),
        Line(start, " took ", callback),
    )


def last_move(machine: Machine) -> Line:
    if not machine.moves:
        return Line()
    move = machine.moves[-1]
    pages = count(move.size, "page")
    what = {
        MoveCause.ROOM: f" was activated: there is room for its {pages}.",
        MoveCause.SHORTAGE: " was deactivated: the working sets no longer all fit.",
        MoveCause.SLICE: " was deactivated: its time slice is over, and others wait.",
        MoveCause.IDLE: " was let in, because the processor had been idle.",
        MoveCause.END: " reached its end and gave up its frames.",
    }
    return Line(f"Tick {move.tick}: ", named(move.program), what[move.cause])


def last_tick(machine: Machine, cache: ResultCache) -> Line:
    """What the processor did in the tick that has just passed."""
    reference = machine.last_reference
    if not machine.tick or machine.done:
        return Line()
    if reference is None or reference.tick < machine.tick:
        return Line("This tick: the processor was idle, because no program was ready.")
    program = machine.programs[reference.program]
    page = Line(label(program, int(program.tape.behind(1)[0]), cache)).cropped(18)
    faulted = program.fault_times and program.fault_times[-1] == program.references
    how = "it had waited for" if faulted else "was in memory"
    return Line("This tick: ", named(program.number), " used page ", page, f", which {how}.")
