"""From a lesson's step to something that can be asked. A kind of step is a function and a row."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cached_property

from wstui.course.asking import ask, revealed
from wstui.course.lessons.files import Lesson, LessonStep, Script
from wstui.course.lessons.goals import Goal
from wstui.course.lessons.prose import fill
from wstui.course.lessons.scenes import staged
from wstui.course.moves import move
from wstui.course.quantities.formulas import Constant, formula, holds
from wstui.course.question import LETTERS, Question, Slip
from wstui.course.values import show
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import join_words

_COMMON = ("kind", "text", "ask", "hints", "explain")


@dataclass(frozen=True)
class Task:
    """A step with its figures filled in."""

    text: str
    challenge: Question | Goal


def task(lesson: Lesson, index: int, cache: ResultCache) -> Task:
    """Mistakes in the lesson give its file and line. Long work raises Pending."""
    step = lesson.steps[index]
    script, place = step.script, step.place
    if script.kind not in KINDS:
        raise place.error(f"kind is {join_words(list(KINDS), 'or')}, not {script.kind!r}", "kind")
    make, own = KINDS[script.kind]
    for field in fields(script):
        if getattr(script, field.name) and field.name not in (*_COMMON, *own):
            raise place.error(f"a {script.kind} step has no {field.name}", field.name)
    maker = _Maker(step, _scene(lesson, step, cache), cache)
    return Task(maker.words("text", script.text), make(maker))


def opening_scene(lesson: Lesson, cache: ResultCache) -> Scene:
    return staged(Scene(), lesson.scene, cache, lesson.place, "scene")


def learned(lesson: Lesson, cache: ResultCache) -> list[str]:
    scene, points = opening_scene(lesson, cache), []
    for point in lesson.heading.learned:
        with lesson.place.blame("learned", point):
            points.append(fill(point, scene, cache))
    return points


def _scene(lesson: Lesson, step: LessonStep, cache: ResultCache) -> Scene:
    """Unless the lesson says otherwise, a question hides whatever would give it away."""
    scene = staged(opening_scene(lesson, cache), step.scene, cache, step.place, "scene")
    kind, said = step.script.kind, {*lesson.scene, *step.scene}
    if "asked" not in said and kind in ("set", "cells") and not step.script.predict:
        scene = replace(scene, asked=1)
    if "hidden" in said or kind == "goal":
        return scene
    if scene.asked and scene.view == "step":
        return replace(scene, hidden=("future", "explanation", "totals"))
    return replace(scene, hidden=("explanation", "totals"))


@dataclass
class _Maker:
    step: LessonStep
    scene: Scene
    cache: ResultCache

    @property
    def script(self) -> Script:
        return self.step.script

    @cached_property
    def after(self) -> Scene:
        return staged(revealed(self.scene), self.step.then, self.cache, self.step.place, "then")

    @property
    def measured(self) -> Scene:
        return self.after if self.script.predict else self.scene

    def words(self, key: str, text: str, scene: Scene | None = None) -> str:
        with self.step.place.blame(key, text):
            return fill(text, scene or self.scene, self.cache)

    @property
    def nudges(self) -> tuple[str, ...]:
        return tuple(self.words("hints", hint) for hint in self.script.hints)

    def finished(self, question: Question) -> Question:
        """With the lesson's own words in place of the standard ones."""
        return replace(
            question,
            prompt=self.words("ask", self.script.ask),
            scene=self.scene,
            revealed=self.after,
            nudges=self.nudges or question.nudges,
            explanation=self.words("explain", self.script.explain, self.after)
            or question.explanation,
        )


def _computed(maker: _Maker) -> Question:
    script, place = maker.script, maker.step.place
    with place.blame("answer"):
        if not script.answer or isinstance(formula(script.answer), Constant):
            raise InputError('the model gives the answer: name a quantity, as in answer = "size"')
        question = ask(script.answer, maker.measured, maker.cache, "")
        if question.kind != script.kind:
            raise InputError(
                f"the answer is {show(question.answer)}, which needs a {question.kind} step"
            )
        if question.kind == "cells" and (maker.scene.view != "step" or not maker.scene.asked):
            raise InputError("cells are filled in the Step view, with asked of 1 or more")
    if not 0 <= script.within < 1e18:
        raise place.error("within must be 0 or more", "within")
    slips = (*_expected(maker, question), *question.slips)
    return maker.finished(replace(question, slips=slips, within=script.within))


def _expected(maker: _Maker, question: Question) -> list[Slip]:
    """The lesson's own wrong answers. One that is also a known slip keeps that slip's marks."""
    slips = []
    for wrong in maker.script.wrong:
        with maker.step.place.blame("wrong", wrong.reply):
            other = ask(wrong.answer, maker.measured, maker.cache, "")
            if other.kind != question.kind or other.answer in (question.answer, *question.also):
                raise InputError(f"{wrong.answer} is {show(other.answer)}: not a wrong answer")
        known = next((s for s in question.slips if s.value == other.answer), None)
        slip = known or Slip("", other.answer, "")
        slips.append(replace(slip, reply=maker.words("wrong", wrong.reply)))
    return slips


def _choice(maker: _Maker) -> Question:
    options, place = maker.script.options, maker.step.place
    if maker.script.answer and not options:
        return _computed(maker)
    if maker.script.answer or maker.script.wrong:
        raise place.error("a choice has either options or an answer, not both", "options")
    texts = tuple(maker.words("options", option.text) for option in options)
    if not 2 <= len({text.casefold() for text in texts if text}) == len(texts) <= len(LETTERS):
        raise place.error(f"a choice has 2 to {len(LETTERS)} different options", "options")
    right, slips = [], []
    for option, text in zip(options, texts, strict=True):
        with place.blame("options", option.text):
            if option.when and option.right:
                raise InputError("an option has when or right, not both")
            if option.right or (option.when and holds(option.when, maker.measured, maker.cache)):
                right.append(text)
            elif not option.reply:
                raise InputError(f"the option {text!r:.40} is wrong, so it needs a reply")
            else:
                slips.append(Slip("", text, maker.words("options", option.reply)))
    if len(right) != 1:
        raise place.error(f"exactly one option must be right, and {len(right)} are", "options")
    scene = maker.scene
    return maker.finished(Question("", scene, scene, "choice", right[0], texts, (), tuple(slips)))


def _goal(maker: _Maker) -> Goal:
    script, place = maker.script, maker.step.place
    if not script.goal or not script.solution:
        raise place.error("a goal step needs a goal and a solution", "kind")
    for part in script.goal:
        with place.blame("goal", part.when):
            formula(part.when)
    with place.blame("solution"):
        solution = tuple(map(move, script.solution))
    return Goal(maker.words("ask", script.ask), maker.scene, maker.nudges, solution, maker.step)


# How each kind is made, and the fields that it may have besides the common ones.
KINDS: dict[str, tuple[Callable[[_Maker], Question | Goal], tuple[str, ...]]] = {
    "set": (_computed, ("answer", "wrong", "predict")),
    "number": (_computed, ("answer", "wrong", "predict", "within")),
    "cells": (_computed, ("answer", "wrong")),
    "choice": (_choice, ("answer", "wrong", "predict", "options")),
    "goal": (_goal, ("goal", "solution", "watch")),
}
