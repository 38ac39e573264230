"""A mock paper on screen: a page for each question, and a last one for handing in and the report.

Once it is handed in, the same pages show the verdicts. The `Exam` keeps the answers and the marks.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.course.attempt import QuestionAttempt
from wstui.course.lessons.layout import LONGEST_LINE
from wstui.course.practice.exam import Exam, Item
from wstui.render.layout import rule
from wstui.render.line import Line, wrap
from wstui.render.table import table_lines
from wstui.render.theme import BAD, GOOD, STRONG
from wstui.ui.commands import Command
from wstui.ui.course.attempt import QuestionSetOverlay, ScreenQuestion, show_notices
from wstui.ui.frame import Chrome
from wstui.ui.session import Session
from wstui.util.errors import InputError

_HOW_TO_HAND_IN = (
    "Press enter to hand the paper in and see your marks, or PgUp to go back to the questions. "
    "Pressing esc leaves without any marks."
)
_NO_HINTS = "A mock exam has no hints. You will see the worked answers after you hand it in."
_HOW_TO_REVIEW = "Press enter to go through the questions, each with its worked answer."


class ExamOverlay(QuestionSetOverlay):
    modal = True
    attempt: ScreenQuestion | None

    def __init__(self, session: Session, exam: Exam, on_leave: Callable[[], object]) -> None:
        super().__init__(session, on_leave)
        self.exam = exam
        # Each keeps what has been typed on its page. None of them is ever submitted.
        self._boxes = [
            ScreenQuestion(session, QuestionAttempt(item.exercise.question)) for item in exam.items
        ]
        # An untouched grid has text too: its empty sets.
        self._blanks = [box.typed for box in self._boxes]
        self._last_page = len(exam.items)
        self._show(0)

    def _show(self, page: int) -> None:
        self._page = page
        self._refusal = ""
        is_open = page < self._last_page and not self.exam.is_handed_in
        self.attempt = self._boxes[page] if is_open else None
        if self.attempt:
            self.session.show(self.attempt.question.scene)

    def _turn_to(self, page: int) -> None:
        """The answer is kept on leaving its page, so one that cannot be read holds the page."""
        if self.attempt:
            typed = self.attempt.typed
            try:
                self.exam.items[self._page].answer(
                    "" if typed == self._blanks[self._page] else typed
                )
            except InputError as error:
                self._refusal = f"{error} To leave the question blank, delete your answer."
                self.attempt.select_answer()
                return
        self._show(page)

    def _hand_in(self) -> None:
        self.exam.hand_in()
        show_notices(self.session, self.exam.progress)

    def commands(self) -> Sequence[Command]:
        page = self._page
        last = self._last_page
        back = Command(("pageup",), "go back", partial(self._turn_to, max(0, page - 1)), "back")
        leave = Command(("escape",), "leave the paper", self.leave, "leave")
        quit = Command(("q",), "quit", self.session.close, "quit")
        if page < last:
            on = Command(("enter", "pagedown"), "go on", partial(self._turn_to, page + 1), "next")
            word = "marks" if self.exam.is_handed_in else "finish"
            end = Command(("escape",), "go to the last page", partial(self._turn_to, last), word)
            if self.attempt is None:
                return [on, back, end, quit]
            no_hint = Command(("?",), "there are no hints", partial(self.session.say, _NO_HINTS))
            return [*self.attempt.input_commands(), on, back, end, no_hint]
        if not self.exam.is_handed_in:
            return [Command(("enter",), "hand the paper in", self._hand_in, "hand in"), back, leave]
        review = Command(("enter", "pagedown"), "review", partial(self._show, 0), "review")
        return [review, leave, quit]

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        chrome = replace(chrome, title=Line(("Mock exam", STRONG)), aside=None)
        prose = min(width, LONGEST_LINE)
        if self._page == self._last_page:
            return replace(chrome, sheet=self._last_lines(prose))
        item = self.exam.items[self._page]
        lines = [rule(width, self.exam.heading(item)), *wrap(prose, item.exercise.given), Line()]
        if self.attempt is None:
            return replace(chrome, sheet=[*lines, *_review(item, prose, height - len(lines) - 2)])
        lines += [*self.attempt.question_lines(prose), *wrap(prose, self._refusal)]
        if item.exercise.has_picture:
            return replace(chrome, panel=lines)
        return replace(chrome, sheet=lines)

    def _last_lines(self, width: int) -> list[Line]:
        exam = self.exam
        if not exam.is_handed_in:
            return [Line(), *wrap(width, (exam.blanks, STRONG)), *wrap(width, _HOW_TO_HAND_IN)]
        return [
            *wrap(width, (exam.summary, STRONG)),
            Line(),
            *table_lines(exam.marks_table(), width),
            Line(),
            *wrap(width, exam.advice),
            *wrap(width, _HOW_TO_REVIEW),
        ]


def _review(item: Item, width: int, rows: int) -> list[Line]:
    """The question with its verdict, and those tables of its working for which there are rows."""
    question = item.exercise.question
    verdict, worked = item.review()
    lines = wrap(width, (question.prompt, STRONG))
    for letter, text in question.lettered_choices:
        lines += wrap(width, f"{letter}) {text}")
    lines += [*wrap(width, (verdict, GOOD if item.is_right else BAD)), *wrap(width, worked)]
    for table in item.exercise.working:
        working = [Line(), *table_lines(replace(table, title="", notes=()), width)]
        if len(lines) + len(working) <= rows:
            lines += working
    return lines
