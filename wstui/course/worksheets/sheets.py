"""Sets the questions of a worksheet: `make_sheets(seed, variants, topics, questions)`.

Every student gets the same kinds of question, in one order, with numbers of their own.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count, islice

from wstui.course.practice.exercise import Exercise, Form, draw_exercise
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.practice.topics import Topic
from wstui.render.table import Table
from wstui.util.progress import Work

# A form with few variants must come round again in the end, but the first question never does.
_MOST_REDRAWS = 20
# Each definition, after the words that show that a question needs it.
_DEFINITIONS = {
    r"\b[Aa]t (what )?time|\bW\(|after (the reference at )?time": (
        "Time counts references, and the first reference is at time 1."
    ),
    r"\bW\(|\bwindow is\b|shortest window": (
        "The working set W(t,T) holds the pages of the last T references at time t, the current "
        "one included. T is called the window."
    ),
    r"\bmissing\b": (
        "A reference is missing if its page was not in the working set just before it, so the "
        "first use of a page is missing."
    ),
    r"\bfault": (
        "A fault is a reference to a page that is not in memory, so the first use of a page is a "
        "fault."
    ),
}


@dataclass(frozen=True)
class Sheet:
    """One student's questions. It does not hold the seed, so that no sheet can print it."""

    variant: int
    questions: tuple[tuple[Topic, Exercise], ...]

    @property
    def marks(self) -> int:
        return sum(topic.marks for topic, _ in self.questions)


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
        sheets.append(Sheet(variant, tuple(chosen)))
    return sheets


def wording(exercise: Exercise) -> str:
    """The whole question, without its options."""
    return f"{exercise.given} {exercise.question.prompt}"


def definitions_for(exercises: Iterable[Exercise]) -> list[str]:
    """The definitions that these questions use, and no others."""
    text = " ".join(map(wording, exercises))
    return [sentence for words, sentence in _DEFINITIONS.items() if re.search(words, text)]


def solution(exercise: Exercise) -> str:
    """The answer as a marker wants it, with any others that are as good."""
    question = exercise.question
    answers = dict.fromkeys(question.right_answers)
    return " or ".join(replace(question, answer=answer).solution for answer in answers)


def answer_key(sheets: Iterable[Sheet]) -> Table:
    """A row for each sheet and question, for whoever marks them."""
    rows = [
        (sheet.variant, number, topic.name, solution(exercise), topic.marks)
        for sheet in sheets
        for number, (topic, exercise) in enumerate(sheet.questions, 1)
    ]
    return Table(("sheet", "question", "topic", "answer", "marks"), rows)
