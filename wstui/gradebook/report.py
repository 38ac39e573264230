"""What a class did, as the tables of `wstui results`."""

from collections import Counter
from typing import NamedTuple

from wstui.course.lessons.catalog import course
from wstui.course.progress import ProgressRecord
from wstui.gradebook.roster import Student
from wstui.gradebook.store import POLL, SavedAnswer, Store
from wstui.render.table import Cell, Table

_SLIPS_LISTED = 10


class StudentTotals(NamedTuple):
    """One student's totals. The fields are the keys in JSON and the columns in CSV."""

    id: str
    name: str
    email: str
    polls_answered: int
    polls_right: int
    lessons_done: int
    steps_solved: int
    practice_answered: int
    practice_right: int


class CommonSlip(NamedTuple):
    # How many students made it, however often each did.
    students: int
    where: str
    question: str
    # Its name if it is a known one, and otherwise the wrong answer itself.
    slip: str


class ClassReport:
    def __init__(self, store: Store) -> None:
        self._answers = store.answers()
        self._progress = {student: store.progress(student.id) for student in store.students()}
        polls = [answer for answer in self._answers if answer.activity == POLL]
        # Each poll's question, by its id, in the order in which they were asked.
        self.polls = {answer.item: answer.question for answer in polls}
        # If a poll was asked again, a student's latest answer is the one that counts.
        self._votes = {(answer.student, answer.item): answer for answer in polls}

    @property
    def summaries(self) -> list[StudentTotals]:
        return [self._summary(*pair) for pair in self._progress.items()]

    def _votes_of(self, student: Student) -> list[SavedAnswer | None]:
        return [self._votes.get((student.id, poll)) for poll in self.polls]

    def _summary(self, student: Student, progress: ProgressRecord) -> StudentTotals:
        votes = [vote for vote in self._votes_of(student) if vote]
        return StudentTotals(
            *student,
            polls_answered=len(votes),
            polls_right=sum(bool(vote.is_right) for vote in votes),
            lessons_done=sum(lesson.done for lesson in progress.lessons),
            steps_solved=sum(len(lesson.solved) for lesson in progress.lessons),
            practice_answered=sum(score.right + score.wrong for score in progress.practice),
            practice_right=sum(score.right for score in progress.practice),
        )

    @property
    def slips(self) -> list[CommonSlip]:
        """The commonest first."""
        wrong = [answer for answer in self._answers if answer.is_right is False]
        made = {(_slip(answer), answer.student): None for answer in wrong}
        counts = Counter(slip for slip, _ in made if slip)
        return [CommonSlip(students, *slip) for slip, students in counts.most_common()]

    def students_table(self) -> Table:
        header = ("name", "id", "polls right", "lessons done", "steps", "practice right")
        rows = [
            (
                each.name,
                each.id,
                f"{each.polls_right} of {each.polls_answered}",
                each.lessons_done,
                each.steps_solved,
                f"{each.practice_right} of {each.practice_answered}",
            )
            for each in self.summaries
        ]
        return Table(header, rows, "Who did what")

    def slips_table(self) -> Table:
        return Table(CommonSlip._fields, self.slips[:_SLIPS_LISTED], "The commonest slips")

    def gradebook(self) -> Table:
        """A row for each student: the totals, and then a column for each poll and each lesson."""
        begun = [lesson.id for progress in self._progress.values() for lesson in progress.lessons]
        lessons = sorted(set(begun), key=_lesson_name)
        polls = [f"poll {n}: {question}" for n, question in enumerate(self.polls.values(), 1)]
        header = [*StudentTotals._fields, *polls, *map(_lesson_name, lessons)]
        rows: list[list[Cell]] = []
        for student, progress in self._progress.items():
            # To answer a poll that has no right answer earns its mark.
            marks = [vote and int(vote.is_right is not False) for vote in self._votes_of(student)]
            done = [int(progress.lesson(id).done) for id in lessons]
            rows.append([*self._summary(student, progress), *marks, *done])
        return Table(header, rows)


def _lesson_name(id: str) -> str:
    number = next((lesson.number for lesson in course() if lesson.id == id), None)
    return f"lesson {id}" if number is None else f"lesson {number:02}: {id}"


def _slip(answer: SavedAnswer) -> tuple[str, str, str] | None:
    """Where it was made, in what question, and what it was."""
    if answer.activity == "practice":
        # Every student gets other figures, so only a slip that has a name can be counted.
        return (f"practice: {answer.item}", "", answer.slip) if answer.slip else None
    where = POLL if answer.activity == POLL else f"{answer.activity}: {answer.item}"
    return where, answer.question, answer.slip or f"answered {answer.answer}"
