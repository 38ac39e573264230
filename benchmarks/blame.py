"""`wstui blame` against `wstui faults`, on ten million references of a matrix multiply."""

import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.traces import MILLION

_PROGRAM = """
long a[200][200], b[200][200], c[200][200];
int main(void) {
    for (int i = 0; i < 200; i++)
        for (int j = 0; j < 200; j++)
            for (int k = 0; k < 200; k++)
                c[i][j] += a[i][k] * b[k][j];
}
"""
_WSTUI = (sys.executable, "-m", "wstui")
_RUNS = ("lru --frames 32", "clock --frames 32", "ws -T 1000", "pff -T 1000")
_ROUNDS = 3


def measure(folder: Path) -> Iterator[tuple[str, float, str, str]]:
    recording = folder / "multiply.trace"
    if not recording.exists():
        _record(recording)
    for run in _RUNS:
        words = (str(recording), "--policy", *run.split())
        ratios = [_seconds("blame", *words) / _seconds("faults", *words) for _ in range(_ROUNDS)]
        name = f"`blame` over `faults`, 10M references, {run.split()[0]}"
        yield name, median(ratios), "×", "≤ 2"


def _record(recording: Path) -> None:
    source = recording.with_suffix(".c")
    program = recording.with_suffix("")
    source.write_text(_PROGRAM)
    subprocess.run(["gcc", "-g", "-O1", "-o", program, source], check=True)
    flags = ["-o", recording, "--limit", str(10 * MILLION)]
    subprocess.run([*_WSTUI, "record", *flags, "--", program], check=True)


def _seconds(*words: str) -> float:
    start = time.perf_counter()
    subprocess.run([*_WSTUI, *words], capture_output=True, check=True)
    return time.perf_counter() - start
