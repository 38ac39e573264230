"""A question put to the room, and the answers to it. `screens.poll` shows one.

poll = Poll(question)
poll.answer(voter, "1 2 4 6")
poll.tally(rows=5)
"""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from wstui.course.question import Marked, Question
from wstui.util.errors import InputError
from wstui.util.text import count


@dataclass(eq=False)
class Voter:
    """One visitor. A class may share a name and an address, so those alone do not identify one."""

    name: str
    address: str
    # How many of the room's guests are this voter.
    present: int = 0


class TallyRow(NamedTuple):
    answer: str
    right: bool
    votes: int


class Poll:
    def __init__(self, question: Question) -> None:
        self.question = question
        self.answers: dict[Voter, Marked] = {}
        self.revealed = False

    def awaits(self, voter: Voter) -> bool:
        return not self.revealed and voter not in self.answers

    def answer(self, voter: Voter, text: str) -> None:
        """Raises InputError if the text is not an answer, or if it is too late for one."""
        if not self.awaits(voter):
            raise InputError("Each student answers once.")
        self.answers[voter] = self.question.mark(text)

    def restore_answer(self, voter: Voter) -> None:
        """Someone who answered, left and has come back still has that answer."""
        if voter in self.answers:
            return
        for other in self.answers:
            if other.name == voter.name and other.address == voter.address and not other.present:
                self.answers[voter] = self.answers.pop(other)
                return

    def tally(self, rows: int) -> list[TallyRow]:
        """The commonest answers, and the right one however few gave it. The rest share a row."""
        solution = (self.question.answer_type.format(self.question.answer), True)
        votes = Counter((marked.answer, marked.right) for marked in self.answers.values())
        others = [answer for answer, _ in votes.most_common() if answer != solution]
        listed = others if len(others) < rows else others[: rows - 2]
        tally = [TallyRow(*answer, votes[answer]) for answer in (solution, *listed)]
        tally.sort(key=lambda row: row.votes, reverse=True)
        if rest := others[len(listed) :]:
            rest_votes = sum(votes[answer] for answer in rest)
            tally.append(TallyRow(count(len(rest), "other answer"), False, rest_votes))
        return tally
