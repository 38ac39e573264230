"""The "sharing" panel: copies of one program that share some of its pages.

It compares the union of their working sets with the sum, which is what equation 2 would count.
"""

from collections.abc import Iterator, Sequence
from functools import partial

from wstui.model.extensions import Sharing, Summary, copies_of
from wstui.model.windows import window_steps
from wstui.render.charts.chart import Chart
from wstui.render.glyphs import ABSENT
from wstui.render.line import Line, first_that_fits
from wstui.render.speech import pages as pages_in_words
from wstui.render.table import Table
from wstui.render.theme import FAINT, STRONG, hue
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.state.sizes_scene import MOST_COPIES
from wstui.util.text import count
from wstui.util.units import parse_int
from wstui.views import timeline
from wstui.views.actions import Action
from wstui.views.base import Area
from wstui.views.panels import field_setting
from wstui.views.prose import aloud
from wstui.views.sizes.over_time import LEAST_CHART_ROWS, SizesReport, sizes_at, stacked, summary
from wstui.views.sizes.panel import (
    SizesPanel,
    explained,
    explanation,
    outcome,
    outcome_in_words,
    stepped,
    total,
    total_in_words,
)

_GUTTER = len("P1  w=15  own 5   shared pages:")


def report(found: Summary, window: int) -> SizesReport:
    return SizesReport(f"Memory demand for T={window}", "pages", found, {"sum": 1, "union": 0})


def _copies(scene: Scene, cache: ResultCache) -> tuple[Sharing, frozenset[str]]:
    """The copies running together, and the labels of the pages that they share."""
    trace = cache.trace(scene.source)
    own = scene.sizes
    shared = None if own.shared is None else min(own.shared, trace.page_count)
    return cache.get("Running the copies", copies_of, trace, own.copies, shared, own.seed)


def demand(scene: Scene, cache: ResultCache) -> Summary:
    """The sum and the union over the whole run."""
    sharing, _ = _copies(scene, cache)
    return summary(cache, sharing, scene.window)


def _exports(scene: Scene, cache: ResultCache) -> list[Table | Chart]:
    return report(demand(scene, cache), scene.window).exports()


def _draw(scene: Scene, cache: ResultCache, area: Area) -> list[Line]:
    sharing, shared = _copies(scene, cache)
    found = demand(scene, cache)
    t = min(scene.t, sharing.length)
    now = sizes_at(sharing, t, scene.window)
    numbers = Line("Now" if t == scene.t else f"At their end (t={t})")
    numbers.extend(" the sum is ", outcome(scene, f"{now['sum']:,}"))
    numbers.extend(" and the union ", outcome(scene, f"{now['union']:,}"))
    means = Line(" Their means are ", total(scene, f"{found.mean['sum']:.2f}"))
    means.extend(" and ", total(scene, f"{found.mean['union']:.2f}"), ".")
    numbers = first_that_fits(area.width, Line(numbers, ".", means), Line(numbers, "."))
    more = "The copies start at different places."
    words = [numbers, *explanation(scene, area, _meaning(scene, found, len(shared)), more)]
    pages = cache.trace(scene.source).page_count
    copies = count(scene.sizes.copies, "copy", "copies")
    heading = Line((copies, STRONG), ", with ", (f"{len(shared):,}", STRONG))
    top = [heading.add(f" of {pages:,} pages shared")]
    rows = area.height - len(words) - len(top)
    if not area.compact:
        rows -= LEAST_CHART_ROWS + 1
    if not scene.asked:
        top += _grid(sharing.at(t, scene.window), shared, scene.sizes.copies, area.width, rows)
    return stacked(scene, area, top, report(found, scene.window), words)


