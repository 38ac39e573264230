"""Notices for what has been read one way, and may have been meant another."""

import re

from wstui.model.trace import Trace
from wstui.readers.options import quoted
from wstui.readers.typed.words import Speller
from wstui.readers.vocabulary import number_in

_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[,'’\xa0\u202f]\d{3})+")
_RANGE = re.compile(r"\b\w++[, ]*+(?:\.(?: ?\.)++|[…⋯]++)[, ]*+\w+")
# A question's number or its marks: the only brackets, round the first word or the last.
_ASIDE = re.compile(r"\s*([(\[]\w+[)\]])[\w\s,]+\w\.?\s*|[\w\s,]+\s([(\[]\w+[)\]])\s*")
_BARE_ADDRESS = re.compile(r"(?i)[rwls]?(?:0x)?(?=.*\d)[0-9a-f]{4,15}[0-9a-fh]")
_BITS = re.compile(r"[01]{8,}")
_LONG_ROW = 5
WORDS_NOT_CHARACTERS = (
    "Each word was read as a page. For a page per character, use --input-format characters."
)


def about_addresses(trace: Trace) -> list[str]:
    """Large numbers that hardly repeat are more likely to be addresses than pages."""
    top = number_in(trace.labels[-1])
    if trace.page_size or top is None or len(trace) < 2 or trace.page_count < 0.7 * len(trace):
        return []
    if top < max(100, 2 * trace.page_count):
        return []
    return [
        "Each number was read as a page, but hardly any repeat. If they are addresses, give "
        "--page-size; if each digit is a page, --input-format characters."
    ]


def about_punctuation(start: str) -> list[str]:
    """For marks that were taken to part pages, in the start of a typed string."""
    words = [word.strip('",;.[]()') for word in re.findall(r"[^ \t\n;]+", start[:400])]
    words = words[: -1 if len(start) >= 400 else None]
    grouped = [word for word in words if _GROUPED.fullmatch(word)]
    plain = [word for word in words if len(word) < 4]
    if grouped and len(grouped) + len(plain) == len(words) > 1:
        return [
            f"{quoted(grouped[0])} was read as several numbers. "
            f"If it is one, write it {''.join(filter(str.isdigit, grouped[0]))[:60]}."
        ]
    if span := _RANGE.search(start):
        return [f"{quoted(span[0])} was read as two pages. For those between, write each one out."]
    if aside := _ASIDE.fullmatch(start):
        return [_stray(aside[1] or aside[2])]
    return []


def _stray(word: str) -> str:
    return f"{quoted(word)} was read as a page. If it is not one, take it out."


def about_first_line(start: str) -> list[str]:
    """A simulator's input starts with how many frames or references, and a table with times."""
    rows = [row for line in start.split("\n") if (row := line.replace(",", " ").split())]
    if len(rows) < 2 or not all(map(str.isdecimal, rows[0])):
        return []
    top = rows[0]
    counting = any(top == [str(t + zero) for t in range(len(top))] for zero in (0, 1))
    times = counting and len(rows) == 2 and len(top) == len(rows[1]) >= _LONG_ROW
    counts = len(top) <= 2 and (
        max(map(len, rows[1:3])) >= _LONG_ROW
        or (len(top) == 2 and len(rows) > _LONG_ROW and all(len(row) == 1 for row in rows[1:]))
    )
    return [_first_line(len(top))] if times or counts else []


def about_count(trace: Trace) -> list[str]:
    """A list that starts with its own length, which is larger than any page in it."""
    top = trace.page_count - 1
    counted = len(trace) > 10 and trace.labels[top] == str(len(trace) - 1)
    first_only = counted and trace.references[0] == top > trace.references[1:].max()
    return [_first_line(1)] if first_only and not trace.page_size else []


def _first_line(pages: int) -> str:
    return f"The first line was read as pages. If it holds counts or times, use --skip {pages}."


def about_bits(words: list[str]) -> list[str]:
    if len(set(words)) < 3 or not all(map(_BITS.fullmatch, words)):
        return []
    return [f"{quoted(words[0])} was not read as binary. If it is, write it in decimal or hex."]


def about_words(speller: Speller, trace: Trace) -> list[str]:
    if speller.addresses:
        return []
    if _BARE_ADDRESS.fullmatch(speller.first_name):
        return ["Each word was read as a page. For hex addresses, use --input-format hex."]
    if re.fullmatch(r"(?i)\d+[rw]|[rw]\d+", speller.first_name):
        marks = {name.strip("0123456789").lower() for name in speller.vocabulary.names[:100]}
        if marks == {"r", "w"}:
            return ["Each word was read as a page. If R and W mark reads and writes, delete them."]
    if speller.vocabulary.in_hex:
        return ["Each number was read as a page. If they are addresses, give --page-size."]
    names = [name for name in speller.vocabulary.names[:100] if name.isalpha()]
    words = [name for name in names if len(name) > 1 or not name.isascii()]
    if words and len(names) - len(words) >= 2:
        return [_stray(words[0])]
    if len(names) == len(trace) > 1 and max(map(len, names)) >= 3:
        return [WORDS_NOT_CHARACTERS]
    return []
