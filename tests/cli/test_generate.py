import gzip

import pytest

from tests.driving import run, run_json
from wstui.model.locality import KINDS, Recipe, generate
from wstui.readers.typed import read_text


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
