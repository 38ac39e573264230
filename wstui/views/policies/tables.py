"""The steps panel: frames-by-time tables, one under another, stepping together."""

from collections.abc import Sequence
from dataclasses import dataclass

from wstui.policies.steps import PolicyReplay
from wstui.render.charts.chart import Chart
from wstui.render.glyphs import ABSENT, ENTERED
from wstui.render.line import Line, first_that_fits, joined, key_for, padded, wrap
from wstui.render.table import Table
from wstui.render.theme import BAD, FAINT, STRONG, hue
from wstui.state.cache import Pending, ResultCache
from wstui.state.queries.policies import explains, is_long, shows_totals, timeline_of
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.views import timeline as moves
from wstui.views.base import Area
from wstui.views.policies import cells, scores
from wstui.views.policies.layout import Budget, share
from wstui.views.policies.ruler import Ruler, exported_times, ruler_for
from wstui.views.policies.sheet import Extent, Sheet, rows_needed, sheet_of

# The policies that fill spare room, in the order that courses meet them.
_FILLERS = ("lru", "fifo", "opt", "ws", "vmin", "clock", "use-bit", "pff")


@dataclass(frozen=True)
class Plan:
    timelines: list[PolicyReplay]
    budget: Budget
    ruler: Ruler


def _plan(scene: Scene, cache: ResultCache, area: Area) -> Plan:
    timelines = [timeline_of(scene, cache, name) for name in scene.policies.pair]
    others = 0 if area.compact else 2 + (is_long(scene, cache) and area.width < 110)
    budget = share(area.height - 2, list(map(rows_needed, timelines)), others, area.width)
    timelines = timelines[: len(budget.frames)]
    if len(scene.policies.pair) > 1 and not area.compact:
        timelines += _fillers(scene, cache, budget)
    needs = list(map(rows_needed, timelines))
    cut = [rows for rows, need in zip(budget.frames, needs, strict=True) if rows < need]
    gutter = max(len("reference"), len(f"frame {max(needs)}")) + 1
    side = max(14, len(f"loaded at {moves.length(scene, cache)}"))
    tail = any(timeline.kind.name in cells.WITH_BITS for timeline in timelines)
    ruler = ruler_for(scene, cache, area, gutter, side, tail, min(cut, default=None))
    return Plan(timelines, budget, ruler)


def _fillers(scene: Scene, cache: ResultCache, budget: Budget) -> list[PolicyReplay]:
    timelines = []
    try:
        for name in (name for name in _FILLERS if name not in scene.policies.pair):
            if budget.spare < 5:
                break
            timeline = timeline_of(scene, cache, name)
            if not budget.add_table(rows_needed(timeline)):
                break
            timelines.append(timeline)
    except Pending:
        pass
    return timelines


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    plan = _plan(scene, cache, area)
    ruler, budget, totals = plan.ruler, plan.budget, []
    lines = [ruler.clock(scene.t), ruler.string(scene)]
    for line, key in zip(lines, _legend(plan), strict=False):
        line.at(ruler.side, key)
    for number, (timeline, rows) in enumerate(zip(plan.timelines, budget.frames, strict=True)):
        stacked = scene.policies.stacked
        extent = Extent(ruler.first, ruler.last, ruler.steady, rows, scene.scroll, stacked)
        sheet = sheet_of(cache, timeline, extent)
        totals.append(sheet.slices[scene.t].totals)
        lines += [Line()] * (budget.gap if number else 0)
        lines += _table(scene, plan, timeline, sheet, area.width)
    if shows_totals(scene):
        lines += [Line()] * budget.gap
        if budget.verdict and explains(scene):
            verdict = scores.verdict(totals[0], totals[1] if len(totals) > 1 else None)
            lines.append(Line((verdict, STRONG)))
        lines += _others(scene, cache, plan, area.width)
    return [line.cropped(area.width) for line in lines[: area.height]]


def _legend(plan: Plan) -> list[Line]:
    names = [timeline.kind.name for timeline in plan.timelines]
    glyphs = (ENTERED, *(glyph for name in names for glyph in cells.glyphs_of(name)))
    keys = key_for({glyph: cells.LEGEND[glyph] for glyph in glyphs})
    if len(keys) == 3:
        keys[1:] = [joined(key_for({cells.BIT: "bit", cells.HAND: "hand"}))]
    return keys


