"""Keys, from the bytes that terminals send for them, and what they do in a box."""

import time

import pytest
from hypothesis import given
from hypothesis import strategies as st
from textual._xterm_parser import XTermParser

from tests.driving import press, session_on
from tests.ui.test_app import shows
from tests.ui.test_mouse_and_paste import send
from wstui.ui.textual_app import WstuiApp, key_for_event
from wstui.ui.widgets.text_input import TextInput

KITTY = {
    "\x1b[32;2;32u": "space",
    "\x1b[127;2u": "backspace",
    "\x1b[13;2u": "enter",
    "\x1b[27u": "escape",
    "\x1b[9;2u": "shift+tab",
    "\x1b[106;2;74u": "J",
    "\x1b[47;2;63u": "?",
    "\x1b[97;65;65u": "A",
    "\x1b[113;3;64u": "@",
    "\x1b[100;3u": "alt+d",
    "\x1b[99;5u": "ctrl+c",
    "\x1b[122;6u": "ctrl+shift+z",
    "\x1b[47;5u": "ctrl+_",
    "\x1b[1;129D": "left",
    # With no text attached, which is how Textual asks for them on Windows.
    "\x1b[32;2u": "space",
    "\x1b[106;2u": "J",
    "\x1b[57400u": "1",
    "\x1b[57413u": "+",
    "\x1b[57409u": ".",
    "\x1b[57414u": "enter",
    # Shift, alt, AltGr and caps lock by themselves.
    "\x1b[57441;2u": None,
    "\x1b[57443;3u": None,
    "\x1b[57453u": None,
    "\x1b[57358;66u": None,
    "\x00": None,
}
# What the bytes make of `10 20 30`, with the cursor at its end. Guests' tests use these too.
EDITS = {
    "\x1b[1;3Dx": "10 20 x30",
    "\x1b[1;5D\x1b[1;5Dx": "10 x20 30",
    "\x1b\x1b[Dx": "10 20 x30",
    "\x1bbx": "10 20 x30",
    "\x01\x1bfx": "10x 20 30",
    "\x01\x1b[1;3Cx": "10x 20 30",
    "\x01\x1bd": " 20 30",
    "\x01\x1b[3;5~": " 20 30",
    "\x1b\x7f": "10 20 ",
    "\x17\x17": "10 ",
    "\x17\x17\x1a": "10 20 ",
    "\x17\x1f": "10 20 30",
    "\x17\x1a\x19": "10 20 ",
    "\x15\x1a": "10 20 30",
    " 456\x1a": "10 20 30 ",
    "77\x1a": "10 20 30",
    "\x1b[1;2D\x1b[1;2D7": "10 20 7",
    "\x1b[1;6D\x18\x01\x16": "3010 20 ",
    "\x1b[1;6D\x03\x05\x16": "10 20 3030",
    "\x1bc\x05 \x16": "10 20 30 10 20 30",
    "\x1bz\x1bQ\x1b[1;3A\x05x": "10 20 30x",
}


def parsed(data):
    """Textual waits a moment after esc and a letter, in case more is coming."""
    parser = XTermParser()
    events = list(parser.feed(data))
    time.sleep(0.11)
    return [*events, *parser.tick()]


@pytest.mark.parametrize(("data", "key"), KITTY.items())
def test_the_kitty_protocol(data, key):
    assert [key_for_event(event) for event in XTermParser().feed(data)] == [key]


async def test_editing_keys():
    session = session_on("10 20 30")
    async with WstuiApp(session).run_test(size=(80, 24)) as pilot:
        for data, text in EDITS.items():
            press(session, "e")
            # Each alt key comes by itself, as it does from a keyboard.
            for alt_key in ("\x1bd", "\x1bc", "\x1bz", "\x1bQ"):
                data = data.replace(alt_key, alt_key + "|")
            for keystrokes in data.split("|"):
                for event in parsed(keystrokes):
                    pilot.app.post_message(event)
            await pilot.pause()
            assert session.text_input.text == text, data
            press(session, "escape")


async def test_escape_alone_still_closes_the_editor():
    async with WstuiApp(session_on()).run_test(size=(80, 24)) as pilot:
        send(pilot, "e5")
        assert await shows(pilot, "t=1/1 ")
        pilot.app.post_message(*parsed("\x1b"))
        assert await shows(pilot, "t=1/17")


async def test_a_bare_shift_is_not_a_key():
    session = session_on()
    session.say("Any key would clear this.")
    async with WstuiApp(session).run_test(size=(80, 24)) as pilot:
        send(pilot, "\x1b[57441;2u")
        await pilot.pause()
        assert "Any key would clear this." in press(session)


def test_outside_a_box_escape_and_a_key_sent_together_are_two_keys():
    session = session_on()
    assert "t=17/17" in press(session, "? escape+g type:17 enter")
    assert "Help" in press(session, "? alt+left")


def test_ctrl_z_suspends_unless_there_is_an_edit_to_undo():
    session = session_on()
    suspended = []
    session.suspend = lambda: suspended.append(True)
    press(session, "ctrl+z ? ctrl+z escape e 5 ctrl+z ctrl+z")
    assert len(suspended) == 2


def test_ctrl_c_copies_a_selection_once_and_then_quits():
    session = session_on("10 20")
    press(session, "e shift+left shift+left ctrl+c")
    assert (session.clipboard.text, session.closed) == ("20", False)
    press(session, "ctrl+c")
    assert session.closed


def test_the_screen_can_be_copied_even_from_the_help():
    session = session_on()
    press(session, "end escape+c")
    assert "t=17/17" in session.clipboard.text
    press(session, "? alt+c")
    assert "Help: the Step view" in session.clipboard.text


BOX_KEYS = "a 页 space left shift+left ctrl+shift+right shift+home end backspace alt+d"


@given(st.lists(st.sampled_from([*BOX_KEYS.split(), "ctrl+w", "ctrl+z", "ctrl+y"]), max_size=40))
def test_any_edits_are_drawn_whole_and_can_all_be_undone(keys):
    box = TextInput("one two")
    for key in keys:
        box.press(key)
        assert box.line(200).text.rstrip() == box.text.rstrip()
        assert box.line(8).width <= 8
    for _ in keys:
        box.undo()
    assert box.text == "one two"
