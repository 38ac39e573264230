"""Proving a lesson: each step starts unsolved, its solution passes, and it fits the screen.

It draws with the same overlay that learners see, so the two cannot disagree.
"""

from collections.abc import Iterator
from dataclasses import replace

from wstui.course.lessons.files import Lesson
from wstui.course.lessons.goals import Goal
from wstui.course.lessons.layout import every_page_fits
from wstui.course.lessons.prose import fill
from wstui.course.lessons.steps import learned, task
from wstui.course.marking import Marked, mark
from wstui.course.progress import Progress
from wstui.course.quantities.formulas import holds
from wstui.course.question import Question
from wstui.course.values import show
from wstui.render.glyphs import ascii_only
from wstui.render.line import Line
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.course.attempt import right_line, wrong_line
from wstui.ui.course.lesson import LessonOverlay
from wstui.ui.course.standing import closing_page
from wstui.ui.frame import LEAST_HEIGHT, LEAST_WIDTH, MARGIN
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.text import count
from wstui.views.base import COMPACT_ROWS, Area
from wstui.views.registry import view_named

_WIDTH = LEAST_WIDTH - 2 * MARGIN
# Between the top line and the footer.
_ROWS = LEAST_HEIGHT - 2
_LONGEST_TITLE = 41
# What a grid shows in its last column, unless that column is asked for.
_IN_THE_COLUMN = {
    "step": ("set", "size", "missing", "correct", "left"),
    "policies": ("contents", "victim", "fault"),
}


def problems(lesson: Lesson, cache: ResultCache) -> list[str]:
    """Each begins with a file and a line."""
    found = []
    for index in range(len(lesson.steps) + 1):
        try:
            if index < len(lesson.steps):
                with lesson.steps[index].place.blame():
                    _check_step(lesson, index, cache)
            else:
                _check_heading(lesson, cache)
        except InputError as error:
            found.append(str(error))
    return list(dict.fromkeys(found))


def _check_step(lesson: Lesson, index: int, cache: ResultCache) -> None:
    challenge = task(lesson, index, cache).challenge
    if isinstance(challenge, Goal):
        after, replies, explanation = _check_goal(challenge, cache)
    else:
        _check_question(lesson, index, challenge, cache)
        after, replies, explanation = challenge.revealed, [], challenge.explanation
    if isinstance(heard := task(lesson.by_ear, index, cache).challenge, Goal):
        _check_goal(heard, cache)
    for scene, key in ((challenge.scene, "scene"), (after, "then")):
        with lesson.steps[index].place.blame(key):
            view_named(scene.view).draw(scene, cache, Area(_WIDTH, COMPACT_ROWS))
    for ascii in (False, True):
        with ascii_only(ascii):
            taking = _opened(lesson, index, cache)
            wrong = [wrong_line(reply) for reply in replies]
            _check_fit(taking, _states(taking, wrong, explanation, after), ascii)


def _check_question(lesson: Lesson, index: int, question: Question, cache: ResultCache) -> None:
    step, scene = lesson.steps[index], question.scene
    in_column = step.script.answer.strip() in _IN_THE_COLUMN.get(scene.view, ())
    if in_column and not scene.asked and not step.script.predict:
        raise step.place.error("the grid shows the answer: give the scene asked = 1", "answer")
    if question.kind == "cells" and not every_page_fits(scene, cache):
        raise step.place.error("the string has too many pages to fill in", "scene")
    with step.place.blame("answer"):
        if not mark(question, question.solution).right:
            raise InputError(f"the answer {question.solution} is not marked right")
    for slip in question.slips[: len(step.script.wrong)]:
        if question.within and mark(question, show(slip.value)).right:
            raise step.place.error("a wrong answer lies within the tolerance", "within")


def _check_goal(goal: Goal, cache: ResultCache) -> tuple[Scene, list[str], str]:
    """The scene once it is solved, the replies it may give, and its explanation."""
    place, script = goal.step.place, goal.step.script
    with place.blame("solution"):
        solved = replace(goal.solved(cache), view=goal.scene.view)
    replies = []
    for part in script.goal:
        with place.blame("goal", part.when):
            if not holds(part.when, solved, cache):
                raise place.error(f"after the solution, {part.when} does not hold", "solution")
            replies.append(fill(part.reply, solved, cache))
    if goal.mark(goal.scene, cache).right:
        raise place.error("the goal already holds when the step starts", "goal")
    with place.blame("explain"):
        return goal.revealed(solved, cache), replies, goal.mark(solved, cache).reply


def _opened(lesson: Lesson, index: int, cache: ResultCache) -> LessonOverlay:
    progress = Progress(None)
    progress.visit(lesson.id, index)
    return LessonOverlay(Session(Scene(), cache), lesson, progress, lambda: None)


def _check_fit(taking: LessonOverlay, states: Iterator[tuple[str, str]], ascii: bool) -> None:
    for key, what in states:
        view = taking.view_rows(_WIDTH).least
        over = len(taking.panel(_WIDTH, _ROWS)) + view - _ROWS
        if over > 0:
            raise taking.lesson.steps[taking.index].place.error(
                f"with {what}, the step is {count(over, 'row')} too tall for "
                f"{LEAST_WIDTH}x{LEAST_HEIGHT}{' in ASCII' * ascii}: the view needs {view} rows, "
                f"which leaves {_ROWS - view - 1} for the words",
                key,
            )


def _states(
    taking: LessonOverlay, replies: list[Line], explanation: str, after: Scene
) -> Iterator[tuple[str, str]]:
    """Put the step in each state that could be its tallest."""
    assert taking.attempt
    for taking.attempt.feedback in (Line(), *replies):
        yield "text", "its longest hint or reply"
    taking.attempt.solved, taking.attempt.staged = Marked(True, "", explanation), after
    taking.attempt.feedback = right_line(explanation)
    yield "explain", "its explanation"


def _check_heading(lesson: Lesson, cache: ResultCache) -> None:
    if Line(lesson.title).width > _LONGEST_TITLE:
        raise lesson.place.error(f"a title has at most {_LONGEST_TITLE} characters", "title")
    learned(lesson, cache)
    for ascii in (False, True):
        with ascii_only(ascii):
            over = len(closing_page(lesson, (), cache, _WIDTH)) + 1 - _ROWS
        if over > 0:
            raise lesson.place.error(f"the last page is {count(over, 'row')} too tall", "learned")
