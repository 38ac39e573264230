"""A lesson's screens as a learner would see them, drawn without a terminal for `learn --check`."""

from collections.abc import Iterator

from wstui.course.lessons.check import SMALLEST_SCREEN, solve
from wstui.course.lessons.files import Lesson
from wstui.course.lessons.goals import GoalAttempt
from wstui.render.glyphs import ascii_only
from wstui.render.line import plain_text
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.commands import key_name
from wstui.ui.course.contents import take
from wstui.ui.course.lesson import LessonOverlay
from wstui.ui.keymap import new_session

# A larger terminal has room for more of a view.
_SIZES = (SMALLEST_SCREEN, (120, 40))


def _at_step(lesson: Lesson, cache: ResultCache, index: int) -> LessonOverlay:
    """The session has no files, so no progress is read or saved."""
    overlay = take(new_session(Scene(), cache), lesson)
    overlay.go_to(index)
    return overlay


def step_screens(lesson: Lesson, cache: ResultCache, index: int) -> Iterator[str]:
    """A step's screen at each size, before it is solved and after."""
    overlay = _at_step(lesson, cache, index)
    session = overlay.session
    attempt = overlay.run.attempt
    assert attempt is not None

    def screens() -> Iterator[str]:
        for size in _SIZES:
            session.size = size
            yield plain_text(session.frame())

    yield from screens()
    if not attempt.finished:
        solve(attempt, cache)
        session.show(attempt.scene)
        yield from screens()


def missing_keys(lesson: Lesson, cache: ResultCache) -> list[str]:
    """A problem for each step that calls for a key which its footer does not show."""
    problems = []
    for index, step in enumerate(lesson.steps):
        if missing := _missing_key(_at_step(lesson, cache, index)):
            message = (
                f"the footer does not show the key {missing}: either it does nothing here, "
                "or the step needs more keys than there is room for"
            )
            field = "keys" if missing in step.script.keys else "solution"
            problems.append(str(step.section.error(message, field)))
    return problems


def _missing_key(overlay: LessonOverlay) -> str:
    session = overlay.session
    session.size = SMALLEST_SCREEN
    attempt = overlay.run.attempt
    assert attempt is not None
    needed = overlay.run.keys_needed
    if not isinstance(attempt, GoalAttempt):
        # A question has the keys until it is answered.
        solve(attempt, session.cache)
        session.show(attempt.scene)
    for ascii in (False, True):
        session.ascii = ascii
        # Each entry is its keys and then some words, and two spaces part the entries.
        entries = session.frame()[-1].text.strip().split("  ")
        shown = {name for entry in entries for name in entry.split()[:-1]}
        with ascii_only(ascii):
            for key in needed:
                if key_name(key) not in shown:
                    return key
    return ""
