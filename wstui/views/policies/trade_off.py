"""The trade-off panel: each compared policy's faults against the memory that it took."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from math import ceil
from string import ascii_lowercase
from typing import TypeAlias

from rich.style import Style

from wstui.model.windows import window_steps
from wstui.policies.analysis.comparisons import anomalies, anomaly_in_words, trade_off
from wstui.policies.errors import PolicyError
from wstui.policies.names import STANDARD_NAMES
from wstui.policies.totals import Totals
from wstui.render.charts.chart import Axis, Chart, Point, Series, SeriesKind
from wstui.render.charts.plot import plot
from wstui.render.layout import progress_bar
from wstui.render.line import Line, beside, padded, wrap
from wstui.render.numbers import pages
from wstui.render.table import Table
from wstui.render.theme import BAD, PLAIN, STRONG, hue
from wstui.state.cache import Pending, ResultCache, if_ready
from wstui.state.queries.policies import (
    changed,
    is_log,
    policy_of,
    settings_in,
    suited,
    whole_run,
)
from wstui.state.scene import Scene
from wstui.util.jobs import Job
from wstui.util.text import count
from wstui.views.base import Area
from wstui.views.panels import Panel, shows_results
from wstui.views.policies.queries import charted_settings
from wstui.views.policies.scores import quickest_first, ready
from wstui.views.prose import aloud, charts_in_words

# The panel is about the working set and the optimum, so these come first.
_MAIN = ("ws", "vmin", "lru", "opt")
# Any other policy is marked by a letter of its name.
_MARKERS = {"adaptive-window": "+", "adaptive-lru": "x"}

# A trace this long gets fewer points on the lines that take longest.
_HUGE = 100_000
_MOST_POINTS = 32
_FEWER_POINTS = 16
_FEWEST_POINTS = 5
_FEW_PAGES = 8
# In less room than this, many policies on one chart hide each other.
_ROOM_FOR_ALL = Area(100, 24)
_FEW_POLICIES = 4
_RANKING_WIDTH = 30
_COLUMNS_PER_POINT = 14
_ROUND_SIZES = window_steps(10**9)

# Each policy's totals at many sizes.
Lines: TypeAlias = dict[str, list[Totals]]


def _order(scene: Scene) -> list[str]:
    listed = scene.policies.listed
    main = [name for name in _MAIN if name in listed]
    return list(dict.fromkeys([*main, *quickest_first(listed)]))


def _line(scene: Scene, cache: ResultCache, name: str) -> list[Totals]:
    gap_index = cache.gap_index(scene.source)
    policy = policy_of(cache, name)
    settings = charted_settings(scene, cache, policy)
    points = _MOST_POINTS
    if len(gap_index.trace) >= _HUGE and name not in _MAIN:
        points = _FEWEST_POINTS if policy.controller else _FEWER_POINTS
    return cache.get(f"Adding {name}", trade_off, gap_index, policy, settings, points)


def _lines(scene: Scene, cache: ResultCache) -> tuple[Lines, Job[object] | None]:
    """The lines that are ready, and the work on the next."""
    lines: Lines = {}
    for name in _order(scene):
        try:
            lines[name] = _line(scene, cache, name)
        except Pending as pending:
            if not lines:
                raise
            return lines, pending.job
        except PolicyError:
            if name in scene.policies.pair:
                raise
    return lines, None


def _anomalies(lines: Lines) -> list[tuple[Totals, Totals]]:
    return [pair for rows in lines.values() for pair in anomalies(rows)]


def _most_memory(scene: Scene, cache: ResultCache, lines: Lines, marks: list[Point]) -> float:
    """Where the chart ends. Policies differ around the size of a locality, and agree beyond it."""
    everything = max(rows[-1].mean_size for rows in lines.values())
    if not scene.policies.zoomed or everything < _FEW_PAGES:
        return everything
    near = max(suited(scene, cache).frames, settings_in(scene, cache).frames / 1.5)
    wanted = max(_FEW_PAGES, 2 * near, *(1.1 * mark.x for mark in marks))
    return min(everything, next((size for size in _ROUND_SIZES if size >= wanted), everything))


def _joined(scene: Scene) -> list[str]:
    """The policies whose points are joined up. Many lines could not be told apart."""
    if len(scene.policies.listed) <= _FEW_POLICIES:
        return list(dict.fromkeys([*scene.policies.pair, *scene.policies.listed]))
    return [*scene.policies.pair, "vmin"]


def _pens(scene: Scene) -> dict[str, tuple[int, str]]:
    """Each policy's hue and marker."""
    joined = _joined(scene)
    taken = set(_MARKERS.values())
    pens = {}
    for name in _order(scene):
        letters = (letter for letter in name.lower() + ascii_lowercase if letter in ascii_lowercase)
        marker = _MARKERS.get(name) or next((each for each in letters if each not in taken), "#")
        taken.add(marker)
        pens[name] = (
            (joined.index(name), marker.upper()) if name in joined else (len(joined), marker)
        )
    return pens


