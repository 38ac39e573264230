"""The moving window over a string that has no end, with a T that can change on the way."""

from collections import OrderedDict
from collections.abc import Sequence
from itertools import count

from wstui.model.trace import Page

# A wider window can bring back this many of the pages that have left.
_REMEMBERED = 4096


def last_uses(references: Sequence[Page]) -> dict[Page, int]:
    """Each page with the place of its last use, counting from 1, in the order of those uses."""
    places = sorted(dict(zip(references, count(1))).values())
    return {references[place - 1]: place for place in places}


class Window:
    """W(t, T) in one program's own time."""

    def __init__(self, length: int) -> None:
        self.length = length
        self.t = 0
        self.missing = 0
        # Each page with the time of its last use, oldest first: those in W, and those that left.
        self.pages: OrderedDict[Page, int] = OrderedDict()
        self._left: OrderedDict[Page, int] = OrderedDict()
        self._due = 0  # no page leaves before this time

    def slide(self, references: Sequence[Page], latest: dict[Page, int]) -> int:
        """Make the references, whose `last_uses` are given. Returns the sum of w over them."""
        pages, t = self.pages, self.t
        if not pages or not latest.keys() <= pages.keys():
            return self._slide_each(references)
        if next(iter(pages.values())) + self.length <= t + len(references):
            return self._slide_each(references)
        # The usual case: no page comes in and none leaves.
        for page, place in latest.items():
            pages[page] = t + place
            pages.move_to_end(page)
        self.t += len(references)
        return len(pages) * len(references)

    def _slide_each(self, references: Sequence[Page]) -> int:
        pages, renew, t, due = self.pages, self.pages.move_to_end, self.t, self._due
        # A page adds the time at which it leaves, less the time at which it came in.
        total = -len(pages) * t
        for page in references:
            t += 1
            if page in pages:
                renew(page)
            else:
                self.missing += 1
                self._left.pop(page, None)
                total -= t - 1
            pages[page] = t
            if t >= due:
                total += self._expire(t) * (t - 1)
                due = self._due
        self.t = t
        return total + len(pages) * t

    def resize(self, length: int) -> None:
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
            self._due = self.pages[page] + self.length
            if self._due > t:
                break
            self._left[page] = self.pages.pop(page)
            dropped += 1
            if len(self._left) > _REMEMBERED:
                self._left.popitem(last=False)
        return dropped
