import json
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.driving import SIZES, press, session_on
from wstui.machine.settings import MachineSettings, ProgramSpec
from wstui.render.line import plain_text
from wstui.render.table import Table
from wstui.state.cache import ResultCache
from wstui.state.codec import decode, encode, updated
from wstui.state.queries import machines
from wstui.state.scene import Scene
from wstui.ui.textual_app import WstuiApp
from wstui.util.errors import InputError
from wstui.util.jobs import JobRunner
from wstui.views.base import Area
from wstui.views.memory.view import VIEW

TINY, HOG, EAGER = "m down enter", "m down*2 enter", "m down*3 enter"


def memory(size=(80, 23), **options):
    return session_on(size=size, view="memory", **options)


def play(session, seconds):
    for _ in range(round(seconds / session.pace)):
        session.beat()
    return press(session)


def machine(session):
    return machines.machine(session.scene, session.cache)


def put(session, label, text):
    setting = next(setting for setting in VIEW.settings if setting.label == label)
    session.show(setting.put(session.scene, session.cache, text))


def busy(screen):
    return int(re.search(r"works (\d+)%", screen)[1])


@pytest.mark.parametrize("seed", ["1", "2", "3"])
def test_f_thrashes_and_p_cures_within_three_seconds_each(seed):
    session = memory()
    put(session, "seed", seed)
    assert "THRASHING" not in press(session, "f")
    screen = play(session, 3)
    assert all(word in screen for word in ("THRASHING", "global-lru", "too many", "still needs"))
    assert "working-set" in press(session, "p")
    screen = play(session, 3)
    assert "THRASHING" not in screen
    assert "programs are inactive" in screen
    assert busy(screen) > 70


@pytest.mark.parametrize("keys", [TINY, HOG, EAGER, "p", "p p a", "d*4", "A", "t"])
def test_f_thrashes_any_machine(keys):
    session = memory()
    press(session, keys + " f")
    assert "THRASHING" in play(session, 4)


def test_stepping_goes_by_one_reference_or_fault_and_back_exactly():
    session = memory()
    press(session, "g type:3000 enter right")
    first, made = press(session), machine(session).references
    for step in range(1, 30):
        press(session, "right")
        assert machine(session).references == made + step
    assert press(session, "left*29") == first
    first, loads = press(session, "n"), machine(session).loads
    press(session, "n*5")
    assert machine(session).loads == loads + 5
    assert press(session, "N*5") == first


def test_rewinding_undoes_changes_and_end_brings_them_back():
    session = memory()
    later = press(session, "pagedown a p pagedown")
    assert "P5" in later
    start = press(session, "home")
    assert "P5" not in start
    assert "global-lru   tick 0" in start
    assert press(session, "end") == later
    assert "P5" not in press(session, "home d end")
    assert press(session, "r") == start


def test_the_machine_has_its_own_window():
    session = memory()
    assert "T=120" in press(session, "+")
    assert "T=4" in press(session, "1")


def test_settings_change_the_running_machine():
    session = memory()
    press(session, "pagedown")
    made = machine(session).references
    for label, text in (("memory M", "7"), ("traverse time", "2"), ("programs", "6")):
        put(session, label, text)
    assert "M=7   T=100   traverse=2" in press(session)
    assert (machine(session).references, len(machine(session).programs)) == (made, 6)


def test_an_impossible_change_is_refused_and_changes_nothing():
    session = memory()
    press(session, "p p")
    before = session.scene
    with pytest.raises(InputError, match="4 programs cannot share 3 frames"):
        put(session, "memory M", "3")
    assert session.scene == before
    put(session, "memory M", "4")
    assert "cannot share" in press(session, "a")
    assert "global-fifo" in press(session, "p a")
    assert "global-fifo" in press(session, "p*6")  # fixed is passed over


def test_the_open_trace_runs_to_its_end():
    session = memory()
    press(session, "d*4 t space")
    screen = play(session, 1)
    assert "They made 17 references and had 6 faults." in screen
    assert "tick 1217" in screen
    assert not session.scene.playing
    assert "No program is left" in press(session, "right")


def test_a_program_too_large_for_memory_is_named():
    session = memory()
    put(session, "memory M", "5")
    assert re.search(r"P\d needs \d+ frames, more than there are", press(session, "p pagedown"))


