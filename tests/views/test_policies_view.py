import re
import time
from dataclasses import replace

import pytest

from tests.driving import SIZES, press, session_on
from wstui.policies import replay
from wstui.policies.names import STANDARD_NAMES
from wstui.policies.registry import POLICIES
from wstui.render.charts.chart import Chart
from wstui.render.export import write_chart, write_table
from wstui.render.line import plain_text
from wstui.state.codec import decode, encode, updated
from wstui.state.queries.policies import changed, settings_in
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.jobs import JobRunner
from wstui.views.base import Area
from wstui.views.policies import trade_off
from wstui.views.policies.view import VIEW

PANELS = ["steps", "trade-off", "figure 5", "use bits", "controllers"]


def on(source="figure-3", size=(80, 24), **choices):
    session = session_on(source, size, view="policies")
    session.show(changed(session.scene, **choices))
    return session


def words(session, script=""):
    """The screen with its spacing and line breaks taken out."""
    return " ".join(press(session, script).split())


def test_two_policies_step_together():
    screen = words(on(), "right*13")
    assert "faults 8 mean size 3.07 space-time 43" in screen
    assert "faults 8 replacements 5 mean size 2.79 space-time 39" in screen
    assert "frame 3 · · ◆2 2 2 2 2 ◆4 4 4 4 4 4 ◆2 stack top" in screen
    assert "Page 2 faults and replaces page 4, the least recently used (at t=11)." in screen
    assert "ws has made as many faults as lru, using 10% more memory" in screen
    assert all(f" {name} " in screen for name in STANDARD_NAMES if name != "lru")
    assert "vmin 8/2.00" in screen


def test_the_published_counts_are_on_screen():
    screen = words(on("silberschatz", first="fifo", second="opt"), "end")
    assert re.search(r"FIFO, 3 frames ─+ faults 15 replacements 12", screen)
    assert re.search(r"OPT, 3 frames ─+ faults 9 replacements 6", screen)
    assert "fifo has made 6 more faults than opt" in screen
    assert " lru 12/" in screen


def test_keys_choose_policies_and_frames():
    session = on("belady")
    assert "FIFO, 4 frames" in words(session, "j a end")
    assert "faults 10 replacements 6" in words(session)
    assert "faults 9 replacements 6" in words(session, "d")
    assert "FIFO, 1 frame " in words(session, "d*5")
    press(session, "y")
    assert session.scene.policies.pair == ("fifo", "ws")
    seen = set()
    for _ in STANDARD_NAMES:
        press(session, "p")
        seen.add(session.scene.policies.front)
    assert seen == set(STANDARD_NAMES) - {"ws"}


def test_impossible_settings_are_refused_by_name():
    session = on()
    assert "must be from 1" in words(session, "F 0 enter")
    assert "must be less than m1" in words(session, "escape s down*5 type:0.9 enter")
    assert session.scene.policies == Scene().policies
    with pytest.raises(InputError, match="not 'lur'"):
        updated(Scene(), {"policies": {"second": "lur"}})


def test_clock_shows_its_bits_and_hand():
    screen = words(on("stallings", first="clock", second=None), "right*4")
    assert "frame 1 ◆2* 2* 2* ▶2* ◆5* bit 1" in screen
    assert "▶3 bit 0, at hand" in screen
    assert "the hand went right round" in screen


def test_the_stack_has_the_newest_on_top():
    screen = words(on(first="lru", second=None), "k right*5")
    assert "place 1 ◆1 ◆3 ◆2 1 2 3 stack top" in screen
    assert "place 3 · · 1 3 3 1 stack bottom" in screen


def test_n_goes_to_the_faults_of_the_policy_in_front():
    session, times = on("stallings", first="opt"), []
    for _ in range(5):
        press(session, "n")
        times.append(session.scene.t)
    assert times == [2, 4, 5, 7, 10]
    assert "no later fault" in words(session, "n")
    assert "t=7/12" in words(session, "N")


def test_faults_are_found_across_checkpoints():
    session = on("overlapping")
    gap_index, scene = session.cache.gap_index(session.scene.source), session.scene
    for key, backwards in (("n", False), ("N", True)):
        for t in (2048, 2049, 7000):
            session.show(replace(scene, t=t))
            press(session, key)
            assert session.scene.t == gap_index.next_missing(t, scene.window, backwards)


def test_a_large_terminal_has_more_tables_and_every_total():
    screen = words(on(size=(120, 40)), "end")
    assert "FIFO, 3 frames" in screen
    assert "faults 8 8 8 6 8 13 8 9 9 8" in screen


