"""The share of the time that the working set is correct, against T."""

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
from wstui.views.curves.queries import cursor, explained, subjects, window_axis, windows_on
from wstui.views.panels import Panel
from wstui.views.prose import aloud

_TITLE = "share of the whole run in which the set is correct"


def counts(gap_index: GapIndex, cache: ResultCache, window: int) -> dict[int, int]:
    """At how many times the set is correct, for this T and those that + and - reach."""
    windows = tuple(sorted({*window_steps(max(SHORT_TRACE, len(gap_index.trace))), window}))
    found = cache.get("Checking every window", correct_counts, gap_index, windows)
    return dict(zip(windows, found, strict=True))


def _chart(scene: Scene, cache: ResultCache) -> Chart:
    shown, axis, series = subjects(scene, cache), window_axis(scene, cache), []
    for number, subject in enumerate(shown):
        if subject.gap_index.trace.path:
            length = len(subject.gap_index.trace)
            found = counts(subject.gap_index, cache, scene.window)
            windows = windows_on(axis, length, scene.window)
            name = subject.name if len(shown) > 1 else ""
            series.append(Series(name, windows, [found[T] / length for T in windows], hue=number))
    return Chart(_TITLE, axis, Axis("", 0, 1, percent=True), series, [cursor(scene)])


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    chart = _chart(scene, cache)
    return [chart] if chart.series else []


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    gap_index = cache.gap_index(scene.source)
    if not gap_index.trace.path:
        return [Line(), *wrap(min(area.width, 78), *_UNKNOWN), Line(), Line(_MARKED)]
    words = _words(scene, cache, area) if explained(scene) else []
    return [*plot(_chart(scene, cache), area.width, area.height - len(words)), *words]


def _words(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    gap_index = cache.gap_index(scene.source)
    found, length = counts(gap_index, cache, scene.window), len(gap_index.trace)
    here, best = found[scene.window], max(found, key=found.__getitem__)
    now = Line(f"T={scene.window} is correct at {here:,} of {length:,} times, ")
    now.extend((percent(here / length), STRONG), ".")
    if area.compact:
        return [now]
    peak = f" Best: T={best}, {percent(found[best] / length)}."
    if here == found[best]:
        peak = " No T here does better."
    why = "Too short a window loses pages of the locality; too long keeps the last one's."
    return [*wrap(area.width, now, peak if found[best] else " No T here ever is."), Line(why)]


_MARKED = "    A: 1 2 1 | B: 3 4 3"
_UNKNOWN = (
    "This string marks no localities, so nobody can say when its working set is correct. Press ",
    Line(("o", KEY)),
    " and open figure-3 or phases, or press ",
    Line(("e", KEY)),
    " and mark some, like this:",
)


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if not cache.trace(scene.source).path:
        yield (
            "This string marks no localities, so nobody can say when its working set is correct. "
            "Type open figure-3, or mark some like this: edit A: 1 2 1 | B: 3 4 3"
        )
    elif explained(scene):
        yield aloud(_words(scene, cache, Area(0, 0))[0])


PANEL = Panel(draw=draw, describe=describe, exports=exports)
