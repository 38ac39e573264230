"""The "gaps" panel: a histogram of how long ago each reference's page was last used.

A reference is missing when its gap is over T, so m(T) is the part of the histogram beyond T.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from math import ceil, log1p

from rich.style import Style

from wstui.model.windows import SHORT_TRACE, round_numbers, window_steps
from wstui.render.charts.chart import Axis, Chart, Series, SeriesKind
from wstui.render.charts.plot import side_by_side
from wstui.render.figure_speech import table_in_words
from wstui.render.line import Line, wrap
from wstui.render.table import Table
from wstui.render.theme import BAD, FAINT, GOOD, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.queries.curves import live_curves
from wstui.state.scene import Scene
from wstui.views.base import Area
from wstui.views.curves.queries import (
    ShownTrace,
    cursor,
    is_log,
    shown_traces,
    unused_parts,
)
from wstui.views.panels import Panel, shows_results
from wstui.views.parts import part_rows
from wstui.views.rows import RowBudget

_TITLE = "Interreference gaps"
_EXPORTED_BINS = 60
_WIDEST_NAME = 14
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
    """The references whose gap is from `least` to `most`. First uses have no `most`."""

    least: int
    most: int | None
    count: int

    @property
    def label(self) -> str:
        if self.most is None:
            return "first use"
        return f"{self.most:,}" if self.least == self.most else f"{self.least:,}–{self.most:,}"


def _edges(scene: Scene, cache: ResultCache, shown: ShownTrace, most: int) -> list[int]:
    """Where bins end: as finely as fits, out to the run's longest gap, with T among them."""
    whole_run = live_curves(shown.source, cache, scene.window).at(shown.length)
    missing = dict(zip(whole_run.windows, whole_run.missing_count.tolist(), strict=True))
    windows = window_steps(max(SHORT_TRACE, shown.length))
    first_uses = missing[windows[-1]]
    longest = next(window for window in windows if missing[window] == first_uses)
    finest = [window for window in windows if window <= longest]
    coarsest = [1, 100, 10_000, longest]
    choices = [finest, *(round_numbers(longest, spacing) for spacing in _SPACINGS)]
    edges = next((edges for edges in choices if len(edges) < most), coarsest)
    return sorted({edge for edge in (*edges, scene.window) if edge <= longest})


def _bins(scene: Scene, cache: ResultCache, shown: ShownTrace, most: int) -> list[Bin]:
    """About `most` bins at most, from the shortest gaps to the first uses."""
    edges = _edges(scene, cache, shown, most)
    # How many references have a gap over 0, and then over each edge.
    beyond = [shown.curves.t, *shown.curves.only(edges).missing_count.tolist()]
    spans = zip(pairwise([0, *edges]), pairwise(beyond), strict=True)
    gaps = [Bin(low + 1, high, before - after) for (low, high), (before, after) in spans]
    return [*gaps, Bin(edges[-1] + 1, None, beyond[-1])]


def _table(scene: Scene, cache: ResultCache) -> Table:
    bins = _bins(scene, cache, shown_traces(scene, cache)[0], _EXPORTED_BINS)
    return Table(("gap", "references"), [(each.label, each.count) for each in bins], _TITLE)


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    *gaps, _first_uses = _bins(scene, cache, shown_traces(scene, cache)[0], _EXPORTED_BINS)
    bars = Series("", [gap.most for gap in gaps], [gap.count for gap in gaps], SeriesKind.BARS)
    axis = Axis("gap, up to", log=is_log(scene, cache), integer=True)
    chart = Chart(_TITLE, axis, Axis("references", integer=True), [bars], [cursor(scene)])
    return [chart, _table(scene, cache)]


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    traces = shown_traces(scene, cache)
    words = _words(scene, traces[0], area) if shows_results(scene) else []
    words = part_rows(scene, "explanation", words)
    height = area.height - len(words)
    histograms = [
        partial(_histogram, scene, cache, shown, hue(number), height)
        for number, shown in enumerate(traces)
    ]
    lines = part_rows(scene, "chart", side_by_side(area.width, histograms))
    return [*lines, *RowBudget(height - len(lines)).gap(), *words]


def _words(scene: Scene, shown: ShownTrace, area: Area) -> list[Line]:
    curves = shown.curves.only([scene.window])
    definition = "" if area.compact else "A gap is how long ago a reference's page was last used. "
    rule = f"A reference is missing if its gap is over {scene.window} or it is a first use, so "
    value = f"m({scene.window}) = {curves.missing_count[0]:,}/{curves.t:,}"
    return wrap(area.width, definition, rule, (value, STRONG), ".")


def _histogram(
    scene: Scene, cache: ResultCache, shown: ShownTrace, colour: Style, height: int, width: int
) -> list[Line]:
    """A heading, then a bar across for each bin, with a dividing line at T."""
    rows_for_bars = height - 2
    bins = _bins(scene, cache, shown, rows_for_bars - 1)
    rows_per_bin = max(1, rows_for_bars // len(bins))
    label_width = max(len(each.label) for each in bins)
    longest_bar = max(1, width - label_width - len(f" │ {shown.length:,}"))
    log = is_log(scene, cache)
    scale = log1p if log else float
    largest = scale(max(each.count for each in bins))

    heading = Line(("gap".rjust(label_width), STRONG), "  ")
    if scene.curves.other:
        heading.extend(Line(shown.name).cropped(_WIDEST_NAME), ": ")
    lines = [heading.add("references, log scale" if log else "references")]
    divided = False
    for each in bins:
        missing = scene.shows("window") and (each.most is None or each.most > scene.window)
        if missing and not divided:
            divided = True
            lines.append(_dividing_line(scene.window, label_width, width))
        glyph = "▒" if missing else "█"
        length = ceil(longest_bar * (scale(each.count) / largest))
        bar = Line(("│", FAINT), (glyph * length, colour))
        lines.append(Line().right(label_width, each.label).extend(" ", bar, f" {each.count:,}"))
        if rows_per_bin > 1:
            # The bar is thicker, and has a gap beneath it.
            lines += [Line().at(label_width + 1, bar)] * (rows_per_bin - 2)
            lines.append(Line().at(label_width + 1, ("│", FAINT)))
    return [line.cropped(width) for line in lines]


def _dividing_line(window: int, label_width: int, width: int) -> Line:
    line = Line().right(label_width, (f"T={window}", STRONG)).add(" ├─ ", FAINT)
    line.extend(("above: in the set", GOOD), "  ", ("below: missing", BAD), " ")
    return line.add("─" * (width - line.width), FAINT)


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if shows_results(scene) and scene.shows("explanation"):
        curves = shown_traces(scene, cache)[0].curves.only([scene.window])
        yield (
            f"Gaps over {scene.window} and first uses are missing: the missing rate with window "
            f"{scene.window} is {curves.missing_count[0]:,}/{curves.t:,}."
        )


def describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The bins say more as a table than as a chart."""
    return table_in_words(_table(scene, cache))


PANEL = Panel(
    draw=draw,
    describe=describe,
    describe_details=describe_details,
    exports=exports,
    parts={"chart": "the chart", "explanation": "the sentences beneath"},
    unused=unused_parts,
)
