"""Which references fault under a policy. `wstui blame` charges each to a line and a variable:

faulted = finish(fault_flags(trace, policy_named("lru"), PolicySettings(frames=3)))
"""

from dataclasses import replace

import numpy as np

from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.fast.request import Request, first_uses
from wstui.policies.fast.shortcuts import MARKERS, SHORTCUTS
from wstui.policies.fast.write_backs import Flags
from wstui.policies.info import PolicyInfo
from wstui.policies.own.isolation import run_isolated
from wstui.policies.own.source import PolicySource
from wstui.policies.settings import PolicySettings
from wstui.util.progress import Work


def fault_flags(
    trace: Trace, policy: PolicyInfo, settings: PolicySettings, gap_index: GapIndex | None = None
) -> Work[Flags]:
    """For each reference, whether it faults. A gap index is built if one is needed."""
    policy.values(settings)  # refuses an impossible setting
    if policy.isolated:
        assert isinstance(policy.origin, PolicySource)
        in_process = replace(policy, isolated=False)
        return (yield from run_isolated(policy.origin, fault_flags, trace, in_process, settings))
    origin = len(trace.history)
    faulted = np.zeros(origin + len(trace), np.bool_)
    if policy.origin in SHORTCUTS and policy.fixed_space and settings.frames >= len(trace.labels):
        faulted[first_uses(trace) + origin - 1] = True
    else:
        request = Request(trace, policy, [], settings, gap_index)
        yield from MARKERS.get(policy.origin, mark_by_running)(request, faulted)
    return faulted[origin:]


def mark_by_running(request: Request, faulted: Flags) -> Work[None]:
    """The plain way, which serves any policy."""
    trace = request.trace
    runner = yield from request.runner(request.settings)
    times: list[int] = []
    runner.fault_times = times
    for progress in runner.run_to(len(trace)):
        faulted[np.array(times, np.intp) + len(trace.history) - 1] = True
        times.clear()
        yield progress
