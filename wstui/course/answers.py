"""Reading answers as people type them: numbers, sets of pages and options.

The answer types and the homework checker share these. Text that cannot be read raises InputError
with advice on what to type, and is never counted as a wrong answer.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from wstui.course.question import LETTERS
from wstui.readers.vocabulary import number_in, page_key
from wstui.util.errors import InputError
from wstui.util.text import count, quoted

_LONGEST_ANSWER = 2000
_LONGEST_QUOTE = 20
_WORDS_FOR_NO_PAGES = ("none", "nothing", "empty", "∅", "ø", "-")
_FILLER_WORDS = ("page", "pages", "and")
_NUMBER_WORDS = {
    "none": 0,
    "zero": 0,
    "one": 1,
    "two": 2,
    "three": 3,
    "four": 4,
    "five": 5,
    "six": 6,
    "seven": 7,
    "eight": 8,
    "nine": 9,
    "ten": 10,
    "eleven": 11,
    "twelve": 12,
}
_WORDS_BEFORE = re.compile(
    r"(?:about |around |roughly |~ ?)?(?:(?:at |in )?(?:page|time|window) )?"
)
_UNIT = re.compile(
    r"\s*(pages?|frames?|(page )?faults?|hits?|miss(es)?|references?|refs?|times?|programs?"
    r"|ticks?|bytes?|replacements?|write[- ]?backs?)$"
)
_DECIMAL = re.compile(r"([-+]?)([0-9]{0,18})(?:[.,]([0-9]{0,18}))?(?:e([-+]?[0-9]{1,2}))?")
_GROUPED_DIGITS = re.compile(r"[1-9][0-9]{0,2}([,_ '’][0-9]{3})+(\.[0-9]*)?")
_GROUPED_BY_DOTS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(\.[0-9]{3})+(?![0-9]|[.,][0-9])")
_FRACTION = re.compile(r"(?:([0-9]{1,18}) +)?([0-9]{1,18}) *(?:/|÷|out of|of|in) *([0-9]{1,18})")
_UNIT_ASKED_FOR = re.compile(r"(?i)\b(?:in|how many|what|which) (?=(?:an? )?([a-z]{2,}))")
_PERCENT = re.compile(r" *(%|per ?cent)$")
_EMPTY_SET = re.compile(r"[{\[(] *[}\])]|" + "|".join(_WORDS_FOR_NO_PAGES))


@dataclass(frozen=True)
class TypedNumber:
    """A number, with how precisely it was written."""

    value: Fraction
    # What its last digit is worth, such as 1/100 in 0.47. A fraction is exact, and so has 0.
    last_place: Fraction = Fraction(0)
    # Its significant digits.
    digits: int = 0
    has_percent_sign: bool = False


def _tidy(text: str) -> str:
    """Without a leading `W(14,4) =` or a closing full stop."""
    if len(text) > _LONGEST_ANSWER:
        raise InputError("That is too long to be an answer.")
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("⁄", "/")
    after_equals = re.split("[=≈]", text)[-1]
    text = " ".join(after_equals.split()).removesuffix(".")
    if not text:
        raise InputError("Type an answer first.")
    return text


def read_number(text: str) -> TypedNumber:
    """`4`, `4 pages`, `page 4`, `8/17`, `3 1/17`, `.47`, `0,47`, `47%`, `1,500` or `0x1f`."""
    word = _UNIT.sub("", _tidy(text).lower())
    word = _WORDS_BEFORE.sub("", word, count=1)
    if word in _NUMBER_WORDS:
        return TypedNumber(Fraction(_NUMBER_WORDS[word]))
    if word.startswith("0x") and (number := number_in(word)) is not None:
        return TypedNumber(Fraction(number))
    if fraction := _FRACTION.fullmatch(word):
        whole, numerator, denominator = map(int, fraction.groups("0"))
        if denominator:
            return TypedNumber(whole + Fraction(numerator, denominator))
    return _read_decimal(word, text)


def without_grouping_dots(text: str) -> str:
    """`40.000` as forty thousand, which is what it means in many countries."""
    return _GROUPED_BY_DOTS.sub(lambda number: number[0].replace(".", ""), text)


def without_unit_of(prompt: str, text: str) -> str:
    """Without the word that the prompt asks for, as in `25 bits`, `class 1` or `256 KB`."""
    for unit in _UNIT_ASKED_FOR.findall(prompt):
        # KB will do for KiB, and one bit for several.
        word = re.sub("(?i)(?<=^[kmg])ib$", "i?b", unit.removesuffix("s")) + "s?"
        lead = "(?:per|in an?) " if unit.lower() in ("thousand", "million") else ""
        text = re.sub(rf"(?i)^\s*{word} (?=\d)|(?<=\d) *{lead}{word}\.?\s*$", "", text)
    return text


def without_total(text: str) -> str:
    """`4 out of 12` and `4/12` as 4. A fraction that comes out whole, such as `24/2`, is kept."""
    match = _FRACTION.fullmatch(_UNIT.sub("", text.strip().lower()))
    if not match or match[1] or not int(match[3]):
        return text
    is_division = re.search("[/÷]", text) and int(match[2]) % int(match[3]) == 0
    return text if is_division else match[2]


def _read_decimal(word: str, text: str) -> TypedNumber:
    """`word` is the number alone, and `text` all that was typed."""
    word, is_percentage = _PERCENT.subn("", word)
    if _GROUPED_DIGITS.fullmatch(word):
        word = re.sub("[,_ '’]", "", word)
    match = _DECIMAL.fullmatch(word)
    sign, units, decimals, power = match.groups("") if match else ("", "", "", "")
    if not (units or decimals):
        raise InputError(
            f"{quoted(text, _LONGEST_QUOTE)} is not a number. Write it like 4, 8/17, 0.47 or 47%."
        )
    last_place = Fraction(10) ** (int(power or 0) - len(decimals))
    if is_percentage:
        last_place /= 100
    digits = units + decimals
    value = int(sign + digits) * last_place
    return TypedNumber(value, last_place, len(digits.lstrip("0")), "%" in text)


def read_pages(text: str, pages: Sequence[str]) -> list[str]:
    """`{1,2,6}`, `6 2 1`, `126` or `none`, as labels. A page given twice is there twice.

    `pages` are the labels that may be used. If there are none, any may be.
    """
    known = {page_key(page): page for page in pages}
    ignored = ("", *_FILLER_WORDS, *_WORDS_FOR_NO_PAGES)
    words = [
        word
        for word in re.split(r"[\s,;{}\[\]()]+", _tidy(text))
        if page_key(word) in known or word.lower() not in ignored
    ]
    if not words and not _EMPTY_SET.search(text.lower()):
        raise InputError("Name the pages, with spaces between them, or type none.")
    if not known:
        return [_standard_label(word) for word in words]
    return [label for word in words for label in _known_labels(word, known)]


def _standard_label(word: str) -> str:
    number = number_in(word)
    if number is None:
        return word
    return hex(number) if "x" in word.lower() else str(number)


def _known_labels(word: str, known: dict[int | str, str]) -> list[str]:
    """The page that a word names; or several, if each is one character and they run together."""
    labels = known.values()
    if all(label.startswith("0x") for label in labels):
        if not word.lower().startswith("0x"):
            word = "0x" + word
    elif all(len(label) == 1 for label in labels):
        keys = [page_key(character) for character in word]
        if all(key in known for key in keys):
            return [known[key] for key in keys]
    if page_key(word) not in known:
        advice = " Put spaces between pages." if word.isalnum() and len(word) > 1 else ""
        raise InputError(f"This string has no page {quoted(word, _LONGEST_QUOTE)}.{advice}")
    return [known[page_key(word)]]


def read_columns(text: str, pages: Sequence[str], columns: int) -> list[list[str]]:
    """A set for each column: `{1 2} {1 2 6}`, or `1 2 | 1 2 6`."""
    text = _tidy(text)
    parts = re.findall(r"\{[^{}]*\}", text)
    outside_braces = re.sub(r"\{[^{}]*\}|[\s,;|]", "", text)
    if outside_braces or not parts:
        parts = re.split(r"[|;/]", text)
    if len(parts) != columns:
        raise InputError(f"Give {count(columns, 'set')}, one for each time, like 1 2; 1 2 6.")
    return [read_pages(part, pages) for part in parts]


def read_choice(text: str, choices: Sequence[str]) -> str:
    """A choice's letter, its words, or enough of their start to tell it from the others."""
    folded = [_fold(choice) for choice in choices]
    word = _fold(text)
    letter = word.lstrip("(").split(")")[0]
    if len(letter) == 1 and letter in LETTERS[: len(choices)]:
        return choices[LETTERS.index(letter)]
    if word in folded:
        return choices[folded.index(word)]
    starting = [index for index, choice in enumerate(folded) if choice.startswith(word)]
    if len(starting) != 1 or not word[:1].isalpha():
        raise InputError(f"Choose a letter from a to {LETTERS[len(choices) - 1]}.")
    return choices[starting[0]]


def _fold(text: str) -> str:
    return " ".join(text.casefold().split()).removesuffix(".")
