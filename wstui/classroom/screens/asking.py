"""The key Q: choosing the question for a poll."""

from dataclasses import replace
from functools import partial

from wstui.classroom.screens.lessons import lesson_on_top
from wstui.classroom.screens.poll import Lecturer, PollOverlay, poll_overlay
from wstui.course.asking import next_reference_question
from wstui.course.lessons import Lesson, course
from wstui.course.lessons.steps import is_question, prepare_step
from wstui.course.question import Question
from wstui.ui.dialogs.picker import Choice, Picker
from wstui.util.errors import InputError


def choose_poll(lecturer: Lecturer) -> None:
    session = lecturer.session
    if overlay := lesson_on_top(session):
        _choose_step(lecturer, overlay.lesson, overlay.index)
        return
    next_reference = Choice(
        "next reference",
        "What happens at the next reference?",
        partial(_ask_next_reference, lecturer),
        "About the scene on show: its working set, or in the Policies view its policy.",
    )
    lessons = [
        Choice(
            f"lesson {lesson.number}",
            lesson.title,
            partial(_choose_step, lecturer, lesson),
            lesson.heading.about,
        )
        for lesson in course()
    ]
    session.push(Picker(session, "Put a question to the room", [next_reference, *lessons]))


def _ask_next_reference(lecturer: Lecturer) -> None:
    scene = lecturer.session.scene
    # A slide may be holding an outcome back already, and then that is the one to ask for.
    known = replace(scene, t=max(1, scene.t - scene.asked))
    question = next_reference_question(known, lecturer.session.cache)
    _open_poll(PollOverlay(lecturer, question, moves_lecture=True))


def _choose_step(lecturer: Lecturer, lesson: Lesson, current: int = 0) -> None:
    """A goal is reached by working the app, which watchers cannot do, so it is left out."""
    session = lecturer.session
    choices = []
    for index, step in enumerate(lesson.steps):
        if not is_question(step):
            continue
        prepared = prepare_step(lesson, index, session.cache)
        assert isinstance(prepared.challenge, Question)
        ask = partial(_open_poll, PollOverlay(lecturer, prepared.challenge, prepared.text))
        choices.append(Choice(f"step {index + 1}", prepared.challenge.prompt, ask, prepared.text))
    if not choices:
        raise InputError("This lesson has no question that a room can answer.")
    session.push(Picker(session, f"Ask the room: {lesson.title}", choices, f"step {current + 1}"))


def _open_poll(poll: PollOverlay) -> None:
    session = poll.session
    if earlier := poll_overlay(session):
        earlier.close()
    session.show(replace(session.scene, playing=False))
    session.push(poll)
