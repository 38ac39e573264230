"""The use bits panel: bits being set, read and reset, beside the window that they estimate."""

from dataclasses import dataclass

from wstui.model.index import GapIndex
from wstui.model.windows import SHORT_TRACE, checked_window
from wstui.policies.analysis.use_bits import UseBitState, moments
from wstui.render.charts.chart import Axis, Chart, Series
from wstui.render.charts.plot import plot
from wstui.render.line import Line, key_for, padded, wrap
from wstui.render.numbers import pages
from wstui.render.table import Table
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache, if_ready
from wstui.state.queries.policies import whole_run
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.base import Area
from wstui.views.panels import Panel, last_known, time_cursor
from wstui.views.parts import part_rows
from wstui.views.policies import bit_grid, prose
from wstui.views.policies.columns import (
    STRING_PARTS,
    TableColumns,
    columns_for,
    exported_times,
    names_in,
)
from wstui.views.step.describe import page_set

_LEAST_CHART = 8
_TALLEST_CHART = 28
_INTERVALS_CHARTED = 6
_SAMPLES_AN_INTERVAL = 16
# The rows of times, references and the two sizes.
_FIXED_ROWS = 4
_SETS_ROWS = 5
_SENTENCE_ROWS = {"explanation": 1, "verdict": 2}
_LEAST_PAGES = 4
_FAIR_PAGES = 6
_MANY_PAGES = 8


@dataclass(frozen=True)
class _BitsLayout:
    """The columns, and the rows that each part has."""

    columns: TableColumns
    pages: int
    sets: int
    chart: int
    words: int


