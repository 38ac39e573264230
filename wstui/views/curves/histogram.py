"""The interreference histogram: m(T) is the part of it beyond T."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, log1p

from wstui.model.windows import SHORT_TRACE, round_numbers, window_steps
from wstui.render.charts.chart import Axis, Chart, Series, SeriesKind
from wstui.render.figure_speech import table_in_words
from wstui.render.line import Line, beside, wrap
from wstui.render.table import Table
from wstui.render.theme import BAD, FAINT, GOOD, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.queries.curves import live_curves
from wstui.state.scene import Scene
from wstui.views.base import Area
from wstui.views.curves.queries import Subject, cursor, explained, is_log, subjects
from wstui.views.panels import Panel

_EXPORTED_BINS = 60
# The leading digits of the bins' edges, from the finest to the coarsest.
_SPACINGS = (
    (10, 12, 15, 20, 25, 30, 40, 50, 60, 80),
    (10, 15, 20, 25, 30, 40, 50, 70),
    (10, 15, 20, 30, 50, 70),
    (10, 20, 30, 50),
    (10, 20, 50),
    (10, 30),
    (10,),
)


@dataclass(frozen=True)
class Bin:
    """The references whose gap is from `least` to `most`. None stands for first uses."""

    least: int
    most: int | None
    count: int

    @property
    def label(self) -> str:
        if self.most is None:
            return "first use"
        return f"{self.most:,}" if self.least == self.most else f"{self.least:,}–{self.most:,}"


def _edges(scene: Scene, cache: ResultCache, subject: Subject, most: int) -> list[int]:
    """Where bins end: as finely as fits, out to the run's longest gap, with T among them."""
    length = len(subject.gap_index.trace)
    whole = live_curves(subject.source, cache, scene.window).at(length)
    counts = dict(zip(whole.windows, whole.missing_count.tolist(), strict=True))
    rungs = window_steps(max(SHORT_TRACE, length))
    longest = next(T for T in rungs if counts[T] == counts[rungs[-1]])
    choices = [[T for T in rungs if longest >= T], *(round_numbers(longest, p) for p in _SPACINGS)]
    edges = next((edges for edges in choices if len(edges) < most), [1, 100, 10_000, longest])
    return sorted({T for T in (*edges, scene.window) if longest >= T})


def bins(scene: Scene, cache: ResultCache, subject: Subject, most: int) -> list[Bin]:
    edges = _edges(scene, cache, subject, most)
    beyond = [subject.curves.t, *subject.curves.only(edges).missing_count.tolist()]
    spans = zip(pairwise([0, *edges]), pairwise(beyond), strict=True)
    found = [Bin(low + 1, high, before - after) for (low, high), (before, after) in spans]
    return [*found, Bin(edges[-1] + 1, None, beyond[-1])]


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    found = bins(scene, cache, subjects(scene, cache)[0], _EXPORTED_BINS)
    title, gaps = "Interreference gaps", found[:-1]
    bars = Series("", [gap.most for gap in gaps], [gap.count for gap in gaps], SeriesKind.BARS)
    axis = Axis("gap, up to", log=is_log(scene, cache), integer=True)
    return [
        Chart(title, axis, Axis("references", integer=True), [bars], [cursor(scene)]),
        Table(("gap", "references"), [(each.label, each.count) for each in found], title),
    ]


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    shown = subjects(scene, cache)
    words = _words(scene, shown[0], area) if explained(scene) else []
    width, height = (area.width + 2) // len(shown) - 2, area.height - len(words)
    pictures = [_bars(scene, cache, s, i, width, height) for i, s in enumerate(shown)]
    lines = pictures[0] if len(shown) == 1 else beside(pictures[0], width + 2, pictures[1])
    return [*lines, *([Line()] if len(lines) < height else []), *words]


def _words(scene: Scene, subject: Subject, area: Area) -> list[Line]:
    curves = subject.curves.only([scene.window])
    missing, window = int(curves.missing_count[0]), scene.window
    gap = "" if area.compact else "A gap is how long ago a reference's page was last used. "
    value = f"m({window}) = {missing:,}/{curves.t:,}"
    return wrap(
        area.width, gap, f"Gaps over {window} and first uses are missing: ", (value, STRONG), "."
    )


def _bars(
    scene: Scene, cache: ResultCache, subject: Subject, number: int, width: int, height: int
) -> list[Line]:
    found, log = bins(scene, cache, subject, height - 3), is_log(scene, cache)
    scale = log1p if log else float
    label = max(len(each.label) for each in found)
    figures = len(f"{len(subject.gap_index.trace):,}")
    room = max(1, width - label - figures - 3)
    tallest = scale(max(each.count for each in found))
    pitch = max(1, (height - 2) // len(found))
    name = Line(subject.name).cropped(14).text + ": " if scene.curves.other else ""
    lines = [Line(("gap".rjust(label), STRONG), f"  {name}references" + ", log scale" * log)]
    divided = False
    for each in found:
        missing = each.most is None or each.most > scene.window
        if missing and not divided:
            divided = True
            lines.append(_divide(scene.window, label, width))
        bar = ("▒" if missing else "█") * ceil(room * (scale(each.count) / tallest))
        edge = Line(("│", FAINT), (bar, hue(number)))
        lines.append(Line().right(label, each.label).extend(" ", edge, f" {each.count:,}"))
        lines += [Line().at(label + 1, edge)] * (pitch - 2)
        lines += [Line().at(label + 1, ("│", FAINT))] * (pitch > 1)
    return [line.cropped(width) for line in lines]


def _divide(window: int, label: int, width: int) -> Line:
    line = Line().right(label, (f"T={window}", STRONG)).add(" ├─ ", FAINT)
    line.extend(("above: in the set", GOOD), "  ", ("below: missing", BAD), " ")
    return line.add("─" * (width - line.width), FAINT)


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if explained(scene):
        curves = subjects(scene, cache)[0].curves.only([scene.window])
        yield (
            f"Gaps over {scene.window} and first uses are missing: the missing rate with window "
            f"{scene.window} is {curves.missing_count[0]:,}/{curves.t:,}."
        )


def describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The bins say more as a table than as a chart."""
    for table in exports(scene, cache):
        if isinstance(table, Table):
            yield from table_in_words(table)


PANEL = Panel(draw=draw, describe=describe, describe_details=describe_details, exports=exports)
