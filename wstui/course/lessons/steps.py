"""Working out one step of a lesson: its scene, its words, and its question or goal.

`prepare_step(lesson, index, cache)` does it all. Every registered AnswerType is a `kind` of step.
A kind that asks for no answer, as `goal` does not, is a function and a row of `_OTHER_KINDS`.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial
from typing import Any

from wstui.course.answer_types import ANSWER_TYPES, ONE_PAGE, PAGE_SET
from wstui.course.answer_types.numbers import NUMBER, number_type_in_words
from wstui.course.asking import ask, revealed
from wstui.course.attempt import NothingAsked
from wstui.course.lessons.files import Lesson, LessonStep, WrongAnswer
from wstui.course.lessons.goals import Goal
from wstui.course.lessons.prose import fill
from wstui.course.lessons.scenes import apply_changes
from wstui.course.moves import parse_move
from wstui.course.quantities.formulas import Constant, holds, parse_formula
from wstui.course.question import LETTERS, AnswerType, Question, Slip
from wstui.course.values import in_order, show
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import join_words
from wstui.views.registry import view_named

_COMMON_FIELDS = ("kind", "id", "was", "keys", "claims", "text")
_TASK_FIELDS = ("ask", "hints", "explain")
_LARGEST_TOLERANCE = 1e18


@dataclass(frozen=True)
class PreparedStep:
    """A step with its figures filled in."""

    text: str
    challenge: Question | Goal | NothingAsked


def prepare_step(lesson: Lesson, index: int, cache: ResultCache) -> PreparedStep:
    """A mistake in the lesson raises LessonError. Long work raises Pending."""
    step = lesson.steps[index]
    kind = _kind_of(step)
    for field in fields(step.script):
        if getattr(step.script, field.name) and field.name not in (*_COMMON_FIELDS, *kind.fields):
            raise step.section.error(f"a {step.script.kind} step has no {field.name}", field.name)
    builder = _StepBuilder(
        step, _step_scene(lesson, step, kind, cache), cache, lesson.heading.version
    )
    return PreparedStep(builder.words("text", step.script.text), kind.build(builder))


def is_question(step: LessonStep) -> bool:
    """Whether a step asks for one answer, as a poll can. This takes no work."""
    answer_type = _kind_of(step).answer_type
    return answer_type is not None and not answer_type.in_parts


def opening_words(lesson: Lesson, cache: ResultCache) -> tuple[str, str]:
    """The lesson's question, and where the learner meets it today."""
    scene = _opening_scene(lesson, cache)
    with lesson.section.blame("question"):
        question = fill(lesson.heading.question, scene, cache)
    with lesson.section.blame("today"):
        return question, fill(lesson.heading.today, scene, cache)


def learned_points(lesson: Lesson, cache: ResultCache) -> list[str]:
    """The points of the lesson's closing page."""
    scene = _opening_scene(lesson, cache)
    points = []
    for point in lesson.heading.learned:
        with lesson.section.blame("learned", point):
            points.append(fill(point, scene, cache))
    return points


class _StepBuilder:
    """What every kind of step is made from."""

    def __init__(self, step: LessonStep, scene: Scene, cache: ResultCache, version: int) -> None:
        self.step = step
        self.version = version
        self.script = step.script
        self.section = step.section
        self.scene = scene
        self.cache = cache

    @cached_property
    def scene_after(self) -> Scene:
        return apply_changes(revealed(self.scene), self.step.then, self.cache, self.section, "then")

    @property
    def scene_measured(self) -> Scene:
        """The scene in which the answer is worked out."""
        return self.scene_after if self.script.predict else self.scene

    def words(self, key: str, text: str, scene: Scene | None = None) -> str:
        """`text`, which stands under `key`, with its figures filled in."""
        with self.section.blame(key, text):
            return fill(text, scene or self.scene, self.cache)

    def clues(self) -> tuple[str, ...]:
        return tuple(self.words("hints", hint) for hint in self.script.hints)


@dataclass(frozen=True)
class _StepKind:
    build: Callable[[_StepBuilder], Question | Goal | NothingAsked]
    # The fields that it may have besides the common ones.
    fields: tuple[str, ...]
    answer_type: AnswerType[Any] | None = None


def _kind_of(step: LessonStep) -> _StepKind:
    name = step.script.kind
    if answer_type := ANSWER_TYPES.get(name):
        build = partial(_build_question, answer_type)
        return _StepKind(build, (*_TASK_FIELDS, *answer_type.step_fields), answer_type)
    if name not in _OTHER_KINDS:
        known = join_words([*ANSWER_TYPES, *_OTHER_KINDS], "or")
        raise step.section.error(f"kind is {known}, not {name!r}", "kind")
    return _OTHER_KINDS[name]


def _opening_scene(lesson: Lesson, cache: ResultCache) -> Scene:
    return apply_changes(Scene(), lesson.scene, cache, lesson.section, "scene")


def _step_scene(lesson: Lesson, step: LessonStep, kind: _StepKind, cache: ResultCache) -> Scene:
    """Unless the lesson says otherwise, a question hides whatever would give it away."""
    scene = apply_changes(_opening_scene(lesson, cache), step.scene, cache, step.section, "scene")
    if kind.answer_type is None:
        return scene
    set_by_lesson = {*lesson.scene, *step.scene}
    columns = kind.answer_type.asked_columns
    if columns and "asked" not in set_by_lesson and not step.script.predict:
        scene = replace(scene, asked=min(columns, scene.t))
    if "hidden" in set_by_lesson:
        return scene
    if scene.asked and view_named(scene.view).has_grid:
        return replace(scene, hidden=("future", "explanation", "totals"))
    return replace(scene, hidden=("explanation", "totals"))


