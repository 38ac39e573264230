"""Every number in an example's note is checked here."""

import runpy
import subprocess
import sys
from dataclasses import fields, replace
from functools import cache

import numpy as np
import pytest

from tests.readers.helpers import spelled, stays
from wstui.model.index import GapIndex
from wstui.model.locality import generate
from wstui.model.sizes import distribution
from wstui.policies.curves import totals
from wstui.policies.registry import POLICIES
from wstui.policies.settings import PolicySettings
from wstui.readers.bundled import bundled_folder, examples
from wstui.readers.load import read_bundled, read_plain, read_text
from wstui.readers.options import ReadOptions, WithoutOrigins
from wstui.readers.writing import write_text
from wstui.util.progress import finish

FOLDER = bundled_folder("traces")


@cache
def trace(name):
    reading = finish(read_bundled(name))
    assert not reading.notices and not reading.skipped_lines
    return reading.trace


@cache
def gap_index(name):
    return GapIndex(trace(name))


def sizes(name):
    return gap_index(name).sizes(1, len(trace(name)), trace(name).window)


def missing(name, window):
    return gap_index(name).missing(1, len(trace(name)), window).sum()


def test_the_index_lists_every_file_and_all_is_small():
    files = [*FOLDER.glob("*.txt"), *FOLDER.glob("*.xz")]
    assert sorted(file.name.split(".")[0] for file in files) == sorted(e.name for e in examples())
    assert sum(file.stat().st_size for file in FOLDER.rglob("*")) < 2_000_000


@pytest.mark.parametrize("file", sorted(FOLDER.glob("*.txt")), ids=lambda file: file.stem)
def test_a_plain_string_is_read_as_the_typed_reader_reads_it(file):
    text = file.read_text(encoding="utf-8")
    plain = read_plain(text)
    assert (plain is None) == ("=" in text)
    if plain:
        typed = read_text(text)
        assert plain._replace(trace=typed.trace) == typed
        assert plain.trace.references.dtype == typed.trace.references.dtype
        for field in fields(typed.trace):
            assert np.array_equal(*(getattr(each.trace, field.name) for each in (plain, typed)))


def test_opening_figure_3_imports_no_reader():
    script = (
        "import sys; from wstui.readers.load import DEFAULTS, finish, read_named\n"
        "finish(read_named('figure-3', DEFAULTS))\n"
        "print(*sorted(name for name in sys.modules if name.startswith('wstui.readers.')))"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    names = printed.replace("wstui.readers.", "").split()
    assert names == ["bundled", "load", "options", "result", "sources"]


def test_figure_3():
    assert stays(trace("figure-3")) == [
        ("A", "1 2 3", 1, 6),
        ("B", "4 5 6", 7, 11),
        ("C", "1 2 6", 12, 17),
    ]
    assert "".join(map(str, sizes("figure-3"))) == "12333344433334333"


@pytest.mark.parametrize(
    ("name", "frames", "faults"),
    [
        ("silberschatz", 3, {"fifo": 15, "lru": 12, "opt": 9}),
        ("belady", 3, {"fifo": 9}),
        ("belady", 4, {"fifo": 10}),
        ("stallings", 3, {"opt": 6, "lru": 7, "clock": 8, "fifo": 9}),
        ("tanenbaum", 4, {"lru": 7, "fifo": 6}),
    ],
)
def test_textbook_faults(name, frames, faults):
    settings = PolicySettings(frames=frames)
    assert {p: finish(totals(trace(name), POLICIES[p], settings)).faults for p in faults} == faults


def test_textbook_working_sets():
    name = "silberschatz-window"
    found = [spelled(trace(name), sorted(gap_index(name).working_set(t, 10))) for t in (10, 26)]
    assert found == ["1 2 5 6 7", "3 4"]


@pytest.mark.parametrize(
    ("name", "mean"),
    {
        "phases": 13,
        "skewed": 9,
        "uniform": 17,
        "loop": 40,
        "matrix-rows": 2,
        "matrix-columns": 65,
        "multiply-naive": 35,
        "multiply-blocked": 15,
        "quicksort": 7,
        "heapsort": 18,
        "mergesort": 7,
        "lookup-hash": 21,
        "lookup-sequential": 6,
    }.items(),
)
def test_mean_sizes(name, mean):
    assert sizes(name).mean() == pytest.approx(mean, abs=0.55)
    assert str(mean) in trace(name).note


def test_the_other_claims():
    assert len(trace("phases").path) == 11
    assert finish(distribution(sizes("phases"))).max_cdf_gap < 0.03
    assert finish(distribution(sizes("loop"))).max_cdf_gap > 0.3
    assert (missing("loop", 39), missing("loop", 40)) == (len(trace("loop")), 40)
    assert {len(stay.locality.pages) for stay in trace("skewed").path} == {20}
    assert sizes("overlapping").max() == 13
    assert len({stay.locality for stay in trace("overlapping").path}) == 5
    assert round(missing("uniform", 20) / len(trace("uniform")), 1) == 0.7
    assert missing("scan", 1) == missing("scan", 1000) == trace("scan").page_count
    assert sizes("matrix-rows").max() == 3
    assert len(trace("multiply-blocked")) > len(trace("multiply-naive"))
    assert (trace("quicksort").page_count, round(trace("mergesort").page_count / 70)) == (70, 2)
    _, second, _, last = (part.mean() for part in np.array_split(sizes("heapsort"), 4))
    assert last < 0.7 * second


def test_presets_are_what_their_recipes_make():
    for name, recipe in runpy.run_path(str(FOLDER / "remake.py"))["PRESETS"].items():
        assert (
            write_text(replace(generate(recipe), title="")) == (FOLDER / f"{name}.txt").read_text()
        )


def test_flags_work_on_recordings():
    whole = trace("lookup-sequential")
    data = finish(read_bundled("lookup-sequential", ReadOptions(only="data", page_size=4096))).trace
    assert (whole.page_size, data.page_size, len(whole.addresses)) == (256, 4096, 4096)
    assert 0 < len(data) == np.count_nonzero(~whole.instructions) < len(whole)
    assert not data.note


@pytest.mark.parametrize("name", ["quicksort", "matrix-columns"])
def test_leaving_out_the_origins_changes_nothing_else(name):
    whole, quick = (finish(read_bundled(name, kind())) for kind in (ReadOptions, WithoutOrigins))
    assert whole.trace.origins
    assert (quick.trace.origins is None) == whole.trace.origins.program.counts_fetches
    assert quick._replace(trace=whole.trace) == whole
    for field in ("references", "labels", "writes", "instructions"):
        assert np.array_equal(getattr(quick.trace, field), getattr(whole.trace, field))
