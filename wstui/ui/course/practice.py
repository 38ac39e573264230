"""Practice: a question at a time, under its string with every outcome hidden."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wstui.course.marking import Marked
from wstui.course.practice.drill import Drill, score_in_words
from wstui.course.practice.topics import TOPICS, Topic
from wstui.course.progress import Progress
from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap
from wstui.render.table import table_lines
from wstui.render.theme import KEY, STRONG
from wstui.state.scene import Scene
from wstui.ui.course.attempt import Attempt
from wstui.ui.dialogs.picker import Choice, Picker
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Command, Overlay, hints
from wstui.ui.session import Session

_LONGEST_LINE = 96
# The title, the footer, and what a view draws besides its table's rows.
_ROWS_AROUND = 5


def choose_topic(session: Session, progress: Progress) -> None:
    def choice(title: str, note: str, topics: Sequence[Topic]) -> Choice:
        return Choice(title, note, lambda: practise(session, Drill(progress, topics)))

    choices = [choice("Every topic", "most often those that you got wrong", TOPICS)]
    choices += [choice(t.title, score_in_words(progress.record.score(t.name)), [t]) for t in TOPICS]
    session.push(Picker(session, "Practice", choices))


def practise(session: Session, drill: Drill) -> None:
    for overlay in session.overlays[:]:
        if isinstance(overlay, PracticeOverlay):
            overlay.close()
    session.push(PracticeOverlay(session, drill))


class PracticeOverlay(Overlay):
    public = True

    def __init__(self, session: Session, drill: Drill) -> None:
        super().__init__(session)
        self.drill, self._before = drill, replace(session.scene, playing=False)
        self._next()

    def _next(self) -> None:
        self.topic, self.exercise = self.drill.next()
        self.attempt = Attempt(self.session, self.exercise.question)

    def commands(self) -> Sequence[Command]:
        attempt = self.attempt
        self.modal = not (attempt.solved and self.exercise.pictured)
        topics = partial(choose_topic, self.session, self.drill.progress)
        around = [
            Command(("tab",), "choose a topic", topics, "topics"),
            Command(("escape",), "stop practising", self.leave, "stop"),
        ]
        if attempt.solved:
            return [
                Command(("enter", "pagedown"), "next question", self._next, "next question"),
                *around,
                Command(("L",), "stop, for the lessons", self._to_lessons),
                Command(
                    ("h",), "not during practice", partial(self.session.say, "Press esc first.")
                ),
                Command(("q",), "quit", self.session.close, "quit"),
            ]
        own = [
            replace(command, run=partial(self._run, command))
            for command in attempt.commands()
            if "tab" not in command.keys
        ]
        return [*own, Command(("pagedown",), "show the answer", self._give_up, "answer"), *around]

    def _run(self, command: Command) -> None:
        command.run()
        attempt = self.attempt
        if attempt.solved or attempt.wrong_answers:
            helped = attempt.hints_given >= len(attempt.challenge.hints)
            self._count(not (attempt.wrong_answers or helped))

    def _count(self, right: bool) -> None:
        self.drill.count(right)
        if notices := self.drill.progress.notices():
            self.session.say(" ".join(notices))

    def _give_up(self) -> None:
        question = self.exercise.question
        self.attempt.solved = Marked(False, question.solution, question.explanation)
        self.attempt.feedback = Line(("That is the answer.", KEY), " ", question.explanation)
        self.session.show(question.revealed)
        self._count(False)

    def close(self) -> None:
        super().close()
        self.session.show(self._before)

    def leave(self) -> None:
        self.close()
        if self.drill.score:
            self.session.say(f"Practice: {self.drill.score}.")

    def _to_lessons(self) -> None:
        self.leave()
        self.session.press("L")

    def type(self, key: str) -> bool:
        return self.attempt.type(key)

    def paste(self, text: str) -> None:
        self.attempt.paste(text)

    def scene(self, scene: Scene) -> Scene:
        if self.attempt.solved and scene == self.exercise.question.revealed:
            # The reply explains this column, and the view's own words would push it down.
            return replace(scene, hidden=("explanation", "totals"))
        return self.attempt.scene(scene)

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        title = Line("Practice: ", (self.topic.title, STRONG))
        chrome = replace(chrome, title=title, aside=None)
        if self is self.session.overlays[-1] and not self.modal:
            own = hints(self.commands())
            theirs = [hint for hint in chrome.hints if hint[1] == "step"]
            chrome = replace(chrome, hints=[*own[:1], *theirs, *own[1:]], last_hints=[])
        if self.exercise.pictured:
            roomy = self.words(width, Line())
            view = len(self.exercise.working[0].rows) + _ROWS_AROUND
            return replace(
                chrome, panel=roomy if view + len(roomy) <= height else self.words(width)
            )
        lines = self.words(width, Line())
        for table in self.exercise.working if self.attempt.solved else ():
            lines += [Line(), *table_lines(table, width)]
        return replace(chrome, sheet=lines)

    def words(self, width: int, *gap: Line) -> list[Line]:
        prose, attempt = min(width, _LONGEST_LINE), self.attempt
        heading = ", ".join(filter(None, (f"Question {self.drill.number}", self.drill.score)))
        return [
            rule(width, heading),
            *gap,
            *wrap(prose, self.exercise.given),
            *gap,
            *attempt.question_lines(prose),
            *gap,
            *padded(attempt.feedback_lines(prose), attempt.feedback_rows(prose)),
        ]
