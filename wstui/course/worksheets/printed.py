"""A sheet for paper, and its worked answers: `question_sheet(sheet, STYLES["latex"])`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from wstui.course.practice.exercise import Exercise
from wstui.course.worksheets.sheets import Sheet, definitions_for, solution, wording
from wstui.render.export import latex, markdown
from wstui.render.table import Table
from wstui.util.text import count

DEFAULT_TITLE = "Working sets"
_LEAST_COLUMNS = 5
_GIVEN_ROWS = ("locality", "reference")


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


def question_sheet(sheet: Sheet, style: SheetStyle, title: str = DEFAULT_TITLE) -> str:
    definitions = definitions_for(exercise for _, exercise in sheet.questions)
    total = f"This sheet is worth {count(sheet.marks, 'mark')}."
    parts = [
        style.title(f"{title}: sheet {sheet.variant}"),
        style.blank("Name:"),
        style.paragraph(" ".join([total, *definitions])),
        *_questions(sheet, style, _space_to_answer),
    ]
    return style.document("\n\n".join(parts))


def answer_sheet(sheet: Sheet, style: SheetStyle, title: str = DEFAULT_TITLE) -> str:
    key = [
        (number, topic.title, solution(exercise), topic.marks)
        for number, (topic, exercise) in enumerate(sheet.questions, 1)
    ]
    parts = [
        style.title(f"{title}: answers to sheet {sheet.variant}"),
        style.table(Table(("question", "topic", "answer", "marks"), key)),
        *_questions(sheet, style, _worked_answer),
    ]
    return style.document("\n\n".join(parts))


def _questions(
    sheet: Sheet, style: SheetStyle, ending: Callable[[Exercise, SheetStyle], Iterator[str]]
) -> Iterator[str]:
    for number, (topic, exercise) in enumerate(sheet.questions, 1):
        options = [f"({letter}) {text}" for letter, text in exercise.question.lettered_choices]
        paragraphs = map(style.paragraph, [wording(exercise), *options])
        body = "\n\n".join([*paragraphs, *ending(exercise, style)])
        heading = f"Question {number}: {topic.title} ({count(topic.marks, 'mark')})"
        yield style.question(heading, body)


def _space_to_answer(exercise: Exercise, style: SheetStyle) -> Iterator[str]:
    # The rows of a grid with only a few columns are nearly the answer.
    if exercise.has_picture and exercise.question.scene.t >= _LEAST_COLUMNS:
        yield style.table(_empty_grid(exercise.working[0]))
    yield style.blank("Answer:")


def _empty_grid(table: Table) -> Table:
    """A grid to work in. It keeps neither title nor notes, which could give the answer."""
    rows = [row if row[0] in _GIVEN_ROWS else row[:1] for row in table.rows]
    return replace(table, rows=rows, title="", notes=())


def _worked_answer(exercise: Exercise, style: SheetStyle) -> Iterator[str]:
    explanation = style.paragraph(exercise.question.explanation)
    yield f"{style.strong(f'Answer: {solution(exercise)}.')} {explanation}"
    yield from (style.table(replace(table, title="")) for table in exercise.working)
