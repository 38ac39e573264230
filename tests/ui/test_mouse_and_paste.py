"""Pastes, clicks and the wheel, from the bytes that a terminal sends for them."""

from textual._xterm_parser import XTermParser

from tests.driving import session_on
from tests.ui.test_app import shows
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
