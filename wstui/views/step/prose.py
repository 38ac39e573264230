"""The Step view in words, for --plain. What a question hides is left unsaid."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from wstui.model.correctness import correct
from wstui.state.cache import ResultCache
from wstui.state.queries.curves import live_curves
from wstui.state.scene import Scene
from wstui.util.text import join_words
from wstui.views.prose import (
    MOST_READ_OUT,
    current_reference,
    page_set_in_words,
    references_in_words,
    sizes_in_words,
    times_in_words,
    times_read_out,
)
from wstui.views.step import busiest, describe
from wstui.views.step.cells import is_write

# The map is read out in at most so many stretches, each of at least so many references.
_MOST_STRETCHES = 10
_SHORTEST_STRETCH = 16


def current_step(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """What the reference at t did to the working set."""
    gap_index = cache.gap_index(scene.source)
    trace = gap_index.trace
    window = scene.window
    sentences = [current_reference(scene, trace)]
    if is_write(trace, scene.t) and not scene.shows_explanation:
        # Otherwise the explanation says so.
        sentences.append("It is a write.")

    end = gap_index.origin + scene.t
    inside = gap_index.string[max(0, end - window) : end]
    if scene.shows("window"):
        contents = ""
        if len(inside) <= MOST_READ_OUT:
            contents = f", and holds {references_in_words(trace, inside)}"
        sentences.append(f"The window is {window}{contents}.")

    known = scene.t - scene.asked
    if known >= 1 and (scene.shows("set") or scene.shows("formula")):
        members = gap_index.working_set(known, window)
        lead = f"At time {known} the working set was" if scene.asked else "The working set is"
        sentences.append(f"{lead} {page_set_in_words(trace, members)}: size {len(members)}.")

    if scene.shows_explanation:
        step = gap_index.step(scene.t, window)
        if scene.shows("explanation"):
            sentences.append(describe.arrival(trace, step, window, window_name="the window").text)
            sentences.append(describe.departure(gap_index, step, window).text)
        if trace.path and scene.shows("verdict"):
            sentences.append(describe.verdict(gap_index, step).text)
    if trace.path and scene.asks_for("tally") and scene.shows_totals:
        sentences.append(describe.tally(gap_index, scene.t, window).text)
    yield " ".join(sentences)


def details(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The rows under the grid, the map if it is on show, and the totals."""
    if scene.asks_for("busiest"):
        yield from busiest.in_words(scene, cache)
    yield from _grid_rows(scene, cache)
    if scene.span:
        yield from _map(scene, cache)
    if scene.shows_totals and scene.shows("curves") and scene.t > 1:
        curves = live_curves(scene.source, cache, scene.window).at(scene.t).only([scene.window])
        size = curves.mean_size[0]
        rate = curves.missing_rate[0]
        yield f"So far the mean size is {size:.2f}, and the missing rate is {rate:.2g}."


def _grid_rows(scene: Scene, cache: ResultCache) -> Iterator[str]:
    gap_index = cache.gap_index(scene.source)
    first, _ = times_read_out(scene, gap_index.trace)
    last = scene.t - scene.asked
    if last <= first:
        return
    sizes = sizes_in_words(gap_index.sizes(first, last, scene.window).tolist())
    sentences = []
    if scene.shows("size"):
        sentences.append(f"From time {first} to time {last} the sizes are {sizes}.")
    missing = (first + np.flatnonzero(gap_index.missing(first, last, scene.window))).tolist()
    if scene.shows("set"):
        said = f"A reference is missing {times_in_words(missing)}."
        sentences.append(said if missing else "None is missing.")
    marks = correct(gap_index, first, last, scene.window)
    if marks is not None and scene.shows("correctness"):
        times = (first + np.flatnonzero(marks)).tolist()
        sentences.append(f"The set is correct {times_in_words(times)}: {len(times)} in all.")
    if sentences:
        yield " ".join(sentences)


def _map(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """How many pages each stretch of the run uses, and how many of those stay in use."""
    trace = cache.trace(scene.source)
    last = scene.t if "future" in scene.hidden else len(trace)
    parts = min(last // _SHORTEST_STRETCH, _MOST_STRETCHES)
    if parts < 2:
        return
    stretches = np.array_split(trace.references[:last], parts)
    used = [np.unique(stretch) for stretch in stretches]
    sizes = [str(len(pages)) for pages in used]
    kept = [str(len(np.intersect1d(before, after))) for before, after in pairwise(used)]
    busiest = [trace.names[int(np.bincount(stretch).argmax())] for stretch in stretches]
    yield (
        f"Cut the run into {parts} equal stretches. "
        f"The numbers of pages that they use are {join_words(sizes)}. "
        f"From each to the next, the numbers that stay in use are {join_words(kept)}. "
        f"Their busiest pages are {join_words(busiest)}."
    )
