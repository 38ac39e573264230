"""One program's recent past, in its own time.

It is drawn as Figure 3's grid, with marks where the machine took a page that the program needed.
Its s(T) and m(T) go beneath the grid in a tall space, and beside it in a wide one.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from rich.style import Style

from wstui.machine import status
from wstui.machine.machine import Machine
from wstui.machine.program import Program
from wstui.machine.stream import REFERENCES_KEPT
from wstui.model.curves import LiveCurves
from wstui.model.index import GapIndex
from wstui.model.trace import Page, Trace
from wstui.model.windows import round_numbers
from wstui.render.charts.plot import side_by_side
from wstui.render.glyphs import ABSENT, ENTERED, KEPT, USED
from wstui.render.layout import rule
from wstui.render.line import Line, beside, joined, key_for, padded
from wstui.render.numbers import rate
from wstui.render.theme import BAD, FAINT, PLAIN, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.queries.machines import describe_spec, label
from wstui.util.progress import finish
from wstui.util.text import count
from wstui.views.step.cells import page_cells
from wstui.views.step.sparklines import bars_over_windows

_TAKEN = "x"
_FETCHED_AGAIN = "!"
_MEANINGS = {
    ENTERED: "entered",
    USED: "used",
    KEPT: "kept",
    _TAKEN: "needed but taken",
    _FETCHED_AGAIN: "fetched again",
}
# The curves cover this many of its latest references. Those before them serve as their history.
_MEASURED = REFERENCES_KEPT // 2
_CURVES_WIDTH = 40
# The curves are left out if they would make the grid narrower than this.
_LEAST_GRID_WIDTH = 60
# From this height they go beneath the grid, where they take two fifths of the rows.
_TALL = 26
_CELL_WIDTH = 2
_WIDEST_LABEL = 12


@dataclass(frozen=True)
class _RecentPast:
    """A program's latest references as a trace, in which page i is the program's `pages[i]`."""

    gap_index: GapIndex
    pages: list[Page]


def _recent_past(program: Program) -> _RecentPast:
    latest = program.stream.behind(REFERENCES_KEPT)
    # The window may reach further back than the references that are kept. Its pages go first.
    earlier = np.array(list(program.working_set), np.int32)
    earlier = earlier[~np.isin(earlier, latest)]
    pages, string = np.unique(np.concatenate([earlier, latest]), return_inverse=True)
    history, references = np.split(string.astype(np.int32), [-min(len(latest), _MEASURED)])
    return _RecentPast(GapIndex(Trace(references, [""] * len(pages), history)), pages.tolist())


def detail(
    machine: Machine, program: Program, cache: ResultCache, width: int, height: int
) -> list[Line]:
    title = f"{program.name} in its own time: {describe_spec(program.job)}"
    if not program.references or program.finished:
        note = "It has finished." if program.finished else "It has made no reference yet."
        return [rule(width, title), Line(note)]
    past = _recent_past(program)
    draw_grid = partial(_grid, machine, program, past, cache)
    window = machine.settings.window
    scope = Line(f"Over its last {count(len(past.gap_index.trace), 'reference')}:")
    rows = height - 1
    room = width - _CURVES_WIDTH - 2
    if height >= _TALL:
        chart_rows = rows * 2 // 5
        body = padded(draw_grid(width, rows - chart_rows - 2), rows - chart_rows - 1)
        body += [scope, *side_by_side(width, _charts(past, window, chart_rows))]
    elif room >= _LEAST_GRID_WIDTH:
        upper, lower = (draw(_CURVES_WIDTH) for draw in _charts(past, window, (rows - 1) // 2))
        body = beside(draw_grid(room, rows), room + 2, [scope, *upper, *lower])
    else:
        body = draw_grid(width, rows)
    return [rule(width, title), *body]


def _grid(
    machine: Machine,
    program: Program,
    past: _RecentPast,
    cache: ResultCache,
    width: int,
    height: int,
) -> list[Line]:
    window = machine.settings.window
    last = len(past.gap_index.trace)
    label_width = max(Line(label(program, page, cache)).width for page in past.pages[-50:])
    label_width = max(3, min(_WIDEST_LABEL, label_width))
    gutter = len("page ") + label_width + 1
    columns = min(last, (width - gutter - len(" in memory")) // _CELL_WIDTH)
    end = gutter + _CELL_WIDTH * columns

    # The pages that are in the working set at any time on show, the most recently used first.
    ages = past.gap_index.ages(last)
    wanted = [int(i) for i in np.argsort(ages, kind="stable") if ages[i] < window + columns]
    rows = sorted(wanted[: max(1, height - 2)])

    start = program.references - columns + 1
    times = Line("time t").at(gutter + 1, str(start) if columns > 8 else "")
    lines = [times.right(end, (str(program.references), STRONG)).add(" now")]
    swapped = program in status.inactive(machine)
    grid = page_cells(past.gap_index, rows, last - columns + 1, last, window)
    for row, cells in zip(rows, grid, strict=True):
        page = past.pages[row]
        name = Line((label(program, page, cache), hue(page))).cropped(label_width)
        line = Line("page ").right(gutter - 1, name).at(gutter)
        line.extend(*_page_row(program, page, cells, start))
        lines.append(line.at(end + 1, _whereabouts(program, page, swapped)))

    legend = joined(key_for(_MEANINGS, {_TAKEN: BAD, _FETCHED_AGAIN: BAD}))
    if len(wanted) > len(rows):
        legend.add(f"  +{count(len(wanted) - len(rows), 'page')}")
    return [line.cropped(width) for line in (*lines, legend)]


def _page_row(
    program: Program, page: Page, cells: list[str], start: int
) -> list[tuple[str, Style]]:
    """A page's cells from time `start`, crossed out from when it was taken until it was used."""
    taken_at = {t for t, lost in program.lost_pages if lost == page}
    fault_times = set(program.fault_times)
    colour = hue(page)
    last_use = _last_use_before(program, page, start)
    is_out = any(last_use <= t < start for t in taken_at)
    drawn = []
    for t, glyph in enumerate(cells, start):
        is_out = glyph == KEPT and (is_out or t in taken_at)
        if glyph == USED and t in fault_times:
            drawn.append((_FETCHED_AGAIN.rjust(_CELL_WIDTH), BAD))
        elif is_out:
            drawn.append((_TAKEN.rjust(_CELL_WIDTH), BAD))
        elif glyph in (ABSENT, ENTERED):
            drawn.append((glyph.rjust(_CELL_WIDTH), FAINT if glyph == ABSENT else colour))
        else:
            drawn.append((KEPT + glyph, colour))
        # A page that is taken just after its use is out from the next cell on.
        is_out = is_out or t in taken_at
    return drawn


