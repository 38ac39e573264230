"""An attempt at a question or a goal, on screen: its keys, its lines and its marks on the grid.

The rules are in `wstui.course.attempt`. An overlay makes one of these with `on_screen`, offers its
`commands`, passes on other keys, and draws `question_lines` and `feedback`.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from wstui.course.attempt import Attempt, QuestionAttempt
from wstui.course.feedback import earlier_line, hint_line, result_line, right_line, wrong_line
from wstui.course.lessons.goals import GoalAttempt
from wstui.course.progress import Progress
from wstui.course.question import AnswerInput, Marked, Question
from wstui.render.line import Line, padded, wrap
from wstui.render.theme import KEY, STRONG
from wstui.state.cache import Pending
from wstui.state.scene import Mark, Scene
from wstui.ui.commands import Command
from wstui.ui.frame import Chrome, ClickableLine
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.ui.widgets.text_input import TextInput
from wstui.util.errors import InputError


class TypedAnswer(AnswerInput):
    """The text box, for every answer type that has no input of its own."""

    def __init__(self, question: Question) -> None:
        self._question = question
        self.box = TextInput()

    @property
    def text(self) -> str:
        return self.box.text

    def lines(self, width: int) -> list[Line]:
        line = Line(f"{self._question.part} ".lstrip(), ("> ", KEY))
        line.extend(self.box.line(width - line.width))
        if not self.text:
            line.add(f"  {self._question.answer_type.placeholder(self._question)}")
        return [line.cropped(width)]

    def wants(self, key: str) -> bool:
        is_typing = bool(self.text) and not self.box.selected
        return is_typing or self._question.answer_type.can_start_with(self._question, key)

    def type(self, key: str) -> bool:
        return self.box.press(key)

    def paste(self, text: str) -> None:
        self.box.insert(text)

    def try_again(self) -> None:
        self.box.selected = True


class ScreenAttempt:
    """What questions and goals have in common. It shows the attempt's scene at once."""

    def __init__(self, session: Session, state: Attempt) -> None:
        self.session = session
        self.state = state
        # Makes the line under the question: a hint, a reply or a refusal.
        self._message: Callable[[], Line] = Line
        self._wrong_marks: tuple[Mark, ...] = ()
        session.show(state.scene)

    @property
    def has_keys(self) -> bool:
        """Whether keys go to the answer, rather than to the view."""
        return False

    def wants(self, key: str) -> bool:
        """Whether a printable key is part of the answer just now, rather than a command."""
        return False

    def type(self, key: str) -> bool:
        return False

    def paste(self, text: str) -> None:
        """Take pasted text, if there is a box for it."""

    @property
    def text_input(self) -> TextInput | None:
        return None

    def commands(self) -> Sequence[Command]:
        """The hint's key, which subclasses add theirs to."""
        if self.state.finished or self.wants("?"):
            return []
        return [Command(("?",), "a hint", self._give_hint, "hint")]

    def update(self) -> None:
        """Catch up with a scene that has changed by itself."""

    def scene(self, scene: Scene) -> Scene:
        """The scene to draw, given the session's."""
        return scene

    def picture(self, width: int) -> list[Line]:
        """What takes the place of the view just now, if anything."""
        return []

    def question_lines(self, width: int) -> list[Line]:
        """The prompt, and the answer so far."""
        return wrap(width, (self.state.challenge.prompt, STRONG))

    @property
    def feedback(self) -> Line:
        result = self.state.result
        return result_line(result) if result else self._message()

    def _say(self, message: Callable[[], Line], marks: tuple[Mark, ...] = ()) -> None:
        self._message = message
        self._wrong_marks = marks

    def _give_hint(self) -> None:
        index = self.state.next_hint()
        self._say(lambda: hint_line(self.state.challenge, index))

    def _check(self, submit: Callable[[], Marked], answer: Callable[[], object]) -> bool:
        """Submit the answer, and show the verdict. Returns whether it was marked wrong.

        `answer` gives the answer as it stands, to tell when a reply no longer applies to it.
        """
        try:
            marked = submit()
        except InputError as error:
            refusal = str(error)
            self._say(lambda: Line(refusal))
            return False
        if marked.right or marked.rest:
            self.session.show(self.state.scene)
        if marked.right:
            self._say(lambda: right_line(marked.reply))
            return False
        submitted = answer()

        def reply() -> Line:
            return wrong_line(marked.reply) if answer() == submitted else earlier_line(marked.reply)

        self._say(reply, marked.marks)
        return True


