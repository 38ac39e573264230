"""Questions in the form that Moodle and Canvas can mark: `question_groups(sheets)`.

Those systems know three kinds of answer: a number with a tolerance, one of some options, and a
short text that must match letter for letter. Each question says exactly how to write its answer.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from html import escape
from typing import Literal

from wstui.course.practice.exercise import Exercise
from wstui.course.question import Question
from wstui.course.values import Pages, Value, in_order
from wstui.course.worksheets.sheets import Sheet, definitions_for, solution, wording
from wstui.render.export import text
from wstui.util.errors import InputError

# Of a unit in the last digit asked for: a little over a half, so that a tie may round either way.
_ROUNDING_TOLERANCE = Decimal("0.6")
_MOST_DIGITS = 8
_DIGITS_IN_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight")


@dataclass(frozen=True)
class Answer:
    """Something that a student may give: the right answer, an option or a known slip."""

    text: str
    right: bool
    # HTML that names the slip.
    reply: str = ""
    tolerance: Decimal = Decimal(0)


@dataclass(frozen=True)
class BankQuestion:
    name: str
    kind: Literal["number", "choice", "text"]
    html: str
    answers: Sequence[Answer]
    # The worked answer, which is shown once the quiz is over.
    feedback_html: str


@dataclass(frozen=True)
class Group:
    """The variants of one question, of which each student is to get one."""

    name: str
    marks: int
    questions: Sequence[BankQuestion]


def question_groups(sheets: Sequence[Sheet]) -> list[Group]:
    groups = []
    for index, (topic, _) in enumerate(sheets[0].questions):
        questions = [
            bank_question(f"Q{index + 1:02} sheet {sheet.variant:03}", sheet.questions[index][1])
            for sheet in sheets
        ]
        groups.append(Group(f"Q{index + 1:02} {topic.title}", topic.marks, questions))
    return groups


def bank_question(name: str, exercise: Exercise) -> BankQuestion:
    question = exercise.question
    kind: Literal["number", "choice", "text"]
    if question.choices:
        kind = "choice"
        instructions = ""
        answers = _options(question)
    elif _is_written_in_decimal(question):
        kind = "number"
        instructions, answers = _numbers(question)
    else:
        kind = "text"
        instructions, answers = _texts(question)
    definitions = " ".join(definitions_for([exercise]))
    html = _paragraphs(wording(exercise), instructions, definitions)
    return BankQuestion(name, kind, html, answers, _worked_answer(exercise))


def _paragraphs(*paragraphs: str) -> str:
    return "".join(f"<p>{escape(words, quote=False)}</p>" for words in paragraphs if words)


def _worked_answer(exercise: Exercise) -> str:
    question = exercise.question
    # The options may be shuffled, so their letters mean nothing.
    answer = question.answer if question.choices else solution(exercise)
    html = _paragraphs(f"Answer: {answer}. {question.explanation}")
    for table in exercise.working:
        rows = text.write_table(replace(table, title="", notes=()), None).splitlines()
        html += "<pre>" + "<br>".join(escape(row, quote=False) for row in rows) + "</pre>"
        html += _paragraphs(*table.notes)
    return html


def _options(question: Question) -> list[Answer]:
    replies = {slip.value: _paragraphs(slip.reply) for slip in question.slips}
    return [
        Answer(option, option in question.right_answers, replies.get(option, ""))
        for option in question.choices
    ]


def _is_written_in_decimal(question: Question) -> bool:
    """An address in hex and a counter in binary are numbers too, but must be matched as text."""
    if not isinstance(question.answer, int | float):
        return False
    try:
        written = float(question.solution.replace(",", ""))
    except ValueError:
        return False
    return isinstance(question.answer, float) or written == question.answer


def _numbers(question: Question) -> tuple[str, list[Answer]]:
    slips = [slip for slip in question.slips if isinstance(slip.value, int | float)]
    right = _decimal(question.answer)
    tolerance = _decimal(question.within)
    if isinstance(question.answer, int):
        instructions = "Give a whole number, in digits only."
    else:
        digits = _digits_needed(right, [_decimal(slip.value) for slip in slips])
        tolerance = max(tolerance, _rounding_tolerance(right, digits))
        instructions = (
            f"Give a decimal number with at least {_DIGITS_IN_WORDS[digits]} significant digits. "
            "Do not write a fraction, a unit or a percent sign."
        )
    answers = [
        Answer(f"{_decimal(value):f}", True, tolerance=tolerance)
        for value in dict.fromkeys(question.right_answers)
    ]
    for slip in slips:
        value = _decimal(slip.value)
        if all(abs(value - Decimal(answer.text)) > 2 * tolerance for answer in answers):
            answers.append(Answer(f"{value:f}", False, _paragraphs(slip.reply), tolerance))
    return instructions, answers


def _decimal(number: Value) -> Decimal:
    """Without the noise in a float's last digits."""
    return Decimal(number) if isinstance(number, int) else Decimal(f"{number:.10g}")


def _rounding_tolerance(value: Decimal, digits: int) -> Decimal:
    """How far off `value` can be, once it is rounded to so many significant digits."""
    return _ROUNDING_TOLERANCE.scaleb(value.adjusted() - digits + 1)


def _digits_needed(right: Decimal, slips: Sequence[Decimal]) -> int:
    """Two for a rate and three for anything else, or more if a slip would then pass as right."""
    least = 2 if 0 < abs(right) < 1 else 3
    for digits in range(least, _MOST_DIGITS):
        if all(abs(slip - right) > 2 * _rounding_tolerance(right, digits) for slip in slips):
            return digits
    return _MOST_DIGITS


def _texts(question: Question) -> tuple[str, list[Answer]]:
    answers: dict[str, Answer] = {}
    for value in question.right_answers:
        for spelling in _spellings(question, value):
            answers[spelling] = Answer(spelling, True)
    for slip in question.slips:
        # A slip may be in how the answer is written, and have no value of the answer's kind.
        if type(slip.value) is type(question.answer):
            spelling = _spellings(question, slip.value)[0]
            answers.setdefault(spelling, Answer(spelling, False, _paragraphs(slip.reply)))
    return _text_instructions(question), list(answers.values())


def _text_instructions(question: Question) -> str:
    order = "in increasing order, with one space between them"
    if isinstance(question.answer, tuple):
        return f"Write the pages of each set {order}. Put a semicolon and a space between sets."
    if isinstance(question.answer, frozenset):
        return f"Write the page numbers alone. If there are several, put them {order}."
    return question.instructions


def _spellings(question: Question, value: Value) -> list[str]:
    """The spelling that the instructions ask for, and then others that are likely."""
    if isinstance(value, frozenset):
        lists = [_listed(value, gap) for gap in (" ", ",", ", ")]
        return _distinct([*lists, *(f"{{{pages}}}" for pages in lists)])
    if isinstance(value, tuple):
        return _distinct(
            between.join(_listed(pages, gap) for pages in value)
            for between in ("; ", ";")
            for gap in (" ", ",", ", ")
        )
    standard = question.answer_type.format(value)
    spellings = [standard]
    with suppress(InputError):
        # The same digits without a leading 0x, if wstui itself would take them as that answer.
        bare = standard.removeprefix("0x")
        if question.mark(bare).answer == question.mark(standard).answer:
            spellings.append(bare)
    return _distinct(spellings)


def _listed(pages: Pages, gap: str) -> str:
    return gap.join(in_order(pages)) or "none"


def _distinct(spellings: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(spellings))
