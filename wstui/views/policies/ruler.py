"""Time across the screen: which references show, what their pages are called, and the top rows."""

from collections.abc import Sequence
from dataclasses import dataclass

from wstui.draw.glyphs import ASKED
from wstui.draw.line import Line
from wstui.draw.theme import ALARM, CURSOR, KEY, PLAIN, STRONG, hue
from wstui.library import Library
from wstui.model.trace import Page, Trace
from wstui.model.windows import SHORT
from wstui.scene import Scene
from wstui.views.view import Area
from wstui.work import Work

_WIDEST_LABEL = 10
_EXPORTED_COLUMNS = 30


@dataclass(frozen=True)
class Names:
    """Page labels, short enough for a cell. Addresses keep the digits that tell them apart."""

    labels: Sequence[str]
    width: int
    abridged: bool

    def __getitem__(self, page: Page) -> Line:
        label = self.labels[page]
        text = label[2:].zfill(self.width)[-self.width :] if self.abridged else label
        return Line(text).cropped(self.width)


def names_in(scene: Scene, library: Library) -> Names:
    return library.get("Naming the pages", _names, library.trace(scene.source))


def _names(trace: Trace) -> Work[Names]:
    labels = trace.labels
    # Among many pages a sample is enough: numbers only grow, and a rare longer name is cropped.
    sample = [labels[page] for page in (*range(0, len(labels), len(labels) // 512 + 1), -1)]
    widest = min(_WIDEST_LABEL, max(Line(label).width for label in sample))
    if len(labels) < 100_000 and all(label.startswith("0x") for label in sample):
        digits = [label[2:] for label in labels]
        for width in range(2, widest - 2):
            if len({text.zfill(width)[-width:] for text in digits}) == len(digits):
                return Names(labels, width, abridged=True)
            yield width / widest
    return Names(labels, widest, abridged=False)


@dataclass(frozen=True)
class Ruler:
    trace: Trace
    names: Names
    gutter: int
    # The width of a cell, and how much of it comes after the page's name.
    cell: int
    tail: int
    first: int
    last: int
    # The times around t that share one choice of columns and rows.
    steady: range

    def start(self, t: int) -> int:
        return self.gutter + (t - self.first) * self.cell

    def end(self, t: int) -> int:
        """The screen column after a page's name at time t."""
        return self.start(t + 1) - self.tail

    @property
    def side(self) -> int:
        """Where the words beside the table begin."""
        return self.start(self.last + 1) + 2

    def time_at(self, x: int) -> int | None:
        t = self.first + (x - self.gutter) // self.cell
        return t if self.first <= t <= self.last else None

    def clock(self, now: int) -> Line:
        """A number for each t; or, where they are too wide, for now and every few others."""
        line, digits = Line("time t"), len(str(self.last))
        every = next(n for n in (1, 2, 5, 10) if n * self.cell > digits)
        for t in range(self.first, self.last + 1):
            clear = abs(t - now) * self.cell > digits and self.end(t) - digits > line.width
            if t == now or (t % every == 0 and clear):
                line.right(self.end(t), (str(t), CURSOR if t == now else PLAIN))
        return line

    def ask(self, line: Line, scene: Scene) -> Line:
        """End a row with a question mark for each column that is being asked for."""
        for t in range(max(self.first, scene.t - scene.asked + 1), scene.t + 1):
            line.right(self.end(t), (ASKED, KEY))
        return line

    def string(self, scene: Scene, window: int = 0) -> Line:
        """The references, with brackets around the last `window` of them."""
        line = Line("ref. 0x…" if self.names.abridged else "reference")
        opens = max(1, scene.t - window + 1)
        slips = {mark.t for mark in scene.marks if not mark.page}
        for t in range(self.first, (scene.t if "future" in scene.hidden else self.last) + 1):
            page = int(self.trace.references[t - 1])
            style = ALARM if t in slips else hue(page) + STRONG if t <= scene.t else PLAIN
            lead = "!" if t in slips else ""
            if window and t == max(opens, self.first):
                lead = "[" if t == opens else "…"
            line.right(self.end(t), (lead, STRONG), (self.names[page].text, style))
            line.add("]" if window and t == scene.t else "", STRONG)
        return line


def ruler_for(
    scene: Scene, library: Library, area: Area, gutter: int, side: int, tail: int, rows: int | None
) -> Ruler:
    """Columns move in jumps. If only `rows` rows show, no jump spans more references than that."""
    trace, names = library.trace(scene.source), names_in(scene, library)
    room, length = area.width - gutter - side - 2, len(trace)
    cell = names.width + 2 + tail
    cell = max(cell + area.projector * (cell * length > room), min(room // length, cell + 3))
    columns = max(1, min(length, room // cell))
    stretch = max(1, min(columns // 3, rows or columns))
    start = (scene.t - 1) // stretch * stretch + 1
    last = min(length, max(columns, start + stretch - 1 + min(2, columns - stretch)))
    steady = range(start, min(length + 1, start + stretch))
    return Ruler(trace, names, gutter, cell, tail, last - columns + 1, last, steady)


def exported_times(scene: Scene, library: Library) -> tuple[int, int]:
    """The whole of a short string, and of a long one the references that lead up to t."""
    length = len(library.trace(scene.source))
    if length <= SHORT:
        return 1, length
    last = max(scene.t, _EXPORTED_COLUMNS)
    return last - _EXPORTED_COLUMNS + 1, last