def test_the_frame_in_use_is_among_those_shown_and_the_rest_scroll():
    session = on("phases", first="lru", second="fifo")
    trace = session.cache.trace(session.scene.source)
    for t in range(5000, 5020):
        session.show(replace(session.scene, t=t))
        label = trace.labels[trace.references[t - 1]]
        assert re.search(rf"\b{label} +stack top", press(session))
    seen = set()
    for _ in range(13):
        seen |= set(re.findall(r"frame (\d+) ", press(session).split("FIFO")[0]))
        press(session, "down")
    assert len(seen) == settings_in(session.scene, session.cache).frames == 13


@pytest.mark.parametrize("panel", ["steps", "use bits"])
@pytest.mark.parametrize("name", POLICIES)
def test_an_asked_column_gives_nothing_away(panel, name):
    """The same screen, but for the reference itself, whether that is a hit or a fault."""
    screens = []
    for page in "14":
        session = on(
            f"1 2 3 4 3 2 1 2 3 {page}", panel=panel, first=name, second=None, m1=0.5, m2=0.3
        )
        session.show(replace(session.scene, t=10, asked=1, hidden=("future",)))
        screens.append(press(session).splitlines())
    differing = [a for a, b in zip(*screens, strict=True) if a != b]
    # What VMIN held earlier depends on this reference.
    foresight = panel == "steps" and name == "vmin"
    assert [line.split()[0] for line in differing][: 1 if foresight else None] == ["reference"]
    assert sum(" ?" in line for line in screens[0][:-1]) >= 2
    assert not re.search(r"faults|Page \d|mean size", "\n".join(screens[0][:-1]))


def test_the_trade_off_points_out_the_anomaly_only_where_there_is_one():
    screen = words(on("belady"), "v")
    assert "Belady's anomaly: fifo makes 9 faults in 3 frames, but 10 in 4." in screen
    assert "ws makes 8 faults and holds 3.33 pages on average, 1.8 times what vmin" in screen
    assert all(f" {name} " in screen for name in STANDARD_NAMES)
    assert "anomaly" not in words(on("figure-3"), "v")


def test_the_working_set_is_nearer_the_optimum_with_locality():
    good, bad = (
        float(re.search(r"([\d.]+) times", words(on(name), "v"))[1])
        for name in ("overlapping", "uniform")
    )
    assert good < 1.5 < 4 < bad


def settled(session, text):
    deadline = time.monotonic() + 30
    while text not in (screen := words(session)) and time.monotonic() < deadline:
        time.sleep(0.01)
    return screen


def test_the_trade_off_is_drawn_before_its_slow_lines_are_ready(monkeypatch):
    real = trade_off.trade_off

    def slow_controllers(gap_index, policy, *rest):
        while policy.controller:
            time.sleep(0.005)
            yield 0.5
        return (yield from real(gap_index, policy, *rest))

    monkeypatch.setattr(trade_off, "trade_off", slow_controllers)
    session = on("belady", panel="trade-off")
    session.cache.runner = JobRunner(lambda: None)
    screen = settled(session, "Adding adaptive-window")
    press(session, "1")
    assert "Adding adaptive-window" in screen
    assert "f fifo" in screen


def test_the_trade_off_lists_every_policy_and_draws_as_many_as_there_is_room_for():
    session = on(panel="trade-off")
    screen = words(session)
    assert "W ws 3.06 8" in screen
    assert "adaptive-lru 2.06 13" in screen
    assert "c clock" not in screen
    assert "c clock" in press(session, "c")
    press(session, "c")
    session.size = (120, 40)
    assert "c clock 2.82 9" in words(session)


def test_many_frames_are_replayed_off_the_interfaces_thread(monkeypatch):
    session = on(" ".join(map(str, range(600))), first="lru", second=None, frames=500)
    runner = session.cache.runner = JobRunner(lambda: None)
    threads, real = set(), replay.take_step
    monkeypatch.setattr(
        replay,
        "take_step",
        lambda *given: threads.add(runner.is_current_thread) or real(*given),
    )
    press(session, "end")
    assert "replaces page 99" in settled(session, "replaces page 99")
    assert threads == {True}


def test_figure_5_goes_from_k_to_the_estimate():
    session = on(panel="figure 5")
    screen = words(session, "d")
    assert "T_k 1 [3] 4 8 none none" in screen
    assert "reaches 2 at T=3, where m(T)=0.59, or 10 missing" in screen
    assert "14 faults with 2 frames, so F(2)=0.82. That is 4 more than estimated" in screen
    assert "k=5 has no T_k" in words(session, "a*3")
    assert "1 fewer than estimated" in words(on("1 2 2 2 1 3 4", panel="figure 5", frames=2))


