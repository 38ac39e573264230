"""The paper's Figure 5: from k frames to T_k to m(T_k), beside what LRU really does."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import ceil

from wstui.model.windows import round_numbers
from wstui.policies.analysis.comparisons import Estimate, lru_estimates
from wstui.render.charts.chart import Axis, Chart, Cursor, Drop, HorizontalLine, Mark, Series
from wstui.render.charts.plot import plot, side_by_side
from wstui.render.line import Line
from wstui.render.numbers import pages, rate
from wstui.render.table import Table
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.queries.curves import live_curves
from wstui.state.queries.policies import is_log, settings_in
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views.base import Area
from wstui.views.columns import centred
from wstui.views.panels import Panel, paragraph, shows_results
from wstui.views.policies.controls import frame_counts
from wstui.views.prose import aloud, charts_in_words

_ROWS_FOR_A_THIRD_CHART = 30
_LONGEST_TEXT = 150
_NAMES = ("frames k", "T_k", "m(T_k)", "LRU's F(k)")


def _estimates(scene: Scene, cache: ResultCache) -> tuple[list[Estimate], Estimate]:
    """At every k that the keys reach, so that they never wait; and the one at the present k."""
    gap_index = cache.gap_index(scene.source)
    frames = settings_in(scene, cache).frames
    counts = tuple(k for k in frame_counts(gap_index.page_count) if k <= gap_index.page_count)
    found = cache.get("Finding T_k and running LRU", lru_estimates, gap_index, counts)
    if frames in counts:
        return found, found[counts.index(frames)]
    (extra,) = cache.get("Finding T_k and running LRU", lru_estimates, gap_index, (frames,))
    return sorted([*found, extra], key=lambda estimate: estimate.frames), extra


def _construction(scene: Scene, cache: ResultCache, now: Estimate) -> tuple[Chart, Chart]:
    gap_index = cache.gap_index(scene.source)
    log = is_log(scene, cache)
    reached = now.reached
    top = length = max(2, len(gap_index.string))
    if reached and not log:
        tops = round_numbers(length, (10, 20, 50))
        top = next((T for T in tops if max(10, 1.5 * reached.window) <= T), length)
    curves = live_curves(scene.source, cache).at(len(gap_index.trace))
    curves = curves.only([T for T in curves.windows if top >= T])
    sizes: list[Mark] = [HorizontalLine(now.frames, f"k={now.frames}")]
    rates: list[Mark] = []
    if reached and scene.shows_totals:
        name = f"T_k={reached.window}"
        sizes = [Drop(reached.window, now.frames, name, f"k={now.frames}")]
        missing = reached.missing_rate
        rates = [Drop(reached.window, missing, name, f"m(T_k)={rate(missing)}")]
    axis = Axis("T", 1 if log else 0, top, log=log, integer=True)
    size_axis = Axis("pages", 1 if log else 0, log=log, integer=True)
    return (
        Chart(
            "Mean size s(T), in pages",
            axis,
            size_axis,
            [Series("", curves.windows, curves.mean_size)],
            sizes,
        ),
        Chart(
            "Missing rate m(T)",
            axis,
            Axis("", None if log else 0, 1, log=log),
            [Series("", curves.windows, curves.missing_rate)],
            rates,
        ),
    )


def _for_every_k(found: Sequence[Estimate], now: Estimate, log: bool) -> Chart:
    ks = [estimate.frames for estimate in found]
    guesses = [e.reached.missing_rate if e.reached else None for e in found]
    return Chart(
        "The estimate beside the measurement",
        Axis("frames k", integer=True, log=log and ks[-1] > 200),
        Axis("faults per reference", log=log),
        [Series("m(T_k)", ks, guesses), Series("LRU's F(k)", ks, [e.fault_rate for e in found])],
        [Cursor(now.frames, f"k={now.frames}")],
    )


def _strip(found: Sequence[Estimate], now: Estimate, width: int) -> list[Line]:
    """The numbers for the k nearest to the present one."""
    columns = [
        (
            str(e.frames),
            str(e.reached.window) if e.reached else "none",
            rate(e.reached.missing_rate) if e.reached else "-",
            rate(e.fault_rate),
        )
        for e in found
    ]
    gutter = len(_NAMES[-1]) + 1
    cell = 2 + max(len(text) for texts in columns for text in texts)
    room = (width - gutter - 1) // cell
    here = found.index(now)
    lines = [Line(name).at(gutter) for name in _NAMES]
    for place, texts in enumerate(columns[centred(here, room, len(found))], 1):
        for line, text in zip(lines, texts, strict=True):
            end = gutter + place * cell
            if texts is columns[here]:
                line.right(end + 1, (f"[{text}]", STRONG))
            else:
                line.right(end, text)
    return lines


def _in_words(scene: Scene, cache: ResultCache, now: Estimate) -> str:
    length = len(cache.trace(scene.source))
    most = float(live_curves(scene.source, cache).at(length).mean_size[-1])
    k = now.frames
    measured = f"LRU makes {count(now.faults, 'fault')}"
    measured += f" with {count(k, 'frame')}, so F({k})={rate(now.fault_rate)}"
    if now.reached is None:
        return f"s(T) never passes {pages(most)}, so k={k} has no T_k and no estimate. {measured}."
    reached = now.reached
    extra = now.faults - reached.missing
    verdict = "exactly the estimate"
    if extra:
        verdict = f"{abs(extra):,} {'more' if extra > 0 else 'fewer'} than estimated"
    return (
        f"s(T) reaches {k} at T={reached.window}, where m(T)={rate(reached.missing_rate)}, "
        f"or {reached.missing:,} missing. {measured}. That is {verdict}."
    )


def draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    found, now = _estimates(scene, cache)
    below = []
    if scene.shows_totals and not area.compact:
        if area.height >= _ROWS_FOR_A_THIRD_CHART:
            chart = _for_every_k(found, now, is_log(scene, cache))
            below += [*plot(chart, area.width, (area.height - 6) // 2 - 1), Line()]
        below += _strip(found, now, area.width)
    if shows_results(scene):
        rows = ceil(_LONGEST_TEXT / area.width)
        below += paragraph(area.width, rows, _in_words(scene, cache, now))
    height = area.height - len(below)
    pictures = [partial(plot, chart, height=height) for chart in _construction(scene, cache, now)]
    return [*side_by_side(area.width, pictures), *below]


def exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    found, now = _estimates(scene, cache)
    rows = [
        (e.frames, e.reached.window, e.reached.missing_rate, e.fault_rate)
        if e.reached
        else (e.frames, None, None, e.fault_rate)
        for e in found
    ]
    return [
        *_construction(scene, cache, now),
        _for_every_k(found, now, is_log(scene, cache)),
        Table(_NAMES, rows, f"Estimating LRU's fault rate for {scene.source.title}"),
    ]


def describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if shows_results(scene):
        _, now = _estimates(scene, cache)
        yield aloud(_in_words(scene, cache, now))


def describe_details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    found, now = _estimates(scene, cache)
    yield from charts_in_words(scene, _construction(scene, cache, now))
    if "totals" not in scene.hidden:
        yield from charts_in_words(scene, [_for_every_k(found, now, is_log(scene, cache))])


PANEL = Panel(
    draw=draw,
    describe=describe,
    describe_details=describe_details,
    exports=exports,
    first_terms=("k, T_k, F(k)",),
    unused=lambda scene: ("clock", "window"),
)