class ScreenQuestion(ScreenAttempt):
    """Unless `lends_keys` is false, tab gives the keys to the view and takes them back."""

    state: QuestionAttempt

    def __init__(self, session: Session, state: QuestionAttempt, lends_keys: bool = True) -> None:
        super().__init__(session, state)
        self._lends_keys = lends_keys
        self._view_has_keys = False
        self._start_input()

    def _start_input(self) -> None:
        self.question = self.state.question
        own_input = self.question.answer_type.make_input(self.question)
        self._input = own_input or TypedAnswer(self.question)

    @property
    def has_keys(self) -> bool:
        return not self._view_has_keys and not self.state.finished

    def wants(self, key: str) -> bool:
        return self.has_keys and self._input.wants(key)

    def type(self, key: str) -> bool:
        return self.has_keys and self._input.type(key)

    def paste(self, text: str) -> None:
        if self.has_keys:
            self._input.paste(text)

    @property
    def text_input(self) -> TextInput | None:
        if self.has_keys and isinstance(self._input, TypedAnswer):
            return self._input.box
        return None

    def commands(self) -> Sequence[Command]:
        if self.state.finished:
            return []
        if self._view_has_keys:
            back = Command(("tab", "enter"), "back to the answer", self._take_keys_back, "answer")
            return [back, *super().commands()]
        commands = [*self.input_commands(), Command(("enter",), "check", self._submit, "check")]
        if self._lends_keys:
            commands.append(
                Command(("tab",), "try the view's own keys", self._lend_keys, "explore first")
            )
        return [*commands, *super().commands()]

    def input_commands(self) -> list[Command]:
        """The keys that change the answer."""
        return [Command(key.keys, key.help, key.run, key.footer) for key in self._input.commands()]

    @property
    def typed(self) -> str:
        return self._input.text

    def select_answer(self) -> None:
        """Typing then replaces it, as after a wrong answer."""
        self._input.try_again()

    def _lend_keys(self) -> None:
        self._view_has_keys = True

    def _take_keys_back(self) -> None:
        self._view_has_keys = False
        self.session.show(self.question.scene)

    def _submit(self) -> None:
        if self._check(self._mark, lambda: self._input.text):
            self._input.try_again()

    def _mark(self) -> Marked:
        try:
            marked = self.state.submit(self._input.text)
        except InputError:
            self.select_answer()
            raise
        if marked.rest:
            self._start_input()
        return marked

    def picture(self, width: int) -> list[Line]:
        if not self.has_keys:
            return []
        return self.question.answer_type.picture(self.question, self._input.text, width)

    def give_up(self) -> None:
        self.state.give_up()
        self.session.show(self.state.scene)

    def scene(self, scene: Scene) -> Scene:
        if self.state.finished:
            return scene
        if self.has_keys:
            return replace(scene, marks=(*scene.marks, *self._input.marks(), *self._wrong_marks))
        # Stepping on must not uncover the columns that are being asked for.
        original = self.question.scene
        steps_taken = scene.t - original.t
        asked = max(0, original.asked + steps_taken) if original.asked else 0
        return replace(scene, asked=asked)

    def question_lines(self, width: int) -> list[Line]:
        return super().question_lines(width) + self._answer_lines(width)

    def _answer_lines(self, width: int) -> list[Line]:
        if result := self.state.result:
            text = self._input.text if result.right else result.answer
            answer = self.question.answer_type.echo(text, result)
            return [Line(("> ", KEY), answer).cropped(width)]
        if self._view_has_keys:
            note = Line("The keys work the view now. ", ("tab", KEY), " goes back to the answer.")
            return padded([note], len(self._input.lines(width)))
        lines = [ClickableLine(line) for line in self._input.lines(width)]
        for target in self._input.click_targets(width):
            lines[target.row].on_click(target.run, target.columns.start, target.columns.stop)
        return list(lines)


class ScreenGoal(ScreenAttempt):
    """The view keeps the keys, and the answer is whatever scene the learner makes with them."""

    state: GoalAttempt

    def __init__(self, session: Session, state: GoalAttempt) -> None:
        super().__init__(session, state)
        self._last_watched: Scene | None = None

    def commands(self) -> Sequence[Command]:
        if self.state.finished:
            return []
        return [
            Command(("enter",), "check", self._submit, "check"),
            Command(("tab",), "set the step up afresh", self._reset, "reset"),
            *super().commands(),
        ]

    def _reset(self) -> None:
        self.session.show(self.state.goal.scene)

    def _submit(self) -> None:
        self._check(lambda: self.state.submit(self.session.scene), self._answer)

    def _answer(self) -> Scene | None:
        """A watched goal's scene changes by itself, so a change there is not a new answer."""
        return None if self.state.goal.watched else self.session.scene

    def update(self) -> None:
        scene = self.session.scene
        if self.state.finished or scene == self._last_watched:
            return
        with suppress(Pending, InputError):
            self.state.watch(scene)
            self._last_watched = scene
        if self.state.finished:
            self.session.show(self.state.scene)


def on_screen(session: Session, attempt: Attempt) -> ScreenAttempt:
    if isinstance(attempt, QuestionAttempt):
        return ScreenQuestion(session, attempt)
    if isinstance(attempt, GoalAttempt):
        return ScreenGoal(session, attempt)
    return ScreenAttempt(session, attempt)


class AttemptOverlay(Overlay):
    """An overlay that shows one attempt at a time, and passes typing on to it."""

    public = True
    attempt: ScreenAttempt | None = None

    def type(self, key: str) -> bool:
        return self.attempt is not None and self.attempt.type(key)

    def paste(self, text: str) -> None:
        if self.attempt:
            self.attempt.paste(text)

    @property
    def text_input(self) -> TextInput | None:
        return self.attempt.text_input if self.attempt else None

    def scene(self, scene: Scene) -> Scene:
        return self.attempt.scene(scene) if self.attempt else scene

    def with_panel(self, chrome: Chrome, panel: list[Line], width: int) -> Chrome:
        """Put the panel under the view, or under the attempt's own picture if it has one."""
        picture = self.attempt.picture(width) if self.attempt else []
        return (
            replace(chrome, sheet=[*picture, *panel]) if picture else replace(chrome, panel=panel)
        )


class QuestionSetOverlay(AttemptOverlay):
    """A drill or a mock exam. It borrows the view, and gives it back as it was."""

    def __init__(self, session: Session, on_leave: Callable[[], object]) -> None:
        super().__init__(session)
        # Opens what the learner came from, if that was more than the view.
        self.on_leave = on_leave
        self._scene_before = replace(session.scene, playing=False)

    def close(self) -> None:
        super().close()
        self.session.show(self._scene_before)

    def leave(self) -> None:
        self.close()
        self.on_leave()


def show_notices(session: Session, progress: Progress) -> None:
    """Tell the learner of any trouble with the progress file."""
    if notices := progress.notices():
        session.say(" ".join(notices))
