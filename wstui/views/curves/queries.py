"""What the panels of the Curves view share: the traces on show and the axis of T."""

from dataclasses import dataclass

from wstui.model.curves import Curves
from wstui.model.index import GapIndex
from wstui.model.windows import SHORT_TRACE, round_numbers, window_steps
from wstui.render.charts.chart import Axis, Cursor
from wstui.state.cache import ResultCache
from wstui.state.queries.curves import live_curves
from wstui.state.scene import Scene, Source

_SHORTEST_LINEAR_AXIS = 20


@dataclass(frozen=True)
class ShownTrace:
    """A trace on show, with its curves over the whole run or up to t, as the scene asks."""

    name: str
    source: Source
    gap_index: GapIndex
    curves: Curves

    @property
    def length(self) -> int:
        return len(self.gap_index.trace)


def shown_traces(scene: Scene, cache: ResultCache) -> list[ShownTrace]:
    """The open trace, then the one it is compared with."""
    first = _shown_trace(scene, cache, scene.source, scene.source.title)
    other = scene.curves.other
    if other is None:
        return [first]
    name = f"{other.title} (2)" if other.title == first.name else other.title
    return [first, _shown_trace(scene, cache, other, name)]


def _shown_trace(scene: Scene, cache: ResultCache, source: Source, name: str) -> ShownTrace:
    gap_index = cache.gap_index(source)
    last = len(gap_index.trace) if scene.curves.whole else min(scene.t, len(gap_index.trace))
    return ShownTrace(name, source, gap_index, live_curves(source, cache, scene.window).at(last))


def is_log(scene: Scene, cache: ResultCache) -> bool:
    """Whether the axes are logarithmic."""
    if scene.curves.log is None:
        return _longest_trace(scene, cache) > SHORT_TRACE
    return scene.curves.log


def _longest_trace(scene: Scene, cache: ResultCache) -> int:
    return max(len(cache.trace(source)) for source in (scene.source, scene.curves.other) if source)


def window_axis(scene: Scene, cache: ResultCache) -> Axis:
    """A logarithmic axis shows every T. A linear one ends at a round T well past the cursor."""
    length = max(2, _longest_trace(scene, cache))
    if is_log(scene, cache):
        return Axis("window T", 1, max(length, scene.window), log=True, integer=True)
    wanted = max(_SHORTEST_LINEAR_AXIS, 2 * scene.window)
    top = next((top for top in round_numbers(length, (10, 20, 50)) if top >= wanted), length)
    return Axis("window T", 0, max(top, scene.window), integer=True)


def windows_on(axis: Axis, trace_length: int, window: int) -> list[int]:
    """The windows to plot: the present one, and those on the axis that + and - reach."""
    windows = {*window_steps(max(SHORT_TRACE, trace_length)), window}
    return sorted(each for each in windows if axis.high is None or each <= axis.high)


def unused_parts(scene: Scene) -> tuple[str, ...]:
    """Curves of the whole run do not depend on t."""
    return ("clock",) if scene.curves.whole else ()


def cursor(scene: Scene) -> Cursor:
    return Cursor(scene.window, f"T={scene.window}")
