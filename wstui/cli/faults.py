"""`wstui faults`: what any policy does at any size, on one trace or on several.

This module decides what to run. `fault_totals.py` and `fault_steps.py` print the results.
"""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from wstui.cli import policy_flags
from wstui.cli.band import mention_reach
from wstui.cli.cost_flags import CostReport, add_cost_flags, cost_report
from wstui.cli.fault_sources import about, read_sources
from wstui.cli.fault_totals import SourceTotals, print_totals
from wstui.cli.flags import a_list, checked
from wstui.cli.output import add_format, notify, with_progress
from wstui.cli.policy_flags import ALL
from wstui.cli.source import add_source
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.curves import all_frames, fault_curve
from wstui.policies.defaults import MEASURED, suggested, unmeasured
from wstui.policies.info import PolicyInfo
from wstui.policies.registry import POLICIES, STANDARD
from wstui.policies.settings import PolicySettings
from wstui.util.units import parse_int_list

EXAMPLES = (
    "wstui faults belady --policy fifo,lru --frames 1-5",
    "wstui faults 2 3 2 1 5 2 4 --policy clock --frames 3 --steps",
    "wstui faults phases --policy ws,vmin,lru,opt -T 10,50,200 --frames 8-24",
    "wstui faults phases --policy mine.py,lru --frames 8-24",
    "wstui faults gcc.trace --policy lru --frames all --format svg > lru.svg",
    "wstui faults matrix-rows matrix-columns --policy lru --frames 8",
    "wstui faults phases --policy lru --frames 8-24 --memory-time 200ns --fault-time 8ms",
)


@dataclass(frozen=True)
class Sweep:
    """One policy at each of some sizes."""

    policy: PolicyInfo
    sizes: Sequence[int]
    settings: PolicySettings


@dataclass(frozen=True)
class _Job:
    """All that is to be run on one trace."""

    # Empty if it is the only source.
    name: str
    trace: Trace
    gap_index: GapIndex | None
    sweeps: Sequence[Sweep]
    cost: CostReport


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "--policy",
        metavar="LIST",
        help=f"any of {', '.join(POLICIES)}; a file of your own, such as mine.py; or all "
        "(default: the first ten)",
    )
    parser.add_argument(
        "--frames",
        type=checked(_parse_frames),
        metavar="LIST",
        help="for policies with fixed space: such as 3,4 or 1-8, or all for the whole curve",
    )
    parser.add_argument(
        "-T",
        "--window",
        type=a_list("the window T"),
        metavar="LIST",
        help=f"for {policy_flags.takers('window')}: the window, in references",
    )
    parser.add_argument("--steps", action="store_true", help="print the frames-by-time table")
    add_format(parser)
    add_cost_flags(parser)
    policy_flags.add_parameter_flags(parser, without=("frames", "window"))


add_late_arguments = policy_flags.add_own_parameter_flags


def _parse_frames(text: str) -> list[int] | str:
    return ALL if text.lower() == ALL else parse_int_list("frames", text)


def run(arguments: argparse.Namespace) -> int:
    jobs = _jobs(arguments)
    if arguments.steps:
        return _print_steps(arguments, jobs)
    return print_totals(arguments, list(map(_totals, jobs)))


def _jobs(arguments: argparse.Namespace) -> Iterator[_Job]:
    """A job for each source. Every flag is checked before the first is read."""
    policies = list(STANDARD)
    if arguments.policy is not None:
        policies = policy_flags.parse_policies(arguments.policy)
    values = policy_flags.given_values(arguments, policies)
    PolicySettings().changed(**values)  # refuses an impossible band
    cost = cost_report(arguments)
    given = [*(name for name in ("frames", "window") if getattr(arguments, name)), *values]
    left_out = policy_flags.left_out(given, policies)
    measuring = any(name in MEASURED for name in left_out)
    # LRU's whole curve is what is asked of huge traces, and it needs no gap index.
    indexing = measuring or not all(policy.fixed_space for policy in policies)

    for number, (name, trace) in enumerate(read_sources(arguments)):
        gap_index = _indexed(trace) if indexing else None
        settings = unmeasured(trace)
        if gap_index and measuring:
            settings = with_progress("Measuring", suggested(gap_index))
        settings = settings.changed(**values)

        # Nothing is assumed or passed over in silence.
        if number == 0:
            policy_flags.mention_unused(given, policies)
            mention_reach(settings.m1)
        if left_out:
            flags = policy_flags.as_flags(left_out, settings)
            notify(about(name, f"Using {flags}, to suit this string."))
        if arguments.write_time and trace.writes is None:
            notify(about(name, "No reference writes, so --write-time changes nothing here."))

        sweeps = []
        for policy in policies:
            sweeps += _sweeps(arguments, policy, trace, settings)
        yield _Job(name, trace, gap_index, sweeps, cost.measured_on(trace))


def _indexed(trace: Trace) -> GapIndex:
    return with_progress("Indexing", GapIndex.build(trace))


def _sweeps(
    arguments: argparse.Namespace, policy: PolicyInfo, trace: Trace, settings: PolicySettings
) -> list[Sweep]:
    """A policy that takes both frames and a window has a sweep of the frames for each window."""
    windows = [settings.window]
    if arguments.window and "window" in policy.takes:
        windows = arguments.window
    if not policy.fixed_space:
        return [Sweep(policy, windows, settings)]
    frames = all_frames(trace) if arguments.frames == ALL else arguments.frames or [settings.frames]
    return [Sweep(policy, frames, settings.changed(window=window)) for window in windows]


def _totals(job: _Job) -> SourceTotals:
    curves = []
    for sweep in job.sweeps:
        work = fault_curve(job.trace, sweep.policy, sweep.sizes, sweep.settings, job.gap_index)
        curves.append(with_progress(f"Running {sweep.policy.name}", work))
    return SourceTotals(job.name, len(job.trace), job.trace.writes is not None, curves, job.cost)


def _print_steps(arguments: argparse.Namespace, jobs: Iterator[_Job]) -> int:
    from wstui.cli.fault_steps import SteppedRun, print_steps  # it loads the views

    runs = []
    for job in jobs:
        gap_index = job.gap_index or _indexed(job.trace)
        for sweep in job.sweeps:
            for size in sweep.sizes:
                settings = sweep.policy.sized(sweep.settings, size)
                runs.append(SteppedRun(job.name, gap_index, sweep.policy, settings, job.cost))
    return print_steps(arguments, runs)
