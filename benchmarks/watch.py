"""`wstui watch` on a program with known phases: how often it is exact, and what it costs."""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import phases

_PROGRAM = (sys.executable, phases.__file__, "3", "1")
_ROUNDS = 3


def measure() -> Iterator[tuple[str, float, str, str]]:
    counts: list[int] = []
    slowdowns: dict[str, list[float]] = {"20ms": [], "100ms": []}
    for _ in range(_ROUNDS):
        alone = float(subprocess.run(_PROGRAM, capture_output=True, check=True).stdout)
        for window, ratios in slowdowns.items():
            speed, samples = _watched(window)
            ratios.append(alone / speed)
            if window == "20ms":
                counts += _pages_of_the_known_mapping(samples)
    # A window that spans two phases has no one right count, and is taken as a miss.
    exact = 100 * sum(count in phases.SIZES for count in counts) / len(counts)
    yield f"Samples at 20 ms in which a mapping is exact, of {len(counts)}", exact, "%", "≥ 90"
    for window, ratios in slowdowns.items():
        name = f"A program's time when watched at {window.replace('ms', ' ms')}, over alone"
        yield name, median(ratios), "×", ""


def _watched(window: str) -> tuple[float, list[dict]]:
    """The speed that the program reports, and the samples."""
    with TemporaryDirectory() as folder:
        log = Path(folder, "output")
        flags = ("--window", window, "--format", "json", "--log", str(log))
        command = (sys.executable, "-m", "wstui", "watch", *flags, "--", *_PROGRAM)
        lines = subprocess.run(command, capture_output=True, check=True).stdout.splitlines()
        return float(log.read_text()), [json.loads(line) for line in lines]


def _pages_of_the_known_mapping(samples: list[dict]) -> list[int]:
    return [
        mapping["pages"]
        for sample in samples
        for mapping in sample["mappings"]
        if phases.NAME in mapping["name"]
    ]
