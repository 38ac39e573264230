"""Blocks of unequal size: the working set counted in words."""

from collections.abc import Iterator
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
from wstui.views import timeline
from wstui.views.base import Action, Area, SceneChange, Setting
from wstui.views.prose import aloud
from wstui.views.sizes.over_time import Report, stacked, summary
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


def report(found: Summary, window: int) -> Report:
    return Report(f"Words held for T={window}", "", found, {"words": 0, "padded": 1})


def _build(gap_index: GapIndex, words: tuple[tuple[str, int], ...], seed: int) -> Work[Blocks]:
    """Sizes that were given for another trace's blocks are passed over."""
    yield 0
    return Blocks(gap_index, {x: size for x, size in words if x in gap_index.trace.labels}, seed)


def _blocks(scene: Scene, cache: ResultCache) -> Blocks:
    gap_index = cache.gap_index(scene.source)
    return cache.get("Sizing blocks", _build, gap_index, scene.sizes.words, scene.sizes.seed)


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    blocks, labels = _blocks(scene, cache), cache.trace(scene.source).labels
    rows = list(zip(labels, blocks.words[:_EXPORTED_BLOCKS].tolist(), strict=False))
    title = "Block sizes" + f", the first {len(rows):,}" * (len(rows) < len(labels))
    found = report(summary(cache, blocks, scene.window), scene.window)
    return [*found.exports(), Table(("block", "words"), rows, title)]


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    blocks = _blocks(scene, cache)
    found = summary(cache, blocks, scene.window)
    now = {name: int(x[0]) for name, x in blocks.sizes(scene.t, scene.t, scene.window).items()}
    numbers = Line("now: blocks ", outcome(scene, f"{now['blocks']:,}"))
    numbers.extend(", words ", outcome(scene, f"{now['words']:,}"))
    numbers.extend(", padded ", outcome(scene, f"{now['padded']:,}"))
    numbers.extend("   mean words ", total(scene, f"{found.mean['words']:,.1f}"))
    more = "Sizes are made up; ▶ is the block in use."
    words = [numbers, *explanation(scene, area, _meaning(blocks, found), more)]
    left, height = area.width * 2 // 5, area.height - len(words)
    right = Area(area.width - left - 2, height)
    chart = stacked(scene, right, [], report(found, scene.window), [])
    members = _members(scene, cache, now["blocks"], Area(left, height))
    return [*padded(beside(members, left + 2, chart), height), *words]


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    blocks = _blocks(scene, cache)
    found = summary(cache, blocks, scene.window)
    sizes = blocks.sizes(scene.t, scene.t, scene.window)
    now = {name: outcome_in_words(scene, f"{int(size[0]):,}") for name, size in sizes.items()}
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
        f"Padded to the largest block's {blocks.largest:,} words, the set would waste "
        f"{percent(waste)} of its space over the run."
    )


def _members(scene: Scene, cache: ResultCache, size: int, area: Area) -> list[Line]:
    """A bar for each block of the set, in a frame as large as the largest."""
    gap_index, blocks = cache.gap_index(scene.source), _blocks(scene, cache)
    name, key = (f"W({scene.t},{scene.window})", STRONG), "  █ words  ░ padding"
    lines = [first_that_fits(area.width, Line(name, key), Line(("The set", STRONG), key))]
    if scene.asked:
        return [*lines, Line("?")]
    current = int(gap_index.trace.references[scene.t - 1])
    room = size if size < area.height else max(1, area.height - 2)
    shown = gap_index.members(scene.t, scene.window)[:room].tolist()
    if current not in shown:
        shown[-1] = current
    labels = [Line(gap_index.trace.labels[block]).cropped(10) for block in shown]
    column, digits = 2 + max(label.width for label in labels), len(f"{blocks.largest:,}")
    length = area.width - column - digits - 2
    for block, label in zip(shown, labels, strict=True):
        words = int(blocks.words[block])
        full = ceil(length * words / blocks.largest)
        line = Line("▶" if block == current else " ").right(column, label).add(" ")
        line.extend(("█" * full, hue(block)), ("░" * (length - full), FAINT))
        lines += [Line()] * (2 * size < area.height) + [line.right(area.width, f"{words:,}")]
    return lines + [Line(f"  and {size - len(shown):,} more")] * (size > len(shown))


def _resize(factor: float) -> SceneChange:
    def resize(scene: Scene, cache: ResultCache) -> Scene:
        trace = cache.trace(scene.source)
        block = int(trace.references[scene.t - 1])
        label, given = trace.labels[block], dict(scene.sizes.words)
        words = given.get(label) or int(_blocks(scene, cache).words[block])
        given[label] = min(MOST_WORDS, ceil(words * factor))
        return changed(scene, words=tuple(given.items()))

    return resize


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
        Action(("up",), "double the block in use", _resize(2), "resize"),
        Action(("down",), "halve the block in use", _resize(0.5), "resize"),
        *timeline.TIME_ACTIONS[:2],
        *timeline.WINDOW_ACTIONS,
        Action(("S",), "type the block sizes", _WORDS, "sizes"),
    ),
    examples=("figure-3", "phases"),
    settings=(_WORDS,),
    first_terms=("padded",),
)
