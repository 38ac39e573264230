"""The tracking panel: the working set's true size, and what aging and WSClock take it to be."""

from collections.abc import Iterator
from math import ceil

from wstui.policies.analysis.tracking import Tracking, track
from wstui.policies.registry import POLICIES
from wstui.render.charts.chart import Axis, Chart, HorizontalLine, Series
from wstui.render.charts.plot import plot
from wstui.render.line import Line, wrap
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import settings_for, settings_in
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views.base import Area
from wstui.views.panels import Panel, time_cursor
from wstui.views.prose import aloud

_ESTIMATORS = (POLICIES["aging"], POLICIES["wsclock"])
_TRUE = "true working set"
_COLUMNS_PER_POINT = 2
_LEAST_CHART = 6


def _trackings(scene: Scene, cache: ResultCache) -> list[Tracking]:
    gap_index = cache.gap_index(scene.source)
    trackings = []
    for policy in _ESTIMATORS:
        settings = settings_for(scene, cache, policy).changed(window=scene.window)
        trackings.append(cache.get(f"Running {policy.name}", track, gap_index, policy, settings))
    return trackings


def _chart(scene: Scene, trackings: list[Tracking], points: int) -> Chart:
    """Where there are more samples than points, neighbours are averaged."""
    first = trackings[0]
    together = ceil(len(first.times) / points)

    def averaged(values: list[int]) -> list[float]:
        parts = (values[start : start + together] for start in range(0, len(values), together))
        return [sum(part) / len(part) for part in parts]

    times = averaged(first.times)
    series = [Series(each.policy.name, times, averaged(each.estimates)) for each in trackings]
    frames = first.settings.frames
    return Chart(
        f"Pages taken to be in use, T={scene.window}",
        Axis("t", 0, first.times[-1], integer=True),
        Axis("pages", 0, integer=True),
        [Series(_TRUE, times, averaged(first.true_sizes)), *series],
        [HorizontalLine(frames, count(frames, "frame")), time_cursor(scene.t)],
    )


def _sentences(scene: Scene, cache: ResultCache, trackings: list[Tracking]) -> Iterator[str]:
    if not scene.shows_totals:
        return
    for each in trackings:
        yield (
            f"{each.policy.title} finds {each.share_found:.1%} of the working set, "
            f"and wrongly counts {each.mean_extra:.1f} more pages."
        )
    if scene.shows_explanation and max(trackings[0].true_sizes) > settings_in(scene, cache).frames:
        yield "Neither can count more pages than it has frames."


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    trackings = _trackings(scene, cache)
    words = [
        line for text in _sentences(scene, cache, trackings) for line in wrap(area.width, text)
    ]
    words = words[: max(0, area.height - _LEAST_CHART)]
    chart = _chart(scene, trackings, area.width // _COLUMNS_PER_POINT)
    return [*plot(chart, area.width, area.height - len(words)), *words]


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    return map(aloud, _sentences(scene, cache, _trackings(scene, cache)))


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    trackings = _trackings(scene, cache)
    first = trackings[0]
    chart = _chart(scene, trackings, len(first.times))
    columns = [first.times, first.true_sizes, *(each.estimates for each in trackings)]
    header = ("t", _TRUE, *(each.policy.name for each in trackings))
    notes = [each.policy.described(each.settings) for each in trackings]
    return [chart, Table(header, list(zip(*columns, strict=True)), chart.title, notes)]


PANEL = Panel(
    draw=draw,
    describe=describe,
    exports=exports,
    first_terms=("taken to be in use", "aging", "wsclock", "tick"),
)
