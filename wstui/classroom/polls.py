"""A question put to the room, and the answers to it. `screens.poll` shows one.

    poll = Poll(question)
    poll.answer(voter, "1 2 4 6")
    second = poll.again()
    second.tally(rows=5)

`Poll.answer` is the only place where an answer is accepted, whichever way it came.
"""

import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from wstui.course.question import Marked, Question
from wstui.render.table import Cell, Table
from wstui.util.errors import InputError
from wstui.util.text import count


@dataclass(eq=False)
class Voter:
    """One visitor. A class may share a name and an address, so those alone do not identify one."""

    name: str
    address: str
    # How many of the room's guests are this voter.
    present: int = 0
    # The id of a student on the roster. Only such a voter's answers are recorded.
    student: str = ""


class TallyRow(NamedTuple):
    answer: str
    # False for every row until the answer has been revealed.
    right: bool
    votes: int
    # In the round before, if there was one.
    earlier_votes: int


class VoteStore(Protocol):
    """Where a class with a roster keeps its votes. `register.Register` is one."""

    def open_round(self, poll: "Poll") -> tuple[int, dict[Voter, str]]:
        """The round's number, and what was typed in it before the server last stopped."""

    def save_votes(self, poll: "Poll", votes: dict[Voter, tuple[str, Marked]]) -> None:
        """Raises InputError, with a message for the voter, if they are not saved."""

    def close_round(self, poll: "Poll") -> None: ...


def _id_of(question: Question) -> str:
    """The same whenever this question is asked, in this class or another."""
    # A question of the model's has pages, and its answer depends on the string.
    subject = (question.scene.source.value, question.solution) if question.pages else ()
    words = ascii((question.prompt, question.choices, subject))
    return hashlib.sha256(words.encode()).hexdigest()[:10]


class Poll:
    """One round of voting. Its `id` and its `round` together name it within a class."""

    def __init__(
        self, question: Question, store: VoteStore | None = None, earlier: "Poll | None" = None
    ) -> None:
        self.question = question
        self.id = _id_of(question)
        self.earlier = earlier
        self._store = store
        self.round: int = earlier.round + 1 if earlier else 1
        self._typed: dict[Voter, str] = {}
        if store:
            self.round, self._typed = store.open_round(self)
        self.answers = {voter: question.mark(text) for voter, text in self._typed.items()}
        # Voting may close before the answer is revealed, to show the room how it is split.
        self.closed = False
        self.revealed = False

    @property
    def has_right_answer(self) -> bool:
        """A poll may ask only for opinions. Nobody is then told that they were right or wrong."""
        return self.question.has_answer

    @property
    def shows_verdicts(self) -> bool:
        return self.revealed and self.has_right_answer

    def awaits(self, voter: Voter) -> bool:
        may_vote = not self._store or bool(voter.student)
        return may_vote and not self.closed and voter not in self.answers

    def answer(self, voter: Voter, text: str) -> None:
        """Raises InputError if the text is not an answer, or if it is too late for one."""
        if voter in self.answers:
            raise InputError("Each student answers once.")
        if self.closed:
            raise InputError("The voting has closed.")
        marked = self.question.mark(text)
        if self._store:
            self._store.save_votes(self, {voter: (text, marked)})
        self._typed[voter] = text
        self.answers[voter] = marked

    def reply_to(self, voter: Voter) -> str:
        """Why this voter's answer was right or wrong, once that may be told."""
        marked = self.answers.get(voter)
        if marked is None or not self.shows_verdicts:
            return ""
        question = self.question
        if question.choices and all(slip.value != marked.answer for slip in question.slips):
            # A wrong choice's own reply would only say to try another, and it is too late for that.
            return question.explanation
        return marked.reply

    def settle(self, question: Question) -> None:
        """Give the question its right answer after the vote, and mark every round again."""
        if self.earlier:
            self.earlier.settle(question)
        self.question = question
        for voter, text in self._typed.items():
            self.answers[voter] = _marked_leniently(question, text, self.answers[voter])
        if self._store:
            votes = {voter: (text, self.answers[voter]) for voter, text in self._typed.items()}
            self._store.save_votes(self, votes)

    def restore_answer(self, voter: Voter) -> None:
        """Someone who answered, left and has come back still has that answer."""
        if voter in self.answers or self._store:
            return
        for other in self.answers:
            if other.name == voter.name and other.address == voter.address and not other.present:
                self.answers[voter] = self.answers.pop(other)
                self._typed[voter] = self._typed.pop(other)
                return

    def close(self) -> None:
        if self._store and not self.closed:
            self._store.close_round(self)
        self.closed = True

    def reveal(self) -> None:
        self.close()
        self.revealed = True

    def again(self) -> "Poll":
        """The next round, in which everyone answers afresh."""
        self.close()
        return Poll(self.question, self._store, self)

    @property
    def right_votes(self) -> int:
        return sum(marked.right for marked in self.answers.values())

    def tally(self, rows: int) -> list[TallyRow]:
        """Every choice, in order. For other questions, the commonest answers in so many rows."""
        display = self.question.answer_type.display
        tally = self._full_tally(self.shows_verdicts)
        tally = [row._replace(answer=display(row.answer)) for row in tally]
        if self.question.choices or len(tally) <= rows:
            return tally
        # A right answer is listed however few gave it.
        kept = [row for row in tally if row.right][:1]
        kept += [row for row in tally if row not in kept][: rows - 1 - len(kept)]
        rest = [row for row in tally if row not in kept]
        others = TallyRow(
            count(len(rest), "other answer"),
            False,
            sum(row.votes for row in rest),
            sum(row.earlier_votes for row in rest),
        )
        return [*(row for row in tally if row in kept), others]

    def _full_tally(self, marks_right: bool) -> list[TallyRow]:
        question = self.question
        now = list(self.answers.values())
        before = list(self.earlier.answers.values()) if self.earlier else []
        votes = Counter(marked.answer for marked in now)
        earlier_votes = Counter(marked.answer for marked in before)
        answers = list(question.choices or votes + earlier_votes)
        right = set()
        if marks_right:
            right = {marked.answer for marked in (*now, *before) if marked.right}
            right = right or {question.answer_type.format(question.answer)}
            answers += right.difference(answers)
        if not question.choices:
            answers.sort(key=lambda answer: votes[answer] + earlier_votes[answer], reverse=True)
        return [TallyRow(each, each in right, votes[each], earlier_votes[each]) for each in answers]

    def table_rows(self) -> list[list[Cell]]:
        """This round's rows of `tally_table`."""
        total = len(self.answers)
        rows: list[list[Cell]] = []
        for answer, right, votes, _ in self._full_tally(self.has_right_answer):
            verdict = ("yes" if right else "no") if self.has_right_answer else None
            share = votes / total if total else None
            rows.append([self.id, self.question.prompt, self.round, answer, verdict, votes, share])
        return rows


def _marked_leniently(question: Question, text: str, before: Marked) -> Marked:
    """It is too late to ask for another digit, so an answer that is too rough is a wrong one."""
    try:
        return question.mark(text)
    except InputError:
        return before


def tally_table(polls: Iterable[Poll]) -> Table:
    """A row for each answer in each round, for a spreadsheet. It names nobody."""
    header = ["poll", "question", "round", "answer", "right", "votes", "share"]
    return Table(header, [row for poll in polls for row in poll.table_rows()])
