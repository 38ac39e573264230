"""What the machine has done lately, and the verdict on it."""

from collections import deque
from typing import NamedTuple

from wstui.model.machine.settings import Settings

# The verdict weighs this many spans, each a sample or ten traverse times, whichever is longer.
_SPANS = 10
_SAMPLES_KEPT = 600


class Totals(NamedTuple):
    ticks: int = 0
    references: int = 0
    transferring: int = 0  # ticks for which the device was busy
    loads: int = 0
    thefts: int = 0  # loads that took a page from a working set

    def since(self, earlier: "Totals") -> "Totals":
        return Totals(*(now - then for now, then in zip(self, earlier, strict=True)))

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
        self._sampled = Totals()
        self._marks = deque([Totals()], maxlen=_SPANS + 1)
        self._spans = 0

    def recent(self, now: Totals) -> Totals:
        return now.since(self._marks[0])

    def sample(self, now: Totals, programs: int, settings: Settings) -> bool:
        """Record a sample. Returns True when a whole new set of spans has been weighed."""
        busy = now.since(self._sampled).utilization
        self.samples.append((now.ticks, busy, programs, settings.policy))
        self._sampled = now
        if now.ticks - self._marks[-1].ticks < 10 * settings.traverse:
            return False
        self._marks.append(now)
        self._spans += 1
        if self._spans >= _SPANS // 2:
            self._judge(self.recent(now), now.since(self._marks[-4]))
        return self._spans % _SPANS == 0

    def _judge(self, recent: Totals, latest: Totals) -> None:
        """Thrashing is harder to enter than to stay in, so that the verdict does not flicker."""
        busy, device, thefts = (0.6, 0.6, 0.1) if self.thrashing else (0.4, 0.8, 0.3)
        self.thrashing = (
            recent.utilization < busy
            and recent.device_utilization > device
            and recent.thefts > thefts * recent.loads
            and latest.thefts > 0
        )
