"""What the panels of the Curves view share: the traces on show and the axis of T."""

from dataclasses import dataclass

from wstui.model.curves import Curves
from wstui.model.index import GapIndex
from wstui.model.windows import SHORT_TRACE, round_numbers, window_steps
from wstui.render.charts.chart import Axis, Cursor
from wstui.state.cache import ResultCache
from wstui.state.queries.curves import live_curves
from wstui.state.scene import Scene, Source


@dataclass(frozen=True)
class Subject:
    """A trace, and its totals over the references that count."""

    name: str
    source: Source
    gap_index: GapIndex
    curves: Curves


def explained(scene: Scene) -> bool:
    """Every sentence here states a total."""
    return not {"explanation", "totals"} & {*scene.hidden}


def subjects(scene: Scene, cache: ResultCache) -> list[Subject]:
    """The open trace, then the one it is compared with."""
    other = scene.curves.other
    first = _subject(scene, cache, scene.source, scene.source.title)
    if other is None:
        return [first]
    name = other.title + " (2)" * (other.title == first.name)
    return [first, _subject(scene, cache, other, name)]


def _subject(scene: Scene, cache: ResultCache, source: Source, name: str) -> Subject:
    gap_index = cache.gap_index(source)
    k = len(gap_index.trace) if scene.curves.whole else min(scene.t, len(gap_index.trace))
    return Subject(name, source, gap_index, live_curves(source, cache, scene.window).at(k))


def is_log(scene: Scene, cache: ResultCache) -> bool:
    if scene.curves.log is None:
        return _longest(scene, cache) > SHORT_TRACE
    return scene.curves.log


def _longest(scene: Scene, cache: ResultCache) -> int:
    return max(len(cache.trace(source)) for source in (scene.source, scene.curves.other) if source)


def window_axis(scene: Scene, cache: ResultCache) -> Axis:
    """Logarithmic, it shows every T. Linear, it shows those near the cursor, in round jumps."""
    length, log = max(2, _longest(scene, cache)), is_log(scene, cache)
    tops = round_numbers(length, (10, 20, 50))
    top = length if log else next((T for T in tops if max(20, 2 * scene.window) <= T), length)
    return Axis("window T", 1 if log else 0, max(top, scene.window), log=log, integer=True)


def windows_on(axis: Axis, trace_length: int, window: int) -> list[int]:
    rungs = {*window_steps(max(SHORT_TRACE, trace_length)), window}
    return sorted(rung for rung in rungs if axis.high is None or rung <= axis.high)


def cursor(scene: Scene) -> Cursor:
    return Cursor(scene.window, f"T={scene.window}")
