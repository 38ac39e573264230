import re
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.driving import press, run, run_json, session_on
from tests.learning import WINDOW
from wstui.course.lessons.catalog import course
from wstui.course.lessons.check import SMALLEST_AREA, SMALLEST_SCREEN, find_problems
from wstui.course.lessons.files import parse_lesson
from wstui.course.lessons.prose import fill
from wstui.course.lessons.steps import prepare_step
from wstui.course.quantities import QUANTITIES, source
from wstui.course.quantities.formulas import parse_formula
from wstui.policies.registry import PARAMETERS
from wstui.state.cache import ResultCache
from wstui.state.codec import updated
from wstui.state.scene import Scene, Source
from wstui.ui import frame
from wstui.util.errors import InputError
from wstui.views.base import Area

CACHE = ResultCache()
DOCS = (Path(__file__).parents[2] / "docs/lessons.md").read_text(encoding="utf-8")
SOUND = """\
version = 1
title = "Mine"
learned = ["It has {length} references."]

[[step]]
kind = "set"
scene = { t = 14 }
text = "T is {T}."
ask = "Which pages?"
answer = "set"

[[step]]
kind = "goal"
text = "Widen it."
ask = "Make T 5."
goal = ["T = 5"]
solution = ["+"]

[[step]]
kind = "choice"
text = "Choose."
ask = "Which?"
options = [
    { text = "one", when = "size = 1", reply = "No." },
    { text = "two", when = "size = 2", reply = "No." },
]
"""


def errors(text):
    try:
        return find_problems(parse_lesson(text.encode(), "mine.toml", "mine"), CACHE)
    except InputError as error:
        return [str(error)]


@pytest.mark.parametrize(
    ("text", "filled"),
    [
        ("{s} {m} {m:/} {m:%} {s:.1}", "3.06 0.47 8/17 47% 3.1"),
        ("{set} {set(t=14):list} {set:count} {size(T=1):page}", "{1 2 6} 1, 2, 4 and 6 3 1 page"),
        ("{set(t=14) - locality} {correct_count} {gap(t=14)} {left(t=15)}", "{4} 9 9 {4}"),
        ("{slope = m - end_term} {size_sum(T=T+1)} {least_window(k=3)}", "yes 57 4"),
        ("{faults(source=belady, policy=fifo, frames=4)} {not missing}", "10 yes"),
        ("{page_number(address=0x1234, page_size=256):hex} {1 2} {{A}}", "0x12 {1 2} {A}"),
        ("{safe_fixed(sigma=5):.4} {safe_variable(sigma=10):.4}", "0.1777 0.9431"),
        ("{programs} {M} {verdict} {machine_policy = 'global-lru'}", "4 48 ready yes"),
        ("{bits(policy=use-bit, t=6)} {reading(policy=use-bit, t=6)}", "{2 3} {1 2 3}"),
    ],
)
def test_the_model_fills_in_the_figures(text, filled):
    assert fill(text, Scene(t=17), CACHE) == filled


@pytest.mark.parametrize("name", QUANTITIES)
def test_every_quantity_is_documented_and_takes_its_settings(name):
    assert name in PARAMETERS or re.search(f"`{name}[`(]", DOCS)
    policies = {
        "use-bit": "bits reading",
        "working-set": "settled_utilization",
        "adaptive-lru": "allowance rate",
        "aging": "hand hand_page nru_class counter counter_bits",
        "wsclock": "stamp stamp_age",
    }
    given = {"policy": next((key for key in policies if name in policies[key].split()), "lru")}
    given |= {"source": "figure-3", "t": 14, "m1": 0.5, "m2": 0.1, "load_bit": 0, "frames": 40}
    given |= {"fault_rate": 0.1, "hit_rate": 0.9, "dirty_share": 0.5, "target_ns": 99}
    given |= {"keep_counts": "yes", "ties": PARAMETERS["ties"].default}
    if name in source.QUANTITIES:
        given |= {"source": "matrix-rows", "variable": "matrix"}
    settings = ", ".join(f"{key}={given.get(key, 2)}" for key in QUANTITIES[name].takes.split())
    assert fill(f"{{{name}({settings})}}".replace("()", ""), Scene(), CACHE)


@given(st.lists(st.sampled_from([*"()+-*/=<,'. 01", "not ", "set", "size", "t", "T=", "verdict"])))
def test_any_formula_has_a_value_or_is_refused(parts):
    with suppress(InputError):
        assert parse_formula("".join(parts)).value(Scene(t=5), CACHE) is not None


