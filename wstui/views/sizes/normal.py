"""The histogram of w(t, T) under its normal curve (equations 9 and 10), beside the test of L3."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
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
# Where the words change. The paper draws no such lines.
_CLOSE, _ROUGH, _CORRELATED = 0.05, 0.1, 0.5


@dataclass(frozen=True)
class Measures:
    spread: Distribution
    lags: tuple[int, ...]
    # Each is empty if what it compares never changes.
    of_sizes: list[float]
    of_pages: list[float]


def measure(gap_index: GapIndex, window: int) -> Work[Measures]:
    series = yield from stage(sizes.size_series(gap_index, window), 0, 4)
    spread = yield from stage(sizes.distribution(series), 1, 4)
    lags = sizes.lags_for(len(series))
    of_sizes = yield from stage(sizes.autocorrelation(series, lags), 2, 4)
    of_pages = yield from stage(sizes.page_correlation(gap_index.trace.references, lags), 3, 4)
    return Measures(spread, lags, [] if of_sizes is None else of_sizes.tolist(), of_pages)


def _measures(scene: Scene, cache: ResultCache) -> Measures:
    return cache.get("Measuring w", measure, cache.gap_index(scene.source), scene.window)


def _span(spread: Distribution, zoomed: bool) -> tuple[int, int]:
    """The sizes to draw, the curve's tails included.

    Zoomed, it drops rare sizes far from the mean: the filling of the first window would otherwise
    squeeze a long run's bell into a bar or two.
    """
    mean, sigma, least, most = spread.mean, spread.sigma, spread.sizes.start, spread.sizes[-1]
    if zoomed:
        least = max(least, min(spread.quantile(0.01), floor(mean - 5 * sigma)))
        most = min(most, max(spread.quantile(0.99), ceil(mean + 5 * sigma)))
    return max(0, min(least, floor(mean - 3 * sigma))), max(most, ceil(mean + 3 * sigma))


def histogram(spread: Distribution, window: int, most_bars: int | None = None) -> Chart:
    """With few bars to spare, as on a screen, it zooms in, and a bar may take several sizes."""
    low, high = _span(spread, most_bars is not None)
    cut = low > spread.sizes.start or high < spread.sizes[-1]
    step = ceil((high - low + 1) / (most_bars or _MOST_BARS))
    edges = np.arange(low - 0.5, high + step, step, dtype=np.float64)
    middles = (edges[1:] + edges[:-1]) / 2
    seen = np.diff(spread.shares_up_to(edges))
    expected = np.diff([sizes.normal_cdf(x, spread.mean, spread.sigma) for x in edges])
    return Chart(
        f"Sizes of W(t,{window})",
        Axis("size w" + f", {step} to a bar" * (step > 1) + ", outliers cut" * cut, integer=True),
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


def correlation_chart(found: Measures) -> Chart:
    lowest = min([0, *found.of_sizes, *found.of_pages])
    # A dip of less than a row's height would otherwise cost a third of the chart.
    low = 0 if lowest > -0.03 else -0.5 if lowest >= -0.5 else -1
    return Chart(
        "Autocorrelation",
        Axis("lag in references", 1, found.lags[-1], log=found.lags[-1] > 20, integer=True),
        Axis("", low, 1),
        [
            Series("of w", found.lags, np.maximum(low, found.of_sizes), hue=0),
            Series("of pages", found.lags, np.maximum(low, found.of_pages), hue=2),
        ],
    )


def correlation_table(found: Measures, window: int) -> Table:
    blanks = [None] * len(found.lags)
    rows = zip(found.lags, [*found.of_sizes, *blanks], [*found.of_pages, *blanks], strict=False)
    return Table(("lag", "sizes", "pages"), list(rows), f"Autocorrelation for T = {window}")


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    found = _measures(scene, cache)
    return [
        histogram(found.spread, scene.window),
        size_table(found.spread, scene.window),
        correlation_chart(found),
        correlation_table(found, scene.window),
    ]


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    found = _measures(scene, cache)
    words = [_numbers(scene, found.spread, area.width), *_words(scene, found, area)]
    left, height = area.width * 11 // 20, area.height - len(words)
    bars, lags = histogram(found.spread, scene.window, left - 7), correlation_chart(found)
    if height < 10:
        # There is no row for an axis's name, and only a short one fits at its end.
        bars = replace(bars, x=replace(bars.x, label="w"))
        lags = replace(lags, title="Correlation", x=replace(lags.x, label="lag"))
    right = plot(lags, area.width - left - 2, height)
    return [*beside(plot(bars, left, height), left + 2, right), *words]


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    found = _measures(scene, cache)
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


def _words(scene: Scene, found: Measures, area: Area) -> list[Line]:
    if found.spread.references <= SHORT_TRACE:
        return explanation(scene, area, Line(_verdict(found), " ", offer(scene, _EXAMPLES)))
    return explanation(scene, area, _verdict(found), offer(scene, _EXAMPLES))


def _verdict(found: Measures) -> Line:
    if found.spread.references <= SHORT_TRACE:
        length = count(found.spread.references, "reference")
        return Line(
            f"With only {length}, this is too short to judge: equation 9 is about long runs."
        )
    return Line(_fit(found.spread), " ", _memory(found))


def _fit(spread: Distribution) -> Line:
    gap, most = spread.max_cdf_gap, max(spread.counts)
    if most >= 0.9 * spread.references:
        usual = spread.sizes[spread.counts.index(most)]
        nearly = "" if most == spread.references else "nearly "
        return Line(("No bell:", BAD), f" w is {nearly}always {usual}.")
    verdict = (
        ("A close fit:", GOOD)
        if gap < _CLOSE
        else ("A rough fit:", STRONG)
        if gap < _ROUGH
        else ("A poor fit:", BAD)
    )
    return Line(verdict, f" equation 9 is out by up to {100 * gap:.1f} percentage points.")


def _memory(found: Measures) -> str:
    """L3 is about the distant future, so this looks at the last few lags."""
    if max(found.of_pages[-3:], default=1) > 0.95:
        return "The string repeats itself however far ahead you look, so L3 fails."
    far = max(map(abs, [*found.of_sizes[-3:], *found.of_pages[-3:]]))
    if far > _CORRELATED:
        return f"The distant future still follows the present ({far:.2f}), against L3."
    return "The distant future hardly follows the present, as L3 asks."


PANEL = SizesPanel(
    title="equations 9 and 10: is w normal?",
    draw=_draw,
    describe=_describe,
    exports=_exports,
    actions=timeline.WINDOW_ACTIONS,
    examples=_EXAMPLES,
    first_terms=("s and σ", "largest gap", "autocorrelation", "L3"),
    timed=False,
)
