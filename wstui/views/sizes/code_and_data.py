"""The "code/data" panel: separate working sets for instructions and for data."""

from collections.abc import Iterator

from wstui.model.extensions import InstructionsAndData, Summary
from wstui.render.charts.chart import Chart
from wstui.render.line import Line
from wstui.render.table import Table
from wstui.render.theme import hue
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.base import Area
from wstui.views.prose import aloud, page_set_in_words
from wstui.views.sizes.over_time import SizesReport, stacked, summary
from wstui.views.sizes.panel import (
    SizesPanel,
    UnsuitedError,
    explained,
    explanation,
    outcome,
    outcome_in_words,
    total,
    total_in_words,
)
from wstui.views.step.describe import page_set

_HUES = {"instructions": 1, "data": 0}


def report(found: Summary, window: int) -> SizesReport:
    return SizesReport(f"Instruction and data sets for T={window}", "pages", found, _HUES)


def _split(scene: Scene, cache: ResultCache) -> InstructionsAndData:
    trace = cache.trace(scene.source)
    try:
        InstructionsAndData.fetches(trace)
    except InputError as error:
        raise UnsuitedError(
            f"The working set can be split into the pages of code and the pages of data, but "
            f"{error}. A recording of a real program does."
        ) from None
    return cache.get("Indexing", InstructionsAndData.build, trace)


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    return report(summary(cache, _split(scene, cache), scene.window), scene.window).exports()


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    split = _split(scene, cache)
    trace = cache.trace(scene.source)
    found = summary(cache, split, scene.window)
    sets = split.at(scene.t, scene.window)
    in_use = "instructions" if InstructionsAndData.fetches(trace)[scene.t - 1] else "data"
    top = []
    for name, pages in sets.items():
        line = Line("▶ " if name == in_use else "  ", (name, hue(_HUES[name])))
        line.at(16, "mean ", total(scene, f"{found.mean[name]:.2f}"))
        line.at(28, " now ", outcome(scene, f"{len(pages):<3}"), " ")
        if not scene.asked:
            line.extend(page_set(trace, pages, area.width - line.width))
        top.append(line)
    both = len(sets["instructions"] & sets["data"])
    now = f"▶ marks this reference, to page {trace.names[trace.references[scene.t - 1]]}."
    if both:
        now += f" Used both ways, and so in both sets: {count(both, 'page')}."
    words = explanation(scene, area, _meaning(found), now)
    return stacked(scene, area, top, report(found, scene.window), words)


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    split = _split(scene, cache)
    found = summary(cache, split, scene.window)
    for name, pages in split.at(scene.t, scene.window).items():
        members = outcome_in_words(scene, page_set_in_words(cache.trace(scene.source), pages))
        mean = total_in_words(scene, f"{found.mean[name]:.2f}")
        yield f"The set for {name} is {members}. Its mean size is {mean}."
    if explained(scene):
        yield aloud(_meaning(found))


def _meaning(found: Summary) -> str:
    code = found.mean["instructions"]
    data = found.mean["data"]
    if not (code and data):
        return f"This trace holds nothing but {'instructions' if code else 'data'}."
    return (
        f"Data takes {data / (code + data):.0%} of the space. Code needs at most "
        f"{count(found.peak['instructions'], 'page')} and data {found.peak['data']:,}, so the two "
        "could be managed separately."
    )


PANEL = SizesPanel(
    title="instruction and data working sets",
    draw=_draw,
    describe=_describe,
    exports=_exports,
    actions=(*timeline.WINDOW_ACTIONS, *timeline.TIME_ACTIONS),
    examples=("quicksort", "heapsort", "matrix-columns"),
    first_terms=("code, data",),
)
