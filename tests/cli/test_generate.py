import gzip

import pytest

from tests.driving import run, run_json
from wstui.cli.flags import command_line
from wstui.model.locality import KINDS, Recipe, generate
from wstui.readers.load import read_text


def spelled(trace):
    path = [
        (stay.locality.name, stay.last, {trace.labels[page] for page in stay.locality.pages})
        for stay in trace.path
    ]
    return [trace.labels[page] for page in trace.references], path


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("length", [1, 4000])
def test_what_is_written_reads_back_with_its_path(capsys, kind, length):
    out = run(capsys, "generate", "--kind", kind, "--length", length, "--seed", 5)[1]
    trace = read_text(out).trace
    assert spelled(trace) == spelled(generate(Recipe(kind, 5, length)))
    assert run(capsys, *trace.note.split()[3:])[1] == out


def test_json_and_csv_hold_the_same_string(capsys):
    words = ("generate", "--length", 40, "--size", 2, "--residence", 8)
    data = run_json(capsys, *words)
    header, *rows = (row.split(",") for row in run(capsys, *words, "--format", "csv")[1].split())
    assert header == ["t", "page", "locality"]
    assert [row[1] for row in rows] == data["references"]
    assert all(page in data["localities"][name] for _, page, name in rows)


def test_a_file_is_compressed_by_its_name_and_never_replaced_unasked(capsys, tmp_path):
    path = tmp_path / "a.txt.gz"
    assert run(capsys, "generate", "--length", 9, "-o", path)[:2] == (0, "")
    assert gzip.decompress(path.read_bytes()).startswith(b"# wstui trace")
    assert "--force" in run(capsys, "generate", "-o", path)[2]
    assert run_json(capsys, "info", path)["references"] == 9
    assert run(capsys, "generate", "-o", path, "--force")[0] == 0
    assert run_json(capsys, "info", path)["references"] == 20_000


@pytest.mark.parametrize(
    ("words", "cause"),
    [("--length 0", "--length"), ("--kept 8", "kept"), ("--kind loop --size 3", "--size")],
)
def test_mistakes_are_named(capsys, words, cause):
    status, out, err = run(capsys, "generate", *words.split())
    assert (status, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize("form", ["text", "csv"])
def test_writes_read_back_and_leave_the_references_alone(capsys, form):
    words = ["generate", "--length", "70000", "--seed", "3"]
    plain = run_json(capsys, *words)
    data = run_json(capsys, *words, "--writes", "0.25")
    assert data["references"] == plain["references"]
    assert "writes" not in plain
    assert sum(data["writes"]) == pytest.approx(17_500, rel=0.05)
    trace = read_text(run(capsys, *words, "--writes", "0.25", "--format", form)[1]).trace
    assert [trace.labels[page] for page in trace.references] == data["references"]
    assert trace.writes.tolist() == data["writes"]


def test_a_share_of_writes_above_1_is_refused(capsys):
    status, _, error = run(capsys, "generate", "--writes", "30")
    assert status == 2
    assert "writes" in error


def test_advice_is_quoted_for_cmd_on_windows(monkeypatch):
    monkeypatch.setattr("sys.platform", "win32")
    assert command_line("wstui", r"C:\a.txt", "my trace.txt") == r'wstui C:\a.txt "my trace.txt"'
