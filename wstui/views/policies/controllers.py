"""The controllers panel: what each allows over time, and the rate that it measures."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from math import ceil

import numpy as np

from wstui.model.trace import Trace
from wstui.policies.analysis.intervals import Intervals, intervals
from wstui.policies.builtin.adaptive import Controller, correction
from wstui.policies.info import PolicyInfo
from wstui.policies.registry import POLICIES
from wstui.policies.settings import PolicySettings
from wstui.render.charts.chart import Axis, Band, Chart, Floats, Series, SeriesKind
from wstui.render.charts.plot import plot, side_by_side
from wstui.render.line import Line
from wstui.render.numbers import pages, percent
from wstui.render.table import Cell, Table
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import settings_in, suited
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.util.text import count
from wstui.views.base import Area
from wstui.views.panels import Panel, last_known, paragraph, time_cursor
from wstui.views.policies import prose
from wstui.views.prose import charts_in_words

_CONTROLLERS = [policy for policy in POLICIES.values() if policy.controller]
# Near t, this many intervals are on show.
_NEAR = 24
_MARGIN = 4
_LONGEST_SENTENCE = 76
_LONGEST_TOTALS = 140
_AXIS_WIDTH = 12
_ROWS_FOR_BOTH = 26
_EXPORTED_POINTS = 400
_EXPORTED_ROWS = 10_000


@dataclass(frozen=True)
class ControllerRun:
    """A controller's run, with running sums, so that any stretch is averaged at once."""

    policy: PolicyInfo
    controller: type[Controller]
    settings: PolicySettings
    intervals: Intervals
    # For each interval and then for the end: the time before it, and the sums up to then.
    edges: Floats
    allowed: Floats
    faults: Floats
    # How many whole intervals there were, and how many of those had a rate in the band.
    measured: int
    in_band: int

    def interval_at(self, t: int) -> int:
        return max(0, int(self.edges.searchsorted(t)) - 1)


def _measure(trace: Trace, policy: PolicyInfo, settings: PolicySettings) -> Work[ControllerRun]:
    found = yield from intervals(trace, policy, settings)
    edges = np.append(found.start - 1, len(trace)).astype(np.float64)
    lengths = np.diff(edges)
    allowed = np.append(0, np.cumsum(found.allowance * lengths))
    faults = np.append(0, np.cumsum(found.rate * lengths))
    rates = found.rate[~np.isnan(found.rate)]
    in_band = int(((rates >= settings.m2) & (rates <= settings.m1)).sum())
    assert policy.controller
    return ControllerRun(
        policy, policy.controller, settings, found, edges, allowed, faults, len(rates), in_band
    )


def _runs(scene: Scene, cache: ResultCache) -> list[ControllerRun]:
    trace = cache.trace(scene.source)
    settings = settings_in(scene, cache)
    return [
        cache.get(f"Running {policy.name}", _measure, trace, policy, policy.only(settings))
        for policy in _CONTROLLERS
    ]


