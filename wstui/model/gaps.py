"""Interreference intervals: how far each reference is from its page's last use and its next.

They do not depend on T, and everything about working sets follows from them: a reference is
missing if the gap behind it exceeds T, and its page drops out if the gap ahead of it does.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Pages
from wstui.util.progress import Work

Gaps: TypeAlias = NDArray[np.int32]

# The gap behind a page's first use, and ahead of its last: longer than any window.
NEVER = 2**30
CHUNK = 1 << 16


def gaps_behind(string: Pages, page_count: int) -> Work[Gaps]:
    """For each reference, how many references ago its page was last used."""
    behind = np.empty(len(string), np.int32)
    last_use = np.full(page_count, -NEVER, np.int32)
    # numpy sorts 16-bit integers by radix, which is several times quicker.
    narrow = np.uint16 if page_count <= 1 << 16 else np.int32
    for start in range(0, len(string), CHUNK):
        chunk = string[start : start + CHUNK]
        order = np.argsort(chunk.astype(narrow), kind="stable")
        # Sorted by page, each use comes straight after the one before it, except a page's first.
        pages = chunk[order]
        uses = (order + start).astype(np.int32)
        firsts = np.flatnonzero(np.diff(pages, prepend=-1))
        lasts = np.append(firsts[1:], len(chunk)) - 1
        previous = np.roll(uses, 1)
        previous[firsts] = last_use[pages[firsts]]
        last_use[pages[lasts]] = uses[lasts]
        behind[uses] = np.minimum(uses - previous, NEVER)
        yield start / len(string)
    return behind


def gaps_ahead(behind: Gaps) -> Work[Gaps]:
    """For each reference, in how many references its page is next used."""
    ahead = np.full(len(behind), NEVER, np.int32)
    for start in range(0, len(behind), CHUNK):
        gaps = behind[start : start + CHUNK]
        again = np.flatnonzero(gaps < NEVER)
        ahead[start + again - gaps[again]] = gaps[again]
        yield start / len(behind)
    return ahead
