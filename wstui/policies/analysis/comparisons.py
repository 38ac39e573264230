"""Policies side by side: faults against memory, Belady's anomaly, and the paper's Figure 5."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from math import ceil

from wstui.model.index import GapIndex
from wstui.model.least_window import Reached, least_windows
from wstui.model.windows import spread
from wstui.policies.curves import all_frames, fault_curve, totals
from wstui.policies.fast.shortcuts import SHORTCUTS
from wstui.policies.info import PolicyInfo
from wstui.policies.registry import POLICIES
from wstui.policies.settings import PolicySettings
from wstui.policies.totals import Totals
from wstui.util.progress import Work, stage

# The upper edges of the bands that a controller is tried with.
_RATES = (0.9, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.0002, 0.0001)


def trade_off(
    gap_index: GapIndex, policy: PolicyInfo, settings: PolicySettings, points: int = 32
) -> Work[list[Totals]]:
    """One policy's line on the chart of faults against mean size, with the least memory first.

    It varies whatever gives the policy more memory: the frames, T, or a controller's band.
    The rows' write-backs may not have been counted.
    """
    trace = gap_index.trace
    if policy.origin in SHORTCUTS:
        trace = replace(trace, writes=None)
    if policy.controller:
        rates = [rate for rate in _RATES if rate * len(trace) >= 0.5]
        rates = rates[:: ceil(len(rates) / points)]
        rows = []
        for index, rate in enumerate(rates):
            band = replace(settings, m1=rate, m2=rate * min(0.99, settings.m2 / settings.m1))
            work = totals(trace, policy, band, gap_index)
            rows.append((yield from stage(work, index, len(rates))))
    else:
        top = len(all_frames(trace)) if policy.fixed_space else len(gap_index.string)
        sizes = spread(top, points) if policy.size_name else [1]
        rows = list((yield from fault_curve(trace, policy, sizes, settings, gap_index)))
    return sorted(rows, key=lambda row: (row.space_time, -row.faults))


def anomalies(rows: Iterable[Totals]) -> list[tuple[Totals, Totals]]:
    """Belady's anomaly: neighbours among one policy's sizes where more frames gave more faults."""
    fixed = [row for row in rows if row.policy.fixed_space]
    fixed.sort(key=lambda row: (row.policy.name, row.size))
    return [
        (fewer, more)
        for fewer, more in pairwise(fixed)
        if fewer.policy == more.policy and more.faults > fewer.faults
    ]


def anomaly_in_words(fewer: Totals, more: Totals) -> str:
    return (
        f"Belady's anomaly: {fewer.policy.name} makes {fewer.faults:,} faults in "
        f"{fewer.size:,} frames, but {more.faults:,} in {more.size:,}."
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
    trace = replace(gap_index.trace, writes=None)
    lru = yield from stage(fault_curve(trace, POLICIES["lru"], frames, PolicySettings()), 0, 2)
    windows = yield from stage(least_windows(gap_index, frames), 1, 2)
    return [
        Estimate(k, faults, faults / lru.references, reached)
        for k, faults, reached in zip(frames, lru.faults.tolist(), windows, strict=True)
    ]
