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
from typing import NamedTuple

from benchmarks.students import CODE, BrowserStudent, Student, descendants
from benchmarks.terminal import LEFT, RIGHT, Terminal

Row = tuple[str, float, str, str]
AnyStudent = Student | BrowserStudent
_WATCHERS = 300
_SESSIONS = 200
_VISITS = 500
_ROUNDS = 2
# From the first reference of Figure 3 to the last, and back.
_STEPS = [RIGHT] * 16 + [LEFT] * 16
_USUAL_SIZE = (80, 24)


def measure() -> list[Row]:
    return [
        *asyncio.run(_watching()),
        *asyncio.run(_own_sessions()),
        *asyncio.run(_coming_and_going()),
    ]


class Lecture(NamedTuple):
    terminal: Terminal
    port: int
    url: str


@contextmanager
def _lecture() -> Iterator[Lecture]:
    command = [sys.executable, "-m", "wstui", "serve", "--port", "0", "--web", "0", "--code", CODE]
    with (
        tempfile.TemporaryDirectory() as home,
        Terminal(command, env={"HOME": home, "XDG_DATA_HOME": home}) as terminal,
    ):
        card = terminal.expect("host key")
        terminal.response("J")
        port = int(re.findall(r"ssh -p (\d+)", card)[0])
        yield Lecture(terminal, port, re.findall(r"http://\S+/", card)[0])


def _megabytes(pid: int, kind: str = "Rss") -> float:
    """Pss shares out the pages that several processes have in common."""
    text = Path(f"/proc/{pid}/smaps_rollup").read_text()
    return int(re.findall(rf"^{kind}: +(\d+)", text, re.MULTILINE)[0]) / 1024


async def _join(lecture: Lecture, number: int, size: tuple[int, int]) -> AnyStudent:
    """Every other student uses a browser, whose screen is always of the usual size."""
    student: AnyStudent
    if number % 2:
        student = await BrowserStudent.join(lecture.url)
    else:
        student = await Student.join(lecture.port, size)
    await student.receive(b"Watching")
    return student


async def _arrive(lecture: Lecture, sizes: list[tuple[int, int]]) -> list[AnyStudent]:
    students = await asyncio.gather(*(_join(lecture, *each) for each in enumerate(sizes)))
    await asyncio.to_thread(lecture.terminal.expect, f" {len(sizes)} watching")
    await asyncio.to_thread(lecture.terminal.drain, 1)
    return students


async def _depart(lecture: Lecture, students: list[AnyStudent]) -> None:
    await asyncio.gather(*(student.leave() for student in students))
    await asyncio.to_thread(lecture.terminal.expect, " 0 watching  ")
    await asyncio.to_thread(lecture.terminal.drain, 0.2)


async def _press(student: AnyStudent, key: str) -> None:
    if isinstance(student, BrowserStudent):
        await student.send("key", key)
    else:
        student.send(RIGHT if key == "right" else key)


class Step(NamedTuple):
    lecturer_seconds: float
    last_guest_seconds: float
    most_bytes: int


async def _steps(terminal: Terminal, students: list[AnyStudent]) -> list[Step]:
    def press(key: str) -> tuple[float, float]:
        return time.perf_counter(), terminal.response(key)[0]

    steps = []
    for key in _STEPS:
        for student in students:
            student.bytes_received = 0
        pressed, seconds = await asyncio.to_thread(press, key)
        async with asyncio.timeout(60):
            while not all(student.bytes_received for student in students):
                await asyncio.sleep(0.02)
        last = max((student.received_at for student in students), default=pressed)
        most = max((student.bytes_received for student in students), default=0)
        steps.append(Step(seconds, last - pressed, most))
    return steps


