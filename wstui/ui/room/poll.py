"""A question put to the room: the count while it is open, then the tally and the answer."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from wstui.course.asking import next_reference_question
from wstui.course.marking import Marked, mark
from wstui.course.questions import LETTERS, Question
from wstui.course.values import show
from wstui.draw.glyphs import RIGHT
from wstui.draw.line import Line, beside, wrap
from wstui.draw.theme import FAINT, GOOD, KEY, PLAIN, STRONG
from wstui.errors import InputError
from wstui.scene import Scene
from wstui.ui.desk import Desk
from wstui.ui.dialogs.picker import Choice, Picker
from wstui.ui.layer import Command, Layer
from wstui.views.screen import Chrome, rule
from wstui.words import count

if TYPE_CHECKING:
    from wstui.ui.room.lectern import Lectern

_TALLY_ROWS = 5
_BAR = 20
# What the rest of a screen needs: its top and bottom lines, and the heart of a view.
_OTHER_ROWS = 11


@dataclass(eq=False)
class Voter:
    """One connection. A class may share a name and an address, so those alone are not enough."""

    name: str
    address: str
    seats: int = 0


def choose_poll(lectern: "Lectern") -> None:
    desk = lectern.desk

    def put(make: Callable[[], Question], leads_on: bool = False) -> None:
        question = make()
        if earlier := poll_on(desk):
            earlier.close()
        desk.show(replace(desk.scene, playing=False))
        desk.push(Poll(lectern, question, leads_on))

    def next_reference() -> Question:
        return next_reference_question(desk.scene, desk.library)

    choices = [
        Choice(
            "next reference",
            "What happens at the next reference?",
            partial(put, next_reference, leads_on=True),
            "About the scene on show: the working set, or in the Policies view the policy.",
        )
    ]
    desk.push(Picker(desk, "Put a question to the room", choices))


def poll_on(desk: Desk) -> "Poll | None":
    return next((layer for layer in desk.layers if isinstance(layer, Poll)), None)


class Poll(Layer):
    """The lecturer's screen is projected, so it keeps the answer back just as the watchers' do."""

    modal = public = True

    def __init__(self, lectern: "Lectern", question: Question, leads_on: bool) -> None:
        """With `leads_on`, the lecture goes on from the scene that the answer reveals."""
        super().__init__(lectern.desk)
        self._lectern, self.question, self._leads_on = lectern, question, leads_on
        self.answers: dict[Voter, Marked] = {}
        self.revealed = False

    def welcome(self, voter: Voter) -> None:
        """Someone who answered, left and has come back still has that answer."""
        for other in self.answers:
            same = (other.name, other.address) == (voter.name, voter.address)
            if same and not other.seats and voter not in self.answers:
                self.answers[voter] = self.answers.pop(other)
                return

    def awaits(self, voter: Voter) -> bool:
        return not self.revealed and voter not in self.answers

    def answer(self, voter: Voter, text: str) -> None:
        if not self.awaits(voter):
            raise InputError("Each student answers once.")
        self.answers[voter] = mark(self.question, text)
        self.desk.wake()

    def commands(self) -> Sequence[Command]:
        if self.revealed:
            own = [Command(("enter", "escape", "pagedown"), "end the poll", self.close, "go on")]
        else:
            own = [
                Command(("enter", "Q", "pagedown"), "reveal", self._reveal, "reveal the answer"),
                Command(("escape",), "withdraw the question", self.close, "withdraw"),
            ]
        return [*own, *self._lectern.commands()]

    def _reveal(self) -> None:
        self.revealed = True
        if self._leads_on:
            self.desk.show(self.question.revealed)

    def scene(self, scene: Scene) -> Scene:
        return self.question.revealed if self.revealed else self.question.scene

    def dress(self, chrome: Chrome, width: int, height: int) -> Chrome:
        prompt = wrap(width, (self.question.prompt, STRONG))
        body = self._results(width, height - _OTHER_ROWS - 1, prompt) if self.revealed else []
        lines = body or [*prompt, *self._choices(width), Line(), self._turnout()]
        return replace(chrome, title=Line(("Poll", STRONG)), panel=[rule(width), *lines])

    def _choices(self, width: int) -> list[Line]:
        lettered = list(zip(LETTERS, self.question.choices, strict=False))
        row = Line(*(Line((f"({letter}) ", KEY), text, "   ") for letter, text in lettered))
        if row.width <= width:
            return [row] if lettered else []
        return [
            line
            for letter, text in lettered
            for line in beside([Line((f"({letter})", KEY))], 4, wrap(width - 4, text))
        ]

    def _turnout(self) -> Line:
        answered = len(self.answers)
        everyone = max(answered, self._lectern.guests)
        return Line(_bar(answered, everyone), f"  {answered} of {everyone} answered")

    def _results(self, width: int, rows: int, prompt: list[Line]) -> list[Line]:
        question, total = self.question, len(self.answers)
        right = sum(marked.right for marked in self.answers.values())
        answer = Line("The answer is ", (question.solution.removesuffix("."), GOOD), ". ")
        score = f"{right} of {total} had it." if total else "Nobody answered."
        verdict, tally = wrap(width, answer, score), self._tally(width)
        lines = [*prompt[: max(1, rows - len(tally) - len(verdict))], *tally, *verdict]
        # Half an explanation would be worse than none.
        why = wrap(width, question.explanation) if question.explanation else []
        return lines + why if len(lines + why) <= rows else lines

    def _tally(self, width: int) -> list[Line]:
        """The commonest answers. The right one is there however few gave it."""
        if not self.answers:
            return []
        solution = (show(self.question.answer), True)
        votes = Counter((marked.answer, marked.right) for marked in self.answers.values())
        ranked = [answer for answer, _ in votes.most_common() if answer != solution]
        shown = ranked if len(ranked) < _TALLY_ROWS else ranked[: _TALLY_ROWS - 2]
        rows = [(*answer, votes[answer]) for answer in (solution, *shown)]
        rows.sort(key=lambda row: -row[2])
        if rest := ranked[len(shown) :]:
            rows.append((count(len(rest), "other answer"), False, sum(votes[a] for a in rest)))
        column = min(width - _BAR - 14, max(Line(text).width for text, _, _ in rows))
        return [
            Line((RIGHT, GOOD) if right else " ", " ")
            .extend(Line((text, GOOD if right else PLAIN)).cropped(column))
            .at(column + 4, _bar(number, len(self.answers), right))
            .add(f" {number:3} {number / len(self.answers):5.0%}")
            for text, right, number in rows
        ]


def _bar(number: int, total: int, right: bool = False) -> Line:
    cells = max(1, round(_BAR * number / total)) if number else 0
    return Line(("■" * cells, GOOD if right else KEY), ("·" * (_BAR - cells), FAINT))
