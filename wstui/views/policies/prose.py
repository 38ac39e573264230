"""The policies' tables in words, for --plain. What a question hides is left unsaid."""

from collections.abc import Iterator

from wstui.policies.table import POLICIES
from wstui.render.speech import spoken
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import explains, settings_in, shows_totals, timeline_of
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views.policies.cells import described, note, stack
from wstui.views.prose import (
    MOST_READ_OUT,
    current_reference,
    page_set_in_words,
    references_in_words,
    sizes_in_words,
    times_in_words,
    times_read_out,
)

_MOST_NOTED = 10


def _shown(scene: Scene) -> tuple[str, ...]:
    return scene.policies.pair if scene.policies.panel == "steps" else (scene.policies.front,)


def latest_columns(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The latest column of each policy on show."""
    trace, known = cache.trace(scene.source), scene.t - scene.asked
    yield current_reference(scene, trace)
    for name in _shown(scene):
        said = [spoken(described(name, settings_in(scene, cache))) + "."]
        if known >= 1:
            column = timeline_of(scene, cache, name).columns(known, known)[0]
            state, lead = column.state, f"At time {known} it held" if scene.asked else "It holds"
            said += [spoken(column.reason)] if explains(scene) else []
            said.append(f"{lead} {page_set_in_words(trace, state.held)}.")
            if state.bits is not None:
                said.append(f"Use bits are set on {page_set_in_words(trace, state.bits)}.")
            if state.reading:
                said.append(f"The last reading found {page_set_in_words(trace, state.reading)}.")
            if name == "use-bit":
                exact = cache.gap_index(scene.source).working_set(known, scene.window)
                said.append(f"The working set has {len(exact)} of those {len(state.held)} pages.")
            if scene.policies.stacked and len(state.held) <= MOST_READ_OUT:
                said.append(
                    f"From the top, its stack is {references_in_words(trace, stack(column))}."
                )
            if column.hand is not None and len(column.slots) <= MOST_READ_OUT:
                order = references_in_words(
                    trace, (page for page in column.slots if page is not None)
                )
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


def earlier_columns(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """Each policy's earlier faults, and the order in which it would keep its pages."""
    trace = cache.trace(scene.source)
    first, last = times_read_out(scene, trace)[0], scene.t - scene.asked
    for name in _shown(scene) if last > first else ():
        columns = timeline_of(scene, cache, name).columns(first, last)
        faults, now = [column.t for column in columns if column.fault], columns[-1]
        said = f"{POLICIES[name].title}, from time {first} to time {last}:"
        said += f" faults {times_in_words(faults)}."
        said += f" Pages held: {sizes_in_words([len(column.state.held) for column in columns])}."
        if "explanation" not in scene.hidden and "future" not in scene.hidden:
            kept = list(enumerate(stack(now), 1))[:_MOST_NOTED]
            notes = (f"page {trace.labels[page]}, {note(now, page, n)}" for n, page in kept)
            said += f" Its pages: {'; '.join(notes)}."
        yield said
