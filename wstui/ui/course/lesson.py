"""A lesson, a step at a time, under the view that it is about."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from wstui.course.asking import revealed
from wstui.course.lessons.catalog import resumed_at
from wstui.course.lessons.files import Lesson, course, following
from wstui.course.lessons.layout import ViewRows, rows_for
from wstui.course.lessons.steps import task
from wstui.course.progress import Progress
from wstui.course.question import Question
from wstui.render.layout import progress_bar
from wstui.render.line import Line, first_that_fits, padded, wrap
from wstui.render.theme import BAD, STRONG
from wstui.state.cache import Pending
from wstui.state.scene import Scene
from wstui.ui.course.attempt import Attempt, right_line
from wstui.ui.course.standing import closing_page, step_rule
from wstui.ui.dialogs.editing import Editor
from wstui.ui.dialogs.prompt import Prompt
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Command, Overlay, hints
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.views.registry import view_named

_LONGEST_LINE = 96
_USUAL_STATUS = 24
_NO_PREDICTING = "Leave the lesson first, with esc."
_STOPPED = "Stopped. Press esc to leave, or any other key to go on."


class LessonOverlay(Overlay):
    """`contents` opens the list of lessons."""

    public = True

    def __init__(
        self, session: Session, lesson: Lesson, progress: Progress, contents: Callable[[], object]
    ) -> None:
        super().__init__(session)
        self.progress, self._contents = progress, contents
        self.begin(lesson)

    def begin(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self.go(resumed_at(self.progress.record, lesson))

    def go(self, index: int) -> None:
        self.index = max(0, min(index, len(self.lesson.steps)))
        self.attempt: Attempt | None = None
        self._text, self._waiting = "", [Line()]
        self._view_rows: dict[tuple[Scene, int], ViewRows] = {}
        self.session.show(replace(self.session.scene, playing=False))
        self.progress.visit(self.lesson.id, self.index)
        self._prepare()
        self._tell()

    def _tell(self) -> None:
        if notices := self.progress.notices():
            self.session.say(" ".join(notices))

    @property
    def closing(self) -> bool:
        return self.index == len(self.lesson.steps)

    @property
    def _solved_steps(self) -> tuple[int, ...]:
        return self.progress.record.standing(self.lesson.id).solved

    def _prepare(self) -> None:
        """Work out the step's figures. While that takes time, each frame tries again."""
        if self.attempt or self.closing:
            return
        try:
            prepared = task(self.lesson, self.index, self.session.cache)
        except Pending as pending:
            self._waiting = [progress_bar(pending.job, self.session.size[0] - 2)]
        except InputError as error:
            self._waiting = wrap(self.session.size[0] - 2, (str(error), BAD))
        else:
            self._text = prepared.text
            self.attempt = Attempt(self.session, prepared.challenge, self._solved)

    def _solved(self) -> None:
        self.progress.solve(self.lesson.id, self.index, len(self.lesson.steps))
        self._tell()

    def commands(self) -> Sequence[Command]:
        attempt, onward = self.attempt, partial(self.go, self.index + 1)
        self.modal = attempt is None or attempt.has_keys
        own = [*attempt.commands()] if attempt else [Command(("q",), "quit", self.session.close)]
        if self.closing:
            own.insert(0, self._after_the_end())
        elif attempt and attempt.solved:
            own.append(Command(("enter",), "next step", onward, "next step"))
        word = "back" if self.closing else "back/skip"
        around = [
            Command(("pageup",), "back a step", partial(self.go, self.index - 1), word),
            *([] if self.closing else [Command(("pagedown",), "skip this step", onward, word)]),
            Command(("escape",), "leave the lesson and play freely", self.leave, "leave"),
            Command(("R",), "restart the lesson", partial(self.go, 0), "restart" * self.closing),
            Command(("L",), "list the lessons", self._contents, "lessons" * self.closing),
            Command(("h",), "not during a lesson", partial(self.session.say, _NO_PREDICTING)),
        ]
        letters = [c for c in around if len(c.keys[0]) == 1 and self._is_typed(c.keys[0])]
        return [*own, *(command for command in around if command not in letters)]

    def _is_typed(self, key: str) -> bool:
        attempt = self.attempt
        return bool(attempt and (attempt.wants(key) or (key == "h" and attempt.has_keys)))

    def _after_the_end(self) -> Command:
        if later := following(self.lesson):
            return Command(("enter",), "next lesson", partial(self.begin, later), "next lesson")
        return Command(("enter",), "list the lessons", self._contents, "finish")

    def leave(self) -> None:
        self.close()
        self.session.show(revealed(self.session.scene))
        self.session.say(
            "Play freely. "
            + ("L lists the lessons." if self.closing else "L goes back to the lesson.")
        )

    def type(self, key: str) -> bool:
        return bool(self.attempt and self.attempt.type(key))

    def paste(self, text: str) -> None:
        if self.attempt:
            self.attempt.paste(text)

    def scene(self, scene: Scene) -> Scene:
        if self.attempt is None:
            return scene
        asked = self.attempt.challenge
        just_solved = (
            self.attempt.solved and isinstance(asked, Question) and scene == asked.revealed
        )
        if just_solved and scene.view == "step":
            # The lesson explains this column, and the view's own words would push it down.
            return replace(scene, hidden=(*scene.hidden, "explanation", "totals"))
        return self.attempt.scene(scene)

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        waited = self.attempt
        if not chrome.stopped:
            self._prepare()
        if self.attempt:
            solved = self.attempt.solved
            self.attempt.watch()
            if waited is None or solved is not self.attempt.solved:
                self.session.wake()  # the footer was made before this happened
        chrome = replace(chrome, title=self._title(width), aside=None)
        prose = min(width, _LONGEST_LINE)
        if self.attempt is None:
            body = [Line(), *([Line(_STOPPED)] if chrome.stopped else self._waiting)]
            if self.closing:
                body = closing_page(self.lesson, self._solved_steps, self.session.cache, prose)
            return replace(
                chrome, sheet=[step_rule(self.lesson, self._solved_steps, self.index, width), *body]
            )
        if isinstance(self.session.overlays[-1], Editor | Prompt):
            # The box takes the panel's place, and the learner still needs to see what is wanted.
            prompt = wrap(prose, (self.attempt.challenge.prompt, STRONG))
            return replace(chrome, notice=[*wrap(prose, self._text), *prompt, Line()])
        if self is self.session.overlays[-1]:
            chrome = self._with_footer(chrome)
        return replace(chrome, panel=self.panel(width, height - 2))

    def _with_footer(self, chrome: Chrome) -> Chrome:
        """The lesson's main keys always show; the rest take what room is left."""
        own = hints(self.commands())
        if self.modal:
            last = [hint for hint in own if hint[0] in ("?", "esc")]
            first = [hint for hint in own if hint not in last]
        else:
            last = [hint for hint in own if not hint[0].startswith("Pg")]
            first = [hint for hint in chrome.hints if hint not in own]
        return replace(chrome, hints=first, last_hints=last)

    def _title(self, width: int) -> Line:
        """The title stays whole: what leads it gives way to the status."""
        number, title = self.lesson.number, (self.lesson.title, STRONG)
        if not number:
            return Line(title)
        scene, status = self.session.scene, _USUAL_STATUS
        with suppress(Pending, InputError):
            items = view_named(scene.view).status(scene, self.session.cache)
            status = sum(item.width for item in items[:2]) + 3
        room = (
            width
            - len("wstui    ")
            - (min(status, _USUAL_STATUS) if scene.view == "step" else _USUAL_STATUS)
        )
        leads = (f"Lesson {number} of {course()[-1].number}: ", f"Lesson {number}: ", f"{number}. ")
        return first_that_fits(room, *(Line(lead, title) for lead in leads))

    def view_rows(self, width: int) -> ViewRows:
        assert self.attempt
        scene = self.attempt.staged
        if (scene, width) not in self._view_rows:
            try:
                self._view_rows[scene, width] = rows_for(scene, self.session.cache, width)
            except (Pending, InputError):
                return ViewRows()
        return self._view_rows[scene, width]

    def panel(self, width: int, rows: int) -> list[Line]:
        """It shares `rows` with the view, and has blank lines only if the view can spare them."""
        assert self.attempt
        attempt, prose = self.attempt, min(width, _LONGEST_LINE)
        text, asked = wrap(prose, self._text), attempt.question_lines(prose)
        reply = padded(attempt.feedback_lines(prose), attempt.feedback_rows(prose))
        view = self.view_rows(width)
        room = rows - view.fair
        # Once it is solved, the other views have more to show, and the text has been read.
        blanks = 0 if attempt.challenge.scene.view == "step" else 2
        if attempt.solved and 1 + len(text) + len(asked) + len(reply) + blanks > room:
            text = []
        spare = room - view.extra - 1 - len(text) - len(asked) - len(reply)
        if isinstance(attempt.challenge, Question) and spare > 2:
            # Keeping rows for the explanation too stops the view from moving when it comes.
            explained = wrap(prose, right_line(attempt.challenge.explanation))
            reply = padded(reply, min(len(explained), len(reply) + spare - 2))
        gaps = [Line()] * (spare > 0 and bool(text)), [Line()] * (spare > bool(text))
        return [
            step_rule(self.lesson, self._solved_steps, self.index, width),
            *text,
            *gaps[0],
            *asked,
            *gaps[1],
            *reply,
        ]
