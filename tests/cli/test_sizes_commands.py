from xml.etree import ElementTree

import pytest

from tests.driving import run, run_json

FIGURE_6 = ["partition", "--programs", 10, "--mean", 20, "--block", 25]


def test_sizes_of_figure_3(capsys):
    found = run_json(capsys, "sizes", "figure-3", "-T", 4)
    assert [(row["size"], row["count"]) for row in found["rows"]] == [
        (1, 1),
        (2, 1),
        (3, 11),
        (4, 4),
    ]
    assert (found["window"], found["mean"]) == (4, 52 / 17)
    assert found["sigma"] == pytest.approx((168 / 17 - (52 / 17) ** 2) ** 0.5)
    assert found["max_cdf_gap"] == pytest.approx(0.1028, abs=5e-5)


def test_the_extensions(capsys):
    def means(*words):
        return run_json(capsys, "sizes", *words)["extension"]["mean"]

    assert means("1 2 1 3", "--words", "1=10,2=20,3=40") == {"blocks": 2, "words": 35, "padded": 80}
    assert means("5 5", "--copies", 3) == {"sum": 3, "union": 1}
    assert means("5 5", "--copies", 3, "--shared", 0) == {"sum": 3, "union": 3}
    split = run_json(capsys, "sizes", "quicksort", "--limit", 5000, "--split")
    assert sum(split["extension"]["mean"].values()) == pytest.approx(split["mean"])
    lags = run_json(capsys, "sizes", "loop", "--autocorrelation")["autocorrelation"]
    assert {row["lag"]: row["pages"] for row in lags}[1000] == pytest.approx(1)


def test_partition_has_the_known_answers(capsys):
    rows = run_json(capsys, *FIGURE_6, "--sigma", "0,2.5,5,10")["rows"]
    found = [(row["sigma"], round(row["fixed"], 4), round(row["variable"], 4)) for row in rows]
    assert found == [(0, 1, 1), (2.5, 0.7944, 1), (5, 0.1777, 0.9992), (10, 0.025, 0.9431)]
    rows = run_json(capsys, *FIGURE_6, "--sigma", "1e-3,1-3")["rows"]
    assert [row["sigma"] for row in rows] == [0.001, 1, 2, 3]


def test_partition_samples_a_source(capsys):
    found = run_json(capsys, "partition", "figure-3", "--programs", 2, "--block", 3)
    assert found["mean"] == 52 / 17
    assert found["sampled"][0]["fixed"] == pytest.approx((13 / 17) ** 2, abs=0.03)


@pytest.mark.parametrize(
    "words",
    [
        ["sizes", "figure-3"],
        ["sizes", "7"],
        ["sizes", "7", "--autocorrelation"],
        ["sizes", "figure-3", "--blocks"],
        [*FIGURE_6, "--sigma", 0],
        ["partition", "--programs", 2, "--mean", 3, "--block", 4, "--sigma", 1, "--sample"],
    ],
)
def test_every_format(capsys, words):
    printed = {}
    for format in ("text", "json", "csv", "markdown", "latex", "svg"):
        status, printed[format], _ = run(capsys, *words, "--format", format)
        assert status == 0
    assert len(set(printed.values())) == 6
    assert ElementTree.fromstring(printed["svg"]).tag.endswith("svg")
    assert run(capsys, *words, "--ascii")[1].isascii()


@pytest.mark.parametrize(
    ("words", "named"),
    [
        *(([*FIGURE_6, "--sigma", bad], "sigma") for bad in (-1, "2,-1", "nan", "5%", "1,000", "")),
        ([*FIGURE_6], "--sigma"),
        ([*FIGURE_6, "--sigma", "0.5,0-60000,0-60000"], "at most 100,000 values"),
        (["partition", "unread.txt", "--programs", 1001, "--block", 4], "at most 1,000 programs"),
        ([*FIGURE_6, "--sigma", 1, 2], "commas"),
        ([*FIGURE_6, "--sigma", 1, "-T", 5], "SOURCE"),
        ([*FIGURE_6, "--sigma", 1, "--block", 0], "block"),
        ([*FIGURE_6, "--sigma", 1, "--mean", 0], "mean"),
        ([*FIGURE_6, "--sigma", 1, "--programs", 0], "programs"),
        (["sizes", "figure-3", "-T", 0], "window"),
        (["sizes", "figure-3", "--split"], "instructions"),
        (["sizes", "figure-3", "--words", "9=1"], "block '9'"),
        (["sizes", "figure-3", "--words", "1=0"], "block '1'"),
        (["sizes", "figure-3", "--shared", 1], "--copies"),
        (["sizes", "figure-3", "--copies", 2, "--shared", 7], "shared"),
    ],
)
def test_impossible_settings_are_refused_by_name(capsys, words, named):
    status, out, err = run(capsys, *words)
    assert (status, out) == (2, "")
    assert named in err
