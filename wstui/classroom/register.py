"""The students of a class that has a roster: who a personal code belongs to, and what they did.

It stands between the room and the gradebook's `Store`. If something cannot be saved, the lecturer
is told why, and the student is told only that it was not saved.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from wstui.classroom.polls import Poll, Voter
from wstui.classroom.workers.progress import apply_events
from wstui.course.progress import ProgressRecord
from wstui.course.question import Marked
from wstui.gradebook.store import POLL, SavedAnswer, Store
from wstui.util.errors import InputError

_NOT_SAVED = "Your answer could not be saved, so it does not count yet. Please tell your lecturer."


class Register:
    def __init__(self, store: Store, tell_lecturer: Callable[[str], None]) -> None:
        self._store = store
        self._tell_lecturer = tell_lecturer
        # A student is one voter, however many devices they join from.
        self.voters = {
            code: Voter(student.name, "", student=student.id)
            for code, student in store.codes().items()
        }

    @contextmanager
    def _saving(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self._tell_lecturer(f"An answer was not saved: {error}")
            raise InputError(_NOT_SAVED) from error

    def open_round(self, poll: Poll) -> tuple[int, dict[Voter, str]]:
        round, answers = self._store.open_round(poll.id)
        voters = {voter.student: voter for voter in self.voters.values()}
        return round, {
            voters[each.student]: each.typed for each in answers if each.student in voters
        }

    def save_votes(self, poll: Poll, votes: dict[Voter, tuple[str, Marked]]) -> None:
        answers = []
        for voter, (typed, marked) in votes.items():
            if not voter.student:
                raise InputError("Only students who joined with a personal code can answer.")
            answers.append(
                SavedAnswer(
                    student=voter.student,
                    activity=POLL,
                    item=poll.id,
                    round=poll.round,
                    question=poll.question.prompt,
                    typed=typed,
                    answer=marked.answer,
                    is_right=marked.right if poll.has_right_answer else None,
                    slip=marked.slip,
                )
            )
        with self._saving():
            self._store.add_answers(answers)

    def close_round(self, poll: Poll) -> None:
        # If this fails, the round is merely taken up again the next time that the poll is asked.
        with suppress(InputError):
            self._store.close_round(poll.id, poll.round)

    def progress(self, voter: Voter) -> ProgressRecord | None:
        if not voter.student:
            return None
        with self._saving():
            return self._store.progress(voter.student)

    def save_progress(self, voter: Voter, events: list[list[Any]]) -> None:
        with self._saving():
            record = self._store.progress(voter.student)
            self._store.save_work(voter.student, *apply_events(voter.student, record, events))
