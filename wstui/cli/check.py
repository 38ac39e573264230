"""`wstui check`: marks a learner's own answer, and says where and why it leaves the model's."""

import argparse
import os
import sys
from contextlib import nullcontext
from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import IO, Any, BinaryIO, cast, get_args

from wstui.cli import policy_flags
from wstui.cli.flags import a_whole
from wstui.cli.output import add_format, in_ascii, notify, print_json, text_width, with_progress
from wstui.cli.source import add_source, read, read_options, source_text
from wstui.course.homework.answers import AnswerKind, Problem
from wstui.course.homework.checking import Verdict, check_text, name_of
from wstui.course.homework.conventions.base import Convention
from wstui.course.homework.conventions.search import LONGEST_COMPARED
from wstui.course.homework.parsing.interpretations import Interpretation
from wstui.course.values import in_order
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.errors import PolicyError
from wstui.policies.info import PolicyInfo
from wstui.policies.registry import PARAMETERS
from wstui.policies.settings import check_reachable
from wstui.readers.chunks import decode_text
from wstui.readers.files import read_stream
from wstui.readers.sources import classify
from wstui.render.export import SUFFIXES, write_table
from wstui.render.glyphs import ascii_only, ascii_text
from wstui.render.line import plain_text, wrap
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

EXAMPLES = (
    "wstui check figure-3 -T 4 --faults 8",
    'wstui check "1 2 1 3 3" -T 3 --sizes "1 2 2 3 2"',
    'wstui check "1 2 1 3" --policy lru --frames 2 --sets "1 | 1 2 | 1 2 | 1 3"',
    'wstui check silberschatz-window -T 10 --at 26 --answer "{3,4}"',
    "wstui check belady --policy fifo --frames 4 --answer my-table.csv",
)
_LARGEST_ANSWER = 1_000_000
_LARGEST_SOURCE_KEPT = 1_000_000
_FILE_SUFFIXES = (*SUFFIXES.values(), ".tsv", ".json", ".xlsx", ".ods")
_HELP = {
    "faults": ("N", "how many faults, or missing references"),
    "write_backs": ("N", "how many dirty pages are written back"),
    "fault_times": ("LIST", 'the times of the faults, as "1-4, 7", or a row of F and H'),
    "sizes": ("LIST", "the size at each time"),
    "sets": ("SETS", 'the pages at each time, as "1 | 1 3", as "{1} {1,3}", or as a table'),
    "answer": ("TEXT", "any of these, whichever it looks like"),
}
_FIRST_LINE = Convention(
    "first line left out",
    "the first line of the source is not part of the string. If that line is a heading or a "
    "count, add --lines 2-",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    policy_flags.add_policy_flag(parser, "ws")
    about = (
        "Give one of these as text, as a file's name, or as - for standard input.\n"
        "The exit status is 0 if it is the model's answer, and 1 if it is not."
    )
    group = parser.add_argument_group("your answer", about)
    answers = group.add_mutually_exclusive_group()
    for name, (metavar, help) in _HELP.items():
        answers.add_argument(f"--{name.replace('_', '-')}", metavar=metavar, help=help)
    group.add_argument(
        "--at",
        type=a_whole("--at"),
        metavar="t",
        help="check only the set or size at this time (default for a lone set: the last)",
    )
    add_format(parser, "text", "json")
    policy_flags.add_parameter_flags(parser)
    add_source(parser)


add_late_arguments = policy_flags.add_own_parameter_flags


def run(arguments: argparse.Namespace) -> int:
    policy = policy_flags.parse_policy("ws" if arguments.policy is None else arguments.policy)
    _refuse_unused_parameters(arguments, policy)
    source = _Source(arguments)
    problem = _problem(arguments, policy, source.read())
    if assumed := policy_flags.left_out(problem.stated, [policy]):
        flags = policy_flags.as_flags(assumed, problem.settings)
        notify(f"Using {flags}. If your question says otherwise, give that instead.")

    kind, text = _answer(arguments, problem)
    reading, verdict = _marked(arguments, source, problem, kind, text)
    if arguments.format == "json":
        print_json(_record(problem, reading, verdict))
    else:
        with ascii_only(in_ascii(arguments)):
            sys.stdout.write(ascii_text(_report(reading, verdict)))
    return 0 if verdict.word == "right" else 1


# The problem


def _refuse_unused_parameters(arguments: argparse.Namespace, policy: PolicyInfo) -> None:
    flags = {each.name: each.flag for each in (*PARAMETERS.values(), *policy.parameters)}
    for name in policy_flags.unused(policy_flags.typed_values(arguments), [policy]):
        takes = join_words([flags[each] for each in policy.takes]) or "no parameters"
        raise InputError(
            f"{flags[name]} is not for {policy.name}, which takes {takes}. Name the policy of your "
            "question, as in --policy fifo, lru, opt or clock"
        )


class _RememberingPipe:
    """A pipe that keeps the start of what is read from it."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream
        self.kept = bytearray()

    def seekable(self) -> bool:
        return False

    def read(self, size: int = -1) -> bytes:
        data = self.stream.read(size)
        if len(self.kept) <= _LARGEST_SOURCE_KEPT:
            self.kept += data
        return data


class _Source:
    """The command's SOURCE, which may have to be read a second time."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.text = source_text(arguments)
        self.options = read_options(arguments)
        self.pipe: _RememberingPipe | None = None

    def read(self) -> Trace:
        if self.text == "-" and sys.stdin and not sys.stdin.buffer.seekable():
            self.pipe = _RememberingPipe(sys.stdin.buffer)
            work = read_stream(cast(BinaryIO, self.pipe), self.options)
            result = with_progress("Reading", work)
        else:
            result = read(self.text, self.options)
        for notice in result.notices:
            notify(notice)
        return result.trace

    def without_first_line(self) -> Trace | None:
        """None if that would make no sense. Raises InputError if nothing can be read there."""
        options = replace(self.options, lines="2-")
        origin = classify(self.text)
        if self.options.lines or origin == "bundled":
            return None
        if self.pipe:
            if len(self.pipe.kept) > _LARGEST_SOURCE_KEPT:
                return None
            return with_progress("Reading", read_stream(BytesIO(self.pipe.kept), options)).trace
        if origin == "stdin":
            sys.stdin.buffer.seek(0)
        # A named pipe would wait for a second writer.
        if origin == "file" and not Path(self.text).is_file():
            return None
        return read(self.text, options).trace


def _problem(arguments: argparse.Namespace, policy: PolicyInfo, trace: Trace) -> Problem:
    values = policy_flags.given_values(arguments, [policy])
    gap_index = with_progress("Indexing", GapIndex.build(trace))
    left_out = policy_flags.left_out(values, [policy])
    settings = policy_flags.suited_settings(trace, gap_index, left_out).changed(**values)
    check_reachable(settings.m1, settings.m2)
    return Problem(gap_index, policy, settings, frozenset(values))


# The answer


def _answer(arguments: argparse.Namespace, problem: Problem) -> tuple[AnswerKind | None, str]:
    """The kind of answer, if a flag says it, and its text."""
    for kind in get_args(AnswerKind):
        given = getattr(arguments, kind)
        if given is not None:
            return kind, _text(given, arguments)
    if arguments.answer is None and arguments.source != ["-"] and sys.stdin and sys.stdin.isatty():
        text = _ask(problem)
    else:
        text = _text("-" if arguments.answer is None else arguments.answer, arguments)
    if not text.strip():
        raise InputError("there is no answer to check: give --faults, --sizes or --sets")
    return None, text


def _ask(problem: Problem) -> str:
    notify(f"{problem.title}; {count(problem.length, 'reference')}.")
    notify("Type the number of faults; or the sizes, as 1 2 3; or the sets, as 1 | 1 3 | 1 2 3.")
    notify("For a table, press ctrl+c, and run the command again with --answer - at its end.")
    print("Your answer: ", end="", file=sys.stderr, flush=True)
    return decode_text(sys.stdin.buffer.readline(_LARGEST_ANSWER))


def _text(given: str, arguments: argparse.Namespace) -> str:
    """The answer itself, or what the file that it names holds."""
    if given != "-" and (given.isdigit() or not os.path.lexists(given)):
        if given.lower().endswith(_FILE_SUFFIXES):
            raise InputError(f"there is no file {given!r:.200}")
        return given
    if given == "-" and (arguments.source == ["-"] or not sys.stdin):
        raise InputError("standard input cannot bring the answer: give --faults, --sizes or --sets")
    if given == "-" and sys.stdin.isatty():
        end = "ctrl+z and enter" if sys.platform == "win32" else "ctrl+d"
        notify(f"Type or paste your answer. Then press {end} on a new line.")
    try:
        with nullcontext(sys.stdin.buffer) if given == "-" else Path(given).open("rb") as file:
            data = file.read(_LARGEST_ANSWER + 1)
    except OSError as error:
        raise InputError(f"cannot read {given}: {error.strerror}") from error
    if len(data) > _LARGEST_ANSWER:
        raise InputError(f"{given} is too large to be an answer")
    text = decode_text(data)
    if "\0" in text:
        raise InputError(f"the answer in {given} is not text. Save a spreadsheet as CSV first")
    return text


# The verdict


def _marked(
    arguments: argparse.Namespace,
    source: _Source,
    problem: Problem,
    kind: AnswerKind | None,
    text: str,
) -> tuple[Interpretation, Verdict]:
    """Many homework files begin with a count, which is easily taken for the first reference."""

    def fits_without_first_line() -> bool:
        if problem.length > LONGEST_COMPARED:
            return False
        try:
            trace = source.without_first_line()
            if trace is None:
                return False
            shorter = _problem(arguments, problem.policy, trace)
            return check_text(shorter, text, kind, arguments.at)[1].word == "right"
        except InputError:
            return False

    try:
        reading, verdict = check_text(problem, text, kind, arguments.at)
    except PolicyError:
        raise
    except InputError as error:
        if not fits_without_first_line():
            raise
        advice = f"But the answer is right if {_FIRST_LINE.words}."
        raise InputError(f"{str(error).removesuffix('.')}. {advice}") from error
    if verdict.word != "right" and fits_without_first_line():
        opening = (
            f"Right if {_FIRST_LINE.words}.",
            "With that line in the string, it is not the model's answer.",
        )
        rest = verdict.paragraphs if verdict.word == "unfinished" else verdict.paragraphs[1:]
        verdict = replace(
            verdict,
            word="convention",
            paragraphs=(*opening, *rest),
            explanations=((_FIRST_LINE,), *verdict.explanations),
        )
    return reading, verdict


def _report(reading: Interpretation, verdict: Verdict) -> str:
    width = text_width()
    first, *rest = verdict.paragraphs
    parts = [plain_text(wrap(width, text)) + "\n" for text in (first, reading.described(), *rest)]
    if verdict.table:
        parts.append(write_table(verdict.table, "text", width))
    return "\n".join(parts)


def _plain(value: object) -> object:
    return in_order(value) if isinstance(value, frozenset) else value


def _record(problem: Problem, reading: Interpretation, verdict: Verdict) -> dict[str, Any]:
    answer = reading.answer
    first_difference = None
    if mismatch := verdict.mismatch:
        first_difference = {
            "t": mismatch.t,
            "given": _plain(mismatch.given),
            "expected": _plain(mismatch.expected),
            "reason": verdict.reason,
        }
    steps = [
        {"t": column.t, "pages": _plain(column.pages), "size": column.size, "fault": column.fault}
        for column in answer.columns_for(problem)
    ]
    return {
        **problem.totals.record(),
        "references": problem.length,
        "answer": answer.kind,
        "read_as": reading.described(),
        "given": {"total": answer.total, "steps": steps},
        "right": verdict.word == "right",
        "verdict": verdict.word,
        "conventions": [name_of(explanation) for explanation in verdict.explanations],
        "first_difference": first_difference,
        "message": " ".join(verdict.paragraphs),
    }
