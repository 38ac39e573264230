from dataclasses import replace

import pytest

from tests.driving import SIZES, press, session_on
from tests.learning import WINDOW
from wstui.course.lessons.catalog import lesson_named
from wstui.course.lessons.files import parse_lesson
from wstui.course.progress import Progress
from wstui.state.cache import ResultCache
from wstui.state.scene import FIGURE_3, Scene
from wstui.ui.course.contents import take
from wstui.ui.course.welcome import welcome
from wstui.ui.files import Files
from wstui.ui.keymap import new_session
from wstui.util.paths import progress_path


def asking(fields):
    """A session in a lesson of one step."""
    text = f'version = 1\ntitle = "One"\nlearned = ["It."]\n[[step]]\nask = "So?"\n{fields}'
    take(session := session_on(), parse_lesson(text.encode(), "one.toml", "one"))
    return session


def in_lesson(**options):
    session = session_on(**options)
    take(session, WINDOW)
    return session


@pytest.mark.parametrize("size", SIZES)
def test_the_grid_stays_whole_and_still_through_hints_and_replies(size):
    session = in_lesson(size=size)
    screens = [press(session, keys) for keys in ("pagedown*6", "?", "1 4 enter", "1 5 enter")]
    assert "Right." in screens[-1]
    assert all("page 6" in screen for screen in screens)
    assert len({screen[: screen.index("Step 7 of")].count("\n") for screen in screens}) == 1


def test_a_slip_is_shown_on_the_grid_and_unreadable_text_is_not_wrong():
    session = in_lesson()
    assert "[!3" in press(session, "1 2 enter")
    screen = press(session, "q L enter")
    assert "no page 'qL'" in screen
    assert "Not yet" not in screen
    assert not session.closed


def test_a_reply_is_marked_as_earlier_once_the_answer_has_changed():
    session = in_lesson()
    assert "Not yet. That is for a window" in press(session, "1 2 enter")
    assert "Earlier: That is for a window" in press(session, "3")
    assert "Not yet. With T = 4" in press(session, "pagedown*7 enter")
    assert "Earlier: With T = 4" in press(session, "+")


@pytest.mark.parametrize(
    ("typed", "shown"), [("70%", "> 70% (more exactly, 75%) ✓"), ("12/16", "> 12/16 ✓")]
)
def test_an_estimate_stays_as_typed_beside_the_true_figure(typed, shown):
    session = asking('kind = "number"\ntext = "Guess."\nanswer = "3 / 4"\nwithin = 0.1')
    assert shown in " ".join(press(session, f"type:{typed} enter").split())


@pytest.mark.parametrize(
    ("kind", "keys", "shown"),
    [
        ("page", "", "type one page"),
        ("page", "6 enter", "not page 6."),
        ("set", "", "type the pages"),
    ],
)
def test_the_words_suit_what_was_asked(kind, keys, shown):
    session = asking(f'kind = "{kind}"\ntext = "Look."\nanswer = "reference"')
    assert shown in " ".join(press(session, keys).split())


def test_a_table_keeps_its_fault_row_where_blank_lines_can_give_way():
    policies = '{ first = "lru", second = "lru", frames = 5 }'
    scene = f'scene = {{ view = "policies", t = 17, policies = {policies} }}'
    screen = press(asking(f'kind = "number"\ntext = "{"word " * 60}"\nanswer = "faults"\n{scene}'))
    assert "frame 5" in screen and "\n fault " in screen


def test_back_skip_restart_leave_and_return():
    session = in_lesson()
    assert "Step 3 of" in press(session, "pagedown*3 pageup")
    assert "L goes back" in press(session, "escape")
    assert "t=7/8" in press(session, "right")
    assert "Step 3 of" in press(session, "L")
    assert "Step 3 of" in press(in_lesson())
    assert "Step 1 of" in press(session, "R")
    assert "You skipped 8 steps" in press(session, "pagedown*9")
    assert "minutes, 0 done" in press(session, "L")


def test_using_the_view_does_not_uncover_the_answer():
    session = in_lesson()
    press(session, "1 tab right right")
    assert (session.shown.t, session.shown.asked) == (7, 3)
    assert "Right." in press(session, "tab 2 3 enter")