def _charts(
    scene: Scene, cache: ResultCache, run: ControllerRun, points: int
) -> tuple[Chart, Chart]:
    """Where there are more intervals than points, neighbours are averaged."""
    settings = run.settings
    first = 0
    last = len(run.edges) - 1
    if not scene.policies.whole:
        # The chart moves in jumps, and keeps a few intervals on each side of t.
        jump = _NEAR - 2 * _MARGIN
        first = max(0, (run.interval_at(scene.t) - _MARGIN) // jump * jump)
        last = min(last, first + _NEAR)
    axis = Axis("t", max(0, run.edges[first]), run.edges[last], integer=True)
    averaged = last - first > points
    suffix = ", averaged" if averaged else ""
    measured = run.measured
    cuts = np.arange(first, last)
    if averaged:
        cuts = run.edges.searchsorted(np.linspace(run.edges[first], run.edges[last], points + 1))
    known = last_known(scene, int(run.edges[-1]))
    if known < run.edges[-1]:
        last = min(last, run.interval_at(known) + 1)
        measured = min(measured, run.interval_at(known + 1))

    def means(sums: Floats, end: int) -> tuple[Floats, Floats]:
        at = np.unique(np.append(cuts[cuts < end], max(first, end)))
        return run.edges[at].clip(0), np.diff(sums[at]) / np.diff(run.edges[at])

    edges, allowances = means(run.allowed, last)
    steps = Series("", np.repeat(edges, 2)[1:-1], np.repeat(allowances, 2))
    edges, rates = means(run.faults, min(last, measured))
    # The axis stays put while the band moves, for as long as it can.
    top = min(1, max(1.5 * settings.m1, 2.5 * suited(scene, cache).m1))
    return (
        Chart(
            run.policy.title,
            axis,
            Axis(run.controller.steered_in_full + suffix, integer=True),
            [steps],
            [time_cursor(scene.t)],
        ),
        Chart(
            "Measured rate p/T" + suffix,
            axis,
            Axis("", 0, top),
            [Series("", edges[1:], rates, SeriesKind.POINTS, hue=1)],
            [Band(settings.m2, settings.m1, "band"), time_cursor(scene.t)],
        ),
    )


def _latest(run: ControllerRun, t: int) -> str:
    index = run.interval_at(t)
    now = int(run.intervals.allowance[index])
    allowance = run.controller.format_allowance(now)
    if not index:
        return f"Now {allowance}, as it began: no rate has been measured yet."
    rate = run.intervals.rate[index - 1]
    before = int(run.intervals.allowance[index - 1])
    direction = correction(rate, run.settings.m1, run.settings.m2)
    side = {1: "above", -1: "below", 0: "in"}[direction]
    change = "unchanged"
    if now != before:
        change = f"{'up' if now > before else 'down'} from {before}"
    return f"Now {allowance}, {change}: the last rate, {rate:.2g}, was {side} the band."


def _overall(run: ControllerRun) -> str:
    totals = run.intervals.totals
    faults = count(totals.faults, "fault")
    words = f"The run has {faults}, and holds {pages(totals.mean_size)} pages on average."
    if not run.measured:
        return words
    share = percent(run.in_band / run.measured)
    return f"{words} The rate is in the band in {share} of the intervals."


def _words(scene: Scene, run: ControllerRun, width: int, compact: bool) -> list[Line]:
    lines = []
    if scene.shows_explanation:
        rows = ceil(_LONGEST_SENTENCE / width)
        lines += paragraph(width, rows, (_latest(run, scene.t), STRONG))
    if scene.shows_totals and "future" not in scene.hidden and not compact:
        lines += paragraph(width, ceil(_LONGEST_TOTALS / width), _overall(run))
    return lines


def _column(
    scene: Scene, cache: ResultCache, run: ControllerRun, height: int, width: int
) -> list[Line]:
    words = _words(scene, run, width, compact=False)
    allowance, measured = _charts(scene, cache, run, width - _AXIS_WIDTH)
    rows = height - len(words)
    return [*plot(allowance, width, (rows - 1) // 2), *plot(measured, width, rows // 2 + 1), *words]


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    runs = sorted(_runs(scene, cache), key=lambda one: one.policy.name != scene.policies.front)
    if area.height >= _ROWS_FOR_BOTH:
        columns = [partial(_column, scene, cache, run, area.height) for run in runs]
        return side_by_side(area.width, columns)
    # Four charts do not fit, so the one in front has both of its own.
    words = _words(scene, runs[0], area.width, area.compact)
    charts = _charts(scene, cache, runs[0], area.width // 2 - 1 - _AXIS_WIDTH)
    pictures = [partial(plot, chart, height=area.height - len(words)) for chart in charts]
    return [*side_by_side(area.width, pictures), *words]


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    things: list[Table | Chart] = []
    for run in _runs(scene, cache):
        title = run.policy.described(run.settings)
        found = run.intervals
        allowance, rate = _charts(scene, cache, run, _EXPORTED_POINTS)
        first = run.interval_at(scene.t) // _EXPORTED_ROWS * _EXPORTED_ROWS
        part = slice(first, first + _EXPORTED_ROWS)
        columns = (found.start[part], found.allowance[part].astype(int), found.rate[part])
        rows: list[list[Cell]] = [
            [start, allowed, None if np.isnan(measured) else measured]
            for start, allowed, measured in zip(*(c.tolist() for c in columns), strict=True)
        ]
        things += [
            replace(allowance, title=title),
            replace(rate, title=f"{run.policy.title}: {rate.title}"),
            Table(("from t", run.controller.steered_in_full, "rate p/T"), rows, title),
        ]
    return things


def describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The two charts of the controller in front."""
    charts = [thing for thing in exports(scene, cache) if isinstance(thing, Chart)]
    first = 2 * [policy.name for policy in _CONTROLLERS].index(scene.policies.front)
    return charts_in_words(scene, charts[first : first + 2])


PANEL = Panel(
    draw=draw,
    describe=prose.latest_columns,
    describe_details=describe_details,
    exports=exports,
    first_terms=("band m2..m1", "adaptive-window", "adaptive-lru"),
    unused=lambda scene: ("frames",),
)
