"""Gauges: the demand for memory, how busy the processor and the device are, and their history."""

from collections import Counter
from itertools import groupby
from math import ceil

from rich.style import Style

from wstui.machine import status
from wstui.machine.device import TransferKind
from wstui.machine.machine import Machine
from wstui.machine.metrics import UtilizationSample
from wstui.render.charts.sparklines import sparkline_rows
from wstui.render.line import Line, first_that_fits, flowed
from wstui.render.numbers import percent
from wstui.render.theme import BAD, FAINT, GOOD, PLAIN, STRONG, hue
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views.memory.describe import HEALTHY_UTILIZATION, program_name

# The width of the chart's labels and its axis.
_GUTTER = 10
# The width of a gauge's label.
_LABEL = len("paging device ")
# The room kept at the end of the bar for a note such as "120 too many".
_NOTE_WIDTH = 16
_MOST_SAMPLES_PER_COLUMN = 3
_TRANSFERS = {
    TransferKind.PAGE: "fetching for",
    TransferKind.SWAP_IN: "swapping in",
    TransferKind.SWAP_OUT: "swapping out",
}
_EVERYDAY_STATES = {"running": "working", "inactive": "stopped", "ready": "ready"}


def demand_bar(scene: Scene, machine: Machine, width: int) -> Line:
    """Equation 2: the active programs' Σw against M, on a scale that depends on M alone."""
    frames = machine.memory.size
    need = status.demand(status.active(machine))
    if scene.shows("terms"):
        line = Line("frames needed ", (f"Σw={need:<3}", STRONG), " ")
        mark = Line((f"┃M={frames}", STRONG))
        too_much = f"{need - frames} too many"
    else:
        line = Line("memory needed ")
        mark = Line(("┃all there is", STRONG))
        too_much = "too much"
    # M takes two fifths of the room, so that a demand well beyond it can still be drawn.
    cells_for_memory = (width - line.width - mark.width - _NOTE_WIDTH) * 2 // 5
    filled = ceil(cells_for_memory * min(need, frames) / frames)
    line.add("█" * filled, GOOD if need <= frames else BAD)
    line.add("·" * (cells_for_memory - filled), FAINT)
    line.extend(mark)
    if need > frames:
        note = Line((f" {too_much}", BAD))
        excess = ceil(cells_for_memory * (need - frames) / frames)
        room = width - line.width - note.width - 1
        return line.extend(" ", ("▒" * min(excess, room), BAD), note)
    line.add("  it fits")
    if scene.shows("terms") and (inactive := status.inactive(machine)):
        more = Line(line, f"; the inactive need {status.demand(inactive)} more")
        return first_that_fits(width, more, line)
    return line


def work_gauge(scene: Scene, machine: Machine, width: int) -> Line:
    """How busy the processor has been lately, and who has it now."""
    share = machine.recent_totals.utilization
    style = GOOD if share >= HEALTHY_UTILIZATION else BAD
    line = _gauge("processor" if scene.shows("terms") else "work done", share, style, width)
    line.add(" busy  " if scene.shows("terms") else " of full speed")
    if not scene.shows("terms"):
        return line
    if not machine.ready:
        return line.add("idle, with no program ready")
    running, *others = (program.number for program in machine.ready)
    line.extend("running ", program_name(running))
    return _with_queue(line, "ready", others, width)


def device_gauge(scene: Scene, machine: Machine, width: int) -> Line:
    """How busy the paging device has been lately, whom it serves, and who waits for it."""
    name = "paging device" if scene.shows("terms") else "disk"
    share = machine.recent_totals.device_utilization
    line = _gauge(name, share, BAD if machine.thrashing else hue(3), width).add(" busy  ")
    waiting = [transfer.program.number for transfer in machine.device.queue]
    if current := machine.device.current:
        line.extend(f"{_TRANSFERS[current.kind]} ", program_name(current.program.number))
    else:
        line.add("between transfers" if waiting else "idle now")
    return _with_queue(line, "queue", waiting, width)


def _gauge(name: str, share: float, style: Style, width: int) -> Line:
    cells = width // 7
    filled = round(share * cells)
    line = Line(name).at(_LABEL, ("█" * filled, style), ("·" * (cells - filled), FAINT))
    return line.add(percent(share).rjust(len(" <0.1%")), STRONG)


