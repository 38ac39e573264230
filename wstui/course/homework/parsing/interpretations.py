"""One way of reading an answer, and how likely it is to be the way that was meant.

A parser finds the steps that were written. `with_times` gives each step its time, and judges the
result by its shape alone: in any policy's table, a column holds the page that has just been used,
and no page appears from nowhere.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from wstui.course.homework.answers import MOST_STEPS, AnswerColumn, AnswerKind, GivenAnswer, Problem
from wstui.course.values import Pages, show
from wstui.util.errors import InputError
from wstui.util.text import count, join_words

# A likelihood is made of these, which add up to 1.
_FOR_SHAPE = 0.6
_FOR_LENGTH = 0.25
_FOR_CLEAR_FORM = 0.15
_LEAST_SURE = 0.5
# Two columns that are further apart than this are not compared.
_FURTHEST_COMPARED = 50
_MOST_SHOWN = 24
_LONGEST_SET_SHOWN = 60
_UNLIKE_A_RUN = (
    "Its steps do not follow this string. Check the string, or label the rows t, reference, "
    "frame 1 and so on."
)


@dataclass(frozen=True)
class Interpretation:
    answer: GivenAnswer
    # Such as "a list of sizes".
    form: str
    # From 0 to 1.
    likelihood: float = 1
    # Why it may not be what was meant, if something had to be guessed.
    guessed: str = ""
    # The labels of rows that are not checked.
    unchecked: tuple[str, ...] = ()
    # How many of a table's rows have a known label. None if it is not a table.
    known_labels: int | None = None

    @property
    def is_sure(self) -> bool:
        return self.likelihood >= _LEAST_SURE and not self.guessed

    @property
    def doubt(self) -> str:
        return self.guessed or _UNLIKE_A_RUN

    def described(self) -> str:
        """How the answer was read, and what was found in it."""
        words = f"Your answer was read as {self.form}. {' '.join(_contents(self.answer))}"
        if self.unchecked:
            words += f" Not checked: {join_words(self.unchecked, most=4)}."
        return words


def _contents(answer: GivenAnswer) -> Iterator[str]:
    columns = answer.columns
    times = [column.t for column in columns]
    if times and times != list(range(1, len(times) + 1)):
        yield f"{'Time' if len(times) == 1 else 'Times'}: {_listed(times)}."
    if sets := [column.pages for column in columns if column.pages is not None]:
        yield f"Pages: {_listed([_brief(pages) for pages in sets])}."
    if sizes := [column.size for column in columns if column.size is not None]:
        yield f"{'Size' if len(sizes) == 1 else 'Sizes'}: {_listed(sizes)}."
    if answer.fault_times is not None:
        yield f"Faults at: {_listed(answer.fault_times)}."
    elif any(column.fault for column in columns) or answer.kind == "fault_times":
        yield f"Faults at: {_listed([column.t for column in columns if column.fault])}."
    if answer.total is not None:
        yield f"Total: {answer.total:,}."


def _brief(pages: Pages) -> str:
    text = show(pages)
    return text if len(text) <= _LONGEST_SET_SHOWN else f"({count(len(pages), 'page')})"


def _listed(things: Sequence[object]) -> str:
    text = " ".join(map(str, things[:_MOST_SHOWN])) or "none"
    if len(things) > _MOST_SHOWN:
        text += f" and {len(things) - _MOST_SHOWN:,} more"
    return text


@dataclass(frozen=True)
class WrittenSteps:
    """Steps as they were written, before they have their times."""

    kind: AnswerKind
    form: str
    # Their own `t` means nothing yet.
    columns: Sequence[AnswerColumn]
    # The times, and the references, if these were written above the steps.
    times: Sequence[int] | None = None
    references: Sequence[str | None] | None = None
    # Whether labels, braces or the like leave no doubt about what sort of thing this is.
    has_clear_form: bool = True


def with_times(problem: Problem, steps: WrittenSteps) -> list[Interpretation]:
    """Each way of giving the steps their times. Raises InputError if there is none."""
    if not 1 <= len(steps.columns) <= MOST_STEPS:
        number = len(steps.columns)
        raise InputError(f"an answer has from 1 to {MOST_STEPS:,} steps, not {number:,}")
    readings = []
    complaints = []
    for times, words in _possible_times(problem, steps):
        if complaint := _miscopied(problem, times, steps.references):
            complaints.append(complaint)
            continue
        placed = [replace(column, t=t) for t, column in zip(times, steps.columns, strict=True)]
        # What stands before the first reference is the question's, and not the learner's.
        columns = tuple(column for column in placed if column.t > 0)
        if columns:
            is_one_time = len(columns) == 1 and steps.times is not None
            to_the_end = not is_one_time and _must_reach_the_end(problem, columns)
            answer = GivenAnswer(steps.kind, columns, to_the_end)
            chance = _likelihood(problem, answer, steps.has_clear_form)
            readings.append(Interpretation(answer, steps.form + words, chance))
    if not readings:
        raise InputError(complaints[0] if complaints else "the answer has no step after time 0")
    return readings


def _possible_times(problem: Problem, steps: WrittenSteps) -> Iterator[tuple[Sequence[int], str]]:
    number = len(steps.columns)
    if steps.times is not None:
        if steps.times[0] == 0 and steps.times[-1] < problem.length:
            yield [t + 1 for t in steps.times], ", with its times counted from 0"
        yield steps.times, ""
        return
    if steps.references and steps.references[0] is None:
        yield range(number), ", after a column for the start"
        return
    yield range(1, number + 1), ""
    history = len(problem.trace.history)
    if steps.references and history and number > history:
        yield range(1 - history, number + 1 - history), ", after columns for the history"
    if 1 < number < problem.length <= MOST_STEPS and not _shows_hits(steps.columns):
        times = _fault_times(problem, steps.columns)
        is_different = times != list(range(1, number + 1))
        if len(times) == number and is_different:
            yield times, ", with steps only at the faults"


def _miscopied(
    problem: Problem, times: Sequence[int], references: Sequence[str | None] | None
) -> str:
    for t, page in zip(times, references or (), strict=False):
        if page is None or t < 1:
            continue
        if t > problem.length:
            return f"the answer has more references than the string, which has {problem.length:,}"
        if page != problem.page_at(t):
            return (
                f"the answer has page {page} as reference {t}, but the string has page "
                f"{problem.page_at(t)} there. One of them was copied wrongly"
            )
    return ""


def _shows_hits(columns: Sequence[AnswerColumn]) -> bool:
    if any(column.fault is False or column.pages is None for column in columns):
        return True
    return any(earlier.pages == later.pages for earlier, later in pairwise(columns))


def _fault_times(problem: Problem, columns: Sequence[AnswerColumn]) -> list[int]:
    """When the faults come, going by the learner's own sets. There is at most one extra."""
    if not problem.policy.fixed_space:
        # Pages leave between the faults too, so the sets alone do not say.
        return problem.fault_times[: len(columns) + 1]
    times: list[int] = []
    held = problem.initial_pages
    for t in range(1, problem.length + 1):
        if problem.page_at(t) not in held and len(times) < len(columns):
            held = columns[len(times)].pages or frozenset()
            times.append(t)
    return times


