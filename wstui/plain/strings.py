"""The Step view and the policies' tables, in words. What a question hides is left unsaid."""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise

import numpy as np

from wstui.model.correctness import correct, residences
from wstui.model.trace import Page, Trace
from wstui.plain.speech import pages, spoken
from wstui.policies.table import POLICIES
from wstui.state.cache import ResultCache
from wstui.state.queries.curves import live_curves
from wstui.state.queries.policies import explains, settings_in, shows_totals, timeline_of
from wstui.state.scene import Scene
from wstui.util.text import count, join_words
from wstui.views.policies.cells import described, note, stack
from wstui.views.step import describe

# More references than this cannot be kept in mind by ear.
_HEARD = 30
_STRETCHES, _LEAST_STRETCH = 10, 16


def _named(trace: Trace, some: Iterable[Page]) -> str:
    return pages([trace.labels[page] for page in sorted(some)])


def _in_turn(trace: Trace, references: Iterable[Page]) -> str:
    return ", ".join(trace.labels[page] for page in references)


def _times(times: list[int]) -> str:
    """A run of more than three is given by its ends."""
    said: list[str] = []
    for _, pairs in groupby(enumerate(times), lambda pair: pair[1] - pair[0]):
        run = [str(t) for _, t in pairs]
        said += [f"{run[0]} to {run[-1]}"] if len(run) > 3 else run
    return f"at time{'s' * (len(times) > 1)} {join_words(said)}" if times else "at no time"


def _sizes(sizes: list[int]) -> str:
    return f"always {sizes[0]}" if len(set(sizes)) == 1 else ", ".join(map(str, sizes))


def _heard(scene: Scene, trace: Trace) -> tuple[int, int]:
    """The times whose references are read out."""
    last = scene.t if "future" in scene.hidden else min(len(trace), max(_HEARD, scene.t + 8))
    return max(1, last - _HEARD + 1), last


