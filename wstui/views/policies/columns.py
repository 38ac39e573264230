"""The columns of a policy's table, and what its pages are called in them."""

from collections.abc import Sequence
from dataclasses import dataclass

from wstui.model.trace import Page, Trace
from wstui.model.windows import SHORT_TRACE
from wstui.render.glyphs import ASKED
from wstui.render.line import Line
from wstui.render.theme import KEY
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.views.base import Area
from wstui.views.columns import Columns, times_around
from wstui.views.parts import part_rows

STRING_PARTS = {
    "times": "the row of times",
    "references": "the row of references",
    "legend": "the key to the symbols",
    "explanation": "the sentences on what has just happened",
}
_WIDEST_LABEL = 10
_EXPORTED_COLUMNS = 30


@dataclass(frozen=True)
class ShortLabels:
    """Page labels, short enough for a cell. Addresses keep the digits that tell them apart."""

    labels: Sequence[str]
    width: int
    abridged: bool

    def __getitem__(self, page: Page) -> Line:
        label = self.labels[page]
        text = label[2:].zfill(self.width)[-self.width :] if self.abridged else label
        return Line(text).cropped(self.width)


def names_in(scene: Scene, cache: ResultCache) -> ShortLabels:
    return cache.get("Naming the pages", _names, cache.trace(scene.source))


def _names(trace: Trace) -> Work[ShortLabels]:
    labels = trace.names
    # Among many pages a sample is enough: numbers only grow, and a rare longer name is cropped.
    sample = [labels[page] for page in (*range(0, len(labels), len(labels) // 512 + 1), -1)]
    widest = min(_WIDEST_LABEL, max(Line(label).width for label in sample))
    if len(labels) < 100_000 and all(label.startswith("0x") for label in sample):
        digits = [label[2:] for label in labels]
        for width in range(2, widest - 2):
            if len({text.zfill(width)[-width:] for text in digits}) == len(digits):
                return ShortLabels(labels, width, abridged=True)
            yield width / widest
    return ShortLabels(labels, widest, abridged=False)


@dataclass(frozen=True)
class TableColumns(Columns):
    names: ShortLabels

    @property
    def side(self) -> int:
        """Where the words beside the table begin."""
        return self.start(self.last + 1) + 2

    def ask(self, line: Line, scene: Scene) -> Line:
        """End a row with a question mark for each column that is being asked for."""
        for t in range(max(self.first, scene.t - scene.asked + 1), scene.t + 1):
            line.right(self.end(t), (ASKED, KEY))
        return line

    def string_rows(self, scene: Scene, window: int = 0) -> list[Line]:
        """The times over the references, with brackets around the last `window` of those."""
        name = Line("ref. 0x…" if self.names.abridged else "reference")
        held = min(window, scene.t)
        references = self.references(name, scene, lambda page: self.names[page].text, held)
        return [
            *part_rows(scene, "times", [self.clock(scene.t)]),
            *part_rows(scene, "references", [references]),
        ]


def columns_for(
    scene: Scene,
    cache: ResultCache,
    area: Area,
    gutter: int,
    side: int,
    tail: int,
    rows: int | None,
) -> TableColumns:
    """`rows` is how many rows show, if that is not all of them."""
    trace = cache.trace(scene.source)
    names = names_in(scene, cache)
    length = len(trace)
    room = area.width - gutter - side - 2
    cell = names.width + 2 + tail
    if cell * length <= room:
        # The whole string fits, so the cells can spread out a little.
        cell = min(room // length, cell + 3)
    elif area.projector:
        cell += 1
    times = times_around(scene.t, length, room // cell, rows or length)
    return TableColumns(trace, gutter, cell, tail, *times, names)


def exported_times(scene: Scene, cache: ResultCache) -> tuple[int, int]:
    """The whole of a short string, and of a long one the references that lead up to t."""
    length = len(cache.trace(scene.source))
    if length <= SHORT_TRACE:
        return 1, length
    last = max(scene.t, _EXPORTED_COLUMNS)
    return last - _EXPORTED_COLUMNS + 1, last
