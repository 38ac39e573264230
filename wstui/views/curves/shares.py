"""The share of the time that the working set is correct, against T."""

from wstui.model.correctness import correct_counts
from wstui.model.index import WorkingSets
from wstui.model.windows import SHORT, ladder
from wstui.render.charts.chart import Axis, Chart, Series
from wstui.render.charts.plot import plot
from wstui.render.line import Line, wrap
from wstui.render.numbers import percent
from wstui.render.table import Table
from wstui.render.theme import KEY, STRONG
from wstui.state.cache import Library
from wstui.state.scene import Scene
from wstui.views.base import Area
from wstui.views.curves.queries import cursor, explained, subjects, window_axis, windows_on

_TITLE = "share of the whole run in which the set is correct"


def counts(engine: WorkingSets, library: Library, window: int) -> dict[int, int]:
    """At how many times the set is correct, for this T and those that + and - reach."""
    windows = tuple(sorted({*ladder(max(SHORT, len(engine.trace))), window}))
    found = library.get("Checking every window", correct_counts, engine, windows)
    return dict(zip(windows, found, strict=True))


def _chart(scene: Scene, library: Library) -> Chart:
    shown, axis, series = subjects(scene, library), window_axis(scene, library), []
    for number, subject in enumerate(shown):
        if subject.engine.trace.path:
            length = len(subject.engine.trace)
            found = counts(subject.engine, library, scene.window)
            windows = windows_on(axis, length, scene.window)
            name = subject.name if len(shown) > 1 else ""
            series.append(Series(name, windows, [found[T] / length for T in windows], hue=number))
    return Chart(_TITLE, axis, Axis("", 0, 1, percent=True), series, [cursor(scene)])


def exports(scene: Scene, library: Library) -> list[Table | Chart]:
    chart = _chart(scene, library)
    return [chart] if chart.series else []


def draw(scene: Scene, library: Library, area: Area) -> list[Line]:
    engine = library.engine(scene.source)
    if not engine.trace.path:
        return [Line(), *wrap(min(area.width, 78), *_UNKNOWN), Line(), Line(_MARKED)]
    words = _words(scene, library, area) if explained(scene) else []
    return [*plot(_chart(scene, library), area.width, area.height - len(words)), *words]


def _words(scene: Scene, library: Library, area: Area) -> list[Line]:
    engine = library.engine(scene.source)
    found, length = counts(engine, library, scene.window), len(engine.trace)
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
