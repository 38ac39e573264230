"""One program in its own time: Figure 3's grid, marked with what the machine did to it."""

from dataclasses import dataclass

import numpy as np
from rich.style import Style

from wstui.machine import status
from wstui.machine.machine import Machine
from wstui.machine.program import Program
from wstui.machine.tape import REACH
from wstui.model.curves import LiveCurves
from wstui.model.index import GapIndex
from wstui.model.trace import Page, Trace
from wstui.model.windows import round_numbers
from wstui.render.glyphs import ABSENT, ENTERED, KEPT, USED
from wstui.render.layout import rule
from wstui.render.line import Line, beside, joined, key_for
from wstui.render.numbers import rate
from wstui.render.theme import BAD, FAINT, PLAIN, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.queries.machines import describe_spec, label
from wstui.util.progress import finish
from wstui.util.text import count
from wstui.views.step.cells import page_cells
from wstui.views.step.sparklines import bars_over_windows

TAKEN, FETCHED_AGAIN = "x", "!"
_MEANINGS = {
    ENTERED: "entered",
    USED: "used",
    KEPT: "kept",
    TAKEN: "needed but taken",
    FETCHED_AGAIN: "fetched again",
}
# The curves cover this many of its latest references. Those before them serve as their history.
_MEASURED = REACH // 2
_CURVES_WIDTH = 40


@dataclass(frozen=True)
class Past:
    """A program's latest references as a trace, in which page i is the program's `pages[i]`."""

    gap_index: GapIndex
    pages: list[Page]


def recent_past(program: Program) -> Past:
    latest = program.tape.behind(REACH)
    # A window can reach further back than the tape.
    earlier = np.array(list(program.working_set), np.int32)
    earlier = earlier[~np.isin(earlier, latest)]
    pages, string = np.unique(np.concatenate([earlier, latest]), return_inverse=True)
    history, references = np.split(string.astype(np.int32), [-min(len(latest), _MEASURED)])
    return Past(GapIndex(Trace(references, [""] * len(pages), history)), pages.tolist())


def detail(
    machine: Machine, program: Program, cache: ResultCache, width: int, height: int
) -> list[Line]:
    title = f"{program.name} in its own time: {describe_spec(program.job)}"
    if not program.references or program.finished:
        note = "It has finished." if program.finished else "It has made no reference yet."
        return [rule(width, title), Line(note)]
    past, room = recent_past(program), width - _CURVES_WIDTH - 2
    if room < 60:
        return [rule(width, title), *_grid(machine, program, past, cache, width, height - 1)]
    grid = _grid(machine, program, past, cache, room, height - 1)
    curves = _curves(past, machine.settings.window, height - 1)
    return [rule(width, title), *beside(grid, room + 2, curves)]


def _grid(
    machine: Machine, program: Program, past: Past, cache: ResultCache, width: int, height: int
) -> list[Line]:
    gap_index, window = past.gap_index, machine.settings.window
    last = len(gap_index.trace)
    ages = gap_index.ages(last)
    widest = min(12, max(Line(label(program, page, cache)).width for page in past.pages[-50:]))
    gutter = len("page ") + max(3, widest) + 1
    columns = min(last, (width - gutter - len(" in memory")) // 2)
    wanted = [int(i) for i in np.argsort(ages, kind="stable") if ages[i] < window + columns]
    rows = sorted(wanted[: max(1, height - 2)])
    start = program.references - columns + 1
    end = gutter + 2 * columns
    clock = Line("time t").at(gutter + 1, str(start) * (columns > 8))
    lines = [clock.right(end, (str(program.references), STRONG)).add(" now")]
    swapped = program in status.inactive(machine)
    for row, cells in zip(
        rows, page_cells(gap_index, rows, last - columns + 1, last, window), strict=True
    ):
        page = past.pages[row]
        name = Line((label(program, page, cache), hue(page))).cropped(gutter - 6)
        line = Line("page ").right(gutter - 1, name).at(gutter)
        line.extend(*_marked(program, page, cells, start))
        lines.append(line.at(end + 1, _whereabouts(program, page, swapped)))
    more = f"  +{count(len(wanted) - len(rows), 'page')}" * (len(wanted) > len(rows))
    key = joined(key_for(_MEANINGS, {TAKEN: BAD, FETCHED_AGAIN: BAD}))
    return [line.cropped(width) for line in (*lines, key.add(more))]


def _marked(program: Program, page: Page, cells: list[str], start: int) -> list[tuple[str, Style]]:
    """A page's cells, crossed out from when it was taken until it was next used."""
    losses = {t for t, lost in program.losses if lost == page}
    faults, colour = set(program.fault_times), hue(page)
    uses = np.flatnonzero(program.tape.behind(REACH)[: -len(cells)] == page)
    used = program.references - min(REACH, program.references) + 1 + uses[-1] if len(uses) else 0
    out = any(used <= t < start for t in losses)
    drawn = []
    for t, glyph in enumerate(cells, start):
        out = (out and glyph == KEPT) or (t in losses and glyph == KEPT)
        if glyph == USED and t in faults:
            drawn.append((FETCHED_AGAIN.rjust(2), BAD))
        elif out:
            drawn.append((TAKEN.rjust(2), BAD))
        elif glyph in (ABSENT, ENTERED):
            drawn.append((glyph.rjust(2), FAINT if glyph == ABSENT else colour))
        else:
            drawn.append((KEPT + glyph, colour))
        out = out or t in losses
    return drawn


def _whereabouts(program: Program, page: Page, swapped: bool) -> tuple[str, Style]:
    if page not in program.working_set:
        return "", PLAIN
    if page in program.held:
        return ("fetching" if page == program.pinned else "in memory"), PLAIN
    return ("swapped", PLAIN) if swapped else ("taken", BAD)


def _curves(past: Past, window: int, height: int) -> list[Line]:
    window, length = min(window, _MEASURED), len(past.gap_index.trace)
    rungs = round_numbers(_MEASURED, (10, 20, 30, 50, 70))
    nearest = min(rungs, key=lambda rung: abs(rung - window))
    windows = [window if rung == nearest else rung for rung in rungs]
    curves = finish(LiveCurves.build(past.gap_index, windows)).at(length)
    sizes, rates, here = (
        curves.mean_size.tolist(),
        curves.missing_rate.tolist(),
        windows.index(window),
    )
    top = next(rung for rung in (20, 50, 100, 200, _MEASURED) if rung >= sizes[-1])
    rows = max(1, (height - 5) // 2)
    return [
        Line(f"over its last {count(length, 'reference')}:"),
        Line("mean size s(T)   ", (f"s({window})={sizes[here]:.2f}", STRONG)),
        *bars_over_windows(sizes, top, windows, here, 4, _CURVES_WIDTH, rows),
        Line("missing rate m(T)   ", (f"m({window})={rate(rates[here])}", STRONG)),
        *bars_over_windows(rates, 1, windows, here, 4, _CURVES_WIDTH, rows),
    ]
