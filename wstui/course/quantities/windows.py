"""The working set at one time, and the ways in which people get it wrong."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from wstui.course.quantities.query import Coaching, Quantity, Subject
from wstui.course.question import DUPLICATES, Slip
from wstui.course.values import Columns, Pages, show
from wstui.model.gaps import NEVER
from wstui.state.scene import Mark
from wstui.util.errors import InputError
from wstui.util.text import count
from wstui.views.step import describe

TOO_LONG, TOO_SHORT = "window one too long", "window one too short"
LEFT_OUT, SLID_FIRST = "current reference left out", "sliding before testing"
FIRST_USES, LRU = "first uses not counted", "LRU's contents"
_MOST_MARKS = 40


def working_set(it: Subject) -> Pages:
    return it.labels(it.gap_index.working_set(it.t, it.window))


def _opens(it: Subject) -> int:
    """The time of the oldest reference in the window, which may lie in the history."""
    return max(1 - it.gap_index.origin, it.t - it.window + 1)


def _span(it: Subject) -> str:
    opens = _opens(it)
    if opens < 1:
        return f"the end of the history and everything up to time {it.t}"
    return f"times {opens} to {it.t}" if opens < it.t else f"time {it.t} alone"


def set_slips(it: Subject) -> Iterator[Slip]:
    gap_index, t, window = it.gap_index, it.t, it.window
    yield Slip(
        LEFT_OUT,
        it.labels(gap_index.working_set(t - 1, window)),
        "That is the set one step ago: you left out the reference being made now.",
        (Mark(t),),
    )
    yield Slip(
        TOO_LONG,
        it.labels(gap_index.working_set(t, window + 1)),
        f"Your window is one too long. It holds {window}, the current one included.",
        (Mark(t - window),),
    )
    if window > 1:
        yield Slip(
            TOO_SHORT,
            it.labels(gap_index.working_set(t, window - 1)),
            f"Your window is one too short. It holds {window}, so it reaches one further.",
            (Mark(_opens(it)),),
        )
        yield Slip(
            LEFT_OUT,
            it.labels(gap_index.working_set(t - 1, window - 1)),
            "You left out the reference being made now: the window includes it.",
            (Mark(t),),
        )
    ages = gap_index.ages(t)
    recent = [page for page in np.argsort(ages)[:window].tolist() if ages[page] < NEVER]
    yield Slip(
        LRU,
        it.labels(recent),
        f"That is what LRU holds in {count(window, 'frame')}. T counts references, not pages.",
        tuple(Mark(t + 1 - int(ages[p])) for p in recent[-_MOST_MARKS:] if ages[p] > window),
    )


def _duplicates(it: Subject) -> Slip:
    times = range(max(1, _opens(it), it.t - _MOST_MARKS), it.t + 1)
    gaps = it.gap_index.behind[it.gap_index.between(times[0], it.t)].tolist()
    return Slip(
        DUPLICATES,
        it.t - _opens(it) + 1,
        "You counted duplicates. A page counts once, however often the window holds it.",
        tuple(Mark(t) for t, gap in zip(times, gaps, strict=True) if t - gap >= _opens(it)),
    )


def _coach_set(it: Subject) -> Coaching:
    return Coaching(
        (
            f"The window holds the last {count(it.window, 'reference')}, the newest included.",
            f"Read the reference row for {_span(it)}, and take each page once.",
        ),
        f"The window covers {_span(it)}, so W({it.t},{it.window}) = {show(working_set(it))}.",
        (*set_slips(it), _duplicates(it)),
    )


def _coach_size(it: Subject) -> Coaching:
    sizes = [
        replace(slip, value=len(slip.value), reply=slip.reply.replace("That is", "That counts"))
        for slip in set_slips(it)
        if isinstance(slip.value, frozenset)
    ]
    return replace(_coach_set(it), slips=(_duplicates(it), *sizes))


def _asked(it: Subject) -> list[Subject]:
    return [it.but(t=t) for t in range(max(1, it.t - max(1, it.scene.asked) + 1), it.t + 1)]


def _columns(it: Subject) -> Columns:
    return tuple(map(working_set, _asked(it)))


def _coach_columns(it: Subject) -> Coaching:
    """A slip made in every column is shown at the first where it matters."""
    asked, right, slips = _asked(it), _columns(it), []
    for row in zip(*map(set_slips, asked), strict=True):
        sets = tuple(slip.value for slip in row if isinstance(slip.value, frozenset))
        for column, slip, wanted in zip(asked, row, right, strict=True):
            if slip.value != wanted:
                slips.append(
                    replace(slip, value=sets, reply=f"Look at time {column.t}. {slip.reply}")
                )
                break
    return Coaching(
        (
            f"A page stays for {count(it.window, 'column')}, counting the one where it is used.",
            f"At time {asked[0].t} the set is {show(right[0])}. Slide the window on from there.",
        ),
        f"Each use keeps its page in the set for {count(it.window, 'column')}.",
        tuple(slips),
    )


def _missing(it: Subject) -> bool:
    return it.gap_index.step(it.t, it.window).missing


def _coach_missing(it: Subject) -> Coaching:
    t, window, step = it.t, it.window, it.gap_index.step(it.t, it.window)
    if step.gap is None:
        name, reply = FIRST_USES, "A first use counts: the page cannot have been in the set."
    elif step.gap == window:
        name, reply = SLID_FIRST, "You slid the window before testing. Test first, then slide."
    elif step.gap == window + 1:
        name, reply = TOO_LONG, "Your window is one too long: that use has just slid out."
    elif step.missing:
        name, reply = SLID_FIRST, "Test before the window slides: afterwards any page is in it."
    else:
        name, reply = "", "Look at the page's last use: it is still within the window."
    return Coaching(
        (
            f"Missing means not in the set one step earlier, W({t - 1},{window}).",
            f"Was page {it.label} used in the {count(window, 'reference')} before this one?",
        ),
        describe.arrival(it.trace, step, window).text,
        (Slip(name, not step.missing, reply, (Mark(t - (step.gap or 0)),)),),
    )


def _left(it: Subject) -> Pages:
    left = it.gap_index.step(it.t, it.window).left
    return it.labels([] if left is None else [left])


def _coach_left(it: Subject) -> Coaching:
    slid = it.t - it.window
    oldest = it.labels(it.trace.references[max(0, slid - 1) : max(0, slid)].tolist())
    reply = "That use slides out, but a page stays while any use of it is in the window."
    return Coaching(
        ("Which reference slides out? Is there a newer use of its page in the window?",),
        describe.departure(it.gap_index, it.gap_index.step(it.t, it.window), it.window).text,
        (Slip("newer use overlooked", oldest, reply, (Mark(slid),)),) if oldest else (),
    )


def _gap(it: Subject) -> int:
    gap = it.gap_index.step(it.t, it.window).gap
    if gap is None:
        raise InputError(f"the reference at t={it.t} is a first use, so it has no gap")
    return gap


def _coach_gap(it: Subject) -> Coaching:
    gap, reply = _gap(it), "You counted the references in between. Subtract the two times."
    return Coaching(
        (f"Find the last use of page {it.label} before time {it.t}.",),
        f"Page {it.label} was last used at time {it.t - gap}, and {it.t} - {it.t - gap} = {gap}.",
        (Slip("gap one too short", gap - 1, reply, (Mark(it.t - gap), Mark(it.t))),),
    )


def _age(it: Subject) -> int:
    age = int(it.gap_index.ages(it.t)[it.page])
    if age == NEVER:
        raise InputError(f"page {it.label} has not been used by t={it.t}")
    return age


def _overlap(it: Subject) -> int:
    later = it.but(t=it.t + it.whole("lag", least=0, most=len(it.trace) - it.t))
    return len(working_set(it) & working_set(later))


def _next_pages(it: Subject) -> Pages:
    """The top of the ideal priority list, which ranks pages by their next use after t."""
    pages, due = np.unique(it.trace.references[it.t :], return_index=True)
    return it.labels(pages[np.argsort(due)[: it.whole("k")]].tolist())


QUANTITIES = {
    "t": Quantity("", lambda it: it.scene.t),
    "T": Quantity("", lambda it: it.scene.window),
    "length": Quantity("source", lambda it: len(it.trace)),
    "pages": Quantity("source", lambda it: it.trace.page_count),
    "reference": Quantity("source t", lambda it: it.labels([it.page])),
    "set": Quantity("source t T", working_set, _coach_set),
    "size": Quantity("source t T", lambda it: it.gap_index.size(it.t, it.window), _coach_size),
    "columns": Quantity("t T", _columns, _coach_columns),
    "missing": Quantity("source t T", _missing, _coach_missing),
    "left": Quantity("source t T", _left, _coach_left),
    "gap": Quantity("source t", _gap, _coach_gap),
    "overlap": Quantity("source t T lag", _overlap),
    "next_pages": Quantity("source t k", _next_pages),
    "age": Quantity("source t page", _age),
}
