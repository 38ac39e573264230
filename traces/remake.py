"""Makes the generated and recorded traces again: `python traces/remake.py`.

It needs gcc and valgrind. Another compiler gives slightly different recordings, and the tests then
say which notes in index.json no longer hold.
"""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from wstui.model.locality import Recipe, generate
from wstui.readers.writing import write_text

FOLDER = Path(__file__).resolve().parent

PRESETS = {
    "phases": Recipe(seed=3, length=30_000, pages=120, size=16, spread=3, residence=2500, skew=1),
    "skewed": Recipe(length=12_000, pages=100, size=20, kept=0, residence=2000, skew=8),
    "overlapping": Recipe(length=12_000, pages=30, size=10, kept=8, residence=1000, localities=5),
    "uniform": Recipe("uniform", length=10_000, pages=60),
    "loop": Recipe("loop", length=6000, pages=40),
    "scan": Recipe("scan", length=6000, pages=200),
}
# Each recording is one call of one function.
RECORDINGS = {
    "matrix-rows": ("matrix", "by_rows"),
    "matrix-columns": ("matrix", "by_columns"),
    "multiply-naive": ("multiply", "naive"),
    "multiply-blocked": ("multiply", "blocked"),
    "quicksort": ("sort", "quicksort"),
    "heapsort": ("sort", "heapsort"),
    "mergesort": ("sort", "mergesort"),
    "lookup-hash": ("lookup", "by_hashing"),
    "lookup-sequential": ("lookup", "in_sequence"),
}


def record(name: str, program: str, function: str) -> None:
    source = FOLDER / "programs" / f"{program}.c"
    trace = FOLDER / f"{name}.trace.xz"
    gcc = ["gcc", "-std=c11", "-g", "-O1", "-fno-inline", "-fno-builtin", "-no-pie"]
    wstui = [sys.executable, "-m", "wstui", "record", "--function", function, "--force"]
    with TemporaryDirectory() as scratch:
        subprocess.run([*gcc, "-o", program, source], cwd=scratch, check=True)
        # The environment lies on the stack, so an empty one keeps its addresses the same.
        bare = {"PATH": "/usr/bin:/bin:/usr/local/bin"}
        subprocess.run(
            [*wstui, "-o", trace, "--", f"./{program}"], cwd=scratch, env=bare, check=True
        )


def main() -> None:
    for name, recipe in PRESETS.items():
        text = write_text(replace(generate(recipe), title=""))
        (FOLDER / f"{name}.txt").write_text(text, encoding="utf-8")
    for name, (program, function) in RECORDINGS.items():
        record(name, program, function)


if __name__ == "__main__":
    main()
