"""Shortens a string by dropping references that cannot change what is in memory."""

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Pages
from wstui.policies.fast.write_backs import Flags


def changes(pages: Pages) -> NDArray[np.intp]:
    """The places whose page differs from the one before, the first place included."""
    differs = np.ones(len(pages), np.bool_)
    np.not_equal(pages[1:], pages[:-1], out=differs[1:])
    return np.flatnonzero(differs)


def without_repeats(pages: Pages, writes: Flags | None) -> tuple[Pages, Flags | None]:
    """`a a a` becomes `a`, which writes if any of the three did."""
    kept = changes(pages)
    if writes is None or not len(pages):
        return pages.take(kept), None
    return pages.take(kept), _moved_back(writes, kept)


def without_alternation(pages: Pages, writes: Flags | None) -> tuple[Pages, Flags | None]:
    """In `a b a b`, the second pair leaves LRU's stack as it found it, so it is dropped."""
    keep = not_alternating(pages)
    if writes is None:
        return pages.compress(keep), None

    paired = len(pages) // 2 * 2
    kept_pairs = np.flatnonzero(keep[0:paired:2])
    kept_writes = np.empty(2 * len(kept_pairs) + len(pages) - paired, np.bool_)
    kept_writes[-1] = writes[-1]
    for place in (0, 1):
        moved = _moved_back(writes[place:paired:2], kept_pairs)
        kept_writes[place : 2 * len(kept_pairs) : 2] = moved
    return pages.compress(keep), kept_writes


def not_alternating(pages: Pages) -> Flags:
    """Which references `without_alternation` keeps."""
    keep = np.ones(len(pages), np.bool_)
    np.not_equal(pages[2:], pages[:-2], out=keep[2:])
    paired = len(pages) // 2 * 2
    first = keep[0:paired:2]
    second = keep[1:paired:2]
    first |= second
    second |= first
    # A last reference that has no partner does change the stack.
    keep[paired:] = True
    return keep


def _moved_back(writes: Flags, kept: np.ndarray) -> Flags:
    """For each place that is kept, whether there is a write from it up to the next."""
    so_far = np.zeros(len(writes) + 1, np.int32)
    np.cumsum(writes, out=so_far[1:])
    moved: Flags = np.diff(so_far.take(kept), append=so_far[-1]) > 0
    return moved
