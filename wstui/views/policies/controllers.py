"""The controllers panel: what each allows over time, and the rate that it measures."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from wstui.model.index import GapIndex
from wstui.policies.settings import PolicySettings
from wstui.policies.steps import Intervals, intervals
from wstui.policies.table import POLICIES
from wstui.render.charts.chart import Axis, Band, Chart, Cursor, Floats, Series, SeriesKind
from wstui.render.charts.plot import plot
from wstui.render.line import Line, beside, padded, wrap
from wstui.render.numbers import pages
from wstui.render.table import Cell, Table
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import explains, settings_in, shows_totals, suited
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.util.text import count
from wstui.views.base import Area
from wstui.views.policies import cells
from wstui.views.prose import charts_in_words

# What each one steers.
_STEERED = {"adaptive-window": "window T", "adaptive-lru": "frames"}
# Near t, this many intervals are on show.
_NEAR = 24
_ROWS_FOR_BOTH = 26
_EXPORTED_POINTS = 400
_EXPORTED_ROWS = 10_000


@dataclass(frozen=True)
class Course:
    """A controller's run, with running sums, so that any stretch is averaged at once."""

    name: str
    settings: PolicySettings
    intervals: Intervals
    # For each interval and then for the end: the time before it, and the sums up to then.
    edges: Floats
    allowed: Floats
    faults: Floats
    # How many of the whole intervals were below, within and above the band.
    sides: tuple[int, int, int]

    @property
    def measured(self) -> int:
        return sum(self.sides)

    def interval_at(self, t: int) -> int:
        return max(0, int(self.edges.searchsorted(t)) - 1)


def _run(gap_index: GapIndex, name: str, settings: PolicySettings) -> Work[Course]:
    found = yield from intervals(gap_index, name, settings)
    edges = np.append(found.start - 1, len(gap_index.trace)).astype(np.float64)
    allowed, faults = (
        np.append(0, np.cumsum(values * np.diff(edges))) for values in (found.allowance, found.rate)
    )
    rates = found.rate[~np.isnan(found.rate)]
    below, above = int((rates < settings.m2).sum()), int((rates > settings.m1).sum())
    sides = (below, len(rates) - below - above, above)
    return Course(name, settings, found, edges, allowed, faults, sides)


def _courses(scene: Scene, cache: ResultCache) -> list[Course]:
    gap_index, settings = cache.gap_index(scene.source), settings_in(scene, cache)
    return [
        cache.get(f"Running {name}", _run, gap_index, name, POLICIES[name].only(settings))
        for name in _STEERED
    ]


