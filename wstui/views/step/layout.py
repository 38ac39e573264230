"""Which times and pages the grid shows. Both move in jumps, so that a step disturbs little."""

from dataclasses import dataclass

import numpy as np
from rich.cells import cell_len

from wstui.model.gaps import NEVER
from wstui.model.index import GapIndex
from wstui.model.trace import Page, Trace
from wstui.model.windows import SHORT_TRACE
from wstui.render.line import Line
from wstui.views.base import Area
from wstui.views.columns import Columns, times_around
from wstui.views.step.cells import CORRECTNESS, distinct_localities, locality_tag

LEGEND_WIDTH = 15
_WIDEST_LABEL = 18
_WIDEST_TAG = 7
_FEW = 64


@dataclass(frozen=True)
class Layout(Columns):
    # The widths of a row's locality tag and of its page label.
    tag: int
    label: int
    # Whether the labels are short enough to write out the string itself.
    spelled: bool

    @property
    def width(self) -> int:
        """Up to the last cell, and one more for the window's bracket."""
        return self.end(self.last) + 1


def rows_around_pages(trace: Trace) -> int:
    """Time, reference and size; and the locality and its test, if the trace marks localities."""
    return 5 if trace.path else 3


def lay_out(trace: Trace, t: int, area: Area, rows: int) -> Layout:
    """The columns for time t, given that at least `rows` pages can be shown."""
    k, label, tag = len(trace), _label_width(trace), _tag_width(trace)
    gutter = max(len(CORRECTNESS), tag + len("page ") + label) + 1
    room = area.width - gutter - 1
    spelled = label <= (8 if k <= SHORT_TRACE else 3)
    cell = max(3, label + 1) if spelled else 2
    if spelled:
        spare = room if area.projector else room - LEGEND_WIDTH
        cell = max(cell + area.projector * (cell * k > room), min(spare // k, cell + 5))
    times = times_around(t, k, room // cell, k if len(trace.labels) <= rows else rows)
    return Layout(trace, gutter, cell, 0, *times, tag, label, spelled)


def choose_pages(gap_index: GapIndex, layout: Layout, rows: int, scroll: int) -> list[Page]:
    """The pages used nearest to t, in order; scrolling reaches the others, which follow."""
    if len(gap_index.trace.labels) <= rows:
        return list(range(len(gap_index.trace.labels)))
    rank = gap_index.ages(layout.steady[-1])
    # At the start, when few pages have been used, those soon to come take the spare rows.
    coming = gap_index.trace.references[layout.steady[-1] : layout.last]
    rank[coming] = np.minimum(rank[coming], NEVER - 1)
    nearest = np.sort(np.argpartition(rank, rows)[:rows])
    if not scroll:
        return list(nearest.tolist())
    others = np.delete(np.arange(len(rank)), nearest)
    return list(np.concatenate([nearest, others])[scroll : scroll + rows].tolist())


def _label_width(trace: Trace) -> int:
    # Among many pages a sample is enough: numbers only grow, and a rare longer name is cropped.
    count = len(trace.labels)
    sample = [*range(0, count, max(1, count // _FEW)), count - 1]
    return min(_WIDEST_LABEL, max(Line(trace.labels[page]).width for page in sample))


def _tag_width(trace: Trace) -> int:
    if not trace.path:
        return 0
    localities = distinct_localities(trace.path[:_FEW])
    if len(trace) > SHORT_TRACE:
        widest = 2 * max(cell_len(locality.name) for locality in localities) + 1
    else:
        widest = max(cell_len(locality_tag(page, localities)) for page in range(len(trace.labels)))
    return min(_WIDEST_TAG, widest) + 2