def test_the_hog_starves_the_others_until_each_has_its_own_frames():
    session = memory()
    assert "P2, P3 and P4 can hardly run" in press(session, HOG + " pagedown*2")
    assert "12 frames of its own, which is too few for P1" in press(session, "p p pagedown")


def test_the_tiny_machine_is_shown_frame_by_frame():
    rows = {
        line[:10].strip(): line[10:].split()
        for line in press(memory(), TINY + " right*2").split("\n")
    }
    assert rows["tick"] == list("123456789")
    assert rows["processor"] == ["·"] * 4 + ["1:2"] + ["·"] * 3 + ["2:1"]
    assert rows["device"] == ["P1"] * 4 + ["P2"] * 4 + ["P1"]
    assert rows["frame 2"] == ["·"] * 4 + ["◆2:1"] + ["2:1"] * 4 + ["needed"]
    assert rows["P1"][:2] == ["[2]", "4"]


def test_more_programs_than_fit_scroll_with_the_selection():
    session = memory()
    put(session, "programs", "40")
    assert "1-16 of 40" in press(session, "]")
    assert "P40" in press(session, "down*39")
    assert "P40" not in press(session, "delete")


def test_a_click_selects_a_program_and_its_grid_marks_what_was_taken():
    session = memory((120, 40))
    lines = press(session, "f pagedown*4").split("\n")
    session.click(70, next(row for row, line in enumerate(lines) if "│ P11" in line))
    grid = press(session).split("P11 in its own time")[1]
    program = machine(session).programs[11]
    taken = {int(page) - 1 for page in re.findall(r"page +(\d+) .* taken", grid)}
    assert taken == program.working_set.keys() - program.held.keys() != set()
    assert "s(100)=" in grid


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize(
    "keys", ["", "f pagedown*3", "f pagedown*3 p pagedown", TINY + " right*30"]
)
def test_nothing_is_clipped(size, keys):
    for ascii in (False, True):
        screen = press(memory(size, ascii=ascii), keys)
        assert not re.search(r"[…~]$", screen, re.MULTILINE)
        assert screen.isascii() == ascii


@pytest.mark.parametrize("rows", [9, 13])
def test_the_compact_form_keeps_the_verdict_and_the_programs(rows):
    session = memory()
    press(session, "f pagedown*3")
    lines = VIEW.draw(session.scene, session.cache, Area(78, rows))
    assert len(lines) == rows
    assert all(word in plain_text(lines) for word in ("THRASHING", "Σw", "P1 ", "busy"))


def marks(screen):
    """The marks in the box of frames."""
    rows = [line.strip()[1:-1] for line in screen.split("\n") if line.startswith(" │")]
    return re.findall(r"!?[Pp]?\d+|·", " ".join(rows))


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("keys", ["]", "pagedown", "f pagedown", "f pagedown p pagedown"])
def test_every_frame_is_marked_with_its_owner(size, keys):
    session = memory(size)
    drawn = [mark.lstrip("!Pp") for mark in marks(press(session, keys))]
    frames = machine(session).memory.frames
    assert drawn == [str(frames[n].owner) if n in frames else "·" for n in range(48)]


def test_a_frame_that_is_taken_changes_owner_and_is_marked():
    session = memory()
    before = marks(press(session, "f pagedown n"))
    after = marks(press(session, "n"))
    fault = machine(session).last_fault
    assert before[fault.frame].lstrip("!") == str(fault.eviction.program)
    assert after[fault.frame] == f"!{fault.program}"


def test_the_device_shows_its_queue_and_how_busy_it_is():
    session = memory()
    screen = press(session, "f pagedown")
    now = machine(session)
    busy, first, more = re.search(r"device \S+ +(\d+)% .*queue: (P\d+).*\+(\d+)", screen).groups()
    assert abs(int(busy) - 100 * now.recent_totals.device_utilization) < 1
    assert first == now.device.queue[0].program.name
    assert 0 < int(more) < len(now.device.queue)


@pytest.mark.parametrize("frames", [1, 9, 49, 200, 1_000_000])
@pytest.mark.parametrize("programs", [0, 1, 17, 256])
def test_any_memory_and_load_fit_the_least_screen(frames, programs):
    session = memory()
    put(session, "memory M", str(frames))
    put(session, "programs", str(programs))
    screen = press(session, "pagedown")
    assert "…\n" not in screen
    assert all(word in screen for word in ("┌─ memory", "┘", "paging device"))


