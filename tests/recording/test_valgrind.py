import io
import shutil
import signal
import subprocess
import sys

import pytest

from tests.readers.helpers import read
from wstui.cli import main
from wstui.recording.valgrind import Call, record
from wstui.util.errors import InputError
from wstui.util.progress import finish

needs_tools = pytest.mark.skipif(
    not (shutil.which("valgrind") and shutil.which("gcc")), reason="needs valgrind and gcc"
)
SOURCE = r"""
#include <unistd.h>
_Alignas(4096) volatile char pages[20][4096];
void touch(void) { for (int i = 0; i < 20; i++) pages[i][0] = 1; }
int main(int count, char **words) {
    touch();
    if (write(1, "I  deadbeef,1\n", 14) && count > 1) pause();
    return 3;
}
"""


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    path = tmp_path_factory.mktemp("program") / "a.out"
    subprocess.run(["gcc", "-xc", "-", "-o", path], input=SOURCE.encode(), check=True)
    return str(path)


@needs_tools
def test_one_function_is_recorded_apart_from_the_output(program, tmp_path, capfd):
    path = tmp_path / "t.gz"
    assert main(["record", "--function", "touch", "-o", str(path), "--", program]) == 0
    out, err = capfd.readouterr()
    assert out == "I  deadbeef,1\n"
    assert "status 3" in err
    reading = read(path.read_bytes(), only="data")
    assert (reading.trace.page_count, reading.skipped_lines) in ((21, 0), (22, 0))


@needs_tools
def test_an_interrupted_recording_is_kept(program, tmp_path):
    path = tmp_path / "t"
    command = [sys.executable, "-m", "wstui", "record", "--skip-startup", "-o", path, "--"]
    with subprocess.Popen([*command, program, "wait"], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 0
    trace = read(path.read_bytes()).trace
    assert len(trace) < 20_000 and trace.page_count > 20
    assert 0xDEADBEEF not in trace.addresses


@needs_tools
def test_the_limit_stops_the_program(program):
    out = io.BytesIO()
    recording = finish(record([program, "wait"], out, limit=1000))
    assert (recording.status, len(read(out.getvalue()).trace)) == (None, 1000)


@needs_tools
def test_mistakes_lose_nothing(program, tmp_path, capsys):
    path = tmp_path / "t"
    path.write_text("mine")
    for words, cause in [
        (["--", program], "--force"),
        (["--force", "--", "./absent"], "no program"),
        (["--force", "--function", "absent", "--", program], "no function"),
    ]:
        assert main(["record", "-o", str(path), *words]) == 2
        assert cause in capsys.readouterr().err
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_without_valgrind_it_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="install valgrind"):
        finish(record(["true"], io.BytesIO()))


def test_a_call_is_cut_out_wherever_the_chunks_fall():
    inside = [b"I  00001200,1\n", b" L 0000f000,8\n"]
    lines = [b"I  00001100,5\n", b" S 0000f000,8\n", *inside, b"I  00001105,2\n", *inside]
    for cut in range(len(lines)):
        call = Call(0x200)
        call.find_entry(b"--7--    svma 0x0000000040, avma 0x0000001040\n")
        assert call.cut(b"".join(lines[:cut])) + call.cut(b"".join(lines[cut:])) == b"".join(inside)


@needs_tools
def test_an_unsaved_trace_says_how_to_keep_it(program, capfd):
    assert main(["record", "--limit", "20", "--", program]) == 0
    again = f"wstui record -o a.out.trace.gz --limit 20 -- {program}"
    out, err = capfd.readouterr()
    assert f"not saved. To keep one, run: {again}" in err
    assert "read as     20 references" in out
