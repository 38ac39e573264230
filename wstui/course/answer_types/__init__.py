"""The kinds of answer that a question can have, by name.

To add one, subclass `wstui.course.question.AnswerType` and `register` an instance, as
docs/examples/binary_answer.py does. Lessons can then name it as a step's `kind`.
"""

from typing import Any

from wstui.course.answer_types.choices import MultipleChoice
from wstui.course.answer_types.notations import MILLISECONDS, NANOSECONDS
from wstui.course.answer_types.numbers import NUMBER, PERCENTAGE
from wstui.course.answer_types.pages import GridCells, OnePage, PageSet
from wstui.course.answer_types.table import FrameTableAnswer
from wstui.course.question import AnswerType
from wstui.course.values import Value, show
from wstui.util.errors import InputError

ANSWER_TYPES: dict[str, AnswerType[Any]] = {}


def register(answer_type: AnswerType[Any]) -> AnswerType[Any]:
    """Make an answer type known, and return it. Raises ValueError if its name is taken."""
    if answer_type.name in ANSWER_TYPES:
        raise ValueError(f"there is already an answer type called {answer_type.name!r}")
    ANSWER_TYPES[answer_type.name] = answer_type
    return answer_type


PAGE_SET = register(PageSet())
ONE_PAGE = register(OnePage())
register(NUMBER)
register(PERCENTAGE)
register(GridCells())
MULTIPLE_CHOICE = register(MultipleChoice())
TABLE = register(FrameTableAnswer())
register(NANOSECONDS)
register(MILLISECONDS)


def default_answer_type(value: Value) -> AnswerType[Any]:
    """The usual way to ask for a value: the first registered type that accepts it."""
    for answer_type in ANSWER_TYPES.values():
        if answer_type.accepts(value):
            return answer_type
    raise InputError(f"the answer is a word, {show(value)}, so ask for it as a choice")
