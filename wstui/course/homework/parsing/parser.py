"""Finds every way of reading an answer's text.

    readings, failure = read_answer(problem, "F F F H", kind=None, at=None)

The text is tried as a list and as a table, and each reading is judged by its shape. Which policy
would give it plays no part in that.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from wstui.course.homework.answers import MOST_STEPS, AnswerKind, GivenAnswer, Problem
from wstui.course.homework.parsing import lists
from wstui.course.homework.parsing.exports import as_plain_text
from wstui.course.homework.parsing.interpretations import Interpretation
from wstui.course.homework.parsing.pages_and_times import PageFinder, is_rising
from wstui.course.homework.parsing.table_cells import grids
from wstui.course.homework.parsing.table_layouts import TableLayout, layouts
from wstui.course.homework.parsing.table_steps import read_table
from wstui.util.errors import InputError

_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u2060\x1a]")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
# A line below a table, such as `Total page faults: 9` or `9 faults`.
_TOTAL_LINE = re.compile(
    r"^[^\w\n]{0,40}(?:total |number of |no\. of ){0,2}(?:page )?"
    r"(?:(?:faults|misses)[^\w\n]{1,9}([0-9]{1,9})|([0-9]{1,9}) (?:page )?(?:faults|misses))"
    r"[^\w\n]*$",
    re.IGNORECASE | re.MULTILINE,
)
_BOTH_TOTALS = re.compile(
    r"\s*([0-9]+ (?:page )?faults?)(?:,? and|[,;]) ([0-9]+ write[- ]?backs?)\.?\s*", re.IGNORECASE
)
# What the words before an answer say that it is.
_KIND_NAMED: dict[str, AnswerKind] = {
    r"\bwrite[ -]?backs?\b": "write_backs",
    r"^\W*(?:(?:page )?(?:faults?|miss(?:es)?) (?:occur )?at|fault times|times)\b": "fault_times",
    r"^\W*t *=[^:={}\n]*[,-][^:={}\n]*$": "fault_times",
    r"^\W*(?:sizes?|wss|(?-i:w)(?:\([^()]*\))?) *[:=][^{}]*$|^\|": "sizes",
    r"^\W*sets? *[:=]|\{": "sets",
}
# How telling a failure is. Most answers on one line are lists, and most on several are tables.
# A table gains 1 for each label that is known.
_AS_LIST_ON_LINES = 0.5
_AS_TABLE = 0.75
_AS_LIST_ON_ONE_LINE = 1


@dataclass
class _Attempts:
    """The readings that have worked, and the most telling of the failures."""

    readings: list[Interpretation] = field(default_factory=list)
    failure: InputError | None = None
    weight: float = -1

    def make(self, read: Callable[[], list[Interpretation]], weight: float) -> None:
        """`weight` says how much the text looks like what `read` expects."""
        try:
            self.readings += read()
        except InputError as error:
            self.note(error, weight)

    def note(self, error: InputError, weight: float) -> None:
        if weight > self.weight:
            self.failure = error
            self.weight = weight


def read_answer(
    problem: Problem, text: str, kind: AnswerKind | None = None, at: int | None = None
) -> tuple[list[Interpretation], InputError | None]:
    """The readings, likeliest first, and what went wrong with another that looked likely.

    `kind` is None if the learner has not said what the answer is, and `at` is the one time that
    it is about, if there is one. Raises InputError if there is no reading at all.
    """
    if at is not None and not 1 <= at <= problem.length:
        raise InputError(f"--at must be a time from 1 to {problem.length:,}, not {at:,}")
    if at is not None and kind not in (None, "sets", "sizes"):
        raise InputError("--at is for one set or one size: use it with --sets, --sizes or --answer")
    text = _cleaned(problem, text)
    if not text.strip():
        raise InputError("the answer is empty")
    if kind in (None, "faults") and at is None and (hits := lists.read_hits(problem, text)):
        return hits, None
    text, total = _without_total(text, kind)

    finder = PageFinder(problem.trace.labels)
    attempts = _Attempts()
    _read_as_lists(attempts, problem, text, finder, kind, at)
    if kind != "write_backs":
        _read_as_tables(attempts, problem, text, finder, kind)
    readings = _likeliest_first(_best_labelled(attempts.readings))
    if not readings:
        raise attempts.failure or InputError("the answer is not a count, a list or a table")

    if at is not None:
        readings = _only_at(readings, at)
    elif total is not None:
        readings = [replace(each, answer=replace(each.answer, total=total)) for each in readings]
    if readings[0].answer.fault_times is not None and problem.length > MOST_STEPS:
        raise InputError(
            f"fault times are checked for up to {MOST_STEPS:,} references: use --limit"
        )
    # A table that could not be read outweighs a reading that finds two fewer of its labels.
    labels_found = readings[0].known_labels or 0
    if attempts.failure and attempts.weight >= _AS_TABLE + labels_found + 2:
        readings = [replace(each, guessed=str(attempts.failure)) for each in readings]
    return readings, attempts.failure if attempts.weight >= _AS_TABLE + 1 else None


def has_both_totals(problem: Problem, text: str) -> bool:
    """Whether it counts both faults and write-backs. `read_answer` gives only one of those."""
    return _BOTH_TOTALS.fullmatch(_cleaned(problem, text)) is not None


def _cleaned(problem: Problem, text: str) -> str:
    return _without_markup(as_plain_text(problem, _tidy(text)))


def _tidy(text: str) -> str:
    text = text.replace("\r\n", "\n").replace("\r", "\n").translate(_FULL_WIDTH)
    return _SPACES.sub(" ", _INVISIBLE.sub("", text))


def _without_markup(text: str) -> str:
    """Without the signs of LaTeX's mathematics, and without Markdown's headings."""
    text = text.replace(r"\{", "{").replace(r"\}", "}").replace("$", "")
    lines = [line for line in text.split("\n") if not re.match(r"#+ [^\W\d]\w\w+ ", line + " ")]
    return "\n".join(lines).strip("\n")


def _without_total(text: str, kind: AnswerKind | None) -> tuple[str, int | None]:
    """A total of faults that stands on a line of its own, with steps above or below it."""
    if both := _BOTH_TOTALS.fullmatch(text):
        return both[2] if kind == "write_backs" else both[1], None
    match = _TOTAL_LINE.search(text)
    rest = _TOTAL_LINE.sub("", text).strip("\n")
    if not match or not rest.strip():
        return text, None
    return rest, int(match[1] or match[2])


def _read_as_lists(
    attempts: _Attempts,
    problem: Problem,
    text: str,
    finder: PageFinder,
    kind: AnswerKind | None,
    at: int | None,
) -> None:
    readers: dict[AnswerKind, Callable[[], list[Interpretation]]] = {
        "faults": partial(lists.read_total, problem, text, "faults"),
        "write_backs": partial(lists.read_total, problem, text, "write_backs"),
        "fault_times": partial(lists.read_fault_times, problem, text, finder),
        "sizes": partial(lists.read_sizes, problem, text, finder, at),
        "sets": partial(lists.read_sets, problem, text, finder, at),
    }
    weight = _AS_LIST_ON_LINES if "\n" in text else _AS_LIST_ON_ONE_LINE
    for each in [kind] if kind else _possible_kinds(problem, text, at):
        attempts.make(readers[each], weight)


def _possible_kinds(problem: Problem, text: str, at: int | None) -> list[AnswerKind]:
    """What a list may be, when the learner has not said."""
    for pattern, kind in _KIND_NAMED.items():
        if re.search(pattern, text, re.IGNORECASE):
            return [kind]
    if at is not None:
        return ["sets", "sizes"]
    body = lists.NAME_LEAD.sub("", text).strip()
    numbers = re.findall(r"[0-9]+", body)
    if body.isdecimal() and len(body) == problem.length > 2:
        return ["sizes"]
    out_of_all = rf"[0-9]+ *(?:/|out of|of) *{problem.length}\b\D*"
    is_count = re.fullmatch(rf"\w+( faults?)?\.?|.*faults.*hits?\W*|{out_of_all}", body)
    if len(numbers) == 1 or is_count:
        return ["faults"]
    if not re.fullmatch(r"[\[(]?(?:[0-9\s,.;|–-]|and)*[\])]?", body):
        return ["sizes", "sets"] if numbers else ["sets"]

    parts = [re.findall(r"[0-9]+", part) for part in re.split(r"[|;\n]", body)]
    has_range = re.search(r"[0-9] *(?:[-–]|\.\.) *[0-9]", body)
    if has_range and is_rising([int(number[:9]) for number in numbers]):
        return ["fault_times"]
    if has_range or (len(parts) > 1 and any(len(part) > 1 for part in parts)):
        return ["sets", "sizes"] if "\n" in body or ";" in body else ["sets"]
    return _kinds_of_numbers(problem, [int(number[:9]) for number in numbers])


def _kinds_of_numbers(problem: Problem, numbers: list[int]) -> list[AnswerKind]:
    could_be_sizes = max(numbers, default=0) <= len(problem.trace.labels)
    if len(numbers) >= problem.length:
        return ["sizes"] if could_be_sizes else ["sizes", "sets", "fault_times"]
    kinds: list[AnswerKind] = ["sizes"] if could_be_sizes else []
    if is_rising(numbers) and problem.length <= MOST_STEPS:
        kinds.append("fault_times")
    if len(set(numbers)) == len(numbers):
        kinds.append("sets")
    return kinds or ["sizes"]


def _read_as_tables(
    attempts: _Attempts, problem: Problem, text: str, finder: PageFinder, kind: AnswerKind | None
) -> None:
    seen = []
    try:
        for grid in grids(text, finder, problem.title):
            if grid in seen:
                continue
            seen.append(grid)
            for layout in layouts(grid, finder, kind):
                weight = _AS_TABLE + layout.known_labels if len(layout.rows) > 1 else 0
                attempts.make(partial(_table, problem, layout, finder, kind), weight)
    except InputError as error:
        attempts.note(error, float("inf"))


def _table(
    problem: Problem, layout: TableLayout, finder: PageFinder, kind: AnswerKind | None
) -> list[Interpretation]:
    """The table's readings that say enough for the kind of answer that was asked for."""
    enough: dict[AnswerKind | None, tuple[AnswerKind, ...]] = {
        "sets": ("sets",),
        "sizes": ("sets", "sizes"),
    }
    readings = read_table(problem, layout, finder)
    return [each for each in readings if each.answer.kind in enough.get(kind, [each.answer.kind])]


def _best_labelled(readings: list[Interpretation]) -> list[Interpretation]:
    """A table is cut where its labels are found. Other cuts leave parts of it unchecked."""
    most = max((each.known_labels or 0 for each in readings if each.is_sure), default=0)
    if most < 2:
        return readings
    return [each for each in readings if each.known_labels is None or each.known_labels >= most]


def _likeliest_first(readings: list[Interpretation]) -> list[Interpretation]:
    """Of readings that give the same answer, only the surest is kept."""
    by_answer: dict[GivenAnswer, Interpretation] = {}
    for reading in sorted(readings, key=lambda each: (-each.likelihood, bool(each.guessed))):
        kept = by_answer.setdefault(reading.answer, reading)
        if reading.is_sure and not kept.is_sure:
            by_answer[reading.answer] = replace(reading, likelihood=kept.likelihood)
    return list(by_answer.values())


def _only_at(readings: list[Interpretation], at: int) -> list[Interpretation]:
    found = []
    for reading in readings:
        for column in reading.answer.columns:
            if column.t == at:
                answer = replace(reading.answer, columns=(column,), to_the_end=False)
                found.append(replace(reading, answer=answer))
    if not found:
        raise InputError(f"the answer has no step at time {at}, which --at asks for")
    return found
