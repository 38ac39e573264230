"""The "s and m" panel: the paper's Figure 4, with equation 6 worked out at the present T."""

from collections.abc import Iterator
from functools import partial

from wstui.render.charts.chart import Axis, Chart, HorizontalLine, Series, SeriesKind
from wstui.render.charts.plot import plot, side_by_side
from wstui.render.line import Line, first_that_fits
from wstui.render.numbers import rate
from wstui.render.table import Table
from wstui.render.theme import STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.text import sentence
from wstui.views.base import Area
from wstui.views.curves.queries import (
    ShownTrace,
    cursor,
    shown_traces,
    unused_parts,
    window_axis,
    windows_on,
)
from wstui.views.panels import Panel, shows_results
from wstui.views.parts import part_item, part_rows
from wstui.views.prose import charts_in_words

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
    limits = []
    if scene.shows("bounds"):
        sizes.append(Series("s=T", [1, top], [1, top], SeriesKind.GUIDE))
        limits = [HorizontalLine(pages, f"N={pages}")] if pages == top else []
    size_axis = Axis("", 1 if axis.log else 0, max(2, top), log=axis.log, integer=True)
    # Below any rate that there can be, which keeps the axis still as t moves.
    floor = min(shown.gap_index.page_count / (2 * len(shown.gap_index.string)) for shown in traces)
    rate_axis = Axis("", floor if axis.log else 0, 1, log=axis.log)
    return (
        Chart("Mean size s(T), in pages", axis, size_axis, sizes, [*limits, cursor(scene)]),
        Chart("Missing rate m(T)", axis, rate_axis, rates, [cursor(scene)]),
    )


def _charts_on_show(scene: Scene, cache: ResultCache) -> dict[str, Chart]:
    named = zip(("size", "rate"), charts(scene, cache), strict=True)
    return {name: chart for name, chart in named if scene.shows(name)}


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
            words += part_rows(scene, "values", [_values(lead, shown, scene, area.width)])
    if shows_results(scene):
        words += part_rows(scene, "equation", _equation_6(traces[0], scene.window, area))

    def draw_chart(name: str, chart: Chart, width: int) -> list[Line]:
        lines = plot(chart, width, area.height - len(words))
        # Arrows in the margins could not say which of two charts is meant.
        if scene.point == name:
            lines[:1] = part_item(scene, name, (chart.title, STRONG))
        return lines

    pictures = [partial(draw_chart, *named) for named in _charts_on_show(scene, cache).items()]
    return [*side_by_side(area.width, pictures), *words]


def _values(lead: Line, shown: ShownTrace, scene: Scene, width: int) -> Line:
    window = scene.window
    curves = shown.curves.only([window])
    line = Line(lead)
    if scene.shows("size"):
        line.extend((f"s({window})={curves.mean_size[0]:.2f}", STRONG), " pages   ")
    if not scene.shows("rate"):
        return line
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
        lines.append(
            Line("On a long string the last term is almost 0, so the slope of s(T) is m(T).")
        )
    return lines


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if "totals" in scene.hidden:
        return
    traces = shown_traces(scene, cache)
    for shown in traces:
        curves = shown.curves.only([scene.window])
        lead = f"For {shown.name}, with" if len(traces) > 1 else "With"
        facts = {
            "size": f"the mean size is {curves.mean_size[0]:.2f} pages",
            "rate": f"the missing rate is {rate(curves.missing_rate[0])}, "
            f"or {curves.missing_count[0]:,} missing of {curves.t:,}",
        }
        if said := [fact for part, fact in facts.items() if scene.shows(part)]:
            yield " ".join([f"{lead} window {scene.window} {said[0]}.", *map(sentence, said[1:])])


def describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    return charts_in_words(scene, _charts_on_show(scene, cache).values())


PANEL = Panel(
    draw=draw,
    describe=describe,
    describe_details=describe_details,
    exports=exports,
    parts={
        "size": "the chart of the mean size s(T)",
        "rate": "the chart of the missing rate m(T)",
        "bounds": "the lines s=T and N on the chart of the mean size",
        "values": "the values at the present T",
        "equation": "equation 6, worked out",
    },
    unused=unused_parts,
)
