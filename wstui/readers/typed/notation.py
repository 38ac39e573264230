"""Rewrites the shorthand in a list of pages, so that each word left is one page.

That means primes (`A'`), joining words (`0 and 3`), marks for writes and ranges.
"""

import re

from wstui.readers.options import ReadOptions
from wstui.readers.typed.marks import WRITE, MarkReader
from wstui.readers.typed.ranges import RangeExpander

JOINING_WORDS = frozenset(("and", "then", "to", "through"))

_JOINING = r"(?i:\b(?:and then|and|then)\b)"
_BETWEEN_NUMBERS = rf"(?<=[\d{WRITE}])([\s,;]+){_JOINING}(?=[\s,]+\d)"
# Among names, only where the others are letters or have commas between them.
_BEFORE_LAST_NAME = r"\A(\W*(?:(?:\w\d*\W+){2,}+|\w+(?:, *\w+)++,? ))and(?= \w+\W*\Z)"
_OPENING_QUOTE = r"(?<![\w'’′])['‘’](?=\w)"
_PRIMES = r"(?<=\w)['’′]++(?!\w)"
_LONGEST_SENTENCE = 20_000


class Notation:
    """Use one for a whole source: the first text that it is given settles what is meant."""

    def __init__(self, options: ReadOptions, marks: MarkReader, notices: list[str]) -> None:
        self._options = options
        self._marks = marks
        self._ranges = RangeExpander(options, notices)
        self._has_quotes = False

    def rewrite(self, texts: list[str]) -> list[str]:
        """Each text is pages without labels. Lines keep their numbers."""
        if self._options.input_format not in ("names", "characters"):
            texts = [_without_joining_words(text) for text in texts]
        # A range's own word would make the pages look like names.
        self._marks.judge("\n".join(texts).replace(" to ", " ").replace(" through ", " "))
        texts = [self._marks.loose(text) for text in texts]
        whole = "\n".join(texts)
        if any(sign in whole for sign in "'’′‘"):
            self._has_quotes = self._has_quotes or re.search(_OPENING_QUOTE, whole) is not None
            texts = [self._with_primes(text) for text in texts]
        if self._options.input_format == "characters":
            return texts
        self._ranges.survey(whole)
        return [self._ranges.expand(text) for text in texts]

    def _with_primes(self, text: str) -> str:
        """A prime is written as in a URL, because `split` would drop it as a quote."""
        primes = r"(?<=\w)′++" if self._has_quotes else _PRIMES
        # One quote at the very end of some numbers was copied with them by mistake.
        if re.fullmatch(r"[\d\s,]*['’]\W*", text):
            return text
        return re.sub(primes, lambda match: "".join("%27" for _ in match[0]), text)


def _without_joining_words(text: str) -> str:
    if len(text) > _LONGEST_SENTENCE or not any(word in text.lower() for word in ("and", "then")):
        return text
    text = re.sub(_BETWEEN_NUMBERS, r"\1", text)
    return re.sub(_BEFORE_LAST_NAME, r"\1", text)
