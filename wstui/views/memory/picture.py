"""Chooses which parts of the Memory view fit on the screen, and puts them together.

There are four layouts: the load chart, one program's detail, the tick-by-tick table of a very small
machine, and otherwise the overview of all the programs.
"""

from dataclasses import dataclass

from wstui.machine.machine import Machine
from wstui.machine.metrics import RECENT_SAMPLES
from wstui.render.charts.plot import plot
from wstui.render.glyphs import key_names
from wstui.render.line import Line, padded
from wstui.render.theme import KEY
from wstui.state.cache import ResultCache
from wstui.state.queries import machines
from wstui.state.scene import Scene
from wstui.views.base import Area
from wstui.views.memory import by_hand, describe
from wstui.views.memory.detail import detail
from wstui.views.memory.gauges import demand_bar, history
from wstui.views.memory.guide import guide
from wstui.views.memory.load_chart import load_chart, shows_chart
from wstui.views.memory.roster import Roster
from wstui.views.rows import RowBudget

# With this many rows the selected program is shown beneath the machine.
_ROWS_FOR_BOTH = 33
_DETAIL_ROWS = 14
# The chart of utilization should have the first height, and may grow to the second.
_HISTORY_ROWS = 4
_TALLEST_HISTORY = 14
# Enough for sixteen programs in two columns, and the least that is left beneath them.
_ROSTER_ROWS = 8
_LEAST_BENEATH = 4


@dataclass
class MemoryPicture:
    lines: list[Line]
    roster: Roster | None = None
    # The row of the roster's first program.
    roster_top: int = 0


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    lines = _picture(scene, cache, area).lines[: area.height]
    return [line.cropped(area.width) for line in lines]


