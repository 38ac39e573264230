"""`wstui learn --check`: each step starts unsolved, its solution passes, and it fits the screen.

`find_problems` takes the lesson as a learner would, with a `LessonRun`, and measures each step
with the same `layout` that the screen draws.
"""

from collections.abc import Callable
from dataclasses import replace

from wstui.course.attempt import Attempt, QuestionAttempt
from wstui.course.feedback import result_line, wrong_line
from wstui.course.lessons.files import Lesson, LessonStep
from wstui.course.lessons.goals import Goal, GoalAttempt
from wstui.course.lessons.layout import closing_page, opening_page, step_panel
from wstui.course.lessons.prose import fill
from wstui.course.lessons.routes import routes_through
from wstui.course.lessons.run import OPENING, LessonRun
from wstui.course.lessons.steps import prepare_step
from wstui.course.progress import Progress
from wstui.course.quantities.formulas import holds
from wstui.course.question import Question
from wstui.render.glyphs import ascii_only
from wstui.render.line import Line, wrap
from wstui.state.cache import ResultCache
from wstui.util.errors import InputError
from wstui.util.text import count, join_words
from wstui.views.base import COMPACT_ROWS, Area
from wstui.views.registry import view_named

# The smallest terminal that the app runs in, and its room inside the margins, top line and footer.
SMALLEST_SCREEN = (80, 23)
SMALLEST_AREA = Area(78, 21)
_LONGEST_TITLE = 41


def find_problems(lesson: Lesson, cache: ResultCache) -> list[str]:
    """The first problem of each step and of the pages around them, each with its file and line."""
    problems = []
    for index in range(len(lesson.steps) + 1):
        run = LessonRun(lesson, Progress(None), cache)
        run.go_to(index)
        try:
            if run.at_end:
                _check_heading(run)
            else:
                with lesson.steps[index].section.blame():
                    _check_step(run)
        except InputError as error:
            problems.append(str(error))
    # A mistake in the lesson's own scene is found again by every step.
    return list(dict.fromkeys(problems))


def _check_step(run: LessonRun) -> None:
    step = run.lesson.steps[run.index]
    cache = run.cache
    attempt = run.start_step()
    replies = []
    if isinstance(attempt, GoalAttempt):
        replies = _check_goal(attempt.goal, cache)
    elif isinstance(attempt, QuestionAttempt):
        _check_question(attempt.question, step, cache)
    in_plain = prepare_step(run.lesson.worded_for_plain(), run.index, cache).challenge
    if isinstance(in_plain, Goal):
        _check_goal(in_plain, cache)

    _check_view(attempt, step, "scene", cache)
    for ascii in (False, True):
        with ascii_only(ascii):
            for feedback in (Line(), *map(wrong_line, replies)):
                _check_fit(run, attempt, feedback, ascii)

    solve(attempt, cache)
    if attempt.result is None:
        raise step.section.error("the solution does not meet the goal", "solution")

    for claim in step.script.claims:
        with step.section.blame("claims", claim):
            if not holds(claim, attempt.scene, cache):
                raise InputError(f"the claim {claim} does not hold once the step is solved")

    _check_view(attempt, step, "then", cache)
    for ascii in (False, True):
        with ascii_only(ascii):
            _check_fit(run, attempt, result_line(attempt.result), ascii)


def solve(attempt: Attempt, cache: ResultCache) -> None:
    """Submit the lesson's own solution."""
    if isinstance(attempt, GoalAttempt):
        solved = attempt.goal.solved_scene(cache)
        attempt.submit(replace(solved, view=attempt.goal.scene.view))
    elif isinstance(attempt, QuestionAttempt):
        attempt.submit(attempt.question.solution)


