"""Time across the screen, a column for each reference: what grids and tables of steps share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rich.style import Style

from wstui.model.trace import Page, Trace
from wstui.render.line import Line
from wstui.render.theme import ALARM, CURSOR, PLAIN, STRONG, hue
from wstui.state.scene import Scene


@dataclass(frozen=True)
class Columns:
    trace: Trace
    # The width of everything left of the cells, of a cell, and of its part after the page's name.
    gutter: int
    cell: int
    tail: int
    # The times on show, and those around t that share one choice of columns and rows.
    times: range
    steady: range

    @property
    def first(self) -> int:
        return self.times[0]

    @property
    def last(self) -> int:
        return self.times[-1]

    def start(self, t: int) -> int:
        return self.gutter + (t - self.first) * self.cell

    def end(self, t: int) -> int:
        """The screen column after a page's name at time t."""
        return self.start(t + 1) - self.tail

    def time_at(self, x: int) -> int | None:
        t = self.first + (x - self.gutter) // self.cell
        return t if t in self.times else None

    def clock(self, now: int) -> Line:
        return self.numbers("time t", self.times, now, CURSOR)

    def numbers(self, name: str, values: Sequence[int], now: int, style: Style = STRONG) -> Line:
        """A number for each t; or, where they are too wide, for now and every few others."""
        line, digits = Line(name), len(str(max(values, default=0)))
        every = next(n for n in (1, 2, 5, 10) if n * self.cell > digits)
        for t, value in enumerate(values, self.first):
            clear = abs(t - now) * self.cell > digits and self.end(t) - digits > line.width
            if t == now or (t % every == 0 and clear):
                line.right(self.end(t), (str(value), style if t == now else PLAIN))
        return line

    def references(self, line: Line, scene: Scene, name: Callable[[Page], str], held: int) -> Line:
        """End a row with the string, and brackets around the `held` references up to t, if any."""
        opens = scene.t - held + 1
        slips = {mark.t for mark in scene.marks if not mark.page}
        for t in range(self.first, (scene.t if "future" in scene.hidden else self.last) + 1):
            page = int(self.trace.references[t - 1])
            lit = t <= scene.t and (t >= opens or not held)
            label = Line(
                (name(page), ALARM if t in slips else hue(page) + STRONG if lit else PLAIN)
            )
            lead = "!" * (t in slips)
            if held and t == max(opens, self.first):
                # The window may begin off the left of the screen, or in the history.
                lead = ("[" if t == opens else "…") + lead
            line.right(self.end(t), (lead[: self.end(t) - line.width - label.width], STRONG), label)
            line.add("]" * (held > 0 and t == scene.t), STRONG)
        return line


def times_around(t: int, length: int, columns: int, rows: int) -> tuple[range, range]:
    """The times to show, and the steady ones among them.

    Columns move in jumps, so that a step disturbs little. No jump spans more references than there
    are rows, so that each page used in one has its row.
    """
    columns = max(1, min(length, columns))
    jump = max(1, min(columns // 3, rows))
    start = (t - 1) // jump * jump + 1
    last = min(length, max(columns, start + jump - 1 + min(2, columns - jump)))
    return range(last - columns + 1, last + 1), range(start, min(length + 1, start + jump))
