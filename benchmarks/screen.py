"""How soon the app appears and answers, on a pseudo-terminal of 80x24."""

import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.terminal import END, HOME, LEFT, RIGHT, Terminal

WSTUI = (sys.executable, "-m", "wstui")
BARE = (sys.executable, str(Path(__file__).with_name("bare.py")))
BARE_WITH_NUMPY = ("env", "OPENBLAS_NUM_THREADS=1", *BARE, "--numpy")
_ROUNDS = 41
_KEYS_A_SECOND = 30
_BYTES_A_SECOND = 125_000


def measure(long_traces: Mapping[str, Path]) -> Iterator[tuple[str, float, str, str]]:
    starts = [(_start_up(WSTUI), _start_up(BARE)) for _ in range(_ROUNDS)]
    seconds = median(ours.frame for ours, _ in starts)
    ratio = median(ours.frame / bare.frame for ours, bare in starts)
    yield f"Start to first frame ({seconds * 1000:.0f} ms), over bare", ratio, "×", "≤ 1.35"
    floor = median(_start_up(BARE_WITH_NUMPY).frame / _start_up(BARE).frame for _ in range(_ROUNDS))
    yield "The same for the bare app, if it imports numpy", floor, "×", ""
    seconds = median(ours.key for ours, _ in starts)
    yield "The first key, pressed as the first frame appears", seconds * 1000, "ms", "≤ 33"
    seconds = median(_slowest_first_press() for _ in range(5))
    yield "The slowest first press of a view's key or of ?", seconds * 1000, "ms", ""
    yield from _keys(long_traces)
    yield "Lag after a key is held over 1 Mbit/s", _lag_after_a_held_key() * 1000, "ms", "≤ 33"


class _StartUp(NamedTuple):
    """The seconds until the first frame, and then until the first key is answered."""

    frame: float
    key: float


def _start_up(command: tuple[str, ...]) -> _StartUp:
    with Terminal(command) as terminal:
        while b"t=1/" not in terminal.received:
            assert terminal.receive(30), "the app did not start"
        shown = time.perf_counter()
        terminal.send(RIGHT)
        while b"t=2/" not in terminal.received:
            assert terminal.receive(30), "the app did not answer"
        return _StartUp(shown - terminal.started, time.perf_counter() - shown)


def _slowest_first_press() -> float:
    """The keys are pressed once the user has had two seconds to read the first screen."""
    with Terminal(WSTUI) as terminal:
        terminal.expect(r"t=1/")
        terminal.drain(2)
        return max(terminal.response(key)[0] for key in "2345?")


def _keys(long_traces: Mapping[str, Path]) -> Iterator[tuple[str, float, str, str]]:
    commands = {"bare": BARE, "figure-3": WSTUI}
    commands |= {name: (*WSTUI, str(path), "--at", "9000000") for name, path in long_traces.items()}
    with ExitStack() as stack:
        terminals = {}
        for name, command in commands.items():
            terminals[name] = terminal = stack.enter_context(Terminal(command))
            terminal.expect(r"t=1/" if name == "bare" else r"s\(\d+\)=", 120)
            terminal.drain(1)
        steps = _responses(terminals, ([RIGHT] * 16 + [LEFT] * 16) * 2)
        jumps = _responses(terminals, [END, HOME] * _ROUNDS)
    seconds, size = steps["figure-3"]
    yield (
        f"Key to screen ({seconds * 1000:.1f} ms), over bare",
        seconds / steps["bare"][0],
        "×",
        "≤ 3",
    )
    yield "Bytes a step, at most", size, "B", "≤ 4000"
    for name in long_traces:
        yield (
            f"A step at t = 9,000,000, {name}, over Figure 3's",
            steps[name][0] / seconds,
            "×",
            "≤ 2",
        )
        yield f"A jump from end to end, {name}, over the same", jumps[name][0] / seconds, "×", "≤ 2"
        yield f"Bytes a step, {name}, at most", steps[name][1], "B", "≤ 4000"


def _responses(terminals: Mapping[str, Terminal], keys: list[str]) -> dict[str, tuple[float, int]]:
    """The median seconds and the most bytes. Each key goes to each app in turn."""
    found = [{name: each.response(key) for name, each in terminals.items()} for key in keys]
    return {
        name: (median(row[name][0] for row in found), max(row[name][1] for row in found))
        for name in terminals
    }


def _lag_after_a_held_key() -> float:
    """How long after the release the last byte would get through a link of that speed."""
    with Terminal((*WSTUI, "phases", "--at", "5000")) as terminal:
        terminal.expect(r"s\(\d+\)=")
        terminal.drain(1)
        through = started = time.perf_counter()
        for press in range(1, _KEYS_A_SECOND + 1):
            terminal.send(RIGHT)
            released = started + press / _KEYS_A_SECOND
            until = released + (press == _KEYS_A_SECOND)
            while time.perf_counter() < until:
                if size := terminal.receive(until - time.perf_counter()):
                    through = max(through, time.perf_counter()) + size / _BYTES_A_SECOND
        terminal.expect(f"t={5000 + _KEYS_A_SECOND}/")
        return max(0, through - released)
