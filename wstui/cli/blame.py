"""`wstui blame`: a recording's faults by variable and by source line, or two compared."""

import argparse
from collections.abc import Iterator
from typing import NamedTuple

from wstui.cli import blame_tables, policy_flags
from wstui.cli.flags import a_whole
from wstui.cli.output import add_format, emit, notify, with_progress
from wstui.cli.several_sources import about, read_sources
from wstui.cli.source import add_source
from wstui.model.blame import Blame
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.analysis.faulting import fault_flags
from wstui.policies.info import PolicyInfo
from wstui.policies.settings import PolicySettings
from wstui.util.errors import InputError

EXAMPLES = (
    "wstui blame multiply-naive --policy lru --frames 16",
    "wstui blame multiply-naive --policy ws -T 100 --only data",
    "wstui blame multiply-naive multiply-blocked --frames 32     what changed",
)
_NOT_A_RECORDING = (
    "This trace does not say which variables and lines its references come from. "
    "To get one that does, compile with -g and run: wstui record -o FILE -- PROGRAM"
)


class _Run(NamedTuple):
    name: str
    trace: Trace
    settings: PolicySettings
    blame: Blame


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    policy_flags.add_policy_flag(parser, "lru, or ws if you give -T and no --frames")
    parser.add_argument(
        "--top",
        type=a_whole("--top"),
        default=10,
        metavar="N",
        help="list the N worst, and add up the rest; JSON lists all (default: 10)",
    )
    add_format(parser)
    policy_flags.add_parameter_flags(parser)


add_late_arguments = policy_flags.add_own_parameter_flags


def run(arguments: argparse.Namespace) -> int:
    policy = _policy(arguments)
    first, *others = _runs(arguments, policy)
    title = policy.described(first.settings)
    if not others:
        return emit(
            arguments,
            blame_tables.record(first.blame),
            lambda: blame_tables.table(first.blame, title, arguments),
        )
    second = others[0]
    if first.trace.page_size != second.trace.page_size:
        notify("The two traces have pages of different sizes. To make them alike, use --page-size.")
    changes = blame_tables.Changes.between(first.blame, second.blame, first.trace, second.trace)
    names = (first.name, second.name)
    return emit(arguments, changes.record(), lambda: changes.table(names, title, arguments))


def _policy(arguments: argparse.Namespace) -> PolicyInfo:
    given = policy_flags.typed_values(arguments)
    default = "ws" if "window" in given and "frames" not in given else "lru"
    policies = policy_flags.parse_policies(arguments.policy or default)
    if len(policies) > 1:
        raise InputError("blame takes one policy. To compare several, use: wstui faults")
    return policies[0]


def _runs(arguments: argparse.Namespace, policy: PolicyInfo) -> Iterator[_Run]:
    """Both traces are run with the settings that suit the first, so that they can be compared."""
    values = policy_flags.given_values(arguments, [policy])
    PolicySettings().changed(**values)  # refuses an impossible band
    policy_flags.mention_unused(values, [policy])
    left_out = policy_flags.left_out(values, [policy])
    settings = None
    for number, (name, trace) in enumerate(read_sources(arguments)):
        if number > 1:
            raise InputError("blame takes one recording, or two to compare")
        gap_index = None
        if settings is None:
            if policy_flags.needs_measuring(left_out):
                gap_index = with_progress("Indexing", GapIndex.build(trace))
            settings = policy_flags.suited_settings(trace, gap_index, left_out).changed(**values)
            policy_flags.mention_reach(settings.m1)
            if left_out:
                flags = policy_flags.as_flags(left_out, settings)
                notify(about(name, f"Using {flags}, to suit this source."))
        advice = trace.origins.program.advice if trace.origins else _NOT_A_RECORDING
        if advice:
            notify(about(name, advice))
        work = fault_flags(trace, policy, settings, gap_index)
        faulted = with_progress(f"Running {policy.name}", work)
        yield _Run(name, trace, settings, Blame.of(trace, faulted))