@pytest.mark.parametrize(
    ("text", "filled"),
    [
        ("{next_pages(t=3, k=2)} {next_pages(t=7, k=3)} {next_pages(t=8, k=1)}", "{1 4} {5} {}"),
        ("{overlap(t=3, lag=3, T=3)} {overlap(t=3, lag=0, T=2)}", "1 2"),
        ("{pages > 4 > 3} {pages > 4 > 4} {not 1 < pages < 5}", "yes no yes"),
        ("{normal_below(k=0)} {normal_below(k=2):.3}", "0.50 0.977"),
        ("{1 - 1 / pages:%} {10 * pages} {1 2 6} {1-3}", "80% 50 {1 2 6} {1-3}"),
    ],
)
def test_figures_on_a_string_worked_by_hand(text, filled):
    assert fill(text, Scene(source=Source("text", "1 2 3 4 4 1 2 5")), ResultCache()) == filled


@pytest.mark.parametrize(
    ("text", "filled"),
    [
        ("{dirty(t=3)} {written_back} {write_backs} {frame(page=4)}", "{1 3} {1} 1 1"),
        ("{hand(policy=clock)} {hand_page(policy=clock)}", "2 {2}"),
        (
            "{nru_class(policy=nru, period=2, t=3, page=1)} {nru_class(policy=nru, t=3, period=4)}",
            "1 3",
        ),
        ("{counter_bits(policy=aging, bits=4, period=1, t=3, page=2)}", "0100"),
        ("{counter(policy=aging, bits=4, period=1, t=3, page=1)}", "2"),
        ("{counter(policy=aging, bits=4, period=fault, page=2)} {load_bit}", "8 1"),
        ("{stamp(policy=wsclock, t=3, page=1)} {stamp_age(policy=wsclock, t=3, page=1)}", "1 2"),
        ("{access_time(fault_rate=0.001):.1} {slowdown(fault_rate=0.1%):.0}", "8,199.8 41"),
        ("{1 / allowed_fault_rate:.0} {fault_ns:ns} {access_time:ns}", "399,990 8 ms 8 ms"),
        ("{access_time(fault_rate=0, memory_ns=100, tlb_ns=20, hit_rate=80%):.0}", "140"),
    ],
)
def test_figures_for_writes_and_costs_worked_by_hand(text, filled):
    scene = Scene(source=Source("text", "1w 2 3w 4"), t=4)
    scene = updated(scene, {"policies": {"first": "fifo", "second": "fifo", "frames": 3}})
    assert fill(text, scene, CACHE) == filled


def test_a_step_has_words_for_the_eye_and_for_the_ear():
    seen, heard = (
        prepare_step(one, 1, CACHE).challenge for one in (WINDOW, WINDOW.worded_for_plain())
    )
    assert seen.prompt.startswith("Move with the arrows") and seen.prompt.endswith("in the set.")
    assert heard.prompt == "Give the working set at each of the last three times."
    assert heard.answer == seen.answer


def test_sound_lessons_pass():
    assert errors(SOUND) == []
    assert errors(re.search(r"```toml\n(.*?)```", DOCS, re.DOTALL)[1]) == []


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("version = 1", "version = 3", 1, "newer wstui"),
        ('"Mine"', '"Mine', 2, "not TOML"),
        ("{length}", "{lenght}", 3, "did you mean length"),
        ('kind = "set"', 'kind = "sett"', 6, "kind is set"),
        ('kind = "set"', 'kind = "page"', 10, "needs a set step"),
        ("t = 14", "t = 18", 7, "from 1 to 17"),
        ("t = 14", 'source = "/etc/passwd"', 7, "neither a bundled trace"),
        ("t = 14", 'source = { kind = "loaded", value = "x" }', 7, "must be text"),
        ("T is {T}.", "word " * 200, 8, "too tall"),
        ("T is {T}.", "σ " * 170, 8, "in ASCII"),
        ('ask = "Which pages?"', 'asks = ""', 9, "did you mean ask"),
        ('answer = "set"', 'answer = "size"', 10, "needs a number step"),
        ('answer = "set"', 'answer = "4"', 10, "the model gives the answer"),
        ('answer = "set"', 'answer = "__import__(1)"', 10, "no quantity"),
        ('answer = "set"', 'answer = "set(frames=3)"', 10, "frames is not allowed"),
        ("t = 14", "t = 14, asked = 0", 10, "the grid shows the answer"),
        ('"T = 5"', '"T > 3"', 16, "already holds"),
        ('["+"]', '["-"]', 17, "T = 5 does not hold"),
        ('["+"]', '["x"]', 17, "has no key"),
        ("size = 2", "size < 2", 23, "and 2 are"),
        ('2", reply = "No."', '2"', 25, "needs a reply"),
    ],
)
def test_a_mistake_gives_its_file_and_line(old, new, line, message):
    (error,) = errors(SOUND.replace(old, new, 1))
    assert error.startswith(f"mine.toml:{line}: ")
    assert message in error


