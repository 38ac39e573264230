"""A user's policy beside a libcachesim plug-in, each built-in policy, and the engine at any T."""

import json
import subprocess
import sys
import time
from collections import OrderedDict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

import wstui
from wstui.model.locality import Recipe, generate
from wstui.policies.registry import POLICIES

Row = tuple[str, float, str, str]

_ROUNDS = 5
_FRAMES = 128
# LRU faults on 1.2% of these references in 128 frames.
_RECIPE = Recipe(length=3_000_000, pages=5000, size=40, kept=15, residence=2000)
_MILLION = 1_000_000
_WINDOW = 1000
_WRITE_SHARE = 0.3

_ONE_LINE_LRU = """
import wstui

class Lru(wstui.Policy):
    def victim(self, frames):
        return min(frames, key=lambda frame: frame.last_used)
"""
# The plug-in has no frames to search, so it keeps the order itself, in the quickest plain way.
_PLUG_IN = f"""
import sys, libcachesim as sim
from collections import OrderedDict

def start(parameters):
    return OrderedDict()
def hit(held, request):
    held.move_to_end(request.obj_id)
def miss(held, request):
    held[request.obj_id] = None
def evict(held, request):
    return held.popitem(last=False)[0]
def remove(held, page):
    held.pop(page, None)

options = sim.ReaderInitParam(ignore_obj_size=True, obj_id_is_num=True, obj_id_is_num_set=True)
reader = sim.TraceReader(sys.argv[1], sim.TraceType.PLAIN_TXT_TRACE, options)
cache = sim.PluginCache({_FRAMES}, start, hit, miss, evict, remove, OrderedDict.clear, hashpower=16)
print(cache.process_trace(reader)[0])
"""


def measure(folder: Path, rounds: int = _ROUNDS) -> Iterator[Row]:
    trace = generate(_RECIPE)
    yield _own_policy(trace, folder, rounds)
    references = trace.references[:_MILLION]
    writes = np.random.default_rng(1).random(_MILLION) < _WRITE_SHARE
    yield from _built_in(replace(trace, references=references, path=(), writes=writes), rounds)
    pages = references.tolist()
    ratio = median(_engine(pages, _MILLION) / _engine(pages, 4) for _ in range(rounds))
    yield "A reference to WorkingSet at T = 1,000,000 over T = 4", ratio, "×", "≤ 1.2"


def _own_policy(trace: wstui.Trace, folder: Path, rounds: int) -> Row:
    """Whole processes. Each time is divided by the plug-in's of the same round."""
    path = folder / "locality-3M.txt"
    path.write_text("".join(f"{trace.labels[page]}\n" for page in trace.references.tolist()))
    policy = folder / "one-line-lru.py"
    policy.write_text(_ONE_LINE_LRU)
    flags = ("--policy", str(policy), "--frames", str(_FRAMES), "--format", "json")
    times = []
    ratios = []
    for _ in range(rounds):
        output, seconds = _run("-m", "wstui", "faults", str(path), *flags)
        miss_ratio, peer_seconds = _run("-c", _PLUG_IN, str(path))
        faults = json.loads(output)["rows"][0]["faults"]
        assert faults == round(float(miss_ratio) * len(trace)), "the two programs disagree"
        times.append(seconds)
        ratios.append(seconds / peer_seconds)
    name = f"A one-line LRU, 3 M ({median(times):.2f} s), over a libcachesim plug-in"
    return name, median(ratios), "×", "≤ 1"


def _run(*arguments: str) -> tuple[str, float]:
    """What Python printed last, and its seconds."""
    started = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True)
    return done.stdout.splitlines()[-1], time.perf_counter() - started


def _built_in(trace: wstui.Trace, rounds: int) -> Iterator[Row]:
    pages = trace.references.tolist()
    for name in POLICIES:
        times = []
        ratios = []
        for _ in range(rounds):
            started = time.perf_counter()
            wstui.faults(trace, name, frames=_FRAMES, window=_WINDOW, period=_WINDOW)
            times.append(time.perf_counter() - started)
            ratios.append(times[-1] / _plain_lru(pages))
        label = f"`{name}`, 1 M with writes ({median(times):.2f} s), over a plain LRU loop"
        yield label, median(ratios), "×", ""


def _plain_lru(pages: list[int]) -> float:
    held: OrderedDict[int, None] = OrderedDict()
    started = time.perf_counter()
    for page in pages:
        if page in held:
            held.move_to_end(page)
        else:
            held[page] = None
            if len(held) > _FRAMES:
                held.popitem(last=False)
    return time.perf_counter() - started


def _engine(pages: list[int], window: int) -> float:
    working_set = wstui.WorkingSet(window=window)
    started = time.perf_counter()
    for page in pages:
        working_set.reference(page)
    return time.perf_counter() - started
