"""Finds the reference string in a sentence, such as a question copied from a textbook.

The string is the longest list of numbers or letters in the text. It is taken only if what lies
on either side reads as words. A slip in the middle of a list, as in `7 0 l 2`, is not prose, and
is left for the reader to refuse.
"""

import re
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from wstui.readers.typed.marks import MARK_WORDS, WRITE
from wstui.readers.typed.notation import JOINING_WORDS
from wstui.readers.typed.outline import LABEL_END
from wstui.readers.typed.rows import PAGE_WORD, names_pages
from wstui.readers.typed.words import DASHES, SEPARATORS

# The pages of one list, in order.
Items: TypeAlias = list[re.Match[str]]

_NUMBER = rf"(?i:(?<![\w%])(?<!\d\.)(?:\b[rw][ _]?)?(?:0x[0-9a-f]+|\d+)[rw]?(?!\w|\.\d){WRITE}?)"
_LETTERS = tuple(rf"(?<![\w%'’])[{span}]\d*['′]*+(?!\w){WRITE}?" for span in ("A-Z", "a-z"))
_WORD = r"(?<![\w%])[^\W\d_]{2,}(?![\w%])"
_LIST_WORD = "|".join(sorted(JOINING_WORDS | MARK_WORDS))
_BETWEEN_ITEMS = rf"(?:[{SEPARATORS}{DASHES}>'\"]|\.(?: ?\.)+|\b(?i:{_LIST_WORD})\b)*+"
# Words that stand next to a list without being taken for a slip in it.
_LINKING_WORD = (
    r"(?i:with|using|for|in|on|under|and|or|where|when|if|given|assum\w+|is|are|of|the|at|by"
    r"|consider|frames?|window)"
)
_SHORTEST_LIST = 3


class FoundString(NamedTuple):
    """Where the pages start and end in the text."""

    start: int
    end: int
    # Whether all that is left out is a label, such as `Reference string`.
    follows_label: bool


def find_string(text: str) -> FoundString | None:
    """None if the text is not prose, or holds no list that is clearly the string."""
    if not _has_stray_words(text):
        return None
    lists = _lists(text, _NUMBER)
    # Letters are words too, so a list of them needs a sign that the text is about pages.
    is_about_pages = re.search(rf"{PAGE_WORD}|\b(?i:consider|using|under)\b", text)
    if is_about_pages and max(map(len, lists), default=0) < _SHORTEST_LIST:
        lists += [items for pattern in _LETTERS for items in _lists(text, pattern) if items[2:]]
    if not lists:
        return None
    longest = max(lists, key=len)
    rivals = [items for items in lists if items is not longest and len(items) >= _SHORTEST_LIST]
    if any(2 * len(items) >= len(longest) for items in rivals):
        return None
    items = _without_odd_ends(longest, text)
    start = items[0].start()
    # A mark may follow the last page as a word of its own.
    last_mark = re.match(r"(?i)[ -][rw]\b", text[items[-1].end() :])
    end = items[-1].end() + (last_mark.end() if last_mark else 0)
    before = text[:start]
    after = text[end:]
    follows_label = names_pages(before.strip(" \t\n,;:=[({-")) and not re.search(r"\w", after)
    if follows_label:
        return FoundString(start, end, follows_label=True)
    if len(items) < _SHORTEST_LIST or not _leads_in(before):
        return None
    if not _follows_on(after, starts_with_number=items[-1] is not longest[-1]):
        return None
    return FoundString(start, end, follows_label=False)


def _has_stray_words(text: str) -> bool:
    """Whether there are words that no colon makes a title or a label."""
    for line in text.split("\n"):
        parts = re.split(LABEL_END, line)
        # A list that comes before a colon is not part of a title, unless more pages follow.
        has_list = len(parts) > 1 and len(_numbers(parts[0])) >= _SHORTEST_LIST
        is_sentence = has_list and len(_numbers(parts[-1])) < _SHORTEST_LIST
        words = {word.lower() for word in re.findall(_WORD, line if is_sentence else parts[-1])}
        if words - JOINING_WORDS - MARK_WORDS:
            return True
    return False


