"""A grid of character cells that can be painted in any order. Row 0 is at the bottom.

Everything painted has a priority, and never covers something of higher priority. Paint with `put`,
`write` and `label`, and then read each row with `line`.
"""

from collections.abc import Iterable

from rich.style import Style

from wstui.render.line import Line
from wstui.render.theme import PLAIN

# The priorities. They are also the cost of hiding a cell, when a label looks for a place.
BACKDROP = 1
INK = 10
MARKER = 100
LABEL = 10_000

_BLANK = (" ", PLAIN, 0)


class CellGrid:
    def __init__(self, width: int, height: int) -> None:
        self.width = width
        self.height = height
        # For each row, the glyph, style and priority of each painted column.
        self._rows: list[dict[int, tuple[str, Style, int]]] = [{} for _ in range(height)]

    def put(self, column: int, row: int, glyph: str, style: Style, priority: int = INK) -> None:
        """Paint a cell, if it is on the grid and holds nothing of higher priority."""
        if 0 <= column < self.width and 0 <= row < self.height:
            cells = self._rows[row]
            if column not in cells or cells[column][2] <= priority:
                cells[column] = (glyph, style, priority)

    def write(self, column: int, row: int, text: str, style: Style, priority: int = INK) -> None:
        """Paint several cells. The first holds the whole text, and the others are only reserved."""
        self.put(column, row, text, style, priority)
        for offset in range(1, Line(text).width):
            self.put(column + offset, row, "", style, priority)

    def get(self, column: int, row: int) -> tuple[str, Style, int]:
        """A cell's glyph, style and priority."""
        return self._rows[row].get(column, _BLANK) if 0 <= row < self.height else _BLANK

    def label(self, text: Line, style: Style, places: Iterable[tuple[int, int]]) -> None:
        """Write text at the (column, row) that hides least. It never hides another label."""
        text = text.cropped(self.width)
        place = self._clearest(places, text.width) if text.width else None
        if place is not None:
            self.write(*place, text.text, style, LABEL)

    def _clearest(self, places: Iterable[tuple[int, int]], width: int) -> tuple[int, int] | None:
        """The earliest of the places where a label of this width hides least."""
        best = None
        least_cost = LABEL
        for column, row in places:
            if not 0 <= row < self.height:
                continue
            column = max(0, min(column, self.width - width))
            # The cell on each side counts too, so that labels never touch.
            priorities = (self.get(x, row)[2] for x in range(column - 1, column + width + 1))
            cost = sum(priority for priority in priorities if priority > BACKDROP)
            if cost < least_cost:
                best = (column, row)
                least_cost = cost
            if cost == 0:
                break
        return best

    def line(self, row: int) -> Line:
        """One row, with neighbouring cells of one style joined into a run."""
        line = Line()
        run: list[str] = []
        run_style = PLAIN
        end = 0
        for column, (glyph, style, _) in sorted(self._rows[row].items()):
            gap = " " * (column - end)
            # A gap inside a reversed run would show as a solid block.
            if style is not run_style or (gap and style.reverse):
                line.add("".join(run), run_style).add(gap)
                run = [glyph]
                run_style = style
            else:
                run.append(gap + glyph)
            end = column + 1
        return line.add("".join(run), run_style)
