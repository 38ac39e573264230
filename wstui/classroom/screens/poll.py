"""A poll on the screen: the count while it is open, then how the room is split, and the answer."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import dropwhile
from typing import Protocol

from wstui.classroom.description import Description
from wstui.classroom.polls import Poll, TallyRow, VoteStore
from wstui.course.own_questions import with_answer
from wstui.course.question import Question
from wstui.render.glyphs import RIGHT
from wstui.render.line import Line, wrap
from wstui.render.theme import FAINT, GOOD, KEY, PLAIN, STRONG
from wstui.state.scene import Scene
from wstui.ui.commands import Command
from wstui.ui.dialogs.prompt import Prompt
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.ui.slides.layout import caption_lines
from wstui.ui.slides.presenter import Presenter
from wstui.ui.slides.questions import answer_line, question_lines

_TALLY_ROWS = 5
_BAR_WIDTH = 20
# The columns of a tally's row that are neither its answer nor its bar.
_TALLY_MARGINS = 14
_MAX_LINE_WIDTH = 96
# What the rest of a screen needs: its top and bottom lines, the poll's rule, and a compact view.
_OTHER_ROWS = 12
_ALREADY_OPEN = "This slide's question is already open. Press enter when the class has voted."


class Lecturer(Protocol):
    """What a poll needs of the lecturer's overlay."""

    session: Session
    guests: int
    # Every round so far, for exporting. `store` is there if the class has a roster.
    polls: list[Poll]
    store: VoteStore | None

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
        self,
        lecturer: Lecturer,
        question: Question,
        text: str = "",
        on_reveal: Callable[[], object] = lambda: None,
        presenter: Presenter | None = None,
    ) -> None:
        """`text` sets the question up, and a slide's poll has the `presenter` that opened it.

        Raises InputError if the poll cannot be recorded.
        """
        super().__init__(lecturer.session)
        self._lecturer = lecturer
        self._text = text
        self._on_reveal = on_reveal
        self._presenter = presenter
        self._begin(Poll(question, lecturer.store))

    def _begin(self, poll: Poll) -> None:
        self.poll = poll
        self._lecturer.polls.append(poll)

    def commands(self) -> Sequence[Command]:
        poll = self.poll
        own = []
        if self._presenter and not poll.revealed:
            # The lecturer may press Q in order to open it, and must not give the answer away.
            say = partial(self.session.say, _ALREADY_OPEN)
            own.append(Command(("Q",), "the question is already open", say))
        if poll.revealed and self._presenter:
            own.append(Command(("pagedown",), "next step of the deck", self._go_on, "next step"))
        if poll.revealed:
            own.append(
                Command(("enter", "escape", "pagedown"), "end the poll", self.close, "end the poll")
            )
        else:
            word = "reveal the answer" if poll.has_right_answer else "show the result"
            own.append(Command(("enter", "Q", "pagedown"), "reveal", self._reveal, word))
        if not poll.closed:
            own.append(Command(("s",), "close the vote", poll.close, "show the split"))
        if poll.closed and not poll.has_right_answer:
            own.append(Command(("r",), "give the right answer", self._ask_answer, "right answer"))
        if poll.closed and not poll.shows_verdicts:
            own.append(Command(("a",), "vote again", self._ask_again, "ask again"))
        if not poll.revealed:
            own.append(Command(("escape",), "withdraw the question", self.close, "withdraw"))
        if self._presenter:
            own += self._presenter.notes_commands()
        return [*own, *self._lecturer.commands(), Command(("q",), "quit", self.session.close)]

    def _reveal(self) -> None:
        self.poll.reveal()
        self._on_reveal()

    def _go_on(self) -> None:
        assert self._presenter is not None
        self.close()
        self._presenter.turn(1)

    def _ask_again(self) -> None:
        self._begin(self.poll.again())

    def _ask_answer(self) -> None:
        """The screen is projected, so a question made on the spot gets its answer only now."""

        def accept(text: str) -> None:
            self.poll.settle(with_answer(self.poll.question, text))
            self._reveal()

        words = "its letter" if self.poll.question.choices else "a number"
        self.session.push(_AnswerPrompt(self.session, "The right answer", "", accept, words))

    def close(self) -> None:
        self.poll.close()
        super().close()

    def scene(self, scene: Scene) -> Scene:
        return self.poll.question.revealed if self.poll.revealed else self.poll.question.scene

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        text_width = min(width, _MAX_LINE_WIDTH)
        rows = height - _OTHER_ROWS
        if self.poll.closed:
            lines = self._result_lines(text_width, rows)
        else:
            lines = self._question_lines(text_width, rows)
        panel = [self._rule(width), *lines]
        if self._presenter:
            panel += self._presenter.notes_lines(chrome, width, height)
        # A slide of text stays on show, in place of a scene that has nothing to do with the poll.
        is_about_scene = self.poll.question.pages or (self._text and not self._presenter)
        sheet = None if is_about_scene or not chrome.sheet else _without_gaps(chrome.sheet)
        return replace(chrome, title=Line(("Poll", STRONG)), aside=None, sheet=sheet, panel=panel)

    def describe(self) -> Description:
        """What every watcher's page shows. `WatcherControls` adds each guest's own part."""
        question = self.poll.question
        description: Description = {
            "title": "Poll",
            "caption": self._text,
            "question": question.prompt,
        }
        if self.poll.closed:
            tally = self.poll.tally(_TALLY_ROWS)
            description["tally"] = [
                (f"{row.answer}{self._earlier(row)}", row.votes, row.right) for row in tally
            ]
            why = question.explanation if self.poll.revealed else ""
            description["summary"] = f"{self._verdict().text}\n{why}".strip()
        else:
            description["choices"] = question.lettered_choices
            description["summary"] = self._count()
        return description

    @property
    def _voters(self) -> int:
        """Some of those who answered may have left."""
        return max(len(self.poll.answers), self._lecturer.guests)

    def _count(self) -> str:
        count = f"{len(self.poll.answers)} of {self._voters} answered"
        return f"Asked again: {count}" if self.poll.earlier else count

    def _verdict(self) -> Line:
        poll = self.poll
        total = len(poll.answers)
        if not poll.shows_verdicts:
            return Line("The vote is closed." if total else "Nobody answered.")
        score = f"{poll.right_votes} of {total} had it." if total else "Nobody answered."
        if total and poll.earlier:
            score += f" Before, {poll.earlier.right_votes} of {len(poll.earlier.answers)} did."
        return Line(answer_line(poll.question), " ", score)

    def _rule(self, width: int) -> Line:
        line = Line(("── ", FAINT), (f"{self._count()} ", STRONG))
        if not self.poll.closed:
            line.extend(_bar(len(self.poll.answers), self._voters), " ")
        return line.add("─" * (width - line.width), FAINT)

    def _question_lines(self, width: int, rows: int) -> list[Line]:
        asked = question_lines(self.poll.question, width)
        if not self._text:
            return asked
        text = caption_lines(self._text, width) if self._presenter else wrap(width, self._text)
        if len(text) + len(asked) + 2 < rows:
            text.append(Line())
        return text + asked

    def _result_lines(self, width: int, rows: int) -> list[Line]:
        question = self.poll.question
        prompt = wrap(width, (question.prompt, STRONG))
        verdict = wrap(width, self._verdict())
        tally = self._tally_lines(width) if self.poll.answers else []
        lines = [*prompt[: max(1, rows - len(tally) - len(verdict))], *tally, *verdict]
        if not (self.poll.revealed and question.explanation):
            return lines
        # Half an explanation would be worse than none.
        why = wrap(width, question.explanation)
        return lines + why if len(lines + why) <= rows else lines

    def _earlier(self, row: TallyRow) -> str:
        voters = len(self.poll.earlier.answers) if self.poll.earlier else 0
        return f"  (was {row.earlier_votes / voters:.0%})" if voters else ""

    def _tally_lines(self, width: int) -> list[Line]:
        tally = self.poll.tally(_TALLY_ROWS)
        total = len(self.poll.answers)
        letters = {text: f"({letter}) " for letter, text in self.poll.question.lettered_choices}
        answers = [
            Line((letters.get(row.answer, "") + row.answer, GOOD if row.right else PLAIN))
            for row in tally
        ]
        margins = _TALLY_MARGINS + max(len(self._earlier(row)) for row in tally)
        answer_width = min(width - _BAR_WIDTH - margins, max(answer.width for answer in answers))
        lines = []
        for row, answer in zip(tally, answers, strict=True):
            line = Line((RIGHT, GOOD) if row.right else " ", " ", answer.cropped(answer_width))
            line.at(answer_width + 4, _bar(row.votes, total, row.right))
            lines.append(line.add(f" {row.votes:3} {row.votes / total:5.0%}{self._earlier(row)}"))
        return lines


class _AnswerPrompt(Prompt):
    """It leaves the tally on show, since that has the choices' letters."""

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        box = super().decorate_frame(chrome, width, height).panel
        return replace(chrome, panel=[*chrome.panel, *box])


def _without_gaps(sheet: Sequence[Line]) -> list[Line]:
    return [Line(), *dropwhile(lambda line: not line.text.strip(), sheet)]


def _bar(number: int, total: int, right: bool = False) -> Line:
    cells = max(1, round(_BAR_WIDTH * number / total)) if number else 0
    return Line(("■" * cells, GOOD if right else KEY), ("·" * (_BAR_WIDTH - cells), FAINT))
