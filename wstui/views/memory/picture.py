"""The Memory view's parts, fitted to the room there is."""

from dataclasses import dataclass

from wstui.machine.machine import Machine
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
from wstui.views.memory.load_chart import load_chart
from wstui.views.memory.roster import Roster

# With this many rows the selected program is shown beneath the machine.
_ROWS_FOR_BOTH = 33
_DETAIL_ROWS = 14
_TALLEST_HISTORY = 14
# Sixteen programs in two columns, and the least that is left beneath them.
_ROSTER_ROWS, _LEAST_BENEATH = 8, 4


@dataclass
class Picture:
    lines: list[Line]
    roster: Roster | None = None
    # The row of the roster's first program.
    top: int = 0


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    lines = _picture(scene, cache, area).lines[: area.height]
    return [line.cropped(area.width) for line in lines]


def click(scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
    picture = _picture(scene, cache, area)
    place = picture.roster.place_at(x, y - picture.top) if picture.roster else None
    return scene if place is None else machines.with_memory(scene, selected=place)


def _picture(scene: Scene, cache: ResultCache, area: Area) -> Picture:
    machine = machines.machine(scene, cache)
    program, pane = machines.selected(scene, machine), scene.memory.pane
    if pane in ("chart", "full chart"):
        return Picture(_chart(scene, machine, cache, area))
    if pane == "program" and program:
        head = _head(scene, machine, area)[: 1 if area.compact else None]
        rows = area.height - len(head)
        return Picture([*head, *detail(machine, program, cache, area.width, rows)])
    if by_hand.fits(machine, cache, area.height - (2 if area.compact else 7)):
        return Picture(_by_hand(scene, machine, cache, area))
    if area.height < _ROWS_FOR_BOTH or program is None or not machine.tick:
        return _overview(scene, machine, cache, area, area.height)
    rows = area.height - max(_DETAIL_ROWS, area.height * 3 // 8)
    picture = _overview(scene, machine, cache, area, rows)
    picture.lines = padded(picture.lines, rows)
    picture.lines += detail(machine, program, cache, area.width, area.height - rows)
    return picture


def _head(scene: Scene, machine: Machine, area: Area) -> list[Line]:
    """The verdict, its reason, and equation 2."""
    word, style, how, why = describe.verdict(machine)
    verdict = Line((f" {word} " if style.reverse else word, style), "  ", how)
    reason = [] if "explanation" in scene.hidden else [Line(why)]
    return [verdict, *reason, demand_bar(machine, area.width)]


def _events(scene: Scene, machine: Machine, cache: ResultCache, width: int) -> list[Line]:
    """Two sentences on what has just happened, the more telling first."""
    if "explanation" in scene.hidden or not machine.tick:
        return []
    fault, move = describe.last_fault(machine, cache, width), describe.last_move(machine)
    recent = machine.moves and machine.tick - machine.moves[-1].tick <= 10 * machine.settings.period
    if recent and (
        scene.playing or machine.moves[-1].tick >= machine.tick - machine.settings.traverse
    ):
        return [fault, move]
    return [fault, Line() if scene.playing else describe.last_tick(machine, cache)]


class Rows:
    """Shares out the rows of the screen: those who ask first are served first."""

    def __init__(self, left: int) -> None:
        self.left = left

    def take(self, most: int) -> int:
        given = max(0, min(most, self.left))
        self.left -= given
        return given

    def gap(self) -> list[Line]:
        return [Line()] * self.take(1)


def _overview(
    scene: Scene, machine: Machine, cache: ResultCache, area: Area, height: int
) -> Picture:
    head, events = _head(scene, machine, area), _events(scene, machine, cache, area.width)
    plotted = "totals" not in scene.hidden
    beneath = 1 if area.compact else len(events) + 2 + 4 * plotted
    # Seeing every program matters more than what goes beneath them.
    roomy = max(1, height - len(head) - 1 - beneath)
    for most in (roomy, max(roomy, min(_ROSTER_ROWS, height - len(head) - 1 - _LEAST_BENEATH))):
        roster = Roster.fitted(machine, scene.memory.selected, area.width, most)
        if roster.shown == roster.programs:
            break
    table = roster.draw(machine, machines.selected(scene, machine))
    rows = Rows(height - len(head) - len(table))
    chart = rows.take(plotted)
    first, key = events[: rows.take(len(events[:1]))], [roster.key(area.width)] * rows.take(1)
    chart += rows.take(3 * plotted)
    events = first + events[1:][: rows.take(len(events[1:]))]
    head += rows.gap()
    before_chart, before_events, margin = rows.gap(), rows.gap(), rows.gap()
    chart += rows.take((_TALLEST_HISTORY - chart) * plotted)
    lines = [*margin, *head, *table, *key, *before_events]
    if not machine.tick:
        lines += [] if area.compact else guide(area.width, height - len(lines))
    else:
        lines += [*events, *before_chart, *(history(machine, area.width, chart) if chart else [])]
    return Picture(lines, roster, len(margin) + len(head) + 1)


def _by_hand(scene: Scene, machine: Machine, cache: ResultCache, area: Area) -> list[Line]:
    verdict, *rest = _head(scene, machine, area)
    table = by_hand.frame_table(scene, machine, cache, area.width)
    strings = by_hand.strings(machine, cache, area.width, "future" not in scene.hidden)
    rows = Rows(area.height - 1 - len(table) - len(strings))
    events = _events(scene, machine, cache, area.width)
    events = events[: rows.take(len(events))]
    key = [by_hand.key(area.width)] * rows.take(1)
    head = [verdict, *rest[: rows.take(len(rest))]]
    lines = [*head, *rows.gap(), *strings, *rows.gap(), *table, *key, *rows.gap(), *events]
    if not machine.tick:
        hint = Line(
            "Press ",
            (key_names("→"), KEY),
            " for the next reference, or ",
            ("]", KEY),
            " for one tick.",
        )
        lines += [] if area.compact else [hint, Line(), *guide(area.width, rows.left - 2)]
    elif rows.left > _DETAIL_ROWS and (program := machines.selected(scene, machine)):
        lines += rows.gap() + detail(machine, program, cache, area.width, _DETAIL_ROWS)
    return lines


def _chart(scene: Scene, machine: Machine, cache: ResultCache, area: Area) -> list[Line]:
    chart, done = load_chart(scene, machine, cache)
    head = _head(scene, machine, area)[:1] + [Line()] * (not area.compact)
    note = "Each point is a run of its own, measured after its cold start."
    back = Line(("c" if scene.memory.pane == "chart" else "C", KEY), " goes back.")
    foot = Line(note, "  ", f"{done:.0%} done" if done < 1 else back)
    return [*head, *plot(chart, area.width, area.height - len(head) - 1), foot]
