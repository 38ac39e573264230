"""Policies compared as bars: their faults, and beside those the memory that they use."""

from collections.abc import Iterator, Sequence

from wstui.policies.totals import Totals
from wstui.render.charts.bars import Bar, bar_rows
from wstui.render.line import Line, beside
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import replay_of, steps_of
from wstui.state.scene import Scene
from wstui.util.text import count

_GAP = 4


def totals_at_t(scene: Scene, cache: ResultCache) -> list[Totals]:
    """Of the two policies on show; or of all that are compared, if the scene names the others."""
    names = scene.policies.listed if scene.asks_for("others") else scene.policies.pair
    replays = [replay_of(scene, cache, name) for name in names]
    return [steps_of(cache, replay, scene.t, scene.t)[0].totals for replay in replays]


def bars(scene: Scene, runs: Sequence[Totals], width: int) -> list[Line]:
    faults = [Bar(run.policy.name, run.faults, f"{run.faults:,}") for run in runs]
    charts = {f"Faults in {count(runs[0].references, 'reference')}": faults}
    if scene.shows("mean size"):
        sizes = [Bar(run.policy.name, run.mean_size, f"{run.mean_size:.2f}") for run in runs]
        charts["Pages in memory, on average"] = sizes
    column = (width + _GAP) // len(charts)
    lines: list[Line] = []
    for place, (title, chart) in enumerate(charts.items()):
        if not scene.shows_totals:
            chart = [Bar(bar.name, 0, "?") for bar in chart]
        # A lone bar has no other to be compared with, so it is drawn as a share of the references.
        top = runs[0].references if len(runs) == 1 and place == 0 else None
        drawn = [Line((title, STRONG)), *bar_rows(chart, column - _GAP, top)]
        lines = beside(lines, place * column, drawn)
    return lines


def in_words(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if not scene.shows_totals:
        return
    for run in totals_at_t(scene, cache):
        said = f"{run.policy.title} has made {count(run.faults, 'fault')}"
        if scene.shows("mean size"):
            said += f", with {run.mean_size:.2f} pages in memory on average"
        yield f"{said}."
