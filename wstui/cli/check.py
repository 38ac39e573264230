"""`wstui check`: mark the learner's own answer, and say where and why it parts from the model's."""

import argparse
import json
import os
import sys
from contextlib import nullcontext
from dataclasses import asdict, replace
from pathlib import Path
from typing import get_args

from wstui.cli.band import add_band
from wstui.cli.flags import POLICY_FLAGS, a_whole, add_window, checked
from wstui.cli.output import add_format, in_ascii, notify, text_width, with_progress
from wstui.cli.source import add_source, read_source
from wstui.course.homework.answers import Answer, Kind, kind_of, read_answer
from wstui.course.homework.checking import Verdict, check
from wstui.course.homework.conventions import Problem
from wstui.course.values import Value, in_order
from wstui.model.index import GapIndex
from wstui.policies.defaults import suggested
from wstui.policies.settings import PolicySettings, overridden
from wstui.policies.table import POLICIES, policy_named
from wstui.render.export import write_table
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.render.line import plain_text, wrap
from wstui.util.errors import InputError
from wstui.util.text import count
from wstui.views.policies.cells import described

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
    add = parser.add_argument
    add(
        "--policy",
        type=checked(lambda text: policy_named(text.strip().lower()).name),
        default="ws",
        metavar="NAME",
        help=f"one of {', '.join(POLICIES)} (default: ws)",
    )
    add_window(parser)
    add("--frames", type=a_whole("frames"), metavar="N", help="for lru, fifo, clock and opt")
    add_band(parser, "one that suits the source", "likewise")
    add("--load-bit", type=a_whole("load-bit", 0, 1), metavar="0|1", help="for clock (default: 1)")
    about = "Give one, as text, a file or -. Exit status: 0 if it is the model's answer, else 1."
    answers = parser.add_argument_group("your answer", about).add_mutually_exclusive_group()
    for name, (metavar, help) in _HELP.items():
        answers.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=help)
    add_format(parser, "text", "json")


def run(arguments: argparse.Namespace) -> int:
    kind = POLICIES[arguments.policy]
    for name, flag in POLICY_FLAGS.items():
        if getattr(arguments, name) is not None and name not in kind.takes:
            size = POLICY_FLAGS[kind.takes[0]]
            raise InputError(f"{flag} is not for {kind.name}, which takes {size}: see --policy")
    gap_index = with_progress("Indexing", GapIndex.build(read_source(arguments).trace))
    problem = Problem(gap_index, kind.name, _settings(arguments, gap_index))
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


def _settings(arguments: argparse.Namespace, gap_index: GapIndex) -> PolicySettings:
    takes, base = POLICIES[arguments.policy].takes, PolicySettings()
    left_out = [name for name in takes if getattr(arguments, name) is None and name != "load_bit"]
    if left_out:
        base = with_progress("Measuring", suggested(gap_index))
    load_bit = base.load_bit if arguments.load_bit is None else arguments.load_bit
    base = replace(base, window=arguments.window or base.window)
    settings = overridden(base, arguments.frames, arguments.m1, arguments.m2, load_bit)
    if assumed := [f"{POLICY_FLAGS[name]} {getattr(settings, name):g}" for name in left_out]:
        notify(f"Using {' '.join(assumed)}. If your question says otherwise, give that instead.")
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
    notify(f"{described(problem.policy, problem.settings)}; {count(problem.length, 'reference')}.")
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
