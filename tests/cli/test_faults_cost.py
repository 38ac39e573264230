"""`wstui faults` with times, and with several sources."""

import csv

import pytest

from tests.driving import run, run_json

TIMES = ("--memory-time", "200ns", "--fault-time", "8ms")
LRU = ("--policy", "lru", "--frames", 3)
# One fault in a thousand references.
ONE_PAGE = ("faults", "7 " * 1000, *LRU)
BOTH = ("faults", "belady", "silberschatz")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("steps", [(), ("--steps",)])
def test_the_published_access_time(capsys, steps):
    (row,) = run_json(capsys, *ONE_PAGE, *TIMES, *steps)["rows"]
    assert row["access_time_ns"] == pytest.approx(8199.8)
    assert row["slowdown"] == pytest.approx(40.999)


@pytest.mark.parametrize("steps", [(), ("--steps",)])
@pytest.mark.parametrize("format", ["text", "markdown", "latex", "csv", "svg"])
def test_every_format_has_the_cost(capsys, format, steps):
    status, out, _ = run(capsys, *ONE_PAGE, *TIMES, *steps, "--format", format)
    assert status == 0
    assert "slowdown" in out
    is_chart = format == "svg" and not steps
    assert is_chart or "8199.8" in out.replace(",", "")


def test_nothing_is_added_unless_it_is_asked_for(capsys):
    data = run_json(capsys, *ONE_PAGE)
    assert list(data) == ["references", "rows", "anomalies"]
    assert not {"source", "access_time_ns", "slowdown", "tlb_hit_rate"} & set(data["rows"][0])


def test_write_backs_are_free_until_they_have_a_time(capsys, folder):
    (folder / "w.trace").write_text("00001000 W\n00002000 R\n00001000 R\n00001000 R\n")
    words = ("faults", "w.trace", "--policy", "lru", "--frames", 1, *TIMES)
    (free,) = run_json(capsys, *words)["rows"]
    (charged,) = run_json(capsys, *words, "--write-time", "12ms")["rows"]
    assert (free["faults"], free["write_backs"]) == (3, 1)
    assert free["access_time_ns"] == 50 + 6e6
    assert charged["access_time_ns"] == 50 + 6e6 + 3e6
    assert "changes nothing" in run(capsys, *ONE_PAGE, *TIMES, "--write-time", "1ms")[2]


def test_the_tlb(capsys):
    words = ("faults", "silberschatz", *LRU, "--tlb", 2)
    data = run_json(capsys, *words, *TIMES, "--tlb-time", "10ns")
    (row,) = data["rows"]
    assert data["tlb_hit_rate"] == row["tlb_hit_rate"] == 3 / 20
    assert row["access_time_ns"] == pytest.approx(10 + 0.85 * 200 + 0.4 * 200 + 0.6 * 8e6)
    assert "A TLB of 2 entries has a hit rate of 0.15." in run(capsys, *words)[1]


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        (TIMES[:2], "needs --fault-time"),
        (TIMES[2:], "needs --memory-time"),
        (("--write-time", "1ms"), "--write-time needs"),
        (("--tlb", 2, "--tlb-time", "1ns"), "--tlb-time needs --memory-time"),
        ((*TIMES, "--tlb-time", "1ns"), "needs --tlb,"),
        ((*TIMES, "--tlb", 0), "--tlb must be"),
        ((*TIMES, "--fault-time", 8), "--fault-time needs a unit"),
        ((*TIMES, "--fault-time", "8ns"), "--fault-time (8 ns) cannot be less"),
        ((*TIMES, "--memory-time", "0ns"), "--memory-time must be more than 0"),
        ((*TIMES, "--write-time", "-1ms"), "--write-time cannot be negative"),
    ],
)
def test_a_bad_flag_is_refused_by_name(capsys, flags, named):
    status, out, err = run(capsys, "faults", "belady", *flags)
    assert (status, out) == (2, "")
    assert named in err


