"""Making a Question out of a quantity, on any string."""

from dataclasses import replace

from wstui.course.quantities import QUANTITIES, policies
from wstui.course.quantities.formulas import Named, formula
from wstui.course.quantities.query import Coaching, Subject
from wstui.course.question import Kind, Question
from wstui.course.values import Value, show
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError

# Nobody wants to type a larger set, or to read a longer window off the screen.
_MOST_TYPED = 10
_LONGEST_READ = 12
_MOST_LISTED = 5000
_YES_NO = (show(True), show(False))


def revealed(scene: Scene) -> Scene:
    return replace(scene, hidden=(), asked=0, marks=())


def ask(quantity: str, scene: Scene, cache: ResultCache, prompt: str) -> Question:
    """A question whose answer is a formula such as `set` or `faults(policy=lru, frames=3)`.

    `scene` is shown as it is, so it should hide the answer. Long work raises Pending.
    """
    found, coaching = formula(quantity), Coaching()
    answer, source = found.value(scene, cache), scene.source
    if isinstance(found, Named):
        subject = found.subject(scene, cache)
        coaching, source = QUANTITIES[found.name].coach(subject), subject.source
    slips = [slip for slip in coaching.slips if slip.value not in (answer, *coaching.also)]
    if source != scene.source:
        slips = [replace(slip, marks=()) for slip in slips]
    labels, choices = cache.trace(source).labels, _YES_NO if isinstance(answer, bool) else ()
    if choices:
        answer, slips = show(answer), [replace(slip, value=show(slip.value)) for slip in slips]
    return Question(
        prompt,
        scene,
        revealed(scene),
        "choice" if choices else _kind(answer),
        answer,
        choices,
        coaching.also,
        tuple(slips),
        coaching.nudges,
        coaching.explanation,
        tuple(labels) if len(labels) <= _MOST_LISTED else (),
    )


def _kind(answer: Value) -> Kind:
    if isinstance(answer, str):
        raise InputError(f"the answer is a word, {answer}, so ask for it as a choice")
    if isinstance(answer, frozenset):
        return "set"
    return "cells" if isinstance(answer, tuple) else "number"


def next_reference_question(scene: Scene, cache: ResultCache) -> Question:
    """What the reference after t does: to the policy on show, or else to the working set."""
    if scene.view == "memory":
        raise InputError("The next reference can be asked about in the Step and Policies views.")
    if scene.t >= len(cache.trace(scene.source)):
        raise InputError("There is no next reference. Press Home to go back to the start.")
    view = "policies" if scene.view == "policies" else "step"
    if view == "policies" and scene.policies.panel != "use bits":
        steps = replace(scene.policies, panel="steps", first=scene.policies.front)
        scene = replace(scene, policies=steps)
    # The future stays on show: a policy such as OPT cannot be worked without it.
    scene = replace(revealed(scene), view=view, t=scene.t + 1, asked=1, span=0, playing=False)
    it = Subject(scene, cache)
    quantity, words = _of_policy(it) if view == "policies" else _of_window(it)
    return ask(quantity, scene, cache, f"At time {it.t} the program uses page {it.label}. {words}")


def _of_window(it: Subject) -> tuple[str, str]:
    if it.window > _LONGEST_READ or it.gap_index.size(it.t, it.window) > _MOST_TYPED:
        return "missing", "Is it missing from the working set?"
    return "set", f"Which pages are in the working set now, W({it.t},{it.window})?"


def _of_policy(it: Subject) -> tuple[str, str]:
    title = policies.kind(it).title
    title = title if title.isupper() else title[0].lower() + title[1:]
    if len(policies.column(it).held) > _MOST_TYPED:
        return "fault", f"Does it fault under the {title} policy?"
    return "contents", f"Which pages does the {title} policy hold after that?"
