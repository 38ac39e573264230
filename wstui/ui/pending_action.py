"""Something that the user asked for and is waiting on, and the keys typed meanwhile."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from wstui.util.jobs import Job

# Keys typed ahead are meant for after the action, so they wait for it, for this long at most.
_HOLD_SECONDS = 1.0


@dataclass
class PendingAction:
    job: Job[Any]
    # What to do when the job has finished.
    then: Callable[[], object]
    # The cache owns the job, which lives only while asked for, so `then` is tried each frame.
    retried: bool
    started: float = field(default_factory=time.monotonic)

    @property
    def due(self) -> bool:
        return self.retried or self.job.finished.is_set()

    @property
    def holds_keys(self) -> bool:
        return time.monotonic() - self.started < _HOLD_SECONDS

    def abandon(self) -> None:
        self.job.cancelled = self.job.cancelled or not self.retried