@pytest.mark.parametrize(
    ("side", "frames", "by_rows", "by_columns"), [(128, 1, 128, 16_384), (64, 3, 32, 2048)]
)
def test_the_published_arrays(capsys, folder, side, frames, by_rows, by_columns):
    cells = [(outer, inner) for outer in range(side) for inner in range(side)]
    (folder / "rows.txt").write_text(" ".join(str((i * side + j) // 128) for i, j in cells))
    (folder / "columns.txt").write_text(" ".join(str((i * side + j) // 128) for j, i in cells))
    words = ("faults", "rows.txt", "columns.txt", "--policy", "lru", "--frames", frames)
    found = {row["source"]: row["faults"] for row in run_json(capsys, *words)["rows"]}
    assert found == {"rows.txt": by_rows, "columns.txt": by_columns}


@pytest.mark.parametrize("steps", [(), ("--steps",)])
def test_each_source_has_the_rows_that_it_has_alone(capsys, steps):
    flags = (*TIMES, "--tlb", 2, *steps)
    together = run_json(capsys, *BOTH, *flags)
    expected = []
    for name, heading in zip(BOTH[1:], together["sources"], strict=True):
        alone = run_json(capsys, "faults", name, *flags)
        source = {"source": name, "references": alone["references"]}
        assert heading == {**source, "tlb_hit_rate": alone["tlb_hit_rate"]}
        expected += [source | row for row in alone["rows"]]
    assert together["rows"] == expected


@pytest.mark.parametrize("steps", [(), ("--steps",)])
@pytest.mark.parametrize("format", ["text", "markdown", "latex", "csv", "svg"])
def test_every_format_names_the_sources(capsys, format, steps):
    status, out, _ = run(capsys, *BOTH, *LRU, *steps, "--format", format)
    assert status == 0
    assert "belady" in out
    assert "silberschatz" in out


def test_an_anomaly_names_its_source(capsys):
    data = run_json(capsys, *BOTH, "--policy", "fifo", "--frames", "3,4")
    assert [anomaly["source"] for anomaly in data["anomalies"]] == ["belady"]


def test_a_name_stays_text_in_a_spreadsheet(capsys, folder):
    (folder / "=1+1.txt").write_text("1 2 3")
    _, out, _ = run(capsys, "faults", "=1+1.txt", "belady", *LRU, "--format", "csv")
    assert [row["source"] for row in csv.DictReader(out.splitlines())] == ["'=1+1.txt", "belady"]


def test_pages_stay_a_string_beside_files_with_their_names(capsys, folder):
    for name in "12":
        (folder / name).write_text("5 6 7")
    assert run_json(capsys, "faults", 1, 2, 1, *LRU)["references"] == 3
    assert "write ./1" in run(capsys, "faults", 1, 2, *LRU)[2]
    assert run_json(capsys, "faults", "main", "loop", "main", *LRU)["references"] == 3
    assert "but 'loop' is" in run(capsys, "faults", "main", "loop", *LRU)[2]
    assert len(run_json(capsys, "faults", "./1", "./2", *LRU)["sources"]) == 2


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("two.trce", "Did you mean 'two.trace'?"),
        ("two", "'two' is not a file"),
        ("3", "'3' is not a file"),
        ("empty.trace", "empty.trace"),
    ],
)
def test_a_mistake_among_files_is_named(capsys, folder, word, message):
    for name, text in (("one.trace", "1 2"), ("two.trace", "1 2"), ("empty.trace", "")):
        (folder / name).write_text(text)
    status, out, err = run(capsys, "faults", "one.trace", word, *LRU)
    assert (status, out) == (2, "")
    assert message in err


def test_steps_too_large_for_a_handout_are_refused_before_they_are_taken(capsys, monkeypatch):
    monkeypatch.delattr("wstui.cli.fault_steps.SteppedRun.steps")
    words = ("faults", "quicksort", "--limit", 99_000, "--policy", "lru", "--frames", 8, "--steps")
    for format in ("svg", "latex"):
        assert "for handouts" in run(capsys, *words, "--format", format)[2]
