"""s(T) within its bounds, m(T), and equation 6 worked out at the cursor."""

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
from wstui.views.curves.queries import Subject, cursor, explained, subjects, window_axis, windows_on
from wstui.views.panels import Panel

_ROWS_FOR_THE_LIMIT = 18


def charts(scene: Scene, cache: ResultCache) -> tuple[Chart, Chart]:
    shown, axis = subjects(scene, cache), window_axis(scene, cache)
    sizes, rates = [], []
    for number, subject in enumerate(shown):
        windows = windows_on(axis, len(subject.gap_index.trace), scene.window)
        curves = subject.curves.only(windows)
        # Bars show eighths of a row, which a few windows need for their differences to be seen.
        kind = (
            SeriesKind.BARS
            if len(shown) == 1 and len(windows) == axis.high and not axis.log
            else SeriesKind.LINE
        )
        name = subject.name if len(shown) > 1 else ""
        sizes.append(Series(name, windows, curves.mean_size, kind, number))
        rates.append(Series(name, windows, curves.missing_rate, kind, number))
    pages = max(subject.gap_index.page_count for subject in shown)
    top = min(pages, int(axis.high or pages))
    bound = Series("s=T", [1, top], [1, top], SeriesKind.GUIDE)
    limits = [HorizontalLine(pages, f"N={pages}")] if pages == top else []
    # The least rate there can be, which keeps the axis still as t moves.
    floor = min(s.gap_index.page_count / (2 * len(s.gap_index.string)) for s in shown)
    size_axis = Axis("", 1 if axis.log else 0, max(2, top), log=axis.log, integer=True)
    rate_axis = Axis("", floor if axis.log else 0, 1, log=axis.log)
    return (
        Chart(
            "mean size s(T), in pages", axis, size_axis, [*sizes, bound], [*limits, cursor(scene)]
        ),
        Chart("missing rate m(T)", axis, rate_axis, rates, [cursor(scene)]),
    )


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    tables = []
    for subject in subjects(scene, cache):
        windows = windows_on(window_axis(scene, cache), len(subject.gap_index.trace), scene.window)
        curves = subject.curves.only(windows)
        rows = zip(windows, curves.mean_size.tolist(), curves.missing_rate.tolist(), strict=True)
        title = f"Curves of {subject.name} over {curves.t} references"
        tables.append(Table(("T", "s(T)", "m(T)"), list(rows), title))
    return [*charts(scene, cache), *tables]


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    shown, words = subjects(scene, cache), []
    if "totals" not in scene.hidden:
        words += [
            _values(subject, scene.window, i, len(shown), area.width)
            for i, subject in enumerate(shown)
        ]
    if explained(scene):
        words += _equation_6(shown[0], scene.window, area)
    half, height = (area.width - 2) // 2, area.height - len(words)
    left, right = (plot(chart, half, height) for chart in charts(scene, cache))
    return [*beside(left, area.width - half, right), *words]


def _values(subject: Subject, window: int, number: int, count: int, width: int) -> Line:
    curves = subject.curves.only([window])
    line = Line((f"s({window})={curves.mean_size[0]:.2f}", STRONG), " pages   ")
    line.add(f"m({window})={rate(curves.missing_rate[0])}", STRONG)
    if count > 1:
        line = Line((Line(subject.name).cropped(16).text, hue(number)), ": ", line)
    missing = f", or {curves.missing_count[0]:,} missing"
    return first_that_fits(
        width, Line(line, f"{missing} of {curves.t:,}"), Line(line, missing), line
    )


def _equation_6(subject: Subject, window: int, area: Area) -> list[Line]:
    """Each side is worked out by itself, so their agreement means something."""
    gap_index, k = subject.gap_index, subject.curves.t
    curves = subject.curves.only([window, window + 1])
    (here, wider), missing = curves.size_sum.tolist(), int(curves.missing_count[0])
    growth = gap_index.size(k, window) - gap_index.size(0, window)
    last = "(w(k,T) − w(0,T))/k" if gap_index.origin else "w(k,T)/k"
    sign = "−" if growth >= 0 else "+"
    left = (f"s({window + 1}) − s({window})", f"{wider}/{k} − {here}/{k}", f"{wider - here}/{k}")
    right = (
        f"m({window}) − {last.replace('k', str(k)).replace('T', str(window))}",
        f"{missing}/{k} {sign} {abs(growth)}/{k}",
        f"{missing - growth}/{k}",
    )
    law = Line(("Equation 6", STRONG), f", exact for k references: s(T+1) − s(T) = m(T) − {last}")
    column = max(len(left[0]), len(right[0])) + 2
    sides = [
        first_that_fits(
            area.width,
            Line("  ", symbols).at(column, f" = {numbers} = ", (result, STRONG)),
            Line(f"  {numbers} = ", (result, STRONG)),
        )
        for symbols, numbers, result in (left, right)
    ]
    law = first_that_fits(area.width, law, Line(f"s(T+1) − s(T) = m(T) − {last}"))
    if area.compact:
        return sides
    limit = Line("The last term fades as k grows, which leaves the paper's slope, m(T).")
    return [law, *sides, *[limit] * (area.height >= _ROWS_FOR_THE_LIMIT)]


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if "totals" in scene.hidden:
        return
    shown = subjects(scene, cache)
    for subject in shown:
        curves = subject.curves.only([scene.window])
        lead = f"For {subject.name}, with" if len(shown) > 1 else "With"
        yield (
            f"{lead} window {scene.window} the mean size is {curves.mean_size[0]:.2f} pages. "
            f"The missing rate is {rate(curves.missing_rate[0])}, "
            f"or {curves.missing_count[0]:,} missing of {curves.t:,}."
        )


PANEL = Panel(draw=draw, describe=describe, exports=exports)
