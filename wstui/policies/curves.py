"""A policy's totals at one size, or at many.

    curve = finish(fault_curve(trace, policy_named("lru"), range(1, 9), PolicySettings()))

A size is a number of frames or a window, whichever the policy takes. A policy that has a shortcut
in `fast/` is counted by it, and any other is run once for each size.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.fast.request import Counted, Counts, Request, first_uses
from wstui.policies.fast.shortcuts import SHORTCUTS
from wstui.policies.info import PolicyInfo
from wstui.policies.own.isolation import run_isolated
from wstui.policies.own.source import PolicySource
from wstui.policies.parameters import Value
from wstui.policies.settings import PolicySettings
from wstui.policies.totals import Totals
from wstui.util.errors import InputError
from wstui.util.progress import Work


@dataclass(frozen=True)
class FaultCurve:
    """The fields of Totals, as arrays with an entry for each size. Iterating gives the Totals."""

    policy: PolicyInfo
    settings: PolicySettings
    references: int
    sizes: Sequence[int]
    faults: Counts
    replacements: Counts | None
    space_time: Counts
    write_backs: Counts

    @property
    def mean_size(self) -> NDArray[np.float64]:
        return self.space_time / self.references

    @property
    def ever_rises(self) -> bool:
        """Whether a larger size anywhere makes more faults, found without making the Totals."""
        return bool((np.diff(self.faults[np.argsort(self.sizes)]) > 0).any())

    def __iter__(self) -> Iterator[Totals]:
        for row, size in enumerate(self.sizes):
            yield Totals(
                self.policy,
                self.policy.sized(self.settings, size),
                self.references,
                int(self.faults[row]),
                None if self.replacements is None else int(self.replacements[row]),
                int(self.space_time[row]),
                int(self.write_backs[row]),
            )

    def records(self) -> Iterator[dict[str, Value | None]]:
        """Each row's `Totals.record`, several times sooner: a curve may have a million rows."""
        first = next(iter(self)).record()
        columns: dict[str, Sequence[float]] = {
            "faults": self.faults.tolist(),
            "mean_size": self.mean_size.tolist(),
            "space_time": self.space_time.tolist(),
            "write_backs": self.write_backs.tolist(),
        }
        if self.policy.size_name:
            columns[self.policy.size_name] = self.sizes
        if self.replacements is not None:
            columns["replacements"] = self.replacements.tolist()
        for row in zip(*columns.values(), strict=True):
            yield first | dict(zip(columns, row, strict=True))


def all_frames(trace: Trace) -> range:
    """1 to N frames, the history's pages included: more than that can change nothing."""
    pages = len(first_uses(trace)) if len(trace.history) else trace.page_count
    return range(1, pages + 1)


def totals(
    trace: Trace, policy: PolicyInfo, settings: PolicySettings, gap_index: GapIndex | None = None
) -> Work[Totals]:
    """The totals of one whole run. A gap index is built if one is needed and none is given."""
    size = settings.frames if policy.fixed_space else settings.window
    (row,) = yield from fault_curve(trace, policy, [size], settings, gap_index)
    return row


def fault_curve(
    trace: Trace,
    policy: PolicyInfo,
    sizes: Sequence[int],
    settings: PolicySettings,
    gap_index: GapIndex | None = None,
) -> Work[FaultCurve]:
    if not sizes:
        raise InputError(f"{policy.name} needs at least one size")
    policy.values(policy.sized(settings, min(sizes)))  # refuses an impossible setting
    if policy.isolated:
        assert isinstance(policy.origin, PolicySource)
        in_process = replace(policy, isolated=False)
        curve = yield from run_isolated(
            policy.origin, fault_curve, trace, in_process, sizes, settings
        )
        return replace(curve, policy=policy)

    request = Request(trace, policy, sizes, settings, gap_index)
    counted = yield from SHORTCUTS.get(policy.origin, run_each_size)(request)
    replacements = counted.faults - request.filled if policy.fixed_space else None
    return FaultCurve(
        policy,
        settings,
        len(trace),
        sizes,
        counted.faults,
        replacements,
        counted.space_time,
        counted.write_backs,
    )


def run_each_size(request: Request) -> Work[Counted]:
    """The plain way to count, to which tests hold every shortcut."""

    def run(settings: PolicySettings) -> Work[tuple[int, int, int]]:
        runner = yield from request.runner(settings)
        yield from runner.run_to(len(request.trace))
        return runner.faults, runner.space_time, runner.disk.write_backs

    return (yield from request.each_size(run))
