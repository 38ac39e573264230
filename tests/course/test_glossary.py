import pytest

from tests.driving import press, run, run_json, session_on
from tests.learning import each_lesson
from wstui.course.glossary import look_up


@pytest.mark.parametrize(
    ("word", "here"),
    [
        ("Δ", "T"),
        ("tau", "T"),
        ("wss", "w(t,T)"),
        ("D", "Σw"),
        ("m", "M"),
        ("Page Fault", "fault"),
        ("page fault frequency", "PFF"),
        ("reference bit", "use bit"),
        ("process", "program"),
    ],
)
def test_it_gives_the_word_or_symbol_that_is_used_here(capsys, word, here):
    assert [entry["here"] for entry in run_json(capsys, "glossary", word)["entries"]] == [here]


@each_lesson
def test_it_has_every_term_that_a_lesson_introduces(lesson):
    assert all(map(look_up, lesson.heading.terms))


def test_it_is_in_the_help_and_the_palette(capsys):
    assert "WSClock" in press(session_on(), "? pagedown*40")
    assert "effective access time" in " ".join(press(session_on(), ": type:glossary enter").split())
    status, out, _ = run(capsys, "glossary", "--ascii")
    assert status == 0 and out.isascii() and "?" not in out
    assert run(capsys, "glossary", "zeta")[0] == 2


def test_part_of_a_term_finds_it():
    assert [entry.term for entry in look_up("belady")] == ["Belady's anomaly"]
