"""Chooses which parts of the Memory view fit on the screen, and puts them together.

There are four layouts: the load chart, one program's detail, the tick-by-tick table of a very small
machine, and otherwise the overview of all the programs.
"""

from dataclasses import dataclass
from math import ceil

from wstui.machine.machine import Machine
from wstui.machine.metrics import RECENT_SAMPLES
from wstui.machine.program import Program
from wstui.render.charts.plot import plot
from wstui.render.glyphs import key_names
from wstui.render.line import Line, first_that_fits, padded
from wstui.render.theme import KEY
from wstui.state.cache import ResultCache
from wstui.state.queries import machines
from wstui.state.scene import Scene
from wstui.views.base import Area
from wstui.views.memory import by_hand, describe
from wstui.views.memory.detail import detail
from wstui.views.memory.frames import FrameGrid
from wstui.views.memory.gauges import demand_bar, device_gauge, history, program_list, work_gauge
from wstui.views.memory.guide import GUIDE_ROWS, guide
from wstui.views.memory.load_chart import load_chart, shows_chart
from wstui.views.memory.program_table import NARROWEST_COLUMN, ProgramTable
from wstui.views.parts import part_rows
from wstui.views.rows import RowBudget

# The selected program is shown beneath the machine if there are this many rows for each.
_OVERVIEW_ROWS = 21
_DETAIL_ROWS = 12
# The chart of utilization should have the first height, and may grow to the second.
_HISTORY_ROWS = 4
_TALLEST_HISTORY = 14
# Enough for sixteen programs in two columns.
_PROGRAM_ROWS = 8
# Beside the table of programs, the frames have a row in every so many, and never under two.
_ROWS_A_FRAME_ROW = 8
_LEAST_FRAME_ROWS = 2


@dataclass
class MemoryPicture:
    lines: list[Line]
    table: ProgramTable | None = None
    # The row of the table's first program.
    table_top: int = 0


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    lines = _picture(scene, cache, area).lines[: area.height]
    return [line.cropped(area.width) for line in lines]


