"""A worked answer, as people write one down."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from wstui.course.answers import read_number, read_pages
from wstui.course.values import Pages
from wstui.readers.options import quoted
from wstui.util.errors import InputError

Kind: TypeAlias = Literal["faults", "fault_times", "sizes", "sets"]
Steps: TypeAlias = tuple[int | Pages, ...]
MOST_STEPS = 2000

# What may lead a step: `W(3,4) =`, `t=3:`, `3:`; or the whole answer, as `sizes:`.
_LEAD = re.compile(
    r"\b[a-z]{1,2}\([^()]{0,20}\) *=|\b(?:t *=? *|time )?[0-9]{1,9} *:|\bt *= *[0-9]{1,9}"
    r"|^ *(?:sizes|sets|times) *[:=]",
    re.IGNORECASE | re.MULTILINE,
)
_BRACKETED = re.compile(r"\{[^{}]*\}|\[[^\[\]]*\]|\([^()]*\)|∅")
_BETWEEN = r"[|;/\n→]"


@dataclass(frozen=True)
class Answer:
    kind: Kind
    # One count; the times of the faults; or a size or a set for each step.
    values: Steps


def kind_of(text: str) -> Kind:
    """For an answer that does not say: one number is a count, and a list of numbers is sizes."""
    text = _LEAD.sub("", text).strip()
    if re.fullmatch(r"(faults *[:=] *)?\w+( faults?)?\.?", text):
        return "faults"
    inside = text[1:-1] if _BRACKETED.fullmatch(text) else text
    parts = [part.replace(",", " ").split() for part in re.split(_BETWEEN, inside)]
    numbers = all(word.isdigit() for part in parts for word in part)
    listed = len(parts) == 1 or all(len(part) <= 1 for part in parts)
    return "sizes" if numbers and listed else "sets"


def read_answer(kind: Kind, text: str, pages: Sequence[str]) -> Answer:
    if not text.strip():
        raise InputError("the answer is empty")
    if kind == "faults":
        return Answer(kind, (_whole(text.rpartition(":")[2]),))
    text = _LEAD.sub(" ", text)
    words = _sets(text, pages) if kind == "sets" else _numbers(text)
    if not 1 <= len(words) <= MOST_STEPS:
        raise InputError(f"an answer has from 1 to {MOST_STEPS:,} steps, not {len(words):,}")
    if kind == "sets":
        return Answer(kind, tuple(_set(word, n, pages) for n, word in enumerate(words, 1)))
    numbers = list(map(_whole, words))
    if kind == "fault_times" and len(set(numbers)) < len(numbers):
        raise InputError("a time is given twice, and a reference can fault only once")
    return Answer(kind, tuple(sorted(numbers) if kind == "fault_times" else numbers))


def _whole(text: str) -> int:
    try:
        value = read_number(text).value
    except InputError:
        value = None
    if value is None or value.denominator != 1 or value < 0 or "%" in text:
        raise InputError(f"{quoted(text.strip(), 20)} is not a whole number")
    return int(value)


def _numbers(text: str) -> list[str]:
    return [word for word in re.split(r"[\s,;|→{}\[\]()]+", text) if word not in ("", "and")]


def _sets(text: str, pages: Sequence[str]) -> list[str]:
    if bracketed := _BRACKETED.findall(text):
        if stray := re.sub(rf"{_BETWEEN}|[\s,.\[\]]|->", "", _BRACKETED.sub("", text)):
            raise InputError(f"{quoted(stray, 20)} is outside the brackets of the sets")
        return bracketed
    text = text.replace("->", "|").strip().strip("|;")
    if re.search(_BETWEEN, text):
        return [part for part in re.split(rf"\s*{_BETWEEN}\s*", text) if part.strip()]
    # `1 1,3 1,3,2` or `1 13 132`: nothing but spaces parts the sets.
    packed = pages and all(len(page) == 1 for page in pages) and re.search(r"\w\w", text)
    if ", " not in text and ("," in text or packed):
        return text.split()
    if len(text.split()) > 1:
        raise InputError("put | between the sets, as in '1 | 1 3 | 1 2 3'")
    return [text]


def _set(text: str, number: int, pages: Sequence[str]) -> Pages:
    try:
        return frozenset(read_pages(text, pages))
    except InputError as error:
        raise InputError(f"in set {number}, {quoted(text.strip(), 20)}: {error}") from error
