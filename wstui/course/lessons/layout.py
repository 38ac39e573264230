"""Laying a lesson out on screen: the words under the view, and the closing page.

These functions only turn a `LessonRun` into lines. The screen draws what they return, and
`wstui learn --check` measures it, so the two cannot disagree about what fits.
"""

from wstui.course.attempt import QuestionAttempt
from wstui.course.feedback import feedback_lines, right_line
from wstui.course.lessons.run import LessonRun
from wstui.render.layout import progress_bar
from wstui.render.line import Line, beside, padded, wrap
from wstui.render.theme import BAD, FAINT, GOOD, KEY, PLAIN, STRONG
from wstui.state.cache import Pending
from wstui.util.errors import InputError
from wstui.util.text import count, join_words
from wstui.views.base import Area
from wstui.views.registry import view_named
from wstui.views.rows import ViewRows

# Longer lines of prose are hard to read, however wide the terminal is.
LONGEST_LINE = 96
_MOST_DOTS = 16
_MOST_SKIPPED_NAMED = 8
_STEP_KEYS = (("PgUp", "back"), ("PgDn", "skip"), ("R", "restart"), ("L", "list"))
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
    title = "What you have learned" if run.at_end else f"Step {run.index + 1} of {steps}"
    line = Line(("── ", FAINT), (title, STRONG), " ")
    if steps <= _MOST_DOTS:
        unsolved = run.unsolved_steps
        for index in range(steps):
            line.extend(("○", PLAIN) if index in unsolved else ("●", GOOD))
    line.add(" ")
    keys = Line()
    if not run.at_end:
        for key, word in _STEP_KEYS:
            keys.extend(" ", (key, KEY), f" {word} ")
    keys.add("──", FAINT)
    gap = "─" * (width - line.width - keys.width)
    return line.extend((gap, FAINT), keys).cropped(width)


def closing_page(run: LessonRun, width: int) -> list[Line]:
    """What was learned, which steps were skipped, and what comes next."""
    try:
        points = run.learned_points()
    except Pending as pending:
        return [Line(), progress_bar(pending.job, width)]
    except InputError as error:
        return [Line(), *wrap(width, (str(error), BAD))]
    lines = [Line()]
    for point in points:
        lines += [*beside([Line(("•", KEY))], 2, wrap(width - 2, point)), Line()]
    if skipped := [str(index + 1) for index in run.unsolved_steps]:
        which = f"{count(len(skipped), 'step')}: {join_words(skipped, most=_MOST_SKIPPED_NAMED)}"
        lines.append(Line(f"You skipped {which}. ", ("PgUp", KEY), " goes back."))
    else:
        lines.append(Line(("You solved every step.", GOOD)))
    if later := run.next_lesson:
        lines.append(Line(("enter", KEY), f" goes on to lesson {later.number}: {later.title}."))
    return lines
