"""The question of a slide's poll, and how any poll's question is laid out."""

from dataclasses import replace

from wstui.course.asking import next_reference_question, next_victim_question
from wstui.course.own_questions import choice_question, number_question, with_answer
from wstui.course.question import NO_ANSWER, Question
from wstui.decks.deck import SlidePoll
from wstui.render.line import Line, beside, wrap
from wstui.render.theme import GOOD, KEY, STRONG
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError

_LETTER_WIDTH = len("(a) ")
_FROM_THE_MODEL = {"next victim": next_victim_question, "next reference": next_reference_question}


def question_for(poll: SlidePoll, scene: Scene, cache: ResultCache) -> Question:
    if poll.kind in _FROM_THE_MODEL:
        if poll.choices or poll.answer != NO_ANSWER:
            raise InputError(f"a {poll.kind} poll has no choices or answer: the model gives them")
        # A slide may be holding an outcome back already, and then that is the one to ask for.
        known = replace(scene, t=max(1, scene.t - scene.asked))
        question = _FROM_THE_MODEL[poll.kind](known, cache)
    elif poll.kind == "number":
        question = number_question(poll.question, scene, poll.within)
    else:
        question = choice_question(poll.question, poll.choices, scene)
    if poll.answer != NO_ANSWER:
        text = poll.answer if isinstance(poll.answer, str) else f"{poll.answer:.15g}"
        try:
            question = with_answer(question, text)
        except InputError as error:
            raise InputError(f"the poll's answer cannot be {text!r:.40}. {error}") from None
    return replace(
        question,
        prompt=poll.question or question.prompt,
        explanation=poll.explain or question.explanation,
    )


def question_lines(question: Question, width: int) -> list[Line]:
    """The prompt, and then the choices, on one row if they fit."""
    lines = wrap(width, (question.prompt, STRONG))
    lettered = question.lettered_choices
    row = Line(*(Line((f"({letter}) ", KEY), text, "   ") for letter, text in lettered))
    if row.width <= width:
        return [*lines, row] if lettered else lines
    for letter, text in lettered:
        label = Line((f"({letter})", KEY))
        lines += beside([label], _LETTER_WIDTH, wrap(width - _LETTER_WIDTH, text))
    return lines


def answer_line(question: Question) -> Line:
    return Line("The answer is ", (question.displayed_solution.removesuffix("."), GOOD), ".")
