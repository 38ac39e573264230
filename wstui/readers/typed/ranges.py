"""Writes out the ranges in a typed string: `1..5`, `0, 2, ..., 8`, `A to D` and `1-5, 2, 3`.

Dashes also separate pages, as in `1-2-3-1`. So a dash is a range only where it joins an ascending
pair among other separators.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from wstui.readers.options import MOST_PAGES, TYPED_FORMATS, ReadOptions
from wstui.readers.typed.marks import WRITE
from wstui.readers.vocabulary import number_in
from wstui.util.errors import InputError
from wstui.util.text import quoted

MOST_IN_RANGES = MOST_PAGES

_DASHES = "-‐‑‒–—−"
_DASH = rf"[{_DASHES}]{{1,2}}"
_PAGE = rf"\w++{WRITE}?"
_LINK = rf"(?:{_DASH}| {_DASH} )"
_JOINED = rf"(?<![\w%.]){_PAGE}(?:{_LINK}{_PAGE})++"
_PAIR = rf"({_PAGE}){_LINK}({_PAGE})"
_ELLIPSIS = r"\.(?: ?\.)++|[…⋯⋮]++|(?<=\w )(?:to|through)(?= \w)"
_GAP = r"[\s,;>→'\"-]"
_TWO_PAGES_BEFORE = rf"(?<![\w%])(?:(?P<previous>{_PAGE}){_GAP}+)?(?P<first>{_PAGE}){_GAP}*\Z"
_PAGE_AFTER = rf"{_GAP}*({_PAGE})(?!%)"
# How far to look on either side of an ellipsis, in characters.
_REACH = 160


class _Term(NamedTuple):
    """A page that has a place in some order: a number, a letter, or a name such as P7."""

    # Only terms of one family can be the ends of a range.
    family: str
    value: int
    spell: Callable[[int], str]


class RangeExpander:
    """Use one for a whole source, since the limit is on all its ranges together."""

    def __init__(self, options: ReadOptions, notices: list[str]) -> None:
        self._base = options.base or 10
        self._dashes_are_ranges = options.input_format not in TYPED_FORMATS
        self._most_needed = options.skip + options.limit if options.limit else None
        self._notices = notices
        self._kinds_noticed: set[str] = set()
        self._added = 0
        self._has_chains = False
        self._pages_seen = 0
        # Where the last range with an ellipsis ended, in the text being expanded.
        self._last_end = -1

    def survey(self, text: str) -> None:
        """Look over all the text at hand before expanding any part of it."""
        if self._pages_seen <= 2:
            self._pages_seen += len(re.findall(r"\w+", text[:_REACH].strip()))
        if not self._has_chains and _has_a_dash(text):
            chain = rf"{_LINK}{_PAGE}{_LINK}\w|\w{_DASH}\n"
            self._has_chains = re.search(chain, text) is not None

    def expand(self, text: str) -> str:
        if self._dashes_are_ranges and _has_a_dash(text):
            text = re.sub(_JOINED, self._dash, text)
        if any(sign in text for sign in ("..", ". .", "…", "⋯", "⋮", " to ", " through ")):
            self._last_end = -1
            text = re.sub(_ELLIPSIS, self._ellipsis, text)
        return text

    def _dash(self, match: re.Match[str]) -> str:
        pair = re.fullmatch(_PAIR, match[0])
        if pair is None or self._continues_a_chain(match):
            return match[0]
        first = self._term(pair[1])
        last = self._term(pair[2])
        if not (first and last) or first.family != last.family:
            return match[0]
        if abs(last.value - first.value) <= 1:
            return match[0]
        shown = _shown(match[0])
        if last.value < first.value or self._pages_seen <= 2:
            dotted = f"{pair[1]}..{pair[2]}".replace(WRITE, "")
            self._notice("pair", f"{shown} was read as two pages. For a range, write {dotted}.")
            return match[0]
        between = self._between(first, last, 1, _both_write(pair[1], pair[2]), shown)
        self._notice(
            "dash",
            f"{shown} was read as a range of {last.value - first.value + 1:,} pages. "
            "If dashes only separate pages, use --input-format pages.",
        )
        return f"{pair[1]} {between} {pair[2]}"

    def _continues_a_chain(self, match: re.Match[str]) -> bool:
        """In a string such as 1-2-3-1, a pair may be left over on a line of its own."""
        text = match.string
        before = text[max(0, match.start() - _REACH) : match.start()].rpartition("\n")[2].strip()
        after = text[match.end() : match.end() + _REACH].partition("\n")[0].strip()
        if before.endswith(tuple(_DASHES)) or re.match(rf"{_DASH}(?![>\w-])", after):
            return True
        return self._has_chains and not re.search(r"[\w,;]", before + after)

    def _ellipsis(self, match: re.Match[str]) -> str:
        text = match.string
        reach_start = max(0, match.start() - _REACH)
        before = re.search(_TWO_PAGES_BEFORE, text[reach_start : match.start()])
        after = re.match(_PAGE_AFTER, text[match.end() : match.end() + _REACH])
        is_word = match[0].isalpha()
        if not (before and after):
            return match[0] if is_word else " "
        first = self._term(before["first"])
        last = self._term(after[1])
        # The end of an earlier range says nothing of this one's step.
        has_previous = before["previous"] and reach_start + before.end("previous") > self._last_end
        previous = self._term(before["previous"]) if has_previous and not is_word else None
        self._last_end = match.end() + after.end()
        shown = _shown(text[reach_start + before.start("first") : self._last_end])
        is_tight = before.end("first") == before.end() and after.start(1) == 0
        step = _step(None if is_tight else previous, first, last)
        if not (step and first and last):
            if not is_word:
                self._notice(
                    "gap",
                    f"{shown} is not a range, so it was read as two pages. "
                    "If pages are missing between them, write each one out.",
                )
            return match[0] if is_word else " "
        between = self._between(first, last, step, _both_write(before["first"], after[1]), shown)
        pages = (last.value - first.value) // step + 1
        steps = "" if abs(step) == 1 else f", in steps of {abs(step):,}"
        self._notice(
            "ellipsis",
            f"{shown} was read as a range of {pages:,} pages{steps}. "
            "If other pages are meant, write each one out.",
        )
        return f" {between} "

    def _between(self, first: _Term, last: _Term, step: int, writes: bool, shown: str) -> str:
        """The pages of a range, without its two ends."""
        values = range(first.value + step, last.value, step)
        room = MOST_IN_RANGES - self._added
        if values[room:] and self._most_needed is not None:
            # What lies past --limit is never used.
            values = values[: max(0, self._most_needed - self._added)]
        if values[room:]:
            raise InputError(
                f"The range {shown} is too long: the ranges of a string may stand for "
                f"{MOST_IN_RANGES:,} references in all. Read the start with --limit."
            )
        self._added += len(values)
        mark = WRITE if writes else ""
        return " ".join([first.spell(value) + mark for value in values])

    def _term(self, word: str) -> _Term | None:
        word = word.removesuffix(WRITE)
        number = number_in(word, self._base)
        if number is not None:
            in_hex = self._base == 16 or word[:2].lower() == "0x"
            return _Term("number", number, hex if in_hex else str)
        if len(word) == 1 and word.isascii() and word.isalpha():
            return _Term("capital" if word.isupper() else "small", ord(word), chr)
        if name := re.fullmatch(r"([^\W\d]+)([0-9]{1,18})", word):
            width = len(name[2]) if name[2].startswith("0") else 0
            stem = name[1]
            return _Term(f"{stem.lower()}0", int(name[2]), lambda n: f"{stem}{n:0{width}}")
        return None

    def _notice(self, kind: str, notice: str) -> None:
        """Only the first of each kind is given."""
        if kind not in self._kinds_noticed:
            self._kinds_noticed.add(kind)
            self._notices.append(notice)


def _step(previous: _Term | None, first: _Term | None, last: _Term | None) -> int:
    """The step of `previous, first, ..., last`, or 0 if that is not a range."""
    if not (first and last) or first.family != last.family or first.value == last.value:
        return 0
    distance = last.value - first.value
    direction = 1 if distance > 0 else -1
    if previous is None or previous.family != first.family:
        return direction
    step = first.value - previous.value
    if step * direction > 0 and distance % step == 0:
        return step
    # In `7, 0, 3, ..., 1` the dots stand for pages that are not shown.
    return 1 if distance > 0 else 0


def _has_a_dash(text: str) -> bool:
    return any(dash in text for dash in _DASHES)


def _both_write(first: str, last: str) -> bool:
    return first.endswith(WRITE) and last.endswith(WRITE)


def _shown(text: str) -> str:
    return quoted(" ".join(text.replace(WRITE, "").split()))
