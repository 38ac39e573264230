"""Lays time out across the screen, with a column for each reference.

The Step view's grid and the policies' tables both use it: `times_around` chooses the times, and a
Columns places them and draws the rows of times and references.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rich.style import Style

from wstui.model.trace import Page, Trace
from wstui.render.line import Line, Piece
from wstui.render.theme import ALARM, CURSOR, PLAIN, STRONG, hue
from wstui.state.scene import Scene

# How many columns after t stay in sight, if there is room.
_COLUMNS_AHEAD = 2


@dataclass(frozen=True)
class Columns:
    trace: Trace
    # The width of everything left of the cells.
    gutter: int
    # The width of a cell, and of its part after the page's name.
    cell: int
    tail: int
    # The times on show.
    times: range
    # The times that t can move through before the columns or the rows jump.
    steady: range

    @property
    def first(self) -> int:
        return self.times[0]

    @property
    def last(self) -> int:
        return self.times[-1]

    def start(self, t: int) -> int:
        """The screen column where the cell for time t begins."""
        return self.gutter + (t - self.first) * self.cell

    def end(self, t: int) -> int:
        """The screen column after a page's name at time t."""
        return self.start(t + 1) - self.tail

    def time_at(self, x: int) -> int | None:
        t = self.first + (x - self.gutter) // self.cell
        return t if t in self.times else None

    @property
    def earliest(self) -> int:
        """The first time in the rows of times and references. Any before 1 are the history's."""
        return self.first

    def clock(self, now: int) -> Line:
        """The row of times."""
        line = Line("time t")
        for t in range(self.earliest, self.first):
            line.right(self.end(t), str(t))
        return self.numbers(line, self.times, now, CURSOR)

    def numbers(self, name: Piece, values: Sequence[int], now: int, style: Style = STRONG) -> Line:
        """A number for each t; or, where they are too wide, for now and every few others."""
        line = Line(name)
        digits = len(str(max(values, default=0)))
        every = next(step for step in (1, 2, 5, 10) if step * self.cell > digits)
        for t, value in enumerate(values, self.first):
            clear_of_now = abs(t - now) * self.cell > digits
            clear_of_the_last = self.end(t) - digits > line.width
            if t == now:
                line.right(self.end(t), (str(value), style))
            elif t % every == 0 and clear_of_now and clear_of_the_last:
                line.right(self.end(t), str(value))
        return line

    def references(self, line: Line, scene: Scene, name: Callable[[Page], str], held: int) -> Line:
        """End a row with the string, and brackets around the `held` references up to t, if any."""
        window_start = scene.t - held + 1
        slips = {mark.t for mark in scene.marks if not mark.page}
        last = scene.t if "future" in scene.hidden else self.last
        for t in range(self.earliest, last + 1):
            page = int((self.trace.references if t > 0 else self.trace.history)[t - 1])
            prefix = ""
            style = PLAIN
            if t in slips:
                prefix = "!"
                style = ALARM
            elif t <= scene.t and (t >= window_start or not held):
                style = hue(page) + STRONG
            if held and t == max(window_start, self.earliest):
                # The window may begin off the left of the screen, or in the history.
                prefix = ("[" if t == window_start else "…") + prefix
            label = Line((name(page), style))
            room = self.end(t) - line.width - label.width
            line.right(self.end(t), (prefix[:room], STRONG), label)
            if held and t == scene.t:
                line.add("]", STRONG)
            elif not held and self.tail and self.trace.writes is not None:
                line.add("w" if self.trace.writes[t - 1] else "", style)
        return line


def times_around(t: int, length: int, columns: int, rows: int) -> tuple[range, range]:
    """The times to show, and the steady ones among them.

    Columns move in jumps, so that a step disturbs little. No jump spans more references than there
    are rows, so that each page used in one has its row.
    """
    columns = max(1, min(length, columns))
    jump = max(1, min(columns // 3, rows))
    start = (t - 1) // jump * jump + 1
    ahead = min(_COLUMNS_AHEAD, columns - jump)
    last = min(length, max(columns, start + jump - 1 + ahead))
    shown = range(last - columns + 1, last + 1)
    steady = range(start, min(length + 1, start + jump))
    return shown, steady


def centred(here: int, room: int, total: int) -> slice:
    """Which of `total` items to show in room for fewer, with item `here` near the middle."""
    first = max(0, min(here - room // 2, total - room))
    return slice(first, first + room)
