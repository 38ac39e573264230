"""The Memory view's sentences: how the machine is doing and why, and what has just happened."""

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
from wstui.state.scene import Scene
from wstui.util.text import count, join_words

# A program that faults on this share of its references is getting almost nowhere.
STARVED_FAULT_RATE = 0.1
# It is starved if it has also lost so many needed pages within so many of its references.
_STARVED_LOSSES = 5
_STARVED_WITHIN = 50
HEALTHY_UTILIZATION = 0.5
# The device is keeping up if each of the latest samples reaches this utilization.
_KEEPING_UP = 0.8
_LATEST_SAMPLES = 3


class MachineVerdict(NamedTuple):
    """One word for the machine's health, and two sentences that explain it."""

    word: str
    style: Style
    summary: str
    reason: str


def program_name(number: int) -> Piece:
    """A program's name, in its own colour."""
    return f"P{number}", hue(number - 1) + STRONG


def verdict(machine: Machine) -> MachineVerdict:
    if not machine.programs:
        return MachineVerdict("Empty", STRONG, "There are no programs.", "Press a to add one.")
    if machine.done:
        made = count(machine.references, "reference")
        faults = count(sum(program.faults for program in machine.programs.values()), "fault")
        return MachineVerdict(
            "Finished", STRONG, "Every program has ended.", f"They made {made} and had {faults}."
        )
    if not machine.tick:
        programs = count(len(machine.programs), "program")
        summary = f"{programs} will share one processor and {count(machine.memory.size, 'frame')}."
        reason = "While one waits for a page to be fetched, another can run."
        return MachineVerdict("Ready", STRONG, summary, reason)
    utilization = machine.recent_totals.utilization
    summary = f"The processor works {percent(utilization)} of the time.{_waiting_programs(machine)}"
    reason = _reason(machine)
    if machine.thrashing:
        return MachineVerdict("THRASHING", ALARM, summary, reason)
    if status.demand(status.active(machine)) > machine.memory.size or _starved(machine):
        return MachineVerdict("Strained", BAD, summary, reason)
    if utilization >= HEALTHY_UTILIZATION:
        return MachineVerdict("Healthy", GOOD, summary, reason)
    return MachineVerdict("Waiting", STRONG, summary, reason)


def everyday_verdict(machine: Machine) -> MachineVerdict:
    """The verdict in words that need no lesson."""
    found = verdict(machine)
    programs = count(len(status.active(machine)), "program")
    if not machine.programs:
        return found
    if machine.done:
        return found._replace(reason="")
    if not machine.tick:
        summary = f"This computer is about to run {programs}."
        return found._replace(summary=summary, reason="What is not in memory is kept on the disk.")
    speed = percent(machine.recent_totals.utilization)
    if status.demand(status.active(machine)) > machine.memory.size:
        reason = "Memory is too small for all that is in use, so the rest must come from disk."
    elif machine.thrashing:
        reason = "The programs are still fetching from the disk what they lost from memory."
    else:
        reason = "All that is in use fits in memory. Only what is new must come from the disk."
    word = "OVERLOADED" if machine.thrashing else found.word
    summary = f"With {programs}, the computer works at {speed} of its full speed."
    return MachineVerdict(word, found.style, summary, reason)


def verdict_in(scene: Scene, machine: Machine) -> MachineVerdict:
    return verdict(machine) if scene.shows("terms") else everyday_verdict(machine)


def _waiting_programs(machine: Machine) -> str:
    """A further sentence, if some programs cannot run just now."""
    active = len(status.active(machine))
    inactive = len(status.inactive(machine))
    waiting = active - len(machine.ready)
    if inactive:
        return f" {_programs_are(inactive)} inactive."
    if active == 1 or waiting == 0:
        return ""
    if waiting == active:
        return " Just now, all programs wait."
    return f" {_programs_are(waiting)} waiting."


def _programs_are(number: int) -> str:
    return f"{count(number, 'program')} {'is' if number == 1 else 'are'}"


def _starved(machine: Machine) -> list[Program]:
    """The programs that keep losing pages that they need."""
    return [
        program
        for program in status.active(machine)
        if program.fault_rate > STARVED_FAULT_RATE
        and len(program.lost_pages) >= _STARVED_LOSSES
        and program.lost_pages[-_STARVED_LOSSES][0] >= program.references - _STARVED_WITHIN
    ]


