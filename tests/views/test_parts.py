"""Every named part can be hidden and pointed at, and is listed in docs/scenes.md."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from tests.driving import press, session_on
from wstui.readers.bundled import examples
from wstui.state.codec import updated
from wstui.state.scene import VIEW_NAMES
from wstui.views.base import COMPACT_ROWS
from wstui.views.registry import view_named
from wstui.views.step.overview import clearest_span

DOCS = (Path(__file__).parents[2] / "docs" / "scenes.md").read_text(encoding="utf-8")
# Each is a source, and the keys that lead to a picture.
PICTURES = [
    ("figure-3", "right*14"),
    ("figure-3", "2 pagedown"),
    ("figure-3", "3"),
    ("figure-3", "3 v"),
    ("figure-3", "3 v*2"),
    ("1 2:w 3 1 4 2 5 1 2", "4 right*7"),
    ("figure-3", "4 v*3 right*9"),
    ("stallings", "4 v*5 right*6"),
    ("figure-3", "4 V"),
    ("figure-3", "5 v"),
    ("figure-3", "5 v*6"),
    ("figure-3", "5 v*7"),
]
# These need a longer trace, a recording, or a machine that has not started.
NOT_IN_THOSE_PICTURES = {"map", "source", "guide"}
# These change how other parts are drawn, and have no place of their own.
WITHOUT_A_PLACE = {"terms", "set", "hex", "bits", "bounds", "bound", "variable", "samples"}


def shown(source="figure-3", keys="", size=(80, 24), **changes):
    session = session_on(source, size)
    press(session, keys)
    session.show(updated(session.scene, changes))
    return session


def said(session):
    return " ".join(view_named(session.scene.view).describe_fully(session.scene, session.cache))


@pytest.mark.parametrize(("source", "keys"), PICTURES)
def test_each_part_can_be_hidden_shown_alone_and_pointed_at(source, keys):
    session = shown(source, keys, (120, 40))
    scene = session.scene
    view = view_named(scene.view)
    parts = view.parts_now(scene)
    usual = tuple(name for name, what in parts.items() if "only if named" not in what)

    def screen(**changes):
        session.show(replace(scene, **changes))
        return press(session)

    for part in sorted(parts.keys() - NOT_IN_THOSE_PICTURES):
        others = tuple(name for name in usual if name != part)
        with_it = screen(show=(*others, part))
        assert screen(show=others) != with_it, part
        if part not in WITHOUT_A_PLACE:
            assert screen(show=others, point=part).count("◀") > with_it.count("◀"), part
        screen(show=(part,))
        assert "None" not in said(session)
        assert view.min_rows(session.scene, session.cache, 78).least <= COMPACT_ROWS


@pytest.mark.parametrize("name", VIEW_NAMES)
def test_the_docs_list_just_the_parts_that_there_are(name):
    section = DOCS.split(f"## {name.title()}\n")[1].split("\n## ")[0]
    rows = [row.split("|")[1] for row in section.split("\n") if row.startswith("| `")]
    assert set(re.findall(r"`(.+?)`", " ".join(rows))) == set(view_named(name).parts)


@pytest.mark.parametrize(
    ("keys", "show", "untaught"),
    [
        ("right*9", ["times", "references", "pages", "legend"], r"T=|window|localit|\bset\b|size"),
        (
            "4 y right*9",
            ["references", "table", "faults"],
            r"space-time|stack|mean size|replacements",
        ),
        ("3", ["size", "values"], r"quation|missing|m\(|s=T"),
        ("5 v*6", ["address", "split", "string"], r"T=|0x|bit|Figure|frame|window"),
    ],
)
def test_what_is_hidden_is_neither_drawn_nor_said(keys, show, untaught):
    assert re.search(untaught, press(shown(keys=keys)))
    session = shown(keys=keys, show=show)
    assert not re.search(untaught, press(session) + said(session))


@pytest.mark.parametrize(
    ("first", "second", "status"),
    [
        ("lru", "fifo", "t=1/20   3 frames"),
        ("use-bit", "ws", "t=1/20   T=4"),
        ("ws", "lru", "t=1/20   T=4   3 frames for lru"),
    ],
)
def test_the_header_has_only_what_the_policies_use(first, second, status):
    session = shown("silberschatz", "4", policies={"first": first, "second": second})
    assert press(session).split("\n")[1].strip() == status


def test_another_panel_is_shown_whole():
    session = shown(keys="3", show=["size"], point="size")
    press(session, "v")
    assert (session.scene.show, session.scene.point) == ((), "")


def test_the_busiest_pages_are_bars_in_proportion():
    session = shown("a a b a c a b a a a", "end", show=["busiest"])
    bars = re.findall(r"page (\w) (█+) (\d+)%", press(session))
    assert [(page, share) for page, _, share in bars] == [("a", "70"), ("b", "20"), ("c", "10")]
    assert len(bars[0][1]) == pytest.approx(7 * len(bars[2][1]), abs=4)
    assert "70% for page a" in said(session)
    session.show(replace(session.scene, hidden=("totals",)))
    assert "70" not in press(session) + said(session)


def test_policies_are_compared_as_bars():
    policies = {"first": "fifo", "second": "opt"}
    session = shown("silberschatz", "4 end", show=["bars"], policies=policies)
    assert re.findall(r"(\w+) +█+ (\d+)", press(session)) == [("fifo", "15"), ("opt", "9")]
    assert "15 faults" in said(session)
    session.show(replace(session.scene, hidden=("totals",)))
    assert "15" not in press(session) + said(session)


def test_the_tally_counts_the_ticks():
    screen = press(shown(keys="end", show=["correctness", "tally"]))
    assert f"correct {screen.count('✓')} of 17 times" in screen


def test_a_history_is_drawn_before_time_1():
    source = {"options": {"history": "5 4 1"}}
    session = shown("3 3 2 3 1", "right")
    session.show(updated(session.scene, {"source": source}))
    rows = {row[:11].strip(): row[11:].split() for row in press(session).split("\n")}
    assert rows["time t"][:5] == ["-2", "-1", "0", "1", "2"]
    assert rows["reference"][:5] == ["5", "[4", "1", "3", "3]"]


@pytest.mark.parametrize("name", [example.name for example in examples()])
def test_no_trace_opens_as_a_solid_block(name):
    session = session_on(name)
    rows = [row[13:] for row in press(session).split("\n") if re.match(r" +\S+ │┃", row)][:-1]
    assert sum(row.count("█") for row in rows) <= 0.7 * 66 * len(rows)


def test_the_map_is_zoomed_in_only_where_the_whole_run_shows_nothing():
    for name, zoomed in (("matrix-columns", True), ("loop", True), ("matrix-rows", False)):
        session = session_on(name)
        length = len(session.cache.trace(session.scene.source))
        assert (clearest_span(session.scene, session.cache) < length) == zoomed
        assert ("the whole run" in press(session)) != zoomed


@pytest.mark.parametrize("panel", ["v", "v v"])
def test_the_header_names_the_trace_only_while_a_panel_uses_it(panel):
    session = session_on("phases")
    named = [
        press(session, keys).splitlines()[0].endswith("phases") for keys in (f"5 {panel}", "u")
    ]
    assert named == ([False, True] if panel == "v" else [True, False])
