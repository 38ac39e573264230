"""The key Q: choosing the question for a poll, and exporting the tallies."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from wstui.classroom.polls import tally_table
from wstui.classroom.screens.lesson_keys import lesson_on_top
from wstui.classroom.screens.poll import Lecturer, PollOverlay, poll_overlay
from wstui.course.lessons import Lesson, course
from wstui.course.lessons.steps import is_question, prepare_step
from wstui.course.question import Question
from wstui.decks.deck import SlidePoll
from wstui.render.export import write_table
from wstui.ui.course.contents import offered_lessons
from wstui.ui.dialogs.exporting import ask_to_save
from wstui.ui.dialogs.picker import Choice, Picker
from wstui.ui.slides.poll_dialog import poll_choices
from wstui.ui.slides.presenter import Presenter
from wstui.ui.slides.questions import question_for
from wstui.util.errors import InputError


def choose_poll(lecturer: Lecturer) -> None:
    session = lecturer.session
    if overlay := lesson_on_top(session):
        _choose_step(lecturer, overlay.lesson, overlay.index)
        return
    choices = poll_choices(session, partial(_ask_now, lecturer))
    if lecturer.polls:
        about = "Save the tallies of this class's polls"
        detail = "The file is CSV, with a row for each answer. It names nobody."
        choices.append(Choice("export", about, partial(_export, lecturer), detail))
    for lesson in (*offered_lessons(session), *course()):
        name = "your lesson" if lesson.number is None else f"lesson {lesson.number}"
        choose = partial(_choose_step, lecturer, lesson)
        choices.append(Choice(name, lesson.title, choose, lesson.heading.about))
    session.push(Picker(session, "Put a question to the room", choices))


def _ask_now(lecturer: Lecturer, poll: SlidePoll) -> None:
    """Once the answer is revealed, the lecture goes on from there."""
    session = lecturer.session
    question = question_for(poll, replace(session.scene, playing=False), session.cache)
    open_poll(lecturer, question, on_reveal=partial(session.show, question.revealed))


def _export(lecturer: Lecturer) -> None:
    ask_to_save(
        lecturer.session, "polls.csv", lambda: write_table(tally_table(lecturer.polls), "csv")
    )


def _choose_step(lecturer: Lecturer, lesson: Lesson, current: int = 0) -> None:
    """A goal is reached by working the app, which watchers cannot do, so it is left out."""
    session = lecturer.session
    choices = []
    for index, step in enumerate(lesson.steps):
        if not is_question(step):
            continue
        prepared = prepare_step(lesson, index, session.cache)
        assert isinstance(prepared.challenge, Question)
        ask = partial(open_poll, lecturer, prepared.challenge, prepared.text)
        choices.append(Choice(f"step {index + 1}", prepared.challenge.prompt, ask, prepared.text))
    if not choices:
        raise InputError("This lesson has no question that a room can answer.")
    session.push(Picker(session, f"Ask the room: {lesson.title}", choices, f"step {current + 1}"))


def open_poll(
    lecturer: Lecturer,
    question: Question,
    text: str = "",
    on_reveal: Callable[[], object] = lambda: None,
    presenter: Presenter | None = None,
) -> None:
    """It takes the place of any other. The arguments are those of `PollOverlay`."""
    session = lecturer.session
    if earlier := poll_overlay(session):
        earlier.close()
    session.show(replace(session.scene, playing=False))
    session.push(PollOverlay(lecturer, question, text, on_reveal, presenter))