def _last_use_before(program: Program, page: Page, t: int) -> int:
    """When a page was last used before time t, or 0 if that is too long ago to be known."""
    kept = program.stream.behind(REFERENCES_KEPT)
    first_kept = program.references - len(kept) + 1
    uses = np.flatnonzero(kept[: t - first_kept] == page)
    return first_kept + int(uses[-1]) if len(uses) else 0


def _whereabouts(program: Program, page: Page, swapped: bool) -> tuple[str, Style]:
    if page not in program.working_set:
        return "", PLAIN
    if page in program.held:
        return ("fetching" if page == program.pinned else "in memory"), PLAIN
    return ("swapped", PLAIN) if swapped else ("taken", BAD)


def _charts(past: _RecentPast, window: int, height: int) -> list[Callable[[int], list[Line]]]:
    """Functions that draw s(T) and m(T) at a given width, for the machine's T and round ones."""
    window = min(window, _MEASURED)
    round_windows = round_numbers(_MEASURED, (10, 20, 30, 50, 70))
    nearest = min(round_windows, key=lambda value: abs(value - window))
    windows = [window if value == nearest else value for value in round_windows]
    curves = finish(LiveCurves.build(past.gap_index, windows)).at(len(past.gap_index.trace))
    sizes = curves.mean_size.tolist()
    rates = curves.missing_rate.tolist()
    here = windows.index(window)

    def draw(title: Line, values: list[float], top: int, width: int) -> list[Line]:
        return [title, *bars_over_windows(values, top, windows, here, 4, width, max(1, height - 2))]

    size_title = Line("mean size s(T)   ", (f"s({window})={sizes[here]:.2f}", STRONG))
    rate_title = Line("missing rate m(T)   ", (f"m({window})={rate(rates[here])}", STRONG))
    top = next(value for value in (5, 20, 50, 100, 200, _MEASURED) if value >= sizes[-1])
    return [partial(draw, size_title, sizes, top), partial(draw, rate_title, rates, 1)]
