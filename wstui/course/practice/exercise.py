"""One question that stands alone in words, with its working; and the ways to set one."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeAlias, cast

from wstui.course.asking import ask
from wstui.course.formulas import formula
from wstui.course.practice.dice import SeededRandom
from wstui.course.question import Kind, Question, Slip
from wstui.course.values import Value
from wstui.policies.steps import PolicyStep
from wstui.readers.options import DEFAULTS
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.policies_scene import PoliciesScene
from wstui.state.queries.policies import replay_of
from wstui.state.scene import Scene, Source
from wstui.views.policies.cells import steps_table
from wstui.views.registry import view_named
from wstui.views.step.cells import grid_table


@dataclass(frozen=True)
class Exercise:
    # All that is needed to answer, without any picture.
    given: str
    question: Question
    working: tuple[Table, ...] = ()
    # Whether the question's scenes are of its own string, and so worth showing.
    pictured: bool = False


Form: TypeAlias = Callable[[SeededRandom], Exercise]


class RejectedSample(Exception):
    """The numbers that were drawn would let a slip pass, so others are wanted."""


def require(*conditions: object) -> None:
    if not all(conditions):
        raise RejectedSample


def drawn(form: Form, dice: SeededRandom) -> Exercise:
    """The first exercise of this form that is worth asking."""
    while True:
        with suppress(RejectedSample):
            return form(dice)


def evenly(form: Callable[[int, SeededRandom], Exercise], least: int, most: int) -> Form:
    """Settle one number first. Redrawn with the rest, its easiest value would crowd out others."""
    return lambda dice: drawn(partial(form, dice.between(least, most)), dice)


def spaced(pages: Iterable[object]) -> str:
    return " ".join(map(str, pages))


class Program:
    """A string to ask about, up to time t: under a policy, or else through a window."""

    def __init__(
        self,
        references: str,
        window: int = 4,
        t: int = 0,
        history: str = "",
        policy: PoliciesScene | None = None,
    ) -> None:
        self.cache, self.references, self.history = ResultCache(), references, history
        source = Source("text", references, options=replace(DEFAULTS, history=history or None))
        self.scene = Scene(
            view="policies" if policy else "step",
            source=source,
            t=t or len(self.cache.trace(source)),
            window=window,
            policies=policy or PoliciesScene(),
        )

    def value(self, text: str) -> Any:
        return formula(text).value(self.scene, self.cache)

    def differ(self, *formulas: str) -> bool:
        return len(set(map(self.value, formulas))) == len(formulas)

    def columns(self) -> list[PolicyStep]:
        return replay_of(self.scene, self.cache).steps(1, self.scene.t)

    def exercise(
        self, setting: str, quantity: str, prompt: str, asked: int = 0, **changes: Any
    ) -> Exercise:
        """Every column is hidden, unless `asked` says fewer. `changes` are made to the Question."""
        scene = replace(self.scene, asked=asked or self.scene.t, hidden=("explanation", "totals"))
        question = ask(quantity, scene, self.cache, prompt)
        slips = (*changes.pop("slips", ()), *question.slips)
        question = replace(question, slips=_wrong(slips, question.answer, question.also), **changes)
        before = f"Before time 1 a program used pages {self.history}, in that order. From time 1 it"
        opening = f"{before if self.history else 'From time 1, a program'} refers to pages"
        listed = spaced(word for word in self.references.split() if word.isdigit())
        return Exercise(f"{opening} {listed}. {setting}", question, (self.table(),), pictured=True)

    def table(self) -> Table:
        scene, cache = self.scene, self.cache
        if scene.view == "step":
            return grid_table(cache.gap_index(scene.source), 1, scene.t, scene.window)
        if scene.policies.panel == "use bits":
            whole = cast(Table, view_named("policies").exports(scene, cache)[0])
            rows = [row[: scene.t + 1] for row in whole.rows]
            return replace(whole, header=whole.header[: scene.t + 1], rows=rows)
        return steps_table(self.columns(), cache.trace(scene.source))


def _wrong(slips: Iterable[Slip], answer: Value, also: Sequence[Value] = ()) -> tuple[Slip, ...]:
    return tuple(slip for slip in slips if slip.value not in (answer, *also))


def in_words(
    given: str,
    prompt: str,
    answer: Value,
    hint: str,
    explanation: str,
    slips: Iterable[Slip] = (),
    working: Iterable[Table] = (),
    within: float = 0,
) -> Exercise:
    """A question with no string to show, whose answer is a number or a set."""
    kind: Kind = "set" if isinstance(answer, frozenset) else "number"
    question = Question(
        prompt,
        Scene(),
        Scene(),
        kind,
        answer,
        slips=_wrong(slips, answer),
        nudges=(hint,),
        explanation=explanation,
        within=within,
    )
    return Exercise(given, question, tuple(working))


def choice(exercise: Exercise, ordered: Callable[[Iterable[str]], list[str]]) -> Exercise:
    """A question whose answer and slips are words, as a choice between them."""
    question = exercise.question
    options = ordered(map(str, (question.answer, *(s.value for s in question.slips))))
    return replace(exercise, question=replace(question, kind="choice", choices=tuple(options)))
