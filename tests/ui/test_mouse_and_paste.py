"""Pastes, clicks and the wheel, from the bytes that a terminal sends for them."""

import shlex

import pytest
from textual._xterm_parser import XTermParser

from tests.driving import press, session_on
from tests.ui.test_app import shows
from wstui.readers.options import ReadOptions
from wstui.render.line import Line
from wstui.state.scene import VIEW_NAMES, Source
from wstui.ui.clipboard import ScreenSelection
from wstui.ui.textual_app import WstuiApp

WHEEL_UP = "\x1b[<64;20;10M"
WHEEL_DOWN = "\x1b[<65;20;10M"


def send(pilot, data):
    for event in XTermParser().feed(data):
        pilot.app.post_message(event)


def paste(text):
    return f"\x1b[200~{text}\x1b[201~"


def click_on(pilot, words):
    """The bytes of a left click on the first place where the screen shows these words."""
    rows = [line.text for line in pilot.app.canvas.lines]
    y = next(y for y, row in enumerate(rows) if words in row)
    x = rows[y].index(words)
    return f"\x1b[<0;{x + 1};{y + 1}M\x1b[<0;{x + 1};{y + 1}m"


async def test_a_paste_goes_into_the_editor():
    async with WstuiApp(session_on()).run_test(size=(80, 24)) as pilot:
        send(pilot, "e" + paste("7 0 1 2 0") + "\r")
        assert await shows(pilot, "t=1/5")


async def test_a_click_on_a_tab_opens_its_view():
    async with WstuiApp(session_on()).run_test(size=(80, 24)) as pilot:
        assert await shows(pilot, "t=1/17")
        send(pilot, click_on(pilot, "Curves"))
        assert await shows(pilot, "[3 Curves]")


async def test_a_click_on_a_column_goes_to_its_time():
    async with WstuiApp(session_on("a b c d e Z f g")).run_test(size=(80, 24)) as pilot:
        assert await shows(pilot, "t=1/8")
        send(pilot, click_on(pilot, "Z"))
        assert await shows(pilot, "t=6/8")


async def test_the_wheel_scrolls_the_grid():
    session = session_on(" ".join(map(str, range(60))))
    async with WstuiApp(session).run_test(size=(80, 24)) as pilot:
        send(pilot, WHEEL_DOWN + "\x1b[C")
        assert await shows(pilot, "t=2/60")
        assert session.scene.scroll > 0
        send(pilot, WHEEL_UP + "\x1b[C")
        assert await shows(pilot, "t=3/60")
        assert session.scene.scroll == 0


async def test_a_paste_on_the_main_screen_opens_the_editor_and_can_be_undone():
    async with WstuiApp(session_on("a b c")).run_test(size=(80, 24)) as pilot:
        send(pilot, paste("7 0 1 2 0\n"))
        assert await shows(pilot, "Reads as 5 references")
        send(pilot, "\x1a")
        assert await shows(pilot, "> a b c")
        send(pilot, "\x19\r\x1b[F")
        assert await shows(pilot, "t=5/5")


def test_a_pasted_string_is_not_read_with_the_old_ones_options():
    session = session_on(Source("text", "1 2 3 4", options=ReadOptions(skip=2)))
    session.paste("5 6 7")
    assert "t=1/3" in press(session, "enter")


DRAGGED = {
    "bare": str,
    "single quotes": lambda path: shlex.quote(str(path)) + " ",
    "double quotes": lambda path: f'"{path}"',
    "PowerShell": lambda path: "& '{}'".format(str(path).replace("'", "''")),
    "backslashes": lambda path: "".join(c if c.isalnum() else "\\" + c for c in str(path)) + " ",
    "URL": lambda path: path.as_uri() + "\r\n",
}


@pytest.mark.parametrize("style", DRAGGED)
@pytest.mark.parametrize("way", ["main screen", "pasted into Open", "typed into Open"])
def test_a_dragged_file_opens(style, way, tmp_path):
    path = tmp_path / "Ann's run (2).txt"
    path.write_text("1 2 3 1 2 9", encoding="utf-8")
    session = session_on()
    text = DRAGGED[style](path)
    if way != "main screen":
        press(session, "o")
    if way == "typed into Open":
        for character in text.rstrip("\r\n"):
            session.press("space" if character == " " else character)
    else:
        session.paste(text)
    assert "How it is read" in press(session)
    assert "t=1/6" in press(session, "enter")


