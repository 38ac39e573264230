"""`wstui test-policy`: does a policy give up the same pages as another?

The search is in `policies/own/differences.py`. A policy file runs only in another process, so that
there is a verdict to print even if it crashes or never returns.
"""

import argparse
import json
import time
from collections.abc import Sequence
from contextlib import closing
from itertools import pairwise
from pathlib import Path
from textwrap import wrap

from wstui.cli import policy_flags
from wstui.cli.flags import a_list, a_real, add_output, add_windows, command_line
from wstui.cli.output import (
    add_format,
    check_output,
    in_ascii,
    save_output,
    text_width,
    with_progress,
)
from wstui.policies.errors import PolicyError
from wstui.policies.info import PolicyInfo
from wstui.policies.names import names_a_file
from wstui.policies.own.differences import Comparison, Difference, compare, flags_of
from wstui.policies.own.isolation import run_isolated
from wstui.policies.own.loading import load_isolated, name_as_typed
from wstui.policies.own.source import PolicySource
from wstui.policies.own.trials import Choices
from wstui.policies.registry import policy_named
from wstui.policies.settings import PolicySettings
from wstui.policies.steps import PolicyStep
from wstui.render.export import write_table
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.util.errors import InputError
from wstui.util.progress import Result, Work, finish
from wstui.util.text import count, join_words, printable
from wstui.views.policies.cells import steps_table

EXAMPLES = (
    "wstui test-policy mine.py --against lru",
    "wstui test-policy mine.py --against aging --frames 4 --period 5 --bits 4",
    "wstui test-policy clock --against fifo",
    "wstui test-policy mine.py --against lru --format gradescope -o results.json",
)
# The longest that loading a file, or the whole comparison, may take.
MOST_SECONDS = 60.0
# What is tried of a setting that no flag gives.
_USUAL_CHOICES = {"frames": range(1, 41), "window": range(1, 41), "period": range(1, 41)}
_MOST_FRAMES = 256
_LONGEST_STRING_SHOWN = 300
_GRADESCOPE_WIDTH = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("policy", metavar="POLICY", help="a file, as mine.py or mine.py:Class, or a built-in name")
    add("--against", required=True, metavar="POLICY", help="the policy that is known to be right")
    add(
        "--frames",
        type=a_list("frames"),
        metavar="LIST",
        help="the sizes of memory, such as 3,4 or 1-8 (default: 1-40)",
    )
    add_windows(parser, "1-40")
    add_format(parser, "text", "json", "gradescope")
    add(
        "--points",
        type=a_real("--points"),
        default=1,
        metavar="X",
        help="the marks that Gradescope gives for a pass (default: 1)",
    )
    add_output(parser, "save the result instead of printing it")
    policy_flags.add_parameter_flags(parser, without=("frames", "window"))


