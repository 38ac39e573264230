"""The "correctness" panel: for each T, the share of the time that the set is the locality."""

from collections.abc import Iterator

from wstui.model.correctness import correct_counts
from wstui.model.index import GapIndex
from wstui.model.windows import SHORT_TRACE, window_steps
from wstui.render.charts.chart import Axis, Chart, Series
from wstui.render.charts.plot import plot
from wstui.render.line import Line, wrap
from wstui.render.numbers import percent
from wstui.render.table import Table
from wstui.render.theme import KEY, STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.views.base import Area
from wstui.views.curves.queries import (
    cursor,
    shown_traces,
    window_axis,
    windows_on,
)
from wstui.views.panels import Panel, shows_results
from wstui.views.parts import part_rows
from wstui.views.prose import aloud

_TITLE = "Share of the whole run in which the set is correct: exactly the locality"
_NO_LOCALITIES = (
    "This string marks no localities, so nobody can say when its working set is correct."
)
_EXAMPLE = "A: 1 2 1 | B: 3 4 3"
_WIDEST_PARAGRAPH = 78


def _correct_counts(gap_index: GapIndex, cache: ResultCache, window: int) -> dict[int, int]:
    """At how many times the set is correct, for this T and those that + and - reach."""
    windows = tuple(sorted({*window_steps(max(SHORT_TRACE, len(gap_index.trace))), window}))
    found = cache.get("Checking every window", correct_counts, gap_index, windows)
    return dict(zip(windows, found, strict=True))


def _chart(scene: Scene, cache: ResultCache) -> Chart:
    traces = shown_traces(scene, cache)
    axis = window_axis(scene, cache)
    series = []
    for number, shown in enumerate(traces):
        if shown.gap_index.trace.path:
            found = _correct_counts(shown.gap_index, cache, scene.window)
            windows = windows_on(axis, shown.length, scene.window)
            name = shown.name if len(traces) > 1 else ""
            shares = [found[window] / shown.length for window in windows]
            series.append(Series(name, windows, shares, hue=number))
    return Chart(_TITLE, axis, Axis("", 0, 1, percent=True), series, [cursor(scene)])


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    chart = _chart(scene, cache)
    return [chart] if chart.series else []


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    if not cache.trace(scene.source).path:
        return _how_to_mark_localities(area.width)
    words = _words(scene, cache, area) if shows_results(scene) else []
    words = part_rows(scene, "explanation", words)
    chart = plot(_chart(scene, cache), area.width, area.height - len(words))
    return [*part_rows(scene, "chart", chart), *words]


def _how_to_mark_localities(width: int) -> list[Line]:
    advice = Line(" Press ", ("o", KEY), " and open figure-3 or phases, or press ", ("e", KEY))
    advice.add(" and mark some, like this:")
    paragraph = wrap(min(width, _WIDEST_PARAGRAPH), _NO_LOCALITIES, advice)
    return [Line(), *paragraph, Line(), Line(f"    {_EXAMPLE}")]


def _words(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    present = _present_window(scene, cache)
    if area.compact:
        return [present]
    why = "A short window misses pages of the locality. A long one keeps old pages."
    return [*wrap(area.width, present, " ", _best_window(scene, cache)), Line(why)]


def _present_window(scene: Scene, cache: ResultCache) -> Line:
    gap_index = cache.gap_index(scene.source)
    times = _correct_counts(gap_index, cache, scene.window)[scene.window]
    length = len(gap_index.trace)
    share = (percent(times / length), STRONG)
    return Line(f"T={scene.window} is correct at {times:,} of {length:,} times, ", share, ".")


def _best_window(scene: Scene, cache: ResultCache) -> str:
    gap_index = cache.gap_index(scene.source)
    found = _correct_counts(gap_index, cache, scene.window)
    best = max(found, key=lambda window: found[window])
    if not found[best]:
        return "No T on this chart is ever correct."
    if found[best] == found[scene.window]:
        return "No T here does better."
    return f"The best is T={best}, with {percent(found[best] / len(gap_index.trace))}."


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if not cache.trace(scene.source).path:
        yield f"{_NO_LOCALITIES} Type open figure-3, or mark some like this: edit {_EXAMPLE}"
    elif shows_results(scene) and scene.shows("explanation"):
        yield aloud(_present_window(scene, cache))


PANEL = Panel(
    draw=draw,
    describe=describe,
    exports=exports,
    parts={"chart": "the chart", "explanation": "the sentences beneath"},
    unused=lambda scene: ("clock",),
)
