"""A question with all that is needed to mark it, whoever asks: a lesson, practice or a poll.

`question.mark("1 2 6")` says whether a typed answer is right and, if not, why. Everything that
depends on the kind of answer is in the question's `AnswerType`. The built-in ones are in
`answer_types`, and docs/examples/binary_answer.py adds one more.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar, cast

from wstui.course.values import Value, show
from wstui.render.line import Line
from wstui.state.cache import ResultCache
from wstui.state.scene import Mark, Scene

NO_ANSWER = ""
# The letters that name the options of a multiple-choice question.
LETTERS = "abcdefgh"
# The one slip that shows in how a set is written, rather than in which set it is.
DUPLICATES = "duplicates counted"

Parsed = TypeVar("Parsed")


@dataclass(frozen=True)
class Slip:
    """A known mistake: the answer it leads to, what to say, and where to look on the grid."""

    name: str
    value: Value
    reply: str
    marks: tuple[Mark, ...] = ()


def really_wrong(slips: Iterable[Slip], *right_answers: Value) -> tuple[Slip, ...]:
    """With some strings and numbers, a slip happens to give a right answer."""
    return tuple(slip for slip in slips if slip.value not in right_answers)


@dataclass(frozen=True)
class Marked:
    """The verdict on one answer."""

    right: bool
    # The same text however the answer was spelled, so that a poll can count it.
    answer: str
    # The explanation if it is right; otherwise what went wrong, without giving the answer.
    reply: str
    # The name of the slip, if it was a known one.
    slip: str = ""
    marks: tuple[Mark, ...] = ()
    # Where it is right only as an estimate, the true figure, in the form that was typed.
    exact: str = ""
    # It is wrong in no known way, so the reply is a step of the working.
    shows_working: bool = False
    # Where the answer comes in parts and some were right: the question about the others.
    rest: "Question | None" = None


@dataclass(frozen=True)
class Question:
    prompt: str
    # What is on show while it is asked, and once it has been answered.
    scene: Scene
    revealed: Scene
    answer_type: "AnswerType[Any]"
    answer: Value
    choices: tuple[str, ...] = ()
    # Other answers that are as good, such as OPT's tied victims.
    also_right: tuple[Value, ...] = ()
    # The likeliest first.
    slips: tuple[Slip, ...] = ()
    # The hints that come before the one that gives the answer.
    clues: tuple[str, ...] = ()
    explanation: str = ""
    # The first steps of the working, with their figures. Without any, the clues serve.
    working: tuple[str, ...] = ()
    # The labels that an answer may use; empty when there are too many to list.
    pages: tuple[str, ...] = ()
    # How far out an estimate may be.
    within: float = 0
    # Where the answer comes in parts, the one that is wanted now: "Time 4 uses page 1".
    part: str = ""
    # Anything more that the answer type needs, which its `prepare` puts here.
    context: object = field(default=None, compare=False)

    def mark(self, text: str) -> Marked:
        """Raises InputError for text that cannot be read, which does not count as wrong."""
        return self.answer_type.mark(self, self.answer_type.parse(self, text))

    @property
    def right_answers(self) -> tuple[Value, ...]:
        return (self.answer, *self.also_right)

    @property
    def has_answer(self) -> bool:
        """A poll that asks only for opinions has none."""
        return self.answer != NO_ANSWER

    @property
    def solution(self) -> str:
        """The answer, as it could be typed."""
        return self.answer_type.solution(self)

    @property
    def displayed_solution(self) -> str:
        """The answer, as a learner is told it."""
        return self.answer_type.display(self.solution)

    @property
    def hints(self) -> tuple[str, ...]:
        """To be given one at a time. The last gives the answer away."""
        return (*self.clues, f"The answer is {self.answer_type.short_solution(self)}.")

    def working_step(self, index: int) -> str:
        """What to tell a learner who has seen `index` steps already. The last is the whole."""
        steps = self.working or self.clues
        if index < len(steps):
            return f"{'Next' if index else 'Start here'}: {steps[index]}"
        return f"Here is how it works out. {self.explanation or self.hints[-1]}"

    @property
    def instructions(self) -> str:
        return self.answer_type.instructions(self)

    @property
    def lettered_choices(self) -> list[tuple[str, str]]:
        return list(zip(LETTERS, self.choices, strict=False))


@dataclass(frozen=True)
class InputCommand:
    """A key of an `AnswerInput`, with its line in the help and its word in the footer."""

    keys: tuple[str, ...]
    help: str
    run: Callable[[], object]
    footer: str = ""


@dataclass(frozen=True)
class ClickTarget:
    """Some columns of one of an `AnswerInput`'s lines, and what a click there does."""

    row: int
    columns: range
    run: Callable[[], object]