async def _watching() -> list[Row]:
    crowds = {
        "300 watchers": [_USUAL_SIZE] * _WATCHERS,
        "300 watchers of 150 sizes": [(80 + n // 2, 24 + n % 30) for n in range(_WATCHERS)],
    }
    alone: list[Step] = []
    watched: dict[str, list[Step]] = {name: [] for name in crowds}
    with _lecture() as lecture:
        pid = lecture.terminal.process.pid
        await _steps(lecture.terminal, [])
        before = most = _megabytes(pid)
        for _ in range(_ROUNDS):
            for name, sizes in crowds.items():
                alone += await _steps(lecture.terminal, [])
                students = await _arrive(lecture, sizes)
                watched[name] += await _steps(lecture.terminal, students)
                most = max(most, _megabytes(pid))
                await _depart(lecture, students)
    usual = statistics.median(step.lecturer_seconds for step in alone)
    rows: list[Row] = [("Lecturer's key to screen, alone", usual * 1000, "ms", "")]
    for name, steps in watched.items():
        is_one_size = len(set(crowds[name])) == 1
        key = statistics.median(step.lecturer_seconds for step in steps) / usual
        last = statistics.median(step.last_guest_seconds for step in steps) / usual
        sizes_sent = [step.most_bytes for step in steps]
        bytes_target = "≤ 800" if is_one_size else ""
        rows += [
            (f"Lecturer's key with {name}", key, "× alone", "≤ 1.5"),
            ("The last of them has the frame", last, "× alone", "≤ 10" if is_one_size else ""),
            (
                "A step sends one of them (median)",
                statistics.median(sizes_sent),
                "bytes",
                bytes_target,
            ),
            ("The largest step sends one of them", max(sizes_sent), "bytes", bytes_target),
        ]
    return [*rows, ("Memory for each watcher", (most - before) / _WATCHERS, "MB", "≤ 1")]


async def _own_sessions() -> list[Row]:
    async def open_session(student: AnyStudent) -> None:
        await _press(student, "W")
        await student.receive(b"Nobody", seconds=180)

    async def step(student: AnyStudent, t: int, delay: float) -> float:
        await asyncio.sleep(delay)
        pressed = time.perf_counter()
        await _press(student, "right")
        await student.receive(f"t={t}/17".encode())
        return student.received_at - pressed

    with _lecture() as lecture:
        students = await _arrive(lecture, [_USUAL_SIZE] * _SESSIONS)
        started = time.perf_counter()
        await asyncio.gather(*map(open_session, students))
        await asyncio.gather(*(step(student, 2, delay=0) for student in students))
        seconds = time.perf_counter() - started
        waits: list[float] = []
        for t in range(3, 3 + _ROUNDS):
            keys = (step(each, t, 2 * n / _SESSIONS) for n, each in enumerate(students))
            waits += await asyncio.gather(*keys)
        memory = sum(_megabytes(pid, "Pss") for pid in descendants(lecture.terminal.process.pid))
        await _depart(lecture, students)
    slow = statistics.quantiles(waits, n=20)[-1]
    return [
        ("200 own sessions opened together, until all have stepped", seconds, "s", "all usable"),
        ("A step in one, as each steps every 2 s (95th percentile)", slow * 1000, "ms", "≤ 200"),
        ("Memory for each own session", memory / _SESSIONS, "MB", ""),
    ]


async def _coming_and_going() -> list[Row]:
    """Every fifth guest opens a session, and half of those on ssh vanish without a goodbye."""

    async def visit(number: int) -> None:
        student = await _join(lecture, number, (80 + number % 50, 24 + number % 7))
        if number % 5 == 0:
            await _press(student, "W")
            await student.receive(b"Nobody")
        if isinstance(student, Student) and number % 4:
            student.connection.abort()
        await student.leave()

    async def visits(count: int) -> float:
        for start in range(0, count, 10):
            await asyncio.gather(*map(visit, range(start, start + 10)))
            await asyncio.to_thread(lecture.terminal.drain, 0.01)
        await _depart(lecture, [])
        return _megabytes(lecture.terminal.process.pid)

    with _lecture() as lecture:
        before = await visits(100)
        growth = await visits(_VISITS) - before
        # One process is the forkserver.
        left = len(descendants(lecture.terminal.process.pid)) - 1
    return [
        ("Memory gained over 500 joins and leaves", growth, "MB", "≤ 5"),
        ("Own sessions left running after them", left, "processes", "0"),
    ]