def _plan(scene: Scene, cache: ResultCache, area: Area) -> _BitsLayout:
    need = len(cache.trace(scene.source).labels)
    words = 0
    if area.height > 8:
        words = 3 if area.height > 12 else 1
    if scene.show:
        words = sum(rows for part, rows in _SENTENCE_ROWS.items() if scene.shows(part))
    left = area.height - _FIXED_ROWS - words

    # Where only some pages can be shown, the sizes over time say more than the sets do.
    charted = need > _MANY_PAGES and not area.compact and left >= _LEAST_PAGES + _LEAST_CHART
    charted = scene.asks_for("chart") or (charted and scene.shows("chart"))
    beside_chart = left - _LEAST_CHART if charted else left
    sets = _SETS_ROWS if beside_chart >= _SETS_ROWS + min(need, _FAIR_PAGES) else 0
    if scene.show:
        sets = _SETS_ROWS if scene.shows("sets") else 0
    left -= sets

    most_pages = max(_LEAST_PAGES, left // 2 - 1, left - _TALLEST_CHART) if charted else left
    rows = max(1, min(need, most_pages))
    left -= rows if scene.shows("bits") else 0
    chart = min(left, _TALLEST_CHART) if left >= _LEAST_CHART and scene.shows("chart") else 0

    gutter = max(len(bit_grid.SIZES[0]), len("page ") + names_in(scene, cache).width) + 1
    side = max(key.width for key in key_for(bit_grid.LEGEND))
    newest = rows - rows // 2 if rows < need else None
    columns = columns_for(scene, cache, area, gutter, side, 0, newest)
    return _BitsLayout(columns, rows, sets, chart, words)


def _sets(gap_index: GapIndex, now: UseBitState, width: int) -> list[Line]:
    read_at = now.t - now.recent
    rows = (
        ("bits set", now.within(now.recent), f"used since t={read_at}"),
        (
            "last reading",
            gap_index.members(read_at, now.window).tolist(),
            f"the bits at t={read_at}",
        ),
        ("held", now.within(now.kept), "those two together"),
        (f"W({now.t},{now.window})", now.within(now.window), "the moving window"),
    )
    gutter = max(len(name) for name, _, _ in rows) + 2
    notes = [f"{count(len(members), 'page')}: {meaning}" for _, members, meaning in rows]
    room = width - gutter - max(map(len, notes)) - 2
    lines = [
        Line((name, STRONG)).at(gutter, page_set(gap_index.trace, members, room))
        for name, members, _ in rows
    ]
    column = max(gutter + min(room, 16), *(line.width for line in lines)) + 2
    return [line.at(column, note) for line, note in zip(lines, notes, strict=True)]


def _at_present(now: UseBitState) -> str:
    if now.recent == now.window:
        return "The bits are now read and cleared. Those that were set give the working set."
    held, working = now.sizes()
    excess = f"{count(held - working, 'page')} more than" if held > working else "just what is in"
    due = now.t - now.recent + now.window
    return f"The bits hold {excess} the window, and are next read at t={due}."


def _overall(scene: Scene, cache: ResultCache) -> str:
    if "totals" in scene.hidden or "future" in scene.hidden:
        return ""
    bits = if_ready(whole_run, scene, cache, "use-bit")
    exact = if_ready(whole_run, scene, cache, "ws")
    if not (bits and exact):
        return ""
    return (
        f"Over the whole run, use bits make {count(bits.faults, 'fault')} and hold "
        f"{pages(bits.mean_size)} pages on average. The exact working set makes "
        f"{count(exact.faults, 'fault')} and holds {pages(exact.mean_size)} pages."
    )


def _sampled(
    gap_index: GapIndex, window: int, first: int, last: int
) -> Work[dict[int, tuple[int, int]]]:
    """Both sizes, evenly through each interval and on either side of each reading."""
    times = {last}
    for start in range(first, last + 1, window):
        end = min(last, start + window - 1)
        times.update(range(start, end, (end - start) // _SAMPLES_AN_INTERVAL + 1), [end])
    sizes = {}
    for t in sorted(times):
        sizes[t] = moments(gap_index, t, t, window)[0].sizes()
        yield len(sizes) / len(times)
    return sizes


def _chart(scene: Scene, cache: ResultCache) -> Chart:
    gap_index = cache.gap_index(scene.source)
    window = checked_window(scene.window)
    span = SHORT_TRACE if len(gap_index.trace) <= SHORT_TRACE else _INTERVALS_CHARTED * window
    first = (scene.t - 1) // span * span + 1
    last = min(len(gap_index.trace), first + span - 1)
    sizes = cache.get("Reading the bits", _sampled, gap_index, window, first, last)
    until = last_known(scene, last)
    times = [t for t in sizes if t <= until]
    series = [
        Series(name, times, [sizes[t][index] for t in times])
        for index, name in enumerate(("held by the bits", "in the window"))
    ]
    x = Axis("t", first - 1, last, integer=True)
    y = Axis("pages", integer=True)
    return Chart("Size in pages", x, y, series, [time_cursor(scene.t)])


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    gap_index = cache.gap_index(scene.source)
    plan = _plan(scene, cache, area)
    found = moments(gap_index, plan.columns.first, plan.columns.steady[-1], scene.window)
    lines = bit_grid.grid(scene, plan.columns, found, plan.pages)
    now = found[scene.t - plan.columns.first]
    if plan.sets and scene.shows_explanation:
        lines += [Line(), *part_rows(scene, "sets", _sets(gap_index, now, area.width))]
    if plan.chart:
        chart = if_ready(_chart, scene, cache)
        drawn = plot(chart, area.width, plan.chart) if chart else padded([], plan.chart)
        lines += part_rows(scene, "chart", drawn)
    if scene.shows_explanation:
        words = part_rows(scene, "explanation", wrap(area.width, _at_present(now)))
        words += part_rows(scene, "verdict", wrap(area.width, _overall(scene, cache)))
        if len(lines) + len(words) < area.height:
            lines.append(Line())
        lines += words[: plan.words]
    return [line.cropped(area.width) for line in lines[: area.height]]


def click(scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
    plan = _plan(scene, cache, area)
    t = plan.columns.time_at(x)
    return scene if t is None or y >= plan.pages + _FIXED_ROWS else timeline.at(scene, cache, t)


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    gap_index = cache.gap_index(scene.source)
    found = moments(gap_index, *exported_times(scene, cache), scene.window)
    return [bit_grid.table(gap_index.trace, found), _chart(scene, cache)]


PANEL = Panel(
    draw=draw,
    describe=prose.latest_columns,
    describe_details=prose.earlier_columns,
    exports=exports,
    click=click,
    first_terms=("use-bit", "size: bits, W"),
    parts={
        **STRING_PARTS,
        "bits": "each page's use bit over time",
        "set": "the working set, drawn through the bits, and its size",
        "size": "the rows of sizes",
        "sets": "the lists of pages: set now, found by the last reading, held, and in the window",
        "chart": "the chart",
        "verdict": "the sentence that compares the two policies",
    },
    unused=lambda scene: ("frames",),
)