def _must_reach_the_end(problem: Problem, columns: Sequence[AnswerColumn]) -> bool:
    """False for chosen times, and for a table of the faults when only hits are left."""
    times = [column.t for column in columns]
    if times[-1] >= problem.length:
        return times[0] == 1 and len(times) == times[-1]
    if len(columns) == 1:
        return True
    is_every_step = len(times) == times[-1]
    hits_are_empty = columns[-1].pages and any(column.pages is None for column in columns)
    if (_shows_hits(columns) and not hits_are_empty) or problem.length > MOST_STEPS:
        return is_every_step
    if not problem.policy.fixed_space:
        return is_every_step and times != problem.fault_times
    later = {problem.page_at(t) for t in range(times[-1] + 1, problem.length + 1)}
    if later <= (columns[-1].pages or frozenset()):
        return False
    return is_every_step or times == _fault_times(problem, columns)


def _likelihood(problem: Problem, answer: GivenAnswer, has_clear_form: bool) -> float:
    columns = answer.columns
    shapes = []
    previous = AnswerColumn(0, problem.initial_pages, len(problem.initial_pages))
    for column in columns:
        shapes.append(_shape(problem, previous, column))
        if column.pages is not None or column.size is not None:
            previous = column
    chance = _FOR_SHAPE * sum(shapes) / len(shapes)
    if columns[-1].t == problem.length or not answer.to_the_end:
        chance += _FOR_LENGTH
    if has_clear_form:
        chance += _FOR_CLEAR_FORM
    return chance


def _shape(problem: Problem, previous: AnswerColumn, column: AnswerColumn) -> float:
    """The share of the tests that the column passes. Any policy's columns pass them all."""
    if column.t > problem.length:
        return 0
    passed = []
    distance = column.t - previous.t
    if column.pages is not None:
        passed.append(problem.page_at(column.t) in column.pages)
        if previous.pages is not None and distance <= _FURTHEST_COMPARED:
            used = {problem.page_at(t) for t in range(previous.t + 1, column.t + 1)}
            passed.append(column.pages <= previous.pages | used)
    elif column.size is not None:
        passed.append(1 <= column.size <= len(problem.trace.labels))
        if previous.size is not None:
            passed.append(column.size <= previous.size + distance)
    return sum(passed) / len(passed) if passed else 1