def _build_question(answer_type: AnswerType[Any], builder: _StepBuilder) -> Question:
    script = builder.script
    if script.options or ("options" in answer_type.step_fields and not script.answer):
        question = _question_from_options(answer_type, builder)
    else:
        question = _question_from_formula(answer_type, builder)
    # The lesson's own words take the place of the standard ones.
    question = replace(
        question,
        prompt=builder.words("ask", script.ask),
        scene=builder.scene,
        revealed=builder.scene_after,
        clues=builder.clues() or question.clues,
    )
    if explanation := builder.words("explain", script.explain, builder.scene_after):
        question = replace(question, explanation=explanation)
    return replace(question, answer_type=_type_meant(question, builder.version))


def _type_meant(question: Question, version: int) -> AnswerType[Any]:
    """Files older than the kinds `percentage` and `page` asked for those by their wording."""
    if question.answer_type is NUMBER:
        return number_type_in_words(question)
    says_which_page = version == 1 and "which page " in question.prompt.lower()
    if question.answer_type is PAGE_SET and says_which_page and ONE_PAGE.accepts(question.answer):
        return ONE_PAGE
    return question.answer_type


def _question_from_formula(answer_type: AnswerType[Any], builder: _StepBuilder) -> Question:
    script = builder.script
    formula = script.answer or answer_type.quantity
    with builder.section.blame("answer"):
        if not formula:
            raise InputError('answer is missing: name a quantity, as in answer = "size"')
        if builder.version == 1 and isinstance(parse_formula(formula), Constant):
            raise InputError("in version 1 the model gives the answer: a constant needs version 2")
        question = ask(formula, builder.scene_measured, builder.cache, "", answer_type)
        answer_type.check_scene(builder.scene)
        if isinstance(question.answer, frozenset) and question.pages:
            # A constant may name pages that are not in the string on show.
            others = in_order(question.answer - set(question.pages))
            question = replace(question, pages=(*question.pages, *others))
    if not 0 <= script.within < _LARGEST_TOLERANCE:
        raise builder.section.error("within must be 0 or more", "within")
    expected = [_expected_slip(wrong, question, builder) for wrong in script.wrong]
    return replace(question, slips=(*expected, *question.slips), within=script.within)


def _expected_slip(wrong: WrongAnswer, question: Question, builder: _StepBuilder) -> Slip:
    """One of the lesson's own wrong answers. If it is also a known slip, it keeps those marks."""
    scene = builder.scene_measured
    with builder.section.blame("wrong", wrong.reply):
        value = parse_formula(wrong.answer).value(scene, builder.cache)
        if not question.answer_type.accepts(value):
            kind = question.answer_type.name
            advice = "; write a page in braces, as in {4}" if kind in ("page", "set") else ""
            raise InputError(f"{wrong.answer} cannot be the answer to a {kind} step{advice}")
        value = ask(wrong.answer, scene, builder.cache, "", question.answer_type).answer
        if value in question.right_answers:
            raise InputError(f"{wrong.answer} is {show(value)}: not a wrong answer")
    slip = next((slip for slip in question.slips if slip.value == value), Slip("", value, ""))
    return replace(slip, reply=builder.words("wrong", wrong.reply))


def _question_from_options(answer_type: AnswerType[Any], builder: _StepBuilder) -> Question:
    script = builder.script
    section = builder.section
    if script.answer or script.wrong:
        raise section.error("a choice has either options or an answer, not both", "options")
    texts = tuple(builder.words("options", option.text) for option in script.options)
    different = {text.casefold() for text in texts if text}
    if len(different) != len(texts) or not 2 <= len(texts) <= len(LETTERS):
        raise section.error(f"a choice has 2 to {len(LETTERS)} different options", "options")
    right = []
    slips = []
    for option, text in zip(script.options, texts, strict=True):
        with section.blame("options", option.text):
            if option.when and option.right:
                raise InputError("an option has when or right, not both")
            is_right = option.right
            if option.when:
                is_right = holds(option.when, builder.scene_measured, builder.cache)
            if is_right:
                right.append(text)
            elif option.reply:
                slips.append(Slip("", text, builder.words("options", option.reply)))
            else:
                raise InputError(f"the option {text!r:.40} is wrong, so it needs a reply")
    if len(right) != 1:
        raise section.error(f"exactly one option must be right, and {len(right)} are", "options")
    scene = builder.scene
    return Question("", scene, scene, answer_type, right[0], choices=texts, slips=tuple(slips))


def _build_goal(builder: _StepBuilder) -> Goal:
    script = builder.script
    section = builder.section
    if not script.goal or not script.solution:
        raise section.error("a goal step needs a goal and a solution", "kind")
    for condition in script.goal:
        with section.blame("goal", condition.when):
            parse_formula(condition.when)
    with section.blame("solution"):
        solution = tuple(map(parse_move, script.solution))
    prompt = builder.words("ask", script.ask)
    return Goal(prompt, builder.scene, builder.clues(), solution, builder.step)


def _build_reading(builder: _StepBuilder) -> NothingAsked:
    if builder.step.then:
        raise builder.section.error("a read step has no then", "then")
    return NothingAsked(builder.scene)


_OTHER_KINDS = {
    "goal": _StepKind(_build_goal, (*_TASK_FIELDS, "goal", "solution", "watch")),
    "read": _StepKind(_build_reading, ()),
}
