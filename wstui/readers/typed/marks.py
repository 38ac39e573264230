"""Finds the marks that say which references of a typed string are writes.

People write them in many ways: `2:w`, `2(W)`, `W(2)`, `2w`, `W2`, `2 W`, `W 2`. A `MarkReader`
rewrites each as the page followed by the character `WRITE`, and removes the marks for reads.

The patterns here are kept as text, so that a start that needs none of them compiles none.
"""

import re
from collections.abc import Callable

from wstui.readers.syntax import line_ends

# It is a control character, so no text that is accepted can hold one already.
WRITE = "\x01"
MARK_WORDS = frozenset(("r", "w", "read", "write"))

_MARK = r"(?P<mark>(?i:read|write|r|w))"
_NUMBER = r"(?P<page>0[xX][0-9a-fA-F]+|\d+)"
_AFTER_COLON = rf"[:/]{_MARK}(?![\w%:=])"
_IN_BRACKETS = rf"(?<=[\w'′]) ?[(\[]{_MARK}[)\]]"
# But r(t) is the paper's name for the string.
_AS_A_CALL = rf"\b{_MARK}[(\[](?!t[)\]])(?P<page>\w+)[)\]](?! *[:=])"
_PREFIX = rf"\b{_MARK}_?{_NUMBER}\b"
_SUFFIX = rf"\b{_NUMBER}_?{_MARK}\b"
_GAP = r"(?P<gap>[\s,:\"'(\[]{1,20}|[-/])"
_WORD_BEFORE = rf"\b{_MARK}{_GAP}(?P<page>\w+)"
_WORD_AFTER = rf"(?<=\w){_GAP}{_MARK}\b"
# In `W:1 R:2` and `1: w 2: r`, a colon joins each page to its mark.
_COLON_PAIRS = (
    r"(?:[^\d\n]{0,80}:\s+)?(?:(?i:[rw]): ?\d+\b[\s,;.]*){2,}",
    r"(?:[^\d\n]{0,80}:\s+)?(?:\d+: (?i:[rw])\b[\s,;.]*){2,}",
)
_JUDGED = 20_000
_FEWEST_MARKED_NAMES = 3


class MarkReader:
    """Give each piece of text to `attached` before it is split at labels, and to `loose` after.

    Marks such as the W of `W2` count only among numbers, since otherwise W2 is a name.
    """

    def __init__(self, pages_are_names: bool = False) -> None:
        # These are None until the start of the string has been seen.
        self._pages_are_numbers: bool | None = False if pages_are_names else None
        self._colon_pairs: bool | None = None
        self._tight_labels = False
        # The pattern for marks that are words of their own, once one has been seen.
        self._word_pattern = ""
        self.found_any = False
        # Whether every page looked like W1, which could as well be a name.
        self.could_be_names = False

    def attached(self, text: str) -> str:
        """Rewrite the marks that have a colon or brackets. They can mean nothing else."""
        if self._colon_pairs is None:
            start = text[:_JUDGED].strip()
            self._colon_pairs = ":" in text and any(re.fullmatch(p, start) for p in _COLON_PAIRS)
            # Beside `B:x y`, the `A:w` of `A:w z` is a label and a page.
            tight = rf"[^\W\d]:(?!{_MARK}\b)[^\W\d]"
            self._tight_labels = ":" in text and re.search(tight, start) is not None
        if not _has_a_mark_letter(text):
            return text
        if self._colon_pairs:
            return re.sub(r"(?:(?<=\b[rwRW])|(?<=\d)):", " ", text)
        if ":" in text or "/" in text:
            page_end = r"(?<=\d)" if self._tight_labels else r"(?<=[\w'′])"
            text = self._sub(page_end + _AFTER_COLON, _mark_alone, text)
        if "(" in text or "[" in text:
            text = self._sub(_IN_BRACKETS, lambda match: _mark_alone(match) + " ", text)
            text = self._sub(_AS_A_CALL, lambda match: _page_and_mark(match) + " ", text)
        return text

    def judge(self, text: str) -> None:
        """Learn from the pages, without their labels, how this string marks its writes."""
        if self._pages_are_numbers is not None and not _has_a_mark_letter(text):
            return
        start = text[:_JUDGED]
        words = re.findall(r"[\w%]+", start)
        if len(text) > _JUDGED:
            words = words[:-1]
        pages = [word for word in words if word.lower() not in MARK_WORDS]
        if not pages:
            return
        if self._pages_are_numbers is None:
            self._pages_are_numbers = all(map(str.isdecimal, pages)) or _are_numbers(pages)
            self.could_be_names = self._pages_are_numbers and all(page[0] in "Ww" for page in pages)
        if len(pages) < len(words) and not self._word_pattern:
            self._word_pattern = _pattern_for_words(start, words, self._pages_are_numbers)

    def loose(self, text: str) -> str:
        """Rewrite the marks that only `judge` can tell from names."""
        if not _has_a_mark_letter(text):
            return text
        if self._pages_are_numbers:
            text = self._sub(_PREFIX, _page_and_mark, text)
            text = self._sub(_SUFFIX, _page_and_mark, text)
        if self._word_pattern == _WORD_BEFORE:
            return self._sub(_WORD_BEFORE, lambda m: line_ends(m["gap"]) + _page_and_mark(m), text)
        if self._word_pattern == _WORD_AFTER:
            return self._sub(_WORD_AFTER, lambda m: _mark_alone(m) + line_ends(m["gap"]), text)
        return text

    def _sub(self, pattern: str, replacement: Callable[[re.Match[str]], str], text: str) -> str:
        text, found = re.subn(pattern, replacement, text)
        self.found_any = self.found_any or found > 0
        return text


