from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.driving import press, session_on
from tests.learning import WINDOW
from wstui.classroom.auth import Invitation
from wstui.classroom.polls import Voter
from wstui.classroom.screens.lecturer import LecturerOverlay
from wstui.classroom.screens.poll import poll_on
from wstui.classroom.screens.watching import WatcherControls, lecture_frame
from wstui.course.lessons import course
from wstui.course.lessons.steps import is_question, prepare_step
from wstui.render.line import plain_text
from wstui.ui.course.contents import take
from wstui.util.errors import InputError

# Figure 3 at t = 13. The next reference gives W(14,4) = {1 2 4 6}.
ASK = "right*12 Q enter"


INVITATION = Invitation("ssh -p 2222 hall", "open42", "SHA256:" + "k" * 43, False)


def lecturing(source="figure-3", size=(80, 23)):
    session = session_on(source, size)
    LecturerOverlay(session, INVITATION)
    return session


async def test_a_poll_reaches_everyone_and_keeps_the_answer_until_it_is_revealed(lecture):
    room = await lecture()
    watcher, busy = await room.join(name="ann"), await room.join(name="bob")
    busy.send("W")
    await busy.expect("Your own session")
    assert "0 of 2 answered" in room.press(ASK)
    late = await room.join(name="cy")
    await busy.expect("Press W to answer: At time 14")
    late.send("\x1bW")
    await late.expect("would give the answer away")
    late.send("\r9\r")
    await late.expect("no page '9'")
    late.send("\x7f1 4 6\r")
    watcher.send("6,4,2,1\r")
    busy.send("W641\r")
    for student in (watcher, busy, late):
        screen = await student.expect("3 of 3 answered(.|\n)*You answered")
        assert "Right" not in screen
    assert "{1 2 4 6}" not in room.press() + late.screen + busy.screen
    busy.send("W")
    await busy.expect("t=1/17(.|\n)*Your own session")
    screen = " ".join(room.press("enter").replace("■", "").replace("·", "").split())
    assert "{1 4 6} 2 67% ✓ {1 2 4 6} 1 33%" in screen
    await watcher.expect("1 of 3 had it(.|\n)*Right")
    await late.expect("Not this time")
    assert "t=14/17" in room.press("enter")
    await late.expect("Watching the lecture")


async def test_each_student_answers_once_even_after_joining_again(lecture):
    room = await lecture()
    room.press(ASK)
    first, namesake = await room.join(), await room.join()
    first.send("1\r2\r")
    await first.expect(r"1 of 2 answered")
    await first.leave()
    await room.until(lambda: len(room.room.guests) == 1)
    await (await room.join()).expect(r"You answered \{1\}")
    namesake.send("3\r")
    await namesake.expect("2 of 2 answered")
    assert [marked.answer for marked in poll_on(room.session).answers.values()] == ["{1}", "{3}"]


def test_a_withdrawn_poll_leaves_the_lecture_where_it_was():
    session = lecturing()
    assert "t=13/17" in press(session, ASK + " right 2 escape")
    assert "no next reference" in press(session, "end Q enter")


def test_a_poll_asks_for_the_outcome_that_a_slide_is_holding_back():
    session = lecturing()
    session.show(replace(session.scene, t=7, asked=1))
    assert "W(7,4)?" in press(session, "Q enter")
    assert "W(7,4) = {1 2 3 6}" in press(session, "enter enter")


def test_an_old_notice_does_not_hide_how_a_student_did():
    session = lecturing()
    press(session, ASK)
    controls = WatcherControls(session, Voter("ann", ""), False, lambda: None, lambda: None)
    for key in ("1", "enter", "right"):
        controls.press(key)
    assert "You are watching" in plain_text(controls.lines(80, 23))
    press(session, "enter")
    assert "Not this time" in plain_text(controls.lines(80, 23))


def test_a_revealed_poll_takes_no_more_answers():
    session = lecturing()
    assert "Nobody answered" in press(session, ASK + " enter")
    with pytest.raises(InputError):
        poll_on(session).answer(Voter("ann", ""), "1 2 4 6")