def _check_question(question: Question, step: LessonStep, cache: ResultCache) -> None:
    scene = question.scene
    section = step.section
    view = view_named(scene.view)
    is_shown = step.script.answer.strip() in view.column_answers
    if is_shown and not scene.asked and not step.script.predict:
        raise section.error("the grid shows the answer: give the scene asked = 1", "answer")
    if question.answer_type.needs_whole_grid and not view.every_page_fits(scene, cache):
        raise section.error("the string has too many pages to fill in", "scene")
    with section.blame("answer"):
        if not question.mark(question.solution).right:
            raise InputError(f"the answer {question.solution} is not marked right")
    for slip in question.slips[: len(step.script.wrong)]:
        if question.within and question.mark(question.answer_type.format(slip.value)).right:
            raise section.error("a wrong answer lies within the tolerance", "within")


def _check_goal(goal: Goal, cache: ResultCache) -> list[str]:
    """Returns the replies that it may give."""
    section = goal.step.section
    with section.blame("solution"):
        solved = replace(goal.solved_scene(cache), view=goal.scene.view)
    replies = []
    for condition in goal.step.script.goal:
        with section.blame("goal", condition.when):
            if not holds(condition.when, solved, cache):
                message = f"after the solution, {condition.when} does not hold"
                raise section.error(message, "solution")
            replies.append(fill(condition.reply, solved, cache))
    if goal.mark(goal.scene, cache).right:
        raise section.error("the goal already holds when the step starts", "goal")
    with section.blame("explain"):
        goal.mark(solved, cache)
    return replies


def _check_view(attempt: Attempt, step: LessonStep, key: str, cache: ResultCache) -> None:
    """The view must be able to draw the attempt's scene, which the step gives under `key`."""
    with step.section.blame(key):
        area = Area(SMALLEST_AREA.width, COMPACT_ROWS)
        view_named(attempt.scene.view).draw(attempt.scene, cache, area)


def _check_fit(run: LessonRun, attempt: Attempt, feedback: Line, ascii: bool) -> None:
    area = SMALLEST_AREA
    view = view_named(attempt.scene.view).min_rows(attempt.scene, run.cache, area.width)
    question = wrap(area.width, attempt.challenge.prompt) + _answer_lines(attempt, area.width)
    excess = len(step_panel(run, question, feedback, view, area)) + view.least - area.height
    if excess <= 0:
        return
    screen = "{}x{}".format(*SMALLEST_SCREEN)
    if ascii:
        screen += " in ASCII"
    is_explained = attempt.finished and not run.is_reading
    what = "its explanation" if is_explained else "its longest hint or reply"
    if run.is_reading:
        what = "its text"
    raise run.lesson.steps[run.index].section.error(
        f"with {what}, the step is {count(excess, 'row')} too tall for {screen}: the view needs "
        f"{view.least} rows, which leaves {area.height - view.least - 1} for the words",
        "explain" if is_explained else "text",
    )


def _answer_lines(attempt: Attempt, width: int) -> list[Line]:
    """The rows that the answer takes. A text box takes one, and so does a finished answer."""
    if not isinstance(attempt, QuestionAttempt):
        return []
    answer_input = attempt.question.answer_type.make_input(attempt.question)
    if answer_input is None or attempt.finished:
        return [Line()]
    return answer_input.lines(width)


def _check_heading(run: LessonRun) -> None:
    section = run.lesson.section
    if Line(run.lesson.title).width > _LONGEST_TITLE:
        raise section.error(f"a title has at most {_LONGEST_TITLE} characters", "title")
    if run.lesson.number is not None and run.lesson.heading.routes:
        routes = routes_through(run.lesson.number)
        if set(routes) != set(run.lesson.heading.routes):
            where = join_words(routes) or "no route"
            raise section.error(f"course/lessons/routes.py puts this lesson on {where}", "routes")
    _check_page(run, closing_page, "last", "learned")
    run.go_to(OPENING)
    if run.at_opening:
        _check_page(run, opening_page, "first", "question")


def _check_page(
    run: LessonRun, page: Callable[[LessonRun, int], list[Line]], which: str, key: str
) -> None:
    for ascii in (False, True):
        with ascii_only(ascii):
            rows = 1 + len(page(run, SMALLEST_AREA.width))  # with the rule above it
        excess = rows - SMALLEST_AREA.height
        if excess > 0:
            message = f"the {which} page is {count(excess, 'row')} too tall"
            raise run.lesson.section.error(message, key)
