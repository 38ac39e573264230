import csv
import io

import pytest

from tests.driving import run, run_json


def test_one_row_for_each_policy_and_load(capsys):
    words = ("thrash", "--programs", "1,16", "--policy", "fixed,working-set", "--ticks", "20k")
    data = run_json(capsys, *words)
    assert (data["frames"], data["traverse"]) == (48, 200)
    rows = data["rows"]
    assert [(row["policy"], row["programs"], row["elapsed"]) for row in rows] == [
        (policy, load, 20_000) for policy in ("fixed", "working-set") for load in (1, 16)
    ]
    for row in rows:
        assert len(row["per_program"]) == row["programs"]
        assert row["utilization"] == sum(one["references"] for one in row["per_program"]) / 20_000
    table = csv.DictReader(io.StringIO(run(capsys, *words, "--format", "csv")[1]))
    assert [float(row["utilization"]) for row in table] == [row["utilization"] for row in rows]
    assert run_json(capsys, *words, "--seed", 2)["rows"] != rows


def test_given_programs_run_once_to_their_ends(capsys):
    words = ("--frames", 3, "--traverse", 10, "-T", 4, "--policy", "global-lru")
    (row,) = run_json(capsys, "thrash", "--program", "figure-3", *words)["rows"]
    assert row["per_program"] == [{"references": 17, "faults": 8, "missing": 8}]
    assert row["elapsed"] == 17 + 8 * 10
    pair = ("--program", "1 2", "--program", "1 2 3", "--programs", 3)
    (row,) = run_json(capsys, "thrash", *pair, *words)["rows"]
    assert [one["references"] for one in row["per_program"]] == [2, 3, 2]


def test_programs_that_are_left_out_are_mentioned(capsys):
    status, _, err = run(capsys, "thrash", *["--program", "figure-3"] * 2, "--programs", 1)
    assert status == 0
    assert "leaves out" in err


@pytest.mark.parametrize(
    ("flag", "rate", "band"), [("--m1", 0.004, (0.004, 0.002)), ("--m2", 0.1, (0.2, 0.1))]
)
def test_either_edge_of_the_band_may_be_given_alone(capsys, flag, rate, band):
    data = run_json(capsys, "thrash", "--policy", "adaptive-lru,", "--ticks", 9, flag, rate)
    assert (data["m1"], data["m2"]) == band


@pytest.mark.parametrize("form", ["text", "markdown", "latex", "svg"])
def test_other_formats(capsys, form):
    status, out, _ = run(capsys, "thrash", "--ticks", 500, "--format", form)
    assert status == 0
    assert "utilization" in out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--frames 0", "frames"),
        ("--traverse -1", "traverse"),
        ("--policy global-lur", "did you mean global-lru"),
        ("--policy fixed --frames 8", "12 programs cannot share 8 frames"),
        ("--programs 999", "256"),
        ("--m1 0.01 --m2 0.2", "m2"),
        ("--limit 5", "--program"),
        ("--programs -1,2", "programs must be at least 1"),
    ],
)
def test_mistakes_are_named(capsys, words, cause):
    status, out, err = run(capsys, "thrash", *words.split())
    assert (status, out) == (2, "")
    assert cause in err
