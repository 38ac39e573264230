"""Figure 3 on the screen: the string with its window, a row for each page, correctness and size."""

from collections.abc import Sequence
from itertools import groupby
from operator import itemgetter

from rich.style import Style

from wstui.model.correctness import residences
from wstui.model.index import GapIndex
from wstui.model.trace import Page
from wstui.render.glyphs import ABSENT, ASKED, ENTERED, KEPT, RIGHT, SOON
from wstui.render.line import Line
from wstui.render.theme import ALARM, BAD, CURSOR, FAINT, GOOD, KEY, PLAIN, STRONG, hue
from wstui.state.scene import Scene
from wstui.views.step import cells
from wstui.views.step.layout import Layout


class Grid:
    """The rows of the grid for one scene."""

    def __init__(self, scene: Scene, gap_index: GapIndex, layout: Layout) -> None:
        self.scene, self.gap_index, self.layout, self.trace = (
            scene,
            gap_index,
            layout,
            gap_index.trace,
        )
        self.stays = residences(self.trace, layout.first, layout.last)
        # Outcomes are shown up to here; from here to t they are being asked for.
        self.known = max(layout.first - 1, scene.t - scene.asked)
        self.asked = range(self.known + 1, scene.t + 1)

    def above(self) -> list[Line]:
        string = self._string() if self.layout.spelled else self._window()
        return [
            *([self._localities()] if self.stays else []),
            self.layout.clock(self.scene.t),
            string,
        ]

    def pages(self, pages: Sequence[Page]) -> list[Line]:
        layout, localities = self.layout, cells.distinct_localities(self.stays)
        glyphs = cells.page_cells(
            self.gap_index, pages, layout.first, self.known, self.scene.window
        )
        lines = []
        for page, row in zip(pages, glyphs, strict=True):
            label = Line((self.trace.labels[page], hue(page))).cropped(layout.label)
            line = Line(cells.locality_tag(page, localities)).cropped(max(0, layout.tag - 1))
            line.at(layout.tag, "page ").right(layout.tag + len("page ") + layout.label, label)
            lines.append(self._fill(line, self._page_row(page, row)))
        return lines

    def below(self) -> list[Line]:
        span = (self.layout.first, self.known, self.scene.window)
        unknown = [(ASKED, KEY)] * len(self.asked)
        sizes = self.gap_index.sizes(*span).tolist()
        size = self.layout.numbers("size", sizes, self.known)
        if self.asked:
            size = self._fill(size, unknown, self.known + 1)
        if not self.stays:
            return [size]
        marks = cells.correctness_cells(self.gap_index, *span)
        styled = [(mark, GOOD if mark == RIGHT else BAD) for mark in marks]
        return [self._fill(Line(cells.CORRECTNESS), styled + unknown), size]

    def _fill(self, line: Line, row: Sequence[tuple[str, Style]], first: int = 0) -> Line:
        """Add a cell for each t, from the first on show unless `first` says otherwise."""
        line.at(self.layout.start(first or self.layout.first))
        for style, run in groupby(row, itemgetter(1)):
            line.add("".join(text.rjust(self.layout.cell) for text, _ in run), style)
        return line

    def _page_row(self, page: Page, glyphs: Sequence[str]) -> list[tuple[str, Style]]:
        colour, width = hue(page), self.layout.cell
        drawn = {ABSENT: (ABSENT, FAINT), ENTERED: (ENTERED, colour)}
        row = [drawn.get(glyph) or (glyph.rjust(width, KEPT), colour) for glyph in glyphs]
        row += [(ASKED, KEY)] * len(self.asked)
        if not self.layout.spelled and "future" not in self.scene.hidden:
            # With no room to write the string, the references to come are shown in their rows.
            coming = self.trace.references[self.scene.t : self.layout.last].tolist()
            row += [(SOON if other == page else "", FAINT) for other in coming]
        for mark in self.scene.marks:
            column = mark.t - self.layout.first
            if mark.page == self.trace.labels[page] and 0 <= column < len(row):
                text, _ = row[column]
                row[column] = {
                    "filled": ("●".rjust(width), colour),
                    "cursor": (f"▶{text[-1]}".rjust(width), CURSOR),
                    "slip": (f"!{text[-1]}".rjust(width), ALARM),
                }[mark.kind]
        return row

    def _localities(self) -> Line:
        line, layout = Line("locality"), self.layout
        last = self.scene.t if "future" in self.scene.hidden else layout.last
        for stay in self.stays:
            if stay.first > last:
                break
            start = self.layout.start(max(layout.first, stay.first)) + 1
            width = self.layout.start(min(layout.last, stay.last) + 1) - start
            name = Line(stay.locality.name).cropped(width).text
            if width >= Line(name).width + 4:
                inner = f" {name} ".center(width - 2 - (Line(name).width - len(name)), KEPT)
                opening = "├" if stay.first >= layout.first else KEPT
                name = opening + inner + ("┤" if stay.last <= layout.last else KEPT)
            current = stay.first <= self.scene.t <= stay.last
            line.right(start + width, (name, STRONG if current else PLAIN))
        return line

    @property
    def _held(self) -> int:
        """How many references the window holds: fewer than T while it fills."""
        return min(self.scene.window, self.scene.t + self.gap_index.origin)

    def _string(self) -> Line:
        def name(page: Page) -> str:
            return Line(self.trace.labels[page]).cropped(self.layout.cell - 1).text

        return self.layout.references(Line("reference"), self.scene, name, self._held)

    def _window(self) -> Line:
        layout, opens = self.layout, self.scene.t - self._held + 1
        start, end = layout.start(max(opens, layout.first)), layout.end(self.scene.t)
        bracket = ("[" if opens >= layout.first else "…").ljust(end - start, "═") + "]"
        return Line("window").at(start, (bracket, STRONG))
