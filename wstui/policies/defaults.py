"""The settings that suit a trace, for when the user has not chosen any."""

from wstui.model.curves import LiveCurves
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.model.windows import SHORT_TRACE, default_window
from wstui.policies.settings import PolicySettings
from wstui.util.progress import Work

# Round rates, rising from 0.00001 to 1. The band's edges are chosen from these.
RATES = (
    *(float(f"{lead}e{power}") for power in range(-5, -1) for lead in (1, 2, 3, 5, 7)),
    0.1,
    0.15,
    *(tenths / 10 for tenths in range(2, 11)),
)
# The parameters whose defaults take a pass over the trace to find.
MEASURED = ("frames", "m1", "m2")

_TEXTBOOK_FRAMES = 3
_HIGHEST_M1 = 0.9
_M2_OVER_M1 = 0.6


def unmeasured(trace: Trace) -> PolicySettings:
    """The trace's own window, which is also the period of the ticks."""
    window = default_window(trace)
    return PolicySettings(window=window, period=window)


def suggested(gap_index: GapIndex) -> Work[PolicySettings]:
    """As many frames as the working set averages, and a band just around its missing rate."""
    trace = gap_index.trace
    settings = unmeasured(trace)
    curves = (yield from LiveCurves.build(gap_index, [settings.window])).at(len(trace))

    frames = _TEXTBOOK_FRAMES
    if len(trace) > SHORT_TRACE:
        # With a frame for every page there would be nothing to replace.
        frames = max(1, min(round(float(curves.mean_size[0])), gap_index.page_count - 1))

    # An interval can measure no rate between 0 and 1/T, so the band must reach that far.
    rate = max(float(curves.missing_rate[0]), 1 / settings.window)
    m1 = min(_HIGHEST_M1, next(each for each in RATES if each >= rate))
    m2 = max((each for each in RATES if each <= _M2_OVER_M1 * m1), default=0.0)
    return settings.changed(frames=frames, m1=m1, m2=m2)
