"""The "normal" panel: is the working set's size normally distributed, as the paper argues?

It draws the histogram of w(t, T) under its normal curve (equations 9 and 10). Beside that is the
autocorrelation, which tests property L3. `wstui sizes` prints the same charts and tables.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from math import ceil, floor

import numpy as np

from wstui.model import sizes
from wstui.model.index import GapIndex
from wstui.model.sizes import Distribution
from wstui.model.windows import SHORT_TRACE
from wstui.render.charts.chart import Axis, Chart, Series, SeriesKind
from wstui.render.charts.plot import plot
from wstui.render.line import Line, beside, first_that_fits
from wstui.render.table import Table
from wstui.render.theme import BAD, GOOD, STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.progress import Work, stage
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.base import Area
from wstui.views.prose import aloud
from wstui.views.sizes.panel import (
    SizesPanel,
    explained,
    explanation,
    offer,
    total,
    total_in_words,
)

_EXAMPLES = ("phases", "loop", "skewed", "heapsort", "matrix-rows")
_MOST_BARS = 200
# With fewer rows than this, a chart has no row for the name of its x axis.
_FULL_CHART_ROWS = 10
# The limits at which the verdict's wording changes. They are wstui's, and not the paper's.
_CLOSE_FIT = 0.05
_ROUGH_FIT = 0.1
_NEARLY_ALWAYS = 0.9
_CORRELATED = 0.5
_REPEATING = 0.95
# L3 is about the distant future, so only this many of the longest lags are judged.
_FAR_LAGS = 3


@dataclass(frozen=True)
class SizeStatistics:
    spread: Distribution
    lags: tuple[int, ...]
    # The autocorrelation at each lag. Each list is empty if what it compares never changes.
    of_sizes: list[float]
    of_pages: list[float]


def measure(gap_index: GapIndex, window: int) -> Work[SizeStatistics]:
    series = yield from stage(sizes.size_series(gap_index, window), 0, 4)
    spread = yield from stage(sizes.distribution(series), 1, 4)
    lags = sizes.lags_for(len(series))
    of_sizes = yield from stage(sizes.autocorrelation(series, lags), 2, 4)
    of_pages = yield from stage(sizes.page_correlation(gap_index.trace.references, lags), 3, 4)
    return SizeStatistics(spread, lags, [] if of_sizes is None else of_sizes.tolist(), of_pages)


def _statistics(scene: Scene, cache: ResultCache) -> SizeStatistics:
    return cache.get("Measuring w", measure, cache.gap_index(scene.source), scene.window)


def _size_range(spread: Distribution, zoomed: bool) -> tuple[int, int]:
    """The sizes to draw, the curve's tails included.

    Zoomed, it drops rare sizes far from the mean: the filling of the first window would otherwise
    squeeze a long run's bell into a bar or two.
    """
    mean = spread.mean
    sigma = spread.sigma
    least = spread.sizes.start
    most = spread.sizes[-1]
    if zoomed:
        least = max(least, min(spread.quantile(0.01), floor(mean - 5 * sigma)))
        most = min(most, max(spread.quantile(0.99), ceil(mean + 5 * sigma)))
    least = min(least, floor(mean - 3 * sigma))
    most = max(most, ceil(mean + 3 * sigma))
    return max(0, least), most


def histogram(spread: Distribution, window: int, most_bars: int | None = None) -> Chart:
    """The sizes under their normal curve. Given `most_bars`, as on a screen, outliers are cut."""
    low, high = _size_range(spread, zoomed=most_bars is not None)
    step = ceil((high - low + 1) / (most_bars or _MOST_BARS))
    edges = np.arange(low - 0.5, high + step, step, dtype=np.float64)
    middles = (edges[1:] + edges[:-1]) / 2
    seen = np.diff(spread.shares_up_to(edges))
    expected = np.diff([sizes.normal_cdf(x, spread.mean, spread.sigma) for x in edges])
    label = "size w"
    if step > 1:
        label += f", {step} to a bar"
    if low > spread.sizes.start or high < spread.sizes[-1]:
        label += ", outliers cut"
    return Chart(
        f"Sizes of W(t,{window})",
        Axis(label, integer=True),
        Axis("share of time", percent=True),
        [Series("measured", middles, seen, SeriesKind.BARS), Series("normal", middles, expected)],
    )


def size_table(spread: Distribution, window: int) -> Table:
    rows = zip(spread.sizes, spread.counts, spread.normal_counts.tolist(), strict=True)
    note = (
        f"mean s = {spread.mean:.4f}, σ = {spread.sigma:.4f}, "
        f"largest gap from the normal = {spread.max_cdf_gap:.4f}"
    )
    title = f"Working set sizes for T = {window}"
    return Table(("size", "count", "normal"), list(rows), title, [note])


def correlation_chart(found: SizeStatistics) -> Chart:
    lowest = min([0, *found.of_sizes, *found.of_pages])
    if lowest > -0.03:
        low = 0.0  # a dip of less than a row's height is not worth a third of the chart
    elif lowest >= -0.5:
        low = -0.5
    else:
        low = -1.0
    return Chart(
        "Autocorrelation",
        Axis("lag in references", 1, found.lags[-1], log=found.lags[-1] > 20, integer=True),
        Axis("", low, 1),
        [
            Series("of w", found.lags, np.maximum(low, found.of_sizes), hue=0),
            Series("of pages", found.lags, np.maximum(low, found.of_pages), hue=2),
        ],
    )


def correlation_table(found: SizeStatistics, window: int) -> Table:
    rows = zip_longest(found.lags, found.of_sizes, found.of_pages)
    return Table(("lag", "sizes", "pages"), list(rows), f"Autocorrelation for T = {window}")


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    found = _statistics(scene, cache)
    return [
        histogram(found.spread, scene.window),
        size_table(found.spread, scene.window),
        correlation_chart(found),
        correlation_table(found, scene.window),
    ]


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    found = _statistics(scene, cache)
    words = [_numbers(scene, found.spread, area.width), *_words(scene, found, area)]
    left = area.width * 11 // 20
    height = area.height - len(words)
    bars = histogram(found.spread, scene.window, most_bars=left - len("12.5%┤ "))
    lags = correlation_chart(found)
    if height < _FULL_CHART_ROWS:
        # Only a short name fits at the end of an axis.
        bars = replace(bars, x=replace(bars.x, label="w"))
        lags = replace(lags, title="Correlation", x=replace(lags.x, label="lag"))
    right = plot(lags, area.width - left - 2, height)
    return [*beside(plot(bars, left, height), left + 2, right), *words]


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    found = _statistics(scene, cache)
    mean = total_in_words(scene, f"{found.spread.mean:.2f} pages")
    sigma = total_in_words(scene, f"{found.spread.sigma:.2f}")
    gap = total_in_words(scene, f"{found.spread.max_cdf_gap:.3f}")
    yield (
        f"The mean size s is {mean}, and the spread sigma is {sigma}. "
        f"The largest gap from the normal is {gap}."
    )
    if explained(scene):
        yield aloud(_verdict(found), " ", offer(scene, _EXAMPLES))


def _numbers(scene: Scene, spread: Distribution, width: int) -> Line:
    line = Line("mean s=", total(scene, f"{spread.mean:.2f}"), " pages")
    line.extend("   spread σ=", total(scene, f"{spread.sigma:.2f}"), "   ")
    gap = total(scene, f"{spread.max_cdf_gap:.3f}")
    return first_that_fits(
        width, Line(line, "largest gap from the normal ", gap), Line(line, "gap ", gap)
    )


def _words(scene: Scene, found: SizeStatistics, area: Area) -> list[Line]:
    if found.spread.references <= SHORT_TRACE:
        return explanation(scene, area, Line(_verdict(found), " ", offer(scene, _EXAMPLES)))
    return explanation(scene, area, _verdict(found), offer(scene, _EXAMPLES))


def _verdict(found: SizeStatistics) -> Line:
    if found.spread.references <= SHORT_TRACE:
        length = count(found.spread.references, "reference")
        return Line(
            f"With only {length}, this is too short to judge: equation 9 is about long runs."
        )
    return Line(_normal_verdict(found.spread), " ", _l3_verdict(found))


def _normal_verdict(spread: Distribution) -> Line:
    most = max(spread.counts)
    if most >= _NEARLY_ALWAYS * spread.references:
        usual = spread.sizes[spread.counts.index(most)]
        nearly = "" if most == spread.references else "nearly "
        return Line(("Not a bell curve:", BAD), f" w is {nearly}always {usual}.")
    gap = spread.max_cdf_gap
    if gap < _CLOSE_FIT:
        verdict = ("A close fit:", GOOD)
    elif gap < _ROUGH_FIT:
        verdict = ("A rough fit:", STRONG)
    else:
        verdict = ("A poor fit:", BAD)
    return Line(verdict, f" the normal curve is off by at most {100 * gap:.1f} percentage points.")


def _l3_verdict(found: SizeStatistics) -> str:
    of_sizes = found.of_sizes[-_FAR_LAGS:]
    of_pages = found.of_pages[-_FAR_LAGS:]
    if max(of_pages, default=1) > _REPEATING:
        return "The string repeats itself, so even distant references are alike (L3 fails)."
    far = max(map(abs, [*of_sizes, *of_pages]))
    if far > _CORRELATED:
        return f"Distant references are still alike ({far:.2f}), so property L3 fails."
    return "References that are far apart have little in common (the paper's property L3)."


PANEL = SizesPanel(
    title="equations 9 and 10: is w normal?",
    draw=_draw,
    describe=_describe,
    exports=_exports,
    actions=timeline.WINDOW_ACTIONS,
    examples=_EXAMPLES,
    first_terms=("s and σ", "largest gap", "autocorrelation", "L3"),
    unused=lambda scene: ("clock",),
)
