"""Making a Question from a quantity, so that the model supplies its answer, hints and slips.

`ask("size", scene, cache, "How many pages?")` works on any reference string.
`prediction` is what the key h asks, and `next_reference_question` is what a classroom's polls ask.
"""

from dataclasses import replace
from typing import Any

from wstui.course.answer_types import ONE_PAGE, TABLE, default_answer_type
from wstui.course.frame_table import MOST_FRAMES
from wstui.course.quantities import QUANTITIES, policies
from wstui.course.quantities.formulas import QuantityCall, parse_formula
from wstui.course.quantities.query import Coaching, Query
from wstui.course.question import AnswerType, Question, really_wrong
from wstui.course.values import show
from wstui.policies.steps import STACK_BOTTOM
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import replay_of
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.views.registry import view_named

TABLE_PROMPT = "Fill in the table. Which pages are in memory after each reference?"
# Nobody wants to type a larger set, or to read a longer window off the screen.
_MOST_PAGES_TYPED = 10
_LONGEST_WINDOW_READ = 12
_MOST_PAGES_LISTED = 5000
_LONGEST_WAIT_FOR_VICTIM = 500
_COLUMNS_AT_ONCE = 20


def revealed(scene: Scene) -> Scene:
    """The scene with nothing hidden or marked."""
    return replace(scene, hidden=(), asked=0, marks=())


def up_to_first_asked(scene: Scene) -> Scene:
    """The scene revealed, but of several columns that are asked for, only the first."""
    return revealed(replace(scene, t=scene.t - max(0, scene.asked - 1)))


def ask(
    quantity: str,
    scene: Scene,
    cache: ResultCache,
    prompt: str,
    answer_type: AnswerType[Any] | None = None,
) -> Question:
    """A question whose answer is a formula such as `set` or `faults(policy=lru, frames=3)`.

    `scene` is shown as it is, so it should hide the answer. Without an `answer_type`, it gets the
    usual one for its value. A bad formula raises InputError, and long work raises Pending.
    """
    formula = parse_formula(quantity)
    answer = formula.value(scene, cache)
    if answer_type is None:
        answer_type = default_answer_type(answer)
    elif not answer_type.accepts(answer):
        usual = default_answer_type(answer).name
        raise InputError(f"the answer is {show(answer)}, which needs a {usual} step")

    coaching = Coaching()
    source = scene.source
    if isinstance(formula, QuantityCall):
        query = formula.query(scene, cache)
        coaching = QUANTITIES[formula.name].coach(query)
        source = query.source
    slips = really_wrong(coaching.slips, answer, *coaching.also_right)
    if source != scene.source:
        # The marks would point into a string that is not on show.
        slips = tuple(replace(slip, marks=()) for slip in slips)
    labels = cache.trace(source).labels
    question = Question(
        prompt,
        scene,
        revealed(scene),
        answer_type,
        answer,
        also_right=coaching.also_right,
        slips=slips,
        clues=coaching.clues,
        explanation=coaching.explanation,
        working=coaching.working,
        pages=tuple(labels) if len(labels) <= _MOST_PAGES_LISTED else (),
    )
    return answer_type.prepare(question, cache)


def next_reference_question(scene: Scene, cache: ResultCache) -> Question:
    """What the reference after t does: to the policy on show, or else to the working set."""
    view = view_named(scene.view)
    if not view.uses_trace:
        raise InputError("The next reference can be asked about in the Step and Policies views.")
    if scene.t >= len(cache.trace(scene.source)):
        raise InputError("There is no next reference. Press Home to go back to the start.")
    scene = view.question_scene(scene)
    # The future stays on show: a policy such as OPT cannot be worked without it.
    scene = replace(revealed(scene), t=scene.t + 1, asked=1, span=0, playing=False)
    if view_named(scene.view).policy_on_show(scene) is None:
        return _ask_about_working_set(Query(scene, cache))
    return _ask_about_policy(Query(scene, cache))


def next_victim_question(scene: Scene, cache: ResultCache) -> Question:
    """Which page the policy on show replaces, the next time that it has to replace one."""
    view = view_named(scene.view)
    if not view.uses_trace or view.policy_on_show(scene) is None:
        raise InputError("The next victim can be asked about in the Policies view. Press 4 for it.")
    scene = view.question_scene(scene)
    replay = replay_of(scene, cache)
    last = min(len(replay.trace), scene.t + _LONGEST_WAIT_FOR_VICTIM)
    steps = cache.get("Looking ahead", replay.replay, scene.t + 1, last) if scene.t < last else []
    step = next((step for step in steps if step.fault and len(step.evicted) == 1), None)
    if step is None:
        raise InputError(
            "No page is about to be replaced. Go to an earlier time, or use fewer frames."
        )
    t = step.t
    scene = replace(revealed(scene), t=t, asked=1, span=0, playing=False)
    # Other notes, such as counts, help to work out the answer. This one would be the answer.
    if STACK_BOTTOM in step.notes.values():
        scene = replace(scene, hidden=("explanation",))
    query = Query(scene, cache)
    title = replay.policy.title
    prompt = f"At time {t}, page {query.label} needs a frame. Which page does {title} replace?"
    if not replay.policy.fixed_space:
        # Such a policy lets a page go even if a frame is free.
        prompt = f"At time {t}, page {query.label} is used. Which page leaves memory then?"
    return ask("victim", scene, cache, prompt, ONE_PAGE)


def prediction(scene: Scene, cache: ResultCache) -> Question:
    """A table to fill in if there is one, and otherwise a question about the next reference."""
    return _table_question(scene, cache) or next_reference_question(scene, cache)


def _table_question(scene: Scene, cache: ResultCache) -> Question | None:
    """A table of the columns after t, if the policy on show has a few fixed frames."""
    view = view_named(scene.view)
    if not view.uses_trace or view.policy_on_show(scene) is None:
        return None
    scene = view.question_scene(scene)
    replay = replay_of(scene, cache)
    asked = min(_COLUMNS_AT_ONCE, len(replay.trace) - scene.t)
    has_table = scene.policies.panel == "steps" and replay.policy.fixed_space
    if not (asked and has_table) or replay.settings.frames > MOST_FRAMES:
        return None
    scene = replace(revealed(scene), t=scene.t + asked, asked=asked, playing=False)
    return ask(TABLE.quantity, scene, cache, TABLE_PROMPT, TABLE)


def _ask_about_working_set(query: Query) -> Question:
    t = query.t
    window = query.window
    if window > _LONGEST_WINDOW_READ or query.gap_index.size(t, window) > _MOST_PAGES_TYPED:
        return _ask_next("missing", query, "Is it missing from the working set?")
    return _ask_next("set", query, f"Which pages are in the working set now, W({t},{window})?")


def _ask_about_policy(query: Query) -> Question:
    title = policies.asked_policy(query).title
    if not title.isupper():
        title = title[0].lower() + title[1:]
    if len(policies.current_step(query).held) > _MOST_PAGES_TYPED:
        return _ask_next("fault", query, f"Does it fault under the {title} policy?")
    return _ask_next("contents", query, f"Which pages does the {title} policy hold after that?")


def _ask_next(quantity: str, query: Query, words: str) -> Question:
    prompt = f"At time {query.t} the program uses page {query.label}. {words}"
    return ask(quantity, query.scene, query.cache, prompt)