def _chart(scene: Scene, cache: ResultCache, lines: Lines, marks: list[Point]) -> Chart:
    if "explanation" not in scene.hidden:
        odd = [Point(more.mean_size, more.faults, "anomaly") for _, more in _anomalies(lines)[:1]]
        marks = [*odd, *marks]
    top = _most_memory(scene, cache, lines, marks)
    joined = _joined(scene)
    pens = _pens(scene)
    series = []
    for name, line in lines.items():
        rows = [row for row in line if row.mean_size <= top]
        kind = SeriesKind.POINTS
        if name in joined:
            # One point past the edge carries a line up to it.
            rows = line[: len(rows) + 1]
            kind = SeriesKind.LINE if len(line) > 1 else SeriesKind.POINTS
        sizes = [row.mean_size for row in rows]
        series.append(Series(name, sizes, [row.faults for row in rows], kind, *pens[name]))

    log = is_log(scene, cache)
    x = Axis("mean size, in pages", 1, max(2, top), log=log and not scene.policies.zoomed)
    # No policy can save a first use, so the axis need not go far below those.
    fewest = min(rows[-1].faults for rows in lines.values())
    y = Axis("faults", None if log else fewest * 3 // 4, log=log, integer=True)
    return Chart("Faults against memory", x, y, series, marks)


def _for_the_screen(chart: Chart, most: int, named: bool) -> Chart:
    """At most so many loose points for each policy, taking turns, and the upper policy on top."""
    series = list(chart.series)
    for turn, one in enumerate(series):
        if one.kind is SeriesKind.POINTS and len(one.xs) > most:
            every = ceil(len(one.xs) / most)
            kept = slice(turn % every, None, every)
            series[turn] = replace(one, xs=one.xs[kept], ys=one.ys[kept])
    series.sort(key=lambda one: -(one.hue or 0))
    return replace(chart, series=series if named else [replace(one, name="") for one in series])


def _ranking(scene: Scene, cache: ResultCache, drawn: Collection[str]) -> list[Line]:
    """Every policy at the present settings. Those on the chart have their markers."""

    def row(name: Line, size: str, faults: str, style: Style = PLAIN) -> Line:
        name.right(_RANKING_WIDTH - 7, " ", (size, style))
        return name.right(_RANKING_WIDTH, " ", (faults, style))

    lines = [row(Line(("  your settings", STRONG)), "size", "faults", STRONG)]
    found = ready(whole_run, scene, cache, _order(scene))
    for name, (number, marker) in _pens(scene).items():
        key = Line((f"{marker} {name}", hue(number))) if name in drawn else Line(f"  {name}")
        key = key.cropped(_RANKING_WIDTH - 12)
        if totals := found.get(name):
            lines.append(row(key, pages(totals.mean_size), f"{totals.faults:,}"))
        else:
            lines.append(row(key, "…", "…"))
    return lines


def _comparison(scene: Scene, cache: ResultCache) -> tuple[list[str], list[Point]]:
    """Each number is a run at the present settings, and not a reading from the chart."""
    ws, vmin, lru, opt = (whole_run(scene, cache, name) for name in _MAIN)
    frames = count(settings_in(scene, cache).frames, "frame")
    ratio = ws.space_time / vmin.space_time
    words = [
        f"ws makes {count(ws.faults, 'fault')} and holds {pages(ws.mean_size)} pages on average, "
        f"{ratio:.1f} times what vmin holds.",
        f"With {frames}, lru makes {count(lru.faults, 'fault')}. The fewest possible is "
        f"{opt.faults:,}, by opt.",
    ]
    if "ws" not in scene.policies.listed:
        return words[1:], []
    return words, [Point(ws.mean_size, ws.faults, f"T={scene.window}")]


def _sentences(scene: Scene, cache: ResultCache, area: Area) -> tuple[list[Line], list[Point]]:
    if not shows_results(scene):
        return [], []
    texts, marks = if_ready(_comparison, scene, cache) or (["Measuring at these settings…"], [])
    words = [line for text in texts for line in wrap(area.width, text)]
    return padded(words, 2) if area.height > 10 else words[:1], marks


def _drawn(scene: Scene, area: Area, lines: Lines) -> Lines:
    """On a small screen, only the lines that matter most."""
    roomy = area.width >= _ROOM_FOR_ALL.width and area.height >= _ROOM_FOR_ALL.height
    if roomy or scene.policies.all_charted:
        return lines
    odd = [fewer.policy.name for fewer, _ in _anomalies(lines)[:1]]
    wanted = {*_joined(scene), "ws", *odd}
    return {name: rows for name, rows in lines.items() if name in wanted} or lines


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    words, marks = _sentences(scene, cache, area)
    lines, job = _lines(scene, cache)
    if job:
        words.append(progress_bar(job, area.width))
    elif scene.shows_explanation:
        words += [Line((anomaly_in_words(*pair), BAD)) for pair in _anomalies(lines)[:1]]
    lines = _drawn(scene, area, lines)

    height = area.height - len(words)
    ranking = []
    if scene.shows_totals and not scene.policies.all_charted and height > len(_order(scene)):
        ranking = _ranking(scene, cache, lines)
    ranking_width = max((line.width for line in ranking), default=0)
    width = area.width - (ranking_width + 2 if ranking else 0)
    chart = _chart(scene, cache, lines, marks)
    chart = _for_the_screen(chart, width // _COLUMNS_PER_POINT, named=not ranking)
    return [*beside(plot(chart, width, height), area.width - ranking_width, ranking), *words]


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    lines = {name: _line(scene, cache, name) for name in _order(scene)}
    chart = _chart(changed(scene, zoomed=False), cache, lines, [])
    # Paper has room to join them all.
    joined = [Series(series.name, series.xs, series.ys) for series in chart.series]
    rows = [(row.title, row.mean_size, row.faults) for line in lines.values() for row in line]
    title = f"Faults against memory for {scene.source.title}"
    notes = [anomaly_in_words(*pair) for pair in _anomalies(lines)]
    table = Table(("policy", "mean size", "faults"), rows, title, notes)
    return [replace(chart, title=title, series=joined), table]


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if shows_results(scene):
        sentences, _ = _comparison(scene, cache)
        yield from map(aloud, sentences)
    if scene.shows_explanation:
        lines, _ = _lines(scene, cache)
        for pair in _anomalies(lines)[:1]:
            yield aloud(anomaly_in_words(*pair))


def describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    return charts_in_words(scene, exports(scene, cache), only=_joined(scene))


PANEL = Panel(
    draw=draw,
    describe=describe,
    describe_details=describe_details,
    exports=exports,
    first_terms=("your settings", "mean size", *STANDARD_NAMES),
    unused=lambda scene: ("clock",),
)
