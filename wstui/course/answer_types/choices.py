"""Answers that are one of a few options. The answer and each slip are an option's text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from wstui.course.answers import read_choice
from wstui.course.question import (
    LETTERS,
    AnswerInput,
    AnswerType,
    ClickTarget,
    InputCommand,
    Question,
)
from wstui.course.values import Value, show
from wstui.render.line import Line, beside, joined, wrap
from wstui.render.theme import CURSOR, KEY, PLAIN
from wstui.state.cache import ResultCache

_YES_NO = (show(True), show(False))
_GAP = 2


class MultipleChoice(AnswerType[str]):
    name = "choice"
    step_fields = ("answer", "wrong", "predict", "options")
    self_explanatory = True

    def accepts(self, value: Value) -> bool:
        """Only a yes or a no brings its own options. Any others must be written out."""
        return isinstance(value, bool)

    def prepare(self, question: Question, cache: ResultCache) -> Question:
        slips = tuple(replace(slip, value=show(slip.value)) for slip in question.slips)
        return replace(question, answer=show(question.answer), choices=_YES_NO, slips=slips)

    def parse(self, question: Question, text: str) -> str:
        return read_choice(text, question.choices)

    def solution(self, question: Question) -> str:
        return f"{self.short_solution(question)} {question.answer}"

    def short_solution(self, question: Question) -> str:
        index = question.choices.index(self.format(question.answer))
        return f"({LETTERS[index]})"

    def instructions(self, question: Question) -> str:
        return "Type the option's letter."

    def make_input(self, question: Question) -> AnswerInput:
        return OptionList(question.choices)


class OptionList(AnswerInput):
    """The options, of which one is picked by its letter, the arrows or a click."""

    def __init__(self, choices: Sequence[str]) -> None:
        self._choices = tuple(choices)
        self._picked: int | None = None

    @property
    def text(self) -> str:
        return "" if self._picked is None else LETTERS[self._picked]

    def commands(self) -> Sequence[InputCommand]:
        letters = [
            InputCommand((letter, letter.upper()), f"option {letter}", partial(self._pick, index))
            for index, letter in enumerate(LETTERS[: len(self._choices)])
        ]
        return [
            InputCommand(("up", "left"), "previous option", partial(self._move, -1), "choose"),
            InputCommand(("down", "right"), "next option", partial(self._move, 1), "choose"),
            *letters,
        ]

    def type(self, key: str) -> bool:
        """The keys y and n answer a yes-or-no question."""
        initials = [choice[0] for choice in _YES_NO]
        if self._choices != _YES_NO or key not in initials:
            return False
        self._pick(initials.index(key))
        return True

    def _move(self, rows: int) -> None:
        if self._picked is None:
            self._picked = 0 if rows > 0 else len(self._choices) - 1
        else:
            self._picked = (self._picked + rows) % len(self._choices)

    def _pick(self, index: int) -> None:
        self._picked = index

    def lines(self, width: int) -> list[Line]:
        if self._fits_one_row(width):
            return [self._one_row()]
        return [line for option in self._one_under_another(width) for line in option]

    def click_targets(self, width: int) -> Sequence[ClickTarget]:
        targets: list[ClickTarget] = []
        if self._fits_one_row(width):
            start = 0
            for index, (label, text) in enumerate(self._options()):
                stop = start + label.width + text.width
                targets.append(ClickTarget(0, range(start, stop), partial(self._pick, index)))
                start = stop + _GAP
        else:
            for index, lines in enumerate(self._one_under_another(width)):
                for line in lines:
                    row = len(targets)
                    targets.append(ClickTarget(row, range(line.width), partial(self._pick, index)))
        return targets

    def _fits_one_row(self, width: int) -> bool:
        return self._one_row().width <= width

    def _one_row(self) -> Line:
        return joined((Line(label, text) for label, text in self._options()), _GAP)

    def _one_under_another(self, width: int) -> list[list[Line]]:
        """The lines of each option."""
        return [
            beside([label], label.width, wrap(width - label.width, text))
            for label, text in self._options()
        ]

    def _options(self) -> Iterator[tuple[Line, Line]]:
        """The label and the text of each."""
        for index, choice in enumerate(self._choices):
            is_picked = index == self._picked
            label = Line(("▶ " if is_picked else "  ", KEY), (f"{LETTERS[index]})", KEY), " ")
            yield label, Line((choice, CURSOR if is_picked else PLAIN))
