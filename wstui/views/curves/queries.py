"""What the panels of the Curves view share: the traces on show and the axis of T."""

from dataclasses import dataclass

from wstui.model.curves import Curves
from wstui.model.index import WorkingSets
from wstui.model.windows import SHORT, ladder, round_numbers
from wstui.render.charts.chart import Axis, Cursor
from wstui.state.cache import Library
from wstui.state.scene import Scene, Source
from wstui.views.live import live_curves


@dataclass(frozen=True)
class Subject:
    """A trace, and its totals over the references that count."""

    name: str
    source: Source
    engine: WorkingSets
    curves: Curves


def explained(scene: Scene) -> bool:
    """Every sentence here states a total."""
    return not {"explanation", "totals"} & {*scene.hidden}


def subjects(scene: Scene, library: Library) -> list[Subject]:
    """The open trace, then the one it is compared with."""
    other = scene.curves.other
    first = _subject(scene, library, scene.source, scene.source.title)
    if other is None:
        return [first]
    name = other.title + " (2)" * (other.title == first.name)
    return [first, _subject(scene, library, other, name)]


def _subject(scene: Scene, library: Library, source: Source, name: str) -> Subject:
    engine = library.engine(source)
    k = len(engine.trace) if scene.curves.whole else min(scene.t, len(engine.trace))
    return Subject(name, source, engine, live_curves(source, library, scene.window).at(k))


def is_log(scene: Scene, library: Library) -> bool:
    if scene.curves.log is None:
        return _longest(scene, library) > SHORT
    return scene.curves.log


def _longest(scene: Scene, library: Library) -> int:
    return max(
        len(library.trace(source)) for source in (scene.source, scene.curves.other) if source
    )


def window_axis(scene: Scene, library: Library) -> Axis:
    """Logarithmic, it shows every T. Linear, it shows those near the cursor, in round jumps."""
    length, log = max(2, _longest(scene, library)), is_log(scene, library)
    tops = round_numbers(length, (10, 20, 50))
    top = length if log else next((T for T in tops if max(20, 2 * scene.window) <= T), length)
    return Axis("window T", 1 if log else 0, max(top, scene.window), log=log, integer=True)


def windows_on(axis: Axis, trace_length: int, window: int) -> list[int]:
    rungs = {*ladder(max(SHORT, trace_length)), window}
    return sorted(rung for rung in rungs if axis.high is None or rung <= axis.high)


def cursor(scene: Scene) -> Cursor:
    return Cursor(scene.window, f"T={scene.window}")
