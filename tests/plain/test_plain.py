import io
import re
import subprocess
import sys
from dataclasses import replace
from typing import get_args

import pytest

from tests.driving import run
from tests.learning import WINDOW, WINDOW_FILE, cache_for, each_lesson
from wstui.course.lessons.goals import Goal
from wstui.course.lessons.steps import prepare_step
from wstui.course.practice.drill import Drill
from wstui.course.progress import Progress
from wstui.plain.controls import in_commands
from wstui.render.speech import spoken
from wstui.state.cache import ResultCache
from wstui.state.codec import updated
from wstui.state.scene import Scene
from wstui.util.paths import progress_path
from wstui.views.registry import view_named

# Escapes, strokes of pictures, braces, and the two letters that sound alike.
UNSPEAKABLE = re.compile(r"[\x00-\x09\x0b-\x1f←-⣿{}]|(?<![\w'])[tT]\b")
# Words that send a listener to look at the screen.
POINTING = re.compile(
    r"\bPress (?!enter)\w+|[Oo]n the (?:left|right)|under the chart|(?:top|bottom|reference) row"
    r"|\b[Tt]he (?:grid|map)\b|diamond|marked \w\b|x marks|\[\[|\]\]"
)
CACHE = ResultCache()
PANELS = [
    (view, panel)
    for view in ("curves", "policies", "sizes")
    for panel in get_args(type(getattr(Scene(), view)).__annotations__["panel"])
]


@pytest.fixture
def talk(capsys, monkeypatch):
    def talk(lines, *words):
        monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{line}\n" for line in lines)))
        status, out, err = run(capsys, *words)
        assert (status, err) == (0, "")
        assert not [line for line in out.splitlines() if UNSPEAKABLE.search(line)]
        return out

    return talk


@pytest.mark.parametrize(
    ("written", "said"),
    [
        (
            "So W(14,4) = {1 2 6}.",
            "So the working set at time 14 with window 4 is pages 1, 2 and 6.",
        ),
        ("Here T is 4, at t=3.", "Here the window is 4, at time 3."),
        (
            "Find a longer T. T counts references.",
            "Find a longer window. The window counts references.",
        ),
        ("m(4)=0.47", "The missing rate with window 4 is 0.47"),
        ("Page T is a hit; it isn't {}.", "Page T is a hit; it isn't no pages."),
        ("Run wstui record -- ./a.out", "Run wstui record -- ./a.out"),
    ],
)
def test_symbols_are_read_out(written, said):
    assert spoken(written) == said


def test_enter_steps_and_each_step_is_explained(talk):
    out = talk(["", "next 12", "window 9", "back", "end", "", "nonsense", "q", "start"], "--plain")
    assert "Time 2 of 17: page 3." in out
    assert "Time 14 of 17: page 2. The window is 4, and holds 4, 6, 1, 2. " in out
    assert "Page 2 was missing: last used 9 references ago" in out
    assert "Time 13 of 17: page 1. The window is 9" in out
    assert "That is the end" in out and "'nonsense' is not a command" in out
    assert out.count("Time 1 of 17") == 1


def test_every_command_and_key_of_every_view_speaks(talk):
    lines = []
    for view in ("step", "memory", "curves", "policies", "sizes"):
        lines += [f"view {view}", "help", "keys", "set", "about", "look", "", "back", "+", "play 5"]
    assert "is not a command" not in talk(lines, "--plain")


def test_a_refused_command_changes_nothing(talk):
    lines = ["window 0", "time 99", "view nowhere", "open /etc/passwd", "edit |", "set foo 1", ""]
    assert (
        talk(lines, "--plain").splitlines()[-2].startswith("Time 2 of 17: page 3. The window is 4")
    )


def test_thrashing_is_caused_and_cured(talk):
    replies = talk(["", "thrash", "cure"], "--view", "memory", "--plain").split("Command:")
    shares = [int(re.search(r"works (\d+)", reply)[1]) for reply in replies[1:4]]
    assert ["Thrashing" in reply for reply in replies[1:4]] == [False, True, False]
    assert shares[1] < 20 and shares[2] > 70 and "working-set" in replies[3]


def test_the_keys_of_the_screen_do_the_same(talk):
    out = talk(["f", "", "", "p", "", "", "set memory M = 200"], "--view", "memory", "--plain")
    assert out.index("Thrashing") < out.index("working-set") < out.rindex("Healthy")
    assert "in 200 frames" in out


@pytest.mark.parametrize(("view", "panel"), PANELS)
def test_every_panel_can_be_put_into_words(view, panel):
    scene = updated(Scene(view=view), {"t": 9, "sizes": {"workload": "trace"}})
    scene = updated(scene, {view: {"panel": panel}})
    for shown in (scene, replace(scene, asked=1, hidden=("future", "explanation", "totals"))):
        said = list(view_named(view).describe_fully(shown, CACHE))
        assert len(said) > 2 and not [line for line in said if UNSPEAKABLE.search(line)]


def test_what_a_question_hides_is_not_said():
    scene = Scene(t=14, asked=1, hidden=("future", "explanation", "totals"))
    said = " ".join(view_named("step").describe_fully(scene, CACHE))
    assert "At time 13 the working set was pages 1, 4 and 6" in said
    assert "1, 2, 4 and 6" not in said and "6, 1, 2." in said and "mean size" not in said


@each_lesson
def test_every_lesson_can_be_taken(talk, lesson, monkeypatch):
    cache = cache_for(lesson.number)
    lines = [""] if lesson.heading.question else []
    tasks = [step for step in lesson.steps if step.script.kind != "read"]
    monkeypatch.setattr("wstui.plain.lessons.ResultCache", lambda: cache)
    for index in range(len(lesson.steps)):
        challenge = prepare_step(lesson, index, cache).challenge
        if isinstance(challenge, Goal):
            moves = in_commands(challenge.solution).split("; ")
            lines += ["check", "hint", "afresh", *moves, *["check"] * (not challenge.watched), ""]
        elif lesson.steps[index] not in tasks:
            lines.append("")
        else:
            lines += ["hint", "", challenge.solution, ""]
    out = talk(lines, "learn", lesson.id)
    assert out.count("\nRight.") == len(tasks) and "You solved every step." in out
    assert not POINTING.findall(out)
    assert Progress(progress_path()).record.lesson(lesson.id).done


def test_a_lesson_names_a_slip_and_resumes(talk):
    question = prepare_step(WINDOW, 0, CACHE).challenge
    slip = question.slips[0]
    out = talk([" ".join(slip.value), "help", "skip", "skip", "previous"], "learn", WINDOW_FILE)
    assert f"Not yet. {spoken(slip.reply)}" in out
    assert "Step 2 of" in talk([], "learn", WINDOW_FILE) and "Lesson 1:" in talk(
        ["lessons"], "learn"
    )


def test_practice_through_a_pipe_keeps_the_score(talk):
    drill = Drill(Progress(None), seed=4)
    first = drill.next()[1].question
    lines = [first.solution, "working", "hint", "repeat", *["skip"] * 30]
    out = talk(lines, "practice", "--seed", 4)
    assert "Score: 1 of 1 right" in out and "Score: 1 of 31 right" in out
    assert talk(lines, "practice", "--seed", 4, "--plain") == out
    assert sum(score.wrong for score in Progress(progress_path()).record.practice) == 60


def test_a_real_pipe_ends_quietly_whatever_it_brings():
    command = [sys.executable, "-m", "wstui", "1 2 1 3", "--plain"]
    done = subprocess.run(command, input=b"\n\xff\x1b[2J\nnext", capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"Time 3 of 4" in done.stdout and b"\x1b" not in done.stdout
