"""The Textual app, through Pilot."""

import threading
import time

from tests.driving import session_on
from wstui.render.line import plain_text
from wstui.ui.textual_app import WstuiApp


async def shows(pilot, words):
    deadline = time.monotonic() + 20
    while time.monotonic() < deadline:
        await pilot.pause(0.01)
        if words in plain_text(pilot.app.canvas.lines):
            return True
    return False


async def test_the_keys_of_the_step_view():
    async with WstuiApp(session_on()).run_test(size=(80, 24)) as pilot:
        for keys, words in [
            (["right"] * 3 + ["left"], "t=3/17"),
            (["end"], "t=17/17"),
            (["plus", "plus", "minus"], "T=5"),
            (["home"], "t=1/17"),
            (["g", "1", "5", "enter"], "t=15/17"),
            (["greater_than_sign"] * 3, "t=17/17"),
            (["e", "7", "space", "8", "enter"], "t=1/2"),
            (["question_mark"], "Help: the Step view"),
        ]:
            await pilot.press(*keys)
            assert await shows(pilot, words), keys
        await pilot.press("ctrl+c")
        assert pilot.app.session.closed


async def test_a_resize_redraws():
    async with WstuiApp(session_on()).run_test(size=(80, 24)) as pilot:
        await pilot.resize_terminal(50, 12)
        assert await shows(pilot, "too small")
        await pilot.resize_terminal(120, 40)
        assert await shows(pilot, "t=1/17")
        assert len(pilot.app.canvas.lines) == 40


async def test_keys_answer_beside_long_work_and_escape_stops_it():
    closed = threading.Event()

    def endless():
        try:
            while not closed.wait(0.005):
                yield 0.5
        finally:
            closed.set()

    async with WstuiApp(session_on()).run_test(size=(80, 24)) as pilot:
        pilot.app.session.start("Counting", endless(), print)
        await pilot.press("right")
        assert await shows(pilot, "t=2/17")
        assert await shows(pilot, "50%")
        await pilot.press("escape")
        assert await shows(pilot, "Stopped")
        assert closed.wait(10)


async def test_keys_typed_ahead_of_a_pending_action_come_after_it(tmp_path, monkeypatch):
    monkeypatch.setattr("wstui.ui.session._HOLD_SECONDS", 60)
    (tmp_path / "run.txt").write_text("1 2 3 4 5")
    async with WstuiApp(session_on()).run_test(size=(80, 24)) as pilot:
        for key in ["o", *str(tmp_path / "run.txt"), "enter", "right", "right"]:
            pilot.app.session.press(key)
        assert await shows(pilot, "t=3/5")
