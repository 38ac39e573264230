"""The steps panel: frames-by-time tables, one under another, that step together."""

from collections.abc import Sequence
from dataclasses import dataclass

from wstui.policies.names import STANDARD_NAMES
from wstui.policies.replay import PolicyReplay
from wstui.policies.totals import Totals
from wstui.render.charts.chart import Chart
from wstui.render.glyphs import ABSENT, ENTERED
from wstui.render.line import Line, first_that_fits, joined, key_for, padded
from wstui.render.table import Table
from wstui.render.theme import BAD, FAINT, STRONG, hue
from wstui.state.cache import ResultCache, if_ready
from wstui.state.queries.policies import is_long, replay_of
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.views import timeline
from wstui.views.base import Area
from wstui.views.panels import Panel, paragraph
from wstui.views.parts import part_item, part_rows
from wstui.views.policies import cells, prose, scores
from wstui.views.policies.columns import STRING_PARTS, TableColumns, columns_for, exported_times
from wstui.views.policies.excerpt import Excerpt, Extent, excerpt_of, rows_needed
from wstui.views.policies.layout import WIDE, StepsLayout
from wstui.views.policies.queries import unused_by_the_pair

# The policies that fill spare room, in the order in which courses meet them.
_FILLERS = ("lru", "fifo", "opt", "ws", "vmin", "clock", "use-bit", "pff")
_ROWS_FOR_A_FILLER = 5
_LEAST_ROWS = 2
_LEAST_NOTE_WIDTH = 14
_SHORT_LEGEND = {ENTERED: "new", cells.BIT: "bit", cells.HAND: "hand", cells.DIRTY: "dirty"}
_SHORT_TOTALS = {"replacements": "replaced"}


@dataclass(frozen=True)
class _Plan:
    replays: list[PolicyReplay]
    layout: StepsLayout
    columns: TableColumns

    @property
    def has_writes(self) -> bool:
        return self.columns.trace.writes is not None


