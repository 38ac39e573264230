"""Reading answers as people type them. What cannot be read raises InputError, and is not wrong."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from wstui.course.question import LETTERS
from wstui.readers.options import quoted
from wstui.readers.vocabulary import number_in
from wstui.util.errors import InputError
from wstui.util.text import count

_LONGEST = 2000
_NOTHING = ("none", "nothing", "empty", "∅", "ø", "-")
_FILLERS = ("page", "pages", "and")
_NUMBER_WORDS = (
    *("zero", "one", "two", "three", "four", "five", "six"),
    *("seven", "eight", "nine", "ten", "eleven", "twelve"),
)
_LEAD = re.compile(r"(?:about |around |roughly |~ ?)?(?:(?:at |in )?(?:page|time|window) )?")
_UNIT = re.compile(
    r"\s*(pages?|frames?|faults?|references?|refs?|times?|programs?|ticks?|bytes?|replacements?)$"
)
_DECIMAL = re.compile(r"([-+]?)([0-9]{0,18})(?:[.,]([0-9]{0,18}))?(?:e([-+]?[0-9]{1,2}))?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([,_][0-9]{3})+(\.[0-9]*)?")
_RATIO = re.compile(r"(?:([0-9]{1,18}) +)?([0-9]{1,18}) *(?:/|÷|out of|of|in) *([0-9]{1,18})")


@dataclass(frozen=True)
class Figure:
    """A number as it was given. A fraction is exact, and so has no last place."""

    value: Fraction
    last_place: Fraction = Fraction(0)
    significant: int = 0


def _tidy(text: str) -> str:
    """Without a leading `W(14,4) =` or a closing full stop."""
    if len(text) > _LONGEST:
        raise InputError("That is too long to be an answer.")
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("⁄", "/")
    text = " ".join(re.split("[=≈]", text)[-1].split()).removesuffix(".")
    if not text:
        raise InputError("Type an answer first.")
    return text


def read_number(text: str) -> Figure:
    """`4`, `4 pages`, `page 4`, `8/17`, `3 1/17`, `.47`, `0,47`, `47%`, `1,500` or `0x1f`."""
    word = _LEAD.sub("", _UNIT.sub("", _tidy(text).lower()), count=1)
    if word in (*_NUMBER_WORDS, "none"):
        return Figure(Fraction(0 if word == "none" else _NUMBER_WORDS.index(word)))
    if word.startswith("0x") and (number := number_in(word)) is not None:
        return Figure(Fraction(number))
    if (ratio := _RATIO.fullmatch(word)) and int(ratio[3]):
        return Figure(int(ratio[1] or 0) + Fraction(int(ratio[2]), int(ratio[3])))
    word, percent = re.subn(r" *(%|per ?cent)$", "", word)
    if _GROUPED.fullmatch(word):
        word = re.sub("[,_]", "", word)
    match = _DECIMAL.fullmatch(word)
    if not match or not (match[2] or match[3]):
        raise InputError(f"{quoted(text, 20)} is not a number. Write it like 4, 8/17, 0.47 or 47%.")
    sign, units, decimals, power = match.groups("")
    place = Fraction(10) ** (int(power or 0) - len(decimals) - 2 * percent)
    return Figure(int(sign + units + decimals) * place, place, len((units + decimals).lstrip("0")))


def read_pages(text: str, pages: Sequence[str]) -> list[str]:
    """`{1,2,6}`, `6 2 1`, `126` or `none`, as labels. A page given twice is there twice."""
    known = {_key(page): page for page in pages}
    words = [word for word in re.split(r"[\s,;{}\[\]()]+", _tidy(text)) if word]
    words = [w for w in words if _key(w) in known or w.lower() not in (*_FILLERS, *_NOTHING)]
    if not words and not re.search(rf"[{{\[(] *[}}\])]|{'|'.join(_NOTHING)}", text.lower()):
        raise InputError("Name the pages, with spaces between them, or type none.")
    return [label for word in words for label in _labels(word, known)]


def _key(word: str) -> int | str:
    number = number_in(word)
    return unicodedata.normalize("NFKC", word).casefold() if number is None else number


def _labels(word: str, known: dict[int | str, str]) -> list[str]:
    if not known:
        key = _key(word)
        return [word if isinstance(key, str) else hex(key) if "x" in word.lower() else str(key)]
    if all(label.startswith("0x") for label in known.values()):
        word = word if word.lower().startswith("0x") else "0x" + word
    elif all(len(label) == 1 for label in known.values()) and all(_key(c) in known for c in word):
        return [known[_key(character)] for character in word]
    if _key(word) not in known:
        raise InputError(f"This string has no page {quoted(word, 20)}. Put spaces between pages.")
    return [known[_key(word)]]


def read_columns(text: str, pages: Sequence[str], columns: int) -> list[list[str]]:
    """A set for each column: `{1 2} {1 2 6}`, or `1 2 | 1 2 6`."""
    text = _tidy(text)
    parts = re.findall(r"\{[^{}]*\}", text)
    if not parts or re.sub(r"\{[^{}]*\}|[\s,;|]", "", text):
        parts = re.split(r"[|;/]", text)
    if len(parts) != columns:
        raise InputError(f"Give {count(columns, 'set')}, one for each time, like 1 2; 1 2 6.")
    return [read_pages(part, pages) for part in parts]


def read_choice(text: str, choices: Sequence[str]) -> str:
    """A choice's letter, its words, or enough of their start to tell it from the others."""
    folded = [" ".join(choice.casefold().split()).removesuffix(".") for choice in choices]
    word = " ".join(text.casefold().split()).removesuffix(".")
    letter = word.lstrip("(").split(")")[0]
    if len(letter) == 1 and letter in LETTERS[: len(choices)]:
        return choices[LETTERS.index(letter)]
    if word in folded:
        return choices[folded.index(word)]
    starting = [index for index, choice in enumerate(folded) if choice.startswith(word)]
    if len(starting) != 1 or not word[:1].isalpha():
        raise InputError(f"Choose a letter from a to {LETTERS[len(choices) - 1]}.")
    return choices[starting[0]]
