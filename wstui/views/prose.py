"""Phrases that the views share when they describe themselves in words, for --plain."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from math import inf

from wstui.model.correctness import residences
from wstui.model.trace import Page, Trace
from wstui.render.charts.chart import Chart
from wstui.render.figure_speech import chart_in_words
from wstui.render.line import Line, Piece
from wstui.render.speech import pages, spoken
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.text import count, join_words, sentence

# A listener cannot keep more references than this in mind.
MOST_READ_OUT = 30
_READ_AHEAD = 8
# A longer run of consecutive times is given by its ends.
_LONGEST_LISTED_RUN = 3


def aloud(*pieces: Piece) -> str:
    """Words that were written for the screen, as a sentence with its symbols read out."""
    return sentence(spoken(Line(*pieces).text))


def page_set_in_words(trace: Trace, members: Iterable[Page]) -> str:
    """'pages 1, 2 and 6'."""
    return pages([trace.names[page] for page in sorted(members)])


def references_in_words(trace: Trace, references: Iterable[Page]) -> str:
    """'4, 6, 1, 2'."""
    return ", ".join(trace.names[page] for page in references)


def times_in_words(times: Sequence[int]) -> str:
    """'at times 1, 3 and 7 to 12'."""
    if not times:
        return "at no time"
    parts = []
    # Within a run of consecutive times, a time less its place in the list stays the same.
    for _, pairs in groupby(enumerate(times), lambda pair: pair[1] - pair[0]):
        run = [str(t) for _, t in pairs]
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > _LONGEST_LISTED_RUN else run
    noun = "time" if len(times) == 1 else "times"
    return f"at {noun} {join_words(parts)}"


def sizes_in_words(sizes: Sequence[int]) -> str:
    """'1, 2, 3, 3', or 'always 3'."""
    return f"always {sizes[0]}" if len(set(sizes)) == 1 else ", ".join(map(str, sizes))


def times_read_out(scene: Scene, trace: Trace) -> tuple[int, int]:
    """The first and the last time whose references are read out."""
    if "future" in scene.hidden:
        last = scene.t
    else:
        last = min(len(trace), max(MOST_READ_OUT, scene.t + _READ_AHEAD))
    return max(1, last - MOST_READ_OUT + 1), last


def current_reference(scene: Scene, trace: Trace) -> str:
    page = trace.names[trace.references[scene.t - 1]]
    return f"Time {scene.t} of {len(trace)}: page {page}."


def nearby_references(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The references near t, and their localities."""
    trace = cache.trace(scene.source)
    first, last = times_read_out(scene, trace)
    if not any(map(scene.shows, ("references", "pages", "table", "map"))):
        yield f"The string has {count(len(trace), 'reference')}."
        return
    if len(trace.history):
        history = references_in_words(trace, trace.history[-MOST_READ_OUT:])
        yield f"Before time 1 it used {history}."
    if last - first + 1 < len(trace) and "future" not in scene.hidden:
        yield f"It has {count(len(trace), 'reference')} to {count(trace.page_count, 'page')}."
    references = references_in_words(trace, trace.references[first - 1 : last])
    yield f"From time {first} to time {last}, the references are: {references}."
    if trace.writes is not None:
        writes = (first + trace.writes[first - 1 : last].nonzero()[0]).tolist()
        if writes:
            yield f"The program writes {times_in_words(writes)}."
    for stay in residences(trace, first, last) if scene.shows("localities") else ():
        until = "" if stay.last > last else f" to time {stay.last}"
        members = page_set_in_words(trace, stay.locality.pages)
        yield f"From time {stay.first}{until} the locality is {stay.locality.name}: {members}."


def charts_in_words(
    scene: Scene, exports: Iterable[object], only: Sequence[str] = ()
) -> Iterator[str]:
    """The charts among some exports. `only` names the series to read, if not all of them.

    A chart over time stops where a question hides the rest.
    """
    hides_the_rest = scene.asked or "future" in scene.hidden
    for chart in exports:
        if isinstance(chart, Chart):
            until = scene.t - scene.asked if hides_the_rest and chart.x.label == "t" else inf
            yield from chart_in_words(chart, until, only)
