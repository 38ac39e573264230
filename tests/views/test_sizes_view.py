import re
import subprocess
import sys
from dataclasses import replace
from typing import get_args, get_type_hints

import pytest

from tests.driving import press, session_on
from wstui.machine.equipment import Configuration, Configurations
from wstui.model.locality import Recipe
from wstui.readers.options import ReadOptions
from wstui.render.charts.chart import Chart, SeriesKind
from wstui.render.export import write_chart, write_table
from wstui.render.glyphs import ascii_only
from wstui.render.line import plain_text
from wstui.state.codec import updated
from wstui.state.scene import Source
from wstui.state.sizes_scene import SizesScene
from wstui.util.errors import InputError
from wstui.views.base import Area
from wstui.views.sizes.view import VIEW

NAMES = get_args(get_type_hints(SizesScene)["panel"])
LACKEY = "I  00400000,4\n L 00601000,8\nI  00400004,4\n S 00602000,8\n L 00400010,8\n"


def session_at(panel, source="figure-3", **settings):
    session = session_on(source, view="sizes")
    session.show(updated(session.scene, {"sizes": {"panel": panel, **settings}}))
    return session


def recorded(tmp_path, panel):
    session = session_at(panel)
    (tmp_path / "run.trace").write_text(LACKEY)
    press(session, f"o 'type:{tmp_path / 'run.trace'}' enter")
    if session.overlays:
        press(session, "enter")
    return session


def says(session, keys=""):
    """The screen as one line, so that wrapping does not matter."""
    return " ".join(press(session, keys).split())


def test_v_visits_every_panel_and_their_names_fit():
    session = session_at("path", workload="trace", traverse=0)
    assert VIEW.tabs(session.scene).width <= 78
    for name in NAMES:
        session.press("v")
        assert session.scene.sizes.panel == name
    session.click(1 + VIEW.tabs(session.scene).text.index("blocks"), 2)
    assert "[blocks]" in press(session)


def test_a_short_string_offers_one_that_fits_and_then_one_that_does_not():
    session = session_at("normal")
    screen = says(session)
    assert "s=3.06 pages spread σ=0.73" in screen
    assert "too short to judge" in screen
    screen = says(session, "O")
    assert "normal 0.018 A close fit" in screen
    assert "far apart have little in common" in screen
    screen = says(session, "O")
    assert "normal 0.414 Not a bell curve: w is nearly always 40" in screen
    assert "L3 fails" in screen
    assert "outliers cut" in screen


def test_the_histogram_keeps_all_the_time_however_sizes_are_grouped():
    recipe = Recipe("uniform", length=5000, pages=900)
    session = session_at("normal", Source("recipe", recipe=recipe))
    press(session, "T type:2000 enter")
    chart = VIEW.exports(session.scene, session.cache)[0]
    assert "to a bar" in chart.x.label
    assert sum(chart.series[0].ys) == pytest.approx(1)


def test_figure_6_has_the_known_answers_at_the_cursor():
    session = session_at("partition")
    screen = says(session)
    assert "σ=2.5 share of time safe, by formula: fixed 79.4%, variable >99.9%" in screen
    assert "b = s + 2σ" in screen
    assert "does fairly well" in screen
    screen = says(session, "up*5")
    assert "fixed 17.8%, variable 99.9% b=25 is less than s + 2σ = 30" in screen
    assert "fixed 2.5%, variable 94.3%" in says(session, "up*10")
    chart = VIEW.exports(session.scene, session.cache)[0]
    assert [len(series.xs) for series in chart.series if series.kind is SeriesKind.POINTS] == [8, 8]
    session.show(updated(session.scene, {"sizes": {"sigma": 0.5}}))
    assert "σ=0 share of time safe, by formula: fixed 100%, variable 100%" in says(
        session, "down*2"
    )


def test_figure_6_for_the_open_trace():
    # Figure 3 has w ≤ 3 for 13 of its 17 references.
    session = session_at("partition", measured=True, programs=2)
    assert "2 programs of mean size s=3.06, with b=5" in says(session)
    screen = says(session, "down*2 d")
    assert "1 program of mean size s=3.06, with b=3" in screen
    sampled = float(re.search(r"sampled: fixed ([\d.]+)%", screen)[1])
    assert sampled == pytest.approx(100 * 13 / 17, abs=2)


def test_equipment_for_a_program_of_one_page():
    screen = says(session_at("equipment", "7 7 7", workload="trace"), "up")
    assert "traverse=500 ticks copies of this trace" in screen
    assert "M=1 frame is the least tried" in screen
    assert "holds every page" in screen


def test_equipment_says_when_no_memory_is_enough(monkeypatch):
    def starved(trace, traverse, window, seed):
        assert (trace, window) == (None, 100)
        yield 1
        return Configurations((Configuration(10, 1, 0.2, 0.8), Configuration(20, 2, 0.4, 1)), None)

    monkeypatch.setattr("wstui.machine.equipment.memory_needed", starved)
    session = session_at("equipment")
    assert "40.0% at best, with the device 100% busy: the paging device is the" in says(session)
    assert VIEW.exports(session.scene, session.cache)[1].rows[1] == (20, 2, 0.4, 1)


def test_instructions_and_data(tmp_path):
    assert "Press O to open the example quicksort" in says(session_at("code/data"))
    screen = says(recorded(tmp_path, "code/data"), "end")
    assert "instructions mean 1.00 now 1 {0x400}" in screen
    assert "▶ data mean 1.40 now 3 {0x400 0x601 0x602}" in screen
    assert "in both sets: 1 page" in screen


