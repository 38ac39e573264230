"""How closely aging and WSClock follow the true working set, which neither of them can see.

Each has its own idea of which pages were used in the last T references. `track` runs one, and
compares that idea with W(t, T) at times spread over the whole trace.
"""

from dataclasses import dataclass
from math import ceil

from wstui.model.index import GapIndex
from wstui.policies.base import Frame
from wstui.policies.builtin.clock import WsClock
from wstui.policies.builtin.ticking import Aging
from wstui.policies.info import PolicyInfo
from wstui.policies.runner import Runner
from wstui.policies.settings import PolicySettings
from wstui.util.progress import Work

MOST_SAMPLES = 200


@dataclass(frozen=True)
class Tracking:
    """An entry for each time that was sampled."""

    policy: PolicyInfo
    settings: PolicySettings
    times: list[int]
    # w(t, T), the size of the policy's estimate, and how many pages the two have in common.
    true_sizes: list[int]
    estimates: list[int]
    shared: list[int]

    @property
    def share_found(self) -> float:
        """The share of the working set's pages that were in the estimate."""
        return sum(self.shared) / sum(self.true_sizes)

    @property
    def mean_extra(self) -> float:
        """How many pages were in the estimate but not in the working set, on average."""
        return (sum(self.estimates) - sum(self.shared)) / len(self.times)


def track(gap_index: GapIndex, policy: PolicyInfo, settings: PolicySettings) -> Work[Tracking]:
    length = len(gap_index.trace)
    samples = min(length, MOST_SAMPLES)
    times = [ceil(length * sample / samples) for sample in range(1, samples + 1)]
    if length > MOST_SAMPLES:
        # Evenly spaced samples could all fall just after a tick, where aging looks its best.
        times = [t - (sample * sample) % (length // samples) for sample, t in enumerate(times)]

    tracking = Tracking(policy, settings, times, [], [], [])
    runner = Runner(policy, settings, gap_index.trace)
    for t in times:
        yield from runner.run_to(t)
        true = gap_index.working_set(t, settings.window)
        estimate = {page for page, frame in runner.frame_of.items() if _is_recent(runner, frame)}
        tracking.true_sizes.append(len(true))
        tracking.estimates.append(len(estimate))
        tracking.shared.append(len(true & estimate))
    return tracking


def _is_recent(runner: Runner, frame: Frame) -> bool:
    """Whether the policy takes the page to have been used in the last T references."""
    policy = runner.policy
    if frame.referenced:
        return True
    if isinstance(policy, WsClock):
        return policy.age(frame) <= policy.window
    assert isinstance(policy, Aging)
    if not runner.period:
        return policy.counters[frame.number] > 0
    # R covers the references since the last tick, and each bit of the counter one more period.
    uncovered = max(0, runner.settings.window - runner.t % runner.period)
    ticks = min(policy.bits, ceil(uncovered / runner.period))
    return policy.counters[frame.number] >> (policy.bits - ticks) > 0
