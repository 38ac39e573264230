"""A poll on the screen: the count while it is open, and then the tally and the answer."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from wstui.classroom.description import Description
from wstui.classroom.polls import Poll
from wstui.course.question import Question
from wstui.render.glyphs import RIGHT
from wstui.render.line import Line, beside, wrap
from wstui.render.theme import FAINT, GOOD, KEY, PLAIN, STRONG
from wstui.state.scene import Scene
from wstui.ui.commands import Command
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session

_TALLY_ROWS = 5
_BAR_WIDTH = 20
# The columns of a tally's row that are neither its answer nor its bar.
_TALLY_MARGINS = 14
_MAX_LINE_WIDTH = 96
_LETTER_WIDTH = len("(a) ")
# What the rest of a screen needs: its top and bottom lines, the poll's rule, and a compact view.
_OTHER_ROWS = 12


class Lecturer(Protocol):
    """What a poll needs of the lecturer's overlay."""

    session: Session
    guests: int

    def commands(self) -> Sequence[Command]: ...


def poll_overlay(session: Session) -> "PollOverlay | None":
    return next((overlay for overlay in session.overlays if isinstance(overlay, PollOverlay)), None)


def poll_on(session: Session) -> Poll | None:
    overlay = poll_overlay(session)
    return overlay.poll if overlay else None


class PollOverlay(Overlay):
    """The lecturer's screen is projected, so it keeps the answer back just as the watchers' do."""

    modal = True
    public = True

    def __init__(
        self, lecturer: Lecturer, question: Question, text: str = "", moves_lecture: bool = False
    ) -> None:
        """`text` sets the question up. With `moves_lecture`, the lecture goes on from there."""
        super().__init__(lecturer.session)
        self.poll = Poll(question, question.prompt)
        self._lecturer = lecturer
        self._question = question
        self._text = text
        self._moves_lecture = moves_lecture

    def commands(self) -> Sequence[Command]:
        if self.poll.revealed:
            own = [Command(("enter", "escape", "pagedown"), "end the poll", self.close, "go on")]
        else:
            own = [
                Command(("enter", "Q", "pagedown"), "reveal", self._reveal, "reveal the answer"),
                Command(("escape",), "withdraw the question", self.close, "withdraw"),
            ]
        return [*own, *self._lecturer.commands(), Command(("q",), "quit", self.session.close)]

    def _reveal(self) -> None:
        self.poll.reveal()
        if self._moves_lecture:
            self.session.show(self._question.revealed)

    def scene(self, scene: Scene) -> Scene:
        return self._question.revealed if self.poll.revealed else self._question.scene

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        text_width = min(width, _MAX_LINE_WIDTH)
        rows = height - _OTHER_ROWS
        prompt = wrap(text_width, (self._question.prompt, STRONG))
        if self.poll.revealed:
            lines = self._result_lines(text_width, rows, prompt)
        else:
            lines = self._question_lines(text_width, rows, prompt)
        panel = [self._rule(width), *lines]
        return replace(chrome, title=Line(("Poll", STRONG)), aside=None, sheet=None, panel=panel)

    def describe(self) -> Description:
        """What every watcher's page shows. `WatcherControls` adds each guest's own part."""
        question = self._question
        description: Description = {
            "title": "Poll",
            "caption": self._text,
            "question": question.prompt,
        }
        if self.poll.revealed:
            tally = self.poll.tally(_TALLY_ROWS)
            description["tally"] = [(row.answer, row.votes, row.right) for row in tally]
            description["summary"] = self._verdict().text
        else:
            description["choices"] = question.lettered_choices
            description["summary"] = self._count()
        return description

    def _count(self) -> str:
        answered = len(self.poll.answers)
        return f"{answered} of {max(answered, self._lecturer.guests)} answered"

    def _verdict(self) -> Line:
        total = len(self.poll.answers)
        score = f"{self.poll.right_votes} of {total} had it." if total else "Nobody answered."
        return Line(
            "The answer is ", (self._question.solution.removesuffix("."), GOOD), ". ", score
        )

    def _rule(self, width: int) -> Line:
        answered = len(self.poll.answers)
        everyone = max(answered, self._lecturer.guests)
        line = Line(("── ", FAINT), (f"{self._count()} ", STRONG))
        if not self.poll.revealed:
            line.extend(_bar(answered, everyone), " ")
        return line.add("─" * (width - line.width), FAINT)

    def _question_lines(self, width: int, rows: int, prompt: list[Line]) -> list[Line]:
        asked = prompt + self._choice_lines(width)
        if not self._text:
            return asked
        text = wrap(width, self._text)
        if len(text) + len(asked) + 2 < rows:
            text.append(Line())
        return text + asked

    def _choice_lines(self, width: int) -> list[Line]:
        """On one row if they fit."""
        lettered = self._question.lettered_choices
        row = Line(*(Line((f"({letter}) ", KEY), text, "   ") for letter, text in lettered))
        if row.width <= width:
            return [row] if lettered else []
        lines = []
        for letter, text in lettered:
            label = Line((f"({letter})", KEY))
            lines += beside([label], _LETTER_WIDTH, wrap(width - _LETTER_WIDTH, text))
        return lines

    def _result_lines(self, width: int, rows: int, prompt: list[Line]) -> list[Line]:
        question = self._question
        total = len(self.poll.answers)
        verdict = wrap(width, self._verdict())
        tally = self._tally_lines(width) if total else []
        lines = [*prompt[: max(1, rows - len(tally) - len(verdict))], *tally, *verdict]
        # Half an explanation would be worse than none.
        why = wrap(width, question.explanation) if question.explanation else []
        return lines + why if len(lines + why) <= rows else lines

    def _tally_lines(self, width: int) -> list[Line]:
        tally = self.poll.tally(_TALLY_ROWS)
        total = len(self.poll.answers)
        longest = max(Line(row.answer).width for row in tally)
        answer_width = min(width - _BAR_WIDTH - _TALLY_MARGINS, longest)
        lines = []
        for answer, right, votes, _ in tally:
            line = Line((RIGHT, GOOD) if right else " ", " ")
            line.extend(Line((answer, GOOD if right else PLAIN)).cropped(answer_width))
            line.at(answer_width + 4, _bar(votes, total, right))
            lines.append(line.add(f" {votes:3} {votes / total:5.0%}"))
        return lines


def _bar(number: int, total: int, right: bool = False) -> Line:
    cells = max(1, round(_BAR_WIDTH * number / total)) if number else 0
    return Line(("■" * cells, GOOD if right else KEY), ("·" * (_BAR_WIDTH - cells), FAINT))