@given(st.binary())
def test_any_bytes_are_refused_with_a_line(data):
    with pytest.raises(InputError, match=r"^mine.toml:\d+: "):
        parse_lesson(data, "mine.toml", "mine")


VALUES = ["1", "-1", "nan", "true", '""', '"x"', "[]", "[1]", "[[]]", "{}", "{a=1}", "1979-05-27"]
KEYS = [
    "step",
    "scene",
    "then",
    "goal",
    "options",
    "wrong",
    "hints",
    "within",
    "watch",
    "solution",
    "answer",
    "minutes",
]
KEYS += [f"then.{name}" for name in ("t", "do", "recipe", "memory", "curves.other", "history")]


@given(st.integers(0, 26), st.sampled_from(KEYS), st.sampled_from(VALUES))
def test_any_value_in_any_place_passes_or_gives_a_line(at, key, value):
    lines = [line for line in SOUND.splitlines() if not line.startswith(f"{key} =")]
    for error in errors("\n".join([*lines[:at], f"{key} = {value}", *lines[at:]])):
        assert re.match(r"mine.toml:\d+: ", error)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_lesson_opens_in_any_encoding_that_a_trace_does(encoding, ending):
    text = SOUND.replace("Mine", "Café – “one”").replace("\n", ending)
    lesson = parse_lesson(text.encode(encoding), "mine.toml", "mine")
    assert (lesson.title, find_problems(lesson, CACHE)) == ("Café – “one”", [])
    broken = parse_lesson(text.replace("t = 14", "t = 0").encode(encoding), "mine.toml", "mine")
    assert find_problems(broken, CACHE)[0].startswith("mine.toml:7: ")


@pytest.mark.parametrize(
    ("kind", "ask", "answer", "instructions"),
    [
        ("page", "Welche Seite?", "reference", "Type one page."),
        ("set", "Which page is it?", "reference", "Type one page."),
        ("set", "Which pages?", "reference", "Type the pages, with spaces between them."),
        ("set", "Which page is it?", "set", "Type the pages, with spaces between them."),
    ],
)
def test_one_page_is_asked_for_by_kind_or_as_version_1_did(kind, ask, answer, instructions):
    text = SOUND.replace('kind = "set"', f'kind = "{kind}"').replace("Which pages?", ask)
    text = text.replace('answer = "set"', f'answer = "{answer}"')
    lesson = parse_lesson(text.encode(), "mine.toml", "mine")
    assert prepare_step(lesson, 0, CACHE).challenge.instructions == instructions


def test_the_check_measures_the_screen_that_the_app_has():
    assert SMALLEST_SCREEN == (frame.LEAST_WIDTH, frame.LEAST_HEIGHT)
    assert Area(frame.LEAST_WIDTH - 2 * frame.MARGIN, frame.LEAST_HEIGHT - 2) == SMALLEST_AREA


def test_cells_need_a_row_for_every_page():
    many = SOUND.replace("t = 14", 't = 9, source = "1 2 3 4 5 6 7 8 9 10 11"')
    (error,) = errors(many.replace('kind = "set"', 'kind = "cells"').replace('"set"', '"columns"'))
    assert error == "mine.toml:7: the string has too many pages to fill in"


@pytest.mark.parametrize("measured", [False, True])
def test_partition_figures_are_those_on_the_screen(measured):
    session = session_on("phases", view="sizes")
    session.show(updated(session.scene, {"sizes": {"panel": "partition", "measured": measured}}))
    assert fill("b={block}", session.scene, session.cache) in press(session)


def test_the_check_fails_a_folder_with_one_bad_lesson(capsys, tmp_path):
    (tmp_path / "good.toml").write_text(SOUND)
    (tmp_path / "bad.toml").write_text(SOUND.replace("t = 14", "t = 0"))
    status, out, err = run(capsys, "learn", "--check", tmp_path)
    assert status == 2
    assert "good.toml: 3 steps" in out
    assert "bad.toml:7: " in err


def test_the_list_keeps_its_contract(capsys):
    rows = run_json(capsys, "learn", "--list")["lessons"]
    assert [
        (row["id"], row["title"], row["minutes"], row["steps"], row["done"]) for row in rows
    ] == [(one.id, one.title, one.heading.minutes, len(one.steps), False) for one in course()]
    assert "did you mean window" in run(capsys, "learn", "windo")[2]
