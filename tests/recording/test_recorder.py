"""`wstui.Recorder`, and `wstui record` on a Python file that uses it."""

import io
import sys
import time
from pathlib import Path

import pytest

import wstui
from tests.driving import press, run, run_json, session_on
from wstui.cli import main, screen
from wstui.util.jobs import JobRunner

PROGRAM = """\
import wstui
memory = wstui.Recorder(page_size=64)
a = memory.array("A", (16, 16))
for i in range(16):
    for j in range(16):
        {}
"""
BY_COLUMNS = PROGRAM.format("a[j][i] = 0")
BY_ROWS = "# Fixed.\n" + PROGRAM.format("a[i][j] = 0")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("side", "frames", "by_rows", "by_columns"),
    [(128, 1, 128, 16_384), (128, 127, 128, 16_384), (64, 3, 32, 2048)],
)
def test_the_textbooks_array_exercises(side, frames, by_rows, by_columns):
    """A page holds 128 items."""
    counts = []
    for order in (1, -1):
        memory = wstui.Recorder(page_size=512)
        a = memory.array("A", (side, side), item_size=4)
        for i in range(side):
            for j in range(side):
                a[(i, j)[::order]] = 0
        counts.append(wstui.faults(memory.trace(), "lru", frames=frames))
    assert counts == [by_rows, by_columns]


def test_arrays_hold_values_and_note_each_use_with_its_line():
    memory = wstui.Recorder(page_size=16)
    a = memory.array("A", (3, 3), fill=5)
    b = memory.array("B", 2, item_size=8)
    a[2][2] += 1
    b[-1] = sum(a[2]) + a[0, 1]
    assert (a.tolist(), b.tolist()) == ([[5, 5, 5], [5, 5, 5], [5, 5, 6]], [0, 21])
    trace = memory.trace()
    assert trace.addresses == (32, 32, 24, 28, 32, 4, 56)
    assert trace.writes.nonzero()[0].tolist() == [1, 6]
    assert list(trace.names) == ["A+0", "A+1", "A+2", "B"]
    texts = [trace.origins.program.text_of(trace.origins.line_at(t)).strip() for t in range(1, 8)]
    assert texts == ["a[2][2] += 1"] * 2 + ["b[-1] = sum(a[2]) + a[0, 1]"] * 5

    memory.save("saved.gz")
    saved = wstui.read("saved.gz")
    assert (saved.addresses, saved.page_size) == (trace.addresses, 16)
    assert saved.origins.lines.tolist() == trace.origins.lines.tolist()
    assert list(wstui.read("saved.gz", page_size=32, skip=2, limit=4).names) == ["A+0", "A+1"]


def test_mistakes_are_refused_and_record_nothing():
    memory = wstui.Recorder()
    a = memory.array("A", (2, 3))
    for arguments in [("A", 1), (3, 3), ("B", (2, 0)), ("B", 1.5), ("B", 2, 0), ("B", 10**12)]:
        with pytest.raises(wstui.InputError):
            memory.array(*arguments)
    for key in [(0, 3), (-3, 0), (0, 0, 0)]:
        with pytest.raises(IndexError):
            a[key]
    with pytest.raises(TypeError, match="whole row"):
        a[0] = a[1]
    with pytest.raises(wstui.InputError, match="nothing has been recorded"):
        memory.trace()


def test_a_fix_shows_as_a_change(capsys):
    for name, text in (("before", BY_COLUMNS), ("after", BY_ROWS)):
        Path("p.py").write_text(text)
        assert run(capsys, "record", "-o", name, "p.py")[0] == 0
    assert run_json(capsys, "blame", "before", "--frames", 2) == {
        "faults": 256,
        "variables": [{"name": "A", "faults": 256}],
        "lines": [{"file": "p.py", "line": 6, "faults": 256}],
    }
    changes = run_json(capsys, "blame", "before", "after", "--frames", 2)
    assert changes["variables"] == [{"name": "A", "faults": 16, "before": 256, "change": -240}]
    assert [(row["line"], row["change"]) for row in changes["lines"]] == [(6, -256), (7, 16)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PROGRAM.format("a[i][j + 1] = 0"), "p.py, line 6: IndexError: index 16 is outside A"),
        (PROGRAM.format("a[i"), "p.py, line 6: SyntaxError"),
        ("import wstui", "p.py recorded nothing"),
    ],
)
def test_a_failure_gives_its_file_and_line(capsys, text, words):
    Path("p.py").write_text(text)
    status, _, err = run(capsys, "record", "-o", "t", "p.py")
    assert (status, words in err, Path("t").exists()) == (2, True, False)


def test_the_limit_stops_an_endless_program(capsys):
    Path("p.py").write_text(PROGRAM.format("while True: a[0][0] = 1"))
    assert "Recorded 50 references, and stopped" in run(capsys, "record", "--limit", 50, "p.py")[2]


def wait_for(session, words):
    deadline = time.monotonic() + 60
    while words not in (screen := " ".join(press(session).split())):
        assert time.monotonic() < deadline, screen
        time.sleep(0.02)
    return screen


def test_the_app_runs_the_program_again_when_it_is_saved(monkeypatch):
    def use(session):
        session.size = session_on().size
        session.cache.runner = JobRunner(lambda: None)
        wait_for(session, "a[j][i] = 0")
        press(session, "T type:2 enter")
        Path("p.py").write_text(PROGRAM.format("1 / 0"))
        assert "a[j][i] = 0" in wait_for(session, "p.py, line 6: ZeroDivisionError")
        Path("p.py").write_text(BY_ROWS)
        assert "a[i][j] = 0" in wait_for(session, "from 256 to 16")
        session.closed = True
        return 7

    Path("p.py").write_text(BY_COLUMNS)
    monkeypatch.setattr(screen, "attach_terminal", lambda: True)
    monkeypatch.setattr(screen, "launch", use)
    assert main(["record", "p.py"]) == 7


def test_so_does_plain(monkeypatch, capsys):
    class Typist(io.StringIO):
        def readline(self):
            Path("p.py").write_text(BY_ROWS) if not self.tell() else None
            return super().readline()

    Path("p.py").write_text(BY_COLUMNS)
    monkeypatch.setattr(sys, "stdin", Typist("next\n"))
    before, _, after = run(capsys, "record", "--plain", "p.py")[1].partition("Ran p.py again")
    assert "Line 6 of p.py" in before and "Line 7 of p.py" in after
