"""What the machine has done lately, and the verdict on it."""

from collections import deque
from typing import NamedTuple

# The verdict and the recent utilization are over this many samples.
WEIGHED = 10
_SAMPLES_KEPT = 600


class MachineTotals(NamedTuple):
    ticks: int = 0
    references: int = 0
    transferring: int = 0  # ticks for which the device was busy
    loads: int = 0
    thefts: int = 0  # loads that took a page from a working set

    def since(self, earlier: "MachineTotals") -> "MachineTotals":
        return MachineTotals(*(now - then for now, then in zip(self, earlier, strict=True)))

    @property
    def utilization(self) -> float:
        return self.references / max(1, self.ticks)

    @property
    def device_utilization(self) -> float:
        return self.transferring / max(1, self.ticks)


class Meter:
    def __init__(self) -> None:
        self.thrashing = False
        # For each sample: its last tick, the utilization in it, the programs and the policy.
        self.samples: deque[tuple[int, float, int, str]] = deque(maxlen=_SAMPLES_KEPT)
        self.taken = 0
        self._marks = deque([MachineTotals()], maxlen=WEIGHED + 1)

    def recent(self, now: MachineTotals) -> MachineTotals:
        return now.since(self._marks[0])

    def sample(self, now: MachineTotals, programs: int, policy: str) -> None:
        self.samples.append((now.ticks, now.since(self._marks[-1]).utilization, programs, policy))
        self._marks.append(now)
        self.taken += 1
        if self.taken >= WEIGHED // 2:  # a cold start is not judged
            self._judge(self.recent(now), now.since(self._marks[-4]))

    def _judge(self, recent: MachineTotals, latest: MachineTotals) -> None:
        """Thrashing is harder to enter than to stay in, so that the verdict does not flicker."""
        busy, device, thefts = (0.6, 0.6, 0.1) if self.thrashing else (0.4, 0.8, 0.3)
        self.thrashing = (
            recent.utilization < busy
            and recent.device_utilization > device
            and recent.thefts > thefts * recent.loads
            and latest.thefts > 0
        )
