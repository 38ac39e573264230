"""The pages that get the most references up to t, as a bar chart and in words."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import CHUNK
from wstui.model.trace import Trace
from wstui.render.charts.bars import Bar, bar_rows
from wstui.render.line import Line
from wstui.render.numbers import percent
from wstui.render.theme import STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.progress import Work
from wstui.util.text import count, join_words

_MOST_BARS = 12
_BARS_READ_OUT = 6


def _uses(trace: Trace, t: int) -> Work[NDArray[np.intp]]:
    uses = np.zeros(len(trace.labels), np.intp)
    for start in range(0, t, CHUNK):
        uses += np.bincount(trace.references[start : min(t, start + CHUNK)], minlength=len(uses))
        yield start / t
    return uses


def _bars(scene: Scene, cache: ResultCache, most: int) -> list[Bar]:
    """The busiest pages first. If there are too many, the last bar is for all the others."""
    trace = cache.trace(scene.source)
    uses = cache.get("Counting", _uses, trace, scene.t)
    used = int(np.count_nonzero(uses))
    own = used if used <= most else most - 1
    order = np.argsort(-uses, kind="stable")
    counts = [(f"page {trace.names[page]}", int(uses[page])) for page in order[:own]]
    if own < used:
        counts.append((count(used - own, "other page"), int(uses[order[own:]].sum())))
    if "totals" in scene.hidden:
        return [Bar(name, 0, "?") for name, _ in counts]
    return [Bar(name, number, percent(number / scene.t)) for name, number in counts]


def _title(scene: Scene) -> str:
    return f"Each page's share of the first {count(scene.t, 'reference')}"


def chart(scene: Scene, cache: ResultCache, width: int, height: int) -> list[Line]:
    bars = _bars(scene, cache, max(2, min(_MOST_BARS, height - 1)))
    return [Line((_title(scene), STRONG)), *bar_rows(bars, width)]


def in_words(scene: Scene, cache: ResultCache) -> Iterator[str]:
    if "totals" not in scene.hidden:
        shares = [f"{bar.text} for {bar.name}" for bar in _bars(scene, cache, _BARS_READ_OUT)]
        yield f"{_title(scene)} is {join_words(shares)}."
