"""The policies' tables in words, for --plain. What a question hides is left unsaid."""

from collections.abc import Iterator

from wstui.model.trace import Trace
from wstui.policies.steps import PolicyStep
from wstui.render.speech import spoken
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import policy_of, replay_of, settings_for, steps_of
from wstui.state.scene import Scene
from wstui.util.text import count
from wstui.views.policies import scores
from wstui.views.policies.cells import stack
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
    if scene.policies.panel != "steps":
        return (scene.policies.front,)
    return scene.policies.pair if scene.shows("table") else ()


def latest_columns(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """The latest column of each policy on show."""
    yield current_reference(scene, cache.trace(scene.source))
    known = scene.t - scene.asked
    for name in _shown(scene):
        policy = policy_of(cache, name)
        sentences = [spoken(policy.described(settings_for(scene, cache, policy))) + "."]
        if known >= 1:
            (step,) = steps_of(cache, replay_of(scene, cache, name), known, known)
            sentences += _column(scene, cache, step)
        yield " ".join(sentences)
    if scene.policies.panel == "steps" and scene.asks_for("bars"):
        yield from scores.bars_in_words(scene, cache)


def _column(scene: Scene, cache: ResultCache, step: PolicyStep) -> Iterator[str]:
    trace = cache.trace(scene.source)
    if scene.shows_explanation and scene.shows("explanation"):
        yield spoken(step.reason)
    opening = f"At time {step.t} it held" if scene.asked else "It holds"
    yield f"{opening} {page_set_in_words(trace, step.held)}."
    if step.bits is not None:
        yield f"Use bits are set on {page_set_in_words(trace, step.bits)}."
    if step.dirty:
        verb = "is" if len(step.dirty) == 1 else "are"
        yield f"Of those held, {page_set_in_words(trace, step.dirty)} {verb} dirty."
    if step.reading is not None:
        if step.reading:
            yield f"The last reading found {page_set_in_words(trace, step.reading)}."
        exact = cache.gap_index(scene.source).working_set(step.t, scene.window)
        yield f"The working set has {len(exact)} of those {len(step.held)} pages."
    if len(step.slots) <= MOST_READ_OUT:
        yield from _order(scene, trace, step)
    if controller := step.totals.policy.controller:
        verb = "are" if controller.steered.endswith("s") else "is"
        yield f"Its {controller.steered} {verb} {step.allowance}."
    if step.rate is not None:
        yield f"The rate that it last measured is {step.rate:.3g}."
    if scene.shows_totals:
        counts = {"faults": count(step.totals.faults, "fault")}
        if trace.writes is not None:
            counts["write-backs"] = count(step.totals.write_backs, "write-back")
        counts["mean size"] = f"and a mean size of {step.totals.mean_size:.2f}"
        if said := [text for part, text in counts.items() if scene.shows(part)]:
            yield f"So far: {', '.join(said).removeprefix('and ')}."


def _order(scene: Scene, trace: Trace, step: PolicyStep) -> Iterator[str]:
    if scene.policies.stacked:
        yield f"From the top, its stack is {references_in_words(trace, stack(step))}."
    if step.hand is not None:
        order = references_in_words(trace, (page for page in step.slots if page is not None))
        yield f"The frames hold {order}, and the hand is at frame {step.hand + 1}."


def earlier_columns(scene: Scene, cache: ResultCache) -> Iterator[str]:
    """Each policy's earlier faults, and the order in which it would keep its pages."""
    trace = cache.trace(scene.source)
    first, _ = times_read_out(scene, trace)
    last = scene.t - scene.asked
    if last <= first:
        return
    for name in _shown(scene):
        steps = steps_of(cache, replay_of(scene, cache, name), first, last)
        faults = times_in_words([step.t for step in steps if step.fault])
        sizes = sizes_in_words([len(step.held) for step in steps])
        now = steps[-1]
        words = f"{now.totals.policy.title}, from time {first} to time {last}: faults {faults}."
        words += f" Pages held: {sizes}."
        if scene.shows("notes") and not {"explanation", "future"} & set(scene.hidden):
            notes = [
                f"page {trace.names[page]}, {now.notes[page]}".removesuffix(", ")
                for page in stack(now)[:_MOST_NOTED]
            ]
            words += f" Its pages: {'; '.join(notes)}."
        yield words
