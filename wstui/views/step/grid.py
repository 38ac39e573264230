"""Figure 3 on the screen: the string with its window, a row for each page, correctness and size."""

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter
from typing import TypeAlias

from rich.style import Style

from wstui.model.correctness import residences
from wstui.model.index import GapIndex
from wstui.model.trace import Page, Residence, Trace
from wstui.render.glyphs import ABSENT, ASKED, ENTERED, KEPT, RIGHT, SOON
from wstui.render.line import Line
from wstui.render.theme import ALARM, BAD, CURSOR, FAINT, GOOD, KEY, PLAIN, STRONG, hue
from wstui.state.scene import Mark, Scene
from wstui.views.parts import part_rows
from wstui.views.step import cells
from wstui.views.step.layout import GridLayout

StyledCell: TypeAlias = tuple[str, Style]
# Marks a reference in its page's row, while the working set is not on show.
USE = "●"


def rows_around(scene: Scene, trace: Trace) -> int:
    """How many rows the grid has above and below its pages."""
    parts = ["times", "references", "size"]
    if trace.path:
        parts += ["localities", "correctness"]
    return sum(map(scene.shows, parts))


class GridDrawing:
    """The rows of the grid for one scene. From the top they are `above`, `pages` and `below`."""

    def __init__(self, scene: Scene, gap_index: GapIndex, layout: GridLayout) -> None:
        self.scene = scene
        self.gap_index = gap_index
        self.trace = gap_index.trace
        self.layout = layout
        self.stays = residences(self.trace, layout.first, layout.last)
        # Outcomes are shown up to here; from here to t they are being asked for.
        self.known = max(layout.first - 1, scene.t - scene.asked)
        self.asked = range(self.known + 1, scene.t + 1)

    def above(self) -> list[Line]:
        """The localities if they are known, the times, and the string with its window."""
        scene = self.scene
        string = self._string() if self.layout.shows_string else self._window()
        return [
            *part_rows(scene, "localities", [self._localities()] if self.stays else []),
            *part_rows(scene, "times", [self.layout.clock(scene.t)]),
            *part_rows(scene, "references", [string]),
        ]

    def pages(self, pages: Sequence[Page]) -> list[Line]:
        """A row for each page."""
        layout = self.layout
        localities = cells.distinct_localities(self.stays if layout.tag_width else [])
        rows = cells.page_cells(self.gap_index, pages, layout.first, self.known, self.scene.window)
        label_end = layout.tag_width + len("page ") + layout.label_width
        lines = []
        for page, glyphs in zip(pages, rows, strict=True):
            label = Line((self.trace.names[page], hue(page))).cropped(layout.label_width)
            line = Line(cells.locality_tag(page, localities)).cropped(max(0, layout.tag_width - 1))
            line.at(layout.tag_width, "page ").right(label_end, label)
            lines.append(self._fill(line, self._page_row(page, glyphs)))
        return lines

    def below(self) -> list[Line]:
        """Whether each set is correct, if the localities are known, and its size."""
        first = self.layout.first
        window = self.scene.window
        unknown = [(ASKED, KEY)] * len(self.asked)
        sizes = self.gap_index.sizes(first, self.known, window).tolist()
        size_row = self.layout.numbers("size", sizes, self.known)
        if self.asked:
            size_row = self._fill(size_row, unknown, self.known + 1)
        size_rows = part_rows(self.scene, "size", [size_row])
        if not self.stays:
            return size_rows
        marks = cells.correctness_cells(self.gap_index, first, self.known, window)
        styled = [(mark, GOOD if mark == RIGHT else BAD) for mark in marks]
        correctness = self._fill(Line(cells.CORRECTNESS), styled + unknown)
        return [*part_rows(self.scene, "correctness", [correctness]), *size_rows]

    def _fill(self, line: Line, row: Sequence[StyledCell], first: int = 0) -> Line:
        """Add a cell for each t, from the first on show unless `first` says otherwise."""
        line.at(self.layout.start(first or self.layout.first))
        for style, run in groupby(row, itemgetter(1)):
            line.add("".join(text.rjust(self.layout.cell) for text, _ in run), style)
        return line

    def _page_row(self, page: Page, glyphs: Sequence[str]) -> list[StyledCell]:
        colour = hue(page)
        # In any other cell the page was in the set already, so a line joins it to the last.
        unjoined = {
            ABSENT: (ABSENT, FAINT),
            ENTERED: (ENTERED, colour),
            cells.ENTERED_BY_WRITE: (cells.ENTERED_BY_WRITE, colour),
        }
        width = self.layout.cell
        row = [unjoined.get(glyph) or (glyph.rjust(width, KEPT), colour) for glyph in glyphs]
        if not self.scene.shows("set"):
            unused = (ABSENT, KEPT)
            row = [(ABSENT, FAINT) if glyph in unused else (USE, colour) for glyph in glyphs]
        row += [(ASKED, KEY)] * len(self.asked)
        if not self.layout.shows_string and "future" not in self.scene.hidden:
            # With no room to write the string, the references to come are shown in their rows.
            coming = self.trace.references[self.scene.t : self.layout.last].tolist()
            row += [(SOON if other == page else "", FAINT) for other in coming]
        for mark in self.scene.marks:
            column = mark.t - self.layout.first
            if mark.page == self.trace.labels[page] and 0 <= column < len(row):
                text, _ = row[column]
                row[column] = _marked(mark, text[-1:], colour)
        return row

    def _localities(self) -> Line:
        line = Line("locality")
        layout = self.layout
        last = self.scene.t if "future" in self.scene.hidden else layout.last
        for stay in self.stays:
            if stay.first > last:
                break
            start = layout.start(max(layout.first, stay.first)) + 1
            end = layout.start(min(layout.last, stay.last) + 1)
            current = stay.first <= self.scene.t <= stay.last
            line.right(end, self._residence_bar(stay, end - start, STRONG if current else PLAIN))
        return line

    def _residence_bar(self, stay: Residence, width: int, style: Style) -> Line:
        """`├── A ──┤`, open at an end that is off the screen; or the bare name in little room."""
        name = Line(stay.locality.name).cropped(width)
        if width < name.width + len("├  ┤"):
            return Line((name.text, style))
        before, odd = divmod(width - name.width - len("├  ┤"), 2)
        left = "├" if stay.first >= self.layout.first else KEPT
        right = "┤" if stay.last <= self.layout.last else KEPT
        return Line(
            f"{left}{KEPT * before} ", (name.text, style), f" {KEPT * (before + odd)}{right}"
        )

    @property
    def _references_in_window(self) -> int:
        """How many references the window holds: fewer than T while it fills."""
        if not self.scene.shows("window"):
            return 0
        return min(self.scene.window, self.scene.t + self.gap_index.origin)

    def _string(self) -> Line:
        def name(page: Page) -> str:
            return Line(self.trace.names[page]).cropped(self.layout.cell - 1).text

        return self.layout.references(
            Line("reference"), self.scene, name, self._references_in_window
        )

    def _window(self) -> Line:
        """The window as a bar, for when there is no string to put brackets on."""
        layout = self.layout
        if not self._references_in_window:
            return Line()
        window_start = self.scene.t - self._references_in_window + 1
        start = layout.start(max(window_start, layout.first))
        opening = "[" if window_start >= layout.first else "…"
        bar = opening.ljust(layout.end(self.scene.t) - start, "═") + "]"
        return Line("window").at(start, (bar, STRONG))


def _marked(mark: Mark, glyph: str, colour: Style) -> StyledCell:
    """A cell that a question singles out."""
    if mark.kind == "filled":
        return "●", colour
    if mark.kind == "cursor":
        return f"▶{glyph}", CURSOR
    return f"!{glyph}", ALARM