def _reason(machine: Machine) -> str:
    active = status.active(machine)
    need = status.demand(active)
    frames = machine.memory.size
    if large := status.too_large(machine):
        return f"{large.name} needs {need} frames, more than there are, so it runs alone under LRU."
    share = machine.allocator.share(machine)
    if share is not None:
        short = [program.name for program in active if len(program.space) > share]
        result = f"too few for {join_words(short, most=3)}" if short else "enough for each"
        return f"Each program has {count(share, 'frame')} of its own, which is {result}."
    if inactive := status.inactive(machine):
        first = inactive[0].name
        return f"The active programs need {need} of the {frames} frames. {first} waits for room."
    needs = "Its working set needs" if len(active) == 1 else "Their working sets need"
    if need <= frames:
        recent = machine.recent_totals
        mostly_new_pages = 2 * recent.working_set_evictions < recent.loads
        if recent.utilization < HEALTHY_UTILIZATION and mostly_new_pages:
            needed = f"Only {need} of the {count(frames, 'frame')} are needed."
            return f"{needed} The waits are for new pages."
        return f"{needs} {need} of the {count(frames, 'frame')}, so everything fits."
    shortage = f"{need} frames are needed and there {'is' if frames == 1 else 'are'} only {frames}"
    return f"{shortage}, {_result_of_shortage(machine, active)}."


def _result_of_shortage(machine: Machine, active: list[Program]) -> str:
    if len(active) == 1:
        return "so it replaces pages it needs"
    latest = [sample.utilization for sample in machine.meter.samples[-_LATEST_SAMPLES:]]
    if machine.thrashing or not machine.ready or min(latest, default=0) < _KEEPING_UP:
        return "so they take each other's pages"
    starved = [program.name for program in _starved(machine)]
    if starved and machine.settings.traverse > machine.settings.quantum:
        return f"so {join_words(starved, most=3)} can hardly run"
    return "but the device still keeps up"


def last_fault(machine: Machine, cache: ResultCache, width: int) -> Line:
    """Who faulted last, and whose page was taken for it."""
    fault = machine.last_fault
    programs = machine.programs
    if fault is None:
        return Line()
    wanted = Line(label(programs[fault.program], fault.page, cache)).cropped(10)
    start = Line("Last fault: ", program_name(fault.program))
    if fault.eviction is None:
        return start.extend(" wanted page ", wanted, " and found a free frame.")
    loser = programs[fault.eviction.program]
    page = Line(label(loser, fault.eviction.page, cache)).cropped(10)
    need: Piece = "no longer needed"
    if fault.eviction.needed:
        is_needed_now = fault.eviction.page in loser.working_set
        need = ("still needs" if is_needed_now else "still needed", BAD)
    if loser.number == fault.program:
        loss = Line("its own page ", page, ", which it ", need, ".")
    else:
        loss = Line("page ", page, " of ", program_name(loser.number), ", which ", need, " it.")
    return first_that_fits(
        width,
        Line(start, " wanted page ", wanted, ", and replaced ", loss),
        Line(start, " replaced ", loss),
    )


def last_move(machine: Machine) -> Line:
    """Which program last joined or left the active ones, and why."""
    if not machine.moves:
        return Line()
    move = machine.moves[-1]
    pages = count(move.size, "page")
    what = {
        MoveCause.ROOM: f" was activated: there is room for its {pages}.",
        MoveCause.SHORTAGE: " was deactivated (suspended): the working sets did not fit.",
        MoveCause.SLICE: " was deactivated: its time slice is over, and others wait.",
        MoveCause.IDLE: " was let in, because the processor had been idle.",
        MoveCause.END: " reached its end and gave up its frames.",
    }
    return Line(f"Tick {move.tick}: ", program_name(move.program), what[move.cause])


def last_tick(machine: Machine, cache: ResultCache) -> Line:
    """What the processor did in the tick that has just passed."""
    reference = machine.last_reference
    if not machine.tick or machine.done:
        return Line()
    if reference is None or reference.tick < machine.tick:
        return Line("This tick: the processor was idle, because no program was ready.")
    program = machine.programs[reference.program]
    page = Line(label(program, int(program.stream.behind(1)[0]), cache)).cropped(18)
    faulted = program.fault_times and program.fault_times[-1] == program.references
    how = "had just been fetched" if faulted else "was in memory"
    return Line("This tick: ", program_name(program.number), " used page ", page, f", which {how}.")
