"""A lesson keeps the keys to itself. These let the classroom's keys get through all the same."""

from wstui.ui.commands import run_command
from wstui.ui.course.lesson import LessonOverlay
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session


def lesson_on_top(session: Session) -> LessonOverlay | None:
    top = session.overlays[-1]
    return top if isinstance(top, LessonOverlay) else None


def run_despite_lesson(overlay: Overlay, key: str) -> bool:
    """Run an overlay's command for a key, unless the key is part of an answer."""
    lesson = lesson_on_top(overlay.session)
    if lesson is None or (lesson.attempt and lesson.attempt.wants(key)):
        return False
    return run_command(overlay.commands(), key)
