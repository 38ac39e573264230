"""A lesson on screen, a step at a time, under the view that it is about.

The `LessonRun` keeps the learner's place and saves their progress. This overlay gives it the keys
and draws it. Things change on a key or in `update`, and never while drawing.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from wstui.course.asking import revealed
from wstui.course.lessons.catalog import next_on_route
from wstui.course.lessons.files import Lesson
from wstui.course.lessons.layout import (
    LONGEST_LINE,
    closing_page,
    earlier_steps,
    opening_page,
    page_or_reason,
    step_panel,
    step_rule,
)
from wstui.course.lessons.run import LessonRun
from wstui.course.progress import Progress
from wstui.render.layout import progress_bar
from wstui.render.line import Line, first_that_fits, joined, wrap
from wstui.render.theme import BAD, STRONG
from wstui.state.cache import Pending
from wstui.state.scene import Scene
from wstui.ui.commands import Command, hints
from wstui.ui.course.attempt import (
    AttemptOverlay,
    ScreenAttempt,
    ScreenQuestion,
    on_screen,
    show_notices,
)
from wstui.ui.course.footer import keeping_hint_and_escape, step_hints
from wstui.ui.course.routes import RouteOverlay
from wstui.ui.dialogs.editing import Editor
from wstui.ui.dialogs.prompt import Prompt
from wstui.ui.frame import Chrome
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.views.base import Area
from wstui.views.registry import view_named
from wstui.views.rows import ViewRows

# The columns of the top line that are kept for the status, and for the app's name and the gaps.
_STATUS_WIDTH = 24
_NAME_WIDTH = 9
_TOP_LINE_AND_FOOTER = 2
# From this height, rows that the view leaves empty recall the earlier steps.
_TALL = 30
_LEAVE_FIRST = "Leave the lesson first, with esc."
_STOPPED = "Stopped. Press esc to leave, or any other key to go on."


class LessonOverlay(AttemptOverlay):
    """`show_contents` opens the list of lessons, and `on_leave` hears that the learner has left."""

    def __init__(
        self,
        session: Session,
        lesson: Lesson,
        progress: Progress,
        show_contents: Callable[[], object],
        on_leave: Callable[[LessonRun], object],
    ) -> None:
        super().__init__(session)
        self._progress = progress
        self._show_contents = show_contents
        self._on_leave = on_leave
        self._begin(lesson)

    @property
    def lesson(self) -> Lesson:
        return self.run.lesson

    @property
    def index(self) -> int:
        return self.run.index

    def _begin(self, lesson: Lesson) -> None:
        self.run = LessonRun(lesson, self._progress, self.session.cache)
        self._arrive()

    def go_to(self, index: int) -> None:
        self._move(partial(self.run.go_to, index))

    def _move(self, move: Callable[[], None]) -> None:
        move()
        self._arrive()

    def _arrive(self) -> None:
        """Show the step that the run has moved to."""
        self.attempt = None
        self._solved_itself = False
        self._why_not_started: Pending | InputError | None = None
        self._known_view_rows: dict[tuple[Scene, int], ViewRows] = {}
        self.session.show(replace(self.session.scene, playing=False))
        self._start_step()

    def _start_step(self) -> None:
        """While the step's figures are being worked out, each `update` tries again."""
        if self.attempt or self.run.at_opening or self.run.at_end:
            return
        try:
            self.attempt = on_screen(self.session, self.run.start_step())
        except (Pending, InputError) as reason:
            self._why_not_started = reason

    def update(self) -> None:
        self._start_step()
        if self.attempt:
            was_finished = self.attempt.state.finished
            self.attempt.update()
            if self.attempt.state.finished and not was_finished:
                self._solved_itself = True
        show_notices(self.session, self._progress)

    def put_aside(self) -> None:
        """Close the lesson, so that L goes back to it."""
        self.close()
        self.session.show(revealed(self.session.scene).with_every_part())
        self._on_leave(self.run)

    def leave(self) -> None:
        self.put_aside()
        way_back = "L lists the lessons." if self.run.at_end else "L goes back to the lesson."
        self.session.say(f"Play freely. {way_back}")

    # Keys.

    def commands(self) -> Sequence[Command]:
        self.modal = self.attempt is None or self.attempt.has_keys
        moves = [command for command in self._moves() if not self._is_typed(command.keys[0])]
        return [*self._step_commands(), *moves]

    def _step_commands(self) -> Sequence[Command]:
        quit = Command(("q",), "quit", self.session.close)
        go_on = partial(self._move, self.run.next_step)
        if self.run.at_opening:
            return [Command(("enter",), "begin the lesson", go_on, "begin"), quit]
        if self.run.at_end:
            return [self._after_the_end(), quit]
        if self.attempt is None:
            return [quit]
        if self._solved_itself:
            # The learner may be about to press enter to check it, and then to go on trying keys.
            return [Command(("enter",), "next step", self._acknowledge, "twice for the next step")]
        if self.attempt.state.finished:
            return [Command(("enter",), "next step", go_on, "next step")]
        return self.attempt.commands()

    def _acknowledge(self) -> None:
        self._solved_itself = False

    def _after_the_end(self) -> Command:
        if self.run.leads_to_routes:
            return Command(("enter",), "choose a route", self._choose_route, "choose a route")
        if later := self.run.next_lesson:
            return Command(("enter",), "next lesson", partial(self._begin, later), "next lesson")
        return Command(("enter",), "list the lessons", self._show_contents, "finish")

    def _choose_route(self) -> None:
        def go_on() -> None:
            self._begin(self.run.next_lesson or next_on_route(self._progress.record))

        self.session.push(RouteOverlay(self.session, self._progress, go_on))

    def _moves(self) -> list[Command]:
        """The keys for getting about. The closing page has room for more of them in its footer."""
        run = self.run
        back = Command(("pageup",), "back a step", partial(self._move, run.previous_step), "back")
        skip = Command(("pagedown",), "skip this step", partial(self._move, run.next_step))
        leave = Command(("escape",), "leave the lesson and play freely", self.leave, "leave")
        restart = Command(("R",), "restart the lesson", partial(self._move, run.restart))
        contents = Command(("L",), "list the lessons", self._show_contents)
        # A late answer of b must not save a slide.
        refused = Command(
            ("h", "b", "B"), "not during a lesson", partial(self.session.say, _LEAVE_FIRST)
        )
        if run.at_opening:
            return [skip, leave, replace(contents, footer="lessons"), refused]
        if run.at_end:
            restart = replace(restart, footer="restart")
            contents = replace(contents, footer="lessons")
            return [back, leave, restart, contents, refused]
        back_and_skip = [replace(command, footer="back/skip") for command in (back, skip)]
        return [*back_and_skip, leave, restart, contents, refused]

    def _is_typed(self, key: str) -> bool:
        """Whether a letter belongs to the answer just now, and so is not a command."""
        if self.attempt is None or len(key) > 1:
            return False
        return self.attempt.wants(key) or (key == "h" and self.attempt.has_keys)

    # Drawing.

    def scene(self, scene: Scene) -> Scene:
        attempt = self.attempt
        if isinstance(attempt, ScreenQuestion) and attempt.state.finished:
            has_moved_on = scene != attempt.state.scene
            if view_named(scene.view).has_grid and not has_moved_on:
                # The lesson explains this column, and the view's own words would push it down.
                scene = replace(scene, hidden=(*scene.hidden, "explanation"))
                # Totals that the lesson has asked for by name may be its answer.
                return scene if scene.show else replace(scene, hidden=(*scene.hidden, "totals"))
        return super().scene(scene)

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        chrome = replace(chrome, title=self._title(width), aside=None)
        prose = min(width, LONGEST_LINE)
        attempt = self.attempt
        if attempt is None:
            page = self._page(prose, chrome.stopped)
            return replace(chrome, sheet=[step_rule(self.run, width), *page])
        top = self.session.overlays[-1]
        if isinstance(top, Editor | Prompt):
            # The box takes the panel's place, and the learner still needs to see what is wanted.
            prompt = wrap(prose, (attempt.state.challenge.prompt, STRONG))
            return replace(chrome, notice=[*wrap(prose, self.run.text), *prompt, Line()])
        if top is self:
            chrome = self._with_footer(chrome)
        panel = step_panel(
            self.run,
            attempt.question_lines(prose),
            attempt.feedback,
            self._view_rows(attempt, width),
            Area(width, height - _TOP_LINE_AND_FOOTER),
        )
        spare = earlier_steps(self.run, width) if height >= _TALL else []
        return self.with_panel(replace(chrome, if_room=spare), panel, width)

    def _page(self, width: int, stopped: bool) -> list[Line]:
        """What takes the place of the view, at either end or while a step cannot be shown."""
        if self.run.at_opening or self.run.at_end:
            page = opening_page if self.run.at_opening else closing_page
            return page_or_reason(page, self.run, width)
        if stopped:
            return [Line(), Line(_STOPPED)]
        if isinstance(self._why_not_started, Pending):
            return [Line(), progress_bar(self._why_not_started.job, width)]
        return [Line(), *wrap(width, (str(self._why_not_started), BAD))]

    def _with_footer(self, chrome: Chrome) -> Chrome:
        """The lesson's main keys always show; the rest take what room is left."""
        own = hints(self.commands())
        if self.modal:
            return keeping_hint_and_escape(chrome, own)
        # The step's rule shows PgUp and PgDn already.
        always = [(keys, word) for keys, word in own if keys != "tab" and "Pg" not in keys]
        if_room = step_hints(self.session.commands(), self._keys_needed())
        if_room += [(keys, word) for keys, word in own if keys == "tab"]
        if self._offers_every_key():
            if_room += [hint for hint in chrome.hints if hint not in (*if_room, *own)]
        return replace(chrome, hints=if_room, last_hints=always)

    def _keys_needed(self) -> Sequence[str]:
        if self.attempt and self.attempt.state.finished:
            return self.lesson.steps[self.index].script.keys
        return self.run.keys_needed

    def _offers_every_key(self) -> bool:
        """The view's other keys may name things that have not been taught, so they stay unlisted.

        Version 1 has no way to list keys, and a learner who has pressed tab has asked for them.
        """
        is_exploring = isinstance(self.attempt, ScreenQuestion) and not self.attempt.state.finished
        return is_exploring or self.lesson.heading.version == 1

    def _title(self, width: int) -> Line:
        """The title stays whole: the words before it give way to the status."""
        number = self.lesson.number
        title = (self.lesson.title, STRONG)
        if number is None:
            return Line(title)
        room = width - _NAME_WIDTH - self._status_width()
        return first_that_fits(room, Line(f"Lesson {number}: ", title), Line(f"{number}. ", title))

    def _status_width(self) -> int:
        """Over a grid only t and T must show, and they may need less than the usual room."""
        scene = self.session.scene
        view = view_named(scene.view)
        if view.has_grid:
            with suppress(Pending, InputError):
                needed = joined(view.status(scene, self.session.cache)[:2], gap=3).width
                return min(needed, _STATUS_WIDTH)
        return _STATUS_WIDTH

    def _view_rows(self, attempt: ScreenAttempt, width: int) -> ViewRows:
        """Measured on the attempt's own scene, so that the words stay still as the view moves."""
        scene = attempt.state.scene
        if (scene, width) not in self._known_view_rows:
            try:
                rows = view_named(scene.view).min_rows(scene, self.session.cache, width)
            except (Pending, InputError):
                return ViewRows()
            self._known_view_rows[scene, width] = rows
        return self._known_view_rows[scene, width]