def string(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The references near t, and their localities."""
    trace = cache.trace(scene.source)
    first, last = _heard(scene, trace)
    if len(trace.history):
        yield f"Before time 1 it used {_in_turn(trace, trace.history[-_HEARD:])}."
    if last - first + 1 < len(trace) and "future" not in scene.hidden:
        yield f"It has {count(len(trace), 'reference')} to {count(trace.page_count, 'page')}."
    references = _in_turn(trace, trace.references[first - 1 : last])
    yield f"From time {first} to time {last}, the references are: {references}."
    for stay in residences(trace, first, last):
        until = "" if stay.last > last else f" to time {stay.last}"
        members = _named(trace, stay.locality.pages)
        yield f"From time {stay.first}{until} the locality is {stay.locality.name}: {members}."


def _now(scene: Scene, trace: Trace) -> str:
    page = trace.labels[trace.references[scene.t - 1]]
    return f"Time {scene.t} of {len(trace)}: page {page}."


def step(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """What the reference at t did to the working set."""
    gap_index, t, window = cache.gap_index(scene.source), scene.t, scene.window
    trace, known, end = gap_index.trace, t - scene.asked, gap_index.origin + t
    said = [_now(scene, trace), f"The window is {window}"]
    inside = gap_index.string[max(0, end - window) : end]
    said[-1] += f", and holds {_in_turn(trace, inside)}." if len(inside) <= _HEARD else "."
    if known >= 1:
        members = gap_index.working_set(known, window)
        lead = f"At time {known} the working set was" if scene.asked else "The working set is"
        said.append(f"{lead} {_named(trace, members)}: size {len(members)}.")
    if explains(scene):
        now = gap_index.step(t, window)
        lines = [describe.arrival(trace, now, window), describe.departure(gap_index, now, window)]
        lines += [describe.verdict(gap_index, now)] if trace.path else []
        said += [line.text.replace(", and T is", ", and the window is") for line in lines]
    yield " ".join(said)


def grid(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The rows of the grid, as far as they are on show."""
    gap_index, window = cache.gap_index(scene.source), scene.window
    first, last = _heard(scene, gap_index.trace)[0], scene.t - scene.asked
    if last > first:
        sizes = _sizes(gap_index.sizes(first, last, window).tolist())
        missing = (first + np.flatnonzero(gap_index.missing(first, last, window))).tolist()
        said = f"From time {first} to time {last} the sizes are {sizes}."
        said += f" A reference is missing {_times(missing)}." if missing else " None is missing."
        if (marks := correct(gap_index, first, last, window)) is not None:
            times = (first + np.flatnonzero(marks)).tolist()
            said += f" The set is correct {_times(times)}: {len(times)} in all."
        yield said
    if scene.span:
        yield from _phases(scene, cache)
    if shows_totals(scene) and scene.t > 1:
        curves = live_curves(scene.source, cache, window).at(scene.t).only([window])
        size, rate = curves.mean_size[0], curves.missing_rate[0]
        yield f"So far the mean size is {size:.2f}, and the missing rate is {rate:.2g}."


def _phases(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The map: how many pages each stretch of the run uses, and how many of those are new."""
    gap_index = cache.gap_index(scene.source)
    last = scene.t if "future" in scene.hidden else len(gap_index.trace)
    if (parts := min(last // _LEAST_STRETCH, _STRETCHES)) < 2:
        return
    stretches = np.array_split(gap_index.trace.references[:last], parts)
    busiest = [gap_index.trace.labels[int(np.bincount(some).argmax())] for some in stretches]
    used = list(map(np.unique, stretches))
    kept = [len(np.intersect1d(a, b)) for a, b in pairwise(used)]
    yield (
        f"Cut the run into {len(used)} equal stretches. The numbers of pages that they "
        f"use are {join_words([str(len(some)) for some in used])}. "
        "From each to the next, the numbers "
        f"that stay in use are {join_words([*map(str, kept)])}. "
        f"Their busiest pages are {join_words(busiest)}."
    )


def _shown(scene: Scene) -> tuple[str, ...]:
    return scene.policies.pair if scene.policies.panel == "steps" else (scene.policies.front,)


def policies(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The latest column of each policy on show."""
    trace, known = cache.trace(scene.source), scene.t - scene.asked
    yield _now(scene, trace)
    for name in _shown(scene):
        said = [spoken(described(name, settings_in(scene, cache))) + "."]
        if known >= 1:
            column = timeline_of(scene, cache, name).columns(known, known)[0]
            state, lead = column.state, f"At time {known} it held" if scene.asked else "It holds"
            said += [spoken(column.reason)] if explains(scene) else []
            said.append(f"{lead} {_named(trace, state.held)}.")
            if state.bits is not None:
                said.append(f"Use bits are set on {_named(trace, state.bits)}.")
            if state.reading:
                said.append(f"The last reading found {_named(trace, state.reading)}.")
            if name == "use-bit":
                exact = cache.gap_index(scene.source).working_set(known, scene.window)
                said.append(f"The working set has {len(exact)} of those {len(state.held)} pages.")
            if scene.policies.stacked and len(state.held) <= _HEARD:
                said.append(f"From the top, its stack is {_in_turn(trace, stack(column))}.")
            if column.hand is not None and len(column.slots) <= _HEARD:
                order = _in_turn(trace, (page for page in column.slots if page is not None))
                said.append(f"The frames hold {order}, and the hand is at frame {column.hand + 1}.")
            if state.allowance is not None:
                steered = "Its window is" if name == "adaptive-window" else "Its frames are"
                said.append(f"{steered} {state.allowance}.")
            if state.rate is not None:
                said.append(f"The rate that it last measured is {state.rate:.3g}.")
            if shows_totals(scene):
                totals = column.totals
                faults = count(totals.faults, "fault")
                said.append(f"So far: {faults}, and a mean size of {totals.mean_size:.2f}.")
        yield " ".join(said)


def policy_rows(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """Each policy's earlier faults, and the order in which it would keep its pages."""
    trace = cache.trace(scene.source)
    first, last = _heard(scene, trace)[0], scene.t - scene.asked
    for name in _shown(scene) if last > first else ():
        columns = timeline_of(scene, cache, name).columns(first, last)
        faults, now = [column.t for column in columns if column.fault], columns[-1]
        said = f"{POLICIES[name].title}, from time {first} to time {last}: faults {_times(faults)}."
        said += f" Pages held: {_sizes([len(column.state.held) for column in columns])}."
        if "explanation" not in scene.hidden and "future" not in scene.hidden:
            kept = list(enumerate(stack(now), 1))[:_STRETCHES]
            notes = (f"page {trace.labels[page]}, {note(now, page, n)}" for n, page in kept)
            said += f" Its pages: {'; '.join(notes)}."
        yield said
