"""Working sets of blocks of unequal size, measured in words."""

import re
from collections.abc import Mapping

import numpy as np

from wstui.model.extensions.base import Amounts, Extension, weighted_sizes
from wstui.model.index import GapIndex
from wstui.model.locality import draw_many, random_stream
from wstui.model.trace import Page, Trace
from wstui.util.errors import InputError, check_whole

MOST_WORDS = 2**24
_MOST_DIGITS = 18
# A block that is given no size gets from 1 to 64 units of 16 words.
_UNIT_WORDS = 16
_MOST_UNITS = 64


class Blocks(Extension):
    """Each page of a trace stands for a block, which has a size of its own.

    The sizes are `blocks` (how many are in the working set), `words` (their total size) and
    `padded` (the space that they would take in equal frames as large as the largest block).
    """

    def __init__(self, gap_index: GapIndex, given: Mapping[str, int], seed: int = 1) -> None:
        """`given` has words by label. Every other block gets a seeded size, from 16 to 1,024."""
        self.check(gap_index.trace, given)
        labels = gap_index.trace.labels
        draws = draw_many(random_stream(seed, "blocks"), len(labels))
        # Squaring makes small blocks the commonest, as small procedures are.
        units = 1 + (_MOST_UNITS * draws * draws).astype(np.int64)
        self.words: Amounts = _UNIT_WORDS * units
        for label, words in given.items():
            self.words[labels.index(label)] = words
        self.largest = int(self.words.max())
        self.length = len(gap_index.trace)
        self._gap_index = gap_index

    @staticmethod
    def check(trace: Trace, given: Mapping[str, int]) -> None:
        """Raise InputError for a label that the trace lacks, or a size that is out of range."""
        for label, words in given.items():
            if label not in trace.labels:
                raise InputError(f"the string has no block {label!r}")
            check_whole(f"the size of block {label!r}", words, 1, MOST_WORDS)

    def at(self, t: int, window: int) -> dict[Page, int]:
        """The blocks of W(t, T), each with its words."""
        members = self._gap_index.members(t, window).tolist()
        return {block: int(self.words[block]) for block in members}

    def sizes(self, first: int, last: int, window: int) -> dict[str, Amounts]:
        blocks = self._gap_index.sizes(first, last, window).astype(np.int64)
        words = weighted_sizes(self._gap_index, self.words, first, last, window)
        return {"blocks": blocks, "words": words, "padded": blocks * self.largest}


def parse_words(text: str) -> dict[str, int]:
    """Read block sizes as people type them: `1=100, 2=64`."""
    given: dict[str, int] = {}
    tightened = re.sub(r"\s*=\s*", "=", text)
    for item in re.findall(r"[^,\s]+", tightened):
        label, _, words = item.rpartition("=")
        is_number = words.isascii() and words.isdigit() and len(words) <= _MOST_DIGITS
        if not label or not is_number:
            raise InputError(f"block sizes are written like 1=100,2=64, not {item!r}")
        if label in given:
            raise InputError(f"block {label!r} is given two sizes")
        given[label] = int(words)
    return given