def _numbers(text: str) -> list[str]:
    return re.findall(r"\w*\d[\w.]*", text)


def _lists(text: str, pattern: str) -> list[Items]:
    """The runs of items that have nothing but separators between them."""
    lists: list[Items] = []
    for item in re.finditer(pattern, text):
        gap = text[lists[-1][-1].end() : item.start()] if lists else "."
        if "\n" not in gap and re.fullmatch(_BETWEEN_ITEMS, gap):
            lists[-1].append(item)
        else:
            lists.append([item])
    joined = lists[:1]
    for above, below in pairwise(lists):
        if _runs_on(above, below, text):
            joined[-1] = joined[-1] + below
        else:
            joined.append(below)
    return joined


def _runs_on(above: Items, below: Items, text: str) -> bool:
    """Whether a list goes on in the next line, or only ends where a number starts that line."""
    gap = text[above[-1].end() : below[0].start()]
    if not re.fullmatch(_BETWEEN_ITEMS, gap):
        return False
    if gap.strip():
        return True
    line_start = text[: above[0].start()].rpartition("\n")[2]
    line_end = text[below[-1].end() :].partition("\n")[0]
    above_is_list = len(above) >= _SHORTEST_LIST or not line_start.strip()
    below_is_list = len(below) > 1 or not re.search(r"\w", line_end)
    return above_is_list and below_is_list


def _without_odd_ends(items: Items, text: str) -> Items:
    """In `Exercise 3 7, 0, 1, 2 10 marks`, the numbers at the ends belong to the words."""
    gaps = [text[left.end() : right.start()].strip() for left, right in pairwise(items)]
    inner_gaps = set(gaps[1:-1])
    if len(items) <= _SHORTEST_LIST + 1 or len(inner_gaps) > 1:
        return items
    word_before = re.search(rf"({_WORD}) \Z", text[: items[0].start()])
    word_after = re.match(rf" ({_WORD})", text[items[-1].end() :])
    if word_before and not _may_touch_a_list(word_before[1]) and gaps[0] not in inner_gaps:
        items = items[1:]
    if word_after and not _may_touch_a_list(word_after[1]) and gaps[-1] not in inner_gaps:
        items = items[:-1]
    return items


def _may_touch_a_list(word: str) -> bool:
    return re.fullmatch(f"{_LINKING_WORD}|{PAGE_WORD}", word) is not None


def _leads_in(before: str) -> bool:
    """Whether the text before a list is nothing, or words."""
    if not re.search(r"\w", before):
        return not before.endswith(tuple(DASHES))
    # Code such as range(1, 9, 2) does not list its pages.
    if re.search(r"\w\(\Z", before):
        return False
    words = re.findall(_WORD, before)
    numbers = len(_numbers(before))
    if before.rstrip(" \t\n[({\"'").endswith((":", "：", "=")):
        return numbers <= max(1, len(words))
    neighbour = re.search(r"(\d[ ,;]+)?\b([\w.]*\w)[ ,;-]*\Z", before)
    if neighbour and not re.fullmatch(rf"{_WORD}|[\d.]+", neighbour[2]):
        return False
    if neighbour and neighbour[1] and not _may_touch_a_list(neighbour[2]):
        return False
    return 0 < len(words) >= numbers


def _follows_on(after: str, starts_with_number: bool) -> bool:
    """Whether the text after a list is nothing, or words."""
    if not re.search(r"\w", after):
        return True
    words = re.findall(_WORD, after)
    numbers = len(_numbers(after))
    if words and re.match(r"[ \])}\"']*[.?!]\s+[A-Z]", after):
        return True
    if len(words) < max(1, numbers) or after.lstrip().startswith(":"):
        return False
    if starts_with_number or re.match(r"[ \])}\"']*(?:[.;?!(\[\n]|\s[-–—]\s)", after):
        return True
    neighbour = re.match(r"\W*([\w.]*\w)([ ,;]+\d)?", after)
    if neighbour is None or not re.fullmatch(_WORD, neighbour[1]):
        return False
    return not neighbour[2] or _may_touch_a_list(neighbour[1])
