"""PolicySettings that suit a trace, and the values that keys step through."""

from wstui.model.curves import LiveCurves
from wstui.model.index import GapIndex
from wstui.model.windows import SHORT_TRACE, default_window
from wstui.policies.settings import PolicySettings
from wstui.util.progress import Work

# Round rates, rising from 0.00001 to 1.
RATES = (
    *(float(f"{lead}e{power}") for power in range(-5, -1) for lead in (1, 2, 3, 5, 7)),
    0.1,
    0.15,
    *(tenths / 10 for tenths in range(2, 11)),
)


def suggested(gap_index: GapIndex) -> Work[PolicySettings]:
    """As many frames as the working set averages, and a band just around its missing rate."""
    trace = gap_index.trace
    window = default_window(trace)
    curves = (yield from LiveCurves.build(gap_index, [window])).at(len(trace))
    # With a frame for every page there would be nothing to replace.
    frames = min(round(float(curves.mean_size[0])), gap_index.page_count - 1)
    # An interval measures nothing between 0 and 1/T, so the band must reach that far.
    rate = max(float(curves.missing_rate[0]), 1 / window)
    m1 = min(0.9, next(rung for rung in RATES if rung >= rate))
    m2 = max((rung for rung in RATES if rung <= 0.6 * m1), default=0.0)
    return PolicySettings(3 if len(trace) <= SHORT_TRACE else max(1, frames), window, m1, m2)
