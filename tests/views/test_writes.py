"""Writes are marked by letters, so that they show without colour and in ASCII."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from tests.driving import press, run, run_json, session_on
from wstui.decks.fingerprint import fingerprint
from wstui.readers.options import DEFAULTS
from wstui.render.export import write_table
from wstui.state.scene import Source
from wstui.util.progress import finish
from wstui.views.registry import view_named

STRING = "1 2 1 3 2 1"
STEP = view_named("step")


def with_writes(cache, times, string=STRING):
    """A loaded source that writes at these times."""
    result = cache.read_result(Source("text", string))
    writes = np.isin(np.arange(1, len(result.trace) + 1), times)
    result = result._replace(trace=replace(result.trace, writes=writes))
    return finish(cache.add(result, "typed string", DEFAULTS))


def session_writing_at(*times, string=STRING, **options):
    session = session_on(string, **options)
    session.show(replace(session.scene, source=with_writes(session.cache, times, string), window=3))
    return session


def page_row(screen, label):
    row = next(row for row in screen.splitlines() if row.split()[:2] == ["page", label])
    return [glyph for glyph in row[12:62] if glyph in "◆*oWw"]


@pytest.mark.parametrize(("ascii", "entered"), [(False, "◆"), (True, "*")])
def test_the_grid_and_its_legend_mark_writes(ascii, entered):
    screen = press(session_writing_at(2, 6, ascii=ascii), "end")
    assert page_row(screen, "1") == [entered, "o", "w"]
    assert page_row(screen, "2") == ["W", "o"]
    assert "W w write" in screen


def test_the_help_explains_the_marks():
    assert "writes to the page" in press(session_writing_at(2, size=(120, 50)), "?")


@pytest.mark.parametrize(
    ("t", "sentence"),
    [
        (2, "Page 2 is written. It was missing and entered: this is its first use."),
        (3, "Page 1 was already in the set: last used 2 references ago."),
        (6, "Page 1 is written. It was already in the set: last used 3 references ago."),
    ],
)
def test_the_sentence_says_so(t, sentence):
    assert sentence in press(session_writing_at(2, 6), f"g type:{t} enter")


def test_long_names_lose_neither_the_sentence_nor_the_legend():
    string = " ".join(f"0x1fff00{number % 40:02x}" for number in range(200))
    screen = press(session_writing_at(200, string=string), "end")
    assert "Page 0x1fff0027 is written. It was missing: last used 40 references ago.\n" in screen
    assert "◆ entered  o used  ─ kept  · out  W w write  • to come" in screen


def test_a_trace_that_only_reads_looks_like_one_that_does_not_say():
    unmarked = session_on(STRING)
    unmarked.show(replace(unmarked.scene, window=3))
    assert press(session_writing_at(), "end") == press(unmarked, "end")


def test_plain_mode_says_which_references_are_writes_but_not_those_of_a_hidden_future():
    session = session_writing_at(2, 6)
    scene = replace(session.scene, t=2)
    said = " ".join(STEP.describe_fully(scene, session.cache))
    assert "The program writes at times 2 and 6." in said and "Page 2 is written." in said
    asking = replace(scene, asked=1, hidden=("future", "explanation"))
    said = " ".join(STEP.describe_fully(asking, session.cache))
    assert "The program writes at time 2." in said and "page 2. It is a write." in said


@pytest.mark.parametrize("format", ["text", "markdown", "latex", "svg"])
def test_exports_mark_writes(format):
    session = session_writing_at(2, 6)
    grid, _chart = STEP.exports(session.scene, session.cache)
    assert grid.rows[1] == ["page 1", "◆", "─", "o", "─", "─", "w"]
    assert grid.rows[2] == ["page 2", "·", "W", "─", "─", "o", "─"]
    assert "W entered by a write" in write_table(grid, format)


def test_traces_that_differ_only_in_writes_are_kept_apart_but_slides_do_not_warn():
    session = session_on(STRING)
    cache = session.cache
    sources = [with_writes(cache, times) for times in ([], [2], [3])]
    assert [cache.trace(source).writes.nonzero()[0].tolist() for source in sources] == [
        [],
        [1],
        [2],
    ]
    checks = {fingerprint(replace(session.scene, source=source), cache) for source in sources}
    assert checks == {fingerprint(session.scene, cache)}


def test_the_grid_command_gives_writes(capsys, monkeypatch):
    words = ("grid", STRING, "--from", 2)
    assert [step["write"] for step in run_json(capsys, *words)["steps"]] == [False] * 5
    assert "write" not in run(capsys, *words, "--format", "csv")[1]

    cache = session_on().cache
    result = cache.read_result(with_writes(cache, [2, 6]))
    monkeypatch.setattr("wstui.cli.grid.read_source", lambda arguments: result)
    assert [step["t"] for step in run_json(capsys, *words)["steps"] if step["write"]] == [2, 6]
    rows = csv.DictReader(run(capsys, *words, "--format", "csv")[1].splitlines())
    assert [row["write"] for row in rows] == ["true", "false", "false", "false", "true"]
    text = run(capsys, *words, "--ascii")[1]
    assert text.isascii() and "W entered by a write" in text
