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
_YES_NO_KEYS = tuple(choice[0] for choice in _YES_NO)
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
    """The options, of which one is picked by its letter, the arrows or a click.

    A learner may type an option's words instead. The letters among those must then pick nothing.
    """

    def __init__(self, choices: Sequence[str]) -> None:
        self._choices = tuple(choices)
        self._picked: int | None = None
        # The latest letters that have picked options, since they may be the start of a word.
        self._letters = ""
        self._words = ""

    @property
    def text(self) -> str:
        return self._words or ("" if self._picked is None else LETTERS[self._picked])

    def commands(self) -> Sequence[InputCommand]:
        letters = [
            InputCommand((letter, letter.upper()), f"option {letter}", partial(self._press, letter))
            for letter in LETTERS[: len(self._choices)]
            if not self._words
        ]
        return [
            InputCommand(("up", "left"), "previous option", partial(self._move, -1), "choose"),
            InputCommand(("down", "right"), "next option", partial(self._move, 1), "choose"),
            *letters,
        ]

    def _press(self, letter: str) -> None:
        letters = self._letters + letter
        self._pick(LETTERS.index(letter))
        self._letters = letters

    def wants(self, key: str) -> bool:
        return bool(self._words)

    def type(self, key: str) -> bool:
        character = " " if key == "space" else key
        if key == "backspace" and self._words:
            self._words = self._words[:-1]
        elif len(character) > 1:
            return False
        elif self._words:
            self._words += character
        elif self._choices == _YES_NO and key in _YES_NO_KEYS:
            self._pick(_YES_NO_KEYS.index(key))
        else:
            self._words = self._opening_words(character)
            if not self._words:
                return False
            self._picked = None
        return True

    def _opening_words(self, character: str) -> str:
        """The keys so far, if they begin an option or its label. Otherwise nothing."""
        labels = [f"{letter})" for letter in LETTERS[: len(self._choices)]]
        forms = [form.casefold() for form in (*self._choices, *labels, "(")]
        starts = {form[:length] for form in forms for length in range(1, len(form) + 1)}
        typed = self._letters + character
        endings = (typed[start:] for start in range(len(typed)))
        return next((end for end in endings if end.casefold() in starts), "")

    def try_again(self) -> None:
        self._forget_typing()

    def _forget_typing(self) -> None:
        self._letters = ""
        self._words = ""

    def _move(self, rows: int) -> None:
        if self._picked is None:
            self._pick(0 if rows > 0 else len(self._choices) - 1)
        else:
            self._pick((self._picked + rows) % len(self._choices))

    def _pick(self, index: int) -> None:
        self._picked = index
        self._forget_typing()

    def lines(self, width: int) -> list[Line]:
        typed = [Line(("> ", KEY), self._words).cropped(width)] if self._words else []
        if self._fits_one_row(width):
            return [self._one_row(), *typed]
        return [*(line for option in self._one_under_another(width) for line in option), *typed]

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
