"""What a controller chose, and what it measured, in each of its intervals over a whole run."""

from array import array
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Trace
from wstui.policies.builtin.adaptive import Controller
from wstui.policies.info import PolicyInfo
from wstui.policies.runner import Runner
from wstui.policies.settings import PolicySettings
from wstui.policies.totals import Totals
from wstui.util.errors import InputError
from wstui.util.progress import Work


@dataclass(frozen=True)
class Intervals:
    """An entry for each interval. The first may begin in the history, before t = 1."""

    start: NDArray[np.int64]
    # T under adaptive-window, and the frames under adaptive-lru.
    allowance: NDArray[np.float64]
    # The fault rate p/T. It is nan for a last interval that the string cuts short.
    rate: NDArray[np.float64]
    totals: Totals


def intervals(trace: Trace, policy: PolicyInfo, settings: PolicySettings) -> Work[Intervals]:
    runner = Runner(policy, settings, trace)
    controller = runner.policy
    if not isinstance(controller, Controller):
        raise InputError(f"{policy.name} does not adapt, so it has no sampling intervals")
    starts = array("q")
    allowances = array("d")
    rates = array("d")

    def record(rate: float) -> None:
        starts.append(controller.t - controller.elapsed + 1)
        allowances.append(controller.allowance)
        rates.append(rate)

    yield from runner.run_to(0)
    controller.on_interval = record
    yield from runner.run_to(len(trace))
    if controller.elapsed < controller.interval:
        record(np.nan)
    return Intervals(np.asarray(starts), np.asarray(allowances), np.asarray(rates), runner.totals())
