from dataclasses import replace

import pytest

from tests.driving import SIZES, press, run_json, session_on
from wstui.policies.registry import POLICIES
from wstui.readers.load import read_text
from wstui.readers.options import DEFAULTS
from wstui.render.charts.chart import Chart
from wstui.render.export import write_chart, write_table
from wstui.render.line import plain_text
from wstui.state.codec import decode, encode, updated
from wstui.state.cost_scene import CostScene
from wstui.state.queries.cost import cost_in
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.progress import finish
from wstui.views.base import Area
from wstui.views.policies.view import VIEW

EVERYTHING = {"write_ns": 12e6, "tlb_entries": 2, "tlb_ns": 1.0}
WRITING = "1:w 2 3:w 1 4 2:w 1 5"


def on(source="silberschatz", first="lru", **cost):
    session = session_on(source, view="policies")
    changes = {"policies": {"panel": "cost", "first": first}, "cost": cost}
    session.show(updated(session.scene, changes))
    return session


def words(session, script=""):
    return " ".join(press(session, script).split())


def put(session, label, text):
    (setting,) = [each for each in VIEW.settings if each.label == label]
    session.show(setting.put(session.scene, session.cache, text))


def test_the_trace_gives_the_rate_and_the_keys_change_it():
    session = on()
    assert "faults ÷ references 12 ÷ 20 0.6" in words(session)
    assert "4,800,080 ns" in words(session)
    assert "8 ÷ 20 0.4" in words(session, "a")
    assert "0.4 × 100 μs 40,000 ns" in words(session, "c")
    assert "8 ms (disk)" in words(session, "c")


@pytest.mark.parametrize("rate", ["0.001", "0.1%", "1/1000", "1 in 1,000", "1e-3"])
def test_the_published_example(rate):
    session = on()
    screen = words(session, f"r 'type:{rate}' enter")
    assert "8,199.8 ns" in screen
    assert "target of 220 ns" in screen
    assert "at most 0.0000025, which is one fault in 399,990 references" in screen
    assert "12 ÷ 20" in words(session, "R")


def test_the_published_dirty_victims():
    session = on(memory_ns=100, write_ns=12e6, target_ns=200)
    put(session, "dirty share", "70%")
    assert "8 ms + 0.7 × 12 ms = 16.4 ms" in words(session)
    assert "at most 0.00000609," in words(session)


def test_a_typed_hit_rate():
    assert "times 140 ns" in words(on(memory_ns=100, tlb_ns=20, hit_rate=0.8, fault_rate=0))


@pytest.mark.parametrize(
    ("target", "said"), [("1ns", "cannot be met"), ("200ns", "must be 0"), ("1s", "even if every")]
)
def test_targets_at_the_limits(target, said):
    assert said in words(on(), f"t type:{target} enter")


@pytest.mark.parametrize("policy", POLICIES)
def test_the_panel_agrees_with_the_command(capsys, tmp_path, policy):
    path = tmp_path / "w.trace"
    path.write_text(WRITING)
    flags = ["--memory-time", "200ns", "--fault-time", "8ms", "--write-time", "12ms"]
    flags += ["--tlb", "2", "--tlb-time", "1ns"]
    (row,) = run_json(capsys, "faults", path, "--policy", policy, *flags)["rows"]
    session = on(first=policy, **EVERYTHING)
    source = finish(session.cache.add(read_text(WRITING), "w.trace", DEFAULTS))
    session.show(session.cache.opened(session.scene, source))
    assert cost_in(session.scene, session.cache).access_time == pytest.approx(row["access_time_ns"])
    assert "Slowdown against frames" in words(session)
    if POLICIES[policy].fixed_space:
        chart = VIEW.exports(session.scene, session.cache)[1]
        assert chart.series[0].ys[row["frames"] - 1] == pytest.approx(row["slowdown"])


@pytest.mark.parametrize(
    ("label", "text"),
    [
        ("memory time", "200"),
        ("memory time", "1s"),
        ("fault time", "0ns"),
        ("fault rate", "2"),
        ("fault rate", "1/0"),
        ("dirty share", "70"),
        ("TLB size", "0"),
        ("target", "soon"),
    ],
)
def test_a_bad_setting_is_refused_by_name(label, text):
    with pytest.raises(InputError, match=label):
        put(on(), label, text)


@pytest.mark.parametrize("source", ["figure-3", "quicksort", "1 1"])
@pytest.mark.parametrize("cost", [{}, EVERYTHING, {**EVERYTHING, "fault_rate": 2.5e-6}])
def test_every_formula_is_whole_at_every_size(source, cost):
    session = on(source, **cost)
    for session.size in SIZES:
        for session.ascii in (False, True):
            press(session, "c")
            screen = words(session).partition("[cost]")[2].partition("v panel")[0]
            assert "…" not in screen
            assert "?" not in screen
            assert screen.count("p) ") == 1
            assert not cost or "TLB + (1 " in screen
            assert "references." in screen


@pytest.mark.parametrize("height", range(5, 14))
def test_under_a_lesson_the_results_always_fit(height):
    session = on(**EVERYTHING)
    lines = VIEW.draw(session.scene, session.cache, Area(78, height))
    assert len(lines) <= height
    assert "slowdown" in plain_text(lines)


@pytest.mark.parametrize("hidden", ["totals", "explanation"])
def test_a_question_hides_the_results(hidden):
    session = on()
    scene = replace(session.scene, hidden=(hidden,))
    drawn = plain_text(VIEW.draw(scene, session.cache, Area(78, 20)))
    for text in (drawn, " ".join(VIEW.describe_fully(scene, session.cache))):
        assert not any(answer in text for answer in ("4,800", "24,000", "0.0000025", "against"))
        assert ("0.6" in text) == (hidden == "explanation")


def test_in_words():
    session = on(fault_rate=0.001)
    said = " ".join(VIEW.describe_fully(session.scene, session.cache))
    assert "The access time is 8,199.8 nanoseconds, a slowdown of 40.999 times." in said
    assert "0.001 times 8 milliseconds" in said
    assert said.isascii()


def test_exports():
    session = on(fault_ns=1e5)
    steps, chart, sizes = VIEW.exports(session.scene, session.cache)
    assert isinstance(chart, Chart)
    assert "Slowdown against frames" in write_chart(chart, "svg")
    assert "[U+" not in write_table(steps, "latex")
    assert "60080" in write_table(sizes, "csv")


def test_a_scene_is_saved_with_its_cost_and_opens_without_one():
    scene = on(**EVERYTHING).scene
    saved = encode(scene)
    assert decode(Scene, saved) == scene
    del saved["cost"]
    assert decode(Scene, saved).cost == CostScene()
