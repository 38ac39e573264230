"""A lesson keeps the keys to itself. The classroom's must still get through."""

from wstui.ui.course.lesson import Taking
from wstui.ui.overlay import Layer
from wstui.ui.session import Desk


def lesson_on_top(desk: Desk) -> Taking | None:
    top = desk.layers[-1]
    return top if isinstance(top, Taking) else None


def run_past_a_lesson(layer: Layer, key: str) -> bool:
    """Run a layer's command for a key, unless the key is part of an answer."""
    lesson = lesson_on_top(layer.desk)
    if lesson is None or (lesson.attempt and lesson.attempt.wants(key)):
        return False
    command = next((command for command in layer.commands() if key in command.keys), None)
    if command:
        command.run()
    return command is not None