def test_use_bits_are_set_read_and_reset():
    session = on(panel="use bits")
    screen = words(session, "right*13")
    assert "page 2 · ·──1──1│─1──1──1──1│ 0 0 0 0│ ·──1" in screen
    assert "size: W 1 2 3 3 3 3 4 4 4 3 3 3 3 4" in screen
    assert "held {1 2 4 5 6}" in screen
    assert "1 page more than the window, and are next read at t=16" in screen
    assert "now read and cleared" in words(session, "right*2")


def test_keys_move_the_band_and_the_controllers_follow():
    session = on(panel="controllers")
    screen = words(session, "right*13")
    assert "band 0.3..0.5" in screen
    assert "Now T=6, up from 5" in screen
    screen = words(session, "p")
    assert "Now 2 frames, down from 3" in screen
    assert "13 faults, and holds 2.06 pages on average. The rate is in the band in 0%" in screen
    assert "band 0.4..0.7" in words(session, "up }")
    assert "can go no further" in words(session, "{*3")
    assert "17 faults, and holds 1.00 pages" in words(session, "up*9")


@pytest.mark.parametrize(("source", "frames"), [("phases", 13), ("loop", 39), ("1 2 3 4 5", 3)])
def test_the_defaults_suit_the_trace(source, frames):
    session = on(source)
    assert settings_in(session.scene, session.cache).frames == frames
    press(session, "+")
    assert settings_in(session.scene, session.cache).frames == frames


def test_under_a_lesson_a_small_table_stays_whole():
    session = on()
    screen = plain_text(VIEW.draw(replace(session.scene, t=14), session.cache, Area(78, 10)))
    assert "frame 1" in screen
    assert "frame 4" in screen
    assert "LRU" not in screen


def test_a_controllers_table_says_what_it_allows_now():
    screen = words(on(first="adaptive-window", second="adaptive-lru"), "right*13")
    assert "now T=6" in screen
    assert "now 2 frames" in screen


def test_a_click_goes_to_that_time():
    session = on()
    session.click(press(session).splitlines()[3].index("12"), 6)
    assert session.scene.t == 12


def test_the_scene_survives_json():
    scene = on(panel="use bits", second=None, frames=7, m1=0.2).scene
    assert decode(Scene, encode(scene)) == scene
    assert scene.policies.front == "use-bit"


AWKWARD = ["1 1", "頁面 漢字漢字漢字漢字 頁面 x", f"{'a' * 64} b c {'a' * 63}", "0x1000 0x1fff000"]


@pytest.mark.parametrize("source", ["figure-3", "scan", *AWKWARD])
def test_every_panel_fits_and_exports(source):
    session = on(source, second="clock")
    last = len(session.cache.trace(session.scene.source))
    areas = [Area(78, 8), Area(78, 13), Area(78, 16), *(Area(w - 2, h - 3) for w, h in SIZES)]
    for panel in PANELS:
        scene = replace(changed(session.scene, panel=panel), t=last)
        for area in areas:
            lines = VIEW.draw(scene, session.cache, area)
            assert len(lines) <= area.height
            assert max(line.width for line in lines) <= area.width
            assert re.search(r"time t|┤", plain_text(lines))
        things = VIEW.exports(scene, session.cache)
        assert len(things) > 1
        for thing in things:
            write = write_chart if isinstance(thing, Chart) else write_table
            assert "</svg>" in write(thing, "svg")


def test_two_tables_of_four_frames_keep_their_fault_rows():
    rows = press(session_on("belady", view="policies"), "a end").splitlines()
    assert [row.count("F") for row in rows if row.startswith(" fault ")] == [8, 8]


@pytest.mark.parametrize(("policy", "named"), [("pff", False), ("lru", True)])
def test_frames_are_named_over_a_lone_table_only_if_it_has_them(policy, named):
    session = session_on(view="policies")
    session.show(updated(session.scene, {"policies": {"first": policy, "second": policy}}))
    assert ("3 frames" in press(session).splitlines()[1]) == named


def test_a_policy_asked_for_alone_gets_no_other_tables_on_a_large_screen():
    session = session_on(view="policies", size=(120, 40))
    session.show(updated(session.scene, {"policies": {"first": "pff", "second": "pff"}}))
    assert press(session).count("frame 1 ") == 1