def _plan(scene: Scene, cache: ResultCache, area: Area) -> _Plan:
    replays = [replay_of(scene, cache, name) for name in scene.policies.pair]
    has_writes = cache.trace(scene.source).writes is not None
    narrow = area.width < WIDE
    others = 3 if narrow and is_long(scene, cache) else 2
    says_more = has_writes or not set(scene.policies.pair) <= set(STANDARD_NAMES)
    rows = area.height - sum(map(scene.shows, ("times", "references")))
    if scene.asks_for("bars"):
        rows -= len(scores.totals_at_t(scene, cache)) + 2
    layout = StepsLayout(
        max(rows, _LEAST_ROWS),
        needs=[rows_needed(replay) for replay in replays],
        others=0 if area.compact or not scene.shows("others") else others,
        long_reasons=narrow or says_more,
        scene=scene,
    )
    layout.use_the_rest(area.width)
    replays = replays[: len(layout.frames)]
    if len(scene.policies.pair) > 1 and not area.compact and not scene.show:
        replays += _fillers(scene, cache, layout)

    needs = [rows_needed(replay) for replay in replays]
    cut = [rows for rows, need in zip(layout.frames, needs, strict=True) if rows < need]
    gutter = max(len("reference"), len(f"frame {max(needs)}")) + 1
    side = max(_LEAST_NOTE_WIDTH, len(f"loaded at {len(replays[0].trace)}"))
    side = max(side, min(area.width // 2, max(replay.note_width for replay in replays)))
    if not scene.shows("notes") and not scene.shows("legend"):
        side = 0
    tail = sum([has_writes, any(replay.policy.shows_use_bits for replay in replays)])
    columns = columns_for(scene, cache, area, gutter, side, tail, min(cut, default=None))
    return _Plan(replays, layout, columns)


def _fillers(scene: Scene, cache: ResultCache, layout: StepsLayout) -> list[PolicyReplay]:
    """More tables, for as long as there is room."""
    replays = []
    for name in _FILLERS:
        if name in scene.policies.pair or name not in scene.policies.compared:
            continue
        if layout.budget.left < _ROWS_FOR_A_FILLER:
            break
        replay = if_ready(replay_of, scene, cache, name)
        if replay is None or not layout.add_table(rows_needed(replay)):
            break
        replays.append(replay)
    return replays


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    if not scene.shows("table"):
        return _bars(scene, cache, area.width, area.height)
    plan = _plan(scene, cache, area)
    columns = plan.columns
    gap = padded([], plan.layout.gap)
    lines = columns.string_rows(scene)
    for line, key in zip(lines, _legend(plan), strict=False):
        line.at(columns.side, *part_item(scene, "legend", key))

    totals: list[Totals] = []
    for replay, rows in zip(plan.replays, plan.layout.frames, strict=True):
        stacked = scene.policies.stacked
        extent = Extent(columns.first, columns.last, columns.steady, rows, scene.scroll, stacked)
        excerpt = excerpt_of(cache, replay, extent)
        if totals:
            lines += gap
        totals.append(excerpt.columns[scene.t].totals)
        lines += _table(scene, plan, replay, excerpt, area.width)

    if scene.shows_totals:
        lines += gap
        if plan.layout.verdict and scene.shows_explanation:
            lower = totals[1] if len(totals) > 1 else None
            lines += part_rows(scene, "verdict", [Line((scores.verdict(totals[0], lower), STRONG))])
        lines += part_rows(scene, "others", _others(scene, cache, plan, area.width))
    tabled = [replay.policy.name for replay in plan.replays]
    if bars := _bars(scene, cache, area.width, area.height - len(lines) - 1, tabled):
        lines += [Line(), *bars] if lines[-1].text.strip() else bars
    return [line.cropped(area.width) for line in lines[: area.height]]


def _bars(
    scene: Scene, cache: ResultCache, width: int, rows: int, tabled: Sequence[str] = ()
) -> list[Line]:
    """Unless the scene names them, the bars only fill spare rows, with the `tabled` ones first."""
    if scene.asks_for("bars"):
        runs = scores.totals_at_t(scene, cache)
    elif scene.show or scene.hidden or scene.asked or width < WIDE:
        return []
    else:
        in_order = dict.fromkeys((*tabled, *scene.policies.listed))
        names = list(in_order)[: max(0, rows - 1)]
        found = scores.ready(scores.totals_of, scene, cache, names)
        runs = [found[name] for name in names if name in found]
        if len(runs) < 2:
            return []
    return part_rows(scene, "bars", scores.bars(scene, runs, width))


def _legend(plan: _Plan) -> list[Line]:
    """Two lines at most."""
    glyphs = [ENTERED]
    for replay in plan.replays:
        glyphs += cells.glyphs_of(replay.policy, plan.has_writes)
    glyphs = [glyph for glyph in cells.LEGEND if glyph in glyphs]
    in_full = key_for({glyph: cells.LEGEND[glyph] for glyph in glyphs})
    short = key_for({glyph: _SHORT_LEGEND[glyph] for glyph in glyphs})
    if len(glyphs) <= 2:
        return in_full
    if len(glyphs) == 3:
        return [in_full[0], joined(short[1:])]
    return [joined([short[0], short[3]]), joined(short[1:3])]


def _others(scene: Scene, cache: ResultCache, plan: _Plan, width: int) -> list[Line]:
    rows = plan.layout.others
    if not rows or ("future" in scene.hidden and is_long(scene, cache)):
        return []
    if rows > scores.TABLE_ROWS and (table := scores.as_table(scene, cache, width)):
        return [Line(), *table]
    shown = [replay.policy.name for replay in plan.replays]
    return scores.as_lines(scene, cache, shown, width, rows)


def _table(
    scene: Scene, plan: _Plan, replay: PolicyReplay, excerpt: Excerpt, width: int
) -> list[Line]:
    # What OPT and VMIN know about a page is its future.
    gives_away_future = replay.policy.sees_future and "future" in scene.hidden
    with_notes = "explanation" not in scene.hidden and not gives_away_future
    frames = [
        _frame_row(scene, plan.columns, excerpt, index, with_notes)
        for index in range(len(excerpt.rows))
    ]
    lines = [_title(scene, plan, replay, excerpt, width), *part_rows(scene, "table", frames)]
    if plan.layout.fault:
        lines += part_rows(scene, "faults", [_fault_row(scene, plan, replay, excerpt, width)])

    reason = ""
    if scene.shows_explanation and not gives_away_future:
        reason = excerpt.columns[scene.t].reason
    return lines + part_rows(scene, "explanation", paragraph(width, plan.layout.reason, reason))


def _frame_row(
    scene: Scene, columns: TableColumns, excerpt: Excerpt, index: int, with_note: bool
) -> Line:
    line = Line(f"{'place' if scene.policies.stacked else 'frame'} {excerpt.rows[index] + 1}")
    known = scene.t - scene.asked
    for t in range(columns.first, known + 1):
        cell = excerpt.columns[t].cells[index]
        if cell.page is None:
            line.right(columns.end(t), (cell.before, STRONG), (ABSENT, FAINT))
        else:
            colour = hue(cell.page)
            line.right(columns.end(t), (cell.before + columns.names[cell.page].text, colour))
            line.add(cell.after, colour)
        if _has_timer_tick(excerpt, t):
            line.at(columns.start(t + 1), (cells.TICK, FAINT))
    columns.ask(line, scene)
    note = ""
    if with_note and known in excerpt.columns:
        note = excerpt.columns[known].cells[index].note
    return line.at(columns.side, *part_item(scene, "notes", note)) if note else line


def _has_timer_tick(excerpt: Excerpt, t: int) -> bool:
    column = excerpt.columns[t]
    return column.ticked and isinstance(column.totals.settings.period, int)


def _fault_row(
    scene: Scene, plan: _Plan, replay: PolicyReplay, excerpt: Excerpt, width: int
) -> Line:
    line = Line("fault")
    for t in range(plan.columns.first, scene.t - scene.asked + 1):
        if excerpt.columns[t].fault:
            line.right(plan.columns.end(t), (cells.FAULT, BAD))
        if excerpt.columns[t].wrote_back:
            line.at(plan.columns.end(t), (cells.WRITE_BACK, STRONG))
    plan.columns.ask(line, scene)
    meanings = {}
    if plan.has_writes:
        meanings[cells.WRITE_BACK] = "write-back"
    if "period" in replay.policy.takes and isinstance(replay.settings.period, int):
        meanings[cells.TICK] = "tick"
    if not meanings:
        return line
    entries = key_for(meanings)
    legend = first_that_fits(width - plan.columns.side, joined(entries), entries[0])
    return line.at(plan.columns.side, legend)


def _title(scene: Scene, plan: _Plan, replay: PolicyReplay, excerpt: Excerpt, width: int) -> Line:
    policy = replay.policy
    now = excerpt.columns[scene.t]
    allowed = ""
    if policy.controller and now.allowance and not scene.asked:
        allowed = f", now {policy.controller.format_allowance(now.allowance)}"
    full = policy.described(replay.settings) + allowed
    brief = policy.described(replay.settings, brief=True) + allowed
    part = f" ({len(excerpt.rows)} shown)" if len(excerpt.rows) < rows_needed(replay) else ""
    names = list(filter(scene.shows, cells.total_names(plan.has_writes)))
    numbers = list(cells.summed_up(now.totals, names).items()) if scene.shows_totals else []
    short = [(_SHORT_TOTALS.get(word, word), value) for word, value in numbers]

    def ruled(title: str, aside: str, numbers: Sequence[tuple[str, str]]) -> Line:
        left = Line((title, STRONG), aside, " ")
        right = Line()
        for word, value in numbers:
            total = Line(word + " ", (value, STRONG))
            if word == scene.point:
                (total,) = part_item(scene, word, total)
            right.extend("  " if right.width else " ", total)
        return Line(left, ("─" * max(1, width - left.width - right.width), FAINT), right)

    choices = [
        ruled(full, part, numbers),
        ruled(brief, part, short),
        ruled(brief, part, short[:-1]),
    ]
    if plan.has_writes or policy.name not in STANDARD_NAMES:
        choices += [ruled(brief, part, short[:-2]), ruled(brief, part, short[:2])]
    choices += [ruled(policy.name + allowed, part, short[:-1]), ruled(policy.name, "", short[:-1])]
    return first_that_fits(width, *choices, ruled(policy.name, "", short[:2]))


def click(scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
    t = _plan(scene, cache, area).columns.time_at(x)
    return scene if t is None or y >= area.height - 1 else timeline.at(scene, cache, t)


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    tables = [exported(scene, cache, name) for name in scene.policies.pair]
    return [*tables, scores.totals_table(scene, cache)]


def exported(scene: Scene, cache: ResultCache, name: str) -> Table:
    """One policy's table, for a handout."""
    first, last = exported_times(scene, cache)
    replay = replay_of(scene, cache, name)
    return cache.get("Laying out the table", _lay_out, replay, first, last, scene.policies.stacked)


def _lay_out(replay: PolicyReplay, first: int, last: int, stacked: bool) -> Work[Table]:
    steps = yield from replay.replay(first, last)
    return cells.steps_table(steps, replay.trace, stacked)


PANEL = Panel(
    draw=draw,
    describe=prose.latest_columns,
    describe_details=prose.earlier_columns,
    exports=exports,
    click=click,
    parts={
        **STRING_PARTS,
        "table": "each policy's table of frames",
        "faults": "the row that marks the faults, and their count",
        "write-backs": "the count of write-backs",
        "replacements": "the count of replacements",
        "mean size": "the mean number of pages in memory",
        "space-time": "the space-time total",
        "notes": "what the policy knows of each page, beside its frame",
        "verdict": "the sentence that compares the two policies",
        "others": "the totals of the other policies that are compared",
        "bars": "the policies' faults and memory as bars (only if named, or on a tall screen)",
    },
    unused=unused_by_the_pair,
)
