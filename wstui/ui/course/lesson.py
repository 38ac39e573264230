"""A lesson, a step at a time, under the view that it is about."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from wstui.course.asking import revealed
from wstui.course.lessons import Lesson, course, following
from wstui.course.progress import Progress
from wstui.course.tasks import learned, task
from wstui.draw.line import Line, beside, padded, wrap
from wstui.draw.theme import BAD, FAINT, GOOD, KEY, PLAIN, STRONG
from wstui.errors import InputError
from wstui.library import Pending
from wstui.scene import Scene
from wstui.ui.course.attempt import Attempt
from wstui.ui.desk import Desk
from wstui.ui.dialogs.editing import Editor
from wstui.ui.dialogs.prompt import Prompt
from wstui.ui.layer import Command, Layer, hints
from wstui.views import view_named
from wstui.views.screen import Chrome, progress_bar
from wstui.views.view import COMPACT_ROWS, Area
from wstui.words import count, listing

LEAST_VIEW_ROWS = 8
_LONGEST_LINE = 96


class Taking(Layer):
    """`contents` opens the list of lessons."""

    public = True

    def __init__(
        self, desk: Desk, lesson: Lesson, progress: Progress, contents: Callable[[], object]
    ) -> None:
        super().__init__(desk)
        self.progress, self._contents = progress, contents
        self.begin(lesson)

    def begin(self, lesson: Lesson) -> None:
        """Where the learner left off; or from the start, if that was the end of a finished one."""
        self.lesson, standing = lesson, self.progress.record.standing(lesson.id)
        steps = range(len(lesson.steps))
        unsolved = (index for index in steps if index not in standing.solved)
        self.go(standing.step if standing.step in steps else next(unsolved, 0))

    def go(self, index: int) -> None:
        self.index = max(0, min(index, len(self.lesson.steps)))
        self.attempt: Attempt | None = None
        self._text, self._view_rows, self._waiting = "", dict[object, int](), [Line()]
        self.desk.show(replace(self.desk.scene, playing=False))
        self.progress.visit(self.lesson.id, self.index)
        self._prepare()
        self._tell()

    def _tell(self) -> None:
        if notices := self.progress.notices():
            self.desk.say(" ".join(notices))

    @property
    def closing(self) -> bool:
        return self.index == len(self.lesson.steps)

    def _prepare(self) -> None:
        """Work out the step's figures. While that takes time, each frame tries again."""
        if self.attempt or self.closing:
            return
        try:
            prepared = task(self.lesson, self.index, self.desk.library)
        except Pending as pending:
            self._waiting = [progress_bar(pending.job, self.desk.size[0] - 2)]
        except InputError as error:
            self._waiting = wrap(self.desk.size[0] - 2, (str(error), BAD))
        else:
            self._text = prepared.text
            self.attempt = Attempt(self.desk, prepared.challenge, self._solved)

    def _solved(self) -> None:
        self.progress.solve(self.lesson.id, self.index, len(self.lesson.steps))
        self._tell()

    def commands(self) -> Sequence[Command]:
        attempt, onward = self.attempt, partial(self.go, self.index + 1)
        self.modal = attempt is None or attempt.has_keys
        own = [*attempt.commands()] if attempt else [Command(("q",), "quit", self.desk.close)]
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
            Command(("h",), "not during a lesson", lambda: None),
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
        self.desk.show(revealed(self.desk.scene))
        self.desk.say(
            "Play freely. "
            + ("L lists the lessons." if self.closing else "L goes back to the lesson.")
        )

    def type(self, key: str) -> bool:
        return bool(self.attempt and self.attempt.type(key))

    def paste(self, text: str) -> None:
        if self.attempt:
            self.attempt.paste(text)

    def scene(self, scene: Scene) -> Scene:
        return self.attempt.scene(scene) if self.attempt else scene

    def dress(self, chrome: Chrome, width: int, height: int) -> Chrome:
        waited = self.attempt
        if not chrome.stopped:
            self._prepare()
        if self.attempt:
            solved = self.attempt.solved
            self.attempt.watch()
            if waited is None or solved is not self.attempt.solved:
                self.desk.wake()  # the footer was made before this happened
        chrome = replace(chrome, title=self._title(), aside=None)
        prose = min(width, _LONGEST_LINE)
        if self.attempt is None:
            body = self.closing_page(prose) if self.closing else [Line(), *self._waiting]
            return replace(chrome, sheet=[self._rule(width), *body])
        if isinstance(self.desk.layers[-1], Editor | Prompt):
            # The box takes the panel's place, and the learner still needs to see what is wanted.
            return replace(chrome, notice=wrap(width, (self.attempt.challenge.prompt, STRONG)))
        if self is self.desk.layers[-1]:
            chrome = self._with_footer(chrome)
        room = height - 2 - self.view_rows(width)
        return replace(chrome, panel=self.panel(width, room))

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

    def _title(self) -> Line:
        number = self.lesson.number
        lead = f"Lesson {number} of {course()[-1].number}: " if number else ""
        return Line(lead, (self.lesson.title, STRONG))

    def _rule(self, width: int) -> Line:
        steps, solved = len(self.lesson.steps), self.progress.record.standing(self.lesson.id).solved
        title = "What you have learned" if self.closing else f"Step {self.index + 1} of {steps}"
        line = Line(("── ", FAINT), (title, STRONG), " ")
        for index in range(steps if steps <= 16 else 0):
            line.add(*(("●", GOOD) if index in solved else ("○", PLAIN)))
        keys = Line(" ")
        if not self.closing:
            for key, word in (("PgUp", "back"), ("PgDn", "skip"), ("R", "restart"), ("L", "list")):
                keys.extend((key, KEY), f" {word}", " " if key == "L" else "  ")
        gap = max(0, width - line.width - keys.width - 3)
        tail = Line(keys, ("──", FAINT)) if keys.width > 1 else Line(("───", FAINT))
        return line.extend(" ", ("─" * gap, FAINT), tail).cropped(width)

    def view_rows(self, width: int) -> int:
        """What the step's view needs to be whole. One that fills any room can do with the least."""
        assert self.attempt
        if width not in self._view_rows:
            scene = self.attempt.challenge.scene
            bare = replace(scene, hidden=("explanation", *scene.hidden))
            try:
                lines = view_named(scene.view).draw(
                    bare, self.desk.library, Area(width, COMPACT_ROWS)
                )
            except (Pending, InputError):
                return LEAST_VIEW_ROWS
            rows = max((i for i, line in enumerate(lines, 1) if line.text.strip()), default=0)
            self._view_rows[width] = rows
        rows = self._view_rows[width]
        elastic = rows == COMPACT_ROWS or self.attempt.challenge.scene.view in ("memory", "curves")
        return min(rows, LEAST_VIEW_ROWS) if elastic else rows

    def panel(self, width: int, room: int) -> list[Line]:
        """Blank lines part its paragraphs, as far as the view can spare them."""
        assert self.attempt
        attempt, prose = self.attempt, min(width, _LONGEST_LINE)
        text, asked = wrap(prose, self._text), attempt.question_lines(prose)
        reply = attempt.feedback_lines(prose)
        if not attempt.solved:
            reply = padded(reply, attempt.feedback_rows(prose))
        # A view that could use more rows has them before any go to blank lines.
        room -= max(0, min(self._view_rows.get(width, 0), 11) - self.view_rows(width))
        if attempt.solved and len(text) + len(asked) + len(reply) + 3 > room:
            text = []
        spare = room - 1 - len(text) - len(asked) - len(reply)
        gaps = [Line()] * (spare > 0 and bool(text)), [Line()] * (spare > bool(text))
        return [self._rule(width), *text, *gaps[0], *asked, *gaps[1], *reply]

    def closing_page(self, width: int) -> list[Line]:
        try:
            points = learned(self.lesson, self.desk.library)
        except Pending as pending:
            return [Line(), progress_bar(pending.job, width)]
        except InputError as error:
            return [Line(), *wrap(width, (str(error), BAD))]
        lines = [Line()]
        for point in points:
            lines += [*beside([Line(("•", KEY))], 2, wrap(width - 2, point)), Line()]
        solved = self.progress.record.standing(self.lesson.id).solved
        if skipped := [str(i + 1) for i in range(len(self.lesson.steps)) if i not in solved]:
            which = f"{count(len(skipped), 'step')}: {listing(skipped, most=8)}"
            lines.append(Line(f"You skipped {which}. ", ("PgUp", KEY), " goes back."))
        else:
            lines.append(Line((f"You solved all {count(len(self.lesson.steps), 'step')}.", GOOD)))
        if later := following(self.lesson):
            name = f"Next is lesson {later.number}: {later.title}."
            lines += [Line(), *wrap(width, (name, STRONG), " ", later.heading.about)]
        return lines
