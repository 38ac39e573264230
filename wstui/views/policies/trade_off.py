"""The trade-off panel: every policy's faults against the memory that it took."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import cycle
from typing import TypeAlias

from rich.style import Style

from wstui.model.windows import window_steps
from wstui.policies.comparisons import anomalies, anomaly_in_words, trade_off
from wstui.policies.run import Totals
from wstui.policies.table import POLICIES
from wstui.render.charts.chart import Axis, Chart, Point, Series, SeriesKind
from wstui.render.charts.plot import plot
from wstui.render.layout import progress_bar
from wstui.render.line import Line, beside, padded, wrap
from wstui.render.numbers import pages
from wstui.render.table import Table
from wstui.render.theme import BAD, PLAIN, STRONG, hue
from wstui.state.cache import Pending, ResultCache
from wstui.state.queries.policies import (
    changed,
    explains,
    is_log,
    settings_in,
    shows_totals,
    suited,
    whole_run,
)
from wstui.state.scene import Scene
from wstui.util.jobs import Job
from wstui.util.text import count
from wstui.views.base import Area
from wstui.views.policies.cells import described
from wstui.views.policies.scores import QUICKEST_FIRST, ready
from wstui.views.prose import aloud, charts_in_words

# The working set and the optimum come first, since the panel is about them.
_ORDER = list(dict.fromkeys(("ws", "vmin", "lru", "opt", *QUICKEST_FIRST)))
# A policy that has no marker here takes the next spare one.
_CHOSEN = {
    name: name[0] for name in ("ws", "vmin", "lru", "opt", "use-bit", "pff", "fifo", "clock")
}
_CHOSEN |= {"adaptive-window": "+", "adaptive-lru": "x"}
_SPARE = cycle("abdeghkmnqrstyz")
_MARKERS = {name: _CHOSEN.get(name) or next(_SPARE) for name in _ORDER}
_HUGE = 100_000
_FEW_PAGES = 8
# In less room than this, ten policies on one chart hide each other.
_ROOM_FOR_ALL = Area(100, 24)
_RANKING_WIDTH = 30
_TOPS = window_steps(10**9)

Lines: TypeAlias = dict[str, list[Totals]]


def _line(scene: Scene, cache: ResultCache, name: str) -> list[Totals]:
    """No key changes a line, so none has to wait for one."""
    gap_index, kind = cache.gap_index(scene.source), POLICIES[name]
    settings = suited(scene, cache)
    if name == "clock":
        settings = kind.only(replace(settings, load_bit=scene.policies.load_bit))
    points = (
        32 if len(gap_index.trace) < _HUGE or name in _ORDER[:4] else 5 if kind.adaptive else 16
    )
    return cache.get(f"Adding {name}", trade_off, gap_index, name, settings, points)


def _lines(scene: Scene, cache: ResultCache) -> tuple[Lines, Job[object] | None]:
    """The lines that are ready, and the work on the next."""
    lines: Lines = {}
    for name in _ORDER:
        try:
            lines[name] = _line(scene, cache, name)
        except Pending as pending:
            if not lines:
                raise
            return lines, pending.job
    return lines, None


def _anomalies(lines: Lines) -> list[tuple[Totals, Totals]]:
    return [pair for rows in lines.values() for pair in anomalies(rows)]


def _reach(scene: Scene, cache: ResultCache, lines: Lines, marks: list[Point]) -> float:
    """The most memory on show. Policies differ around the size of a locality, and agree beyond."""
    everything = max(rows[-1].mean_size for rows in lines.values())
    if not scene.policies.zoomed or everything < _FEW_PAGES:
        return everything
    near = (suited(scene, cache).frames, settings_in(scene, cache).frames / 1.5)
    wanted = max(_FEW_PAGES, 2 * max(near), *(1.1 * mark.x for mark in marks))
    return min(everything, next(top for top in _TOPS if top >= wanted or top == _TOPS[-1]))


def _joined(scene: Scene) -> list[str]:
    """The chosen two and the optimum are joined up. Ten lines would be a maze."""
    return [*scene.policies.pair, "vmin"]


def _pen(scene: Scene, name: str) -> tuple[int, str]:
    """A policy's hue and marker."""
    joined, marker = _joined(scene), _MARKERS[name]
    return (joined.index(name), marker.upper()) if name in joined else (len(joined), marker)


