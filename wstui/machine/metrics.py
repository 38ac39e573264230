"""Measures what the machine has done lately, and judges whether it is thrashing.

The machine gives its `Meter` the running totals at the end of every sample period. The difference
between two such totals is what was done in between.
"""

from collections import deque
from operator import sub
from typing import NamedTuple

# "Recent" means over this many samples.
RECENT_SAMPLES = 10
_SAMPLES_KEPT = 600
# The first few samples are a cold start, and are not judged.
_FIRST_JUDGED = 5
# Thrashing is over once no needed page has been taken for this many samples.
_QUIET_SAMPLES = 3


class MachineTotals(NamedTuple):
    ticks: int = 0
    references: int = 0
    device_busy_ticks: int = 0
    # Pages fetched after a fault, and how many of those replaced a page of some working set.
    loads: int = 0
    working_set_evictions: int = 0

    def since(self, earlier: "MachineTotals") -> "MachineTotals":
        return MachineTotals._make(map(sub, self, earlier))

    @property
    def utilization(self) -> float:
        """The share of the time for which the processor was working."""
        return self.references / max(1, self.ticks)

    @property
    def device_utilization(self) -> float:
        return self.device_busy_ticks / max(1, self.ticks)


class UtilizationSample(NamedTuple):
    """The processor's utilization in the period that ended at `tick`, and the load at that time."""

    tick: int
    utilization: float
    programs: int
    policy: str


class _ThrashingLimits(NamedTuple):
    utilization_below: float
    device_utilization_above: float
    # The share of loads that replace a page of some working set.
    evictions_above: float


# Thrashing is harder to enter than to stay in, so that the verdict does not flicker.
_TO_ENTER = _ThrashingLimits(0.4, 0.8, 0.3)
_TO_STAY = _ThrashingLimits(0.6, 0.6, 0.1)


class Meter:
    def __init__(self) -> None:
        self.thrashing = False
        self.samples_taken = 0
        # Plain tuples, because every checkpoint pickles them and named ones are much slower.
        self._samples: deque[tuple[int, float, int, str]] = deque(maxlen=_SAMPLES_KEPT)
        # The running totals at the ends of the latest samples.
        self._totals = deque([MachineTotals()], maxlen=RECENT_SAMPLES + 1)

    @property
    def samples(self) -> list[UtilizationSample]:
        """The latest samples, oldest first."""
        return list(map(UtilizationSample._make, self._samples))

    def recent(self, now: MachineTotals) -> MachineTotals:
        """What has been done over the last few samples, given the running totals now."""
        return now.since(self._totals[0])

    def sample(self, now: MachineTotals, programs: int, policy: str) -> None:
        """End a sample period."""
        utilization = now.since(self._totals[-1]).utilization
        self._samples.append((now.ticks, utilization, programs, policy))
        self._totals.append(now)
        self.samples_taken += 1
        if self.samples_taken >= _FIRST_JUDGED:
            self.thrashing = self._is_thrashing(now)

    def _is_thrashing(self, now: MachineTotals) -> bool:
        limits = _TO_STAY if self.thrashing else _TO_ENTER
        recent = self.recent(now)
        latest = now.since(self._totals[-1 - _QUIET_SAMPLES])
        return (
            recent.utilization < limits.utilization_below
            and recent.device_utilization > limits.device_utilization_above
            and recent.working_set_evictions > limits.evictions_above * recent.loads
            and latest.working_set_evictions > 0
        )
