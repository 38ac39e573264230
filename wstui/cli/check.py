"""`wstui check`: mark the learner's own answer, and say where and why it parts from the model's."""

import argparse
import json
import os
import sys
from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import get_args

from wstui.cli import policy_flags
from wstui.cli.output import add_format, in_ascii, notify, text_width, with_progress
from wstui.cli.source import add_source, read_source
from wstui.course.homework.answers import Answer, Kind, kind_of, read_answer
from wstui.course.homework.checking import Verdict, check
from wstui.course.homework.conventions import Problem
from wstui.course.values import Value, in_order
from wstui.model.index import GapIndex
from wstui.policies.defaults import MEASURED, suggested, unmeasured
from wstui.policies.info import PolicyInfo
from wstui.policies.registry import PARAMETERS, POLICIES
from wstui.policies.settings import PolicySettings, check_reachable
from wstui.render.export import write_table
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.render.line import plain_text, wrap
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

EXAMPLES = (
    "wstui check figure-3 -T 4 --faults 8",
    "wstui check '1 2 1 3 3' -T 3 --sizes '1 2 2 3 2'",
    "wstui check '1 2 3 1 4' --policy lru --frames 3 --sets '1 | 1 2 | 1 2 3 | 1 2 3 | 1 3 4'",
    "wstui check belady --policy fifo --frames 4 --sets mine.txt",
)
_LARGEST_ANSWER = 1_000_000
_MOST_LISTED = 5000
_HELP = {
    "faults": ("N", "how many faults, or missing references"),
    "fault_times": ("LIST", "the times at which they come"),
    "sizes": ("LIST", "the size at each time"),
    "sets": ("SETS", "the pages at each time, as '1 | 1 3' or '{1} {1,3}'"),
    "answer": ("TEXT", "a count, sizes or sets, whichever it looks like"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "--policy",
        default="ws",
        metavar="NAME",
        help=f"one of {', '.join(POLICIES)}, or a file of your own (default: ws)",
    )
    policy_flags.add_parameter_flags(parser)
    about = "Give one, as text, a file or -. Exit status: 0 if it is the model's answer, else 1."
    answers = parser.add_argument_group("your answer", about).add_mutually_exclusive_group()
    for name, (metavar, help) in _HELP.items():
        answers.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=help)
    add_format(parser, "text", "json")


add_late_arguments = policy_flags.add_own_parameter_flags


def run(arguments: argparse.Namespace) -> int:
    policy = policy_flags.parse_policy(arguments.policy)
    flags = {each.name: each.flag for each in (*PARAMETERS.values(), *policy.parameters)}
    for name in policy_flags.unused(policy_flags.typed_values(arguments), [policy]):
        takes = join_words([flags[each] for each in policy.takes]) or "no parameters"
        raise InputError(
            f"{flags[name]} is not for {policy.name}, which takes {takes}: see --policy"
        )
    gap_index = with_progress("Indexing", GapIndex.build(read_source(arguments).trace))
    problem = Problem(gap_index, policy, _settings(arguments, policy, gap_index))
    answer = _answer(arguments, problem)
    verdict = check(problem, answer)
    if arguments.format == "json":
        print(json.dumps(_record(problem, answer, verdict)))
    else:
        with ascii_only(in_ascii(arguments)):
            parts = [plain_text(wrap(text_width(), text)) + "\n" for text in verdict.paragraphs]
            parts += [write_table(verdict.table, "text", text_width())] if verdict.table else []
            sys.stdout.write(ascii_text("\n".join(parts)))
    return int(verdict.word != "right")


def _settings(
    arguments: argparse.Namespace, policy: PolicyInfo, gap_index: GapIndex
) -> PolicySettings:
    values = policy_flags.given_values(arguments, [policy])
    left_out = policy_flags.left_out(values, [policy])
    settings = unmeasured(gap_index.trace)
    if any(name in MEASURED for name in left_out):
        settings = with_progress("Measuring", suggested(gap_index))
    settings = settings.changed(**values)
    check_reachable(settings.m1, settings.m2)
    if left_out:
        assumed = policy_flags.as_flags(left_out, settings)
        notify(f"Using {assumed}. If your question says otherwise, give that instead.")
    return settings


def _answer(arguments: argparse.Namespace, problem: Problem) -> Answer:
    labels = problem.gap_index.trace.labels
    pages = tuple(labels) if len(labels) <= _MOST_LISTED else ()
    for kind in get_args(Kind):
        if (given := getattr(arguments, kind)) is not None:
            return read_answer(kind, _text(given, arguments), pages)
    if arguments.answer is None and arguments.source != ["-"] and sys.stdin and sys.stdin.isatty():
        text = _asked(problem)
    else:
        text = _text("-" if arguments.answer is None else arguments.answer, arguments)
    if not text.strip():
        raise InputError("there is no answer to check: give --faults, --sizes or --sets")
    answer = read_answer(kind_of(text), text, pages)
    what = "a count of faults" if answer.kind == "faults" else answer.kind
    notify(f"Read your answer as {what}.")
    return answer


def _asked(problem: Problem) -> str:
    notify(f"{problem.policy.described(problem.settings)}; {count(problem.length, 'reference')}.")
    notify("Type the number of faults; or the sizes, as 1 2 3; or the sets, as 1 | 1 3 | 1 2 3.")
    print("Your answer: ", end="", file=sys.stderr, flush=True)
    return sys.stdin.buffer.readline(_LARGEST_ANSWER).decode(errors="replace")


def _text(given: str, arguments: argparse.Namespace) -> str:
    """The answer itself, or what the file that it names holds."""
    if given != "-" and (given.isdigit() or not os.path.lexists(given)):
        if given.lower().endswith((".txt", ".csv", ".md")):
            raise InputError(f"there is no file {given!r:.200}")
        return given
    if given == "-" and (arguments.source == ["-"] or not sys.stdin):
        raise InputError("standard input cannot bring the answer: give --faults, --sizes or --sets")
    try:
        with nullcontext(sys.stdin.buffer) if given == "-" else Path(given).open("rb") as file:
            data = file.read(_LARGEST_ANSWER + 1)
        if len(data) > _LARGEST_ANSWER:
            raise InputError(f"{given} is too large to be an answer")
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise InputError(f"cannot read {given}: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise InputError(f"the answer in {given} is not text") from error


def _plain(value: Value) -> object:
    return in_order(value) if isinstance(value, frozenset) else value


def _record(problem: Problem, answer: Answer, verdict: Verdict) -> dict[str, object]:
    parting = verdict.parting
    return {
        **problem.totals.record(),
        "references": problem.length,
        "answer": answer.kind,
        "right": verdict.word == "right",
        "verdict": verdict.word,
        "conventions": [" and ".join(one.name for one in found) for found in verdict.explanations],
        "first_difference": parting and {name: _plain(v) for name, v in asdict(parting).items()},
        "message": " ".join(verdict.paragraphs),
    }
