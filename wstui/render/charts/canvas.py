"""A grid of cells that a chart is painted on, overlay over overlay. Row 0 is at the bottom."""

from collections.abc import Iterable

from rich.style import Style

from wstui.render.line import Line
from wstui.render.theme import PLAIN

# How much it matters to keep a cell in sight when a label needs a place.
BACKDROP, INK, MARKER, LABEL = 1, 10, 100, 10_000


class CellGrid:
    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        self._rows: list[dict[int, tuple[str, Style, int]]] = [{} for _ in range(height)]

    def put(self, column: int, row: int, glyph: str, style: Style, weight: int = INK) -> None:
        """Paint a cell, if it is on the canvas and holds nothing weightier."""
        if 0 <= column < self.width and 0 <= row < self.height:
            cells = self._rows[row]
            if column not in cells or cells[column][2] <= weight:
                cells[column] = (glyph, style, weight)

    def get(self, column: int, row: int) -> tuple[str, Style, int]:
        """A cell's glyph, style and weight."""
        blank = (" ", PLAIN, 0)
        return self._rows[row].get(column, blank) if 0 <= row < self.height else blank

    def label(self, text: Line, style: Style, places: Iterable[tuple[int, int]]) -> None:
        """Write text at whichever of these places hides least, the earliest among equals."""
        text = text.cropped(self.width)
        best = (LABEL, 0, 0)
        for column, row in places if text.width else ():
            column = max(0, min(column, self.width - text.width))
            if 0 <= row < self.height:
                # The cell on each side counts too, so that labels never touch.
                beneath = range(column - 1, column + text.width + 1)
                hidden = sum(w for c in beneath if (w := self.get(c, row)[2]) > BACKDROP)
                if hidden < best[0]:
                    best = (hidden, column, row)
                if not hidden:
                    break
        hidden, column, row = best
        for offset in range(text.width if hidden < LABEL else 0):
            self.put(column + offset, row, "" if offset else text.text, style, LABEL)

    def line(self, row: int) -> Line:
        line = Line()
        run: list[str] = []
        current, end = PLAIN, 0
        for column, (glyph, style, _) in sorted(self._rows[row].items()):
            if style is not current or (column > end and style.reverse):
                line.add("".join(run), current).add(" " * (column - end))
                run, current, end = [], style, column
            run.append(" " * (column - end) + glyph)
            end = column + 1
        return line.add("".join(run), current)
