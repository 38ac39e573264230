"""One step in words: the window, the set, what came and went, and why it is correct or not."""

from collections.abc import Collection, Sequence
from itertools import islice

from wstui.model.correctness import residences
from wstui.model.index import GapIndex, IndexedStep
from wstui.model.trace import Page, Residence, Trace
from wstui.model.windows import SHORT_TRACE
from wstui.render.line import Line
from wstui.render.theme import BAD, GOOD, STRONG, hue
from wstui.util.text import count, join_words


def page_list(trace: Trace, pages: Sequence[Page], width: int, total: int = 0) -> Line:
    """As many of the labels as fit, and an ellipsis if that is not all `total` of them."""
    line, total = Line(), total or len(pages)
    for shown, page in enumerate(pages, 1):
        label = Line(" " if line.width else "", (trace.labels[page], hue(page)))
        if line.width + label.width + 2 * (shown < total) > width:
            return line.add(" …" if line.width else "…")
        line.extend(label)
    return line.add(" …" if len(pages) < total else "")


def page_set(trace: Trace, pages: Collection[Page], width: int) -> Line:
    return Line("{", page_list(trace, sorted(pages), width - 2), "}")


def window_and_set(gap_index: GapIndex, step: IndexedStep, window: int, width: int) -> Line:
    """The window's references, the newest last, beside the set of their pages."""
    trace, end = gap_index.trace, gap_index.origin + step.t
    held = min(window, end)
    name = Line((f"W({step.t},{window})", STRONG), " = ")
    size = Line(f", {count(len(step.working_set), 'page')}")
    room = width - name.width - size.width - len("window []   ")
    shown: list[Line] = []
    spare = room - page_set(trace, step.working_set, room // 2).width
    for page in gap_index.string[end - min(held, width) : end][::-1].tolist():
        label = Line((trace.labels[page], hue(page)), " " if shown else "")
        spare -= label.width
        if spare < 2 * (len(shown) + 1 < held):
            break
        shown.insert(0, label)
    contents = Line("… " if len(shown) < held else "", *shown)
    the_set = page_set(trace, step.working_set, room - contents.width)
    return Line("window [", contents, "]   ", name, the_set, size)


def arrival(trace: Trace, step: IndexedStep, window: int, window_name: str = "T") -> Line:
    page = Line("Page ", (trace.labels[step.page], hue(step.page)))
    if step.gap is None:
        return page.extend(" was ", ("missing", STRONG), " and entered: this is its first use.")
    ago = f"last used {count(step.gap, 'reference')} ago"
    if step.missing:
        short = len(trace) <= SHORT_TRACE
        holds = f"the window holds {window}" if short else f"{window_name} is {window}"
        return page.extend(" was ", ("missing", STRONG), f": {ago}, and {holds}.")
    return page.add(f" was already in the set: {ago}.")


def departure(gap_index: GapIndex, step: IndexedStep, window: int) -> Line:
    trace, slid_out = gap_index.trace, step.t - window
    if slid_out + gap_index.origin < 1:
        return Line("No page left the set: nothing has slid out yet.")
    page = int(gap_index.string[gap_index.origin + slid_out - 1])
    label = (trace.labels[page], hue(page))
    if step.left is None:
        return Line("No page left the set: ", label, " slid out, but was used again since.")
    when = f"at time {slid_out}" if slid_out > 0 else "in the history"
    return Line("Page ", label, " ", ("left", STRONG), f" the set: its last use, {when}, slid out.")


def verdict(gap_index: GapIndex, step: IndexedStep, most: int = 3) -> Line:
    """Why the set is or is not the locality, naming at most so many pages at a time."""
    trace = gap_index.trace
    if not trace.path:
        return Line("Whether the set is correct is unknown: this string marks no localities.")
    stay = residences(trace, step.t, step.t)[0]
    name, wanted = stay.locality.name, stay.locality.pages
    if step.working_set == wanted:
        return Line(("Correct", GOOD), f": the set is all of locality {name}, and nothing else.")
    reasons = []
    if extra := step.working_set - wanted:
        verb = "lingers" if len(extra) == 1 else "linger"
        reasons.append(
            f"{_pages(trace, extra, most)} {verb}{_origin(gap_index, step, stay, extra)}"
        )
    if lacking := wanted - step.working_set:
        reasons.append(f"the set lacks {_pages(trace, lacking, most)} of {name}")
    return Line(("Not correct", BAD), f": {'; '.join(reasons)}.")


def _pages(trace: Trace, pages: Collection[Page], most: int) -> str:
    if len(pages) > most:
        return count(len(pages), "page")
    labels = [trace.labels[page] for page in islice(sorted(pages), most)]
    return f"page{'s' * (len(labels) > 1)} {join_words(labels)}"


def _origin(
    gap_index: GapIndex, step: IndexedStep, stay: Residence, pages: Collection[Page]
) -> str:
    """Where lingering pages were last used."""
    uses = step.t + 1 - gap_index.ages(step.t)[list(pages)]
    if uses.max() < 1:
        return " from the history"
    stays = residences(gap_index.trace, max(1, int(uses.min())), int(uses.max()))
    if uses.min() < 1 or len(stays) > 1 or stays[0] is stay:
        return " from earlier"
    return f" from locality {stays[0].locality.name}"
