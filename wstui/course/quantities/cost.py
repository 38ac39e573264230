"""What faults cost, as the Policies view's cost panel works it out. Times are in nanoseconds.

Any field of the panel can be given as a setting, as in `access_time(fault_rate=0.001)`.
"""

from collections.abc import Callable
from dataclasses import fields, replace

from wstui.course.quantities import policies
from wstui.course.quantities.query import Quantity, Query
from wstui.course.values import Value
from wstui.state.codec import updated
from wstui.state.cost_scene import CostScene
from wstui.state.queries.cost import Cost, cost_of_run
from wstui.util.errors import InputError

_FIELDS = [field.name for field in fields(CostScene)]
_TAKES = " ".join([*(name for name in policies.TAKES.split() if name != "t"), *_FIELDS])


def _cost(query: Query) -> Cost:
    """A rate that is not set is measured over the whole run of the upper policy."""
    given = {name: query.given[name] for name in _FIELDS if name in query.given}
    scene = replace(query.scene, source=query.source, cost=updated(query.scene.cost, given))
    policy = query.word("policy", scene.policies.first)
    run = policies.current_step(query.using(policy=policy, t=len(query.trace))).totals
    return cost_of_run(scene, query.cache, run, scene.cost.fault_rate)


def _of_cost(read: Callable[[Cost], float | None], if_none: str = "") -> Quantity:
    def value(query: Query) -> Value:
        number = read(_cost(query))
        if number is None:
            raise InputError(if_none)
        return int(number) if number == int(number) else number

    return Quantity(_TAKES, value)


QUANTITIES = {
    "memory_ns": _of_cost(lambda cost: cost.times.memory),
    "fault_ns": _of_cost(lambda cost: cost.times.fault),
    "write_ns": _of_cost(lambda cost: cost.times.write),
    "tlb_ns": _of_cost(lambda cost: cost.times.tlb),
    "target_ns": _of_cost(lambda cost: cost.target),
    "cost_fault_rate": _of_cost(lambda cost: cost.rates.faults),
    "dirty_share": _of_cost(lambda cost: cost.dirty_share),
    "hit_rate": _of_cost(
        lambda cost: cost.rates.tlb_hits, "there is no TLB: give tlb_entries or hit_rate"
    ),
    "access_time": _of_cost(lambda cost: cost.access_time),
    "slowdown": _of_cost(lambda cost: cost.slowdown),
    "allowed_fault_rate": _of_cost(
        lambda cost: cost.largest_fault_rate, "the target cannot be met even with no faults"
    ),
}