def test_a_goal_cannot_be_met_on_another_string():
    session = in_lesson()
    press(session, "pagedown*7 e ctrl+u 'type:1 1 1' enter")
    assert "the string you were given" in press(session, "enter")
    assert "t=13/17" in press(session, "tab")


WATCHED = b"""
version = 1
title = "Watched"
learned = ["Nothing."]

[[step]]
kind = "goal"
text = "Step on."
ask = "Reach time 2."
goal = ["t = 2"]
solution = ["right"]
watch = true
"""


def test_drawing_a_lesson_saves_nothing():
    session = session_on()
    overlay = take(session, parse_lesson(WATCHED, "watched.toml", "watched"))
    session.press("right")
    saved = progress_path().read_bytes()
    session.chrome(80, 24)
    overlay.scene(session.scene)
    assert progress_path().read_bytes() == saved
    assert not overlay.run.attempt.solved
    overlay.update()
    assert Progress(progress_path()).record.lesson("watched").done
    assert "Right." in press(session)


def click_on(session, words):
    lines = press(session).splitlines()
    row = max(row for row, line in enumerate(lines) if words in line)
    session.click(lines[row].index(words), row)
    return press(session)


@pytest.mark.parametrize(("length", "rows"), [(2, 1), (40, 2)])
def test_every_option_of_a_lesson_takes_a_click(length, rows):
    options = (
        f'{{ text = "{"x" * length}", right = true }}, {{ text = "{"y" * length}", reply = "No." }}'
    )
    session = asking(f'kind = "choice"\ntext = "Pick."\noptions = [{options}]')
    for option in ("b) yy", "a) xx"):
        assert f"▶ {option}" in click_on(session, option)
    assert len(session.overlays[-1].attempt._input.lines(78)) == rows


def test_the_list_of_lessons_takes_the_wheel_and_clicks():
    session = session_on()
    press(session, "L")
    contents = session.overlays[-1]
    for rows in (-1, 1, 1):
        contents.scroll(rows)
    assert f"▶ {contents._lessons[2].number:2}" in press(session)
    assert "Lesson 2" in click_on(session, lesson_named("2").title[:20])
    press(session, "L")
    assert "Every topic" in click_on(session, "Practice:")


def test_a_guest_keeps_progress_in_memory_only(private_home):
    session = in_lesson(guest=True)
    assert "●" in press(session, "1 2 3 enter")
    assert list(private_home.iterdir()) == []


def test_the_first_launch_points_to_the_lessons_and_takes_no_key():
    session = session_on()
    welcome(session)
    assert "L starts the course" in press(session)
    screen = press(session, "right")
    assert "t=2/17" in screen
    assert "New here" not in screen
    press(session, "L enter")
    assert progress_path().exists()
    welcome(later := session_on())
    assert "New here" not in press(later)


def test_h_asks_for_one_column_after_another():
    session = session_on()
    assert "W(15,4)" not in press(session, "right*12 h")
    assert "lacks the page being used now" in press(session, "1 4 6 enter")
    assert "0 of 1 right first time" in press(session, "1 2 4 6 enter")
    assert "1 of 2 right first time" in press(session, "enter 1 2 6 enter")
    press(session, "enter escape")
    assert (session.overlays, session.scene.t, session.scene.asked) == ([], 16, 0)
    assert "no next reference" in press(session, "end h")


def test_h_asks_about_the_policy_in_front():
    session = session_on("silberschatz", view="policies")
    session.show(
        replace(session.scene, t=5, policies=replace(session.scene.policies, first="fifo"))
    )
    assert "LRU's victim" in press(session, "h 0 2 3 enter")
    assert "Right." in press(session, "1 2 3 enter")


def test_h_asks_for_a_yes_or_a_no_when_the_set_is_too_large_to_type():
    session = session_on("phases")
    assert "Is it missing" in " ".join(press(session, "h").split())


def test_a_late_answer_of_b_saves_no_slide():
    cache = ResultCache()
    session = new_session(cache.opened(Scene(), FIGURE_3), cache, Files(cache))
    take(session, lesson_named("thrashing"))
    assert "Leave the lesson first" in press(session, "enter b")


def test_leaving_a_lesson_brings_back_the_whole_view():
    take(session := session_on(), lesson_named("window"))
    assert "mean size s(T)" not in press(session, "enter")
    assert "mean size s(T)" in press(session, "escape")
