"""The "blocks" panel: pages stand for blocks of unequal size, and the set is counted in words.

A bar for each block in the working set is on the left, and the sizes through the run on the right.
"""

from collections.abc import Iterator
from functools import partial
from math import ceil

from wstui.model.extensions import MOST_WORDS, Blocks, Summary, parse_words
from wstui.model.index import GapIndex
from wstui.render.charts.chart import Chart
from wstui.render.line import Line, beside, first_that_fits, padded
from wstui.render.numbers import percent
from wstui.render.table import Table
from wstui.render.theme import FAINT, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.util.text import count
from wstui.views import timeline
from wstui.views.actions import Action, Setting
from wstui.views.base import Area
from wstui.views.prose import aloud
from wstui.views.sizes.over_time import SizesReport, sizes_at, stacked, summary
from wstui.views.sizes.panel import (
    SizesPanel,
    changed,
    explained,
    explanation,
    outcome,
    outcome_in_words,
    total,
    total_in_words,
)

_EXPORTED_BLOCKS = 1000


def report(found: Summary, window: int) -> SizesReport:
    return SizesReport(f"Words held for T={window}", "", found, {"words": 0, "padded": 1})


def _build(gap_index: GapIndex, words: tuple[tuple[str, int], ...], seed: int) -> Work[Blocks]:
    yield 0
    # Sizes that were given for another trace's blocks are ignored.
    given = {label: size for label, size in words if label in gap_index.trace.labels}
    return Blocks(gap_index, given, seed)


def _blocks(scene: Scene, cache: ResultCache) -> Blocks:
    gap_index = cache.gap_index(scene.source)
    return cache.get("Sizing blocks", _build, gap_index, scene.sizes.words, scene.sizes.seed)


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    blocks = _blocks(scene, cache)
    labels = cache.trace(scene.source).labels
    rows = list(zip(labels, blocks.words[:_EXPORTED_BLOCKS].tolist(), strict=False))
    title = "Block sizes"
    if len(rows) < len(labels):
        title += f", the first {len(rows):,}"
    found = report(summary(cache, blocks, scene.window), scene.window)
    return [*found.exports(), Table(("block", "words"), rows, title)]


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    blocks = _blocks(scene, cache)
    found = summary(cache, blocks, scene.window)
    now = sizes_at(blocks, scene.t, scene.window)
    numbers = Line("The set has ", outcome(scene, count(now["blocks"], "block")))
    numbers.extend(": ", outcome(scene, count(now["words"], "word")))
    numbers.extend(", or ", outcome(scene, f"{now['padded']:,}"), " padded.")
    mean = Line(" Its mean is ", total(scene, f"{found.mean['words']:,.1f}"), " words.")
    numbers = first_that_fits(area.width, Line(numbers, mean), numbers)
    more = "Sizes are made up; ▶ is the block in use."
    words = [numbers, *explanation(scene, area, _meaning(blocks, found), more)]
    left = area.width * 2 // 5
    height = area.height - len(words)
    right = Area(area.width - left - 2, height)
    chart = stacked(scene, right, [], report(found, scene.window), [])
    members = _members(scene, cache, now["blocks"], Area(left, height))
    return [*padded(beside(members, left + 2, chart), height), *words]


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    blocks = _blocks(scene, cache)
    found = summary(cache, blocks, scene.window)
    sizes = sizes_at(blocks, scene.t, scene.window)
    now = {name: outcome_in_words(scene, f"{size:,}") for name, size in sizes.items()}
    mean = total_in_words(scene, f"{found.mean['words']:,.1f}")
    yield (
        f"Now the size of the set is {now['blocks']} in blocks, {now['words']} in words, and "
        f"{now['padded']} in words when padded. Its mean size in words is {mean}."
    )
    if explained(scene):
        yield aloud(_meaning(blocks, found))


def _meaning(blocks: Blocks, found: Summary) -> str:
    waste = 1 - found.mean["words"] / found.mean["padded"]
    return (
        f"If every block took {blocks.largest:,} words, as the largest does, the set would waste "
        f"{percent(waste)} of its space."
    )


def _members(scene: Scene, cache: ResultCache, size: int, area: Area) -> list[Line]:
    """A bar for each block of the set, in a frame as large as the largest."""
    gap_index = cache.gap_index(scene.source)
    blocks = _blocks(scene, cache)
    legend = "  █ words  ░ padding"
    names = (f"W({scene.t},{scene.window})", "The set")
    lines = [first_that_fits(area.width, *(Line((name, STRONG), legend) for name in names))]
    if scene.asked:
        return [*lines, Line("?")]
    current = int(gap_index.trace.references[scene.t - 1])
    room = size if size < area.height else max(1, area.height - 2)
    shown = gap_index.members(scene.t, scene.window)[:room].tolist()
    if current not in shown:
        shown[-1] = current
    labels = [Line(gap_index.trace.labels[block]).cropped(10) for block in shown]
    column = 2 + max(label.width for label in labels)
    length = area.width - column - len(f" {blocks.largest:,} ")
    double_spaced = 2 * size < area.height
    for block, label in zip(shown, labels, strict=True):
        words = int(blocks.words[block])
        full = ceil(length * words / blocks.largest)
        line = Line("▶" if block == current else " ").right(column, label).add(" ")
        line.extend(("█" * full, hue(block)), ("░" * (length - full), FAINT))
        if double_spaced:
            lines.append(Line())
        lines.append(line.right(area.width, f"{words:,}"))
    if size > len(shown):
        lines.append(Line(f"  and {size - len(shown):,} more"))
    return lines


def _resize(factor: float, scene: Scene, cache: ResultCache) -> Scene:
    trace = cache.trace(scene.source)
    block = int(trace.references[scene.t - 1])
    label = trace.labels[block]
    given = dict(scene.sizes.words)
    words = given.get(label) or int(_blocks(scene, cache).words[block])
    given[label] = min(MOST_WORDS, ceil(words * factor))
    return changed(scene, words=tuple(given.items()))


def _set_words(scene: Scene, cache: ResultCache, text: str) -> Scene:
    given = parse_words(text)
    Blocks.check(cache.trace(scene.source), given)
    return changed(scene, words=tuple(given.items()))


def _words_text(scene: Scene, cache: ResultCache) -> str:
    labels = cache.trace(scene.source).labels
    return " ".join(f"{label}={words}" for label, words in scene.sizes.words if label in labels)


_WORDS = Setting("block sizes", "blocks: words by label, as 1=100 2=64", _words_text, _set_words)
PANEL = SizesPanel(
    title="blocks of unequal size, counted in words",
    draw=_draw,
    describe=_describe,
    exports=_exports,
    actions=(
        Action(("up",), "double the block in use", partial(_resize, 2), "resize"),
        Action(("down",), "halve the block in use", partial(_resize, 0.5), "resize"),
        *timeline.TIME_ACTIONS[:2],
        *timeline.WINDOW_ACTIONS,
        Action(("S",), "type the block sizes", _WORDS, "sizes"),
    ),
    examples=("figure-3", "phases"),
    settings=(_WORDS,),
    first_terms=("padded",),
)