class AnswerInput(ABC):
    """An answer that is being put together on screen, key by key."""

    @property
    @abstractmethod
    def text(self) -> str:
        """The answer so far, as text that the answer type can parse."""

    @abstractmethod
    def lines(self, width: int) -> list[Line]:
        """What to draw under the prompt, in at most `width` columns."""

    def commands(self) -> Sequence[InputCommand]:
        """The keys that change the answer."""
        return ()

    def click_targets(self, width: int) -> Sequence[ClickTarget]:
        """The parts of `lines(width)` that take a click."""
        return ()

    def type(self, key: str) -> bool:
        """Take a key that is none of `commands`. Returns whether it was taken."""
        return False

    def wants(self, key: str) -> bool:
        """Whether a printable key is part of the answer just now, rather than a command."""
        return False

    def paste(self, text: str) -> None:
        """Take pasted text. By default it is ignored."""
        return

    def marks(self) -> tuple[Mark, ...]:
        """What to draw on the view's grid, such as a cursor."""
        return ()

    def try_again(self) -> None:
        """Get ready for another answer, since this one was wrong."""
        return


class AnswerType(ABC, Generic[Parsed]):
    """A kind of answer: how it is entered, read, marked and written.

    A subclass needs `name`, `accepts`, `parse` and `instructions`. The rest have defaults that
    suit an answer typed on one line. `answer_types.register` makes it a `kind` of lesson step.
    """

    # What a lesson's step gives as its `kind`.
    name: str
    # The fields that such a step may have, besides those that every step has.
    step_fields: tuple[str, ...] = ("answer", "wrong", "predict")
    # The quantity that such a step always asks for, if it has no `answer` field.
    quantity = ""
    # Whether it is answered a part at a time: see `Marked.rest`.
    in_parts = False
    # How many columns of the grid such a step hides, unless it says otherwise.
    asked_columns = 0
    # Whether the grid must have room for a row for every page.
    needs_whole_grid = False
    # Whether --plain keeps the instructions back until the learner asks for help.
    self_explanatory = False

    @abstractmethod
    def accepts(self, value: Value) -> bool:
        """Whether a value that the model has worked out can be asked for in this way."""

    @abstractmethod
    def parse(self, question: Question, text: str) -> Parsed:
        """Read the learner's text, for `mark`.

        Raises InputError, saying what to type, if it cannot be read. That costs no marks.
        """

    @abstractmethod
    def instructions(self, question: Question) -> str:
        """A sentence that says what to type, such as "Type a number."."""

    def mark(self, question: Question, given: Parsed) -> Marked:
        """Judge what `parse` returned. The default needs that to be a `Value`.

        May raise InputError, as `parse` does, for an answer that is too vague to judge.
        """
        value = cast(Value, given)
        unknown = Marked(False, self.format(value), "Look again, and try another.")
        return self.recognise(question, value) or unknown

    def recognise(self, question: Question, value: Value) -> Marked | None:
        """The verdict on a value that is exactly a right answer or a known slip, else None."""
        if value in question.right_answers:
            return Marked(True, self.format(value), question.explanation)
        for slip in question.slips:
            if slip.value == value:
                return self.mark_slip(slip)
        return None

    def mark_slip(self, slip: Slip) -> Marked:
        return Marked(False, self.format(slip.value), slip.reply, slip.name, slip.marks)

    def format(self, value: Value) -> str:
        """Write a value in the one standard way, which `parse` must be able to read."""
        return show(value)

    def display(self, formatted: str) -> str:
        """Reword what `format` wrote for a learner. Stored results keep the standard form."""
        return formatted

    def solution(self, question: Question) -> str:
        """The right answer in the standard form, as an answer sheet has it."""
        return self.format(question.answer)

    def short_solution(self, question: Question) -> str:
        """The right answer, for the last hint."""
        return question.displayed_solution

    def prepare(self, question: Question, cache: ResultCache) -> Question:
        """Finish a question that has just been made from a value which `accepts` took."""
        return question

    def check_scene(self, scene: Scene) -> None:
        """Raise InputError if a lesson cannot ask for this kind of answer over this scene."""
        return

    def make_input(self, question: Question) -> AnswerInput | None:
        """A new way to enter the answer on screen, or None for an ordinary text box."""
        return None

    def picture(self, question: Question, typed: str, width: int) -> list[Line]:
        """What to draw in place of the view while the answer is being typed, if anything."""
        return []

    def describe_part(self, question: Question) -> str:
        """What --plain says in place of `picture`, before it asks for each part."""
        return ""

    def placeholder(self, question: Question) -> str:
        """What the text box shows while it is empty."""
        instructions = self.instructions(question).removesuffix(".")
        return instructions[:1].lower() + instructions[1:]

    def can_start_with(self, question: Question, key: str) -> bool:
        """Whether a key that is also a command, such as L, goes into the empty text box."""
        return False

    def echo(self, text: str, marked: Marked) -> str:
        """What stays on screen once `text` has been marked right, or shown as the answer."""
        return self.display(marked.answer)
