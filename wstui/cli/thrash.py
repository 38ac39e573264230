"""`wstui thrash`: run many programs in one memory, and print how busy the processor is.

It runs the machine of the Memory view once for each policy and each load, which is the number of
programs. When the machine thrashes, its utilization falls steeply as the load grows.
"""

import argparse
from dataclasses import asdict

from wstui.cli.flags import a_list, a_real, a_whole, checked
from wstui.cli.output import add_format, emit, notify, with_progress
from wstui.cli.policy_flags import ALL, mention_reach
from wstui.cli.source import add_reading_flags, read, read_options
from wstui.machine.changes import Traces
from wstui.machine.experiments import Outcome, measure
from wstui.machine.settings import LAST_TICK, POLICIES, RANGES, MachineSettings, ProgramSpec
from wstui.model.trace import Trace
from wstui.policies.settings import PolicySettings
from wstui.readers.options import DEFAULTS
from wstui.render.charts.chart import Axis, Chart, Series
from wstui.render.table import Cell, Table
from wstui.util.errors import InputError
from wstui.util.progress import Work, stage
from wstui.util.text import count, join_words, suggestion
from wstui.util.units import split_list

EXAMPLES = (
    "wstui thrash                               thrashing, and how to prevent it",
    "wstui thrash --programs 16 --traverse 2    a fast device does not thrash",
    "wstui thrash --program gcc.trace --programs 1-4 --frames 200 -T 2000",
)
_DEFAULT_LOADS = (1, 2, 4, 6, 8, 12, 16)
_DEFAULT_TICKS = 1_000_000
_DEFAULT_POLICIES = POLICIES[:2]
# The machine's settings that are whole numbers: their flags, the value's name, and the help.
_NUMBER_FLAGS = {
    "frames": (("--frames",), "M", "the size of memory, in page frames"),
    "traverse": (("--traverse",), "N", "the ticks that a page takes to arrive"),
    "window": (("-T", "--window"), "N", "the window, in each program's own references"),
    "seed": (("--seed",), "N", "the same seed gives the same generated programs"),
}
_BAND_FLAGS = {
    "m1": "above this fault rate an adaptive policy allows more",
    "m2": "below this fault rate an adaptive policy allows less",
}
# The fields of an Outcome that the table shows, and their headings.
_COLUMNS = {
    "policy": "policy",
    "programs": "programs",
    "elapsed": "ticks",
    "utilization": "utilization",
    "device_utilization": "device busy",
    "mean_demand": "mean Σw",
    "faults": "faults",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    defaults = MachineSettings()
    add(
        "--programs",
        type=a_list("--programs"),
        metavar="LIST",
        help="how many run together (default: 1,2,4,6,8,12,16, or one for each --program)",
    )
    add(
        "--program",
        action="append",
        default=[],
        metavar="SOURCE",
        help="a trace or string to run in place of generated programs; give it once for each",
    )
    add(
        "--policy",
        type=checked(_parse_policies),
        default=list(_DEFAULT_POLICIES),
        metavar="LIST",
        help=f"all, or any of {join_words(POLICIES)} (default: {','.join(_DEFAULT_POLICIES)})",
    )
    for name, (flags, metavar, about) in _NUMBER_FLAGS.items():
        add(
            *flags,
            type=a_whole(name, *RANGES[name]),
            default=getattr(defaults, name),
            metavar=metavar,
            help=f"{about} (default: %(default)s)",
        )
    add(
        "--ticks",
        type=a_whole("--ticks", 1, LAST_TICK),
        metavar="N",
        help="how long to run at most (default: a million, or until every --program has ended)",
    )
    for name, about in _BAND_FLAGS.items():
        about += f" (default: {getattr(defaults, name)})"
        add(f"--{name}", type=a_real(name), metavar="RATE", help=about)
    add_reading_flags(parser)
    add_format(parser)


def _parse_policies(text: str) -> list[str]:
    names = [name.strip().lower() for name in split_list(text)]
    if names == [ALL]:
        return list(POLICIES)
    for name in names:
        if name not in POLICIES:
            advice = suggestion(name, POLICIES) or f": choose from {join_words(POLICIES)}"
            raise InputError(f"the machine has no policy {name!r}{advice}")
    return list(dict.fromkeys(names))


def run(arguments: argparse.Namespace) -> int:
    usual = PolicySettings(m1=MachineSettings.m1, m2=MachineSettings.m2)
    band = usual.changed(m1=arguments.m1, m2=arguments.m2)
    traces = _read_programs(arguments)
    if traces:
        jobs = tuple(ProgramSpec(trace=text) for text in arguments.program)
        loads = arguments.programs or [len(jobs)]
        ticks = arguments.ticks
    else:
        jobs = (ProgramSpec(),)
        loads = arguments.programs or _DEFAULT_LOADS
        # Generated programs never end.
        ticks = arguments.ticks or _DEFAULT_TICKS
    shared = {name: getattr(arguments, name) for name in _NUMBER_FLAGS}
    shared.update(m1=band.m1, m2=band.m2)
    runs = [
        MachineSettings(policy, jobs=jobs, programs=load, **shared)
        for policy in arguments.policy
        for load in loads
    ]
    if max(loads) < len(jobs):
        notify(f"--programs {max(loads)} leaves out some of the {len(jobs)} given by --program.")
    mention_reach(band.m1)
    outcomes = with_progress("Running", _measure_each(runs, ticks, traces.__getitem__))
    data = shared | {"rows": [asdict(outcome) for outcome in outcomes]}
    return emit(
        arguments, data, lambda: _table(arguments, outcomes), lambda: _chart(arguments, outcomes)
    )


def _read_programs(arguments: argparse.Namespace) -> dict[str, Trace]:
    """The trace of each --program, by the text that named it."""
    options = read_options(arguments)
    if options != DEFAULTS and not arguments.program:
        raise InputError("the flags that say how a source is read need a --program to read")
    traces = {}
    for text in dict.fromkeys(arguments.program):
        result = read(text, options)
        traces[text] = result.trace
        for notice in result.notices:
            notify(notice)
    return traces


def _measure_each(
    runs: list[MachineSettings], ticks: int | None, traces: Traces
) -> Work[list[Outcome]]:
    outcomes = []
    for index, settings in enumerate(runs):
        outcome = yield from stage(measure(settings, ticks, traces), index, len(runs))
        outcomes.append(outcome)
    return outcomes


def _title(arguments: argparse.Namespace) -> str:
    frames = count(arguments.frames, "frame")
    traverse = count(arguments.traverse, "tick")
    return f"{frames}, T = {arguments.window}, {traverse} a page"


def _table(arguments: argparse.Namespace, outcomes: list[Outcome]) -> Table:
    rows: list[list[Cell]] = [[getattr(outcome, name) for name in _COLUMNS] for outcome in outcomes]
    if arguments.format == "csv":
        return Table(list(_COLUMNS), rows)
    # A rule goes between the policies, unless each has only one row.
    rows_per_policy = len(rows) // len(arguments.policy)
    rules = range(rows_per_policy, len(rows), rows_per_policy) if rows_per_policy > 1 else ()
    note = "Utilization is references ÷ ticks. Mean Σw counts active and inactive programs."
    return Table(list(_COLUMNS.values()), rows, _title(arguments), [note], rules)


def _chart(arguments: argparse.Namespace, outcomes: list[Outcome]) -> Chart:
    series = []
    for policy in arguments.policy:
        points = sorted(
            (outcome.programs, outcome.utilization)
            for outcome in outcomes
            if outcome.policy == policy
        )
        loads, utilizations = zip(*points, strict=True)
        series.append(Series(policy, loads, utilizations, hue=POLICIES.index(policy)))
    x = Axis("programs", integer=True)
    y = Axis("utilization", 0, 1, percent=True)
    return Chart(_title(arguments), x, y, series)