def _with_queue(line: Line, name: str, numbers: list[int], width: int) -> Line:
    """End a line with the first programs in a queue, and how many more there are."""
    if not numbers:
        return line
    line.add(f"  {name}:")
    for place, number in enumerate(numbers):
        entry = Line(" ", program_name(number))
        after = len(numbers) - place - 1
        if line.width + entry.width + (len(f" +{after}") if after else 0) > width:
            return line.add(f" +{after + 1}")
        line.extend(entry)
    return line


def everyday_states(machine: Machine) -> dict[int, str]:
    """What each unfinished program is doing, for a reader who knows nothing of paging yet."""
    states = status.states(machine)
    return {
        number: _EVERYDAY_STATES.get(state, "waiting")
        for number, state in states.items()
        if state != "finished"
    }


def program_list(machine: Machine, width: int, most_rows: int) -> list[Line]:
    """Each program and what it is doing; or how many are doing each thing, if they do not fit."""
    states = everyday_states(machine)
    entries = [
        Line(program_name(number)).at(4, (state.ljust(7), GOOD if state == "working" else PLAIN))
        for number, state in states.items()
    ]
    rows = flowed(entries, width - _LABEL)
    if len(rows) > most_rows:
        rows = [Line(", ".join(f"{n} {state}" for state, n in Counter(states.values()).items()))]
    title = count(len(states), "program")
    return [Line("" if place else title).at(_LABEL, row) for place, row in enumerate(rows)]


def history(scene: Scene, machine: Machine, width: int, height: int) -> list[Line]:
    """Utilization from left to right, over the number of programs if there are rows enough."""
    columns = _merged_samples(machine, width - _GUTTER)
    rows = height - 1 if height > 2 else height
    name = "busy" if scene.shows("terms") else "work"
    labels = {0: f"{name} 100%", rows - 1: "0%"} if rows > 1 else {0: name}
    if rows > 2:
        labels[rows // 2] = f"now {percent(machine.recent_totals.utilization)}"
    lines = []
    bars = sparkline_rows([column.utilization for column in columns], 1, rows)
    for row, glyphs in enumerate(bars):
        label = labels.get(row, "")
        line = Line((label.rjust(_GUTTER - 1), STRONG if label.startswith("now") else PLAIN))
        line.add("┤" if row in (0, rows - 1) else "│", FAINT)
        for glyph, column in zip(glyphs, columns, strict=True):
            line.add(glyph, GOOD if column.utilization >= HEALTHY_UTILIZATION else BAD)
        lines.append(line)
    return [*lines, _changes_of_load(scene, columns, width)][:height]


def _merged_samples(machine: Machine, room: int) -> list[UtilizationSample]:
    """One sample for each column. As the run grows, neighbouring samples are averaged."""
    samples = machine.meter.samples
    per_column = min(_MOST_SAMPLES_PER_COLUMN, ceil(len(samples) / max(1, room)))
    # Samples are grouped by their number in the whole run, so columns hold still as they scroll.
    numbered = enumerate(samples, machine.meter.samples_taken - len(samples))
    merged = []
    for _, pairs in groupby(numbered, lambda pair: pair[0] // per_column):
        group = [sample for _, sample in pairs]
        mean = sum(sample.utilization for sample in group) / len(group)
        merged.append(group[-1]._replace(utilization=mean))
    return merged[-room:]


def _changes_of_load(scene: Scene, columns: list[UtilizationSample], width: int) -> Line:
    """The number of programs and the policy, written where they changed if there is room."""
    line = Line("programs".rjust(_GUTTER - 1))
    programs_shown = None
    policy_shown = columns[0].policy if columns else ""
    for x, column in enumerate(columns, _GUTTER):
        words = []
        if column.programs != programs_shown:
            words.append(str(column.programs))
        if column.policy != policy_shown and scene.shows("policy"):
            words.append(column.policy)
        if words and line.width < x:
            text = " ".join(words)
            line.at(max(line.width + 1, min(x, width - len(text))), (text, STRONG))
            programs_shown = column.programs
            policy_shown = column.policy
    return line
