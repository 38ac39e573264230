"""Notices for what has been read one way, and may have been meant another.

Each `about_` function returns a list with one notice or none, to be added to a reader's own.
"""

import re

import numpy as np

from wstui.model.trace import Trace
from wstui.readers.builder import Builder
from wstui.readers.typed.words import Speller
from wstui.readers.vocabulary import Vocabulary, number_in
from wstui.util.text import quoted

WORDS_NOT_CHARACTERS = (
    "Each word was read as a page. For a page per character, use --input-format characters."
)
DECIMAL_NOT_HEX = "The addresses were read as decimal. If they are hex, use --input-format hex."
PAGES_NOT_ADDRESSES = "Each number was read as a page. If they are addresses, give --page-size."

_GROUPED = r"[1-9]\d{0,2}(?:[,'’\xa0\u202f]\d{3})+"
# A question's number or its marks: the only brackets, round the first word or the last.
_ASIDE = r"\s*([(\[]\w+[)\]])[\w\s,]+\w\.?\s*|[\w\s,]+\s([(\[]\w+[)\]])\s*"
_PAIR = r"[(\[]\w+, ?\w+[)\]]"
_PAIRS = rf"\W*?({_PAIR})(?:[\s,;]*{_PAIR}){{2}}"
_BARE_ADDRESS = r"(?i)[rwls]?(?:0x)?(?=.*\d)[0-9a-f]{4,15}[0-9a-fh]"
_CHARACTERS_JUDGED = 400
_NAMES_JUDGED = 100
# With more different pages than this share of the references, hardly any repeat.
_MOSTLY_DIFFERENT = 0.7
_SMALLEST_ADDRESS = 100
_SHORTEST_MIXED = 6
_MOST_STRAY_NAMES = 2
_FEWEST_BITS = 8
# In a shorter string, a first number would equal the length too often by chance.
_SHORTEST_COUNTED = 9
_MOST_LEADING_COUNTS = 3


def about_capitals(vocabulary: Vocabulary, remedy: str = "") -> list[str]:
    """`remedy` says how to keep such names apart, if there is a way."""
    if vocabulary.merged is None:
        return []
    first, second = map(quoted, vocabulary.merged)
    notice = f"{first} and {second} were read as one page, because capitals do not matter."
    return [f"{notice} To keep them apart, {remedy}." if remedy else notice]


def about_addresses(trace: Trace) -> list[str]:
    """Large numbers that hardly repeat are more likely to be addresses than pages."""
    largest = number_in(trace.labels[-1])
    if trace.page_size or largest is None or len(trace) < 2:
        return []
    if trace.page_count < _MOSTLY_DIFFERENT * len(trace):
        return []
    if largest < max(_SMALLEST_ADDRESS, 2 * trace.page_count):
        return []
    return [
        "Each number was read as a page, but hardly any repeat. If they are addresses, give "
        "--page-size; if each digit is a page, --input-format characters."
    ]


def about_small_addresses(trace: Trace) -> list[str]:
    size = trace.page_size
    if not size or len(trace) < 2 or max(trace.addresses) >= size:
        return []
    return [
        f"The addresses at the start are all in one page of {size:,} bytes. "
        "Give a smaller --page-size, or --input-format pages if they are pages already."
    ]


def about_punctuation(start: str) -> list[str]:
    """For signs that were taken to separate pages, in the start of a typed string."""
    words = [
        word.strip('",;.[]()') for word in re.findall(r"[^ \t\n;]+", start[:_CHARACTERS_JUDGED])
    ]
    if len(start) >= _CHARACTERS_JUDGED:
        # The last word may have been cut short.
        words = words[:-1]
    long_words = [word for word in words if len(word) > 3]
    if long_words and len(words) > 1 and all(re.fullmatch(_GROUPED, word) for word in long_words):
        digits = "".join(filter(str.isdigit, long_words[0]))
        return [
            f"{quoted(long_words[0])} was read as several numbers. "
            f"If it is one, write it {digits[:60]}."
        ]
    if "(" not in start and "[" not in start:
        return []
    if aside := re.fullmatch(_ASIDE, start):
        return [_about_stray(aside[1] or aside[2])]
    if pairs := re.match(_PAIRS, start):
        return [
            f"{quoted(pairs[1])} was read as two pages. If only one is a page, put each pair on "
            "a line of its own without brackets, and use --column."
        ]
    return []


def _about_stray(word: str) -> str:
    return f"{quoted(word)} was read as a page. If it is not one, take it out."


def leading_counts(first_words: list[str], total: int) -> int:
    """How many numbers at the start are not references, if one of them counts all the rest."""
    if total <= _SHORTEST_COUNTED:
        return 0
    for counts in range(1, _MOST_LEADING_COUNTS + 1):
        # A string that counts down starts with its own length too.
        counts_down = str(total - counts - 1) in first_words[counts : counts + 1]
        if str(total - counts) in first_words[:counts] and not counts_down:
            return counts
    return 0


def about_leading_count(trace: Trace, first_words: list[str], builder: Builder) -> list[str]:
    """A typed string that starts with its own length, which is larger than any page in it."""
    counts = leading_counts(first_words, builder.met)
    if not counts or len(trace) < builder.met or trace.page_size:
        return []
    if trace.references[:counts].max() <= trace.references[counts:].max():
        return []
    rest = builder.met - counts
    return [
        f"The {rest} at the start was read as a page. If it is only a count of the "
        f"last {rest} references, leave out what comes before them, or use "
        f"--skip {counts}."
    ]


def about_bits(words: list[str]) -> list[str]:
    are_bits = all(len(word) >= _FEWEST_BITS and not word.strip("01") for word in words)
    if len(set(words)) < 3 or not are_bits:
        return []
    return [f"{quoted(words[0])} was not read as binary. If it is, write it in decimal or hex."]


def about_rare_names(trace: Trace) -> list[str]:
    """For --input-format names, where a word or two among many numbers may not be pages."""
    if len(trace) < _SHORTEST_MIXED or len(trace.labels) > _NAMES_JUDGED:
        return []
    names = [page for page, label in enumerate(trace.labels) if number_in(label) is None]
    places = np.flatnonzero(np.isin(trace.references, names))
    if not 0 < len(places) <= _MOST_STRAY_NAMES:
        return []
    name = quoted(trace.labels[trace.references[places[0]]])
    return [f"{name} was read as a page. If it is not one, leave it out with --lines or --skip."]


def about_words(speller: Speller, trace: Trace) -> list[str]:
    """For names that may have been meant as something else."""
    if speller.addresses:
        return []
    if speller.first_name and re.fullmatch(_BARE_ADDRESS, speller.first_name):
        return ["Each word was read as a page. For hex addresses, use --input-format hex."]
    if speller.vocabulary.in_hex:
        return [PAGES_NOT_ADDRESSES]
    names = [name for name in speller.vocabulary.names[:_NAMES_JUDGED] if name.isalpha()]
    words = [name for name in names if len(name) > 1 or not name.isascii()]
    if words and len(names) - len(words) >= 2:
        return [_about_stray(words[0])]
    if len(names) == len(trace) > 1 and max(map(len, names)) >= 3:
        return [WORDS_NOT_CHARACTERS]
    return []