def click(scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
    """A click on a program's row selects it."""
    picture = _picture(scene, cache, area)
    place = picture.table.place_at(x, y - picture.table_top) if picture.table else None
    return scene if place is None else machines.with_memory(scene, selected=place)


def _picture(scene: Scene, cache: ResultCache, area: Area) -> MemoryPicture:
    machine = machines.machine(scene, cache)
    program = machines.selected(scene, machine)
    if shows_chart(scene):
        return MemoryPicture(_chart(scene, machine, cache, area))
    if scene.memory.pane == "program" and program:
        return MemoryPicture(_one_program(scene, machine, program, cache, area))
    rows_for_words = 2 if area.compact else 7
    if scene.shows("terms") and by_hand.fits(machine, cache, area.height - rows_for_words):
        return MemoryPicture(_by_hand(scene, machine, cache, area))
    # Two columns of programs, or one, and the rest of the overview come before the detail.
    overview_rows = _OVERVIEW_ROWS + min(_PROGRAM_ROWS, len(machine.programs)) // 2
    detail_rows = min(area.height - overview_rows, area.height * 3 // 8)
    has_detail = scene.shows("detail") and scene.shows("terms") and machine.tick
    if detail_rows < _DETAIL_ROWS or program is None or not has_detail:
        return _overview(scene, machine, cache, area, area.height)
    picture = _overview(scene, machine, cache, area, area.height - detail_rows)
    picture.lines = padded(picture.lines, area.height - detail_rows)
    beneath = detail(machine, program, cache, area.width, detail_rows)
    picture.lines += part_rows(scene, "detail", beneath)
    return picture


def _head(scene: Scene, machine: Machine, area: Area) -> list[Line]:
    """The verdict, its reason, and equation 2."""
    verdict = describe.verdict_in(scene, machine)
    word = Line((f" {verdict.word} " if verdict.style.reverse else verdict.word, verdict.style))
    first_sentence = verdict.summary.partition(". ")[0].removesuffix(".") + "."
    wordings = (Line(word, "  ", summary) for summary in (verdict.summary, first_sentence))
    lines = part_rows(scene, "verdict", [first_that_fits(area.width, *wordings)])
    if "explanation" not in scene.hidden:
        lines += part_rows(scene, "reason", [Line(verdict.reason)])
    return lines + part_rows(scene, "demand", [demand_bar(scene, machine, area.width)])


def _events(scene: Scene, machine: Machine, cache: ResultCache, width: int) -> list[Line]:
    """Two sentences on what has just happened, the more important first."""
    if "explanation" in scene.hidden or not machine.tick or not scene.shows("terms"):
        return []
    fault = describe.last_fault(machine, cache, width)
    # While the machine plays, a move must stay on screen for long enough to be read.
    settings = machine.settings
    shown_for = RECENT_SAMPLES * settings.period if scene.playing else settings.traverse
    if machine.moves and machine.tick - machine.moves[-1].tick <= shown_for:
        latest = describe.last_move(machine)
    else:
        latest = Line() if scene.playing else describe.last_tick(machine, cache)
    return part_rows(scene, "events", [fault, latest])


def _overview(
    scene: Scene, machine: Machine, cache: ResultCache, area: Area, height: int
) -> MemoryPicture:
    """The parts take their rows in order of importance, and are then put in the order shown."""
    width = area.width
    head = _head(scene, machine, area)
    disk = part_rows(scene, "disk", [device_gauge(scene, machine, width)])
    work = part_rows(scene, "work", [work_gauge(scene, machine, width)])
    events = _events(scene, machine, cache, width)
    shows_history = scene.shows("history") and "totals" not in scene.hidden and machine.tick > 0
    # Before the machine starts, the keys to try matter more than a list of empty programs.
    shows_guide = not machine.tick and not area.compact and scene.shows("guide")

    budget = RowBudget(height - len(head) - len(disk))
    if scene.show:
        budget.take(len(work))
    has_table = scene.shows("programs") and scene.shows("terms")
    frame_rows = max(_LEAST_FRAME_ROWS, height // (_ROWS_A_FRAME_ROW if has_table else 4))
    grid = FrameGrid.fitted(machine, width, frame_rows)
    memory = part_rows(scene, "memory", grid.draw(scene, machine, width))
    least_for_programs = 1 + min(_PROGRAM_ROWS, len(machine.programs))
    if not scene.show and budget.left <= len(memory) + least_for_programs:
        # Under a caption, every program keeps its row unless the scene asks for the frames.
        memory = []
    budget.take(len(memory))
    history_rows = budget.take(1) if shows_history and area.compact else 0
    table, programs = _programs(scene, machine, width, budget.left, area.compact)
    budget.take(len(programs))

    if shows_history:
        history_rows += budget.take(1 - history_rows)
    event_rows = budget.take(len(events[:1]))
    # While the guide is on show the bars are empty, so they need no legend.
    if table and scene.shows("legend") and (scene.show or not shows_guide) and budget.take(1):
        programs += part_rows(scene, "legend", [table.legend(width)])
    keys = guide(width, budget.take_all(GUIDE_ROWS)) if shows_guide else []
    if shows_history:
        history_rows += budget.take(_HISTORY_ROWS - 1)
    if not scene.show:
        work = work[: budget.take(1)]
    event_rows += budget.take(len(events[1:]))
    before_programs = budget.gap() if programs else []
    before_history = budget.gap() if history_rows or keys else []
    before_memory = budget.gap() if head else []
    before_events = budget.gap() if event_rows else []
    if keys:
        keys = guide(width, len(keys) + budget.left)
    if shows_history:
        history_rows += budget.take(_TALLEST_HISTORY - history_rows)

    lines = [*head, *before_memory, *memory, *work, *disk, *before_programs]
    table_top = len(lines) + 1
    lines += [*programs, *before_events, *events[:event_rows], *before_history]
    if history_rows:
        lines += part_rows(scene, "history", history(scene, machine, width, history_rows))
    return MemoryPicture(lines + part_rows(scene, "guide", keys), table, table_top)


def _programs(
    scene: Scene, machine: Machine, width: int, rows: int, compact: bool
) -> tuple[ProgramTable | None, list[Line]]:
    """The programs, in at most so many rows."""
    if not scene.shows("programs"):
        return None, []
    if not scene.shows("terms"):
        return None, part_rows(scene, "programs", program_list(machine, width, max(1, rows)))
    rows = max(1, rows - 1)
    # Leave room for the events and the history, unless it is needed to show every program.
    beneath = 0 if compact else _HISTORY_ROWS + 4
    table = ProgramTable.fitted(machine, scene.memory.selected, width, max(1, rows - beneath))
    if table.shown != table.programs:
        most_rows = max(rows - beneath, min(_PROGRAM_ROWS, rows))
        columns = max(1, width // NARROWEST_COLUMN)
        most_rows = min(most_rows, ceil(len(machine.programs) / columns))
        table = ProgramTable.fitted(machine, scene.memory.selected, width, most_rows)
    programs = table.draw(machine, machines.selected(scene, machine))
    return table, part_rows(scene, "programs", programs)


def _by_hand(scene: Scene, machine: Machine, cache: ResultCache, area: Area) -> list[Line]:
    head = _head(scene, machine, area)
    table = part_rows(scene, "memory", by_hand.frame_table(scene, machine, cache, area.width))
    strings = by_hand.strings(machine, cache, area.width, "future" not in scene.hidden)
    strings = part_rows(scene, "programs", strings)
    events = _events(scene, machine, cache, area.width)

    budget = RowBudget(area.height - len(head[:1]) - len(table) - len(strings))
    events = events[: budget.take(len(events))]
    legend = part_rows(scene, "legend", [by_hand.legend(area.width)])
    legend = legend[: budget.take(len(legend))]
    lines = head[: 1 + budget.take(len(head[1:]))]
    disk = part_rows(scene, "disk", [device_gauge(scene, machine, area.width)])
    lines += disk[: budget.take(len(disk))]
    lines += [*budget.gap(), *strings]
    lines += [*budget.gap(), *table, *legend]
    lines += [*budget.gap(), *events]

    program = machines.selected(scene, machine)
    if not machine.tick:
        if not area.compact and scene.shows("guide"):
            hint = Line("Press ", (key_names("→"), KEY), " for the next reference, or ")
            hint.extend(("]", KEY), " for one tick.")
            lines += [hint, Line(), *guide(area.width, budget.left - 2)]
    elif program and budget.left > _DETAIL_ROWS and scene.shows("detail"):
        lines += [*budget.gap(), *detail(machine, program, cache, area.width, budget.left)]
    return lines


def _one_program(
    scene: Scene, machine: Machine, program: Program, cache: ResultCache, area: Area
) -> list[Line]:
    head = _head(scene, machine, area)
    if area.compact:
        return [*head[:1], *detail(machine, program, cache, area.width, area.height - 1)]
    rows = area.height - len(head) - 1
    foot = Line(
        (key_names("↑ ↓"), KEY), " choose another program.  ", ("enter", KEY), " goes back."
    )
    return [*head, *padded(detail(machine, program, cache, area.width, rows), rows), foot]


def _chart(scene: Scene, machine: Machine, cache: ResultCache, area: Area) -> list[Line]:
    chart, done = load_chart(scene, machine, cache)
    head = _head(scene, machine, area)[:1]
    if not area.compact:
        head.append(Line())
    foot = Line("Each point is a separate run, measured once it has settled.  ")
    if done < 1:
        foot.add(f"{done:.0%} done")
    else:
        foot.extend(("c" if scene.memory.pane == "chart" else "C", KEY), " goes back.")
    return [*head, *plot(chart, area.width, area.height - len(head) - 1), foot]
