"""Turns the cells of a table into names that can be pages.

The reader removes a column's `shared_prefix`, and has each name `shortened`. Under
`--input-format names` it then looks the name up in `ExactNames`.
"""

import hashlib
import re
from collections import Counter

from wstui.readers.options import LONGEST_LABEL
from wstui.readers.vocabulary import Vocabulary

_HASH_DIGITS = 16


class ExactNames(dict[str, int]):
    """Gives each word's key, and keeps apart names such as `aB` and `Ab`, or `7` and `007`.

    Everywhere else in wstui those are one page, and a saved string must read back as it was. So the
    first spelling keeps its name, and a later one gets a number after it: `Ab_2`.
    """

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._spellings: Counter[int] = Counter()

    def __missing__(self, word: str) -> int:
        key = shared = self._vocabulary.word(word)
        while self._spellings[key]:
            self._spellings[shared] += 1
            ending = f"_{self._spellings[shared]}"
            key = self._vocabulary.word(word[: LONGEST_LABEL - len(ending)] + ending)
        self._spellings[key] += 1
        self[word] = key
        return key


def shortened(name: str) -> str:
    """A long key, such as a URL, keeps its start and gets a hash in place of the rest."""
    if len(name) <= LONGEST_LABEL:
        return name
    ending = "_" + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:_HASH_DIGITS]
    return name[: LONGEST_LABEL - len(ending)] + ending


def shared_prefix(words: list[str]) -> str:
    """The `addr=` of a log in which every line has a field such as `addr=0x1f40`."""
    match = re.match(r"[A-Za-z_]+=", words[0]) if words else None
    return match[0] if match and all(word.startswith(match[0]) for word in words) else ""
