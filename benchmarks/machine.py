"""The machine without a screen, beside a plain LRU loop; and its memory while it plays."""

import time
from collections import OrderedDict
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.screen import WSTUI
from benchmarks.terminal import Terminal
from wstui.machine.replay import MachineReplay
from wstui.machine.settings import MachinePlan, MachineSettings
from wstui.model.locality import Recipe, generate

_TICKS = 1_000_000
_ROUNDS = 5
# The policy, the programs and the target. The last machine thrashes, and faults take longer.
_MACHINES = (("global-lru", 4, 10), ("working-set", 16, 10), ("global-lru", 16, 27.5))


def measure() -> Iterator[tuple[str, float, str, str]]:
    references = generate(Recipe(length=_TICKS)).references.tolist()
    for policy, programs, most in _MACHINES:
        plan = MachinePlan(MachineSettings(policy, programs=programs))
        ratio = median(_machine(plan) / _plain_lru(references) for _ in range(_ROUNDS))
        name = f"The machine, {policy}, {programs} programs, over a plain loop"
        yield name, ratio, "×", f"≤ {most}"


def _machine(plan: MachinePlan) -> float:
    """Seconds a reference."""
    machine, started = MachineReplay().at(plan, 0), time.perf_counter()
    machine.advance(_TICKS)
    return (time.perf_counter() - started) / machine.references


def _plain_lru(references: list[int]) -> float:
    held: OrderedDict[int, None] = OrderedDict()
    started = time.perf_counter()
    for page in references:
        if page in held:
            held.move_to_end(page)
        else:
            held[page] = None
            if len(held) > MachineSettings().frames:
                held.popitem(last=False)
    return (time.perf_counter() - started) / len(references)


def soak(minutes: int) -> Iterator[tuple[str, float, str, str]]:
    """Linux only: the app's resident memory while it plays. Its checkpoints fill up at first."""
    with Terminal((*WSTUI, "--view", "memory")) as terminal:
        terminal.expect("global-lru")
        terminal.send("fp")
        megabytes = []
        for _ in range(minutes):
            until = time.monotonic() + 60
            while time.monotonic() < until:
                terminal.receive(1)
                terminal.received = b""
            status = Path(f"/proc/{terminal.process.pid}/status").read_text()
            megabytes.append(int(status.split("VmRSS:")[1].split()[0]) * 1024 / 1e6)
    yield "Memory after 1 minute of play", megabytes[0], "MB", ""
    yield f"Memory after {minutes} minutes", megabytes[-1], "MB", ""
    yield "Its growth in the second half", megabytes[-1] - megabytes[minutes // 2 - 1], "MB", "≤ 5"
