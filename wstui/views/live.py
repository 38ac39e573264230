"""s(T) and m(T) for the views that show them."""

from wstui.model.curves import LiveCurves
from wstui.model.windows import SHORT, ladder
from wstui.state.cache import Library
from wstui.state.scene import Source


def live_curves(source: Source, library: Library, *windows: int) -> LiveCurves:
    """The curves at every T that + and - reach, so that those keys never wait, and at `windows`."""
    engine = library.engine(source)
    # Equation 6 needs T + 1 as well.
    wanted = (*ladder(max(SHORT, len(engine.trace))), *windows)
    rungs = tuple(sorted({*wanted, *(window + 1 for window in wanted)}))
    return library.get("Measuring s(T) and m(T)", LiveCurves.build, engine, rungs)