def test_blocks_are_typed_and_resized():
    session = session_at("blocks", "1 2 1 3")
    screen = says(session, "S 'type:1=10 2=20 3=40' enter end")
    assert "3 blocks: 70 words, or 120 padded. Its mean is 35.0 words." in screen
    assert "waste 56%" in screen
    assert "110 words, or 240 padded" in says(session, "up")
    assert "40 words, or 60 padded" in says(session, "down*3")
    assert "no block '9'" in says(session, "S type:9=1 enter")


def test_sharing_from_nothing_to_everything():
    session = session_at("sharing", "5 5 5 5")
    assert "Now the sum is 3 and the union 1." in says(session)
    assert "saves 3.00 pages on average. That is 75%" in says(session, "a")
    screen = says(session, "down")
    assert "Now the sum is 4 and the union 4." in screen
    assert "Nothing is shared" in screen


def test_an_address_splits_by_bits_and_by_division():
    source = Source("text", "100 432 101 612", options=ReadOptions(page_size=100))
    session = session_at("address", source)
    screen = says(session, "right")
    assert "432 ÷ 100" in screen
    assert "page 1 4 1 6 offset 0 32 1 12" in screen
    assert "example" not in screen.replace("O example", "")
    screen = says(session, "up")
    assert "│ 011 │ 011 0000 │" in screen
    assert "page 0 3 0 4 offset 100 48 101 100" in screen
    assert "▶ 128 3 2.00 256 0.7500" in screen
    screen = says(session, "a type:0xffffffffffffffff enter")
    assert f"your address {2**64 - 1}" in screen
    assert f" {2**57 - 1} ┴" in screen
    assert "address 432" in says(session, "d")
    assert "An address is like" in says(session, "a type:12z enter")


def test_example_addresses_are_labelled_and_give_the_string():
    screen = says(session_at("address"))
    assert "example address" in screen
    assert "page 1 3 2 1 2 3 6 4 5 6 4" in screen


def test_the_path_shows_overlaps_and_residences():
    session = session_at("path")
    screen = says(session, "] ] right")
    assert "sequence A B [C]" in screen
    assert "C 1 2 · · · 6" in screen
    assert "reference 2 of the 6 in this residence. C shares 1 of its 3 pages with B" in screen
    (table,) = VIEW.exports(session.scene, session.cache)
    assert table.rows == [("A", 1, 6, 6, 3, None), ("B", 7, 11, 5, 3, 0), ("C", 12, 17, 6, 3, 1)]
    unmarked = session_at("path", "1 2 3")
    assert "marks none" in says(unmarked)
    assert "sequence [A] B" in says(unmarked, "O")


@pytest.mark.parametrize(
    ("panel", "change", "secret"),
    [
        ("normal", {"hidden": ["totals"]}, "3.06"),
        ("normal", {"hidden": ["explanation"]}, "too short"),
        ("partition", {"hidden": ["totals"]}, "79.4"),
        ("blocks", {"asked": 1}, "The set has 4 blocks"),
        ("sharing", {"asked": 1}, "w=4"),
        ("address", {"hidden": ["future"]}, "1667"),
        ("address", {"asked": 1}, "6 4 5 6"),
        ("path", {"hidden": ["future"]}, "[B] C"),
    ],
)
def test_a_question_keeps_its_answer_back(panel, change, secret):
    session = session_at(panel)
    assert secret in says(session, "right*8")
    session.show(updated(session.scene, change))
    assert secret not in says(session)


@pytest.mark.parametrize(
    "change",
    [{"sigma": -1}, {"mean": 0}, {"programs": 0}, {"block": 0}, {"copies": 17}, {"address": -1}],
)
def test_impossible_settings_are_refused_by_name(change):
    with pytest.raises(InputError, match=next(iter(change))):
        SizesScene(**change)


AWKWARD = {
    "one": Source("text", "A: 7"),
    "wide": Source("text", f"{'界' * 20}: {'x' * 64} 世界 | B: 世界 y"),
    "history": Source("text", "1 2 3", options=ReadOptions(history="4 5")),
    "addresses": Source("text", "0xffffffffffffffff 0x0", options=ReadOptions(page_size=1)),
    "moves": Source("recipe", recipe=Recipe(length=5000, pages=300, size=40, residence=20)),
}


@pytest.mark.parametrize("panel", [name for name in NAMES if name != "equipment"])
@pytest.mark.parametrize("source", AWKWARD)
def test_every_panel_fits_any_area_and_exports(panel, source):
    session = session_at(panel, AWKWARD[source], measured=True, copies=16)
    scene = replace(session.scene, t=len(session.cache.trace(session.scene.source)), window=60)
    for area in (Area(78, 5), Area(78, 8), Area(78, 13), Area(78, 16), Area(198, 47)):
        with ascii_only(area.height == 13):
            lines = VIEW.draw(scene, session.cache, area)
        assert 0 < len(lines) <= max(8, area.height), plain_text(lines)
        assert max(line.width for line in lines) <= area.width
    if " to open " not in lines[-1].text or panel not in ("code/data", "path"):
        for thing in VIEW.exports(scene, session.cache):
            write = write_chart if isinstance(thing, Chart) else write_table
            assert write(thing, "svg").rstrip().endswith("</svg>")


def test_an_example_opens_with_its_window_full():
    assert "t=1000/272457 T=1000" in says(session_at("code/data"), "O")


def test_the_view_opens_without_loading_the_machine_or_the_policies():
    code = "import sys, wstui.views.sizes.view; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "wstui.views.sizes.equipment" in loaded
    assert not {"wstui.machine.machine", "wstui.policies.registry"} & set(loaded)