def _chart(scene: Scene, cache: ResultCache, lines: Lines, marks: list[Point]) -> Chart:
    joined, log = _joined(scene), is_log(scene, cache)
    if "explanation" not in scene.hidden:
        odd = _anomalies(lines)[:1]
        marks = [*(Point(more.mean_size, more.faults, "anomaly") for _, more in odd), *marks]
    top, series = _reach(scene, cache, lines, marks), []
    for name, line in lines.items():
        # One point past the edge carries a line up to it.
        rows = line[: sum(row.mean_size <= top for row in line) + (name in joined)]
        xs, ys = [row.mean_size for row in rows], [row.faults for row in rows]
        kind = SeriesKind.LINE if name in joined else SeriesKind.POINTS
        series.append(Series(name, xs, ys, kind, *_pen(scene, name)))
    x = Axis("mean size, in pages", 1, max(2, top), log=log and not scene.policies.zoomed)
    # No policy can save a first use, so the axis need not go far below those.
    y = Axis("faults", None if log else lines["ws"][-1].faults * 3 // 4, log=log, integer=True)
    return Chart("faults against memory", x, y, series, marks)


def _for_the_screen(chart: Chart, most: int, named: bool) -> Chart:
    """At most so many loose points for each policy, taking turns, and the upper policy on top."""
    series = list(chart.series)
    for turn, one in enumerate(series):
        if one.kind is SeriesKind.POINTS and len(one.xs) > most:
            every = -(-len(one.xs) // most)
            kept = slice(turn % every, None, every)
            series[turn] = replace(one, xs=one.xs[kept], ys=one.ys[kept])
    series.sort(key=lambda one: -(one.hue or 0))
    return replace(chart, series=series if named else [replace(one, name="") for one in series])


def _ranking(scene: Scene, cache: ResultCache, drawn: Collection[str]) -> list[Line]:
    """Every policy at the present settings. Those on the chart have their markers."""

    def row(name: Line, size: str, faults: str, style: Style = PLAIN) -> Line:
        name.right(_RANKING_WIDTH - 7, " ", (size, style))
        return name.right(_RANKING_WIDTH, " ", (faults, style))

    lines = [row(Line(("  as set now", STRONG)), "size", "faults", STRONG)]
    found = ready(whole_run, scene, cache, _ORDER)
    for name in _ORDER:
        number, marker = _pen(scene, name)
        key = Line((f"{marker} {name}", hue(number))) if name in drawn else Line(f"  {name}")
        totals = found.get(name)
        numbers = (pages(totals.mean_size), f"{totals.faults:,}") if totals else ("…", "…")
        lines.append(row(key, *numbers))
    return lines


def _comparison(scene: Scene, cache: ResultCache) -> tuple[list[str], list[Point]]:
    """Each number is a run at the present settings, not a reading from the chart."""
    ws, vmin, lru, opt = (whole_run(scene, cache, name) for name in _ORDER[:4])
    frames = count(settings_in(scene, cache).frames, "frame")
    cost = f"{count(ws.faults, 'fault')} in {pages(ws.mean_size)} pages"
    ratio = ws.space_time / vmin.space_time
    words = [
        f"At T={scene.window} ws makes {cost}, {ratio:.1f} times the space of vmin.",
        f"In {frames} lru makes {count(lru.faults, 'fault')}, and the least possible is "
        f"{opt.faults:,} (opt).",
    ]
    return words, [Point(ws.mean_size, ws.faults, f"T={scene.window}")]


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    words: list[Line] = []
    marks: list[Point] = []
    if shows_totals(scene) and explains(scene):
        try:
            texts, marks = _comparison(scene, cache)
            words = [line for text in texts for line in wrap(area.width, text)]
        except Pending:
            words = [Line("Measuring at these settings…")]
        words = padded(words, 2) if area.height > 10 else words[:1]
    lines, job = _lines(scene, cache)
    if job:
        words.append(progress_bar(job, area.width))
    elif explains(scene):
        words += [Line((anomaly_in_words(*pair), BAD)) for pair in _anomalies(lines)[:1]]
    everyone = scene.policies.all_charted
    if not everyone and (area.width < _ROOM_FOR_ALL.width or area.height < _ROOM_FOR_ALL.height):
        wanted = {*_joined(scene), "ws", *(odd.policy for odd, _ in _anomalies(lines)[:1])}
        lines = {name: rows for name, rows in lines.items() if name in wanted}
    height = area.height - len(words)
    ranked = shows_totals(scene) and not everyone and height > len(_ORDER)
    ranking = _ranking(scene, cache, lines) if ranked else []
    width = area.width - max((line.width + 2 for line in ranking), default=0)
    chart = _for_the_screen(_chart(scene, cache, lines, marks), width // 14, named=not ranked)
    return [*beside(plot(chart, width, height), width + 2 * ranked, ranking), *words]


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    lines = {name: _line(scene, cache, name) for name in _ORDER}
    chart = _chart(changed(scene, zoomed=False), cache, lines, [])
    # Paper has room to join them all.
    joined = [Series(series.name, series.xs, series.ys) for series in chart.series]
    rows = [
        (described(row.policy, row.settings), row.mean_size, row.faults)
        for line in lines.values()
        for row in line
    ]
    title = f"Faults against memory for {scene.source.title}"
    notes = [anomaly_in_words(*pair) for pair in _anomalies(lines)]
    table = Table(("policy", "mean size", "faults"), rows, title, notes)
    return [replace(chart, title=title, series=joined), table]


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if shows_totals(scene) and explains(scene):
        sentences, _ = _comparison(scene, cache)
        yield from map(aloud, sentences)
    if explains(scene):
        lines, _ = _lines(scene, cache)
        for pair in _anomalies(lines)[:1]:
            yield aloud(anomaly_in_words(*pair))


def describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    return charts_in_words(scene, exports(scene, cache), only=_joined(scene))
