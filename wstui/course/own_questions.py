"""A lecturer's own questions: some choices, or a number.

Either may be made with no answer. It then asks only for opinions, until `with_answer` gives it one.
"""

from dataclasses import replace
from math import isfinite

from wstui.course.answer_types.choices import MultipleChoice
from wstui.course.answer_types.numbers import NUMBER, number_type_in_words
from wstui.course.answers import read_choice, read_number
from wstui.course.asking import revealed
from wstui.course.question import NO_ANSWER, Question
from wstui.state.scene import Scene
from wstui.util.errors import InputError

_MOST_CHOICES = 6
_LONGEST_PROMPT = 230
_LONGEST_CHOICE = 70


def choice_question(prompt: str, choices: tuple[str, ...], scene: Scene) -> Question:
    if not 2 <= len(choices) <= _MOST_CHOICES:
        raise InputError(f"a poll has from 2 to {_MOST_CHOICES} choices, not {len(choices)}")
    if not all(0 < len(choice.strip()) <= _LONGEST_CHOICE for choice in choices):
        raise InputError(f"a choice has from 1 to {_LONGEST_CHOICE} characters")
    if len({choice.casefold() for choice in choices}) < len(choices):
        raise InputError("two of the choices are the same")
    return Question(
        checked_prompt(prompt), scene, revealed(scene), MultipleChoice(), NO_ANSWER, choices
    )


def number_question(prompt: str, scene: Scene, within: float = 0) -> Question:
    if not (isfinite(within) and within >= 0):
        raise InputError(f"within must be a number of at least 0, not {within}")
    return Question(
        checked_prompt(prompt), scene, revealed(scene), NUMBER, NO_ANSWER, within=within
    )


def checked_prompt(prompt: str) -> str:
    if not 0 < len(prompt.strip()) <= _LONGEST_PROMPT:
        raise InputError(f"a poll needs a question, of at most {_LONGEST_PROMPT} characters")
    return prompt


def with_answer(question: Question, text: str) -> Question:
    """`text` is written as a student would answer. Raises InputError if it cannot be read."""
    if question.choices:
        return replace(question, answer=read_choice(text, question.choices))
    number = read_number(text).value
    question = replace(question, answer=int(number) if number.denominator == 1 else float(number))
    return replace(question, answer_type=number_type_in_words(question))
