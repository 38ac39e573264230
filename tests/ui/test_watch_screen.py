"""The screen of `wstui watch`, on samples that are made up."""

from types import SimpleNamespace

import pytest

from tests.driving import SIZES, press, session_on
from wstui.recording.live.process import Mapping
from wstui.recording.live.sampler import Ended, Sample, Sampler, Sweep, Window
from wstui.ui.watch.screen import WatchScreen

T = Window(0.1)
MAPPINGS = [
    Mapping("[heap]", 2_000_000, 9_000_000),
    *(Mapping(f"/lib/\x1b[31m日本{number}.so", 1, 2) for number in range(40)),
]


def sample(seconds=1.0, window=T, idle=False):
    return Sample(seconds, 4242, "job", window, window.seconds, MAPPINGS, idle)


def screen_of(*events, size=(80, 24), ascii=False):
    screen = WatchScreen(Sampler(SimpleNamespace(other_processes=0), T), None, ascii)
    screen.session.size = size
    for event in events:
        screen.history.add(event)
    return screen.session


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("ascii", [False, True])
def test_every_part_fits(size, ascii):
    sweep = Sweep(T, (sample(), sample(2, Window(0.2))), finished=True)
    text = press(screen_of(sample(), sweep, sample(3), size=size, ascii=ascii))
    rows = text.splitlines()
    assert rows[0].startswith(" wstui  watch  job (process 4242)")
    assert rows[0].endswith("T = 100 ms of CPU time")
    assert "clears the use bits" in rows[-2]
    assert rows[-1].endswith("? help  q quit")
    for part in ("w = 2,000,040 pages", "s(T), 1 sweep", "2,000,000 9,000,000", "holds 34.3 GiB"):
        assert part in text
    assert "\x1b" not in text
    assert text.isascii() == ascii


def test_waiting_idle_and_ended_are_said():
    assert "Waiting for the first window" in press(screen_of())
    assert "nothing was measured" in press(screen_of(Ended("It exited.")))
    idle = press(screen_of(sample(idle=True)))
    assert "IDLE" in idle
    assert "w = " not in idle
    ended = press(screen_of(sample(), Ended("It exited.")))
    assert "ENDED" in ended
    assert "It exited." in ended


def test_keys():
    session = screen_of(sample())
    assert "T = 50 ms" in press(session, "+ - -")
    assert "must be from 1 ms" in press(session, "-*6")
    assert "39.so" in press(session, "m end")
    assert "leave the process running" in press(session, "escape ?")
    assert "Pages over time" in press(session, "escape 2 e L")
    press(session, "q")
    assert session.closed


def test_a_guest_has_no_command_that_watches():
    commands = session_on(guest=True).commands()
    assert commands
    assert [command.help for command in commands if "watch" in command.help] == []
