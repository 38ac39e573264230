"""What a class costs its lecturer. The students run on the same machine, and share its cores."""

import asyncio
import re
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.students import CODE, Student, descendants
from benchmarks.terminal import LEFT, RIGHT, Terminal

Row = tuple[str, float, str, str]
_WATCHERS, _COPIES, _VISITS, _ROUNDS, _KEYS = 100, 30, 500, 3, 12


def measure() -> list[Row]:
    return [
        *asyncio.run(_watching()),
        *asyncio.run(_own_copies()),
        *asyncio.run(_coming_and_going()),
    ]


@contextmanager
def _lecturer() -> Iterator[tuple[Terminal, int]]:
    command = [sys.executable, "-m", "wstui", "serve", "--port", "0", "--code", CODE, "--at", "9"]
    with (
        tempfile.TemporaryDirectory() as home,
        Terminal(command, env={"HOME": home, "XDG_DATA_HOME": home}) as terminal,
    ):
        port = int(re.findall(r"ssh -p (\d+)", terminal.expect("host key"))[0])
        terminal.response("J")
        yield terminal, port


def _megabytes(pid: int, kind: str = "Rss") -> float:
    """Pss shares out the pages that several processes have in common."""
    text = Path(f"/proc/{pid}/smaps_rollup").read_text()
    return int(re.findall(rf"^{kind}: +(\d+)", text, re.MULTILINE)[0]) / 1024


async def _arrive(terminal: Terminal, port: int, sizes: list[tuple[int, int]]) -> list[Student]:
    async def arrive(size: tuple[int, int]) -> Student:
        student = await Student.join(port, size)
        await student.receive(b"Watching")
        return student

    students = await asyncio.gather(*map(arrive, sizes))
    await asyncio.to_thread(terminal.drain, 0.2)
    return students


async def _depart(terminal: Terminal, students: list[Student]) -> None:
    await asyncio.gather(*(student.leave() for student in students))
    await asyncio.to_thread(terminal.expect, " 0 watching")


async def _key_times(terminal: Terminal) -> list[float]:
    """Each key comes while the watchers may still be getting the frame before."""
    keys = [RIGHT, LEFT] * (_KEYS // 2)
    return [(await asyncio.to_thread(terminal.response, key))[0] for key in keys]


async def _watching() -> list[Row]:
    crowds = {
        "one size": [(80, 24)] * _WATCHERS,
        "100 sizes": [(80 + number, 24 + number % 30) for number in range(_WATCHERS)],
    }
    alone: list[float] = []
    watched: dict[str, list[float]] = {name: [] for name in crowds}
    with _lecturer() as (terminal, port):
        await _key_times(terminal)
        before, most = _megabytes(terminal.process.pid), 0.0
        for _ in range(_ROUNDS):
            for name, sizes in crowds.items():
                alone += await _key_times(terminal)
                students = await _arrive(terminal, port, sizes)
                watched[name] += await _key_times(terminal)
                most = max(most, _megabytes(terminal.process.pid))
                await _depart(terminal, students)
    usual = statistics.median(alone)
    return [
        ("Lecturer's key to screen, alone", usual * 1000, "ms", ""),
        *(
            (f"With 100 watchers of {name}", statistics.median(times) / usual, "× alone", "≤ 3")
            for name, times in watched.items()
        ),
        ("Memory for each watcher", (most - before) / _WATCHERS, "MB", "≤ 1"),
    ]


async def _own_copies() -> list[Row]:
    async def use(student: Student) -> None:
        student.send("W")
        await student.receive(b"Your own copy")
        student.send(RIGHT)
        await student.receive(b"t=10/17")

    with _lecturer() as (terminal, port):
        students = await _arrive(terminal, port, [(80, 24)] * _COPIES)
        started = time.perf_counter()
        await asyncio.gather(*map(use, students))
        seconds = time.perf_counter() - started
        memory = sum(_megabytes(pid, "Pss") for pid in descendants(terminal.process.pid))
        await _depart(terminal, students)
    return [
        ("30 own copies opened together, until all have stepped", seconds, "s", "all usable"),
        ("Memory for each own copy", memory / _COPIES, "MB", ""),
    ]


async def _coming_and_going() -> list[Row]:
    """Every fifth guest takes a copy, and every other one vanishes without a goodbye."""

    async def visit(number: int) -> None:
        student = await Student.join(port, (80 + number % 50, 24 + number % 7))
        await student.receive(b"Watching")
        if number % 5 == 0:
            student.send("W")
            await student.receive(b"Your own copy")
        if number % 2:
            student.connection.abort()
        await student.leave()

    async def visits(count: int) -> float:
        for start in range(0, count, 10):
            await asyncio.gather(*map(visit, range(start, start + 10)))
            await asyncio.to_thread(terminal.drain, 0.01)
        await asyncio.to_thread(terminal.expect, " 0 watching  ")
        await asyncio.to_thread(terminal.drain, 0.2)
        return _megabytes(terminal.process.pid)

    with _lecturer() as (terminal, port):
        before = await visits(100)
        growth = await visits(_VISITS) - before
        # One process is the forkserver.
        left = len(descendants(terminal.process.pid)) - 1
    return [
        ("Memory gained over 500 joins and leaves", growth, "MB", "≤ 5"),
        ("Own copies left running after them", left, "processes", "0"),
    ]