def click(scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
    """A click on a program's row selects it."""
    picture = _picture(scene, cache, area)
    place = picture.roster.place_at(x, y - picture.roster_top) if picture.roster else None
    return scene if place is None else machines.with_memory(scene, selected=place)


def _picture(scene: Scene, cache: ResultCache, area: Area) -> MemoryPicture:
    machine = machines.machine(scene, cache)
    program = machines.selected(scene, machine)
    if shows_chart(scene):
        return MemoryPicture(_chart(scene, machine, cache, area))
    if scene.memory.pane == "program" and program:
        head = _head(scene, machine, area)
        if area.compact:
            head = head[:1]
        rows = area.height - len(head)
        return MemoryPicture([*head, *detail(machine, program, cache, area.width, rows)])
    rows_for_words = 2 if area.compact else 7
    if by_hand.fits(machine, cache, area.height - rows_for_words):
        return MemoryPicture(_by_hand(scene, machine, cache, area))
    if area.height < _ROWS_FOR_BOTH or program is None or not machine.tick:
        return _overview(scene, machine, cache, area, area.height)
    detail_rows = max(_DETAIL_ROWS, area.height * 3 // 8)
    picture = _overview(scene, machine, cache, area, area.height - detail_rows)
    picture.lines = padded(picture.lines, area.height - detail_rows)
    picture.lines += detail(machine, program, cache, area.width, detail_rows)
    return picture


def _head(scene: Scene, machine: Machine, area: Area) -> list[Line]:
    """The verdict, its reason, and equation 2."""
    verdict = describe.verdict(machine)
    word = f" {verdict.word} " if verdict.style.reverse else verdict.word
    lines = [Line((word, verdict.style), "  ", verdict.summary)]
    if "explanation" not in scene.hidden:
        lines.append(Line(verdict.reason))
    return [*lines, demand_bar(machine, area.width)]


def _events(scene: Scene, machine: Machine, cache: ResultCache, width: int) -> list[Line]:
    """Two sentences on what has just happened, the more important first."""
    if "explanation" in scene.hidden or not machine.tick:
        return []
    fault = describe.last_fault(machine, cache, width)
    # While the machine plays, a move must stay on screen for long enough to be read.
    settings = machine.settings
    shown_for = RECENT_SAMPLES * settings.period if scene.playing else settings.traverse
    if machine.moves and machine.tick - machine.moves[-1].tick <= shown_for:
        return [fault, describe.last_move(machine)]
    return [fault, Line() if scene.playing else describe.last_tick(machine, cache)]


def _overview(
    scene: Scene, machine: Machine, cache: ResultCache, area: Area, height: int
) -> MemoryPicture:
    head = _head(scene, machine, area)
    events = _events(scene, machine, cache, area.width)
    shows_history = "totals" not in scene.hidden
    wanted_beneath = len(events) + 2
    if shows_history:
        wanted_beneath += _HISTORY_ROWS
    if area.compact:
        wanted_beneath = 1
    roster = _fit_roster(scene, machine, area.width, height - len(head) - 1, wanted_beneath)
    table = roster.draw(machine, machines.selected(scene, machine))

    # The other parts take their rows in order of importance.
    budget = RowBudget(height - len(head) - len(table))
    history_rows = 0
    if shows_history:
        history_rows += budget.take(1)
    event_rows = budget.take(len(events[:1]))
    legend = [roster.legend(area.width)] if budget.take(1) else []
    if shows_history:
        history_rows += budget.take(_HISTORY_ROWS - 1)
    event_rows += budget.take(len(events[1:]))
    head += budget.gap()
    before_history = budget.gap()
    before_events = budget.gap()
    margin = budget.gap()
    if shows_history:
        history_rows += budget.take(_TALLEST_HISTORY - history_rows)

    lines = [*margin, *head, *table, *legend, *before_events]
    if machine.tick:
        lines += [*events[:event_rows], *before_history]
        if history_rows:
            lines += history(machine, area.width, history_rows)
    elif not area.compact:
        lines += guide(area.width, height - len(lines))
    return MemoryPicture(lines, roster, len(margin) + len(head) + 1)


def _fit_roster(scene: Scene, machine: Machine, width: int, rows: int, beneath: int) -> Roster:
    """Leave so many rows beneath the roster, unless it needs them to show every program."""
    most_rows = max(1, rows - beneath)
    roster = Roster.fitted(machine, scene.memory.selected, width, most_rows)
    if roster.shown == roster.programs:
        return roster
    most_rows = max(most_rows, min(_ROSTER_ROWS, rows - _LEAST_BENEATH))
    return Roster.fitted(machine, scene.memory.selected, width, most_rows)


def _by_hand(scene: Scene, machine: Machine, cache: ResultCache, area: Area) -> list[Line]:
    verdict, *rest_of_head = _head(scene, machine, area)
    table = by_hand.frame_table(scene, machine, cache, area.width)
    strings = by_hand.strings(machine, cache, area.width, "future" not in scene.hidden)
    events = _events(scene, machine, cache, area.width)

    budget = RowBudget(area.height - 1 - len(table) - len(strings))
    events = events[: budget.take(len(events))]
    legend = [by_hand.legend(area.width)] if budget.take(1) else []
    lines = [verdict, *rest_of_head[: budget.take(len(rest_of_head))]]
    lines += [*budget.gap(), *strings]
    lines += [*budget.gap(), *table, *legend]
    lines += [*budget.gap(), *events]

    program = machines.selected(scene, machine)
    if not machine.tick:
        if not area.compact:
            hint = Line("Press ", (key_names("→"), KEY), " for the next reference, or ")
            hint.extend(("]", KEY), " for one tick.")
            lines += [hint, Line(), *guide(area.width, budget.left - 2)]
    elif program and budget.left > _DETAIL_ROWS:
        lines += [*budget.gap(), *detail(machine, program, cache, area.width, _DETAIL_ROWS)]
    return lines


def _chart(scene: Scene, machine: Machine, cache: ResultCache, area: Area) -> list[Line]:
    chart, done = load_chart(scene, machine, cache)
    head = _head(scene, machine, area)[:1]
    if not area.compact:
        head.append(Line())
    foot = Line("Each point is a run of its own, measured after its cold start.  ")
    if done < 1:
        foot.add(f"{done:.0%} done")
    else:
        foot.extend(("c" if scene.memory.pane == "chart" else "C", KEY), " goes back.")
    return [*head, *plot(chart, area.width, area.height - len(head) - 1), foot]
