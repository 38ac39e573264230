"""The key L: the lessons of the learner's route, and the way back into the one that was left.

`lessons`, `practice` and `take` are how the rest of the app opens the course.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from weakref import WeakKeyDictionary

from wstui.course.lessons.catalog import (
    course,
    describe_length,
    describe_progress,
    lessons_off,
    lessons_on,
    route_of,
    suggested_lesson,
)
from wstui.course.lessons.files import Lesson, read_lesson
from wstui.course.lessons.layout import LONGEST_LINE
from wstui.course.lessons.run import LessonRun
from wstui.course.practice.drill import Drill
from wstui.course.practice.exam import Exam
from wstui.course.progress import Progress
from wstui.render.glyphs import RIGHT
from wstui.render.layout import rule
from wstui.render.line import Line, padded, wrap
from wstui.render.theme import CURSOR, GOOD, KEY, PLAIN, STRONG
from wstui.ui.commands import Command
from wstui.ui.course.attempt import show_notices
from wstui.ui.course.lesson import LessonOverlay
from wstui.ui.course.practice import choose_topic, practise
from wstui.ui.course.predicting import PredictOverlay
from wstui.ui.course.routes import RouteOverlay
from wstui.ui.dialogs.picker import pointer, visible_rows
from wstui.ui.frame import Chrome, ClickableLine
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.util.paths import progress_path
from wstui.util.text import count

_ABOUT_ROWS = 3
# The top line and the footer, two rules, the rows for routes and practice, and a lesson's about.
_ROWS_AROUND_LIST = 6 + _ABOUT_ROWS
_TITLE_WIDTH = 46
_MINUTES_END = 59
_PROGRESS_START = 62


@dataclass
class _Learner:
    """What the course remembers about one session."""

    progress: Progress
    # The lesson that L goes back to.
    lesson_left: Lesson | None = None
    # A lecturer's own lessons, which are listed above the course.
    offered: Sequence[Lesson] = ()

    def remember(self, run: LessonRun) -> None:
        self.lesson_left = None if run.at_end else run.lesson


_learners: WeakKeyDictionary[Session, _Learner] = WeakKeyDictionary()


def _learner(session: Session) -> _Learner:
    if session not in _learners:
        _learners[session] = _Learner(Progress(progress_path() if session.files else None))
    return _learners[session]


def progress_of(session: Session) -> Progress:
    """A guest's is kept in memory only."""
    return _learner(session).progress


def keep_progress_in(session: Session, progress: Progress) -> None:
    _learner(session).progress = progress


def offer_lessons(session: Session, lessons: Sequence[Lesson]) -> None:
    _learner(session).offered = lessons


def offered_lessons(session: Session) -> Sequence[Lesson]:
    return _learner(session).offered


def take(session: Session, lesson: Lesson) -> LessonOverlay:
    """Open a lesson where the learner left off, in place of any other."""
    _close_course(session)
    learner = _learner(session)
    learner.lesson_left = None
    contents = partial(show_contents, session)
    opened = LessonOverlay(session, lesson, learner.progress, contents, learner.remember)
    session.push(opened)
    return opened


def take_file(session: Session, path: Path) -> None:
    take(session, read_lesson(path))


def lessons(session: Session) -> None:
    """Go back to the lesson that was left, or else list them."""
    if lesson := _learner(session).lesson_left:
        take(session, lesson)
    else:
        show_contents(session)


def practice(session: Session) -> None:
    """Offer the topics of practice."""
    choose_topic(session, progress_of(session), partial(_start_practice, session))


def _start_practice(session: Session, questions: Drill | Exam) -> None:
    """A learner who comes from the course goes back to its list of lessons afterwards."""
    if _close_course(session):
        practise(session, questions, partial(show_contents, session))
    else:
        practise(session, questions)


def _close_course(session: Session) -> bool:
    """Clear the screen for a lesson or for practice. Returns whether the course was on it."""
    was_open = any(isinstance(each, LessonOverlay | ContentsOverlay) for each in session.overlays)
    for overlay in session.overlays[:]:
        if isinstance(overlay, LessonOverlay):
            overlay.put_aside()
        elif isinstance(overlay, ContentsOverlay | PredictOverlay):
            overlay.close()
    return was_open


def show_contents(session: Session) -> None:
    if not course():
        raise InputError("No lessons are installed.")
    progress = progress_of(session)
    progress.refresh()
    session.push(ContentsOverlay(session, progress))
    show_notices(session, progress)


