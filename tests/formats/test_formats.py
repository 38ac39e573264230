"""A file of each released format still opens whole. The samples are never to be edited."""

from pathlib import Path

import wstui
from tests.driving import press, run, session_on
from wstui.course.progress import parse_record

HERE = Path(__file__).parent


def test_trace_1():
    trace = wstui.read(HERE / "trace-1.txt")
    assert (trace.title, trace.window, len(trace)) == ("Week 5", 3, 7)
    assert wstui.working_set(trace, 1, 3) == {"4", "2", "1"}
    assert [(stay.last, len(stay.locality.pages)) for stay in trace.path] == [(4, 3), (7, 2)]


def test_trace_2():
    trace = wstui.read(HERE / "trace-2.txt")
    assert [trace.labels[page] for page in trace.references] == ["W1", "a/b", "W1", "w", "a/b"]
    assert trace.writes.tolist() == [False, True, True, False, False]
    assert (trace.title, trace.window, len(trace.history)) == ("Week 6: a:w", 3, 1)
    assert [(stay.last, len(stay.locality.pages)) for stay in trace.path] == [(3, 2), (5, 2)]


def test_progress_1():
    record = parse_record((HERE / "progress-1.json").read_bytes())
    assert record.lesson("window").done
    assert (record.lesson("thrashing").step, record.score("lru").wrong) == ("4", 1)


def test_lesson_1(capsys):
    assert run(capsys, "learn", "--check", HERE / "lesson-1.toml")[0] == 0


def test_progress_2():
    record = parse_record((HERE / "progress-2.json").read_bytes())
    assert record.lesson("window").done and record.route == "exam"
    assert (record.lesson("thrashing").step, record.score("lru").wrong) == ("edge", 1)


def test_lesson_2(capsys):
    assert run(capsys, "learn", "--check", HERE / "lesson-2.toml")[0] == 0


def test_deck_1(monkeypatch):
    monkeypatch.chdir(HERE)
    session = session_on()
    for keys, words in [
        ("o type:deck-1.deck enter", "t=7/7"),
        ("pagedown", "[4 Policies]"),
        ("pagedown", "working-set"),
    ]:
        screen = press(session, keys)
        assert words in screen
        assert "has changed" not in screen


def test_recordings_1_and_2():
    old, new = (wstui.read(HERE / f"recording-{number}.txt") for number in (1, 2))
    assert old.labels == new.labels == old.names == ("0x401", "0x404", "0x405")
    assert old.references.tolist() == new.references.tolist() == [0, 1, 0, 2]
    assert (old.origins, list(new.names)) == (None, ["code", "B+0", "B+1"])
    assert new.origins.program.text_of(new.origins.line_at(4)) == "return B[513];"
