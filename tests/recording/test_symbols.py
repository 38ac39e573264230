"""A compiled program's variables, lines and source, from the compiler to `wstui blame`."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

import wstui
from tests.driving import press, run, session_on
from wstui.recording.elf import plain_name

needs_tools = pytest.mark.skipif(
    not (shutil.which("valgrind") and shutil.which("gcc")), reason="needs valgrind and gcc"
)
SOURCE = """\
#include <stdlib.h>
#include <string.h>
_Alignas(4096) volatile char heap[20][4096];
int main(int count, char **words) {
    for (int j = 0; j < 30; j++)
        for (int i = 0; i < 20; i++)
            heap[i][j] = 1;
    char *block = malloc(200000);
    memset(block, 1, 200000 * count);
    return block[count] - 1;
}
"""


@pytest.fixture
def blame(tmp_path, monkeypatch, capsys):
    """Compiles and records, deletes all but the trace, and gives blame's counts and notices."""
    monkeypatch.chdir(tmp_path)

    def blame(flags, before_recording=lambda: None):
        Path("src").mkdir()
        Path("src/p.c").write_text(SOURCE)
        subprocess.run(["gcc", *flags.split(), "src/p.c"], check=True)
        before_recording()
        part = [] if "-s" in flags.split() else ["--skip-startup"]
        assert run(capsys, "record", *part, "-o", "t", "--", "./a.out")[0] == 0
        shutil.rmtree("src")
        Path("a.out").unlink()
        _, out, err = run(capsys, "blame", "t", "--only=data", "--frames=8", "--format=json")
        found = json.loads(out)
        variables = {row["name"]: row["faults"] for row in found["variables"]}
        lines = {(row["file"], row["line"]): row["faults"] for row in found["lines"]}
        faults = wstui.faults(wstui.read("t", only="data"), "lru", frames=8)
        assert found["faults"] == sum(variables.values()) == sum(lines.values()) == faults
        return variables, lines, err

    return blame


@needs_tools
@pytest.mark.parametrize("flags", ["-g -O0 -fPIE -pie", "-gdwarf-4 -O1 -fno-PIE -no-pie"])
def test_faults_are_blamed_on_the_right_variable_and_line(blame, flags):
    variables, lines, err = blame(flags)
    assert (variables["heap"], lines["p.c", 7], err) == (600, 600, "")
    # memset has no lines of its own, so its 49 pages count for the line that called it.
    assert variables["(heap)"] >= 49 and lines["p.c", 9] >= 48
    assert {"code", "heap+19", "stack", "(heap)", "libc"} <= set(wstui.read("t").names)
    assert "heap[i][j] = 1;" in press(session_on(), "o type:./t enter w")
    assert os.getcwd().encode() not in Path("t").read_bytes()  # noqa: PTH109


@needs_tools
def test_without_g_it_still_knows_the_variables(blame):
    variables, lines, err = blame("-O1")
    assert (variables["heap"], list(lines)) == (600, [(None, None)])
    assert "Compile it with -g" in err
    assert "Compile it with -g" in press(session_on(), "o type:./t enter right")


@needs_tools
def test_stripped_it_still_knows_the_stack_and_the_heap(blame):
    variables, _, err = blame("-O1 -s")
    assert variables["unknown"] >= 600 and {"stack", "heap"} <= set(variables)
    assert "do not strip it" in err


@needs_tools
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda: Path("src/p.c").unlink(), "The source of p.c was not found"),
        (lambda: os.utime("a.out", (0, 0)), "p.c was saved after the program was compiled"),
    ],
)
def test_missing_or_newer_source_is_mentioned(blame, change, words):
    _, lines, err = blame("-g", change)
    assert lines["p.c", 7] == 600 and words in err


def test_symbols_are_named_as_in_the_source():
    symbols = [
        "count.0",
        "stdout@GLIBC_2.2.5",
        "_ZL4grid",
        "_ZN2ns5tableE",
        "_ZZ4mainE1a",
        "_ZTV1A",
    ]
    assert list(map(plain_name, symbols)) == [
        *("count", "stdout", "grid", "ns::table", "main::a", "_ZTV1A")
    ]