def _others(scene: Scene, cache: ResultCache, plan: Plan, width: int) -> list[Line]:
    rows = plan.budget.others
    if not rows or ("future" in scene.hidden and is_long(scene, cache)):
        return []
    if rows > scores.TABLE_ROWS and (table := scores.table_of(scene, cache, width)):
        return [Line(), *table]
    shown = [timeline.kind.name for timeline in plan.timelines]
    return scores.line_of(scene, cache, shown, width, rows)


def _table(
    scene: Scene, plan: Plan, timeline: PolicyReplay, sheet: Sheet, width: int
) -> list[Line]:
    ruler, known = plan.ruler, scene.t - scene.asked
    lines = [_title(scene, timeline, sheet, width)]
    # What OPT and VMIN know about a page is its future.
    foresight = timeline.kind.name in ("opt", "vmin") and "future" in scene.hidden
    noted = known in sheet.slices and "explanation" not in scene.hidden and not foresight
    for index, row in enumerate(sheet.rows):
        line = Line(f"{'place' if scene.policies.stacked else 'frame'} {row + 1}")
        for t in range(ruler.first, known + 1):
            entry = sheet.slices[t].entries[index]
            if entry.page is None:
                line.right(ruler.end(t), (entry.before, STRONG), (ABSENT, FAINT))
            else:
                text = entry.before + ruler.names[entry.page].text
                line.right(ruler.end(t), (text, hue(entry.page))).add(entry.after, hue(entry.page))
        ruler.ask(line, scene)
        lines.append(line.at(ruler.side, sheet.slices[known].entries[index].note if noted else ""))
    if plan.budget.fault:
        line = Line("fault")
        for t in (t for t in range(ruler.first, known + 1) if sheet.slices[t].fault):
            line.right(ruler.end(t), (cells.FAULT, BAD))
        lines.append(ruler.ask(line, scene))
    reason = sheet.slices[scene.t].reason if explains(scene) and not foresight else ""
    words = wrap(width, reason) if plan.budget.reason > 1 else [Line(reason)]
    return lines + padded(words, plan.budget.reason)[: plan.budget.reason]


def _title(scene: Scene, timeline: PolicyReplay, sheet: Sheet, width: int) -> Line:
    name, settings = timeline.kind.name, timeline.settings
    part = f" ({len(sheet.rows)} shown)" if len(sheet.rows) < rows_needed(timeline) else ""
    now = "" if scene.asked else sheet.slices[scene.t].allowed
    full, brief = (cells.described(name, settings, band) + now for band in (True, False))
    numbers = cells.summed_up(sheet.slices[scene.t].totals) if shows_totals(scene) else []

    def ruled(title: str, aside: str, numbers: Sequence[tuple[str, str]]) -> Line:
        left, right = Line((title, STRONG), aside, " "), Line()
        for word, value in numbers:
            right.extend("  " if right.width else " ", word + " ", (value, STRONG))
        return Line(left, ("─" * max(1, width - left.width - right.width), FAINT), right)

    terse = [(word.replace("replacements", "replaced"), value) for word, value in numbers]
    return first_that_fits(
        width,
        ruled(full, part, numbers),
        ruled(brief, part, terse),
        ruled(brief, part, terse[:-1]),
        ruled(name + now, part, terse[:-1]),
        ruled(name, "", terse[:-1]),
    )


def click(scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
    t = _plan(scene, cache, area).ruler.time_at(x)
    return scene if t is None or y >= area.height - 1 else moves.at(scene, cache, t)


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    return [
        *(_exported(scene, cache, name) for name in scene.policies.pair),
        scores.totals_table(scene, cache),
    ]


def _exported(scene: Scene, cache: ResultCache, name: str) -> Table:
    first, last = exported_times(scene, cache)
    timeline, stacked = timeline_of(scene, cache, name), scene.policies.stacked
    return cache.get("Laying out the table", _laid_out, timeline, first, last, stacked)


def _laid_out(timeline: PolicyReplay, first: int, last: int, stacked: bool) -> Work[Table]:
    columns = yield from timeline.replay(first, last)
    return cells.steps_table(columns, timeline.gap_index.trace.labels, stacked)
