"""A question put to the room: the count while it is open, then the tally and the answer."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from wstui.course.marking import Marked, mark
from wstui.course.question import LETTERS, Question
from wstui.course.values import show
from wstui.render.glyphs import RIGHT
from wstui.render.line import Line, beside, wrap
from wstui.render.theme import FAINT, GOOD, KEY, PLAIN, STRONG
from wstui.state.scene import Scene
from wstui.ui.commands import Command
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.text import count

if TYPE_CHECKING:
    from wstui.classroom.screens.lecturer import Lectern

_TALLY_ROWS = 5
_BAR = 20
_LONGEST_LINE = 96
# What the rest of a screen needs: its top and bottom lines, and the heart of a view.
_OTHER_ROWS = 11


@dataclass(eq=False)
class Voter:
    """One connection. A class may share a name and an address, so those alone are not enough."""

    name: str
    address: str
    seats: int = 0


def poll_on(session: Session) -> "Poll | None":
    return next((overlay for overlay in session.overlays if isinstance(overlay, Poll)), None)


class Poll(Overlay):
    """The lecturer's screen is projected, so it keeps the answer back just as the watchers' do."""

    modal = public = True

    def __init__(
        self, lectern: "Lectern", question: Question, text: str = "", leads_on: bool = False
    ) -> None:
        """`text` sets the question up. With `leads_on`, the lecture goes on from its answer."""
        super().__init__(lectern.session)
        self._lectern, self.question, self._leads_on = lectern, question, leads_on
        self._text = text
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
        self.session.wake()

    def commands(self) -> Sequence[Command]:
        if self.revealed:
            own = [Command(("enter", "escape", "pagedown"), "end the poll", self.close, "go on")]
        else:
            own = [
                Command(("enter", "Q", "pagedown"), "reveal", self._reveal, "reveal the answer"),
                Command(("escape",), "withdraw the question", self.close, "withdraw"),
            ]
        return [*own, *self._lectern.commands(), Command(("q",), "quit", self.session.close)]

    def _reveal(self) -> None:
        self.revealed = True
        if self._leads_on:
            self.session.show(self.question.revealed)

    def scene(self, scene: Scene) -> Scene:
        return self.question.revealed if self.revealed else self.question.scene

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        prose, rows = min(width, _LONGEST_LINE), height - _OTHER_ROWS - 1
        prompt = wrap(prose, (self.question.prompt, STRONG))
        lines = (self._results if self.revealed else self._asking)(prose, rows, prompt)
        title = Line(("Poll", STRONG))
        return replace(
            chrome, title=title, aside=None, sheet=None, panel=[self._rule(width), *lines]
        )

    def _rule(self, width: int) -> Line:
        answered = len(self.answers)
        everyone = max(answered, self._lectern.guests)
        line = Line(("── ", FAINT), (f"{answered} of {everyone} answered ", STRONG))
        if not self.revealed:
            line.extend(_bar(answered, everyone), " ")
        return line.add("─" * (width - line.width), FAINT)

    def _asking(self, width: int, rows: int, prompt: list[Line]) -> list[Line]:
        text, asked = wrap(width, self._text) if self._text else [], prompt + self._choices(width)
        return text + [Line()] * (0 < len(text) < rows - len(asked) - 2) + asked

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
