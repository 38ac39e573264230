"""One go at a question or a goal: its keys, its hints, and what it says back."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from wstui.course.lessons.goals import Goal
from wstui.course.marking import Marked, mark
from wstui.course.question import Question
from wstui.render.glyphs import RIGHT
from wstui.render.line import Line, wrap
from wstui.render.theme import BAD, GOOD, KEY, STRONG
from wstui.state.cache import Pending
from wstui.state.scene import Mark, Scene
from wstui.ui.course.answering import entry_for
from wstui.ui.overlay import Command
from wstui.ui.session import Session
from wstui.util.errors import InputError


def wrong_line(reply: str) -> Line:
    return Line(("Not yet.", BAD), " ", reply)


def right_line(explanation: str) -> Line:
    return Line((f"{RIGHT} Right.", GOOD), " ", explanation)


class Attempt:
    """The overlay that owns it passes on keys, and draws its lines. It shows its scene at once."""

    def __init__(
        self,
        session: Session,
        challenge: Question | Goal,
        on_solved: Callable[[], object] = lambda: None,
    ) -> None:
        self.session, self.challenge, self._on_solved = session, challenge, on_solved
        self.entry = entry_for(challenge) if isinstance(challenge, Question) else None
        self.solved: Marked | None = None
        # The scene that the view is given room for: as it was set, and then as it was solved.
        self.staged = challenge.scene
        self.wrong_answers = self.hints_given = 0
        self.feedback = Line()
        self._marks: tuple[Mark, ...] = ()
        # What was last found wrong, and the reply to show once that has been changed.
        self._refused: tuple[object, Line] | None = None
        self._looking = False
        self._watched: Scene | None = None
        session.show(challenge.scene)

    @property
    def has_keys(self) -> bool:
        """Whether keys go to the answer, rather than to the view."""
        return bool(self.entry and not self._looking and not self.solved)

    def wants(self, key: str) -> bool:
        return bool(self.entry and self.has_keys and self.entry.wants(key))

    def commands(self) -> Sequence[Command]:
        if self.solved:
            return []
        hint = [] if self.wants("?") else [Command(("?",), "a hint", self._hint, "hint")]
        if self._looking:
            return [Command(("tab", "enter"), "back to the answer", self._reset, "answer"), *hint]
        check = Command(("enter",), "check", self._check, "check")
        if self.entry is None:
            return [check, Command(("tab",), "set the step up afresh", self._reset, "reset"), *hint]
        look = Command(("tab",), "use the view", self._look, "use the view")
        return [*self.entry.commands(), check, look, *hint]

    def type(self, key: str) -> bool:
        return bool(self.entry and self.has_keys and self.entry.type(key))

    def paste(self, text: str) -> None:
        if self.entry and self.has_keys:
            self.entry.paste(text)

    def _look(self) -> None:
        self._looking = True

    def _reset(self) -> None:
        self._looking = False
        self.session.show(self.challenge.scene)

    def _hint_lines(self) -> list[Line]:
        hints = self.challenge.hints
        return [Line((f"Hint {n} of {len(hints)}.", KEY), " ", h) for n, h in enumerate(hints, 1)]

    def _hint(self) -> None:
        lines = self._hint_lines()
        self._say(lines[self.hints_given % len(lines)])
        self.hints_given += 1

    def _say(self, feedback: Line, marks: tuple[Mark, ...] = ()) -> None:
        self.feedback, self._marks, self._refused = feedback, marks, None

    @property
    def _offered(self) -> object:
        """The answer so far. A watched goal's scene changes by itself, so that does not count."""
        if isinstance(self.challenge, Goal):
            return self.challenge.watched or self.session.scene
        return self.entry and self.entry.text

    def _check(self) -> None:
        try:
            marked = self._marked()
        except InputError as error:
            self._say(Line(str(error)))
            return
        if marked.right:
            self._succeed(marked)
            return
        self.wrong_answers += 1
        self._say(wrong_line(marked.reply), marked.marks)
        self._refused = self._offered, Line(("Earlier:", KEY), " ", marked.reply)
        if self.entry:
            self.entry.refused()

    def _marked(self) -> Marked:
        if isinstance(self.challenge, Goal):
            return self.challenge.mark(self.session.scene, self.session.cache)
        return mark(self.challenge, self.entry.text if self.entry else "")

    def _succeed(self, marked: Marked) -> None:
        if isinstance(self.challenge, Goal):
            self.staged = self.challenge.revealed(self.session.scene, self.session.cache)
        else:
            self.staged = self.challenge.revealed
        self.session.show(self.staged)
        self.solved, self.feedback = marked, right_line(marked.reply)
        self._on_solved()

    def watch(self) -> None:
        """Before a frame: notice a goal that has come about by itself, as thrashing does."""
        goal, scene = self.challenge, self.session.scene
        if isinstance(goal, Goal) and goal.watched and not self.solved and scene != self._watched:
            try:
                if (marked := self._marked()).right:
                    self._succeed(marked)
            except (Pending, InputError):
                return
            self._watched = scene

    def scene(self, scene: Scene) -> Scene:
        if self.solved or self.entry is None:
            return scene
        if self.has_keys:
            return replace(scene, marks=(*scene.marks, *self.entry.marks(), *self._marks))
        # Stepping on must not uncover the columns that are being asked for.
        asked = self.challenge.scene
        return replace(scene, asked=max(0, scene.t - asked.t + asked.asked) if asked.asked else 0)

    def question_lines(self, width: int) -> list[Line]:
        lines = wrap(width, (self.challenge.prompt, STRONG))
        if self.entry is None:
            return lines
        if self.solved:
            return [*lines, Line(("> ", KEY), self._accepted(self.solved)).cropped(width)]
        if self._looking:
            waiting = Line(
                "The keys work the view now. ", ("tab", KEY), " goes back to the answer."
            )
            return [*lines, waiting, *[Line()] * (len(self.entry.lines(width)) - 1)]
        return [*lines, *self.entry.lines(width)]

    def _accepted(self, marked: Marked) -> str:
        """A number stays as it was typed, and an estimate has the true figure beside it."""
        if not (self.entry and marked.right and self.entry.question.kind == "number"):
            return marked.answer
        return self.entry.text.strip() + f"   (more exactly, {marked.exact})" * bool(marked.exact)

    def feedback_lines(self, width: int) -> list[Line]:
        if self._refused and not self.solved and self._refused[0] != self._offered:
            return wrap(width, self._refused[1])
        return wrap(width, self.feedback)

    def feedback_rows(self, width: int) -> int:
        """The rows to keep for a hint or a reply, so that the view stays still when one comes."""
        slips = self.challenge.slips if isinstance(self.challenge, Question) else ()
        lines = [*self._hint_lines(), *(wrong_line(slip.reply) for slip in slips), self.feedback]
        return max(len(wrap(width, line)) for line in lines)
