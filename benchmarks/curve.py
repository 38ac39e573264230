"""From a text file to the whole LRU curve, beside libcachesim at one size. Whole processes."""

import json
import subprocess
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import median

_FRAMES = 64
_ROUNDS = 9
_PEER = f"""
import sys, libcachesim as sim
options = sim.ReaderInitParam(ignore_obj_size=True, obj_id_is_num=True, obj_id_is_num_set=True)
reader = sim.TraceReader(sys.argv[1], sim.TraceType.PLAIN_TXT_TRACE, options)
print(sim.LRU({_FRAMES}).process_trace(reader)[0])
"""
# A child's peak memory starts at its parent's, so the parent must be a small process.
_METER = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.spawnv(os.P_NOWAIT, sys.executable, sys.argv[1:]), 0)
peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(time.perf_counter() - started, peak / 1e6)
sys.exit(status > 0)
"""


def measure(kind: str, files: Mapping[int, Path]) -> Iterator[tuple[str, float, str, str]]:
    results = []
    for length, path in files.items():
        rounds = [_round(path, length) for _ in range(_ROUNDS)]
        seconds, memory, ratio = _medians(rounds)
        name = f"LRU curve, {kind}, {length // 10**6} M ({seconds:.2f} s), over libcachesim"
        yield name, ratio, "×", "≤ 1.6" if length == max(files) else ""
        results.append((seconds, memory))
    (short_seconds, short_memory), (seconds, memory) = results
    yield f"Its peak memory at 10 M, {kind}", memory, "MB", "≤ 350"
    yield f"Its time at 10 M over 1 M, {kind}", seconds / short_seconds, "×", "≤ 12"
    yield f"Its memory at 10 M over 1 M, {kind}", memory / short_memory, "×", "≤ 12"


def measure_layout(path: Path, beside: Path) -> Iterator[tuple[str, float, str, str]]:
    """The recording as valgrind wrote it, which libcachesim cannot read."""
    rounds = [(*_ours(path)[1:], _run("-c", _PEER, str(beside))[1]) for _ in range(_ROUNDS)]
    seconds, memory, ratio = _medians(rounds)
    name = f"LRU curve, real, 10 M, in lackey's layout ({seconds:.2f} s), over libcachesim"
    yield name, ratio, "×", "≤ 1.6"
    yield "Its peak memory", memory, "MB", "≤ 350"


def _medians(rounds: list[tuple[float, float, float]]) -> Iterator[float]:
    """A machine's speed drifts, so each time is divided by the peer's of the same round."""
    rows = [(seconds, memory, seconds / peer) for seconds, memory, peer in rounds]
    return map(median, zip(*rows, strict=True))


def _round(path: Path, length: int) -> tuple[float, float, float]:
    output, seconds, memory = _ours(path)
    miss_ratio, peer, _ = _run("-c", _PEER, str(path))
    rows = json.loads(output)["rows"]
    faults = rows[min(_FRAMES, len(rows)) - 1]["faults"]
    assert faults == round(float(miss_ratio) * length), "the two programs disagree"
    return seconds, memory, peer


def _ours(path: Path) -> tuple[str, float, float]:
    flags = ("--policy", "lru", "--frames", "all", "--format", "json")
    return _run("-m", "wstui", "faults", str(path), *flags)


def _run(*arguments: str) -> tuple[str, float, float]:
    """What Python printed last, its seconds, and its peak megabytes."""
    command = [sys.executable, "-c", _METER, sys.executable, *arguments]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    *_, output, measured = printed.splitlines()
    seconds, memory = map(float, measured.split())
    return output, seconds, memory
