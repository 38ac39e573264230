"""The cells of the paper's Figure 3, for any string. grid.py and table.py lay them out."""

from collections.abc import Iterable, Sequence

import numpy as np

from wstui.model.correctness import correct
from wstui.model.index import GapIndex
from wstui.model.trace import Locality, Page, Residence, Trace
from wstui.model.windows import checked_window
from wstui.render.glyphs import ABSENT, ENTERED, KEPT, RIGHT, USED, WRONG

LEGEND = {ENTERED: "entered", USED: "used again", KEPT: "kept", ABSENT: "not in set"}
CORRECTNESS = "= locality?"
# These take the place of ENTERED and USED where the reference is a write.
ENTERED_BY_WRITE = "W"
USED_BY_WRITE = "w"
_WRITE_GLYPHS = {ENTERED: ENTERED_BY_WRITE, USED: USED_BY_WRITE}


def has_writes(trace: Trace) -> bool:
    return trace.writes is not None and bool(trace.writes.any())


def is_write(trace: Trace, t: int) -> bool:
    """Whether the reference at t writes to its page. It is False if the trace does not say."""
    return trace.writes is not None and bool(trace.writes[t - 1])


def page_cells(
    gap_index: GapIndex, pages: Sequence[Page], first: int, last: int, window: int
) -> list[list[str]]:
    """For each page, a glyph for each t from first to last."""
    rows = np.array(pages, np.intp)[:, np.newaxis]
    columns = np.arange(last - first + 1)
    used = gap_index.string[gap_index.between(first, last)] == rows
    # A page's last use, as a column. One before the first column is negative.
    earlier_use = -gap_index.ages(first - 1)[rows]
    last_use = np.maximum.accumulate(np.where(used, columns, earlier_use), axis=1)
    glyphs = np.full(used.shape, ABSENT)
    glyphs[columns - last_use < checked_window(window)] = KEPT
    glyphs[used] = USED
    glyphs[used & gap_index.missing(first, last, window)] = ENTERED
    writes = gap_index.trace.writes
    if writes is not None:
        for read_glyph, write_glyph in _WRITE_GLYPHS.items():
            glyphs[(glyphs == read_glyph) & writes[first - 1 : last]] = write_glyph
    cells: list[list[str]] = glyphs.tolist()
    return cells


def correctness_cells(gap_index: GapIndex, first: int, last: int, window: int) -> list[str]:
    """A glyph for each t, or none at all if the trace marks no localities."""
    marks = correct(gap_index, first, last, window)
    return [] if marks is None else [RIGHT if mark else WRONG for mark in marks]


def distinct_localities(stays: Iterable[Residence]) -> list[Locality]:
    return list({stay.locality.name: stay.locality for stay in stays}.values())


def locality_tag(page: Page, localities: Sequence[Locality]) -> str:
    """The localities that a page belongs to: `AC`, or `loop,sort` when names are longer."""
    separator = "" if all(len(locality.name) == 1 for locality in localities) else ","
    return separator.join(locality.name for locality in localities if page in locality.pages)
