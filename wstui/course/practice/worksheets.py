"""Printed question sheets and their worked answers, for `wstui worksheet`.

Every student gets the same kinds of question, in one order, with numbers of their own.
`make_sheets` sets the questions, and `question_sheet` and `answer_sheet` write them in a style.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice

from wstui.course.practice.exercise import Exercise, Form, draw_exercise
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.practice.topics import Topic
from wstui.render.export import latex, markdown
from wstui.render.table import Table
from wstui.util.progress import Work

CONVENTIONS = (
    "Time starts at 1. W(t,T) is the set of pages among the last T references, the current one "
    "included. A reference is missing if its page was not in the set just before it. First uses "
    "count as missing, and as faults."
)
# A form with few variants must come round again in the end, but the first question never does.
_MOST_REDRAWS = 20
_LEAST_COLUMNS = 5
_GIVEN_ROWS = ("locality", "reference")


@dataclass(frozen=True)
class Sheet:
    seed: int
    variant: int
    questions: tuple[tuple[Topic, Exercise], ...]


def _plan(seed: int, topics: Sequence[Topic], questions: int) -> list[tuple[Topic, Form]]:
    """No topic comes twice until all have come, and no form until all of its topic's have."""
    rng = SeededRandom(f"worksheet {seed}")
    forms = {topic: rng.shuffled(topic.forms) for topic in topics}
    rounds = (
        (topic, forms[topic][turn % len(topic.forms)])
        for turn in count()
        for topic in rng.shuffled(topics)
    )
    return sorted(islice(rounds, questions), key=lambda pair: topics.index(pair[0]))


def make_sheets(
    seed: int, variants: int, topics: Sequence[Topic], questions: int
) -> Work[list[Sheet]]:
    """A variant depends only on those before it, so asking for more changes none."""
    plan = _plan(seed, topics, questions)
    seen: set[str] = set()
    sheets = []
    for variant in range(1, variants + 1):
        chosen = []
        for number, (topic, form) in enumerate(plan):
            rng = SeededRandom(f"worksheet {seed} {variant} {number}")
            for tries in count():
                exercise = draw_exercise(form, rng)
                may_repeat = number > 0 and tries > _MOST_REDRAWS
                if exercise.given not in seen or may_repeat:
                    break
            seen.add(exercise.given)
            chosen.append((topic, exercise))
            yield (variant - 1 + number / len(plan)) / variants
        sheets.append(Sheet(seed, variant, tuple(chosen)))
    return sheets


@dataclass(frozen=True)
class SheetStyle:
    """How a format writes each part of a sheet. Text comes to it unescaped."""

    title: Callable[[str], str]
    paragraph: Callable[[str], str]
    strong: Callable[[str], str]
    # Words, followed by a line to write on.
    blank: Callable[[str], str]
    table: Callable[[Table], str]
    # A heading, and parts that are already written and should stay on one page.
    question: Callable[[str, str], str]
    document: Callable[[str], str]


STYLES = {
    "markdown": SheetStyle(
        title=lambda text: f"# {markdown.escape(text)}",
        paragraph=markdown.escape,
        strong=lambda text: f"**{markdown.escape(text)}**",
        blank=lambda text: f"{markdown.escape(text)} " + r"\_" * 24,
        table=lambda table: markdown.write_table(table).rstrip(),
        question=lambda heading, body: f"## {markdown.escape(heading)}\n\n{body}",
        document=lambda body: body + "\n",
    ),
    "latex": SheetStyle(
        title=lambda text: rf"\section*{{{latex.escape(text)}}}",
        paragraph=latex.escape,
        strong=lambda text: rf"\textbf{{{latex.escape(text)}}}",
        blank=lambda text: rf"\medskip {latex.escape(text)} \rule[-2pt]{{7cm}}{{.4pt}}",
        table=lambda table: latex.fragment(table).rstrip(),
        question=lambda heading, body: (
            "\\bigskip\\begin{minipage}{\\linewidth}\\setlength{\\parskip}{6pt}\n"
            f"{{\\large\\bfseries {latex.escape(heading)}}}\n\n{body}\n\\end{{minipage}}"
        ),
        document=latex.document,
    ),
}


def question_sheet(sheet: Sheet, style: SheetStyle) -> str:
    opening = [style.blank("Name:"), style.paragraph(CONVENTIONS)]
    return _write_sheet(sheet, style, "questions", opening, _space_to_answer)


def answer_sheet(sheet: Sheet, style: SheetStyle) -> str:
    key = [
        (number, topic.title, _solution(exercise))
        for number, (topic, exercise) in enumerate(sheet.questions, 1)
    ]
    opening = [style.table(Table(("question", "topic", "answer"), key))]
    return _write_sheet(sheet, style, "answers", opening, _worked_answer)


def _write_sheet(
    sheet: Sheet,
    style: SheetStyle,
    kind: str,
    opening: list[str],
    ending: Callable[[Exercise, SheetStyle], Iterator[str]],
) -> str:
    parts = [style.title(f"Working sets: {kind} for sheet {sheet.seed}, variant {sheet.variant}")]
    parts += opening
    for number, (topic, exercise) in enumerate(sheet.questions, 1):
        question = exercise.question
        options = [f"({letter}) {text}" for letter, text in question.lettered_choices]
        paragraphs = [f"{exercise.given} {question.prompt}", *options]
        body = "\n\n".join([*map(style.paragraph, paragraphs), *ending(exercise, style)])
        parts.append(style.question(f"Question {number}: {topic.title}", body))
    return style.document("\n\n".join(parts))


def _space_to_answer(exercise: Exercise, style: SheetStyle) -> Iterator[str]:
    # The rows of a grid with only a few columns are nearly the answer.
    if exercise.has_picture and exercise.question.scene.t >= _LEAST_COLUMNS:
        yield style.table(_empty_grid(exercise.working[0]))
    yield style.blank("Answer:")


def _empty_grid(table: Table) -> Table:
    """A grid to work in. It keeps neither title nor notes, which could give the answer."""
    rows = [row if row[0] in _GIVEN_ROWS else row[:1] for row in table.rows]
    return replace(table, rows=rows, title="", notes=())


def _solution(exercise: Exercise) -> str:
    question = exercise.question
    return " or ".join(
        replace(question, answer=answer).solution
        for answer in dict.fromkeys(question.right_answers)
    )


def _worked_answer(exercise: Exercise, style: SheetStyle) -> Iterator[str]:
    explanation = style.paragraph(exercise.question.explanation)
    yield f"{style.strong(f'Answer: {_solution(exercise)}.')} {explanation}"
    yield from (style.table(replace(table, title="")) for table in exercise.working)
