"""Every quick way of telling which references fault agrees with the runner."""

import numpy as np
import pytest
from hypothesis import given, settings

from tests.small_traces import sizes, trace_of, traces_with_writes, wandering, with_writes
from wstui.policies.analysis.faulting import fault_flags, mark_by_running
from wstui.policies.curves import totals
from wstui.policies.fast.request import Request
from wstui.policies.registry import POLICIES
from wstui.policies.settings import PolicySettings
from wstui.util.progress import finish


def check(trace, policy, size, **values):
    chosen = PolicySettings(frames=size, window=size, m1=0.5, m2=0.3).changed(**values)
    plain = np.zeros(len(trace.history) + len(trace), np.bool_)
    finish(mark_by_running(Request(trace, policy, [], chosen, None), plain))
    quick = finish(fault_flags(trace, policy, chosen))
    assert quick.tolist() == plain[len(trace.history) :].tolist(), policy.name
    assert quick.sum() == finish(totals(trace, policy, chosen)).faults, policy.name


@settings(max_examples=60, deadline=None)
@given(traces_with_writes, sizes)
def test_on_short_strings(trace, size):
    for policy in POLICIES.values():
        check(trace, policy, size)
    check(trace, POLICIES["clock"], size, load_bit=0)


@pytest.mark.parametrize("name", ["lru", "fifo", "clock", "adaptive-lru", "pff"])
def test_across_the_ends_of_blocks(name):
    check(with_writes(trace_of(wandering(70_000, 40), wandering(50, 40))), POLICIES[name], 7)
