"""The mean size s(T) and the missing rate m(T) of a source, at any time."""

from wstui.model.curves import LiveCurves
from wstui.model.windows import SHORT_TRACE, window_steps
from wstui.state.cache import ResultCache
from wstui.state.scene import Source


def live_curves(source: Source, cache: ResultCache, *windows: int) -> LiveCurves:
    """The curves at every T that + and - reach, so that those keys never wait, and at `windows`."""
    gap_index = cache.gap_index(source)
    # Equation 6 needs T + 1 as well.
    wanted = (*window_steps(max(SHORT_TRACE, len(gap_index.trace))), *windows)
    measured = tuple(sorted({*wanted, *(window + 1 for window in wanted)}))
    return cache.get("Measuring s(T) and m(T)", LiveCurves.build, gap_index, measured)