class ContentsOverlay(Overlay):
    modal = True

    def __init__(self, session: Session, progress: Progress) -> None:
        super().__init__(session)
        self._progress = progress
        self._list_route()

    def _list_route(self) -> None:
        """The route's lessons come first, in its order, and then the others."""
        self._record = self._progress.record
        self._route = route_of(self._record)
        self._offered = offered_lessons(self.session)
        self._lessons = [*self._offered, *lessons_on(self._route), *lessons_off(self._route)]
        waiting = (each for each in self._offered if not self._record.lesson(each.id).done)
        self._selected = self._lessons.index(next(waiting, suggested_lesson(self._record)))
        self._typed = ""

    def _change_route(self) -> None:
        self.session.push(RouteOverlay(self.session, self._progress, self._list_route))

    def commands(self) -> Sequence[Command]:
        return [
            Command(("up",), "previous", partial(self._move, -1), "choose"),
            Command(("down",), "next", partial(self._move, 1), "choose"),
            Command(("enter",), "take the lesson", self._take_selected, "take the lesson"),
            Command(("r",), "change the route", self._change_route, "route"),
            Command(("p",), "practise", partial(practice, self.session), "practice"),
            Command(("escape", "L"), "close", self.close, "close"),
            Command(("q",), "quit", self.session.close, "quit"),
        ]

    def _move(self, rows: int) -> None:
        self._selected = (self._selected + rows) % len(self._lessons)
        self._typed = ""

    def scroll(self, rows: int) -> None:
        if 0 <= self._selected + rows < len(self._lessons):
            self._move(rows)

    def type(self, key: str) -> bool:
        """Typing a lesson's number selects it."""
        numbers = [str(lesson.number) for lesson in self._lessons]
        longer = self._typed + key
        self._typed = longer if longer in numbers else key
        if self._typed in numbers:
            self._selected = numbers.index(self._typed)
        return key.isdigit()

    def _take_selected(self) -> None:
        take(self.session, self._lessons[self._selected])

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        on_route = lessons_on(self._route)
        rows = [self._row(lesson, width) for lesson in self._lessons]
        selected_row = rows[self._selected]
        offered = len(self._offered)
        if len(rows) > offered + len(on_route):
            rows.insert(offered + len(on_route), Line(("      Not on this route", STRONG)))
        if offered:
            rows.insert(offered, Line(("      The course", STRONG)))
            rows.insert(0, Line(("      From your lecturer", STRONG)))
        selected = next(index for index, row in enumerate(rows) if row is selected_row)
        visible = visible_rows(selected, len(rows), height - _ROWS_AROUND_LIST)
        lessons_below = sum(isinstance(row, ClickableLine) for row in rows[visible.stop :])
        done = sum(self._record.lesson(lesson.id).done for lesson in on_route)
        heading = f"The {self._route.name} route: {describe_length(self._route)}, {done} done"
        to_routes = Line(("r", KEY), "  Change to another route")
        to_practice = Line(("p", KEY), "  Practice: as many exam questions as you like")
        about = wrap(min(width, LONGEST_LINE), self._lessons[self._selected].heading.about)
        sheet = [
            rule(width, heading),
            *rows[visible.start : visible.stop],
            rule(width, f"↓ {count(lessons_below, 'more lesson')}" if lessons_below else ""),
            *padded(about, _ABOUT_ROWS)[:_ABOUT_ROWS],
            ClickableLine(to_routes).on_click(self._change_route),
            ClickableLine(to_practice).on_click(partial(practice, self.session)),
        ]
        return replace(chrome, title=Line(("The course", STRONG)), sheet=sheet, panel=[])

    def _row(self, lesson: Lesson, width: int) -> Line:
        is_selected = lesson is self._lessons[self._selected]
        if self._record.lesson(lesson.id).done:
            progress = Line((f"{RIGHT} done", GOOD))
        else:
            progress = Line(describe_progress(self._record, lesson))
        title = Line((lesson.title, CURSOR if is_selected else PLAIN)).cropped(_TITLE_WIDTH)
        number = "" if lesson.number is None else lesson.number
        line = Line(pointer(is_selected), f"{number:>2}  ", title)
        line = line.right(_MINUTES_END, f"{lesson.heading.minutes} min")
        line = line.at(_PROGRESS_START, progress).cropped(width)
        return ClickableLine(line).on_click(partial(take, self.session, lesson))
