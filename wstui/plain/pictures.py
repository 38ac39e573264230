"""Any Scene in words: briefly, after a step; or with all that the screen would show."""

import re
from collections.abc import Iterator
from dataclasses import replace
from math import inf

from wstui.plain import machine, strings
from wstui.plain.figures import chart_in_words, table_in_words
from wstui.plain.speech import spoken
from wstui.render.charts.chart import Chart
from wstui.render.glyphs import ASKED, ascii_only
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import sentence
from wstui.views.base import COMPACT_ROWS, Area
from wstui.views.registry import view_named

# Wide enough that no sentence is broken over two lines.
_WIDE = Area(320, COMPACT_ROWS)
_STROKES = re.compile(r"[←-↓─-◿⠀-⣿]|^\s|\s{5}")
# These panels say more as their first table than as a chart.
_TABULAR = ("gaps", "path")
_ADDRESSES = 12


def panel_of(scene: Scene) -> str:
    return "" if scene.view == "step" else getattr(getattr(scene, scene.view), "panel", "")


def _is_tabled(scene: Scene) -> bool:
    return panel_of(scene) in ("steps", "use bits", "controllers")


def briefly(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if scene.view == "step":
        yield from strings.step(scene, cache)
    elif scene.view == "memory":
        yield from machine.state(scene, cache)
    elif _is_tabled(scene):
        yield from strings.policies(scene, cache)
    else:
        items = view_named(scene.view).status(scene, cache)[1:]
        yield sentence(spoken(f"Time {scene.t}, {', '.join(item.text for item in items)}"))
        yield from _sentences(scene, cache)
        if panel_of(scene) == "address":
            yield from _addresses(scene, cache)


def in_full(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if scene.view == "memory":
        yield machine.setup(scene, cache)
    elif scene.view == "step" or _is_tabled(scene):
        yield from strings.string(scene, cache)
    else:
        yield f"The {scene.view.title()} view's {panel_of(scene)} panel, on {scene.source.title}."
    yield from briefly(scene, cache)
    if scene.view == "step":
        yield from strings.grid(scene, cache)
    elif scene.view == "memory" and "chart" not in scene.memory.pane:
        yield from machine.surroundings(scene, cache)
    elif panel_of(scene) in ("steps", "use bits"):
        yield from strings.policy_rows(scene, cache)
    elif panel_of(scene) != "address":
        yield from _figures(scene, cache)


def _sentences(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The lines of the picture that are words, and so hide just what the screen would."""
    with ascii_only(False):
        lines = [line.text.rstrip() for line in view_named(scene.view).draw(scene, cache, _WIDE)]
    for text in lines:
        if len(text.split()) > 3 and not _STROKES.search(text) and not _is_a_row(text):
            text = re.sub(
                rf"=?(?<![a-z])\{ASKED}", " unknown", re.sub(r"(?<![.:]) {2,}", ", ", text)
            )
            yield sentence(spoken(text))


def _is_a_row(text: str) -> bool:
    return len(re.findall(r" {2,}", text)) > 4


def _figures(scene: Scene, cache: ResultCache) -> Iterator[str]:
    try:
        things = view_named(scene.view).exports(scene, cache)
    except InputError:
        return  # the picture's own sentences have said what the panel lacks
    panel, charts = panel_of(scene), [thing for thing in things if isinstance(thing, Chart)]
    if panel in _TABULAR:
        table = next(thing for thing in things if isinstance(thing, Table))
        yield from table_in_words(table if panel == "gaps" else _so_far(table, scene))
        return
    if panel == "controllers":
        charts = charts[2:] if scene.policies.front == "adaptive-lru" else charts[:2]
    if panel == "figure 5" and "totals" in scene.hidden:
        charts = charts[:2]
    held_back = scene.asked or "future" in scene.hidden
    only = (*scene.policies.pair, "vmin") if panel == "trade-off" else ()
    for chart in charts:
        until = scene.t - scene.asked if held_back and chart.x.label == "t" else inf
        yield from chart_in_words(chart, until, only)


def _addresses(scene: Scene, cache: ResultCache) -> Iterator[str]:
    table = view_named(scene.view).exports(scene, cache)[0]
    assert isinstance(table, Table)
    rows = [row for row in table.rows if row[0] in range(scene.t - _ADDRESSES + 1, scene.t + 1)]
    known = rows[: max(0, len(rows) - scene.asked)]
    if rows:
        yield f"From time {rows[0][0]} the addresses are {', '.join(str(row[1]) for row in rows)}."
    if known:
        pages, offsets = (", ".join(str(row[column]) for row in known) for column in (2, 3))
        yield f"Up to time {known[-1][0]} their pages are {pages}, and their offsets {offsets}."


def _so_far(table: Table, scene: Scene) -> Table:
    """The residences, less whatever of them lies in a hidden future."""
    if "future" not in scene.hidden:
        return table
    past = range(scene.t + 1)
    rows = [row for row in table.rows if row[1] in past]
    return replace(table, rows=[row if row[2] in past else row[:2] for row in rows])
