"""Counts write-backs at every size at once, for a policy that cleans a page only by evicting it.

Give each reference a distance, such that it faults at every size below that distance: for LRU its
depth in the stack, and for the working set the gap since its page was last used. What one write
left in a page is then written back at every size below the greatest distance among that page's
references up to its next write, or up to the end of the trace.
"""

import numpy as np
from numpy.typing import NDArray

from wstui.model.trace import Pages
from wstui.policies.fast.request import Counts

Distances = NDArray[np.int32] | NDArray[np.int64]
Flags = NDArray[np.bool_]


class WriteBackCounter:
    """Call `add` for each piece of the string in turn, and then `finish`."""

    def __init__(self, page_count: int, sizes: Counts) -> None:
        self._sizes, self._order = np.unique(sizes, return_inverse=True)
        # For each page, the greatest distance since its last write, or 0 if it has had no write.
        self._greatest = np.zeros(page_count, np.int64)
        # Entry i counts the writes that are written back at just the i smallest sizes.
        self._counts = np.zeros(len(self._sizes) + 1, np.int64)

    def add(self, pages: Pages, writes: Flags, distances: Distances) -> None:
        """The next references, in order."""
        narrow = np.uint16 if len(self._greatest) <= 1 << 16 else np.int32
        order = np.argsort(pages.astype(narrow), kind="stable")
        self.add_by_page(pages.take(order), writes.take(order), distances.take(order))

    def add_by_page(self, pages: Pages, writes: Flags, distances: Distances) -> None:
        """The next references, sorted by page and then by time."""
        # Cut each page's references into stretches, each of which ends at a write or at the end.
        new_page = np.ones(len(pages) + 1, np.bool_)
        np.not_equal(pages[1:], pages[:-1], out=new_page[1:-1])
        ends = np.flatnonzero(new_page[1:] | writes)
        starts = np.concatenate(([0], ends[:-1] + 1))
        greatest = np.maximum.reduceat(distances, starts).astype(np.int64)

        # A page's first stretch goes on from where the last piece left it.
        firsts = np.flatnonzero(new_page.take(starts))
        owners = pages.take(starts.take(firsts))
        earlier = self._greatest.take(owners)
        greatest[firsts] = np.where(earlier > 0, np.maximum(earlier, greatest.take(firsts)), 0)

        written = writes.take(ends)
        self._count(greatest.compress(written))
        lasts = np.append(firsts[1:], len(ends)) - 1
        self._greatest[owners] = np.where(written.take(lasts), 1, greatest.take(lasts))

    def finish(self, final_distances: Distances) -> Counts:
        """The write-backs at each size. At the end, a page is held from its final distance up."""
        written = self._greatest > 0
        self._count(np.maximum(self._greatest, final_distances)[written])
        at_most = np.cumsum(self._counts)
        write_backs: Counts = at_most[-1] - at_most[:-1]
        return write_backs[self._order]

    def _count(self, greatest: Counts) -> None:
        np.add.at(self._counts, self._sizes.searchsorted(greatest), 1)
