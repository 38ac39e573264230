"""`wstui faults`: what any policy does at any size."""

import argparse
from collections.abc import Sequence
from dataclasses import replace

from wstui.cli.band import add_band, mention_reach
from wstui.cli.flags import POLICY_FLAGS, a_list, a_whole, checked
from wstui.cli.output import add_format, emit, notify, with_progress
from wstui.cli.source import add_source, read_source
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.model.windows import SHORT_TRACE, default_window
from wstui.policies.comparisons import anomalies, anomaly_in_words
from wstui.policies.defaults import suggested
from wstui.policies.run import Totals
from wstui.policies.settings import PolicySettings, banded
from wstui.policies.table import POLICIES, Kind, policy_named
from wstui.policies.totals import FaultCurve, all_frames, fault_curve, sized
from wstui.render.charts.chart import Axis, Chart, Point, Series
from wstui.render.table import Table
from wstui.util.text import count, join_words
from wstui.util.units import parse_int_list

EXAMPLES = (
    "wstui faults belady --policy fifo,lru --frames 1-5",
    "wstui faults 2 3 2 1 5 2 4 --policy clock --frames 3 --steps",
    "wstui faults phases --policy ws,vmin,lru,opt -T 10,50,200 --frames 8-24",
    "wstui faults gcc.trace --policy lru --frames all --format svg > lru.svg",
)
_ALL = "all"
_ANOMALIES_TOLD = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add = parser.add_argument
    add(
        "--policy",
        type=checked(_policies),
        default=_ALL,
        metavar="LIST",
        help=f"any of {', '.join(POLICIES)} (default: all)",
    )
    add(
        "--frames",
        type=checked(lambda text: _ALL if text.lower() == _ALL else parse_int_list("frames", text)),
        metavar="LIST",
        help=f"for {_takers('frames')}: such as 3,4 or 1-8, or all for the whole curve",
    )
    add("-T", "--window", type=a_list("the window T"), metavar="LIST", help="for the others")
    add_band(parser, "one that suits the source", "about half of m1")
    add(
        "--load-bit",
        type=a_whole("load-bit", 0, 1),
        metavar="0|1",
        help="the use bit of a page that clock has just loaded (default: 1)",
    )
    add("--steps", action="store_true", help="print the frames-by-time table")
    add_format(parser)


def _takers(setting: str) -> str:
    return join_words([kind.name for kind in POLICIES.values() if setting in kind.takes])


def _policies(text: str) -> list[Kind]:
    names = [name.strip().lower() for name in text.strip().removesuffix(",").split(",")]
    return [policy_named(name) for name in dict.fromkeys(POLICIES if names == [_ALL] else names)]


def run(arguments: argparse.Namespace) -> int:
    _chosen(arguments, PolicySettings())  # refuses an impossible band before a long read
    kinds: list[Kind] = arguments.policy
    trace = read_source(arguments).trace
    # LRU's whole curve is the one thing asked of huge traces, and it needs no engine.
    lean = arguments.frames and not arguments.steps and all(kind.fixed_space for kind in kinds)
    gap_index = None if lean else with_progress("Indexing", GapIndex.build(trace))
    base = PolicySettings(window=default_window(trace))
    if gap_index and {"frames", "m1", "m2"} & set(_left_out(arguments)):
        base = with_progress("Measuring", suggested(gap_index))
    settings = _chosen(arguments, base)
    _tell(arguments, settings)
    plan = [(kind.name, _sizes(arguments, kind, trace, settings)) for kind in kinds]
    if gap_index and arguments.steps:
        from wstui.cli.fault_steps import print_steps

        runs = [(name, sized(name, settings, size)) for name, sizes in plan for size in sizes]
        return print_steps(arguments, gap_index, runs)
    curves = [
        with_progress(f"Running {name}", fault_curve(trace, name, sizes, settings, gap_index))
        for name, sizes in plan
    ]
    return _print(arguments, curves, len(trace))


