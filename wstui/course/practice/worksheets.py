"""Question sheets and their worked answers. Students get the same kinds of question, in one order,
each with numbers of their own.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice

from wstui.course.practice.exercise import Exercise, Form, drawn
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.practice.topics import Topic
from wstui.course.question import LETTERS
from wstui.render.export import latex, markdown
from wstui.render.table import Table
from wstui.util.progress import Work

CONVENTIONS = (
    "Time starts at 1. W(t,T) is the set of pages among the last T references, the current one "
    "included. A reference is missing if its page was not in the set just before it. First uses "
    "count as missing, and as faults."
)
# A form with few variants must come round again in the end, but the first question never does.
_REDRAWS = 20
_LEAST_COLUMNS = 5
_GIVEN_ROWS = ("locality", "reference")


@dataclass(frozen=True)
class Sheet:
    seed: int
    variant: int
    questions: tuple[tuple[Topic, Exercise], ...]


def _plan(seed: int, topics: Sequence[Topic], questions: int) -> list[tuple[Topic, Form]]:
    """No topic comes twice until all have come, and no form until all of its topic's have."""
    dice = SeededRandom(f"worksheet {seed}")
    forms = {topic: dice.shuffled(topic.forms) for topic in topics}
    rounds = (
        (topic, forms[topic][turn % len(topic.forms)])
        for turn in count()
        for topic in dice.shuffled(topics)
    )
    return sorted(islice(rounds, questions), key=lambda pair: topics.index(pair[0]))


def sheets(seed: int, variants: int, topics: Sequence[Topic], questions: int) -> Work[list[Sheet]]:
    """A variant depends only on those before it, so asking for more changes none."""
    plan, seen, made = _plan(seed, topics, questions), set[str](), []
    for variant in range(1, variants + 1):
        chosen = []
        for number, (topic, form) in enumerate(plan):
            dice = SeededRandom(f"worksheet {seed} {variant} {number}")
            for tries in count():
                exercise = drawn(form, dice)
                if exercise.given not in seen or (number and tries > _REDRAWS):
                    break
            seen.add(exercise.given)
            chosen.append((topic, exercise))
            yield (variant - 1 + number / len(plan)) / variants
        made.append(Sheet(seed, variant, tuple(chosen)))
    return made


@dataclass(frozen=True)
class Style:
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
    "markdown": Style(
        lambda text: f"# {markdown.escape(text)}",
        markdown.escape,
        lambda text: f"**{markdown.escape(text)}**",
        lambda text: f"{markdown.escape(text)} " + r"\_" * 24,
        lambda table: markdown.write_table(table).rstrip(),
        lambda heading, body: f"## {markdown.escape(heading)}\n\n{body}",
        lambda body: body + "\n",
    ),
    "latex": Style(
        lambda text: rf"\section*{{{latex.escape(text)}}}",
        latex.escape,
        lambda text: rf"\textbf{{{latex.escape(text)}}}",
        lambda text: rf"\medskip {latex.escape(text)} \rule[-2pt]{{7cm}}{{.4pt}}",
        lambda table: latex.fragment(table).rstrip(),
        lambda heading, body: (
            "\\bigskip\\begin{minipage}{\\linewidth}\\setlength{\\parskip}{6pt}\n"
            f"{{\\large\\bfseries {latex.escape(heading)}}}\n\n{body}\n\\end{{minipage}}"
        ),
        latex.document,
    ),
}


def question_sheet(sheet: Sheet, style: Style) -> str:
    opening = [style.blank("Name:"), style.paragraph(CONVENTIONS)]
    return _written(sheet, style, "questions", opening, _to_answer)


def answer_sheet(sheet: Sheet, style: Style) -> str:
    key = [
        (number, topic.title, _solution(exercise))
        for number, (topic, exercise) in enumerate(sheet.questions, 1)
    ]
    opening = [style.table(Table(("question", "topic", "answer"), key))]
    return _written(sheet, style, "answers", opening, _answered)


def _written(
    sheet: Sheet,
    style: Style,
    kind: str,
    opening: list[str],
    ending: Callable[[Exercise, Style], Iterator[str]],
) -> str:
    parts = [style.title(f"Working sets: {kind} for sheet {sheet.seed}, variant {sheet.variant}")]
    parts += opening
    for number, (topic, exercise) in enumerate(sheet.questions, 1):
        question = exercise.question
        options = [f"({a}) {text}" for a, text in zip(LETTERS, question.choices, strict=False)]
        said = [f"{exercise.given} {question.prompt}", *options]
        body = "\n\n".join([*map(style.paragraph, said), *ending(exercise, style)])
        parts.append(style.question(f"Question {number}: {topic.title}", body))
    return style.document("\n\n".join(parts))


def _to_answer(exercise: Exercise, style: Style) -> Iterator[str]:
    # The rows of a grid with only a few columns are nearly the answer.
    if exercise.pictured and exercise.question.scene.t >= _LEAST_COLUMNS:
        yield style.table(_emptied(exercise.working[0]))
    yield style.blank("Answer:")


def _emptied(table: Table) -> Table:
    """A grid to work in. It keeps neither title nor notes, which could give the answer."""
    rows = [row if row[0] in _GIVEN_ROWS else row[:1] for row in table.rows]
    return replace(table, rows=rows, title="", notes=())


def _solution(exercise: Exercise) -> str:
    question = exercise.question
    return " or ".join(
        replace(question, answer=a).solution
        for a in dict.fromkeys((question.answer, *question.also))
    )


def _answered(exercise: Exercise, style: Style) -> Iterator[str]:
    explanation = style.paragraph(exercise.question.explanation)
    yield f"{style.strong(f'Answer: {_solution(exercise)}.')} {explanation}"
    yield from (style.table(replace(table, title="")) for table in exercise.working)
