"""`wstui faults`: what any policy does at any size."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass

from wstui.cli import policy_flags
from wstui.cli.band import mention_reach
from wstui.cli.flags import a_list, checked
from wstui.cli.output import add_format, emit, notify, with_progress
from wstui.cli.policy_flags import ALL
from wstui.cli.source import add_source, read_source
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.model.windows import SHORT_TRACE
from wstui.policies.comparisons import anomalies, anomaly_in_words
from wstui.policies.curves import FaultCurve, all_frames, fault_curve
from wstui.policies.defaults import MEASURED, suggested, unmeasured
from wstui.policies.info import PolicyInfo
from wstui.policies.registry import POLICIES, STANDARD
from wstui.policies.settings import PolicySettings
from wstui.policies.totals import Totals
from wstui.render.charts.chart import Axis, Chart, Point, Series
from wstui.render.table import Cell, Table
from wstui.util.text import count
from wstui.util.units import parse_int_list

EXAMPLES = (
    "wstui faults belady --policy fifo,lru --frames 1-5",
    "wstui faults 2 3 2 1 5 2 4 --policy clock --frames 3 --steps",
    "wstui faults phases --policy ws,vmin,lru,opt -T 10,50,200 --frames 8-24",
    "wstui faults phases --policy mine.py,lru --frames 8-24",
    "wstui faults gcc.trace --policy lru --frames all --format svg > lru.svg",
)
_ANOMALIES_TOLD = 3
# The name of each column in CSV, and its heading in the other tables.
_COLUMNS = {
    "policy": "policy",
    "frames": "frames",
    "window": "T",
    "faults": "faults",
    "replacements": "replacements",
    "mean_size": "mean size",
    "space_time": "space-time",
    "write_backs": "write-backs",
}


@dataclass(frozen=True)
class Sweep:
    """One policy at each of some sizes."""

    policy: PolicyInfo
    sizes: Sequence[int]
    settings: PolicySettings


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
    policy_flags.add_parameter_flags(parser, without=("frames", "window"))


add_late_arguments = policy_flags.add_own_parameter_flags


def _parse_frames(text: str) -> list[int] | str:
    return ALL if text.lower() == ALL else parse_int_list("frames", text)


def run(arguments: argparse.Namespace) -> int:
    policies = list(STANDARD)
    if arguments.policy is not None:
        policies = policy_flags.parse_policies(arguments.policy)
    values = policy_flags.given_values(arguments, policies)
    PolicySettings().changed(**values)  # refuses an impossible band before a long read
    given = [*(name for name in ("frames", "window") if getattr(arguments, name)), *values]
    left_out = policy_flags.left_out(given, policies)

    trace = read_source(arguments).trace
    settings = unmeasured(trace)
    measuring = any(name in MEASURED for name in left_out)
    gap_index = None
    # LRU's whole curve is what is asked of huge traces, and it needs no gap index.
    if measuring or arguments.steps or not all(policy.fixed_space for policy in policies):
        gap_index = with_progress("Indexing", GapIndex.build(trace))
        if measuring:
            settings = with_progress("Measuring", suggested(gap_index))
    settings = settings.changed(**values)

    # Nothing is assumed or passed over in silence.
    policy_flags.mention_unused(given, policies)
    mention_reach(settings.m1)
    if left_out:
        notify(f"Using {policy_flags.as_flags(left_out, settings)}, to suit this string.")

    sweeps = [each for policy in policies for each in _sweeps(arguments, policy, trace, settings)]
    if gap_index and arguments.steps:
        from wstui.cli.fault_steps import print_steps

        runs = [
            (sweep.policy, sweep.policy.sized(sweep.settings, size))
            for sweep in sweeps
            for size in sweep.sizes
        ]
        return print_steps(arguments, gap_index, runs)
    curves = []
    for sweep in sweeps:
        work = fault_curve(trace, sweep.policy, sweep.sizes, sweep.settings, gap_index)
        curves.append(with_progress(f"Running {sweep.policy.name}", work))
    return _print(arguments, curves, trace)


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


def _print(arguments: argparse.Namespace, curves: Sequence[FaultCurve], trace: Trace) -> int:
    odd = [pair for curve in curves if curve.ever_rises for pair in anomalies(curve)]
    notes = [anomaly_in_words(*pair) for pair in odd[:_ANOMALIES_TOLD]]
    if len(odd) > _ANOMALIES_TOLD:
        notes.append(f"It happens at {count(len(odd) - _ANOMALIES_TOLD, 'more size')}.")
    data: dict[str, object] = {}
    if arguments.format == "json":
        data = {
            "references": len(trace),
            "rows": [row for curve in curves for row in curve.records()],
            "anomalies": [_anomaly_record(*pair) for pair in odd],
        }

    def table() -> Table:
        if arguments.format != "csv":
            names = _columns_that_apply(curves, trace)
            return Table([_COLUMNS[name] for name in names], _rows(curves, names), notes=notes)
        # A spreadsheet always gets the same columns, and nothing but its rows.
        for note in notes:
            notify(note)
        return Table(list(_COLUMNS), _rows(curves, list(_COLUMNS)))

    return emit(arguments, data, table, lambda: _chart(curves, odd))


def _anomaly_record(fewer: Totals, more: Totals) -> dict[str, object]:
    return {
        "policy": fewer.policy.name,
        "frames": [fewer.size, more.size],
        "faults": [fewer.faults, more.faults],
    }


def _columns_that_apply(curves: Sequence[FaultCurve], trace: Trace) -> list[str]:
    any_fixed = any(curve.policy.fixed_space for curve in curves)
    applies = {
        "frames": any_fixed,
        "window": any("window" in curve.policy.takes for curve in curves),
        "replacements": any_fixed,
        "write_backs": trace.writes is not None,
    }
    return [name for name in _COLUMNS if applies.get(name, True)]


def _rows(curves: Sequence[FaultCurve], names: Sequence[str]) -> list[list[Cell]]:
    return [[row.get(name) for name in names] for curve in curves for row in curve.records()]


def _chart(curves: Sequence[FaultCurve], odd: Sequence[tuple[Totals, Totals]]) -> Chart:
    """Frames and windows do not share an axis, but the memory that they take does."""
    fixed = all(curve.policy.fixed_space for curve in curves)
    names = [curve.policy.name for curve in curves]
    series = []
    for name, curve in zip(names, curves, strict=True):
        label = name if names.count(name) == 1 else f"{name}, T={curve.settings.window}"
        sizes = curve.sizes if fixed else curve.mean_size.tolist()
        points = sorted(zip(sizes, curve.faults.tolist(), strict=True))
        series.append(Series(label, *zip(*points, strict=True)))
    marks = [
        Point(more.size if fixed else more.mean_size, more.faults, "Belady's anomaly")
        for _, more in odd[:1]
    ]
    x = Axis("frames" if fixed else "mean size, in pages", integer=fixed)
    y = Axis("faults", log=curves[0].references > SHORT_TRACE, integer=True)
    return Chart("Faults against memory", x, y, series, marks)