def _charts(scene: Scene, cache: ResultCache, course: Course, points: int) -> tuple[Chart, Chart]:
    """Where there are more intervals than points, neighbours are averaged."""
    first, last, settings = 0, len(course.edges) - 1, course.settings
    if not scene.policies.whole:
        first = max(0, (course.interval_at(scene.t) - 4) // (_NEAR - 8) * (_NEAR - 8))
        last = min(last, first + _NEAR)
    axis = Axis("t", max(0, course.edges[first]), course.edges[last], integer=True)
    averaged, measured = last - first > points, course.measured
    cuts = np.arange(first, last)
    if averaged:
        cuts = course.edges.searchsorted(
            np.linspace(course.edges[first], course.edges[last], points + 1)
        )
    if scene.asked or "future" in scene.hidden:
        known = scene.t - scene.asked
        last = min(last, course.interval_at(known) + 1)
        measured = min(measured, course.interval_at(known + 1))

    def means(sums: Floats, end: int) -> tuple[Floats, Floats]:
        at = np.unique(np.append(cuts[cuts < end], max(first, end)))
        return course.edges[at].clip(0), np.diff(sums[at]) / np.diff(course.edges[at])

    edges, allowances = means(course.allowed, last)
    steps = Series("", np.repeat(edges, 2)[1:-1], np.repeat(allowances, 2))
    edges, rates = means(course.faults, min(last, measured))
    # The axis stays put while the band moves, for as long as it can.
    top = min(1, max(1.5 * settings.m1, 2.5 * suited(scene, cache).m1))
    return (
        Chart(
            POLICIES[course.name].title,
            axis,
            Axis(_STEERED[course.name] + ", averaged" * averaged, integer=True),
            [steps],
            [Cursor(scene.t)],
        ),
        Chart(
            "measured rate p/T" + ", averaged" * averaged,
            axis,
            Axis("", 0, top),
            [Series("", edges[1:], rates, SeriesKind.POINTS, hue=1)],
            [Band(settings.m2, settings.m1, "band"), Cursor(scene.t)],
        ),
    )


def _latest(course: Course, t: int) -> str:
    index, settings = course.interval_at(t), course.settings
    now = int(course.intervals.allowance[index])
    allowance = cells.allowance(course.name, now)
    if not index:
        return f"Now {allowance}, as it began: no rate has been measured yet."
    rate, before = course.intervals.rate[index - 1], int(course.intervals.allowance[index - 1])
    side = "above" if rate > settings.m1 else "below" if rate < settings.m2 else "in"
    change = f"{'up' if now > before else 'down'} from {before}" if now != before else "unchanged"
    return f"Now {allowance}, {change}: the last rate, {rate:.2g}, was {side} the band."


def _overall(course: Course) -> str:
    totals = course.intervals.totals
    words = f"In all, {count(totals.faults, 'fault')} in {pages(totals.mean_size)} pages"
    if not course.measured:
        return words + "."
    return f"{words}; {course.sides[1]:,} of {count(course.measured, 'rate')} in the band."


def _words(scene: Scene, course: Course, width: int, compact: bool) -> list[Line]:
    """Each sentence keeps its rows, so that the charts stay still."""
    sentences = [Line((_latest(course, scene.t), STRONG))] if explains(scene) else []
    if shows_totals(scene) and "future" not in scene.hidden and not compact:
        sentences.append(Line(_overall(course)))
    rows = -(-76 // width)
    return [line for words in sentences for line in padded(wrap(width, words), rows)[:rows]]


def _column(
    scene: Scene, cache: ResultCache, course: Course, width: int, height: int
) -> list[Line]:
    words = _words(scene, course, width, compact=False)
    allowance, measured = _charts(scene, cache, course, width - 12)
    rows = height - len(words)
    return [*plot(allowance, width, (rows - 1) // 2), *plot(measured, width, rows // 2 + 1), *words]


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    half = (area.width - 2) // 2
    courses = sorted(_courses(scene, cache), key=lambda one: one.name != scene.policies.front)
    if area.height >= _ROWS_FOR_BOTH:
        left, right = (_column(scene, cache, course, half, area.height) for course in courses)
        return beside(left, area.width - half, right)
    # Four charts do not fit, so the one in front has both of its own.
    words = _words(scene, courses[0], area.width, area.compact)
    charts = _charts(scene, cache, courses[0], half - 12)
    left, right = (plot(chart, half, area.height - len(words)) for chart in charts)
    return [*beside(left, area.width - half, right), *words]


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    things: list[Table | Chart] = []
    for course in _courses(scene, cache):
        title, found = cells.described(course.name, course.settings), course.intervals
        allowance, rate = _charts(scene, cache, course, _EXPORTED_POINTS)
        first = course.interval_at(scene.t) // _EXPORTED_ROWS * _EXPORTED_ROWS
        part = slice(first, first + _EXPORTED_ROWS)
        columns = (found.start[part], found.allowance[part].astype(int), found.rate[part])
        rows: list[list[Cell]] = [
            [start, allowed, None if np.isnan(measured) else measured]
            for start, allowed, measured in zip(*(c.tolist() for c in columns), strict=True)
        ]
        things += [
            replace(allowance, title=title),
            replace(rate, title=f"{POLICIES[course.name].title}: {rate.title}"),
            Table(("from t", _STEERED[course.name], "rate p/T"), rows, title),
        ]
    return things


def describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The two charts of the controller in front."""
    charts = [thing for thing in exports(scene, cache) if isinstance(thing, Chart)]
    first = 2 * list(_STEERED).index(scene.policies.front)
    return charts_in_words(scene, charts[first : first + 2])
