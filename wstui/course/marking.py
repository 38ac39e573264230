"""Whether an answer is right and, if not, which known slip would have led to it."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from typing import cast

from wstui.course.answers import Figure, read_choice, read_columns, read_number, read_pages
from wstui.course.question import DUPLICATES, Question, Slip
from wstui.course.values import Columns, Pages, Value, in_order, show
from wstui.render.numbers import percent
from wstui.state.scene import Mark
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

_EXACT = Fraction(1, 10**9)


@dataclass(frozen=True)
class Marked:
    right: bool
    # The same text however the answer was spelled, so that a tally can count it.
    answer: str
    # The explanation if it is right; otherwise what went wrong, without giving the answer.
    reply: str
    # The name of the slip, if it was a known one.
    slip: str = ""
    marks: tuple[Mark, ...] = ()
    # Where it is right only as an estimate, the true figure, in the form that was typed.
    exact: str = ""


def mark(question: Question, text: str) -> Marked:
    """Raises InputError for an answer that cannot be read, which should cost nothing."""
    return _MARKERS[question.kind](question, text)


def _slipped(slip: Slip) -> Marked:
    return Marked(False, show(slip.value), slip.reply, slip.name, slip.marks)


def _recognised(question: Question, value: Value) -> Marked | None:
    if value in (question.answer, *question.also):
        return Marked(True, show(value), question.explanation)
    return next((_slipped(slip) for slip in question.slips if slip.value == value), None)


def _choice(question: Question, text: str) -> Marked:
    choice = read_choice(text, question.choices)
    return _recognised(question, choice) or Marked(False, choice, "Look again, and try another.")


def _set(question: Question, text: str) -> Marked:
    given = read_pages(text, question.pages)
    pages, scene = frozenset(given), question.scene
    if repeated := in_order(page for page, times in Counter(given).items() if times > 1):
        slip = next((slip for slip in question.slips if slip.name == DUPLICATES), None)
        reply = f"You counted duplicates. A set holds page {repeated[0]} once, however often used."
        written = "{" + " ".join(in_order(given)) + "}"
        return Marked(False, written, reply, DUPLICATES, slip.marks if slip else ())
    wanted = cast(Pages, question.answer)
    marks = tuple(Mark(scene.t, page) for page in in_order(pages - wanted) if scene.asked)
    reply = difference(pages, wanted)
    if question.one_page:
        reply = f"It is not page {given[0]}." if len(given) == 1 else "Name one page."
    return _recognised(question, pages) or Marked(False, show(pages), reply, marks=marks)


def difference(given: Pages, wanted: Pages) -> str:
    extra, lacking = in_order(given - wanted), len(wanted - given)
    named = join_words(extra, most=4)
    wrong = f"Page {named} does not belong" if len(extra) == 1 else f"Pages {named} do not belong"
    left_out = f"have left out {count(lacking, 'page')}."
    if not extra:
        return f"You {left_out}"
    return f"{wrong}, and you {left_out}" if lacking else f"{wrong}."


def _cells(question: Question, text: str) -> Marked:
    wanted = cast(Columns, question.answer)
    given = tuple(map(frozenset, read_columns(text, question.pages, len(wanted))))
    if known := _recognised(question, given):
        return known
    column = next(column for column, pages in enumerate(given) if pages != wanted[column])
    t = question.scene.t - len(wanted) + 1 + column
    marks = tuple(Mark(t, page) for page in in_order(given[column] - wanted[column])) or (Mark(t),)
    reply = f"Look at time {t}. {difference(given[column], wanted[column])}"
    return Marked(False, show(given), reply, marks=marks)


def _number(question: Question, text: str) -> Marked:
    figure, wanted = read_number(text), cast(float, question.answer)
    if isinstance(wanted, float) and 0 < wanted <= 1 < figure.value:
        # A percentage without its sign.
        share = Figure(figure.value / 100, figure.last_place / 100, figure.significant)
        figure = share if _fits(share, wanted, question.within) else figure
    numeric = [slip for slip in question.slips if isinstance(slip.value, int | float)]
    slips = [slip for slip in numeric if _fits(figure, cast(float, slip.value))]
    for right in cast(tuple[float, ...], (wanted, *question.also)):
        if _fits(figure, right, question.within):
            if slips and not question.within and abs(figure.value - Fraction(right)) > _EXACT:
                raise InputError("Give one more digit, or a fraction: that could be a near miss.")
            form = percent if "%" in text and 0 <= right <= 1 else show
            exact = "" if _fits(figure, right) else form(right)
            return Marked(True, show(right), question.explanation, exact=exact)
    if slips := slips or [slip for slip in numeric if _estimates(figure, slip, question)]:
        return _slipped(slips[0])
    short, place = Fraction(wanted) - figure.value, figure.last_place
    if isinstance(wanted, float) and -place / 2 <= short < place < 1:
        raise InputError("That is too rough to mark. Give one more digit, or a fraction.")
    given = int(figure.value) if figure.value.denominator == 1 else float(figure.value)
    reply = f"That is too {'high' if given > wanted else 'low'}."
    if 0 < wanted < 1 < given <= 100:
        # As a percentage, it might well be too low.
        reply = f"The answer is less than 1. If you meant a percentage, write {given:g}%."
    return Marked(False, show(given), reply)


def _estimates(figure: Figure, slip: Slip, question: Question) -> bool:
    """A slip may be as rough as the answer may, if it is too far off to be a near miss."""
    value = cast(float, slip.value)
    far = abs(value - cast(float, question.answer)) > 2 * question.within
    return far and _fits(figure, value, question.within)


def _fits(figure: Figure, value: float, within: float = 0) -> bool:
    """Counts must be exact. Other values may be rounded to two digits, or cut off after three."""
    short = abs(Fraction(value)) - abs(figure.value)
    if abs(figure.value - Fraction(value)) <= Fraction(within) + _EXACT:
        return True
    if isinstance(value, int) or figure.significant < 2 or (value < 0) != (figure.value < 0):
        return False
    cut_off = figure.significant > 2 and 0 < short < figure.last_place - _EXACT
    return cut_off or abs(short) <= figure.last_place / 2 + _EXACT


_MARKERS = {"set": _set, "number": _number, "choice": _choice, "cells": _cells}