@pytest.mark.parametrize("keys", ["", "pagedown", "f pagedown", "f pagedown d*12 pagedown"])
def test_without_its_terms_the_view_has_no_jargon(keys):
    session = memory()
    press(session, keys)
    show = ("verdict", "reason", "demand", "memory", "work", "disk", "programs")
    session.show(replace(session.scene, show=show))
    said = " ".join([press(session), *VIEW.describe_fully(session.scene, session.cache)])
    assert not re.search(r"frame|pag[ei]|fault|Σ|lru|[TM]=|tick|thrash|working set", said, re.I)
    lines = VIEW.draw(session.scene, session.cache, Area(78, 13))
    assert all(word in plain_text(lines) for word in ("┘", "disk", "work done", "programs"))


def test_a_lesson_can_write_a_machine_and_hide_its_explanation():
    jobs = [{"trace": "a b c", "repeat": True}, {"trace": "figure-3"}]
    wanted = {"tick": 9, "settings": {"frames": 4, "traverse": 2, "jobs": jobs}}
    scene = updated(Scene("memory"), {"memory": wanted})
    assert "1:a" in (shown := plain_text(VIEW.draw(scene, ResultCache(), Area(78, 13))))
    assert "Last fault" in shown
    hidden = replace(scene, hidden=("explanation", "future"))
    assert "Last fault" not in plain_text(VIEW.draw(hidden, ResultCache(), Area(78, 13)))


def test_a_scene_replays_exactly_from_json():
    session, other = memory(), memory()
    screen = press(session, "t f pagedown p + pagedown")
    other.show(decode(Scene, json.loads(json.dumps(encode(session.scene)))))
    assert press(other) == screen


def test_exports_give_the_programs_or_the_load_chart():
    session = memory()
    press(session, TINY + " right*20")
    table, _ = VIEW.exports(session.scene, session.cache)
    assert isinstance(table, Table)
    assert sum(row[table.header.index("references")] for row in table.rows) == 20
    session.show(
        machines.with_memory(
            session.scene, settings=MachineSettings(frames=4, jobs=(ProgramSpec(),))
        )
    )
    assert "working-set" in press(session, "c")
    (chart,) = VIEW.exports(session.scene, session.cache)
    assert [series.name for series in chart.series] == ["global-lru", "working-set", "fixed"]
    assert all(0 < y < 0.2 for series in chart.series for y in series.ys)


def test_long_work_leaves_the_keys_free():
    session = memory()
    session.cache.runner = JobRunner(lambda: None)
    assert "% done" in press(session, "c")
    assert "Running the machine" in press(session, "c g type:900M enter")
    assert "Ready" in press(session, "r")
    assert not session.cache.busy


KEYS = sorted({action.keys[0] for action in VIEW.actions} - set("cCgmMT"))


@settings(max_examples=settings().max_examples // 3)
@given(
    st.sampled_from(["", TINY, HOG, "M type:1 enter", "T type:9M enter"]),
    st.lists(st.sampled_from(KEYS), max_size=14),
    st.sampled_from(SIZES),
)
def test_any_keys_leave_a_machine_on_show(start, keys, size):
    session = memory(size)
    press(session, start)
    for key in keys:
        session.press(key)
        if session.scene.playing:
            session.beat()
        assert "frames needed Σw" in press(session)


async def test_the_keys_in_the_real_app():
    app = WstuiApp(session_on())
    async with app.run_test(size=(80, 24)) as pilot:
        await pilot.press("2", "a", "a", "d", "n", "n")
        assert (len(machine(app.session).programs), machine(app.session).loads) == (5, 2)
        await pilot.press("f")
        for word in ("THRASHING", "Healthy"):
            for _ in range(600):
                if word in press(app.session):
                    break
                await pilot.pause(0.05)
            assert word in press(app.session)
            await pilot.press("p")
        await pilot.press("r")
        assert "tick 0" in press(app.session)


def test_sixteen_programs_are_all_listed_above_a_caption():
    session = session_on(view="memory")
    assert "d remove  s settings" in press(session, "a*12 pagedown")
    screen = plain_text(VIEW.draw(session.scene, session.cache, Area(78, 16)))
    assert all(f"P{number} " in screen for number in range(1, 17))
    assert "busy" in screen
