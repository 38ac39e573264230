"""The example view has only `about`, `draw` and `describe`, and must work everywhere."""

import io
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from tests.driving import press, run, session_on
from wstui.state.scene import VIEW_NAMES
from wstui.views import registry

EXAMPLE = Path(__file__).parents[2] / "docs/examples/ages_view.py"
LESSON = """\
version = 1
title = "Ages"
learned = ["Old pages leave."]

[[step]]
kind = "set"
scene = { view = "ages", t = 14 }
text = "Page 2 is used next."
ask = "Which pages are in the set then?"
answer = "set"

[[step]]
kind = "goal"
scene = { view = "ages" }
text = "Time passes."
ask = "Go on to time 4."
goal = ["t = 4"]
solution = ["play 3"]
"""


@pytest.fixture(autouse=True)
def ages_view(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(registry, "_registered", {})
    view = runpy.run_path(str(EXAMPLE))["AgesView"]()
    registry.register_view("ages", view)
    yield view
    VIEW_NAMES.remove("ages")


def typed(monkeypatch, *lines):
    monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{line}\n" for line in lines)))


def test_it_has_a_tab_and_the_keys_for_time_and_the_window():
    session = session_on()
    screen = press(session, "6 right*13")
    assert "[6 Ages]" in screen and "t=14/17" in screen
    rows = [row.split() for row in screen.splitlines() if row.startswith(" page")]
    assert rows == [
        ["page", "2", "█", "1"],
        ["page", "1", "██", "2"],
        ["page", "6", "███", "3"],
        ["page", "4", "████", "4"],
    ]
    assert "page 4" not in press(session, "-")
    press(session, "space")
    session.beat()
    assert "t=15/17" in press(session)


@pytest.mark.parametrize(
    ("key", "words"),
    [("?", "Each bar is the age"), ("s", "window T"), ("x", "export")],
)
def test_the_dialogs_work_with_it(key, words):
    assert words in press(session_on(view="ages"), key)


def test_it_speaks_in_plain_mode(capsys, monkeypatch):
    typed(monkeypatch, "help", "view ages", "", "window 1", "about")
    status, out, err = run(capsys, "--plain")
    assert (status, err) == (0, "")
    assert "sizes or ages." in out
    assert "The Ages view, on figure-3.\nTime 1. Page 1 has age 1.\n" in out
    assert "Time 2. Page 3 has age 1. Page 1 has age 2.\n" in out
    assert "Time 2. Page 3 has age 1.\n" in out
    assert "Each bar is the age" in out


def test_a_slide_of_it_replays_and_warns_when_its_trace_changes():
    Path("mine.txt").write_text("1 2 3 1", encoding="utf-8")
    session = session_on()
    press(session, "o type:mine.txt enter 6 end b type:Ages enter type:talk.deck enter")

    screen = press(session_on(), "o type:talk.deck enter")
    assert "page 3" in screen and "by age" in screen and "has changed" not in screen
    Path("mine.txt").write_text("1 2 4 1", encoding="utf-8")
    assert "The trace has changed" in press(session_on(), "o type:talk.deck enter")


def test_a_lesson_can_use_it(capsys, monkeypatch):
    Path("ages.toml").write_text(LESSON, encoding="utf-8")
    status, _, err = run(capsys, "learn", "--check", "ages.toml")
    assert (status, err) == (0, "")
    typed(monkeypatch, "1 2 4 6", "", "next 3", "check", "")
    out = run(capsys, "learn", "ages.toml", "--plain")[1]
    assert "Page 1 has age 1." in out and out.count("\nRight.") == 2


@pytest.mark.posix
def test_a_classroom_can_watch_it():
    from wstui.classroom.screens.watching import lecture_frame

    lines = lecture_frame(session_on(view="ages"), 80, 24, False)
    assert any("The working set, by age" in line.text for line in lines)


@pytest.mark.parametrize("name", ["step", "ages", "My view"])
def test_a_name_that_is_taken_or_unusable_is_refused(ages_view, name):
    with pytest.raises(ValueError, match=name):
        registry.register_view(name, ages_view)


def test_the_example_runs_as_a_script():
    command = [sys.executable, str(EXAMPLE), "7 0 7", "--view", "ages", "--at", "3", "--plain"]
    done = subprocess.run(command, input=b"", capture_output=True, timeout=60)
    assert b"Time 3. Page 7 has age 1. Page 0 has age 2." in done.stdout
