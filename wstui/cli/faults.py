"""`wstui faults`: what any policy does at any size, on one trace or on several.

This module decides what to run. `fault_totals.py` and `fault_steps.py` print the results.
"""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from wstui.cli import policy_flags
from wstui.cli.cost_flags import CostReport, add_cost_flags, cost_report
from wstui.cli.fault_totals import SourceTotals, print_totals
from wstui.cli.flags import add_windows, checked
from wstui.cli.output import add_format, notify, with_progress
from wstui.cli.policy_flags import ALL
from wstui.cli.several_sources import about, read_sources
from wstui.cli.source import add_source
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.curves import all_frames, fault_curve
from wstui.policies.info import PolicyInfo
from wstui.policies.registry import STANDARD
from wstui.policies.settings import PolicySettings
from wstui.util.units import parse_int_list

EXAMPLES = (
    "wstui faults belady --policy fifo,lru --frames 1-5",
    "wstui faults 2 3 2 1 5 2 4 --policy clock --frames 3 --steps",
    "wstui faults phases --policy ws,vmin,lru,opt -T 10,50,200 --frames 8-24",
    "wstui faults phases --policy mine.py,lru --frames 8-24",
    "wstui faults gcc.trace --policy lru --frames all --format svg > lru.svg",
    "wstui faults matrix-rows matrix-columns --policy lru --frames 8",
    "wstui faults phases --policy lru --memory-time 200ns --fault-time 8ms",
)


@dataclass(frozen=True)
class _Series:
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
    series: Sequence[_Series]
    cost: CostReport


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    policy_flags.add_policy_flag(parser, "the first ten", several=True)
    parser.add_argument(
        "--frames",
        type=checked(_parse_frames),
        metavar="LIST",
        help="the sizes of memory, such as 3,4 or 1-8, or all for the whole curve "
        "(default: one that suits the source)",
    )
    add_windows(parser, "one that suits the source")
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
    # LRU's whole curve is what is asked of huge traces, and it needs no gap index.
    all_fixed = all(policy.fixed_space for policy in policies)
    indexing = policy_flags.needs_measuring(left_out) or not all_fixed

    for number, (name, trace) in enumerate(read_sources(arguments, with_origins=arguments.steps)):
        gap_index = _indexed(trace) if indexing else None
        settings = policy_flags.suited_settings(trace, gap_index, left_out).changed(**values)

        # Nothing is assumed or passed over in silence.
        if number == 0:
            policy_flags.mention_unused(given, policies)
            policy_flags.mention_reach(settings.m1)
        if left_out:
            flags = policy_flags.as_flags(left_out, settings)
            notify(about(name, f"Using {flags}, to suit this source."))
        if arguments.write_time and trace.writes is None:
            notify(about(name, "No reference writes, so --write-time changes nothing here."))

        series = []
        for policy in policies:
            series += _series_of(arguments, policy, trace, settings)
        yield _Job(name, trace, gap_index, series, cost.measured_on(trace))


def _indexed(trace: Trace) -> GapIndex:
    return with_progress("Indexing", GapIndex.build(trace))


def _series_of(
    arguments: argparse.Namespace, policy: PolicyInfo, trace: Trace, settings: PolicySettings
) -> list[_Series]:
    """A policy that takes both frames and a window has a series of sizes for each window."""
    windows = [settings.window]
    if arguments.window and "window" in policy.takes:
        windows = arguments.window
    if not policy.fixed_space:
        return [_Series(policy, windows, settings)]
    frames = all_frames(trace) if arguments.frames == ALL else arguments.frames or [settings.frames]
    return [_Series(policy, frames, settings.changed(window=window)) for window in windows]


def _totals(job: _Job) -> SourceTotals:
    curves = []
    for series in job.series:
        work = fault_curve(job.trace, series.policy, series.sizes, series.settings, job.gap_index)
        curves.append(with_progress(f"Running {series.policy.name}", work))
    return SourceTotals(job.name, len(job.trace), job.trace.writes is not None, curves, job.cost)


def _print_steps(arguments: argparse.Namespace, jobs: Iterator[_Job]) -> int:
    from wstui.cli.fault_steps import SteppedRun, print_steps  # it loads the views

    runs = []
    for job in jobs:
        gap_index = job.gap_index or _indexed(job.trace)
        for series in job.series:
            for size in series.sizes:
                settings = series.policy.sized(series.settings, size)
                runs.append(SteppedRun(job.name, gap_index, series.policy, settings, job.cost))
    return print_steps(arguments, runs)
