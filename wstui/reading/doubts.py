"""Notices for what has been read one way, and may have been meant another."""

import re

from wstui.model.trace import Trace
from wstui.reading.options import quoted
from wstui.reading.tokens import Speller
from wstui.reading.vocabulary import number_in

_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[,'’\xa0\u202f]\d{3})+")
_RANGE = re.compile(r"\d+(?:\.{2,}|…|, ?(?:\.{3}|…), ?)\d+")
_BARE_ADDRESS = re.compile(r"(?=.*\d)[0-9a-fA-F]{5,16}")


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
    return []


def about_words(speller: Speller) -> list[str]:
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
    return []
