"""The sentences under the grid, which lessons and `wstui check` use too.

They give the window and the set, what came and what went, and whether the set is the locality.
"""

from collections.abc import Collection

from wstui.model.correctness import correct, residences
from wstui.model.index import GapIndex, IndexedStep
from wstui.model.trace import Page, Residence, Trace
from wstui.model.windows import SHORT_TRACE
from wstui.render.line import Line, first_that_fits
from wstui.render.theme import BAD, GOOD, STRONG, hue
from wstui.util.text import count, join_words
from wstui.views.step.cells import is_write


def page_set(trace: Trace, pages: Collection[Page], width: int) -> Line:
    """`{1 2 6}`, with an ellipsis for the pages that do not fit."""
    room = width - len("{}")
    labels = Line()
    for number, page in enumerate(sorted(pages), 1):
        space = " " if labels.width else ""
        label = Line(space, (trace.names[page], hue(page)))
        kept_for_ellipsis = len(" …") if number < len(pages) else 0
        if labels.width + label.width + kept_for_ellipsis > room:
            labels.extend(space, "…")
            break
        labels.extend(label)
    return Line("{", labels, "}")


def window_and_set(gap_index: GapIndex, step: IndexedStep, window: int, width: int) -> Line:
    """The window's references, the newest last, beside the set of their pages."""
    trace = gap_index.trace
    name = Line((f"W({step.t},{window})", STRONG), " = ")
    size = Line(f", {count(len(step.working_set), 'page')}")
    room = width - name.width - size.width - len("window []   ")
    # The set may have half of the room, and more if the references leave some.
    room_for_references = room - page_set(trace, step.working_set, room // 2).width
    references = _window_contents(gap_index, step.t, window, room_for_references)
    the_set = page_set(trace, step.working_set, room - references.width)
    return Line("window [", references, "]   ", name, the_set, size)


def _window_contents(gap_index: GapIndex, t: int, window: int, room: int) -> Line:
    """The newest references that fit, after an ellipsis if there are older ones."""
    end = gap_index.origin + t
    held = min(window, end)
    # No label is empty, so no more than this many can fit.
    newest = gap_index.string[end - min(held, max(0, room)) : end].tolist()
    shown: list[Line] = []
    for page in reversed(newest):
        label = Line((gap_index.trace.names[page], hue(page)), " " if shown else "")
        room -= label.width
        kept_for_ellipsis = len("… ") if len(shown) + 1 < held else 0
        if room < kept_for_ellipsis:
            break
        shown.insert(0, label)
    return Line("… " if len(shown) < held else "", *shown)


def arrival(
    trace: Trace, step: IndexedStep, window: int, width: int | None = None, window_name: str = "T"
) -> Line:
    """Whether the page used at this step was missing, and why.

    A write makes the sentence longer, so then the reason is shortened to fit any `width` given.
    """
    ago = f"last used {count(step.gap or 0, 'reference')} ago"
    if step.gap is None:
        outcome = Line(("missing", STRONG), " and entered")
        reason = "this is its first use"
    elif step.missing:
        outcome = Line(("missing", STRONG))
        limit = "the window holds" if len(trace) <= SHORT_TRACE else f"{window_name} is"
        reason = f"{ago}, and {limit} {window}"
    else:
        outcome = Line("already in the set")
        reason = ago
    page = Line("Page ", (trace.names[step.page], hue(step.page)))
    if not is_write(trace, step.t):
        return Line(page, " was ", outcome, f": {reason}.")
    written = Line(page, " is ", ("written", STRONG), ". It was ", outcome)
    full = Line(written, f": {reason}.")
    if width is None:
        return full
    shorter = [Line(written, f": {ago}.")] if step.gap else []
    return first_that_fits(width, full, *shorter, Line(written, "."))


def departure(gap_index: GapIndex, step: IndexedStep, window: int, width: int = 1000) -> Line:
    """What became of the page whose reference slid out of the window."""
    trace = gap_index.trace
    slid_out = step.t - window
    if slid_out + gap_index.origin < 1:
        return Line("No page left the set, because no reference has left the window yet.")
    page = int(gap_index.string[gap_index.origin + slid_out - 1])
    label = (trace.names[page], hue(page))
    if step.left is None:
        stays = Line("No page left the set: page ", label)
        full = Line(stays, " lost its oldest use, but has a later one.")
        return first_that_fits(width, full, Line(stays, " is still in the window."))
    when = f"at time {slid_out}" if slid_out > 0 else "before time 1"
    left = Line("Page ", label, " ", ("left", STRONG), " the set: its last use")
    outside = "is now outside the window."
    return first_that_fits(width, Line(left, f", {when}, {outside}"), Line(left, f" was {when}."))


def tally(gap_index: GapIndex, t: int, window: int) -> Line:
    """How often the set has been the locality."""
    marks = correct(gap_index, 1, t, window)
    times = 0 if marks is None else int(marks.sum())
    return Line("So far the set has been correct ", (f"{times:,} of {t:,}", STRONG), " times.")


def verdict(gap_index: GapIndex, step: IndexedStep, most: int = 3) -> Line:
    """Why the set is or is not the locality, naming at most so many pages at a time."""
    trace = gap_index.trace
    if not trace.path:
        return Line("This string marks no localities, so there is nothing to compare the set with.")
    stay = residences(trace, step.t, step.t)[0]
    name = stay.locality.name
    wanted = stay.locality.pages
    if step.working_set == wanted:
        return Line(("Correct", GOOD), f": the set is all of locality {name}, and nothing else.")
    reasons = []
    if extra := step.working_set - wanted:
        verb = "remains" if len(extra) == 1 else "remain"
        origin = _origin(gap_index, step, stay, extra)
        reasons.append(f"{_pages(trace, extra, most)} {verb} from {origin}")
    if lacking := wanted - step.working_set:
        reasons.append(f"the set lacks {_pages(trace, lacking, most)} of {name}")
    return Line(("Not correct", BAD), f": {'; '.join(reasons)}.")


def _pages(trace: Trace, pages: Collection[Page], most: int) -> str:
    if len(pages) > most:
        return count(len(pages), "page")
    labels = [trace.names[page] for page in sorted(pages)]
    noun = "page" if len(labels) == 1 else "pages"
    return f"{noun} {join_words(labels)}"


def _origin(
    gap_index: GapIndex, step: IndexedStep, stay: Residence, pages: Collection[Page]
) -> str:
    """Where lingering pages were last used."""
    uses = step.t + 1 - gap_index.ages(step.t)[list(pages)]
    if uses.max() < 1:
        return "the history"
    stays = residences(gap_index.trace, max(1, int(uses.min())), int(uses.max()))
    if uses.min() < 1 or len(stays) > 1 or stays[0] is stay:
        return "earlier"
    return f"locality {stays[0].locality.name}"
