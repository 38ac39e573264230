"""Polls that the lecturer makes on the spot or keeps on a slide, and the lecturer's own lessons."""

import csv

from tests.classroom.test_polls import INVITATION, lecturing
from tests.decks.test_own_material import SAMPLE, presenting, saved
from tests.driving import press, run, session_on
from tests.learning import WINDOW
from wstui.classroom.polls import Voter
from wstui.classroom.screens.lecturer import LecturerOverlay
from wstui.classroom.screens.poll import poll_on
from wstui.classroom.screens.watching import lecture_frame
from wstui.render.line import plain_text
from wstui.state.codec import updated
from wstui.ui.course.contents import offer_lessons

CLASS = [Voter(name, "") for name in "abcd"]


def vote(session, *answers):
    for voter, answer in zip(CLASS, answers, strict=False):
        poll_on(session).answer(voter, answer)


def words(session, keys=""):
    return " ".join(press(session, keys).replace("■", "").replace("·", "").split())


def test_typed_choices_are_split_asked_again_compared_and_exported(tmp_path):
    session = lecturing()
    ask = "Q type:choices enter 'type:=Which is best?' enter 'type:FIFO; LRU' enter"
    assert "(a) FIFO (b) LRU" in words(session, ask)
    vote(session, "a", "b", "a", "lru")
    assert "(a) FIFO 2 50% (b) LRU 2 50%" in words(session, "s")
    assert "%" not in words(session, "a")
    vote(session, "b", "b", "a", "b")
    assert "(b) LRU 3 75% (was 50%)" in words(session, "enter")
    assert "(b) LRU. 3 of 4 had it. Before, 2 of 4 did." in words(session, "r b enter")
    press(session, f"enter Q type:export enter 'type:{tmp_path / 'p.csv'}' enter")
    rows = list(csv.reader((tmp_path / "p.csv").read_text().splitlines()))
    assert rows[-1][1:] == ["'=Which is best?", "2", "LRU", "yes", "3", "0.75"]


def test_a_number_is_counted_however_it_is_written():
    session = lecturing()
    press(session, "Q type:number enter 'type:What share?' enter")
    vote(session, "0.5", "1/2", "50%", "3")
    assert "0.5 3 75% 3 1 25%" in words(session, "enter")
    assert "3 of 4 had it" in words(session, "r type:.5 enter")


def test_the_next_victim_is_asked_for_where_there_is_one():
    session = lecturing("belady")
    assert "in the Policies view" in words(session, "Q type:victim enter")
    session = lecturing("belady")
    session.show(
        updated(session.scene, {"view": "policies", "policies": {"first": "fifo", "frames": 3}})
    )
    assert "At time 4, page 4 needs a frame" in words(session, "Q type:victim enter")
    vote(session, "1", "3")
    shown = words(session, "enter")
    assert "The answer is 1. 1 of 2 had it" in shown
    assert "{" not in shown


def test_the_stack_does_not_give_away_the_victim_of_lru():
    session = lecturing("belady")
    session.show(
        updated(session.scene, {"view": "policies", "policies": {"first": "lru", "frames": 3}})
    )
    assert "stack" in words(session, "right right")
    assert "stack" not in words(session, "Q type:victim enter")


async def test_a_slides_poll_reaches_both_doors(lecture):
    room = await lecture(web=True)
    terminal, phone = await room.join(), await room.browse()
    room.press(f"o type:{SAMPLE} enter pagedown")
    await terminal.expect("and frames")
    await room.until(lambda: "1. Pages\n   and frames" in phone.description.get("caption", ""))
    assert "0 of 2 answered" in room.press("pagedown")
    assert "already open" in room.press("Q")
    await room.until(lambda: phone.description.get("question_id"))
    await phone.send("answer", phone.description["question_id"], "b")
    terminal.send("a\r")
    await terminal.expect("2 of 2 answered")
    assert "1 of 2 had it" in room.press("pagedown")
    assert "Which page does FIFO replace?" in room.press("pagedown")


def test_a_slides_poll_keeps_its_caption_and_the_lecturers_notes(tmp_path):
    poll = {"question": "Why?", "choices": ["x", "y"]}
    step = {"text": "Look at this.", "caption": "Think first.", "notes": "Wait.", "poll": poll}
    session = lecturing()
    screen = press(session, f"o 'type:{saved(tmp_path, step)}' enter")
    assert "0 of 0 answered" in screen and "Q poll" not in screen
    assert "Wait." not in screen and "Wait." in press(session, "N")
    watched = plain_text(lecture_frame(session, 80, 24, False))
    assert "Look at this." in watched and "Think first." in watched and "Wait." not in watched


def test_nobody_is_told_to_try_again_once_the_answer_is_out(tmp_path):
    poll = {"question": "Why?", "choices": ["x", "y"], "answer": "b", "explain": "It is later."}
    session = lecturing()
    press(session, f"o 'type:{saved(tmp_path, {'poll': poll})}' enter")
    vote(session, "a", "b")
    assert [poll_on(session).reply_to(voter) for voter in CLASS[:2]] == ["", ""]
    press(session, "enter")
    assert [poll_on(session).reply_to(voter) for voter in CLASS[:2]] == ["It is later."] * 2


async def test_the_lecturers_lessons_are_offered_to_guests_and_as_polls(lecture):
    session = session_on()
    offer_lessons(session, [WINDOW])
    room = await lecture(session)
    student = await room.join()
    student.send("WL")
    await student.expect(f"From your lecturer\n.*{WINDOW.title}")
    student.send("\r")
    await student.expect("Step 1 of")
    assert "0 of 1 answered" in room.press("Q 'type:your lesson' enter enter")


def test_a_faulty_lesson_is_refused_before_the_class(capsys, tmp_path):
    assert "has no lessons" in run(capsys, "serve", "--lessons", tmp_path)[2]
    step = '[[step]]\nid = "a"\nkind = "read"\ntext = "{nonsense}"\n'
    (tmp_path / "a.toml").write_text(f'version = 2\ntitle = "A"\nlearned = ["x"]\n{step}')
    status, _, err = run(capsys, "serve", "--lessons", tmp_path)
    assert status == 2 and "a.toml:7" in err


def test_a_first_slides_poll_opens_with_the_room_and_outlasts_the_card(tmp_path):
    session = presenting(saved(tmp_path, {"scene": {"t": 6}, "poll": {"kind": "next reference"}}))
    LecturerOverlay(session, INVITATION)
    assert "The classroom is open" in words(session)
    assert "0 of 0 answered" in words(session, "pagedown")
    assert not poll_on(session).revealed


def test_a_poll_on_a_slide_of_text_shows_its_keys_and_a_clicker_goes_straight_on(tmp_path):
    poll = {"question": "Ready?", "choices": ["Yes", "No"], "answer": "No"}
    steps = [{"text": "Warm-up", "poll": poll}, {"text": "The next step"}]
    session = presenting(saved(tmp_path, *steps))
    LecturerOverlay(session, INVITATION)
    assert "enter reveal the answer" in words(session, "enter")
    assert "The next step" in words(session, "pagedown pagedown")