def test_a_long_tally_fits_and_adds_up():
    session = lecturing()
    press(session, ASK)
    for text in ["1"] * 4 + ["2"] * 3 + ["3"] * 2 + ["4", "5", "6"]:
        poll_on(session).answer(Voter("ann", ""), text)
    for screen in (press(session, "enter"), plain_text(lecture_frame(session, 80, 23, False))):
        rows = [row.split() for row in screen.split("\n") if row.endswith("%")]
        assert [int(row[-2]) for row in rows] == [4, 3, 2, 0, 3]
        assert all(text in screen for text in ("3 other answers", "0 of 12 had it", "reference"))


def test_how_to_join_is_on_a_card_at_first_and_on_a_line_always():
    session = lecturing()
    assert "SHA256:" + "k" * 43 in press(session)
    screen = press(session, "right")
    assert "SHA256" not in screen
    assert all(text in screen for text in ("t=2/17", "ssh -p 2222 hall", "open42", "0 watching"))
    assert "SHA256" in press(session, "J")
    assert "SHA256" not in press(session, "J")


@pytest.mark.parametrize(
    "lesson",
    [one for one in course() if any(map(is_question, one.steps))][:4],
    ids=lambda lesson: lesson.id,
)
def test_a_lessons_question_can_be_put_to_the_room(lesson):
    session = lecturing()
    index = next(i for i, step in enumerate(lesson.steps) if is_question(step))
    question, before = prepare_step(lesson, index, session.cache).challenge, session.scene
    press(session, f"Q 'type:lesson {lesson.number}' enter enter")
    assert question.prompt in " ".join(plain_text(lecture_frame(session, 80, 23, False)).split())
    poll_on(session).answer(Voter("ann", ""), question.solution)
    assert "1 of 1 had it" in " ".join(press(session, "enter").split())
    press(session, "enter")
    assert session.scene == before


def test_the_classrooms_keys_and_its_question_before_quitting_work_in_a_lesson():
    session = lecturing()
    session.overlays[0].set_counts(2, watching=2)
    assert "2 guests still here" in press(session, "L q")
    press(session, "n")
    taking = take(session, WINDOW)
    press(session, "Q enter")
    assert poll_on(session).question.prompt in [
        prepare_step(WINDOW, index, session.cache).challenge.prompt for index in (0, 1)
    ]
    press(session, "enter enter")
    assert session.overlays[-1] is taking
    assert not session.closed


KEYS = ["Q", "J", "enter", "escape", "right", "end", "down", "h", "L", "1", "4", "?", "U", "頁"]


@given(st.lists(st.tuples(st.booleans(), st.sampled_from(KEYS)), max_size=14), st.booleans())
def test_any_keys_of_lecturer_and_watcher_leave_both_screens_whole(script, ascii):
    session = lecturing()
    controls = WatcherControls(session, Voter("ann", ""), ascii, lambda: None, lambda: None)
    for by_lecturer, key in script:
        (session if by_lecturer else controls).press(key)
    for lines in (session.frame(), lecture_frame(session, 80, 23, ascii), controls.lines(80, 23)):
        assert 2 <= len(lines) <= 23
        assert all(line.width <= 80 for line in lines)


def test_an_answer_is_edited_with_the_usual_keys():
    session = lecturing()
    press(session, ASK)
    voter = Voter("ann", "")
    controls = WatcherControls(session, voter, False, lambda: None, lambda: None)
    controls.paste("1 2 5 4")
    for key in (
        "alt+left",
        "escape+left",
        "escape+d",
        "6",
        "escape+q",
        "ctrl+u",
        "ctrl+z",
        "enter",
    ):
        controls.press(key)
    assert poll_on(session).answers[voter].right


def test_q_reveals_a_poll_that_q_opened():
    session = lecturing()
    assert "The answer is {1 2 4 6}" in press(session, f"escape {ASK} Q")