def _describe(scene: Scene, cache: ResultCache) -> Iterator[str]:
    sharing, shared = _copies(scene, cache)
    found = demand(scene, cache)
    t = min(scene.t, sharing.length)
    copies = count(scene.sizes.copies, "copy", "copies")
    pages = cache.trace(scene.source).page_count
    yield f"{copies}, with {len(shared):,} of {pages:,} pages shared."
    if not scene.asked:
        union = sharing.at(t, scene.window)
        for copy in range(scene.sizes.copies):
            held = [label for label, users in union if copy in users]
            common = pages_in_words([label for label in held if label in shared])
            yield f"P{copy + 1} needs {count(len(held), 'page')}, and shares {common}."
    when = "now" if t == scene.t else f"at their end, time {t}"
    for name, size in sizes_at(sharing, t, scene.window).items():
        now = outcome_in_words(scene, f"{size:,}")
        mean = total_in_words(scene, f"{found.mean[name]:.2f}")
        yield f"The {name} is {now} {when}, and its mean is {mean}."
    if explained(scene):
        yield aloud(_meaning(scene, found, len(shared)), " The copies start at different places.")


def _grid(
    union: Sequence[tuple[str, tuple[int, ...]]],
    shared: frozenset[str],
    copies: int,
    width: int,
    rows: int,
) -> list[Line]:
    """A row for each copy. A shared page has one column, so one that is held twice lines up."""
    common = [(label, users) for label, users in union if label in shared]
    common.sort(key=lambda page: -len(page[1]))  # the pages with the most users come first
    cells = []
    room = width - _GUTTER - len(f" +{len(common)} more")
    for label, users in common:
        cell = Line(label).cropped(12)
        room -= cell.width + 1
        if room < 0:
            break
        cells.append((cell, users))
    copies_shown = copies if copies <= rows else max(0, rows - 1)
    lines = []
    for copy in range(copies_shown):
        mine = [label for label, users in union if copy in users]
        own = sum(label not in shared for label in mine)
        line = Line((f"P{copy + 1:<3}", hue(copy)), f"w={len(mine):<3} own {own:<3} shared pages:")
        for cell, users in cells:
            held = (cell.text, STRONG if len(users) > 1 else hue(copy))
            line.right(line.width + cell.width + 1, held if copy in users else (ABSENT, FAINT))
        more = sum(copy in users for _, users in common[len(cells) :])
        if more:
            line.add(f" +{more} more")
        elif not common:
            line.add(" none")
        lines.append(line)
    if copies > copies_shown:
        lines.append(Line(f"and {copies - copies_shown} more"))
    return lines


def _meaning(scene: Scene, found: Summary, shared: int) -> str:
    saved = found.mean["sum"] - found.mean["union"]
    if scene.sizes.copies == 1:
        return "One copy has nobody to share with, so the union is the sum."
    if not shared:
        return "Nothing is shared, so the union is the sum, as equation 2 assumes."
    if not saved:
        return "The copies never need a shared page at the same time, so sharing saves nothing."
    return (
        f"Sharing saves {saved:.2f} pages on average. That is {saved / found.mean['sum']:.0%} of "
        "what the copies would need if each kept its own."
    )


def _move_shared(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    pages = cache.trace(scene.source).page_count
    now = scene.sizes.shared
    if now is None:
        _, shared = _copies(scene, cache)
        now = len(shared)
    return stepped(scene, "shared", (0, *window_steps(pages)), min(now, pages), direction)


def _move_copies(direction: int, scene: Scene, cache: ResultCache) -> Scene:
    return stepped(scene, "copies", range(1, MOST_COPIES + 1), scene.sizes.copies, direction)


PANEL = SizesPanel(
    title="programs that share pages",
    draw=_draw,
    describe=_describe,
    exports=_exports,
    actions=(
        Action(("up",), "share more pages", partial(_move_shared, 1), "shared"),
        Action(("down",), "share fewer pages", partial(_move_shared, -1), "shared"),
        Action(("a",), "add a copy", partial(_move_copies, 1), "copies"),
        Action(("d",), "remove a copy", partial(_move_copies, -1), "copies"),
        *timeline.TIME_ACTIONS[:2],
        *timeline.WINDOW_ACTIONS,
    ),
    examples=("quicksort", "overlapping", "phases"),
    settings=(
        field_setting("sizes.copies", "copies", "sharing: how many run together"),
        field_setting(
            "sizes.shared",
            "shared pages",
            "sharing: how many, code first",
            partial(parse_int, least=0),
            unset="auto",
        ),
    ),
    first_terms=("sum, union",),
)
