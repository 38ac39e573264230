"""The use bits panel: bits being set, read and reset, over the window that they stand in for."""

from dataclasses import dataclass

from wstui.model.index import GapIndex
from wstui.model.windows import SHORT_TRACE, checked_window
from wstui.policies.readings import Moment, moments
from wstui.render.charts.chart import Axis, Chart, Cursor, Series
from wstui.render.charts.plot import plot
from wstui.render.line import Line, key_for, padded, wrap
from wstui.render.numbers import pages
from wstui.render.table import Table
from wstui.render.theme import STRONG
from wstui.state.cache import Pending, ResultCache
from wstui.state.queries.policies import explains, whole_run
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.base import Area
from wstui.views.policies import bit_grid
from wstui.views.policies.ruler import Ruler, exported_times, names_in, ruler_for
from wstui.views.step.describe import page_set

_LEAST_CHART, _TALLEST_CHART = 8, 28
_INTERVALS_CHARTED, _SAMPLES_AN_INTERVAL = 6, 16


@dataclass(frozen=True)
class Plan:
    """The columns, and the rows that each part has."""

    ruler: Ruler
    pages: int
    sets: int
    chart: int
    words: int


def _plan(scene: Scene, cache: ResultCache, area: Area) -> Plan:
    need = len(cache.trace(scene.source).labels)
    words = 2 if area.height > 12 else int(area.height > 8)
    spare = area.height - 4 - words
    # Where only some pages can be shown, the sizes over time say more than the sets do.
    charted = need > 8 and not area.compact and spare >= 4 + _LEAST_CHART
    sets = 5 if spare - _LEAST_CHART * charted >= 5 + min(need, 6) else 0
    left = spare - sets
    rows = max(1, min(need, max(4, left // 2 - 1, left - _TALLEST_CHART) if charted else left))
    chart = min(left - rows, _TALLEST_CHART) if left - rows >= _LEAST_CHART else 0
    gutter = max(len(bit_grid.SIZES[0]), len("page ") + names_in(scene, cache).width) + 1
    side, newest = (
        max(key.width for key in key_for(bit_grid.LEGEND)),
        rows - rows // 2 if rows < need else None,
    )
    return Plan(ruler_for(scene, cache, area, gutter, side, 0, newest), rows, sets, chart, words)


def _sets(gap_index: GapIndex, now: Moment, width: int) -> list[Line]:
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


def _at_present(now: Moment) -> str:
    if now.recent == now.window:
        return "The bits are now read and reset: this reading is exactly the working set."
    held, working = now.sizes()
    excess = f"{count(held - working, 'page')} more than" if held > working else "just what is in"
    due = now.t - now.recent + now.window
    return f"The bits hold {excess} the window, and are next read at t={due}."


def _overall(scene: Scene, cache: ResultCache) -> str:
    if "totals" in scene.hidden or "future" in scene.hidden:
        return ""
    try:
        bits, exact = (whole_run(scene, cache, name) for name in ("use-bit", "ws"))
    except Pending:
        return ""
    return (
        f"In all: {count(bits.faults, 'fault')} in {pages(bits.mean_size)} pages, "
        f"against the window's {exact.faults:,} in {pages(exact.mean_size)}."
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
    gap_index, window = cache.gap_index(scene.source), checked_window(scene.window)
    span = SHORT_TRACE if len(gap_index.trace) <= SHORT_TRACE else _INTERVALS_CHARTED * window
    first = (scene.t - 1) // span * span + 1
    last = min(len(gap_index.trace), first + span - 1)
    sizes = cache.get("Reading the bits", _sampled, gap_index, window, first, last)
    until = scene.t - scene.asked if scene.asked or "future" in scene.hidden else last
    times = [t for t in sizes if t <= until]
    series = [
        Series(name, times, [sizes[t][index] for t in times])
        for index, name in enumerate(("held by the bits", "in the window"))
    ]
    x, y = Axis("t", first - 1, last, integer=True), Axis("pages", integer=True)
    return Chart("size in pages", x, y, series, [Cursor(scene.t)])


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    gap_index, plan = cache.gap_index(scene.source), _plan(scene, cache, area)
    found = moments(gap_index, plan.ruler.first, plan.ruler.steady[-1], scene.window)
    lines = bit_grid.grid(scene, plan.ruler, found, plan.pages)
    now = found[scene.t - plan.ruler.first]
    if plan.sets and explains(scene):
        lines += [Line(), *_sets(gap_index, now, area.width)]
    if plan.chart:
        try:
            lines += plot(_chart(scene, cache), area.width, plan.chart)
        except Pending:
            lines += padded([], plan.chart)
    if explains(scene):
        words = wrap(area.width, _at_present(now)) + wrap(area.width, _overall(scene, cache))
        lines += [Line()] * (len(lines) + len(words) < area.height) + words[: plan.words]
    return [line.cropped(area.width) for line in lines[: area.height]]


def click(scene: Scene, cache: ResultCache, area: Area, x: int, y: int) -> Scene:
    plan = _plan(scene, cache, area)
    t = plan.ruler.time_at(x)
    return scene if t is None or y >= plan.pages + 4 else timeline.at(scene, cache, t)


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    gap_index = cache.gap_index(scene.source)
    found = moments(gap_index, *exported_times(scene, cache), scene.window)
    return [bit_grid.table(gap_index.trace, found), _chart(scene, cache)]
