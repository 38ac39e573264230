"""The working set, one reference at a time. Start reading here.

The working set W(t, T) holds each page that was used in the last T references. This is the
example in Figure 3 of Denning's "On modeling program behavior" (1972), with a window of T = 4:

>>> working_set = WorkingSet(window=4)
>>> pages = [1, 3, 2, 1, 2, 3, 6, 4, 5, 6, 4, 6, 1, 2, 6, 2, 1]
>>> steps = [working_set.reference(page) for page in pages]
>>> [step.t for step in steps if step.missing]
[1, 2, 3, 7, 8, 9, 13, 14]
>>> steps[7]
Step(t=8, missing=True, left=1)
>>> sorted(working_set.pages)
[1, 2, 6]
>>> round(working_set.mean_size, 2), round(working_set.missing_rate, 2)
(3.06, 0.47)
"""

from collections import OrderedDict
from collections.abc import Hashable
from numbers import Integral
from typing import Generic, NamedTuple, TypeVar

from wstui.util.errors import InputError

Page = TypeVar("Page", bound=Hashable)


class Step(NamedTuple, Generic[Page]):
    """What one reference did to the working set."""

    t: int
    missing: bool  # the page was not in the set, so this is a page fault
    left: Page | None  # the page that dropped out of the set, if one did


class WorkingSet(Generic[Page]):
    """W(t, T) for a window of T references. A page can be any hashable value."""

    def __init__(self, window: int) -> None:
        if not _is_whole(window) or window < 1:
            raise InputError(f"the window T must be a whole number, at least 1, not {window!r}")
        self.window = window
        self.t = 0
        # Each page in the set with the time of its last use, the oldest first.
        self._last_used: OrderedDict[Page, int] = OrderedDict()
        self._size_sum = 0
        self._missing_count = 0

    def reference(self, page: Page) -> Step[Page]:
        """Use a page, and slide the window on by one reference."""
        try:
            missing = page not in self._last_used
        except TypeError:
            raise InputError(f"a page must be hashable, and {page!r} is not") from None
        self.t += 1
        self._last_used[page] = self.t
        self._last_used.move_to_end(page)

        # One reference slides out of the window, so only the oldest page can leave.
        left = None
        oldest = next(iter(self._last_used))
        if self._last_used[oldest] <= self.t - self.window:
            del self._last_used[oldest]
            left = oldest

        self._size_sum += len(self._last_used)
        self._missing_count += missing
        return Step(self.t, missing, left)

    @property
    def pages(self) -> frozenset[Page]:
        """W(t, T): the pages in the set now."""
        return frozenset(self._last_used)

    @property
    def mean_size(self) -> float:
        """s(T): the mean size of the set so far (the paper's equation 3)."""
        return self._size_sum / self.t if self.t else 0.0

    @property
    def missing_rate(self) -> float:
        """m(T): the share of the references so far that were missing (equation 5)."""
        return self._missing_count / self.t if self.t else 0.0


def _is_whole(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)
