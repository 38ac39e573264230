"""Reads answers that are not tables: a total, times, sizes, or sets one after another.

Each `read_` function gives the readings of a text as one kind of answer, or raises InputError.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from wstui.course.answers import read_number
from wstui.course.homework.answers import MOST_STEPS, AnswerColumn, AnswerKind, GivenAnswer, Problem
from wstui.course.homework.parsing.interpretations import Interpretation, WrittenSteps, with_times
from wstui.course.homework.parsing.pages_and_times import PageFinder, is_rising, range_in, time_in
from wstui.util.errors import InputError
from wstui.util.text import count, quoted

_TIMES = r"[0-9]{1,9}(?:[-–][0-9]{1,9})?"
# What gives a step its time: `W(3,4) =`, `t=3`, `time 3:` or `3:`.
_TIME_LEAD = re.compile(
    rf"\|?\b[a-z]{{1,3}} ?\((?:t *= *)?({_TIMES})(?: *,[^()]{{0,20}})?\)\|? *[=:]"
    rf"|\b(?:at +)?(?:t *=|time *=?|step) *({_TIMES})\b *(?:[:=,]|->|→)?"
    rf"|(?:\bt_?|(?<![\w-]))({_TIMES}) *:(?![wr]\b)",
    re.IGNORECASE,
)
# What only names what follows: `sizes:`, `w =` or `WS(t1) =`.
NAME_LEAD = re.compile(r"\|?\b[a-z][a-z _-]{0,30}(?:\([^()]{0,20}\))?\|? *(?:=|:(?![wr]\b))", re.I)
_BRACKETED = re.compile(r"\{[^{}]*\}|\[[^\[\]]*\]|\([^()]*\)|∅")
_BETWEEN_SETS = r"[|;/\n\t→]"
_BETWEEN_NUMBERS = r"[\s,;|→{}\[\]()&]+"
_TOTAL_WORDS = re.compile(
    r"\b(?:there (?:are|were)|total|number|no\.|of(?! *[0-9])|in all|pages?|faults?|miss(?:es)?"
    r"|missing|references|write[ -]?backs?|(?:disk )?writes|pf)\b",
    re.IGNORECASE,
)
_HITS = re.compile(
    r"(?:total |number of ){0,2}(?:page )?(?:hits *[:=]? *([0-9]{1,9})"
    r"|([0-9]{1,9}) (?:page )?hits?)\.?",
    re.IGNORECASE,
)
_RATIO = re.compile(
    r"[0-9.,]{1,20} ?%|(?:hit|miss|(?:page )?fault) (?:ratio|rate) *[:=]? *[0-9.,/ %]{1,20}",
    re.IGNORECASE,
)
_TIME_WORDS = re.compile(
    r"\b(?:page|faults?|miss(?:es)?|occur|at|times?|steps?|references?|and)\b *[:=]?"
    r"|\bt *[=_∈]? *(?=[0-9{])",
    re.IGNORECASE,
)


def read_total(problem: Problem, text: str, kind: AnswerKind) -> list[Interpretation]:
    """`9`, `9 page faults`, `faults = 9` or `9 out of 12`."""
    number = re.sub(r"[,;]? *(?:and )?\(?[0-9]+ hits?\)?\.?$", "", text.strip()) or text
    number = _TOTAL_WORDS.sub("", number.rpartition(":")[2]).strip() or text
    number = re.sub(rf" *(?:/|out +of|of) *{problem.length} *\.?$", "", number)
    if number.lower().startswith("0x"):
        raise InputError(
            f"{quoted(number, 20)} looks like an address, and check marks only faults, "
            "write-backs, sizes and sets. For addresses, try wstui practice --topic translation"
        )
    what = "write-backs" if kind == "write_backs" else "faults"
    return [Interpretation(GivenAnswer(kind, total=_whole(number)), f"a count of {what}")]


def read_hits(problem: Problem, text: str) -> list[Interpretation]:
    """`3 hits` or `hits = 3`, as the faults that it leaves. Any other text has no reading."""
    if _RATIO.fullmatch(text.strip()):
        raise InputError("give the number of faults or of hits, such as '3 hits', and not a ratio")
    match = _HITS.fullmatch(text.strip())
    if not match:
        return []
    faults = problem.length - int(match[1] or match[2])
    if faults < 0:
        raise InputError(f"the string has only {count(problem.length, 'reference')}")
    form = f"a count of hits, which leaves {count(faults, 'fault')}"
    return [Interpretation(GivenAnswer("faults", total=faults), form)]


def _whole(text: str) -> int:
    try:
        value = read_number(text).value
    except InputError:
        value = None
    if value is None or value.denominator != 1 or value < 0 or re.search("[%/]", text):
        raise InputError(f"{quoted(text.strip(), 20)} is not a whole number")
    return int(value)


def _words(text: str) -> list[str]:
    text = text.replace("->", " ").strip().removesuffix(".")
    return [word for word in re.split(_BETWEEN_NUMBERS, text) if word not in ("", "and")]


def _pairs(text: str) -> list[tuple[int, str]]:
    """`(1, a) (2, b)`, `1,a; 2,b` or `1->a, 2->b`, if it is all pairs whose times go up."""
    second = r"(\{[^{}]*\}|\w+)"
    for pattern in (
        rf"[(\[] *([0-9]{{1,9}}) *[,;] *{second} *[)\]]",
        rf"([0-9]{{1,9}}) *(?:->|→|=>|=) *{second}",
        rf"(?<![\w,])([0-9]{{1,9}}),{second}(?![\w,])",
        rf"(?:^|(?<=[;\n])) *([0-9]{{1,9}}), *{second} *(?=[;\n]|$)",
        r"(?:t *=? *)?([0-9]{1,9}) *\((?:page )?(\w+)\)",
    ):
        pairs = [(int(t), value) for t, value in re.findall(pattern, text)]
        is_all_pairs = not _words(re.sub(pattern, "", text))
        if len(pairs) > 1 and is_all_pairs and is_rising([t for t, _ in pairs]):
            return pairs
    return []


def read_fault_times(problem: Problem, text: str, finder: PageFinder) -> list[Interpretation]:
    """`1 2 3 7`, `t = 1-3, 7`, or pairs of a time and its page."""
    pairs = _pairs(text)
    if pairs and all(
        1 <= t <= problem.length and finder.page(page) == problem.page_at(t) for t, page in pairs
    ):
        times = [t for t, _ in pairs]
    elif text.strip(" .").lower() in ("none", "no faults", "{}", "∅"):
        times = []
    else:
        text = re.sub(r"(?<=[0-9]) *(?:[-–—]|\.\.\.?|…|to|through) *t?(?=[0-9])", "-", text)
        text = re.sub(r"(?<=[0-9]), *(?:\.\.\.|…),? *(?=[0-9])", "-", text)
        words = _words(_TIME_WORDS.sub(" ", text))
        if not 1 <= len(words) <= MOST_STEPS:
            raise InputError(f"give from 1 to {MOST_STEPS:,} times, or none")
        times = [t for word in words for t in range_in(word) or [_whole(word)]]
    if len(set(times)) < len(times):
        raise InputError(
            "a time is given twice, and a reference can fault only once. Give the times of the "
            "faults, and not their pages"
        )
    answer = GivenAnswer("fault_times", fault_times=tuple(sorted(times)))
    return [Interpretation(answer, "the times of the faults")]


def _timed(text: str) -> list[tuple[int, str]]:
    """Each step with the time that leads it, or nothing if the steps have none."""
    leads = list(_TIME_LEAD.finditer(text))
    if not leads or NAME_LEAD.sub("", text[: leads[0].start()]).strip(" \n-*•({["):
        return []
    ends = [lead.start() for lead in leads[1:]] + [len(text)]
    steps = []
    for lead, end in zip(leads, ends, strict=True):
        written = next(group for group in lead.groups() if group)
        body = NAME_LEAD.sub("", text[lead.end() : end]).strip(" \t\n,;|.").removesuffix("\n-")
        steps += [(t, body) for t in range_in(written) or [time_in(written) or 0]]
        if len(steps) > MOST_STEPS:
            break
    return steps


def _labelled(
    problem: Problem, steps: WrittenSteps, labels: Sequence[int], finder: PageFinder
) -> list[Interpretation]:
    """The numbers that lead the steps are their times, or else their references."""
    references = [finder.page(str(label)) for label in labels]
    readings = []
    if is_rising(labels):
        readings += with_times(problem, replace(steps, times=labels))
    if all(references) and len(labels) > 1:
        try:
            readings += with_times(problem, replace(steps, references=references))
        except InputError:
            if not readings:
                raise
    if not readings:
        raise InputError("the times of the steps must go up")
    return readings


def read_sizes(
    problem: Problem, text: str, finder: PageFinder, at: int | None
) -> list[Interpretation]:
    """`1 2 2`, `w = 1, 2, 2`, `122`, or pairs of a time and a size."""
    if timed := _timed(text) or _pairs(NAME_LEAD.sub("", text)):
        columns = [AnswerColumn(0, size=_whole(size.rstrip(")]}"))) for _, size in timed]
        steps = WrittenSteps("sizes", "sizes with their times", columns)
        return _labelled(problem, steps, [t for t, _ in timed], finder)

    words = _words(NAME_LEAD.sub(" ", text))
    if len(words) == 2 and words[1] in ("page", "pages"):
        del words[1]
    if len(words) == 1 and at is not None:
        return [_one_step(AnswerColumn(at, size=_whole(words[0])), "sizes", "one size")]
    form = "a list of sizes"
    if _are_run_together(problem, words):
        words = list("".join(words))
        form = "a list of sizes, one for each digit"
    columns = [AnswerColumn(0, size=_whole(word)) for word in words]
    is_one_to_a_line = len(text.split()) == len(words) == len(text.strip().splitlines())
    is_one_list = "\n" not in text.strip() or is_one_to_a_line
    readings = with_times(problem, WrittenSteps("sizes", form, columns, has_clear_form=is_one_list))
    if not is_one_list:
        return readings
    # With no time of its own, even one size is the start of a list.
    return [Interpretation(replace(each.answer, to_the_end=True), form) for each in readings]


def _are_run_together(problem: Problem, words: Sequence[str]) -> bool:
    """Whether `12232` is five sizes. It is if no set could be so large."""
    if not words or not all(word.isascii() and word.isdecimal() for word in words):
        return False
    digits = sum(map(len, words))
    is_too_large = all(int(word[:9]) > len(problem.trace.labels) for word in words if len(word) > 1)
    return digits > len(words) and is_too_large and (len(words) == 1 or digits == problem.length)


def _one_step(column: AnswerColumn, kind: AnswerKind, form: str) -> Interpretation:
    return Interpretation(GivenAnswer(kind, (column,), to_the_end=False), form)


def read_sets(
    problem: Problem, text: str, finder: PageFinder, at: int | None
) -> list[Interpretation]:
    """`1 | 1 3`, `{1} {1,3}`, a set on each line, sets with their times, or one set."""
    timed = _timed(text)
    if not timed and "{" in text:
        timed = [pair for pair in _pairs(text) if pair[1].startswith("{")]
    if timed:
        columns = _set_columns([body for _, body in timed], finder)
        steps = WrittenSteps("sets", "sets with their times", columns)
        return _labelled(problem, steps, [t for t, _ in timed], finder)

    text = NAME_LEAD.sub(" ", text).strip()
    readings = []
    if _could_be_one_set(text, finder):
        (column,) = _set_columns([text], finder)
        form = "one set" if at else "one set, the last"
        readings.append(_one_step(replace(column, t=at or problem.length), "sets", form))
    parts = _split_sets(text, finder, problem.length)
    if len(parts) > 1:
        is_clear = "\n" not in text or bool(_BRACKETED.search(text))
        if not is_clear and any(_is_table_row(part, finder) for part in parts):
            raise InputError("the answer looks like a table. Label its rows or columns")
        steps = WrittenSteps(
            "sets", "a list of sets", _set_columns(parts, finder), has_clear_form=is_clear
        )
        readings += with_times(problem, steps)
    if not readings:
        _set_columns([text], finder)
        raise InputError("put | between the sets, as in '1 | 1 3 | 1 2 3'")
    return readings


def _is_table_row(line: str, finder: PageFinder) -> bool:
    """Whether it has more than a set: a mark for a fault, or a reference beside its frames."""
    pages = finder.in_cell(line) or []
    return len(set(pages)) < len(pages) or "*" in re.split(r"[\s,;|]", line)


def _could_be_one_set(text: str, finder: PageFinder) -> bool:
    brackets = _BRACKETED.findall(text)
    if brackets:
        return len(brackets) == 1 and not _outside_brackets(text)
    pages = finder.in_cell(text)
    if not pages or re.search(rf"{_BETWEEN_SETS}|->", text):
        return False
    return len(set(pages)) == len(pages)


def _outside_brackets(text: str) -> str:
    return re.sub(rf"{_BETWEEN_SETS}|[\s,.\[\]{{}}]|->|\band\b", "", _BRACKETED.sub("", text))


def _split_sets(text: str, finder: PageFinder, length: int) -> list[str]:
    if bracketed := _BRACKETED.findall(text):
        if stray := _outside_brackets(text):
            raise InputError(f"{quoted(stray, 20)} is outside the brackets of the sets")
        return bracketed
    text = text.replace("->", "|").strip("|;")
    # Where each line is a set, what parts its pages does not matter.
    if "\n" in text and not re.search("[|→]", text):
        lines = [line for line in text.splitlines() if line.strip()]
        if len(lines) >= length or not re.search("[;/]", text):
            return lines
    if re.search(_BETWEEN_SETS, text):
        return [part for part in re.split(_BETWEEN_SETS, text) if part.strip()]
    # `1 1,3 1,3,2` or `1 13 132`: nothing but spaces parts the sets.
    is_packed = finder.are_single_characters and re.search(r"\w\w", text)
    if is_packed:
        return [word.rstrip(",") for word in text.split()] if " " in text else text.split(",")
    if ", " not in text and "," in text:
        return text.split()
    return _words(text) if len(_words(text)) == length else []


def _set_columns(texts: Sequence[str], finder: PageFinder) -> list[AnswerColumn]:
    columns = []
    for number, text in enumerate(texts[: MOST_STEPS + 1], 1):
        try:
            pages = finder.pages(text)
        except InputError as error:
            raise InputError(f"in set {number}, {quoted(text.strip(), 20)}: {error}") from error
        if not pages and not text.strip():
            raise InputError(f"set {number} is missing. Write {{}} for an empty set")
        columns.append(AnswerColumn(0, frozenset(pages)))
    return columns