def add_late_arguments(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    """Load the files, for their parameters' flags. An error waits until the format is known."""
    loaded: dict[str, PolicyInfo | InputError] = {}
    for before, word in pairwise(["", *words]):
        name = word.removeprefix("--against=")
        if names_a_file(name) and not name.startswith("-") and before not in ("-o", "--output"):
            try:
                policy = loaded[name] = _load(name)
                policy_flags.add_flags_of(parser, policy)
            except InputError as error:
                loaded[name] = error
    if any(isinstance(each, InputError) for each in loaded.values()):
        # The flags that a broken file would have had must not hide its error.
        flags = {word.partition("=")[0] for word in words if word.startswith("--")}
        for flag in flags - {"--", *parser._option_string_actions}:
            parser.add_argument(flag, nargs="?", dest="ignored", help=argparse.SUPPRESS)
    parser.set_defaults(loaded=loaded)


def _load(name: str) -> PolicyInfo:
    if not names_a_file(name):
        return policy_named(name)
    return finish(_in_time(load_isolated(PolicySource.read(name)), f"loading {name}"))


def _in_time(work: Work[Result], what: str) -> Work[Result]:
    """The watchdog stops a call that never returns, but not a great many that are slow."""
    deadline = time.monotonic() + MOST_SECONDS
    with closing(work):
        while time.monotonic() < deadline:
            try:
                yield next(work)
            except StopIteration as stop:
                result: Result = stop.value
                return result
    raise PolicyError(f"{what} was stopped, as it had not finished after {MOST_SECONDS:g} seconds")


def run(arguments: argparse.Namespace) -> int:
    check_output(arguments)
    try:
        policies = [_chosen(arguments, name) for name in (arguments.policy, arguments.against)]
        comparison = _compare(arguments, policies)
    except InputError as error:
        if arguments.format == "gradescope":
            save_output(arguments, _gradescope(arguments, printable(str(error)), passed=False))
        raise

    same = comparison.difference is None
    with ascii_only(in_ascii(arguments)):
        if arguments.format == "json":
            text = json.dumps(_record(comparison, policies)) + "\n"
        elif arguments.format == "gradescope":
            text = _gradescope(arguments, _report(comparison, policies, _GRADESCOPE_WIDTH), same)
        else:
            text = _report(comparison, policies, text_width())
    save_output(arguments, text)
    return 0 if same else 1


def _chosen(arguments: argparse.Namespace, name: str) -> PolicyInfo:
    loaded: PolicyInfo | InputError = arguments.loaded.get(name) or _load(name)
    if isinstance(loaded, InputError):
        raise loaded
    return loaded


def _compare(arguments: argparse.Namespace, policies: Sequence[PolicyInfo]) -> Comparison:
    policy, against = policies
    values = policy_flags.given_values(arguments, policies)
    settings = PolicySettings().changed(**values)
    sizes = {name: getattr(arguments, name) for name in ("frames", "window")}
    sizes = {name: sorted(set(listed)) for name, listed in sizes.items() if listed}
    if max(sizes.get("frames", [0])) > _MOST_FRAMES:
        raise InputError(f"test-policy tries at most {_MOST_FRAMES} frames")
    # The seed chooses the strings too, so it is never unused.
    policy_flags.mention_unused([name for name in (*sizes, *values) if name != "seed"], policies)
    choices: Choices = {
        name: sizes.get(name, usual)
        for name, usual in _USUAL_CHOICES.items()
        if name not in values and name in (*policy.takes, *against.takes)
    }

    request = (policy, against, settings, choices, str(values.get("seed", 1)))
    files = [each.origin for each in policies if isinstance(each.origin, PolicySource)]
    work = run_isolated(files[0], compare, *request) if files else compare(*request)
    return with_progress("Comparing", _in_time(work, f"comparing {policy.name}"))


def _record(comparison: Comparison, policies: Sequence[PolicyInfo]) -> dict[str, object]:
    difference = comparison.difference
    if difference is None:
        return {"same": True, "references": None, "frames": None, "tried": comparison.strings_tried}
    policy, against = policies
    trial = difference.trial
    return {
        "same": False,
        "references": [str(reference) for reference in trial.references],
        "frames": None,
        **policy.values(trial.settings),
        **against.values(trial.settings),
        "t": difference.steps[-1].t,
        "evicted": _evicted(difference, difference.steps[-1]),
        "expected": _evicted(difference, difference.expected_steps[-1]),
    }


def _gradescope(arguments: argparse.Namespace, report: str, passed: bool) -> str:
    """Gradescope's results.json, with one test. Its texts are marked as plain, not as HTML."""
    score = arguments.points if passed else 0
    test = {
        "name": printable(f"{Path(arguments.policy).name} against {Path(arguments.against).name}"),
        "name_format": "text",
        "score": score,
        "max_score": arguments.points,
        "status": "passed" if passed else "failed",
        "output": report,
        "output_format": "text",
    }
    return json.dumps({"score": score, "tests": [test]}, indent=2) + "\n"


def _report(comparison: Comparison, policies: Sequence[PolicyInfo], width: int) -> str:
    policy, against = policies
    difference = comparison.difference
    if difference is None:
        sentence = (
            f"No difference was found. {policy.name} agrees with {against.name} "
            f"on all {comparison.strings_tried:,} strings that were tried."
        )
        return ascii_text(_paragraph(sentence, width))

    trial = difference.trial
    flags = flags_of(policies, trial.settings)
    opening = f"{policy.name} and {against.name} differ. The shortest string found has "
    opening += count(len(trial), "reference") + (f", and is run with {flags}" if flags else "")
    string = " ".join(map(str, trial.references))
    parts = []
    if len(trial) <= _LONGEST_STRING_SHOWN:
        parts += [_paragraph(f"{opening}:", width), _paragraph(string, width, indent="    ")]
    else:
        parts.append(_paragraph(f"{opening}. To get the whole of it, add --format json.", width))
    parts.append(_paragraph(_first_difference(difference, policy, against), width))
    for steps in (difference.steps, difference.expected_steps):
        parts.append(write_table(steps_table(steps, trial.trace), "text", width))
    if len(trial) == difference.steps[-1].t and len(string) < width:
        names = f"{_as_typed(policy)},{_as_typed(against)}"
        command = command_line("wstui", "faults", string, "--policy", names)
        parts.append(printable(f"To run it again: {command} {flags} --steps") + "\n")
    return ascii_text("\n".join(parts))


def _as_typed(policy: PolicyInfo) -> str:
    return name_as_typed(policy.origin) if isinstance(policy.origin, PolicySource) else policy.name


def _paragraph(text: str, width: int, indent: str = "") -> str:
    lines = wrap(text, max(1, width - len(indent)), break_long_words=False, break_on_hyphens=False)
    return "".join(f"{indent}{line}\n" for line in lines)


def _first_difference(difference: Difference, policy: PolicyInfo, against: PolicyInfo) -> str:
    step = difference.steps[-1]
    expected = difference.expected_steps[-1]
    page = difference.trial.trace.labels[step.page]
    if step.fault != expected.fault:
        dropping, keeping = (policy, against) if step.fault else (against, policy)
        return (
            f"At t={step.t}, {dropping.name} has just released page {page}, so it faults. "
            f"{keeping.name} still holds that page."
        )
    verb = "replaces" if policy.fixed_space else "releases"
    right = _evicted(difference, expected)
    sentence = (
        f"At t={step.t}, page {page} {'faults' if step.fault else 'is a hit'}. "
        f"{policy.name} {verb} {_pages(_evicted(difference, step))}, "
        f"but {against.name} {verb} {_pages(right)}."
    )
    _, has_reason, reason = expected.reason.partition(f" and replaces {_pages(right)}, ")
    if has_reason:
        sentence = f"{sentence.removesuffix('.')}, {reason.partition('. ')[0].removesuffix('.')}."
    return sentence


def _evicted(difference: Difference, step: PolicyStep) -> list[str]:
    return [difference.trial.trace.labels[page] for page in sorted(step.evicted)]


def _pages(names: Sequence[str]) -> str:
    if not names:
        return "no page"
    return f"page {names[0]}" if len(names) == 1 else f"pages {join_words(names)}"
