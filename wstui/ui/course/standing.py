"""How far the learner is through a lesson: the rule above each step, and the closing page."""

from collections.abc import Collection

from wstui.course.lessons.files import Lesson, following
from wstui.course.lessons.steps import learned
from wstui.render.layout import progress_bar
from wstui.render.line import Line, beside, wrap
from wstui.render.theme import BAD, FAINT, GOOD, KEY, PLAIN, STRONG
from wstui.state.cache import Pending, ResultCache
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

_MOST_DOTS = 16
_KEYS = (("PgUp", "back"), ("PgDn", "skip"), ("R", "restart"), ("L", "list"))


def step_rule(lesson: Lesson, solved: Collection[int], index: int, width: int) -> Line:
    steps = len(lesson.steps)
    title = f"Step {index + 1} of {steps}" if index < steps else "What you have learned"
    line, keys = Line(("── ", FAINT), (title, STRONG), " "), Line()
    for step in range(steps if steps <= _MOST_DOTS else 0):
        line.extend(("●", GOOD) if step in solved else ("○", PLAIN))
    for key, word in _KEYS if index < steps else ():
        keys.extend(" ", (key, KEY), f" {word} ")
    gap = "─" * (width - line.width - keys.width - 3)
    return line.extend(" ", (gap, FAINT), keys, ("──", FAINT)).cropped(width)


def closing_page(
    lesson: Lesson, solved: Collection[int], cache: ResultCache, width: int
) -> list[Line]:
    try:
        points = learned(lesson, cache)
    except Pending as pending:
        return [Line(), progress_bar(pending.job, width)]
    except InputError as error:
        return [Line(), *wrap(width, (str(error), BAD))]
    lines = [Line()]
    for point in points:
        lines += [*beside([Line(("•", KEY))], 2, wrap(width - 2, point)), Line()]
    if skipped := [str(step + 1) for step in range(len(lesson.steps)) if step not in solved]:
        which = f"{count(len(skipped), 'step')}: {join_words(skipped, most=8)}"
        lines.append(Line(f"You skipped {which}. ", ("PgUp", KEY), " goes back."))
    else:
        lines.append(Line(("You solved every step.", GOOD)))
    if later := following(lesson):
        lines.append(Line(("enter", KEY), f" goes on to lesson {later.number}: {later.title}."))
    return lines
