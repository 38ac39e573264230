"""Totals over references 1..t: s(T), m(T) and their kin."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from wstui.course.quantities import policies
from wstui.course.quantities.query import Coaching, Quantity, Subject
from wstui.course.quantities.windows import (
    FIRST_USES,
    LEFT_OUT,
    LRU,
    SLID_FIRST,
    TOO_LONG,
    TOO_SHORT,
)
from wstui.course.question import DUPLICATES, Slip
from wstui.course.values import show
from wstui.model.curves import Curves
from wstui.model.gaps import NEVER
from wstui.model.least_window import least_windows
from wstui.model.windows import SHORT_TRACE
from wstui.state.queries.curves import live_curves
from wstui.state.scene import Mark
from wstui.util.errors import InputError
from wstui.util.text import count


def _curves(it: Subject) -> Curves:
    return live_curves(it.source, it.cache, it.window).at(it.t).only([it.window])


def _size_sum(it: Subject) -> int:
    return int(_curves(it).size_sum[0])


def _missing_count(it: Subject) -> int:
    return int(_curves(it).missing_count[0])


def _first_uses(it: Subject) -> int:
    return int(np.count_nonzero(it.gap_index.ages(it.t) < NEVER)) - it.gap_index.size(0, NEVER)


def _with_gap(it: Subject, gap: int) -> tuple[Mark, ...]:
    first = max(1, it.t - SHORT_TRACE)
    found = np.flatnonzero(it.gap_index.behind[it.gap_index.between(first, it.t)] == gap)
    return tuple(Mark(first + index) for index in found.tolist())


def _missing_slips(it: Subject) -> Iterator[Slip]:
    window = it.window
    yield Slip(
        FIRST_USES,
        _missing_count(it) - _first_uses(it),
        "You did not count first uses. They are missing too.",
        _with_gap(it, NEVER),
    )
    if window > 1:
        yield Slip(
            SLID_FIRST,
            _missing_count(it.but(T=window - 1)),
            f"You slid before testing, so your window was one short: a gap of {window} is a hit.",
            _with_gap(it, window),
        )
    yield Slip(
        TOO_LONG,
        _missing_count(it.but(T=window + 1)),
        f"Your window is one too long: a page last used {window + 1} references ago is missing.",
        _with_gap(it, window + 1),
    )
    if len(it.trace) <= SHORT_TRACE:
        yield Slip(
            LRU,
            policies.column(it.but(policy="lru", frames=window)).totals.faults,
            f"That is LRU in {count(window, 'frame')}. T counts references, not pages.",
        )


def _coach_missing(it: Subject) -> Coaching:
    missing, first = _missing_count(it), _first_uses(it)
    return Coaching(
        (
            f"A reference is missing if its page is not among the {it.window} just before it.",
            f"First uses account for {first:,}. Add the returns after a gap of over {it.window}.",
        ),
        f"{missing:,} of {it.t:,} are missing: {count(first, 'first use')} and "
        f"{count(missing - first, 'return')} after a gap of over {it.window}.",
        tuple(_missing_slips(it)),
    )


def _coach_sizes(it: Subject) -> Coaching:
    t, window, total = it.t, it.window, _size_sum(it)
    filling = max(0, min(t, window - it.gap_index.origin))
    lengths = filling * it.gap_index.origin + filling * (filling + 1) // 2 + (t - filling) * window
    before = total - it.gap_index.size(t, window) + it.gap_index.size(0, window)
    slips = [
        Slip(DUPLICATES, lengths, "You counted duplicates. A page counts once in each window."),
        Slip(TOO_LONG, _size_sum(it.but(T=window + 1)), "Your window is one too long."),
        Slip(TOO_SHORT, _size_sum(it.but(T=max(1, window - 1))), "Your window is one too short."),
        Slip(LEFT_OUT, before, "You left out the current reference each time.", (Mark(t),)),
    ]
    return Coaching(
        (f"Add up the sizes from time 1 to time {t:,}.",),
        f"The sizes add up to {total:,}.",
        tuple(slips),
    )


def _per_reference(
    total: Callable[[Subject], int], coach: Callable[[Subject], Coaching], symbol: str
) -> Quantity:
    """A total ÷ t, with the total's own slips."""

    def coached(it: Subject) -> Coaching:
        of_total, t = coach(it), it.t
        slips = [replace(s, value=s.value / t) for s in of_total.slips if isinstance(s.value, int)]
        undivided = Slip("not divided", total(it), f"That is the total. Divide it by {t:,}.")
        return Coaching(
            (*of_total.nudges, f"The total is {total(it):,}, over {count(t, 'reference')}."),
            f"{symbol}({it.window}) = {total(it)}/{t} = {show(total(it) / t)}.",
            (*slips, undivided),
        )

    return Quantity("source t T", lambda it: total(it) / it.t, coached)


def _least_window(it: Subject) -> int:
    size = it.real("k")
    (reached,) = it.cache.get("Finding the window", least_windows, it.gap_index, (size,))
    if reached is None:
        raise InputError(f"s(T) never reaches {size:g} on this string")
    return reached.window


def _uses(it: Subject) -> int:
    return int(np.count_nonzero(it.trace.references[: it.t] == it.page))


def _top_share(it: Subject) -> float:
    uses = np.sort(np.bincount(it.trace.references[it.whole("first", 1, most=it.t) - 1 : it.t]))
    return int(uses[::-1][: it.whole("k")].sum()) / int(uses.sum())


QUANTITIES = {
    "size_sum": Quantity("source t T", _size_sum, _coach_sizes),
    "missing_count": Quantity("source t T", _missing_count, _coach_missing),
    "s": _per_reference(_size_sum, _coach_sizes, "s"),
    "m": _per_reference(_missing_count, _coach_missing, "m"),
    "slope": Quantity(
        "source t T", lambda it: (_size_sum(it.but(T=it.window + 1)) - _size_sum(it)) / it.t
    ),
    "end_term": Quantity("source t T", lambda it: it.gap_index.size(it.t, it.window) / it.t),
    "first_uses": Quantity("source t", _first_uses),
    "uses": Quantity("source t page", _uses),
    "top_share": Quantity("source t first k", _top_share),
    "least_window": Quantity("source k", _least_window),
}
