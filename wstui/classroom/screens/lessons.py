"""A lesson keeps the keys to itself. The classroom's must still get through."""

from wstui.ui.course.lesson import LessonOverlay
from wstui.ui.overlay import Overlay
from wstui.ui.session import Session


def lesson_on_top(session: Session) -> LessonOverlay | None:
    top = session.overlays[-1]
    return top if isinstance(top, LessonOverlay) else None


def run_past_a_lesson(overlay: Overlay, key: str) -> bool:
    """Run an overlay's command for a key, unless the key is part of an answer."""
    lesson = lesson_on_top(overlay.session)
    if lesson is None or (lesson.attempt and lesson.attempt.wants(key)):
        return False
    command = next((command for command in overlay.commands() if key in command.keys), None)
    if command:
        command.run()
    return command is not None
