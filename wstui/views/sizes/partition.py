"""The "partition" panel (Figure 6): how safe fixed and variable partitions are.

The curves come from the formulas. The mean size s and its spread σ are either given by the user,
and then the sampled points are of generated runs, or measured from the open trace.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import ceil

from wstui.model import partition
from wstui.model.index import GapIndex
from wstui.model.partition import Safeness
from wstui.model.sizes import distribution, size_series
from wstui.model.windows import round_numbers, window_steps
from wstui.render.charts.bars import Bar, bar_rows
from wstui.render.charts.chart import Chart, Cursor
from wstui.render.charts.plot import plot
from wstui.render.line import Line, first_that_fits
from wstui.render.numbers import percent
from wstui.render.table import Table
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache, if_ready
from wstui.state.scene import Scene
from wstui.state.sizes_scene import MOST_PAGES, MOST_PROGRAMS
from wstui.util.progress import Work, stage
from wstui.util.text import count
from wstui.views.actions import Action, Setting
from wstui.views.base import Area
from wstui.views.panels import field_setting
from wstui.views.parts import part_rows
from wstui.views.prose import aloud
from wstui.views.sizes.figure6 import Figure6
from wstui.views.sizes.panel import (
    SizesPanel,
    changed,
    explained,
    explanation,
    stepped,
    total,
    total_in_words,
)

# The numbers of programs that the keys step through: each up to 20, and then round ones.
_PROGRAMS = (*range(1, 20), *(n for n in window_steps(MOST_PROGRAMS) if n >= 20))
_SIGMA_STEPS = 20
# Unless it is given, a block is this much larger than the mean size.
_BLOCK_OVER_MEAN = 1.25
# A fixed partition is far behind a variable one if it is safe for this much less of the time.
_FAR_BEHIND = 0.25
# On a narrower chart, generated samples would crowd the two curves.
_WIDTH_FOR_SAMPLES = 110


def _sample_trace(
    gap_index: GapIndex, window: int, programs: int, block: int | None, seed: int
) -> Work[tuple[Safeness, int]]:
    """Sample copies of a trace. Also returns the block size, which by default is s + 2σ."""
    sizes = yield from stage(size_series(gap_index, window), 0, 3)
    if block is None:
        spread = yield from stage(distribution(sizes), 1, 3)
        block = ceil(spread.mean + 2 * spread.sigma)
    sampled = yield from stage(partition.sampled_safeness(sizes, programs, block, seed), 2, 3)
    return sampled, block


def _measured(scene: Scene, cache: ResultCache) -> tuple[Safeness, int]:
    own = scene.sizes
    gap_index = cache.gap_index(scene.source)
    return cache.get(
        "Sampling", _sample_trace, gap_index, scene.window, own.programs, own.block, own.seed
    )


def block_size(scene: Scene, cache: ResultCache) -> int:
    own = scene.sizes
    if own.block is None and own.measured:
        _, block = _measured(scene, cache)
        return block
    return own.block or ceil(_BLOCK_OVER_MEAN * own.mean)


def _sigma_step(mean: float) -> float:
    """A round step, twenty of which reach about half of the mean."""
    most_hundredths = ceil(mean * 100 / _SIGMA_STEPS / 2)
    # `round_numbers` ends with its limit, so the one before that is the largest round one.
    return round_numbers(most_hundredths + 1, (10, 20, 50))[-2] / 100


def _generated(scene: Scene, cache: ResultCache) -> list[Safeness]:
    own = scene.sizes
    if own.mean > partition.MOST_GENERATED_MEAN:
        return []
    block = block_size(scene, cache)
    return cache.get(
        "Sampling", partition.generated_safeness, own.programs, own.mean, block, own.seed
    )


def _figure(scene: Scene, cache: ResultCache, samples: Sequence[Safeness]) -> tuple[Figure6, float]:
    """The figure, and the σ of its cursor. Its axis doubles whenever the cursor would leave it."""
    own = scene.sizes
    block = block_size(scene, cache)
    mean = samples[0].mean if own.measured else own.mean
    sigma = samples[0].sigma if own.measured else own.sigma
    step = _sigma_step(mean)
    while step * _SIGMA_STEPS < sigma:
        step *= 2
    sigmas = [round(step * index, 2) for index in range(_SIGMA_STEPS + 1)]
    return Figure6(own.programs, mean, block, sigmas, samples), sigma


def _samples(scene: Scene, cache: ResultCache) -> list[Safeness]:
    if scene.sizes.measured:
        sampled, _ = _measured(scene, cache)
        return [sampled]
    return _generated(scene, cache)


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    figure, _ = _figure(scene, cache, _samples(scene, cache))
    return [figure.chart(), figure.table()]


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    if scene.sizes.measured:
        samples = _samples(scene, cache)
    elif scene.asks_for("samples") or (area.width >= _WIDTH_FOR_SAMPLES and not scene.show):
        # The curves need not wait for the generated runs.
        samples = if_ready(_generated, scene, cache) or []
    else:
        samples = []
    figure, sigma = _figure(scene, cache, samples)
    here = figure.at(sigma)
    words = [
        *part_rows(scene, "values", [_numbers(scene, here, samples, area.width)]),
        *explanation(scene, area, _verdict(figure, here), _samples_note(scene, figure)),
    ]
    if scene.asks_for("bars"):
        words = [*part_rows(scene, "bars", _bars(scene, here, area.width)), *words]
    chart = figure.chart(Cursor(sigma, f"σ={round(sigma, 2):.10g}"))
    title = f"{count(figure.programs, 'program')} of mean size s={round(figure.mean, 2):.10g}"
    chart = replace(chart, title=f"{title}, with b={figure.block:.10g} frames each")
    if not scene.shows("variable"):
        fixed = [series for series in chart.series if series.name.startswith("fixed")]
        chart = replace(chart, series=fixed)
    if not scene.shows("bound"):
        chart = replace(chart, marks=chart.marks[:1])
    return [*part_rows(scene, "chart", plot(chart, area.width, area.height - len(words))), *words]


def _shares(scene: Scene, point: Safeness) -> dict[str, float]:
    shares = {"fixed": point.fixed}
    if scene.shows("variable"):
        shares["variable"] = point.variable
    return shares


def _bars(scene: Scene, here: Safeness, width: int) -> list[Line]:
    known = "totals" not in scene.hidden
    bars = [
        Bar(
            f"{name} partition",
            share if known else 0,
            percent(share, tenths=True) if known else "?",
        )
        for name, share in _shares(scene, here).items()
    ]
    title = Line(("Share of the time in which every program fits", STRONG))
    return [title, *bar_rows(bars, width, top=1)]


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    def shares(point: Safeness) -> str:
        return ", and ".join(
            f"{total_in_words(scene, percent(share, tenths=True))} for a {name} partition"
            for name, share in _shares(scene, point).items()
        )

    samples = _samples(scene, cache)
    figure, sigma = _figure(scene, cache, samples)
    here = figure.at(sigma)
    yield f"Sigma is {round(sigma, 2):.10g}. By formula, the share of time safe is {shares(here)}."
    if scene.sizes.measured:
        yield f"By sampling, it is {shares(samples[0])}."
    if explained(scene):
        yield aloud(_verdict(figure, here), " ", _samples_note(scene, figure))


def _numbers(scene: Scene, here: Safeness, samples: Sequence[Safeness], width: int) -> Line:
    def pair(point: Safeness) -> Line:
        line = Line()
        for name, share in _shares(scene, point).items():
            line.extend(
                ", " if line.width else "", f"{name} ", total(scene, percent(share, tenths=True))
            )
        return line

    sigma = (f"σ={round(here.sigma, 2):.10g}", STRONG)
    if not scene.sizes.measured:
        return Line(sigma, "   share of time safe, by formula: ", pair(here))
    both = Line("formula: ", pair(here), "  sampled: ", pair(samples[0]))
    return first_that_fits(width, Line(sigma, "   safe by ", both), both)


def _verdict(figure: Figure6, here: Safeness) -> str:
    block = f"b={figure.block:,}"
    need = figure.mean + 2 * here.sigma
    bound = f"s + 2σ = {round(need, 2):,.10g}"
    if figure.block < figure.mean:
        return f"{block} is less than the mean size s: no partition makes up for too little memory."
    if figure.programs == 1:
        return "With one program the block is the whole memory, so the two are the same."
    if figure.block < need:
        return (
            f"{block} is less than {bound}: one program overflows its block while others have "
            "room, which a variable partition would lend it."
        )
    if here.variable - here.fixed > _FAR_BEHIND:
        return (
            f"{block} is at least {bound}, yet fixed blocks lag far behind: all "
            f"{figure.programs:,} programs must fit at once."
        )
    return f"{block} is at least {bound}, so a fixed partition does fairly well."


def _samples_note(scene: Scene, figure: Figure6) -> str:
    memory = f"Memory has M = n·b = {figure.programs * int(figure.block):,} frames."
    if scene.sizes.measured:
        return (
            f"{memory} The samples are of {count(figure.programs, 'copy', 'copies')} of this trace."
        )
    if figure.mean > partition.MOST_GENERATED_MEAN:
        return f"{memory} No runs are generated with s over {partition.MOST_GENERATED_MEAN}."
    return f"{memory} The samples are of generated runs." if figure.samples else memory


def _move_sigma(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    step = _sigma_step(scene.sizes.mean)
    sigma = round((round(scene.sizes.sigma / step) + direction) * step, 2)
    return changed(scene, sigma=min(max(0.0, sigma), float(MOST_PAGES)))


def _move_block(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    return changed(scene, block=max(1, block_size(scene, cache) + direction))


def _move_programs(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    return stepped(scene, "programs", _PROGRAMS, scene.sizes.programs, direction)


def _toggle_measured(scene: Scene, cache: ResultCache) -> Scene:
    return changed(scene, measured=not scene.sizes.measured, block=None)


def _real_setting(name: str, label: str, help: str) -> Setting:
    def put(scene: Scene, cache: ResultCache, text: str) -> Scene:
        return changed(scene, measured=False, **{name: partition.parse_pages(label, text)})

    return Setting(label, help, lambda scene, _: f"{getattr(scene.sizes, name):.10g}", put)


def _is_measured(scene: Scene) -> bool:
    return scene.sizes.measured


def _is_given(scene: Scene) -> bool:
    return not scene.sizes.measured


_BLOCK = field_setting("sizes.block", "block b", "partition: pages for each program", unset="auto")
PANEL = SizesPanel(
    title="Figure 6: fixed against variable partitions",
    draw=_draw,
    describe=_describe,
    exports=_exports,
    names_trace=lambda scene, cache: scene.sizes.measured,
    actions=(
        Action(("up",), "raise σ", partial(_move_sigma, 1), "σ", _is_given),
        Action(("down",), "lower σ", partial(_move_sigma, -1), "σ", _is_given),
        Action(("up",), "enlarge the block", partial(_move_block, 1), "block", _is_measured),
        Action(("down",), "shrink the block", partial(_move_block, -1), "block", _is_measured),
        Action(("a",), "add a program", partial(_move_programs, 1), "programs"),
        Action(("d",), "remove a program", partial(_move_programs, -1), "programs"),
        Action(("S",), "type the block size", _BLOCK),
        Action(("u",), "use this trace's s and σ", _toggle_measured, "use trace", _is_given),
        Action(("u",), "use your own s and σ", _toggle_measured, "use own σ", _is_measured),
    ),
    examples=("phases", "heapsort", "quicksort"),
    settings=(
        field_setting("sizes.programs", "programs n", "partition: how many share the memory"),
        _real_setting("mean", "mean s", "partition: each one's mean size, in pages"),
        _real_setting("sigma", "spread σ", "partition: the standard deviation of its size"),
        _BLOCK,
    ),
    first_terms=("safe", "s and σ", "b = s + 2σ", "sampled"),
    parts={
        "chart": "the chart",
        "variable": "the variable partition, beside the fixed one",
        "bound": "the line b = s + 2σ",
        "samples": "points from simulated runs (only if named, or on a wide screen)",
        "values": "the values at the present σ",
        "bars": "a bar for each partition, at the present σ (only if named)",
    },
    unused=lambda scene: ("clock",) if scene.sizes.measured else ("clock", "window"),
    on_example=lambda scene: changed(scene, measured=True, block=None),
)
