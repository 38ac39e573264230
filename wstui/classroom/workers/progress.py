"""A student's progress on its way from a worker, which can write no file, to the server.

The worker keeps a `ReportedProgress`, and sends its `events` with the next frame. The server passes
them to `apply_events`, and saves the result before it lets the student see that frame.
"""

from typing import Any

from wstui.course.attempt import QuestionAttempt
from wstui.course.progress import Progress, ProgressRecord
from wstui.gradebook.store import SavedAnswer

_CHANGES = ("visit", "solve", "finish", "choose_route", "practise")


class ReportedProgress(Progress):
    def __init__(self, record: ProgressRecord) -> None:
        super().__init__(None)
        self.record = record
        # Each is a method's name, and then its arguments.
        self.events: list[list[object]] = []

    def visit(self, id: str, step: str) -> None:
        super().visit(id, step)
        self.events.append(["visit", id, step])

    def solve(self, id: str, step: str, following: str) -> None:
        super().solve(id, step, following)
        self.events.append(["solve", id, step, following])

    def finish(self, id: str) -> None:
        super().finish(id)
        self.events.append(["finish", id])

    def choose_route(self, name: str) -> None:
        super().choose_route(name)
        self.events.append(["choose_route", name])

    def practise(self, topic: str, right: bool) -> None:
        super().practise(topic, right)
        self.events.append(["practise", topic, right])

    def answered(self, activity: str, item: str, attempt: QuestionAttempt) -> None:
        if attempt.latest:
            question, typed, marked = attempt.latest
            verdict = [marked.answer, marked.right, marked.slip]
            self.events.append(["answered", activity, item, 0, question.prompt, typed, *verdict])


def apply_events(
    student: str, record: ProgressRecord, events: list[list[Any]]
) -> tuple[ProgressRecord, list[SavedAnswer]]:
    """Events are sent, and not the record, since a student may have two sessions at once."""
    progress = Progress(None)
    progress.record = record
    answers = []
    for name, *arguments in events:
        if name in _CHANGES:
            getattr(progress, name)(*arguments)
        else:
            answers.append(SavedAnswer(student, *arguments))
    return progress.record, answers
