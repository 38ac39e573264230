"""Answers that are a number: a count, a mean, a rate or an estimate.

A count must be exact. Any other value may be rounded to two digits or cut off after three, and a
rate may be given as a fraction or a percentage.
"""

from decimal import Decimal
from fractions import Fraction
from typing import cast

from wstui.course.answers import (
    TypedNumber,
    read_number,
    without_grouping_dots,
    without_total,
    without_unit_of,
)
from wstui.course.question import AnswerType, Marked, Question, Slip
from wstui.course.values import Value, show
from wstui.render.numbers import percent
from wstui.util.errors import InputError

_ROUNDING_ERROR = Fraction(1, 10**9)
_LEAST_DIGITS_ROUNDED = 2
_LEAST_DIGITS_CUT_OFF = 3
# Two values this close may look alike when written to two decimal places.
_HARD_TO_TELL_APART = 0.01


class Number(AnswerType[TypedNumber]):
    name = "number"
    step_fields = ("answer", "wrong", "predict", "within")
    self_explanatory = True

    def accepts(self, value: Value) -> bool:
        return isinstance(value, int | float) and not isinstance(value, bool)

    def parse(self, question: Question, text: str) -> TypedNumber:
        """A percentage without its sign is understood, if that makes it right."""
        given = read_as_meant(question, text)
        wanted = question.answer
        if isinstance(wanted, float) and 0 < wanted <= 1 < given.value:
            share = _hundredths(given)
            if _matches(share, wanted, question.within):
                return share
        return given

    def mark(self, question: Question, given: TypedNumber) -> Marked:
        if not question.has_answer:
            return Marked(False, f"{float(given.value):,.10g}", "")
        slips = [slip for slip in question.slips if isinstance(slip.value, int | float)]
        matching = [slip for slip in slips if _matches(given, cast(float, slip.value))]
        for right in cast(tuple[float, ...], question.right_answers):
            if not _matches(given, right, question.within):
                continue
            is_rounded = abs(given.value - Fraction(right)) > _ROUNDING_ERROR
            if matching and is_rounded and not question.within:
                raise InputError("Give one more digit, or a fraction: that could be a near miss.")
            exact = _exact_figure(given, right)
            return Marked(True, self.format(right), question.explanation, exact=exact)
        matching = matching or [slip for slip in slips if _estimates(given, slip, question)]
        if matching:
            return self.mark_slip(matching[0])
        return self._mark_unknown(question, given)

    def _mark_unknown(self, question: Question, given: TypedNumber) -> Marked:
        wanted = cast(float, question.answer)
        shortfall = Fraction(wanted) - given.value
        place = given.last_place
        if isinstance(wanted, float) and place < 1 and -place / 2 <= shortfall < place:
            raise InputError("That is too rough to mark. Give one more digit, or a fraction.")
        value = int(given.value) if given.value.denominator == 1 else float(given.value)
        if 0 < wanted < 1 < value <= 100:
            reply = f"The answer is less than 1. If you meant a percentage, write {value:g}%."
            return Marked(False, self.format(value), reply)
        return Marked(False, self.format(value), question.working_step(0), shows_working=True)

    def solution(self, question: Question) -> str:
        """With enough digits to tell it from every slip."""
        answer = question.answer
        others = [slip.value for slip in question.slips if isinstance(slip.value, float)]
        if isinstance(answer, float) and any(
            abs(other - answer) <= _HARD_TO_TELL_APART for other in others
        ):
            return _five_digits(answer)
        return self.format(answer)

    def instructions(self, question: Question) -> str:
        return "Type a number. A fraction or a percentage will do too."

    def placeholder(self, question: Question) -> str:
        if isinstance(question.answer, int):
            return "type a number"
        return "type a number, a fraction or a percentage"

    def echo(self, text: str, marked: Marked) -> str:
        """A number stays as it was typed, and an estimate has the true figure beside it."""
        if marked.exact:
            return f"{text.strip()}   (more exactly, {marked.exact})"
        return text.strip()


class Percentage(Number):
    """A share from 0 to 1, asked for as a percentage. So 30 means 30%, right or wrong."""

    name = "percentage"

    def accepts(self, value: Value) -> bool:
        return super().accepts(value) and 0 <= cast(float, value) <= 1

    def parse(self, question: Question, text: str) -> TypedNumber:
        given = read_number(text)
        return _hundredths(given) if given.value > 1 else given

    def display(self, formatted: str) -> str:
        """It has the same digits, and so is as exact."""
        return f"{Decimal(formatted.replace(',', '')).scaleb(2):f}%"

    def instructions(self, question: Question) -> str:
        return "Type a percentage, such as 40%."

    def placeholder(self, question: Question) -> str:
        return "type a percentage, such as 40%"


NUMBER = Number()
PERCENTAGE = Percentage()


def number_type_in_words(question: Question) -> Number:
    """The type of a number whose question has only its words to ask for a percentage.

    A lecturer's poll has no other way, and nor had the lessons that were written before that kind.
    """
    is_share = isinstance(question.answer, float) and 0 < question.answer <= 1
    return PERCENTAGE if is_share and "percentage" in question.prompt else NUMBER


def read_as_meant(question: Question, text: str) -> TypedNumber:
    """Read a number with the help of its question.

    The question's own unit may stand beside it. `4 out of 12` is 4 where a count is wanted.
    `40.000` is forty thousand if that makes it right, and otherwise forty.
    """
    text = without_unit_of(question.prompt, text)
    if isinstance(question.answer, int):
        text = without_total(text)
    grouped = read_number(without_grouping_dots(text))
    wanted = question.answer
    if isinstance(wanted, int | float) and _matches(grouped, wanted, question.within):
        return grouped
    return read_number(text)


def _hundredths(given: TypedNumber) -> TypedNumber:
    """The number as if it had been typed with a percent sign."""
    return TypedNumber(
        given.value / 100, given.last_place / 100, given.digits, has_percent_sign=True
    )


def _matches(given: TypedNumber, value: float, within: float = 0) -> bool:
    """Whether a number is near enough to `value`, or is `value` rounded or cut off."""
    if abs(given.value - Fraction(value)) <= Fraction(within) + _ROUNDING_ERROR:
        return True
    signs_differ = (value < 0) != (given.value < 0)
    if isinstance(value, int) or signs_differ or given.digits < _LEAST_DIGITS_ROUNDED:
        return False
    shortfall = abs(Fraction(value)) - abs(given.value)
    if abs(shortfall) <= given.last_place / 2 + _ROUNDING_ERROR:
        return True
    is_cut_off = 0 < shortfall < given.last_place - _ROUNDING_ERROR
    return is_cut_off and given.digits >= _LEAST_DIGITS_CUT_OFF


def _estimates(given: TypedNumber, slip: Slip, question: Question) -> bool:
    """A slip may be as rough as the answer may, if it is too far off to be a near miss."""
    value = cast(float, slip.value)
    is_far = abs(value - cast(float, question.answer)) > 2 * question.within
    return is_far and _matches(given, value, question.within)


def _exact_figure(given: TypedNumber, right: float) -> str:
    """The true figure if `given` is only an estimate of it, and otherwise nothing."""
    if _matches(given, right):
        return ""
    if given.has_percent_sign and 0 <= right <= 1:
        return percent(right)
    return show(right)


def _five_digits(value: float) -> str:
    """Trailing zeros are kept only where the value is rounded, to show how finely."""
    short = f"{value:.5g}"
    is_exact = abs(float(short) - value) < 1e-12
    return short if is_exact else f"{value:#.5g}"
