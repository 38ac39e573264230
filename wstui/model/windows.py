"""Values of T: which are allowed, which are round, and which to start with."""

from collections.abc import Sequence
from functools import cache

from wstui.model.gaps import NEVER
from wstui.model.trace import Trace
from wstui.util.errors import InputError

# A string up to this long is worked by hand, so T moves one at a time.
SHORT_TRACE = 100


def checked_window(window: int) -> int:
    """T, checked, and cut to fit 32 bits: a window longer than any string sees all of it."""
    if window < 1:
        raise InputError(f"the window T must be at least 1, not {window}")
    return min(window, NEVER - 1)


def round_numbers(top: int, tenths: Sequence[int]) -> tuple[int, ...]:
    """The whole numbers below `top` that lead with the given digits (15 is 1.5), then `top`."""
    values = {lead * 10**power for lead in tenths for power in range(len(str(top)))}
    return (*sorted(v // 10 for v in values if v % 10 == 0 and v < top * 10), top)


def spread(top: int, points: int) -> list[int]:
    """Up to `points` whole numbers from 1 to `top`: all the small ones, then ever sparser."""
    values = [1]
    while values[-1] < top:
        ratio = (top / values[-1]) ** (1 / max(1, points - len(values)))
        values.append(min(top, max(values[-1] + 1, round(values[-1] * ratio))))
    return values


@cache
def window_steps(length: int) -> tuple[int, ...]:
    """The values that T steps through on a string of this length, up to the length itself."""
    if length <= SHORT_TRACE:
        return tuple(range(1, length + 1))
    return round_numbers(length, (10, 12, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90))


def default_window(trace: Trace) -> int:
    """The source's own T; else 4, as in Figure 3, or about a hundredth of a long string."""
    if trace.window is not None:
        return trace.window
    if len(trace) <= SHORT_TRACE:
        return 4
    return min(10_000, max(10, round_numbers(len(trace) // 100 + 1, (10, 20, 50))[-2]))