def saved_marks(text: str) -> str:
    """Rewrite the marks of a trace saved in format 2, which are only ever `:w` or `:r`."""
    text = re.sub(r":w(?<=\w:w)(?![\w%])", WRITE, text)
    return re.sub(r":r(?<=\w:r)(?![\w%])", "", text)


def split_mark(word: str) -> tuple[str, bool]:
    """A word without its mark, and whether that was a mark for a write."""
    if not word.isdecimal():
        for pattern in (rf"{_NUMBER} ?[:/(\[_]?{_MARK}[)\]]?", rf"{_MARK}[ :(\[_]?{_NUMBER}[)\]]?"):
            if match := re.fullmatch(pattern, word):
                return match["page"], _is_write(match)
    return word, False


def has_marks(line: str) -> bool:
    """Whether a line is one page with its mark."""
    word = line.strip(' \t,;"')
    return split_mark(word)[0] != word


def are_marked_numbers(words: list[str]) -> bool:
    """Whether all the words are numbers, and some have marks."""
    return any(map(has_marks, words)) and _are_numbers(words)


def _are_numbers(words: list[str]) -> bool:
    """Whether they are numbers once any marks are removed. R1, R2 and R3 alone are names."""
    if all(word[0] in "Rr" and word[1:].isdecimal() for word in words):
        return False
    return all(re.fullmatch(_NUMBER, split_mark(word)[0]) for word in words)


def _pattern_for_words(text: str, words: list[str], pages_are_numbers: bool) -> str:
    """Whether marks stand before their pages or after them. Empty if that is not clear."""
    kinds = _kinds(words)
    if not pages_are_numbers:
        # Among names, R and W are pages unless one of them goes with every page.
        both = len({word[0].lower() for word in words if word.lower() in MARK_WORDS}) == 2
        if not both or kinds.count("p") < _FEWEST_MARKED_NAMES:
            return ""
        return _side(kinds, before="(mp)+m?", after="(pm)+p?")
    groups = ",".join(_kinds(re.findall(r"\w+", group)) for group in re.split("[,;\n]", text))
    by_commas = _side(groups + ",", before="((m?p)?,)+", after="((pm?)?,)+")
    if by_commas or kinds.count("m") < 2:
        return by_commas
    return _side(kinds, before="mp(m?p)*", after="(pm?)*pm")


def _kinds(words: list[str]) -> str:
    """A letter for each word: m for a mark and p for a page."""
    return "".join("m" if word.lower() in MARK_WORDS else "p" for word in words)


def _side(kinds: str, before: str, after: str) -> str:
    if re.fullmatch(before, kinds):
        return _WORD_BEFORE
    return _WORD_AFTER if re.fullmatch(after, kinds) else ""


def _has_a_mark_letter(text: str) -> bool:
    return any(letter in text for letter in "rwRW")


def _is_write(match: re.Match[str]) -> bool:
    return match["mark"][0] in "wW"


def _mark_alone(match: re.Match[str]) -> str:
    return WRITE if _is_write(match) else ""


def _page_and_mark(match: re.Match[str]) -> str:
    return match["page"] + _mark_alone(match)
