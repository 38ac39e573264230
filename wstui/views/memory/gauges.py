"""Two gauges: a bar that compares the demand for memory with M, and a chart of utilization."""

from itertools import groupby
from math import ceil

from wstui.machine import status
from wstui.machine.machine import Machine
from wstui.machine.metrics import UtilizationSample
from wstui.render.charts.sparklines import sparkline_rows
from wstui.render.line import Line
from wstui.render.numbers import percent
from wstui.render.theme import BAD, FAINT, GOOD, PLAIN, STRONG
from wstui.views.memory.describe import HEALTHY_UTILIZATION

# The width of the chart's labels and its axis.
_GUTTER = 10
# The room kept at the end of the bar for a note such as "120 too many".
_NOTE_WIDTH = 16
_MOST_SAMPLES_PER_COLUMN = 3


def demand_bar(machine: Machine, width: int) -> Line:
    """Equation 2: the active programs' Σw against M, on a scale that depends on M alone."""
    frames = machine.memory.size
    need = status.demand(status.active(machine))
    line = Line("active Σw ", (f"{need:<3}", STRONG), " ")
    mark = Line((f"┃M={frames}", STRONG))
    # M takes two fifths of the room, so that a demand well beyond it can still be drawn.
    cells_for_memory = (width - line.width - mark.width - _NOTE_WIDTH) * 2 // 5
    filled = ceil(cells_for_memory * min(need, frames) / frames)
    line.add("█" * filled, GOOD if need <= frames else BAD)
    line.add("·" * (cells_for_memory - filled), FAINT)
    line.extend(mark)
    if need > frames:
        note = Line((f" {need - frames} too many", BAD))
        excess = ceil(cells_for_memory * (need - frames) / frames)
        room = width - line.width - note.width - 1
        return line.extend(" ", ("▒" * min(excess, room), BAD), note)
    line.add(f"  {frames - need} to spare")
    if inactive := status.inactive(machine):
        line.extend("   inactive Σw ", (str(status.demand(inactive)), STRONG))
    return line


def history(machine: Machine, width: int, height: int) -> list[Line]:
    """Utilization from left to right, over the number of programs if there are rows enough."""
    columns = _merged_samples(machine, width - _GUTTER)
    rows = height - 1 if height > 2 else height
    labels = {0: "busy 100%", rows - 1: "0%"} if rows > 1 else {0: "busy"}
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
    return [*lines, _changes_of_load(columns, width)][:height]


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


def _changes_of_load(columns: list[UtilizationSample], width: int) -> Line:
    """The number of programs and the policy, written where they changed if there is room."""
    line = Line("programs".rjust(_GUTTER - 1))
    programs_shown = None
    policy_shown = columns[0].policy if columns else ""
    for x, column in enumerate(columns, _GUTTER):
        words = []
        if column.programs != programs_shown:
            words.append(str(column.programs))
        if column.policy != policy_shown:
            words.append(column.policy)
        if words and line.width < x:
            text = " ".join(words)
            line.at(max(line.width + 1, min(x, width - len(text))), (text, STRONG))
            programs_shown = column.programs
            policy_shown = column.policy
    return line
