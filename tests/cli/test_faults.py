import csv
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.driving import run, run_json
from wstui.policies.names import STANDARD_NAMES


def faults(data):
    return [(r["policy"], r.get("frames", r.get("window")), r["faults"]) for r in data["rows"]]


def test_each_policy_takes_its_own_kind_of_size(capsys):
    data = run_json(capsys, "faults", "belady", "--policy", "fifo,ws", "--frames", "3,4", "-T", 2)
    assert data["references"] == 12
    assert faults(data) == [("fifo", 3, 9), ("fifo", 4, 10), ("ws", 2, 12)]
    fifo, _, ws = data["rows"]
    assert (fifo["replacements"], fifo["mean_size"], fifo["space_time"]) == (6, 33 / 12, 33)
    assert (ws["replacements"], ws["mean_size"]) == (None, 23 / 12)
    assert "window" not in fifo
    assert "frames" not in ws


def test_all_frames_is_the_whole_curve(capsys):
    data = run_json(capsys, "faults", "belady", "--policy", "lru", "--frames", "all")
    assert [row["frames"] for row in data["rows"]] == [1, 2, 3, 4, 5]
    assert [row["faults"] for row in data["rows"]] == [12, 12, 10, 8, 5]
    assert data["anomalies"] == []


@pytest.mark.parametrize("format", ["text", "markdown", "latex", "svg", "csv"])
def test_the_anomaly_is_pointed_out_in_every_format(capsys, format):
    words = ("faults", "belady", "--policy", "fifo", "--frames", "all", "--format", format)
    status, out, err = run(capsys, *words)
    assert status == 0
    assert "anomaly" in (err if format == "csv" else out)
    if format == "svg":
        assert ElementTree.fromstring(out).tag.endswith("svg")
    if format == "csv":
        rows = list(csv.DictReader(out.splitlines()))
        assert [row["faults"] for row in rows] == ["12", "12", "9", "10", "5"]


def test_what_is_left_out_is_chosen_and_said(capsys):
    status, out, err = run(capsys, "faults", "silberschatz")
    assert status == 0
    assert "--frames 3 -T 4" in err
    rows = {line.split()[0]: line.split()[2] for line in out.splitlines()[2:]}
    assert list(rows) == list(STANDARD_NAMES)
    assert (rows["fifo"], rows["lru"], rows["opt"]) == ("15", "12", "9")


def test_a_flag_that_changes_nothing_is_mentioned(capsys):
    status, _, err = run(capsys, "faults", "belady", "--policy", "lru", "--frames", 3, "--m1", 0.5)
    assert status == 0
    assert "--m1 is only for adaptive-window and adaptive-lru" in err


@pytest.mark.parametrize(
    ("words", "row", "told"),
    [
        ("--policy ws --frames 3", ("ws", 4, 8), "Using -T 4"),
        ("--policy lru -T 9", ("lru", 3, 8), "Using --frames 3"),
        ("--policy adaptive-window -T 4 --m1 2 --m2 0", ("adaptive-window", 4, 8), "above 1"),
        ("--policy adaptive-lru -T 4 --m2 1", ("adaptive-lru", 4, 17), "--m1 2"),
    ],
)
def test_what_may_be_a_slip_is_run_with_a_notice(capsys, words, row, told):
    words = ("faults", "figure-3", *words.split())
    assert told in run(capsys, *words)[2]
    assert faults(run_json(capsys, *words)) == [row]


def test_the_band_and_the_load_bit_reach_the_policy(capsys):
    def row(*words):
        return run_json(capsys, "faults", *words)["rows"][0]

    clock = ("1 2 3 1 4 1", "--policy", "clock", "--frames", 3)
    assert (row(*clock)["faults"], row(*clock, "--load-bit", 0)["faults"]) == (5, 4)
    # No rate is above 1, so the controller stays at one frame.
    stuck = row("figure-3", "--policy", "adaptive-lru", "-T", 4, "--m1", 1, "--m2", 0)
    assert (stuck["faults"], stuck["mean_size"], stuck["m1"]) == (17, 1, 1)
    lone = row("figure-3", "--policy", "adaptive-window", "--m1", "1%")
    assert (lone["m1"], lone["m2"]) == (0.01, 0.005)


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("--policy lru --frames 0", "frames must be at least 1"),
        ("--policy ws -T 0", "window T must be at least 1"),
        ("--policy adaptive-lru --m1 0.1 --m2 0.1", "m2 (0.1) must be less than m1"),
        ("--policy lru --frames -1,2", "frames must be at least 1"),
        ("--policy adaptive-lru --m2 -1", "m2 must be a number, at least 0"),
        ("--policy clock --load-bit 2", "load-bit must be 0 or 1"),
        ("--policy lru,lur", "not 'lur'"),
        ("--policy lru --frames 1-9000 --steps", "--steps would print more"),
    ],
)
def test_impossible_settings_are_refused_by_name(capsys, words, named):
    status, out, err = run(capsys, "faults", "belady", *words.split())
    assert (status, out) == (2, "")
    assert named in err


def test_steps_is_the_table_of_the_textbooks(capsys):
    words = ("faults", "stallings", "--policy", "clock", "--frames", 3, "--steps", "--ascii")
    rows = [" ".join(line.split()) for line in run(capsys, *words)[1].splitlines()]
    assert "frame 1 2* 2* 2* >2* 5* 5* >5* >5* 3* 3* >3* >3*" in rows
    assert "fault F F . F F F F . F . F ." in rows
    assert "Up to t=12: faults 8, replacements 5, mean size 2.67, space-time 32" in rows


def test_steps_add_up_to_the_same_rows(capsys):
    words = ("faults", "figure-3", "--history", "6 2", "--frames", "2,3", "-T", "2,5")
    plain, stepped = (run_json(capsys, *words, *more)["rows"] for more in ((), ["--steps"]))
    for row, full in zip(plain, stepped, strict=True):
        steps = full.pop("steps")
        assert full == row
        assert sum(step["fault"] for step in steps) == row["faults"]
        assert sum(page is not None for s in steps for page in s["frames"]) == row["space_time"]


def test_several_tables_of_steps_make_one_file(capsys):
    words = ("faults", "belady", "--policy", "fifo", "--frames", "3,4", "--steps", "--format")
    rows = list(csv.reader(run(capsys, *words, "csv")[1].splitlines()))
    assert [row.count("F") for row in rows if row[1] == "fault"] == [9, 10]
    assert "FIFO, 4 frames" in "".join(
        ElementTree.fromstring(run(capsys, *words, "svg")[1]).itertext()
    )
    document, _, rest = run(capsys, *words, "latex")[1].partition(r"\end{document}")
    assert "FIFO, 4 frames" in document
    assert not rest.strip()


def test_the_whole_lru_curve_needs_no_gap_index_and_no_interface():
    script = """
import sys
from wstui.cli import main
from wstui.model.index import GapIndex
del GapIndex.build
assert main(["faults", "1 2 3 1", "--policy", "lru", "--frames", "all"]) == 0
assert not {"textual", "wstui.views", "wstui.state.scene"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