def test_a_guest_cannot_learn_by_pasting_whether_a_file_exists(tmp_path):
    path = tmp_path / "secret.txt"
    screens = []
    for _ in range(2):
        session = session_on(guest=True)
        session.paste(str(path))
        screens.append(press(session))
        path.write_text("1 2 3", encoding="utf-8")
    assert screens[0] == screens[1]


async def test_the_footer_takes_clicks():
    async with WstuiApp(session_on()).run_test(size=(80, 24)) as pilot:
        assert await shows(pilot, "t=1/17")
        for words, result in [
            ("→ step", "t=2/17"),
            ("step  space", "t=3/17"),
            ("← →", "t=2/17"),
            ("? help", "Help: the Step view"),
            ("close", "t=2/17"),
        ]:
            send(pilot, click_on(pilot, words))
            assert await shows(pilot, result), words


def click(session, words, offset=0):
    rows = press(session).splitlines()
    y = max(y for y, row in enumerate(rows) if words in row)
    session.click(rows[y].index(words) + offset, y)
    return press(session)


def test_the_footer_takes_clicks_in_ascii_and_in_projector_mode():
    assert "t=2/17" in click(session_on(ascii=True), "step")
    session = session_on()
    press(session, "P right")
    assert "t=3/17" in click(session, "[ → ]")


def test_a_tab_is_not_typed_into_a_box():
    session = session_on("a b")
    press(session, "e")
    assert "> a b\n" in click(session, "Curves")


def test_a_setting_is_chosen_by_one_click_and_changed_by_the_next():
    session = session_on(view="memory")
    press(session, "s")
    assert "▶ window T" in click(session, "window T  ")
    assert "esc cancel" in click(session, "▶ window T")
    press(session, "type:77 enter")
    assert "77" in next(row for row in press(session).splitlines() if "▶ window T" in row)


def test_a_click_on_a_choice_is_not_thrown_off_by_a_notice():
    session = session_on(view="memory")
    press(session, "m")
    session.say("A notice moves the list up by a row.")
    click(session, "One hog")
    assert session.scene.memory.preset == "hog"


@pytest.mark.parametrize("view", [name for name in VIEW_NAMES if name != "memory"])
def test_the_wheel_changes_no_parameter_in_any_panel(view):
    session = session_on(view=view)
    for _ in range(9):
        before = session.scene
        for rows in (1, -1, -1):
            session.scroll(rows)
            assert {**vars(session.scene), "scroll": 0} == {**vars(before), "scroll": 0}
        press(session, "v")


def test_the_wheel_scrolls_lists_and_pages_but_accepts_nothing():
    session = session_on()
    top = press(session, "?")
    session.scroll(1)
    assert press(session) != top
    press(session, "escape s 9")
    session.scroll(1)
    assert session.scene.window == 4
    first = press(session, "escape escape :")
    session.scroll(1)
    assert press(session) != first
    assert press(session, "up") == first


async def test_dragging_copies_and_ctrl_c_then_does_not_quit():
    session = session_on()
    async with WstuiApp(session).run_test(size=(80, 24)) as pilot:
        assert await shows(pilot, "t=1/17")
        send(pilot, "\x1b[<0;2;2M\x1b[<32;5;2M\x1b[<0;7;2m")
        assert await shows(pilot, "Copied 6 characters")
        assert pilot.app.clipboard == "t=1/17"
        send(pilot, "\x03\x1b[C")
        assert await shows(pilot, "t=2/17")
        assert not session.closed


def test_a_selection_may_run_backwards_over_rows_and_wide_characters():
    lines = [Line("ab 页面 c"), Line(), Line("defg"), Line("h")]
    selection = ScreenSelection((2, 1), (0, 3))
    assert selection.text(lines) == "页面 c\n\nde"
    assert [line.text for line in selection.highlighted(lines)] == [line.text for line in lines]
    assert ScreenSelection((0, 30), (0, 40)).text(lines) == ""
