"""The description of a program in a recording: what it gives, and what is refused."""

import json
import zlib
from pathlib import Path

import numpy as np
import pytest

import wstui
from tests.driving import press, run, run_json, session_on
from tests.readers.helpers import read
from wstui.readers.attribution import Attribution
from wstui.readers.batch import Batch
from wstui.readers.bundled import bundled_folder

SAMPLE = (Path(__file__).parents[1] / "formats/recording-2.txt").read_text()
FIRST_LINE, REFERENCES = SAMPLE.split("\n", 1)
VERSION = FIRST_LINE[: FIRST_LINE.index("{")]
FIELDS = json.loads(FIRST_LINE.removeprefix(VERSION))
# Checksums of every address and kind of reference, as the first release read them.
RELEASED = {
    "matrix-rows": 1435486006,
    "matrix-columns": 4107222950,
    "multiply-naive": 470345560,
    "multiply-blocked": 2156594481,
    "quicksort": 3920192654,
    "heapsort": 3648314797,
    "mergesort": 3242016615,
    "lookup-hash": 3953242356,
    "lookup-sequential": 378156947,
}


def recording(references=REFERENCES, **changes):
    return f"{VERSION}{json.dumps(FIELDS | changes)}\n{references}".encode()


@pytest.mark.parametrize("name", RELEASED)
def test_bundled_programs_have_their_source_and_their_old_references(name):
    trace = wstui.read(name, page_size=1)
    numbers = trace.references.astype("<i4").tobytes() + trace.instructions.tobytes()
    assert zlib.crc32(" ".join(trace.labels).encode() + numbers) == RELEASED[name]
    (file,) = trace.origins.program.files
    text = (bundled_folder("traces") / "programs" / file.name).read_text()
    assert list(file.lines) == text.splitlines()
    assert trace.origins.lines.all() and not trace.origins.program.advice


def test_the_reading_flags_keep_each_reference_with_its_line_and_variable():
    whole = wstui.read("multiply-naive")
    part = wstui.read("multiply-naive", only="data", skip=30_000, limit=20_000, page_size=1024)
    kept = np.flatnonzero(~whole.instructions)[30_000:50_000]
    assert (part.origins.lines == whole.origins.lines[kept]).all()
    assert (part.origins.regions == whole.origins.regions[kept]).all()
    assert [name for name in part.names if name[0] == "b"] == [f"b+{n}" for n in range(8)]
    assert list(read(recording(), lines="4-5").trace.names) == ["code", "B+1"]


def test_library_code_counts_for_its_caller_wherever_the_batches_end():
    program = read(recording()).trace.origins.program
    # Line 1 calls a library, which calls line 2, which returns to it.
    kinds = np.array(list("ISILILIL"))
    addresses = np.array([0x401000, 9, 0x900, 9, 0x401004, 9, 0x904, 9], np.uint64)
    batch = Batch(addresses, kinds == "I", kinds == "S")
    for cut in range(len(kinds)):
        attribution = Attribution(program)
        lines = [attribution.attributed(part).lines for part in (batch[:cut], batch[cut:])]
        assert np.concatenate(lines).tolist() == [1, 1, 1, 1, 2, 2, 0, 0]


def test_a_long_description_is_read_whole():
    trace = read(recording(files=[["p.c", ["x = 1;" * 20] * 20_000, False]])).trace
    assert (len(trace), len(trace.origins.program.files[0].lines)) == (4, 20_000)


@pytest.mark.parametrize(
    "changes",
    [
        {"regions": []},
        {"regions": [*FIELDS["regions"], ["x", -1, 4, True]]},
        {"regions": [*FIELDS["regions"], ["x", 2**64 - 2, 4, True]]},
        {"regions": [*FIELDS["regions"], [7, 0, 4, True]]},
        {"line_table": [[5, 1, 1]]},
        {"line_table": [[5, 0, 1], [4, 0, 1]]},
        {"line_table": [[5, 0]]},
        {"line_table": [[5.0, 0, 1]]},
        {"files": [["p.c", "text", False]]},
        {"files": None},
        {"page_size": 0},
    ],
)
def test_a_damaged_description_is_refused(changes):
    with pytest.raises(wstui.InputError, match="Line 1: The description of the program is damaged"):
        read(recording(**changes))


def test_stored_text_stays_text(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = "\x1b[2J[b]\x9b"
    regions = [*FIELDS["regions"][:2], [text, 0x404000, 8192, True]]
    Path("t.trace").write_bytes(recording(regions=regions, files=[[text, [text, text], False]]))
    for shown in (run(capsys, "blame", "t.trace")[1], press(session_on(), "o type:t.trace enter")):
        assert shown.count(r"\x1b[2J[b]\x9b") >= 3 and "\x1b" not in shown


def test_blame_on_a_bundled_program_and_on_a_plain_string(capsys):
    found = run_json(capsys, "blame", "matrix-columns", "--only", "data", "-T", 10)
    assert found["variables"][0] == {"name": "matrix", "faults": 64 * 512}
    assert found["lines"][0] == {"file": "matrix.c", "line": 19, "faults": 64 * 512}
    assert run_json(capsys, "blame", "belady", "--policy", "fifo", "--frames", 3) == {
        "faults": 9,
        "variables": [{"name": "unknown", "faults": 9}],
        "lines": [{"file": None, "line": None, "faults": 9}],
    }
    assert run(capsys, "blame", "belady", "--policy", "fifo,lru")[0] == 2
    assert run(capsys, "blame", "belady", "stallings", "tanenbaum")[0] == 2
