"""A policy file in the app: opening it, saving it again, and breaking it."""

import time

import pytest

from tests.driving import press, run, session_on
from wstui.state.codec import updated
from wstui.util.jobs import JobRunner

OLDEST = "return min(frames, key=lambda frame: frame.loaded)"
NEWEST = "return max(frames, key=lambda frame: frame.loaded)  # newest"


@pytest.fixture
def save(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def save(body, name="mine.py"):
        text = (
            "import wstui\n"
            "class Mine(wstui.Policy):\n"
            "    spare = wstui.Parameter(2, 'a number of my own')\n"
            "    def describe(self, frame):\n"
            "        return f'[b]{self.spare} since {frame.loaded}'\n"
            f"    def victim(self, frames):\n        {body}\n"
        )
        (tmp_path / name).write_text(text, "utf-8")

    return save


def wait_for(session, words):
    deadline = time.monotonic() + 30
    while words not in (screen := " ".join(press(session).split())):
        assert time.monotonic() < deadline, screen
        time.sleep(0.02)
    return screen


@pytest.fixture
def session(save):
    save(OLDEST)
    session = session_on("belady")
    session.cache.runner = JobRunner(lambda: None)
    wait_for(session, "t=1/12")
    press(session, "o type:mine.py enter end")
    wait_for(session, "faults 9")
    yield session
    session.closed = True
    press(session, "1")


def test_it_has_a_table_a_chart_and_settings(session):
    assert "Mine, 3 frames" in wait_for(session, "[b]2 since 11")
    press(session, "s type:7 enter escape")
    wait_for(session, "[b]7 since 11")
    press(session, "v")
    wait_for(session, "M mine.py")


def test_saving_reloads_it_and_a_broken_version_leaves_the_last_good_one(session, save):
    save(NEWEST)
    wait_for(session, "faults 8")
    save("return frames[0].nothing")
    screen = wait_for(session, "mine.py, line 7, at reference 4 (page 4): AttributeError")
    assert "faults 8" in screen
    press(session, "left")
    assert "AttributeError" in wait_for(session, "t=11/12")
    save("return (")
    assert "Mine, 3 frames" in wait_for(session, "SyntaxError")
    save(OLDEST)
    press(session, "end")
    assert "Error" not in wait_for(session, "faults 9")


def test_a_failure_at_another_size_keeps_the_last_picture(session, save):
    save("return frames[2]")
    wait_for(session, "faults 8")
    press(session, "d")
    assert "Mine, 3 frames" in wait_for(session, "IndexError")


def test_keys_answer_while_a_policy_never_returns(session, save, monkeypatch):
    monkeypatch.setattr("wstui.policies.own.isolation.STUCK_SECONDS", 1)
    save("while True: pass")
    wait_for(session, "loading mine.py")
    screen = press(session, "left")
    assert "t=11/12" in screen
    assert "since" in screen
    wait_for(session, "line 7, at reference 4: the policy has not returned")


@pytest.mark.parametrize("guest", [False, True])
def test_a_scene_or_a_guest_never_runs_a_file(save, tmp_path, guest):
    (tmp_path / "mine.py").write_text("open('ran', 'w')", "utf-8")
    session = session_on("belady", guest=guest)
    session.show(updated(session.scene, {"view": "policies", "policies": {"first": "mine.py"}}))
    assert "is not open here" in press(session)
    press(session, "u type:mine.py enter escape s type:mine.py enter escape")
    if guest:
        press(session, "o type:mine.py enter")
    assert not (tmp_path / "ran").exists()


def test_the_flags_choose_policies_and_parameters(save, capsys):
    save(OLDEST)
    words = ("belady", "--policy", "mine.py,aging", "--frames", 4, "--spare", 5, "--bits", 3)
    status, out, _ = run(capsys, *words)
    assert status == 0
    assert "Mine, 4 frames, spare 5" in out
    assert "Aging, 4 frames, bits 3" in out
    assert run(capsys, "belady", "--policy", "absent.py")[0] == 2
