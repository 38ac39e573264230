"""A practice question that needs no picture, with its working; and the tools for writing a form.

A form draws numbers, and calls `require` to have them drawn again if they would make a poor
question. It then returns `SampleString(...).exercise(...)` for a question about a reference
string, or `word_problem(...)` for any other.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias, cast

from wstui.course.answer_types import MULTIPLE_CHOICE, PAGE_SET, default_answer_type
from wstui.course.asking import ask
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.quantities.formulas import parse_formula
from wstui.course.question import AnswerType, Question, Slip, really_wrong
from wstui.course.values import Pages, Value
from wstui.policies.steps import PolicyStep
from wstui.readers.options import DEFAULTS
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.policies_scene import PoliciesScene
from wstui.state.queries.policies import replay_of
from wstui.state.scene import Scene, Source
from wstui.util.text import join_words
from wstui.views.policies.cells import steps_table
from wstui.views.registry import view_named
from wstui.views.step.table import grid_table

# The tabs do not work until the question is over, and the other two are blank until then.
_PARTS_WHILE_ASKED = ("-tabs", "-sets", "-verdict")


@dataclass(frozen=True)
class Exercise:
    # All that is needed to answer, without any picture.
    given: str
    question: Question
    working: tuple[Table, ...] = ()
    # Whether the question's scenes are of its own string, and so worth showing.
    has_picture: bool = False


Form: TypeAlias = Callable[[SeededRandom], Exercise]


class RejectedSample(Exception):
    """The numbers that were drawn would let a slip pass, so others are wanted."""


def require(*conditions: object) -> None:
    """Have the numbers drawn again, unless all the conditions hold."""
    if not all(conditions):
        raise RejectedSample


def draw_exercise(form: Form, rng: SeededRandom) -> Exercise:
    """The first exercise of this form that is worth asking."""
    while True:
        with suppress(RejectedSample):
            return form(rng)


def with_even_spread(form: Callable[[int, SeededRandom], Exercise], least: int, most: int) -> Form:
    """Draw one number first. Redrawn with the rest, its easiest value would crowd out others."""
    return lambda rng: draw_exercise(partial(form, rng.between(least, most)), rng)


def spaced(pages: Iterable[object]) -> str:
    return " ".join(map(str, pages))


def listed(items: Iterable[object]) -> str:
    """As in "1, 2 and 3"."""
    return join_words(list(map(str, items)))


class SampleString:
    """A string to ask about, up to time t: under a policy, or else through a window."""

    def __init__(
        self,
        references: str,
        window: int = 4,
        t: int = 0,
        history: str = "",
        policy: PoliciesScene | None = None,
    ) -> None:
        self.cache = ResultCache()
        self.references = references
        self.history = history
        source = Source("text", references, options=replace(DEFAULTS, history=history or None))
        self.scene = Scene(
            view="policies" if policy else "step",
            source=source,
            t=t or len(self.cache.trace(source)),
            window=window,
            policies=policy or PoliciesScene(),
        )

    def value(self, text: str) -> Any:
        """The value of a formula on this string."""
        return parse_formula(text).value(self.scene, self.cache)

    def at(self, t: int) -> "SampleString":
        """The same string, up to another time."""
        other = copy(self)
        other.scene = replace(self.scene, t=t)
        return other

    def differ(self, *formulas: str) -> bool:
        """Whether no two of the formulas have the same value."""
        return len(set(map(self.value, formulas))) == len(formulas)

    def columns(self) -> list[PolicyStep]:
        return replay_of(self.scene, self.cache).steps(1, self.scene.t)

    def exercise(
        self,
        setting: str,
        quantity: str | Pages,
        prompt: str,
        asked: int = 0,
        answer_type: AnswerType[Any] | None = None,
        **changes: Any,
    ) -> Exercise:
        """Ask for a quantity. `setting` is a sentence or two that follow the string.

        An answer that no quantity gives may stand in its place: a number as text, or some pages.

        Every column is hidden, unless `asked` says fewer. `changes` are made to the Question,
        except that `slips` are added before the quantity's own.
        """
        scene = replace(self.scene, asked=asked or self.scene.t, hidden=("explanation", "totals"))
        if isinstance(quantity, str):
            question = ask(quantity, scene, self.cache, prompt, answer_type)
        else:
            question = ask("0", scene, self.cache, prompt)
            question = replace(question, answer=quantity, answer_type=answer_type or PAGE_SET)
        if scene.view == "policies":
            question = replace(question, scene=replace(question.scene, show=_PARTS_WHILE_ASKED))
        slips = (*changes.pop("slips", ()), *question.slips)
        question = replace(question, slips=really_wrong(slips, *question.right_answers), **changes)
        opening = "Starting at time 1, a program"
        if self.history:
            opening = (
                f"Before time 1 a program used pages {self.history}, in that order. From time 1 it"
            )
        pages = spaced(re.findall(r"\d+w?", self.references.replace(":w", "w")))
        writes = ", where w marks a write" if "w" in pages else ""
        given = f"{opening} uses pages {pages}{writes}. {setting}"
        return Exercise(given, question, (self.table(),), has_picture=True)

    def table(self) -> Table:
        """The working: the grid or the table of steps, up to time t."""
        scene = self.scene
        cache = self.cache
        if view_named(scene.view).has_grid:
            return grid_table(cache.gap_index(scene.source), 1, scene.t, scene.window)
        if scene.policies.panel == "use bits":
            whole = cast(Table, view_named("policies").exports(scene, cache)[0])
            rows = [row[: scene.t + 1] for row in whole.rows]
            return replace(whole, header=whole.header[: scene.t + 1], rows=rows)
        return steps_table(self.columns(), cache.trace(scene.source))


def word_problem(
    given: str,
    prompt: str,
    answer: Value,
    hint: str,
    explanation: str,
    slips: Iterable[Slip] = (),
    working: Iterable[Table] = (),
    within: float = 0,
    answer_type: AnswerType[Any] | None = None,
    steps: Sequence[str] = (),
) -> Exercise:
    """A question with no string to show, whose answer is a number, a set or an option's text.

    `steps` begin the working, for a learner whose wrong number is none of the slips.
    """
    if answer_type is None:
        answer_type = MULTIPLE_CHOICE if isinstance(answer, str) else default_answer_type(answer)
    question = Question(
        prompt,
        Scene(),
        Scene(),
        answer_type,
        answer,
        slips=really_wrong(slips, answer),
        clues=(hint,),
        explanation=explanation,
        working=tuple(steps),
        within=within,
    )
    return Exercise(given, question, tuple(working))


def with_options(exercise: Exercise, ordered: Callable[[Iterable[str]], list[str]]) -> Exercise:
    """Offer a word problem's answer and slips as its options, in the order that `ordered` gives."""
    question = exercise.question
    options = ordered(map(str, (question.answer, *(slip.value for slip in question.slips))))
    return replace(exercise, question=replace(question, choices=tuple(options)))
