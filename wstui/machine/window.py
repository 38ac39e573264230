"""A program's working set, kept up to date as its window moves.

This is the machine's own fast form of the model's working set. It takes a whole turn's references
at once, and its T can change on the way.
"""

from collections import OrderedDict
from collections.abc import Sequence
from itertools import count

from wstui.model.trace import Page

# A wider window can bring back this many of the pages that have left.
_MOST_REMEMBERED = 4096


def last_uses(references: Sequence[Page]) -> dict[Page, int]:
    """Each page with the place of its last use, counting from 1, in the order of those uses."""
    # A later use overwrites an earlier one in the dictionary.
    places = sorted(dict(zip(references, count(1))).values())
    return {references[place - 1]: place for place in places}


class SlidingWindow:
    """W(t, T) in one program's own time. `length` is T, and `missing` counts missing references."""

    __slots__ = ("_left", "_next_expiry", "length", "missing", "pages", "t")

    def __init__(self, length: int) -> None:
        self.length = length
        self.t = 0
        self.missing = 0
        # Each page with the time of its last use, oldest first: those in W, and those that left.
        self.pages: OrderedDict[Page, int] = OrderedDict()
        self._left: OrderedDict[Page, int] = OrderedDict()
        self._next_expiry = 0  # no page leaves before this time

    def slide(self, references: Sequence[Page], latest: dict[Page, int] | None = None) -> int:
        """Make the references, whose `last_uses` may be given. Returns the sum of w over them."""
        pages = self.pages
        t = self.t
        if latest is None or not pages or not latest.keys() <= pages.keys():
            return self._slide_one_by_one(references)  # a page may come in
        oldest_use = next(iter(pages.values()))
        if oldest_use + self.length <= t + len(references):
            return self._slide_one_by_one(references)  # a page may leave
        # The usual case: the set stays the same, so only each page's last use matters.
        for page, place in latest.items():
            pages[page] = t + place
            pages.move_to_end(page)
        self.t += len(references)
        return len(pages) * len(references)

    def _slide_one_by_one(self, references: Sequence[Page]) -> int:
        # Local names, because this is the simulation's innermost loop.
        pages = self.pages
        move_to_end = pages.move_to_end
        t = self.t
        next_expiry = self._next_expiry
        # The sum of w is the time that all the pages spend in the set. So each page takes away the
        # time at which it comes in, and adds the time at which it leaves.
        size_sum = -len(pages) * t
        for page in references:
            t += 1
            if page in pages:
                move_to_end(page)
            else:
                self.missing += 1
                self._left.pop(page, None)
                size_sum -= t - 1
            pages[page] = t
            if t >= next_expiry:
                size_sum += self._expire(t) * (t - 1)
                next_expiry = self._next_expiry
        self.t = t
        return size_sum + len(pages) * t

    def resize(self, length: int) -> None:
        """Change T. A wider window brings back the pages that left most recently."""
        self.length = length
        while self._left and self._left[next(reversed(self._left))] > self.t - length:
            page, used = self._left.popitem()
            self.pages[page] = used
            self.pages.move_to_end(page, last=False)
        self._expire(self.t)

    def _expire(self, t: int) -> int:
        """Drop the pages whose last use has slid out, and say how many there were."""
        dropped = 0
        while self.pages:
            page = next(iter(self.pages))
            self._next_expiry = self.pages[page] + self.length
            if self._next_expiry > t:
                break
            self._left[page] = self.pages.pop(page)
            dropped += 1
            if len(self._left) > _MOST_REMEMBERED:
                self._left.popitem(last=False)
        return dropped
