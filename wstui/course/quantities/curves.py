"""Totals over references 1 to t, such as the mean size s(T) and the missing rate m(T)."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from wstui.course.quantities import policies
from wstui.course.quantities.query import Coaching, Quantity, Query
from wstui.course.quantities.windows import (
    FIRST_USES,
    LEFT_OUT,
    LRU,
    SLID_FIRST,
    TOO_LONG,
    TOO_SHORT,
    first_uses,
    working_set,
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


def _curves(query: Query) -> Curves:
    return live_curves(query.source, query.cache, query.window).at(query.t).only([query.window])


def _size_sum(query: Query) -> int:
    return int(_curves(query).size_sum[0])


def _missing_count(query: Query) -> int:
    return int(_curves(query).missing_count[0])


def _marks_with_gap(query: Query, gap: int) -> tuple[Mark, ...]:
    first = max(1, query.t - SHORT_TRACE)
    indexes = np.flatnonzero(query.gap_index.behind[query.gap_index.between(first, query.t)] == gap)
    return tuple(Mark(first + index) for index in indexes.tolist())


def _missing_slips(query: Query) -> Iterator[Slip]:
    window = query.window
    yield Slip(
        FIRST_USES,
        _missing_count(query) - first_uses(query),
        "That is the count without the first uses. A first use is missing too.",
        _marks_with_gap(query, NEVER),
    )
    if window > 1:
        yield Slip(
            SLID_FIRST,
            _missing_count(query.using(T=window - 1)),
            f"That is what you get if you slide the window before testing. A page that was last "
            f"used {window} references ago is still in the set.",
            _marks_with_gap(query, window),
        )
    yield Slip(
        TOO_LONG,
        _missing_count(query.using(T=window + 1)),
        f"That is for a window of {window + 1}. A page that was last used {window + 1} references "
        "ago is missing.",
        _marks_with_gap(query, window + 1),
    )
    if len(query.trace) <= SHORT_TRACE:
        yield Slip(
            LRU,
            policies.current_step(query.using(policy="lru", frames=window)).totals.faults,
            f"That is LRU in {count(window, 'frame')}. T counts references, not pages.",
        )


def _coach_missing(query: Query) -> Coaching:
    missing = _missing_count(query)
    first = first_uses(query)
    window = query.window
    return Coaching(
        (
            f"A reference is missing if its page is not among the {window} just before it.",
            f"First uses account for {first:,}. Add the returns after a gap of over {window}.",
        ),
        f"{missing:,} of {query.t:,} are missing: {count(first, 'first use')} and "
        f"{count(missing - first, 'return')} after a gap of over {window}.",
        tuple(_missing_slips(query)),
        working=tuple(
            f"Up to time {part.t}, the count of missing references is {_missing_count(part)}, and "
            f"the working set is then {show(working_set(part))}. Go on from there."
            for part in query.part_way()
        ),
    )


def _coach_sizes(query: Query) -> Coaching:
    t = query.t
    window = query.window
    total = _size_sum(query)
    # The windows' lengths added up. The first few are still filling, and so are shorter.
    history = query.gap_index.origin
    filling = max(0, min(t, window - history))
    while_filling = filling * history + filling * (filling + 1) // 2
    lengths = while_filling + (t - filling) * window
    one_step_late = total - query.gap_index.size(t, window) + query.gap_index.size(0, window)
    slips = [
        Slip(DUPLICATES, lengths, "That counts references. A page counts once in each window."),
        Slip(
            TOO_LONG, _size_sum(query.using(T=window + 1)), f"That is for a window of {window + 1}."
        ),
        Slip(
            TOO_SHORT,
            _size_sum(query.using(T=max(1, window - 1))),
            f"That is for a window of {window - 1}.",
        ),
        Slip(
            LEFT_OUT,
            one_step_late,
            "That leaves the current reference out of each window.",
            (Mark(t),),
        ),
    ]
    return Coaching(
        (f"Add up the sizes from time 1 to time {t:,}.",),
        f"The sizes add up to {total:,}.",
        tuple(slips),
        working=tuple(map(_sizes_so_far, query.part_way())),
    )


def _sizes_so_far(query: Query) -> str:
    sizes = (str(query.gap_index.size(t, query.window)) for t in range(1, query.t + 1))
    return f"Up to time {query.t}, the sizes are {' '.join(sizes)}. Go on from there."


def _per_reference(
    total: Callable[[Query], int], coach: Callable[[Query], Coaching], symbol: str
) -> Quantity:
    """A total ÷ t, with the total's own slips."""

    def coach_rate(query: Query) -> Coaching:
        of_total = coach(query)
        t = query.t
        slips = [
            replace(slip, value=slip.value / t)
            for slip in of_total.slips
            if isinstance(slip.value, int)
        ]
        undivided = Slip("not divided", total(query), f"That is the total. Divide it by {t:,}.")
        return Coaching(
            (*of_total.clues, f"The total is {total(query):,}, over {count(t, 'reference')}."),
            f"{symbol}({query.window}) = {total(query)}/{t} = {show(total(query) / t)}.",
            (*slips, undivided),
            working=of_total.working,
        )

    return Quantity("source t T", lambda query: total(query) / query.t, coach_rate)


def _least_window(query: Query) -> int:
    size = query.number("k")
    (reached,) = query.cache.get("Finding the window", least_windows, query.gap_index, (size,))
    if reached is None:
        raise InputError(f"s(T) never reaches {size:g} on this string")
    return reached.window


def _uses(query: Query) -> int:
    return int(np.count_nonzero(query.trace.references[: query.t] == query.page))


def _top_share(query: Query) -> float:
    """The share of the references from `first` to t that go to the k most used pages."""
    first = query.integer("first", 1, most=query.t)
    uses = np.bincount(query.trace.references[first - 1 : query.t])
    most_used = np.sort(uses)[::-1][: query.integer("k")]
    return int(most_used.sum()) / int(uses.sum())


def _slope(query: Query) -> float:
    """s(T+1) - s(T), the left side of equation 6."""
    return (_size_sum(query.using(T=query.window + 1)) - _size_sum(query)) / query.t


QUANTITIES = {
    "size_sum": Quantity("source t T", _size_sum, _coach_sizes),
    "missing_count": Quantity("source t T", _missing_count, _coach_missing),
    "s": _per_reference(_size_sum, _coach_sizes, "s"),
    "m": _per_reference(_missing_count, _coach_missing, "m"),
    "slope": Quantity("source t T", _slope),
    "end_term": Quantity(
        "source t T", lambda query: query.gap_index.size(query.t, query.window) / query.t
    ),
    "first_uses": Quantity("source t", first_uses),
    "uses": Quantity("source t page", _uses),
    "top_share": Quantity("source t first k", _top_share),
    "least_window": Quantity("source k", _least_window),
}
