"""Practice on screen: a question at a time, under its string with every outcome hidden.

The `Drill` chooses the questions and keeps the score.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.course.feedback import feedback_lines
from wstui.course.lessons.layout import LONGEST_LINE
from wstui.course.practice.drill import Drill, describe_score
from wstui.course.practice.exam import Exam
from wstui.course.practice.topics import TOPICS, Topic, core_first, keywords
from wstui.course.progress import Progress
from wstui.render.layout import rule
from wstui.render.line import Line, wrap
from wstui.render.table import table_lines
from wstui.render.theme import STRONG
from wstui.state.scene import Scene
from wstui.ui.commands import Command, hints
from wstui.ui.course.attempt import QuestionSetOverlay, ScreenQuestion, show_notices
from wstui.ui.course.exam import ExamOverlay
from wstui.ui.course.footer import keeping_hint_and_escape
from wstui.ui.dialogs.picker import Choice, Picker
from wstui.ui.frame import Chrome
from wstui.ui.session import Session

# The title, the footer, and what a view draws besides its table's rows.
_ROWS_AROUND_TABLE = 5


def choose_topic(
    session: Session, progress: Progress, start: Callable[[Drill | Exam], object]
) -> None:
    def choice(title: str, note: str, topics: Sequence[Topic]) -> Choice:
        return Choice(title, note, lambda: start(Drill(progress, topics)))

    choices = [
        choice("Every topic", "most often those that you got wrong", TOPICS),
        Choice("Mock exam", "marks, and no hints", lambda: start(Exam(progress))),
    ]
    for topic in core_first(TOPICS):
        score = describe_score(progress.record.score(topic.name))
        listed = choice(topic.title, f"lesson {topic.lesson:<4}{score}".strip(), [topic])
        choices.append(replace(listed, keywords=keywords(topic)))
    session.push(Picker(session, "Practice", choices))


def practise(
    session: Session, questions: Drill | Exam, on_leave: Callable[[], object] = lambda: None
) -> None:
    """Start a drill or an exam. In place of another, it keeps that one's way back."""
    for overlay in session.overlays[:]:
        if isinstance(overlay, QuestionSetOverlay):
            on_leave = overlay.on_leave
            overlay.close()
    if isinstance(questions, Exam):
        session.push(ExamOverlay(session, questions, on_leave))
    else:
        session.push(PracticeOverlay(session, questions, on_leave))


class PracticeOverlay(QuestionSetOverlay):
    attempt: ScreenQuestion

    def __init__(self, session: Session, drill: Drill, on_leave: Callable[[], object]) -> None:
        super().__init__(session, on_leave)
        self.drill = drill
        self._ask_next()

    def _ask_next(self) -> None:
        self.drill.next()
        # The view's keys could uncover the answer.
        self.attempt = ScreenQuestion(self.session, self.drill.attempt, lends_keys=False)

    def update(self) -> None:
        show_notices(self.session, self.drill.progress)

    def commands(self) -> Sequence[Command]:
        finished = self.drill.attempt.finished
        can_step_through = finished and self.drill.exercise.has_picture
        self.modal = not can_step_through
        session = self.session
        choose = partial(choose_topic, session, self.drill.progress, partial(practise, session))
        topics = Command(("tab",), "choose a topic", choose, "topics")
        stop = Command(("escape",), "stop practising", self.leave, "stop")
        if not finished:
            give_up = Command(("pagedown",), "show the answer", self.attempt.give_up, "answer")
            return [*self.attempt.commands(), give_up, topics, stop]
        return [
            Command(("enter", "pagedown"), "next question", self._ask_next, "next question"),
            topics,
            stop,
            Command(("L",), "stop, for the lessons", self._go_to_lessons),
            Command(("h",), "not during practice", partial(session.say, "Press esc first.")),
            Command(("q",), "quit", session.close, "quit"),
        ]

    def leave(self) -> None:
        super().leave()
        if self.drill.score:
            self.session.say(f"Practice: {self.drill.score}.")

    def _go_to_lessons(self) -> None:
        self.close()
        self.session.press("L")

    def scene(self, scene: Scene) -> Scene:
        if self.drill.attempt.finished and scene == self.drill.attempt.scene:
            # The reply explains this column, and the view's own words would push it down.
            return replace(scene, hidden=("explanation", "totals"))
        return super().scene(scene)

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        topic = self.drill.topic
        title = Line("Practice: ", (topic.title, STRONG), f" (lesson {topic.lesson})")
        chrome = replace(chrome, title=title, aside=None)
        is_on_top = self is self.session.overlays[-1]
        if is_on_top and self.modal:
            chrome = keeping_hint_and_escape(chrome, hints(self.commands()))
        elif is_on_top:
            first, *rest = hints(self.commands())
            stepping = [(keys, word) for keys, word in chrome.hints if word == "step"]
            chrome = replace(chrome, hints=[first, *stepping, *rest], last_hints=[])
        exercise = self.drill.exercise
        lines = self.words(width, spaced=True)
        if exercise.has_picture:
            view_rows = len(exercise.working[0].rows) + _ROWS_AROUND_TABLE
            if view_rows + len(lines) > height:
                lines = self.words(width, spaced=False)
            return self.with_panel(chrome, lines, width)
        if self.drill.attempt.finished:
            for table in exercise.working:
                lines += [Line(), *table_lines(table, width)]
        return replace(chrome, sheet=lines)

    def words(self, width: int, spaced: bool) -> list[Line]:
        """The heading, the question and the reply. If `spaced`, blank lines come between them."""
        drill = self.drill
        prose = min(width, LONGEST_LINE)
        heading = f"Question {drill.number}"
        if drill.score:
            heading += f" ({drill.score})"
        gap = [Line()] if spaced else []
        return [
            rule(width, heading),
            *gap,
            *wrap(prose, drill.exercise.given),
            *gap,
            *self.attempt.question_lines(prose),
            *gap,
            *feedback_lines(drill.exercise.question, self.attempt.feedback, prose),
        ]