def _chosen(arguments: argparse.Namespace, base: PolicySettings) -> PolicySettings:
    load_bit = base.load_bit if arguments.load_bit is None else arguments.load_bit
    return replace(banded(base, arguments.m1, arguments.m2), load_bit=load_bit)


def _left_out(arguments: argparse.Namespace) -> list[str]:
    taken = {name for kind in arguments.policy for name in kind.takes} - {"load_bit"}
    return [name for name in POLICY_FLAGS if name in taken and getattr(arguments, name) is None]


def _tell(arguments: argparse.Namespace, settings: PolicySettings) -> None:
    """Nothing is assumed or passed over in silence."""
    for name, flag in POLICY_FLAGS.items():
        taken = any(name in kind.takes for kind in arguments.policy)
        if getattr(arguments, name) is not None and not taken:
            notify(f"{flag} is only for {_takers(name)}, so it changes nothing here.")
    mention_reach(settings.m1)
    if assumed := [
        f"{POLICY_FLAGS[name]} {getattr(settings, name)}" for name in _left_out(arguments)
    ]:
        notify(f"Using {' '.join(assumed)}, to suit this string.")


def _sizes(
    arguments: argparse.Namespace, kind: Kind, trace: Trace, settings: PolicySettings
) -> Sequence[int]:
    if not kind.fixed_space:
        return arguments.window or [settings.window]
    return all_frames(trace) if arguments.frames == _ALL else arguments.frames or [settings.frames]


def _print(arguments: argparse.Namespace, curves: Sequence[FaultCurve], references: int) -> int:
    odd = [pair for curve in curves if curve.ever_rises for pair in anomalies(curve)]
    notes = [anomaly_in_words(*pair) for pair in odd[:_ANOMALIES_TOLD]]
    if len(odd) > _ANOMALIES_TOLD:
        notes.append(f"It happens at {count(len(odd) - _ANOMALIES_TOLD, 'more size')}.")
    if arguments.format == "csv":
        for note in notes:
            notify(note)
    data: dict[str, object] = {}
    if arguments.format == "json":
        data = {
            "references": references,
            "rows": [row for curve in curves for row in curve.records()],
            "anomalies": [
                {"policy": a.policy, "frames": [a.size, b.size], "faults": [a.faults, b.faults]}
                for a, b in odd
            ],
        }
    csv = arguments.format == "csv"
    return emit(arguments, data, lambda: _table(curves, notes, csv), lambda: _chart(curves, odd))


def _table(curves: Sequence[FaultCurve], notes: Sequence[str], csv: bool) -> Table:
    """A spreadsheet always gets the same columns. A reader gets only those that apply."""
    names = {"policy": "policy", "frames": "frames", "window": "T", "faults": "faults"}
    names |= {"replacements": "replacements", "mean_size": "mean size", "space_time": "space-time"}
    if not csv:
        spaces = {POLICIES[curve.policy].fixed_space for curve in curves}
        unused = ["window"] * (False not in spaces) + ["frames", "replacements"] * (
            True not in spaces
        )
        names = {key: name for key, name in names.items() if key not in unused}
    rows = [list(map(row.get, names)) for curve in curves for row in curve.records()]
    if csv:
        return Table(list(names), rows)
    return Table(list(names.values()), rows, notes=notes)


def _chart(curves: Sequence[FaultCurve], odd: Sequence[tuple[Totals, Totals]]) -> Chart:
    """Frames and windows do not share an axis, but the memory that they buy does."""
    fixed = all(POLICIES[curve.policy].fixed_space for curve in curves)
    series = []
    for curve in curves:
        xs = curve.sizes if fixed else curve.mean_size.tolist()
        points = sorted(zip(xs, curve.faults.tolist(), strict=True))
        series.append(Series(curve.policy, *zip(*points, strict=True)))
    marks = [
        Point(more.size if fixed else more.mean_size, more.faults, "Belady's anomaly")
        for _, more in odd[:1]
    ]
    x = Axis("frames" if fixed else "mean size, in pages", integer=fixed)
    y = Axis("faults", log=curves[0].references > SHORT_TRACE, integer=True)
    return Chart("Faults against memory", x, y, series, marks)
