"""Equation 2 as a bar, and the processor's recent past."""

from itertools import groupby
from typing import NamedTuple

from wstui.machine import status
from wstui.machine.machine import Machine
from wstui.render.charts.sparklines import sparkline_rows
from wstui.render.line import Line
from wstui.render.numbers import percent
from wstui.render.theme import BAD, FAINT, GOOD, PLAIN, STRONG

_GUTTER = 10


def demand_bar(machine: Machine, width: int) -> Line:
    """The active programs' Σw against M, on a scale that depends on M alone."""
    frames, need = machine.memory.size, status.demand(status.active(machine))
    line = Line("active Σw ", (f"{need:<3}", STRONG), " ")
    mark = Line(("┃", STRONG), (f"M={frames}", STRONG))
    scale = (width - line.width - mark.width - 16) * 2 // 5
    within = -(-scale * min(need, frames) // frames)
    line.extend(
        ("█" * within, GOOD if need <= frames else BAD), ("·" * (scale - within), FAINT), mark
    )
    if need > frames:
        note = Line((f" {need - frames} too many", BAD))
        over = min(-(-scale * (need - frames) // frames), width - line.width - note.width - 1)
        return line.extend(" ", ("▒" * over, BAD), note)
    line.add(f"  {frames - need} to spare")
    if out := status.inactive(machine):
        line.extend("   inactive Σw ", (str(status.demand(out)), STRONG))
    return line


def history(machine: Machine, width: int, height: int) -> list[Line]:
    """Utilization from left to right, over the number of programs if there are rows enough."""
    samples = _merged(machine, width - _GUTTER)
    rows = height - (height > 2)
    now = percent(machine.recent_totals.utilization)
    names = {rows - 1: "0%", 0: "busy 100%"} if rows > 1 else {0: "busy"}
    if rows > 2:
        names[rows // 2] = f"now {now}"
    lines = []
    for row, glyphs in enumerate(sparkline_rows([sample.busy for sample in samples], 1, rows)):
        name, axis = names.get(row, ""), "┤" if row in (0, rows - 1) else "│"
        line = Line((name.rjust(_GUTTER - 1), STRONG if "now" in name else PLAIN), (axis, FAINT))
        for glyph, sample in zip(glyphs, samples, strict=True):
            line.add(glyph, GOOD if sample.busy >= 0.5 else BAD)
        lines.append(line)
    return [*lines, _changes(samples, width)][:height]


class Column(NamedTuple):
    busy: float
    programs: int
    policy: str


def _merged(machine: Machine, room: int) -> list[Column]:
    """Samples, merged as the run grows; each column keeps the same ones as the picture scrolls."""
    samples = machine.meter.samples
    each = next((n for n in (1, 2) if len(samples) <= n * room), 3)
    merged = []
    numbered = enumerate(samples, machine.meter.samples_taken - len(samples))
    for _, group in groupby(numbered, lambda pair: pair[0] // each):
        _, busy, programs, policies = zip(*(sample for _, sample in group), strict=True)
        merged.append(Column(sum(busy) / len(busy), programs[-1], policies[-1]))
    return merged[-room:]


def _changes(samples: list[Column], width: int) -> Line:
    """The number of programs and the policy, written where they changed if there is room."""
    line = Line("programs".rjust(_GUTTER - 1))
    programs, policy = None, samples[0].policy if samples else ""
    for column, sample in enumerate(samples, _GUTTER):
        words = [str(sample.programs)] * (sample.programs != programs)
        text = " ".join(words + [sample.policy] * (sample.policy != policy))
        if text and line.width < column:
            line.at(max(line.width + 1, min(column, width - len(text))), (text, STRONG))
            programs, policy = sample.programs, sample.policy
    return line
