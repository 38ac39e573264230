"""The key L: the list of lessons, and the way back into the one that was left."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from weakref import WeakKeyDictionary

from wstui.course.lessons.catalog import standing_in_words, suggested
from wstui.course.lessons.files import Lesson, course
from wstui.course.progress import Progress, Record, progress_path
from wstui.render.glyphs import RIGHT
from wstui.render.layout import rule
from wstui.render.line import Line, wrap
from wstui.render.theme import CURSOR, GOOD, KEY, PLAIN, STRONG
from wstui.ui.course.lesson import LessonOverlay
from wstui.ui.course.practice import choose_topic
from wstui.ui.course.predicting import Predicting
from wstui.ui.frame import Chrome
from wstui.ui.overlay import Command, Overlay
from wstui.ui.session import Session
from wstui.util.errors import InputError

_FIRST_ROW = 3


@dataclass
class _Learner:
    progress: Progress
    # The lesson that L goes back to.
    left: Lesson | None = None


_learners: WeakKeyDictionary[Session, _Learner] = WeakKeyDictionary()


def _learner(session: Session) -> _Learner:
    if session not in _learners:
        _learners[session] = _Learner(Progress(progress_path() if session.files else None))
    return _learners[session]


def progress_of(session: Session) -> Progress:
    """A guest's is kept in memory only."""
    return _learner(session).progress


class _Resumable(LessonOverlay):
    def leave(self) -> None:
        super().leave()
        _learner(self.session).left = None if self.closing else self.lesson


def take(session: Session, lesson: Lesson) -> LessonOverlay:
    """Open a lesson where the learner left off, in place of any other."""
    for overlay in session.overlays[:]:
        if isinstance(overlay, LessonOverlay | Contents | Predicting):
            overlay.close()
    _learner(session).left = None
    taking = _Resumable(session, lesson, progress_of(session), partial(show_contents, session))
    session.push(taking)
    return taking


def lessons(session: Session) -> None:
    if left := _learner(session).left:
        take(session, left)
    else:
        show_contents(session)


def practice(session: Session) -> None:
    for overlay in session.overlays[:]:
        if isinstance(overlay, LessonOverlay):
            overlay.leave()
        elif isinstance(overlay, Contents | Predicting):
            overlay.close()
    choose_topic(session, progress_of(session))


def show_contents(session: Session) -> None:
    if not course():
        raise InputError("No lessons are installed.")
    progress = progress_of(session)
    progress.refresh()
    session.push(Contents(session, progress.record))
    if notices := progress.notices():
        session.say(" ".join(notices))


class Contents(Overlay):
    modal = True

    def __init__(self, session: Session, record: Record) -> None:
        super().__init__(session)
        self._record, self._index, self._digits = record, course().index(suggested(record)), ""
        self._rows = range(0)

    def commands(self) -> Sequence[Command]:
        return [
            Command(("up",), "previous", partial(self._move, -1), "choose"),
            Command(("down",), "next", partial(self._move, 1), "choose"),
            Command(("enter",), "take the lesson", self._take, "take the lesson"),
            Command(("p",), "practise", partial(practice, self.session), "practice"),
            Command(("escape", "L"), "close", self.close, "close"),
            Command(("q",), "quit", self.session.close, "quit"),
        ]

    def _move(self, rows: int) -> None:
        self._index, self._digits = (self._index + rows) % len(course()), ""

    def type(self, key: str) -> bool:
        """A lesson's number goes to it."""
        numbers = [str(lesson.number) for lesson in course()]
        self._digits = self._digits + key if self._digits + key in numbers else key
        if self._digits in numbers:
            self._index = numbers.index(self._digits)
        return key.isdigit()

    def click(self, x: int, y: int) -> bool:
        if 0 <= y - _FIRST_ROW < len(self._rows):
            self._index = self._rows[y - _FIRST_ROW]
            self._take()
        elif y - _FIRST_ROW == len(self._rows):
            practice(self.session)
        return True

    def _take(self) -> None:
        take(self.session, course()[self._index])

    def decorate_frame(self, chrome: Chrome, width: int, height: int) -> Chrome:
        room, total = height - 9, len(course())
        top = max(0, min(self._index - room // 2, total - room))
        self._rows = range(top, min(total, top + room))
        done = sum(self._record.standing(lesson.id).done for lesson in course())
        about = wrap(width, course()[self._index].heading.about)[:3]
        sheet = [
            rule(width, f"Lessons: {done} of {total} done"),
            Line(),
            *(self._row(index, width) for index in self._rows),
            Line("   ", ("p", KEY), "  Practice: exam questions without end"),
            *[Line()] * (total < room),
            rule(width),
            *about,
        ]
        return replace(chrome, title=Line(("The course", STRONG)), sheet=sheet, panel=[])

    def _row(self, index: int, width: int) -> Line:
        lesson, here = course()[index], index == self._index
        words = standing_in_words(self._record, lesson)
        standing = Line((f"{RIGHT} done", GOOD)) if words == "done" else Line(words)
        title = Line((lesson.title, CURSOR if here else PLAIN)).cropped(46)
        line = Line(("▶ " if here else "  ", KEY), f"{lesson.number:>2}  ", title)
        return line.right(59, f"{lesson.heading.minutes} min").at(62, standing).cropped(width)
