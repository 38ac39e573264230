"""docs/examples/binary_answer.py is one class, and works wherever a question is asked."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from tests.driving import press, session_on
from wstui.classroom.polls import Poll, Voter
from wstui.course.answer_types import ANSWER_TYPES, register
from wstui.course.lessons.files import read_lesson
from wstui.course.lessons.steps import prepare_step
from wstui.course.practice.drill import Drill
from wstui.course.practice.exercise import word_problem
from wstui.course.practice.topics import Topic
from wstui.course.progress import Progress
from wstui.course.worksheets.printed import STYLES, answer_sheet
from wstui.course.worksheets.sheets import make_sheets
from wstui.state.cache import ResultCache
from wstui.ui.course.contents import take
from wstui.ui.course.practice import practise
from wstui.util.progress import finish

EXAMPLE = Path(__file__).parents[2] / "docs/examples/binary_answer.py"
LESSON = EXAMPLE.with_suffix(".toml")


@pytest.fixture
def binary():
    runpy.run_path(str(EXAMPLE))
    yield ANSWER_TYPES["binary"]
    del ANSWER_TYPES["binary"]


def run_example(*words, lines=()):
    command = [sys.executable, str(EXAMPLE), *map(str, words)]
    typed = "".join(f"{line}\n" for line in lines)
    done = subprocess.run(command, input=typed, capture_output=True, encoding="utf-8", timeout=60)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def test_in_a_lesson_on_screen(binary):
    session = session_on()
    take(session, read_lesson(LESSON))
    assert "type a binary number" in press(session)
    assert "Use only the digits 0 and 1." in press(session, "type:12 enter")
    assert "Not yet. That is the offset" in press(session, "ctrl+u type:1001 enter")
    assert "The answer is 1101." in press(session, "? ?")
    screen = press(session, "type:001101 enter")
    assert "> 1101" in screen and "Right." in screen


def test_in_a_lesson_in_plain():
    out = run_example("learn", LESSON, "--plain", lines=["12", "1001", "1101", ""])
    said = [
        "Type a binary number.",
        "Use only the digits 0 and 1.",
        "Not yet. That is the offset",
        "Right.",
        "You solved every step.",
    ]
    places = [out.index(words) for words in said]
    assert places == sorted(places)


def test_the_lesson_passes_the_check():
    assert "1 step, all sound" in run_example("learn", "--check", LESSON)


def test_in_practice_and_on_a_worksheet(binary):
    def form(rng):
        given = "Memory has 13 frames."
        return word_problem(given, "How many is that?", 13, "Halve it.", "", answer_type=binary)

    topics = [Topic("binary", "Binary", 1, (form,))]
    session = session_on()
    practise(session, Drill(Progress(None), topics, seed=1))
    assert "1 of 1 right" in press(session, "type:1101 enter")
    (sheet,) = finish(make_sheets(1, 1, topics, 1))
    assert "Answer: 1101." in answer_sheet(sheet, STYLES["markdown"])


def test_in_a_poll(binary):
    poll = Poll(prepare_step(read_lesson(LESSON), 0, ResultCache()).challenge)
    for text in ("1101", "00 1101", "1"):
        poll.answer(Voter("student", "address"), text)
    poll.reveal()
    assert poll.tally(5) == [("1101", True, 2, 0), ("1", False, 1, 0)]


def test_a_name_cannot_be_taken_twice(binary):
    with pytest.raises(ValueError, match="already an answer type called 'binary'"):
        register(binary)
