"""The long traces that the benchmark reads, as text: a recorded one and a generated one."""

import subprocess
import sys
from itertools import islice
from pathlib import Path

import numpy as np

import wstui
from wstui.model.locality import Recipe, generate

MILLION = 1_000_000
RECORDING = "python.lackey"


def make(folder: Path, real: Path | None) -> dict[str, dict[int, Path]]:
    """For each kind of trace, its file at each length. Files already in the folder are kept."""
    made = {}
    for kind in ("real", "generated"):
        short, long = (folder / f"{kind}-{millions}M.txt" for millions in (1, 10))
        if not short.exists():
            _record(long, real) if kind == "real" else _generate(long)
            with long.open() as lines:
                short.write_text("".join(islice(lines, MILLION)))
        made[kind] = {MILLION: short, 10 * MILLION: long}
    return made


def _generate(path: Path) -> None:
    trace = generate(Recipe(length=10 * MILLION, pages=5000, size=40, kept=15, residence=20_000))
    _write(path, [f"{label}\n" for label in trace.labels], trace.references)


def _record(path: Path, given: Path | None) -> None:
    """The first ten million references of Python importing numpy, unless a trace is given."""
    recording = given or path.with_name(RECORDING)
    if not recording.exists():
        program = [sys.executable, "-c", "import numpy"]
        flags = ["-o", str(recording), "--limit", str(10 * MILLION)]
        subprocess.run(
            [sys.executable, "-m", "wstui", "record", *flags, "--", *program], check=True
        )
    trace = wstui.read(recording, limit=10 * MILLION)
    # libcachesim reads a number a line, so both programs get that.
    lines = [f"{int(label, 0)}\n" for label in trace.labels]
    _write(path, lines, np.resize(trace.references, 10 * MILLION))


def _write(path: Path, lines: list[str], references: np.ndarray) -> None:
    with path.open("w") as file:
        for part in np.array_split(references, 100):
            file.writelines(map(lines.__getitem__, part.tolist()))
