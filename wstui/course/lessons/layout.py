"""Laying a lesson out on screen: the words under the view, and the opening and closing pages.

These functions only turn a `LessonRun` into lines. The screen draws what they return, and
`wstui learn --check` measures it, so the two cannot disagree about what fits.
"""

from collections.abc import Callable

from wstui.course.attempt import QuestionAttempt
from wstui.course.feedback import feedback_lines, right_line
from wstui.course.lessons.run import LessonRun
from wstui.render.layout import progress_bar, rule
from wstui.render.line import Line, beside, padded, wrap
from wstui.render.theme import BAD, FAINT, GOOD, KEY, PLAIN, STRONG
from wstui.state.cache import Pending
from wstui.util.errors import InputError
from wstui.util.text import count
from wstui.views.base import Area
from wstui.views.registry import view_named
from wstui.views.rows import ViewRows

# Longer lines of prose are hard to read, however wide the terminal is.
LONGEST_LINE = 96
TODAY = "Where you meet it today"
_MOST_DOTS = 14
_STEP_KEYS = (("PgUp", "back"), ("PgDn", "skip"), ("R", "restart"), ("L", "lessons"))
_RULE_ROWS = 1
# One blank line under the text, and one under the answer.
_GAP_ROWS = 2


def step_panel(
    run: LessonRun, question: list[Line], feedback: Line, view: ViewRows, area: Area
) -> list[Line]:
    """All that goes under the view, for a step that has been started.

    `question` is the prompt with the answer under it. The panel shares `area` with the view, and
    has blank lines only if the view can spare them.
    """
    attempt = run.attempt
    assert attempt is not None
    width = min(area.width, LONGEST_LINE)
    text = wrap(width, run.text)
    if run.is_reading:
        return [step_rule(run, area.width), *text]
    reply = feedback_lines(attempt.challenge, feedback, width)
    room = area.height - view.fair - _RULE_ROWS - len(question) - len(reply)
    # Once it is solved, a view without a grid has more to show, and the text has been read.
    gaps_wanted = 0 if view_named(attempt.challenge.scene.view).has_grid else _GAP_ROWS
    if attempt.finished and len(text) + gaps_wanted > room:
        text = []
    spare = room - view.extra - len(text)
    if isinstance(attempt, QuestionAttempt) and spare > _GAP_ROWS:
        # Keeping rows for the explanation too stops the view from moving when it comes.
        explanation = wrap(width, right_line(attempt.question.explanation))
        reply = padded(reply, min(len(explanation), len(reply) + spare - _GAP_ROWS))

    lines = [step_rule(run, area.width), *text]
    if text and spare > 0:
        lines.append(Line())
        spare -= 1
    lines += question
    if spare > 0:
        lines.append(Line())
    return lines + reply


def step_rule(run: LessonRun, width: int) -> Line:
    """The line above a step: its number, a dot for each step, and the keys for moving on."""
    steps = len(run.lesson.steps)
    title = f"Step {run.index + 1} of {steps}"
    if run.at_opening:
        title = "The question"
    elif run.at_end:
        title = "What you have learned"
    line = Line(("── ", FAINT), (title, STRONG), " ")
    if steps <= _MOST_DOTS:
        unsolved = run.unsolved_steps
        for index in range(steps):
            line.extend(("○", PLAIN) if index in unsolved else ("●", GOOD))
    line.add(" ")
    keys = Line()
    if not (run.at_opening or run.at_end):
        for key, word in _STEP_KEYS:
            keys.extend(" ", (key, KEY), f" {word} ")
    keys.add("──", FAINT)
    gap = "─" * (width - line.width - keys.width)
    return line.extend((gap, FAINT), keys).cropped(width)


def earlier_steps(run: LessonRun, width: int) -> list[list[Line]]:
    """Paragraphs for the rows that a tall terminal has left over, the most wanted first."""
    prose = min(width, LONGEST_LINE)
    paragraphs = [
        [Line(), *wrap(prose, (f"Step {index + 1}. ", STRONG), taught)]
        for index, taught in sorted(run.taught.items(), reverse=True)
        if index < run.index
    ]
    if run.lesson.heading.question:
        try:
            question, today = run.opening_words()
        except (Pending, InputError):
            return []
        paragraphs.append([Line(), *wrap(prose, ("The question. ", STRONG), question)])
        if today:
            paragraphs.append([Line(), *wrap(prose, (f"{TODAY}. ", STRONG), today)])
    if paragraphs:
        paragraphs[0] = [Line(), rule(width, "Earlier in this lesson"), *paragraphs[0][1:]]
    return paragraphs


def page_or_reason(
    page: Callable[[LessonRun, int], list[Line]], run: LessonRun, width: int
) -> list[Line]:
    """A page; or, if its figures are not ready or have a mistake, a progress bar or the error."""
    try:
        return page(run, width)
    except Pending as pending:
        return [Line(), progress_bar(pending.job, width)]
    except InputError as error:
        return [Line(), *wrap(width, (str(error), BAD))]


def opening_page(run: LessonRun, width: int) -> list[Line]:
    """The question that the lesson answers, and where the learner meets it today."""
    question, today = run.opening_words()
    lines = [Line(), *wrap(width, (question, STRONG)), Line()]
    if today:
        lines += [Line((TODAY, KEY)), *wrap(width, today), Line()]
    steps = count(len(run.lesson.steps), "step")
    minutes = count(run.lesson.heading.minutes, "minute")
    length = f"This lesson has {steps} and takes about {minutes}. "
    return [*lines, *wrap(width, length, "Press ", ("enter", KEY), " to begin.")]


def closing_page(run: LessonRun, width: int) -> list[Line]:
    """What was learned, which steps were skipped, and what comes next."""
    lines = [Line()]
    for point in run.learned_points():
        lines += [*beside([Line(("•", KEY))], 2, wrap(width - 2, point)), Line()]
    if run.unsolved_steps:
        lines += wrap(width, run.describe_unsolved(), " ", ("PgUp", KEY), " goes back.")
    else:
        lines.append(Line((run.describe_unsolved(), GOOD)))
    if run.leads_to_routes:
        lines.append(Line("Press ", ("enter", KEY), " to choose your route through the course."))
    elif later := run.next_lesson:
        lines.append(Line(("enter", KEY), f" goes on to lesson {later.number}: {later.title}."))
    return lines
