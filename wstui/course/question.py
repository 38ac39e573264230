"""A question with everything needed to mark it, whoever asks: a lesson, practice or a poll."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from wstui.course.values import Value, show
from wstui.state.scene import Mark, Scene

Kind: TypeAlias = Literal["set", "number", "choice", "cells"]
LETTERS = "abcdefgh"
# The one slip that shows in how a set is written, rather than in which set it is.
DUPLICATES = "duplicates counted"


@dataclass(frozen=True)
class Slip:
    """A known mistake: the answer it leads to, what to say, and where to look on the grid."""

    name: str
    value: Value
    reply: str
    marks: tuple[Mark, ...] = ()


@dataclass(frozen=True)
class Question:
    prompt: str
    # What is on show while it is asked, and once it has been answered.
    scene: Scene
    revealed: Scene
    kind: Kind
    # A set of labels, a number, the text of a choice, or a set for each asked column.
    answer: Value
    choices: tuple[str, ...] = ()
    # Other answers that are as good, such as OPT's tied victims.
    also: tuple[Value, ...] = ()
    # The likeliest first.
    slips: tuple[Slip, ...] = ()
    nudges: tuple[str, ...] = ()
    explanation: str = ""
    # The labels that an answer may use; empty when there are too many to list.
    pages: tuple[str, ...] = ()
    # How far out an estimate may be.
    within: float = 0

    @property
    def one_page(self) -> bool:
        """Whether the prompt itself asks for just one, so that saying so gives nothing away."""
        alone = isinstance(self.answer, frozenset) and len(self.answer) == 1
        return alone and "which page " in self.prompt.lower()

    @property
    def solution(self) -> str:
        """The answer, as it could be typed."""
        if self.kind == "choice":
            return f"({LETTERS[self.choices.index(show(self.answer))]}) {self.answer}"
        if isinstance(self.answer, float):
            # Enough digits to tell it from every slip.
            others = [slip.value for slip in self.slips if isinstance(slip.value, float)]
            if any(abs(other - self.answer) <= 0.01 for other in others):
                exact = abs(float(f"{self.answer:.5g}") - self.answer) < 1e-12
                return format(self.answer, ".5g" if exact else "#.5g")
        return show(self.answer)

    @property
    def hints(self) -> tuple[str, ...]:
        """In stages. The last gives the answer away."""
        brief = self.solution.split()[0] if self.kind == "choice" else self.solution
        return (*self.nudges, f"The answer is {brief}.")
