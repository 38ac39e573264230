"""The key Q: choosing the question for a poll."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from wstui.classroom.screens.lessons import lesson_on_top
from wstui.classroom.screens.poll import Poll, poll_on
from wstui.course.asking import next_reference_question
from wstui.course.lessons import Lesson, course
from wstui.course.question import Question
from wstui.course.tasks import task
from wstui.ui.dialogs.picker import Choice, Picker
from wstui.util.errors import InputError

if TYPE_CHECKING:
    from wstui.classroom.screens.lecturer import Lectern


def choose_poll(lectern: "Lectern") -> None:
    session = lectern.session
    if taking := lesson_on_top(session):
        _choose_step(lectern, taking.lesson, taking.index)
        return
    next_reference = Choice(
        "next reference",
        "What happens at the next reference?",
        partial(_ask_next_reference, lectern),
        "About the scene on show: its working set, or in the Policies view its policy.",
    )
    lessons = [
        Choice(
            f"lesson {lesson.number}",
            lesson.title,
            partial(_choose_step, lectern, lesson),
            lesson.heading.about,
        )
        for lesson in course()
    ]
    session.push(Picker(session, "Put a question to the room", [next_reference, *lessons]))


def _ask_next_reference(lectern: "Lectern") -> None:
    scene = lectern.session.scene
    # A slide may be holding an outcome back already, and then that is the one to ask for.
    known = replace(scene, t=max(1, scene.t - scene.asked))
    question = next_reference_question(known, lectern.session.cache)
    _put(Poll(lectern, question, leads_on=True))


def _choose_step(lectern: "Lectern", lesson: Lesson, current: int = 0) -> None:
    """A goal is reached by working the app, which watchers cannot do, so it is left out."""
    session, choices = lectern.session, []
    for index, step in enumerate(lesson.steps):
        if step.script.kind == "goal":
            continue
        made = task(lesson, index, session.cache)
        assert isinstance(made.challenge, Question)
        put = partial(_put, Poll(lectern, made.challenge, made.text))
        choices.append(Choice(f"step {index + 1}", made.challenge.prompt, put, made.text))
    if not choices:
        raise InputError("This lesson has no question that a room can answer.")
    session.push(Picker(session, f"Ask the room: {lesson.title}", choices, f"step {current + 1}"))


def _put(poll: Poll) -> None:
    session = poll.session
    if earlier := poll_on(session):
        earlier.close()
    session.show(replace(session.scene, playing=False))
    session.push(poll)
