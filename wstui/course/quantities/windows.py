"""The working set at one time, and the ways in which people get it wrong.

To add a quantity, follow `working_set`, `_coach_set` and the row for `set` at the end.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wstui.course.quantities.query import Coaching, Quantity, Query
from wstui.course.question import DUPLICATES, Slip
from wstui.course.values import Columns, Pages, show
from wstui.model.gaps import NEVER
from wstui.state.scene import Mark
from wstui.util.errors import InputError
from wstui.util.text import count
from wstui.views.step import describe

# The names of slips that other modules recognise too.
TOO_LONG = "window one too long"
TOO_SHORT = "window one too short"
LEFT_OUT = "current reference left out"
SLID_FIRST = "sliding before testing"
FIRST_USES = "first uses not counted"
LRU = "LRU's contents"
_MOST_MARKS = 40


def working_set(query: Query) -> Pages:
    return query.labels(query.gap_index.working_set(query.t, query.window))


def first_uses(query: Query) -> int:
    used_so_far = int(np.count_nonzero(query.gap_index.ages(query.t) < NEVER))
    used_in_history = query.gap_index.size(0, NEVER)
    return used_so_far - used_in_history


def _window_start(query: Query) -> int:
    """The time of the oldest reference in the window, which may lie in the history."""
    return max(1 - query.gap_index.origin, query.t - query.window + 1)


def _describe_span(query: Query) -> str:
    start = _window_start(query)
    if start < 1:
        return f"the end of the history and everything up to time {query.t}"
    return f"times {start} to {query.t}" if start < query.t else f"time {query.t} alone"


def set_slips(query: Query) -> Iterator[Slip]:
    """The sets that the usual mistakes lead to."""
    gap_index = query.gap_index
    t = query.t
    window = query.window
    longer = query.labels(gap_index.working_set(t, window + 1))
    kept = show(longer - working_set(query)).strip("{}")
    too_long = Slip(
        TOO_LONG,
        longer,
        f"That keeps page {kept}, whose last use has just left the window.",
        (Mark(t - window),),
    )
    earlier = query.labels(gap_index.working_set(t - 1, window))
    reply = "That is the set one step ago. It lacks the page being used now."
    # If the set one step ago has the current page, then it has left nothing out.
    yield too_long if query.label in earlier else Slip(LEFT_OUT, earlier, reply, (Mark(t),))
    yield too_long
    if window > 1:
        yield Slip(
            TOO_SHORT,
            query.labels(gap_index.working_set(t, window - 1)),
            f"That is for a window of {window - 1}. This one reaches one step further back.",
            (Mark(_window_start(query)),),
        )
        yield Slip(
            LEFT_OUT,
            query.labels(gap_index.working_set(t - 1, window - 1)),
            "That leaves out the page being used now. The window includes it.",
            (Mark(t),),
        )
    ages = gap_index.ages(t)
    recent = [page for page in np.argsort(ages)[:window].tolist() if ages[page] < NEVER]
    yield Slip(
        LRU,
        query.labels(recent),
        f"That is what LRU holds in {count(window, 'frame')}. T counts references, not pages.",
        tuple(
            Mark(t + 1 - int(ages[page])) for page in recent[-_MOST_MARKS:] if ages[page] > window
        ),
    )


def _duplicates_slip(query: Query) -> Slip:
    """The window's length given for its size. It marks each page's later uses in the window."""
    start = _window_start(query)
    times = range(max(1, start, query.t - _MOST_MARKS), query.t + 1)
    gaps = query.gap_index.behind[query.gap_index.between(times[0], query.t)].tolist()
    return Slip(
        DUPLICATES,
        query.t - start + 1,
        "That is the number of references in the window. A page that is there twice counts once.",
        tuple(Mark(t) for t, gap in zip(times, gaps, strict=True) if t - gap >= start),
    )


def _coach_set(query: Query) -> Coaching:
    span = _describe_span(query)
    return Coaching(
        (
            f"The window holds the last {count(query.window, 'reference')}, the newest included.",
            f"Read the reference row for {span}, and take each page once.",
        ),
        f"The window covers {span}, so W({query.t},{query.window}) = {show(working_set(query))}.",
        (*set_slips(query), _duplicates_slip(query)),
    )


def _coach_size(query: Query) -> Coaching:
    window = query.window
    # Many sets have the same size, so a reply says only what the number is.
    replies = {
        LEFT_OUT: "That is the size without the reference being made now.",
        TOO_LONG: f"That is the size for a window of {window + 1}, which is one too long.",
        TOO_SHORT: f"That is the size for a window of {window - 1}, which is one too short.",
        LRU: f"That is how many LRU holds in {count(window, 'frame')}. T counts references.",
    }
    sizes = [
        replace(slip, value=len(slip.value), reply=replies[slip.name])
        for slip in set_slips(query)
        if isinstance(slip.value, frozenset)
    ]
    return replace(_coach_set(query), slips=(_duplicates_slip(query), *sizes))


def _asked_columns(query: Query) -> list[Query]:
    columns = max(1, query.scene.asked)
    first = max(1, query.t - columns + 1)
    return [query.using(t=t) for t in range(first, query.t + 1)]


def _columns(query: Query) -> Columns:
    return tuple(map(working_set, _asked_columns(query)))


def _coach_columns(query: Query) -> Coaching:
    """A slip made in every column is shown at the first where it matters."""
    columns = count(query.window, "column")
    asked = _asked_columns(query)
    right = _columns(query)
    slips = []
    for same_slip in zip(*map(set_slips, asked), strict=True):
        sets = tuple(slip.value for slip in same_slip if isinstance(slip.value, frozenset))
        for column, slip, wanted in zip(asked, same_slip, right, strict=True):
            if slip.value != wanted:
                slips.append(
                    replace(slip, value=sets, reply=f"Look at time {column.t}. {slip.reply}")
                )
                break
    return Coaching(
        (
            f"A page stays for {columns}, counting the one where it is used.",
            f"At time {asked[0].t} the set is {show(right[0])}. Slide the window on from there.",
        ),
        f"Each use keeps its page in the set for {columns}.",
        tuple(slips),
    )


def _missing(query: Query) -> bool:
    return query.gap_index.step(query.t, query.window).missing


def _coach_missing(query: Query) -> Coaching:
    t = query.t
    window = query.window
    step = query.gap_index.step(t, window)
    if step.gap is None:
        name = FIRST_USES
        reply = "A first use counts: the page cannot have been in the set."
    elif step.gap == window:
        name = SLID_FIRST
        reply = "You slid the window before testing. Test first, then slide."
    elif step.gap == window + 1:
        name = TOO_LONG
        reply = "Your window is one too long: that use has just slid out."
    elif step.missing:
        name = SLID_FIRST
        reply = "Test before the window slides: afterwards any page is in it."
    else:
        name = ""
        reply = "Look at the page's last use: it is still within the window."
    return Coaching(
        (
            f"Missing means not in the set one step earlier, W({t - 1},{window}).",
            f"Was page {query.label} used in the {count(window, 'reference')} before this one?",
        ),
        describe.arrival(query.trace, step, window).text,
        (Slip(name, not step.missing, reply, (Mark(t - (step.gap or 0)),)),),
    )


def _left(query: Query) -> Pages:
    left = query.gap_index.step(query.t, query.window).left
    return query.labels([] if left is None else [left])


def _coach_left(query: Query) -> Coaching:
    step = query.gap_index.step(query.t, query.window)
    slid_out = query.t - query.window
    oldest = query.labels(query.trace.references[max(0, slid_out - 1) : max(0, slid_out)].tolist())
    reply = "That use slides out, but a page stays while any use of it is in the window."
    return Coaching(
        ("Which reference slides out? Is there a newer use of its page in the window?",),
        describe.departure(query.gap_index, step, query.window).text,
        (Slip("newer use overlooked", oldest, reply, (Mark(slid_out),)),) if oldest else (),
    )


def _gap(query: Query) -> int:
    gap = query.gap_index.step(query.t, query.window).gap
    if gap is None:
        raise InputError(f"the reference at t={query.t} is a first use, so it has no gap")
    return gap


def _coach_gap(query: Query) -> Coaching:
    gap = _gap(query)
    t = query.t
    last_use = t - gap
    reply = "You counted the references in between. Subtract the two times."
    return Coaching(
        (f"Find the last use of page {query.label} before time {query.t}.",),
        f"Page {query.label} was last used at time {last_use}, and {t} - {last_use} = {gap}.",
        (Slip("gap one too short", gap - 1, reply, (Mark(last_use), Mark(t))),),
    )


def _age(query: Query) -> int:
    age = int(query.gap_index.ages(query.t)[query.page])
    if age == NEVER:
        raise InputError(f"page {query.label} has not been used by t={query.t}")
    return age


def _overlap(query: Query) -> int:
    lag = query.integer("lag", least=0, most=len(query.trace) - query.t)
    later = query.using(t=query.t + lag)
    return len(working_set(query) & working_set(later))


def _next_pages(query: Query) -> Pages:
    """The top of the ideal priority list, which ranks pages by their next use after t."""
    pages, next_use = np.unique(query.trace.references[query.t :], return_index=True)
    return query.labels(pages[np.argsort(next_use)[: query.integer("k")]].tolist())


QUANTITIES = {
    "t": Quantity("", lambda query: query.scene.t),
    "T": Quantity("", lambda query: query.scene.window),
    "length": Quantity("source", lambda query: len(query.trace)),
    "pages": Quantity("source", lambda query: query.trace.page_count),
    "reference": Quantity("source t", lambda query: query.labels([query.page])),
    "set": Quantity("source t T", working_set, _coach_set),
    "size": Quantity(
        "source t T", lambda query: query.gap_index.size(query.t, query.window), _coach_size
    ),
    "columns": Quantity("t T", _columns, _coach_columns),
    "missing": Quantity("source t T", _missing, _coach_missing),
    "left": Quantity("source t T", _left, _coach_left),
    "gap": Quantity("source t", _gap, _coach_gap),
    "overlap": Quantity("source t T lag", _overlap),
    "next_pages": Quantity("source t k", _next_pages),
    "age": Quantity("source t page", _age),
}
