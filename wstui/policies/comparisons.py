"""Policies side by side: faults against memory, Belady's anomaly, and Figure 5."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from wstui.model.index import GapIndex
from wstui.model.least_window import Reached, least_windows
from wstui.model.windows import spread
from wstui.policies.run import Totals
from wstui.policies.settings import PolicySettings
from wstui.policies.table import policy_named
from wstui.policies.totals import all_frames, fault_curve, totals
from wstui.util.progress import Work, stage

_RATES = (0.9, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.0002, 0.0001)


def trade_off(
    gap_index: GapIndex, name: str, settings: PolicySettings, points: int = 32
) -> Work[list[Totals]]:
    """One policy's line on the chart of faults against mean size, least memory first.

    It varies what buys the policy memory: frames, or T, or for a controller the band.
    """
    trace, kind = gap_index.trace, policy_named(name)
    if kind.adaptive:
        rates = [rate for rate in _RATES if rate * len(trace) >= 0.5]
        rates = rates[:: -(-len(rates) // points)]
        rows = []
        for index, rate in enumerate(rates):
            band = replace(settings, m1=rate, m2=rate * min(0.99, settings.m2 / settings.m1))
            rows.append((yield from stage(totals(trace, name, band, gap_index), index, len(rates))))
    else:
        top = len(all_frames(trace)) if kind.fixed_space else len(gap_index.string)
        rows = list((yield from fault_curve(trace, name, spread(top, points), settings, gap_index)))
    return sorted(rows, key=lambda row: (row.space_time, -row.faults))


def anomalies(rows: Iterable[Totals]) -> list[tuple[Totals, Totals]]:
    """Belady's anomaly: neighbours among one policy's sizes where more frames gave more faults."""
    fixed = (row for row in rows if row.replacements is not None)
    pairs = pairwise(sorted(fixed, key=lambda row: (row.policy, row.settings.frames)))
    return [(a, b) for a, b in pairs if a.policy == b.policy and b.faults > a.faults]


def anomaly_in_words(fewer: Totals, more: Totals) -> str:
    return (
        f"Belady's anomaly: {fewer.policy} makes {fewer.faults:,} faults in {fewer.size:,} frames, "
        f"but {more.faults:,} in {more.size:,}."
    )


@dataclass(frozen=True)
class Estimate:
    """Figure 5 at k frames. F(k) ≥ m(T_k) is usual, but is not true of every string."""

    frames: int
    # LRU's measured faults, and their rate F(k).
    faults: int
    fault_rate: float
    reached: Reached | None


def lru_estimates(gap_index: GapIndex, frames: Sequence[int]) -> Work[list[Estimate]]:
    """The estimate m(T_k) beside the measurement F(k), for each k in `frames`."""
    lru = yield from stage(fault_curve(gap_index.trace, "lru", frames, PolicySettings()), 0, 2)
    windows = yield from stage(least_windows(gap_index, frames), 1, 2)
    return [
        Estimate(k, faults, faults / lru.references, reached)
        for k, faults, reached in zip(frames, lru.faults.tolist(), windows, strict=True)
    ]
