"""Policies compared by their totals: as a list, as a table, as bars and in a sentence."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from wstui.policies.errors import PolicyError
from wstui.policies.registry import POLICIES
from wstui.policies.totals import Totals
from wstui.render.charts.bars import Bar, bar_rows
from wstui.render.charts.plot import side_by_side
from wstui.render.line import Line, flowed
from wstui.render.numbers import pages
from wstui.render.table import Table
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache, if_ready
from wstui.state.queries.policies import is_long, replay_of, steps_of, whole_run
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views.policies.cells import summed_up, total_named, total_names

TABLE_ROWS = 5
_WAITING = "…"
_SAME_MEMORY = 0.005
_GAP_BETWEEN_BARS = 4


def quickest_first(names: Sequence[str]) -> list[str]:
    """The controllers take longest to count, so they are left until last."""
    return sorted(names, key=lambda name: name in POLICIES and bool(POLICIES[name].controller))


def totals_of(scene: Scene, cache: ResultCache, name: str) -> Totals:
    """Up to t on a short string. On a long one, the whole run is quicker and says more."""
    if is_long(scene, cache):
        return whole_run(scene, cache, name)
    (step,) = steps_of(cache, replay_of(scene, cache, name), scene.t, scene.t)
    return step.totals


def ready(
    measure: Callable[[Scene, ResultCache, str], Totals],
    scene: Scene,
    cache: ResultCache,
    names: Sequence[str],
) -> dict[str, Totals]:
    """The totals that have been worked out. Work on the next is started."""
    found = {}
    for name in quickest_first(names):
        try:
            totals = if_ready(measure, scene, cache, name)
        except PolicyError:
            # Its message is shown when that policy is.
            continue
        if totals is None:
            break
        found[name] = totals
    return found


def as_lines(
    scene: Scene, cache: ResultCache, shown: Sequence[str], width: int, rows: int
) -> list[Line]:
    """The faults of the policies that are not `shown`, and their mean sizes too if those fit."""
    long = is_long(scene, cache)
    names = [name for name in quickest_first(scene.policies.listed) if long or name not in shown]
    if not names:
        return []
    found = ready(totals_of, scene, cache, names)
    faults = {name: str(totals.faults) for name, totals in found.items()}
    both = {name: f"{faults[name]}/{pages(totals.mean_size)}" for name, totals in found.items()}
    scope = "Whole run" if long else "Others"
    for heading, values in (("faults/mean size", both), ("faults/size", both), ("faults", faults)):
        items = [Line(f"{name} {values.get(name, _WAITING)}") for name in names]
        lines = flowed([Line((f"{scope}, {heading}:", STRONG)), *items], width)
        if len(lines) <= rows:
            break
    return lines


def as_table(scene: Scene, cache: ResultCache, width: int) -> list[Line]:
    """Four totals for each policy, or nothing if that is too wide."""
    names = scene.policies.listed
    found = ready(totals_of, scene, cache, names)
    titles = _titles(scene, cache)[: TABLE_ROWS - 1]
    scope = "whole run" if is_long(scene, cache) else f"up to t={scene.t}"
    columns = [[scope, *titles]]
    for name in names:
        if name in found:
            texts = summed_up(found[name], titles)
            columns.append([name, *(texts.get(title, "-") for title in titles)])
        else:
            columns.append([name, *(_WAITING for _ in titles)])
    widths = [max(map(len, column)) + 2 for column in columns]
    if sum(widths) > width:
        return []
    heading, *rows = (
        row[0].ljust(widths[0]) + "".join(map(str.rjust, row[1:], widths[1:]))
        for row in zip(*columns, strict=True)
    )
    return [Line((heading, STRONG)), *map(Line, rows)]


def _titles(scene: Scene, cache: ResultCache) -> list[str]:
    return total_names(cache.trace(scene.source).writes is not None)


def totals_table(scene: Scene, cache: ResultCache) -> Table:
    rows = [totals_of(scene, cache, name) for name in scene.policies.listed]
    titles = _titles(scene, cache)
    return Table(
        ("policy", *titles),
        [[row.title, *(total_named(row, title) for title in titles)] for row in rows],
        f"Totals over {count(rows[0].references, 'reference')} of {scene.source.title}",
    )


def verdict(upper: Totals, lower: Totals | None) -> str:
    """How the two compare so far."""
    opening = f"So far {upper.policy.name} has made"
    if lower is None:
        return (
            f"{opening} {count(upper.faults, 'fault')} in {count(upper.references, 'reference')}."
        )

    extra = upper.faults - lower.faults
    faults = "as many faults as"
    if extra:
        faults = count(abs(extra), "more fault" if extra > 0 else "fewer fault") + " than"
    share = upper.space_time / lower.space_time - 1
    memory = f"{abs(share):.0%} {'more' if share > 0 else 'less'}"
    if abs(share) < _SAME_MEMORY:
        memory = "about the same" if share else "the same"
    return f"{opening} {faults} {lower.policy.name}, using {memory} memory."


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

    def draw(title: str, chart: list[Bar], width: int) -> list[Line]:
        # A lone bar has no other to be compared with, so it is drawn as a share of the references.
        top = runs[0].references if len(runs) == 1 and chart is faults else None
        if not scene.shows_totals:
            chart = [Bar(bar.name, 0, "?") for bar in chart]
        return [Line((title, STRONG)), *bar_rows(chart, width, top)]

    pictures = [partial(draw, title, chart) for title, chart in charts.items()]
    return side_by_side(width, pictures, _GAP_BETWEEN_BARS)


def bars_in_words(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if not scene.shows_totals:
        return
    for run in totals_at_t(scene, cache):
        said = f"{run.policy.title} has made {count(run.faults, 'fault')}"
        if scene.shows("mean size"):
            said += f", with {run.mean_size:.2f} pages in memory on average"
        yield f"{said}."
