"""From a Scene to what its faults cost, for the cost panel and for lessons.

cost = cost_in(scene, cache)
cost.access_time, cost.slowdown, cost.largest_fault_rate
"""

from dataclasses import dataclass

from wstui.policies.cost import Rates, Times, tlb_hit_count
from wstui.policies.totals import Totals
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import whole_run
from wstui.state.scene import Scene

# Unless a target is set, faults may make a reference this much slower.
_USUAL_ALLOWANCE = 0.1


@dataclass(frozen=True)
class Cost:
    """The formula's inputs, whether typed or measured, and its results."""

    times: Times
    rates: Rates
    # The write-backs for each fault.
    dirty_share: float
    target: float

    @property
    def access_time(self) -> float:
        return self.times.access_time(self.rates)

    @property
    def slowdown(self) -> float:
        return self.times.slowdown(self.rates)

    @property
    def mean_fault_time(self) -> float:
        return self.times.mean_fault_time(self.dirty_share)

    @property
    def largest_fault_rate(self) -> float | None:
        return self.times.largest_fault_rate(self.target, self.dirty_share, self.rates.tlb_hits)


def upper_run(scene: Scene, cache: ResultCache) -> Totals:
    return whole_run(scene, cache, scene.policies.first)


def tlb_hits_in(scene: Scene, cache: ResultCache, entries: int) -> int:
    return cache.get("Running the TLB", tlb_hit_count, cache.trace(scene.source), entries)


def cost_in(scene: Scene, cache: ResultCache) -> Cost:
    """The cost with the rates that the scene sets, and the upper policy's for the rest."""
    return cost_of_run(scene, cache, upper_run(scene, cache), scene.cost.fault_rate)


def cost_of_run(
    scene: Scene, cache: ResultCache, run: Totals, fault_rate: float | None = None
) -> Cost:
    """The cost of any run, at its own fault rate unless another is given."""
    chosen = scene.cost
    measured = fault_rate is None and chosen.dirty_share is None
    if fault_rate is None:
        fault_rate = run.faults / run.references

    dirty_share = chosen.dirty_share
    if dirty_share is None:
        dirty_share = run.write_backs / run.faults if run.faults else 0.0
    write_back_rate = run.write_backs / run.references if measured else fault_rate * dirty_share

    hit_rate = chosen.hit_rate
    if hit_rate is None and chosen.tlb_entries:
        hit_rate = tlb_hits_in(scene, cache, chosen.tlb_entries) / run.references

    times = chosen.times()
    target = chosen.target_ns
    if target is None:
        least = times.without_faults(hit_rate)
        target = least + least * _USUAL_ALLOWANCE
    return Cost(times, Rates(fault_rate, write_back_rate, hit_rate), dirty_share, target)
