"""A mock paper: questions with marks, which get no hint and no verdict until it is handed in.

The screen and --plain both drive an `Exam`. They call `answer` on its `items` in any order, and
then `hand_in`, after which they may show `summary`, `marks_table` and each item's `review`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from random import SystemRandom

from wstui.course.lessons.catalog import course
from wstui.course.practice.exercise import Exercise, draw_exercise
from wstui.course.practice.seeded_random import SeededRandom
from wstui.course.practice.topics import CORE, Topic, topics_named
from wstui.course.progress import Progress
from wstui.course.question import Marked
from wstui.render.table import Table
from wstui.util.text import count, join_words

# Each question of the usual paper is on one of the topics of its row.
_PLAN = (
    *CORE,
    "sets missing",
    "belady lfu arrays",
    "access-time tlb",
    "translation addresses",
    "write-backs aging nru wsclock",
    "thrashing demand allocation",
)
_LARGEST_SEED = 999_999
_LONGEST_ANSWER = 20


@dataclass
class Item:
    """One question of the paper, with the learner's answer to it."""

    number: int
    topic: Topic
    exercise: Exercise
    typed: str = ""
    _marked: Marked | None = None

    def answer(self, text: str) -> None:
        """Nothing leaves it blank. Raises InputError, and changes nothing, if it cannot be read."""
        text = text.strip()
        self._marked = self.exercise.question.mark(text) if text else None
        self.typed = text

    @property
    def is_right(self) -> bool:
        return self._marked is not None and self._marked.right

    @property
    def marks(self) -> int:
        return self.topic.marks if self.is_right else 0

    def review(self) -> list[str]:
        """The verdict, with the slip if it was a known one, and then the worked answer."""
        question = self.exercise.question
        if self._marked is None:
            verdict = "You left it blank."
        elif self._marked.right:
            verdict = f"You answered {self.typed}, which is right."
        else:
            slip = "" if self._marked.shows_working else self._marked.reply
            verdict = f"You answered {self.typed}, which is wrong. {slip}".strip()
        opening = "One right answer is" if question.also_right else "The answer is"
        return [verdict, f"{opening} {question.displayed_solution}. {question.explanation}"]

    @property
    def solution(self) -> str:
        """The right answer, in a few characters."""
        question = self.exercise.question
        solution = question.answer_type.short_solution(question)
        return f"such as {solution}" if question.also_right else solution


class Exam:
    """Without `topics` it is the usual paper. The same seed and topics give the same paper."""

    def __init__(
        self, progress: Progress, topics: Sequence[Topic] | None = None, seed: int | None = None
    ) -> None:
        self.progress = progress
        self.seed = SystemRandom().randint(1, _LARGEST_SEED) if seed is None else seed
        self.is_handed_in = False
        rng = SeededRandom(f"exam {self.seed}")
        if topics is None:
            chosen = [rng.pick(topics_named(row)) for row in _PLAN]
        else:
            chosen = list(islice(cycle(rng.shuffled(topics)), len(_PLAN)))
        self.items = [
            Item(number, topic, draw_exercise(rng.pick(topic.forms), rng))
            for number, topic in enumerate(chosen, 1)
        ]

    @property
    def most_marks(self) -> int:
        return sum(item.topic.marks for item in self.items)

    def heading(self, item: Item) -> str:
        return f"Question {item.number} of {len(self.items)}, for {count(item.topic.marks, 'mark')}"

    @property
    def blanks(self) -> str:
        """A sentence that says which questions have no answer yet."""
        blank = [str(item.number) for item in self.items if not item.typed]
        if not blank:
            return "You have answered every question."
        return f"You have not answered question{'s' if blank[1:] else ''} {join_words(blank)}."

    def hand_in(self) -> None:
        """The questions that were answered count towards the scores of practice."""
        self.is_handed_in = True
        for item in self.items:
            if item.typed:
                self.progress.practise(item.topic.name, item.is_right)

    @property
    def summary(self) -> str:
        marks = sum(item.marks for item in self.items)
        return f"You have {marks} of {self.most_marks} marks on the paper with seed {self.seed}."

    def marks_table(self) -> Table:
        rows = [
            (
                item.number,
                item.topic.title,
                item.typed[:_LONGEST_ANSWER] or "blank",
                item.solution,
                f"{item.marks} of {item.topic.marks}",
            )
            for item in self.items
        ]
        return Table(("no.", "topic", "your answer", "right answer", "marks"), rows)

    @property
    def advice(self) -> str:
        """The lessons to revisit, starting with the one on which most marks were lost."""
        lost: dict[int, int] = {}
        for item in self.items:
            if not item.is_right:
                lost[item.topic.lesson] = lost.get(item.topic.lesson, 0) + item.topic.marks
        if not lost:
            return "There is no lesson that you need to revisit."
        titles = {lesson.number: f" ({lesson.title})" for lesson in course()}
        order = sorted(lost, key=lambda number: -lost[number])
        lessons = join_words([f"{number}{titles.get(number, '')}" for number in order])
        return f"Revisit lesson{'s' if order[1:] else ''} {lessons}."
