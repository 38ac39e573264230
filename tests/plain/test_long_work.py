import io
import itertools
import signal

import pytest

from wstui.plain import console as console_module
from wstui.plain.console import Console
from wstui.plain.controls import Controls
from wstui.state.cache import ResultCache
from wstui.state.queries.machines import machine
from wstui.state.scene import Scene

STOPPED = "Stopped. Type another command, or quit."


class Screen(io.StringIO):
    """A terminal whose user may press ctrl+c on seeing a report of progress."""

    def __init__(self, impatient=False):
        super().__init__()
        self.impatient = impatient

    def isatty(self):
        return True

    def write(self, text):
        if self.impatient and "ctrl+c" in text:
            self.impatient = False
            signal.raise_signal(signal.SIGINT)
        return super().write(text)


@pytest.fixture(autouse=True)
def slow_work(monkeypatch):
    """Two seconds pass whenever the console looks at the clock."""
    seconds = itertools.count(step=2)
    clock = type("Clock", (), {"monotonic": lambda: next(seconds)})
    monkeypatch.setattr(console_module, "time", clock)


def machine_controls(writer, reader=None):
    return Controls(Console(reader or io.StringIO(), writer), Scene(view="memory"), ResultCache())


def test_progress_is_reported_in_whole_lines_on_a_terminal_only():
    screen, pipe = Screen(), io.StringIO()
    machine_controls(screen).obey("play 500000")
    machine_controls(pipe).obey("play 500000")
    assert screen.getvalue().startswith("Running the machine: ")
    assert "% done. Press ctrl+c to stop.\n" in screen.getvalue()
    assert "\r" not in screen.getvalue()
    assert pipe.getvalue().startswith("Tick 500000.")


def test_ctrl_c_stops_the_work_and_spoils_nothing():
    handler = signal.getsignal(signal.SIGINT)
    screen = Screen(impatient=True)
    controls = machine_controls(screen)
    controls.obey("play 500000")
    assert screen.getvalue().endswith(STOPPED + "\n")
    assert controls.scene == Scene(view="memory")
    assert signal.getsignal(signal.SIGINT) is handler

    controls.obey("play 500000")
    resumed = machine(controls.scene, controls.cache)
    assert resumed.tick == 500_000
    assert resumed.totals == machine(controls.scene, ResultCache()).totals


def test_a_second_ctrl_c_stops_work_that_never_reports():
    out, reached = io.StringIO(), []
    with Console(io.StringIO(), out).long_work(ResultCache()):
        for press in (1, 2):
            signal.raise_signal(signal.SIGINT)
            reached.append(press)
    assert reached == [1] and STOPPED in out.getvalue()


def test_ctrl_c_cancels_a_command_that_is_asking_for_its_value():
    class Keyboard(io.StringIO):
        def readline(self):
            signal.raise_signal(signal.SIGINT)
            return "7\n"

    out = io.StringIO()
    controls = machine_controls(out, Keyboard())
    controls.obey("window")
    assert STOPPED in out.getvalue() and controls.scene == Scene(view="memory")
