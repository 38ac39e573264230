"""Keeps apart names such as `aB` and `Ab`, or `7` and `007`, for `--input-format names`.

Everywhere else in wstui those are one page, and a saved string must read back as it was. So the
first spelling keeps its name, and a later one gets a number after it: `Ab_2`.
"""

from collections import Counter

from wstui.readers.options import LONGEST_LABEL
from wstui.readers.vocabulary import Vocabulary


class ExactNames(dict[str, int]):
    """Look up a word to get its key."""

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
