"""Equation 2 as a bar, and the processor's recent past."""

from wstui.draw.line import Line
from wstui.draw.plot import columns
from wstui.draw.theme import BAD, FAINT, GOOD, KEY, PLAIN, STRONG
from wstui.model.machine import status
from wstui.model.machine.core import Machine
from wstui.views.memory.story import percent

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
    room = width - _GUTTER
    samples = _columns(machine, room)
    rows = height - (height > 2)
    now = percent(machine.meter.recent(machine.totals).utilization)
    names = {rows - 1: "0%", rows // 2: f"now {now}", 0: "busy 100%"} if rows > 2 else {0: "busy"}
    lines = []
    for row, glyphs in enumerate(columns([busy for busy, _ in samples], 1, rows)):
        axis = "┤" if row in (0, rows - 1) else "│"
        name = names.get(row, "")
        line = Line((name.rjust(_GUTTER - 1), STRONG if "now" in name else PLAIN), (axis, FAINT))
        for glyph, (busy, _) in zip(glyphs, samples, strict=True):
            line.add(glyph, GOOD if busy >= 0.5 else BAD)
        if not samples and row == rows // 2:
            line.extend(
                "  Press ",
                ("space", KEY),
                " to run the machine, or ",
                ("f", KEY),
                " to make it thrash.",
            )
        lines.append(line)
    return [*lines, _loads([programs for _, programs in samples], width)][:height]


def _columns(machine: Machine, room: int) -> list[tuple[float, int]]:
    """Samples, merged as the run grows; each column keeps the same ones as the picture scrolls."""
    samples, period = machine.meter.samples, machine.settings.sample
    each = next((n for n in (1, 2) if len(samples) <= n * room), 3)
    merged: dict[int, list[tuple[float, int]]] = {}
    for tick, busy, programs in samples:
        merged.setdefault((tick - 1) // (period * each), []).append((busy, programs))
    groups = list(merged.values())[-room:]
    return [(sum(busy for busy, _ in group) / len(group), group[-1][1]) for group in groups]


def _loads(counts: list[int], width: int) -> Line:
    """The number of programs, written where it changed, as far as there is room."""
    line, written = Line("programs".rjust(_GUTTER - 1)), None
    for column, programs in enumerate(counts, _GUTTER):
        if programs != written and line.width < column <= width - len(str(programs)):
            line.at(column, (str(programs), STRONG))
            written = programs
    return line
