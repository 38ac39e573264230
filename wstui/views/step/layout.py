"""Chooses the times and the pages that the grid shows, and the widths of its columns.

Both times and pages move in jumps, so that one step changes little on the screen.
"""

from dataclasses import dataclass

import numpy as np
from rich.cells import cell_len

from wstui.model.gaps import NEVER
from wstui.model.index import GapIndex
from wstui.model.trace import Page, Trace
from wstui.model.windows import SHORT_TRACE
from wstui.render.line import Line
from wstui.state.scene import Scene
from wstui.views.base import Area
from wstui.views.columns import Columns, times_around
from wstui.views.step.cells import CORRECTNESS, distinct_localities, locality_tag

LEGEND_WIDTH = 15
_WIDEST_LABEL = 18
_WIDEST_TAG = 7
_LONGEST_HISTORY = 8
# The widest labels with which the string is written out: of a short trace, and of a long one.
_WIDEST_IN_A_SHORT_STRING = 8
_WIDEST_IN_A_LONG_STRING = 3
# A cell's width when it holds only a glyph, and the least when a label stands above it.
_GLYPH_CELL = 2
_LEAST_LABELLED_CELL = 3
_MOST_CELL_PADDING = 5
# How many pages or residences are looked at to choose a width.
_SAMPLE = 64


@dataclass(frozen=True)
class GridLayout(Columns):
    # The widths of a row's list of localities and of its page's label.
    tag_width: int
    label_width: int
    # Whether the labels are short enough to write out the string itself.
    shows_string: bool
    # How many references of the history are written before time 1.
    history: int

    @property
    def earliest(self) -> int:
        return self.first - self.history

    @property
    def width(self) -> int:
        """Up to the last cell, and one more for the window's bracket."""
        return self.end(self.last) + 1


def lay_out(trace: Trace, scene: Scene, area: Area, rows: int) -> GridLayout:
    """The columns for the scene's t, given that at least `rows` pages can be shown."""
    length = len(trace)
    label_width = _label_width(trace)
    tag_width = _tag_width(trace) if scene.shows("localities") else 0
    gutter = max(len(CORRECTNESS), tag_width + len("page ") + label_width) + 1
    room = area.width - gutter - 1
    widest = _WIDEST_IN_A_SHORT_STRING if length <= SHORT_TRACE else _WIDEST_IN_A_LONG_STRING
    shows_string = label_width <= widest
    history = min(len(trace.history), _LONGEST_HISTORY) if shows_string else 0
    cell = _GLYPH_CELL
    if shows_string:
        cell = _labelled_cell(label_width, history + length, room, area)
    history = min(history, room // cell // 3)
    # If every page has a row, the rows set no limit on how far the columns may jump.
    longest_jump = length if len(trace.labels) <= rows else rows
    times, steady = times_around(scene.t, length, room // cell - history, longest_jump)
    if times[0] > 1:
        # The history has scrolled off, and later times take its columns.
        times = range(max(1, times[0] - history), times.stop)
        history = 0
    gutter += history * cell
    return GridLayout(
        trace, gutter, cell, 0, times, steady, tag_width, label_width, shows_string, history
    )


def _labelled_cell(label_width: int, length: int, room: int, area: Area) -> int:
    """A cell wide enough for a label, and wider if the whole string still fits."""
    narrowest = max(_LEAST_LABELLED_CELL, label_width + 1)
    if area.projector and narrowest * length > room:
        # The string has to scroll anyway.
        return narrowest + 1
    if not area.projector:
        room -= LEGEND_WIDTH
    return max(narrowest, min(room // length, narrowest + _MOST_CELL_PADDING))


def choose_pages(gap_index: GapIndex, layout: GridLayout, rows: int, scene: Scene) -> list[Page]:
    """The pages used nearest to t, in order; scrolling reaches the others, which follow."""
    if len(gap_index.trace.labels) <= rows:
        return list(gap_index.trace.grouped(np.arange(len(gap_index.trace.labels))).tolist())
    ages = gap_index.ages(layout.steady[-1])
    # At the start, when few pages have been used, those soon to come take the spare rows.
    coming = gap_index.trace.references[layout.steady[-1] : layout.last]
    ages[coming] = np.minimum(ages[coming], NEVER - 1)
    if len(gap_index.trace) <= SHORT_TRACE and not scene.asked:
        # The sentences name the working set, so its pages come first even if the rows then move.
        ages_now = gap_index.ages(scene.t)
        members = ages_now <= scene.window
        ages[members] = ages_now[members] - scene.window
    nearest = gap_index.trace.grouped(np.sort(np.argpartition(ages, rows)[:rows]))
    scroll = scene.scroll
    if not scroll:
        return list(nearest.tolist())
    others = gap_index.trace.grouped(np.delete(np.arange(len(ages)), nearest))
    return list(np.concatenate([nearest, others])[scroll : scroll + rows].tolist())


def _label_width(trace: Trace) -> int:
    # Among many pages a sample is enough: numbers only grow, and a rare longer name is cropped.
    count = len(trace.labels)
    sample = [*range(0, count, max(1, count // _SAMPLE)), count - 1]
    return min(_WIDEST_LABEL, max(Line(trace.names[page]).width for page in sample))


def _tag_width(trace: Trace) -> int:
    if not trace.path:
        return 0
    localities = distinct_localities(trace.path[:_SAMPLE])
    if len(trace) > SHORT_TRACE:
        # Room for two names and a comma.
        widest = 2 * max(cell_len(locality.name) for locality in localities) + 1
    else:
        widest = max(cell_len(locality_tag(page, localities)) for page in range(len(trace.labels)))
    return min(_WIDEST_TAG, widest) + 2
