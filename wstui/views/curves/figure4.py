"""The "s and m" panel: the paper's Figure 4, with equation 6 worked out at the present T."""

from collections.abc import Iterator

from wstui.render.charts.chart import Axis, Chart, HorizontalLine, Series, SeriesKind
from wstui.render.charts.plot import plot
from wstui.render.line import Line, beside, first_that_fits
from wstui.render.numbers import rate
from wstui.render.table import Table
from wstui.render.theme import STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.views.base import Area
from wstui.views.curves.queries import (
    ShownTrace,
    cursor,
    shown_traces,
    shows_sentences,
    window_axis,
    windows_on,
)
from wstui.views.panels import Panel

_ROWS_FOR_THE_LIMIT = 18
_WIDEST_NAME = 16


def charts(scene: Scene, cache: ResultCache) -> tuple[Chart, Chart]:
    """s(T) within its bounds, and m(T)."""
    traces = shown_traces(scene, cache)
    axis = window_axis(scene, cache)
    sizes = []
    rates = []
    for number, shown in enumerate(traces):
        windows = windows_on(axis, shown.length, scene.window)
        curves = shown.curves.only(windows)
        # Bars show eighths of a row, which a few windows need for their differences to be seen.
        has_every_window = len(windows) == axis.high and not axis.log
        kind = SeriesKind.BARS if has_every_window and len(traces) == 1 else SeriesKind.LINE
        name = shown.name if len(traces) > 1 else ""
        sizes.append(Series(name, windows, curves.mean_size, kind, number))
        rates.append(Series(name, windows, curves.missing_rate, kind, number))

    pages = max(shown.gap_index.page_count for shown in traces)
    top = min(pages, int(axis.high or pages))
    sizes.append(Series("s=T", [1, top], [1, top], SeriesKind.GUIDE))
    limits = [HorizontalLine(pages, f"N={pages}")] if pages == top else []
    size_axis = Axis("", 1 if axis.log else 0, max(2, top), log=axis.log, integer=True)
    # Below any rate that there can be, which keeps the axis still as t moves.
    floor = min(shown.gap_index.page_count / (2 * len(shown.gap_index.string)) for shown in traces)
    rate_axis = Axis("", floor if axis.log else 0, 1, log=axis.log)
    return (
        Chart("mean size s(T), in pages", axis, size_axis, sizes, [*limits, cursor(scene)]),
        Chart("missing rate m(T)", axis, rate_axis, rates, [cursor(scene)]),
    )


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    tables = []
    for shown in shown_traces(scene, cache):
        windows = windows_on(window_axis(scene, cache), shown.length, scene.window)
        curves = shown.curves.only(windows)
        rows = zip(windows, curves.mean_size.tolist(), curves.missing_rate.tolist(), strict=True)
        title = f"Curves of {shown.name} over {curves.t} references"
        tables.append(Table(("T", "s(T)", "m(T)"), list(rows), title))
    return [*charts(scene, cache), *tables]


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    traces = shown_traces(scene, cache)
    words = []
    if "totals" not in scene.hidden:
        for number, shown in enumerate(traces):
            name = Line(shown.name).cropped(_WIDEST_NAME).text
            lead = Line((name, hue(number)), ": ") if len(traces) > 1 else Line()
            words.append(_values(lead, shown, scene.window, area.width))
    if shows_sentences(scene):
        words += _equation_6(traces[0], scene.window, area)
    half = (area.width - 2) // 2
    left, right = (plot(chart, half, area.height - len(words)) for chart in charts(scene, cache))
    return [*beside(left, area.width - half, right), *words]


def _values(lead: Line, shown: ShownTrace, window: int, width: int) -> Line:
    curves = shown.curves.only([window])
    line = Line(lead, (f"s({window})={curves.mean_size[0]:.2f}", STRONG), " pages   ")
    line.add(f"m({window})={rate(curves.missing_rate[0])}", STRONG)
    missing = f", or {curves.missing_count[0]:,} missing"
    return first_that_fits(
        width, Line(line, f"{missing} of {curves.t:,}"), Line(line, missing), line
    )


def _equation_6(shown: ShownTrace, window: int, area: Area) -> list[Line]:
    """Each side is worked out by itself, so their agreement means something."""
    gap_index = shown.gap_index
    k = shown.curves.t
    curves = shown.curves.only([window, window + 1])
    size_sum, wider_sum = curves.size_sum.tolist()
    missing = int(curves.missing_count[0])
    growth = gap_index.size(k, window) - gap_index.size(0, window)
    # After a history, the set is not empty at time 0.
    last_term = "(w(k,T) − w(0,T))/k" if gap_index.origin else "w(k,T)/k"
    sign = "−" if growth >= 0 else "+"

    # Each side in symbols, in numbers, and as one fraction.
    left = (
        f"s({window + 1}) − s({window})",
        f"{wider_sum}/{k} − {size_sum}/{k}",
        f"{wider_sum - size_sum}/{k}",
    )
    right = (
        f"m({window}) − {last_term.replace('k', str(k)).replace('T', str(window))}",
        f"{missing}/{k} {sign} {abs(growth)}/{k}",
        f"{missing - growth}/{k}",
    )
    column = max(len(left[0]), len(right[0])) + 2
    sides = [
        first_that_fits(
            area.width,
            Line("  ", symbols).at(column, f" = {numbers} = ", (result, STRONG)),
            Line(f"  {numbers} = ", (result, STRONG)),
        )
        for symbols, numbers, result in (left, right)
    ]
    if area.compact:
        return sides

    equation = f"s(T+1) − s(T) = m(T) − {last_term}"
    named = Line(("Equation 6", STRONG), f", exact for k references: {equation}")
    lines = [first_that_fits(area.width, named, Line(equation)), *sides]
    if area.height >= _ROWS_FOR_THE_LIMIT:
        lines.append(Line("The last term fades as k grows, which leaves the paper's slope, m(T)."))
    return lines


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if "totals" in scene.hidden:
        return
    traces = shown_traces(scene, cache)
    for shown in traces:
        curves = shown.curves.only([scene.window])
        lead = f"For {shown.name}, with" if len(traces) > 1 else "With"
        yield (
            f"{lead} window {scene.window} the mean size is {curves.mean_size[0]:.2f} pages. "
            f"The missing rate is {rate(curves.missing_rate[0])}, "
            f"or {curves.missing_count[0]:,} missing of {curves.t:,}."
        )


PANEL = Panel(draw=draw, describe=describe, exports=exports)
