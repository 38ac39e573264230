"""Putting a session's overlays into words, as a `Description`, and taking the answers to them.

To give a new kind of overlay readable text on a phone, register a function with `describe`.
"""

import re
from dataclasses import replace
from functools import singledispatch

from wstui.classroom.description import UNWRAPPED, Description, buttons_for
from wstui.classroom.screens.lesson_keys import lesson_on_top
from wstui.classroom.screens.own_session import OwnSessionOverlay
from wstui.classroom.screens.poll import PollOverlay
from wstui.classroom.terminal import SubmittedAnswer
from wstui.course.lessons.layout import closing_page, opening_page, page_or_reason
from wstui.course.question import Question
from wstui.render.line import Line, plain_text
from wstui.ui.commands import Command
from wstui.ui.course.attempt import AttemptOverlay, ScreenQuestion
from wstui.ui.course.lesson import LessonOverlay
from wstui.ui.course.practice import PracticeOverlay
from wstui.ui.frame import MARGIN, Chrome, ClickableLine
from wstui.ui.session import Session
from wstui.ui.slides.layout import heading
from wstui.ui.slides.presenter import Presenter

_ARROWS = ("left", "right", "up", "down")


@singledispatch
def describe(overlay: object) -> Description:
    """What an overlay says and asks. A public one's description goes to every watcher."""
    return {}


describe.register(PollOverlay, PollOverlay.describe)


@describe.register
def _slide(overlay: Presenter) -> Description:
    if not overlay.showing:
        return {}
    step = overlay.deck[overlay.place]
    poll = plain_text(overlay.poll_lines(UNWRAPPED)).strip()
    return {
        "title": heading(overlay.deck, overlay.place),
        "caption": "\n\n".join(filter(None, (step.text, step.caption, poll))),
    }


@describe.register
def _attempt(overlay: AttemptOverlay) -> Description:
    attempt = overlay.attempt
    if attempt is None:
        return {}
    state = attempt.state
    description: Description = {"question": state.challenge.prompt, "reply": attempt.feedback.text}
    if isinstance(attempt, ScreenQuestion) and not state.finished:
        description["question"] = _asked(attempt.question)
        description["choices"] = attempt.question.lettered_choices
    if state.solved:
        description["tone"] = "good"
    return description


@describe.register
def _lesson(overlay: LessonOverlay) -> Description:
    run = overlay.run
    title = run.lesson.title
    if run.at_opening or run.at_end:
        page = page_or_reason(closing_page if run.at_end else opening_page, run, UNWRAPPED)
        return {"title": title, "caption": plain_text(page).strip()}
    return {
        **_attempt(overlay),
        "title": f"{title}: step {run.index + 1} of {len(run.lesson.steps)}",
        "caption": run.text if overlay.attempt else "",
    }


@describe.register
def _practice(overlay: PracticeOverlay) -> Description:
    drill = overlay.drill
    return {**_attempt(overlay), "title": drill.topic.title, "caption": drill.exercise.given}


def describe_lecture(session: Session) -> Description:
    """The part that all watchers share, which is that of the topmost public overlay."""
    public = (describe(overlay) for overlay in reversed(session.overlays) if overlay.public)
    return next(filter(None, public), Description(title="You are watching the lecture."))


def describe_own_session(session: Session, frame: list[Line]) -> Description:
    description = describe(session.overlays[-1]) or _dialog(session, frame)
    notice_lines = session.chrome(*session.size).notice
    description["picture_rows"] = len(frame) - len(notice_lines) - 1
    notice = " ".join(line.text for line in notice_lines)
    # What a notice has at its right edge is keys, which have buttons.
    description["notice"] = notice.split("   ")[0].strip()
    commands = _commands(session)
    question = _open_question(session)
    box = session.text_input
    if question and (box or question.choices):
        description["question_id"] = _asked(question)
        # The choices and the box have buttons of their own.
        unwanted = {"enter", *_ARROWS, *dict(question.lettered_choices)}
        commands = [command for command in commands if not unwanted.intersection(command.keys)]
        if box:
            description["placeholder"] = question.answer_type.placeholder(question)
    elif box:
        description["question_id"] = type(session.overlays[-1]).__name__
        description["placeholder"] = ""
        description["typed"] = box.text
    return description | buttons_for(commands)


def _commands(session: Session) -> list[Command]:
    """The way back to the lecture is always on show if it works, as it does during a lesson."""
    commands = [command for command in session.commands() if "W" not in command.keys]
    if session.modal_overlay in (None, lesson_on_top(session)):
        for overlay in session.overlays:
            if isinstance(overlay, OwnSessionOverlay):
                ways_back = (each for each in overlay.commands() if "W" in each.keys)
                commands += [replace(each, footer=each.help) for each in ways_back]
    return commands


def _dialog(session: Session, frame: list[Line]) -> Description:
    """Any other modal overlay is described by its rows that take a click, or else by its text."""
    top = session.overlays[-1]
    if not top.modal:
        return {}
    width, height = session.size
    chrome = top.decorate_frame(Chrome(), width - 2 * MARGIN, height)
    first_row, _, text = plain_text(chrome.sheet or chrome.panel).partition("\n")
    # The first row and the last have the tabs and the footer.
    links = [
        (row.targets[0][0], y, re.sub(r"  +", " · ", row.text.strip("▶> ")))
        for y, row in enumerate(frame[1:-1], 1)
        if isinstance(row, ClickableLine) and len(row.targets) == 1
    ]
    return {
        "title": re.sub(r"[─-]{2,}", "", first_row).strip(),
        "caption": "" if links or session.text_input else text.strip(),
        "links": links,
    }


def _asked(question: Question) -> str:
    return f"{question.prompt}\n{question.part}".strip()


def _open_question(session: Session) -> Question | None:
    top = session.overlays[-1]
    attempt = top.attempt if isinstance(top, AttemptOverlay) else None
    return attempt.question if isinstance(attempt, ScreenQuestion) and attempt.has_keys else None


def answer_in_own_session(session: Session, answer: SubmittedAnswer) -> None:
    """Do as the keys would. An answer to a question that has gone from the screen is dropped."""
    description = describe_own_session(session, session.frame())
    if description.get("question_id") != answer.question_id:
        return
    if box := session.text_input:
        box.selected = True
        if answer.text:
            session.paste(answer.text)
        else:
            session.press("backspace")
    elif answer.text in dict(description.get("choices", [])):
        session.press(answer.text)
    else:
        return
    session.press("enter")
