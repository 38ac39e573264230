"""Commands whose standard output or standard error is full, closed, or no longer read."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from wstui.cli import main
from wstui.cli.commands import COMMANDS

RIGHT = "check figure-3 -T 4 --faults 8"
WRONG = "check figure-3 -T 4 --faults 9"
# Each way of printing that a command has. None of these gives a notice.
PRINTING = [
    "--help",
    "--version",
    "grid --help",
    "figure-3",
    "figure-3 --plain",
    "info figure-3",
    "grid phases",
    "grid figure-3 --format json",
    "curves figure-3 --format svg",
    "faults belady --policy lru --frames 3 --steps --format latex",
    "thrash --programs 1 --ticks 100",
    "sizes figure-3",
    "partition --programs 2 --mean 5 --sigma 1 --block 6",
    "generate",
    "learn --list",
    "practice --plain",
    RIGHT,
    WRONG,
    "glossary",
    "worksheet --questions 1",
]
needs_full_device = pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
UNWRITABLE = [pytest.param(">/dev/full", marks=needs_full_device), ">&-"]


class FailingStream(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.number = number

    def write(self, text):
        raise OSError(self.number, os.strerror(self.number))


def in_shell(line, unbuffered=""):
    return subprocess.run(
        ["sh", "-c", f'"$0" -m wstui {line}', sys.executable],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        env={**os.environ, "PYTHONUNBUFFERED": unbuffered},
        timeout=60,
    )


@pytest.mark.parametrize("line", PRINTING + [f"{name} --help" for name in COMMANDS])
def test_every_command_reports_a_full_disk(capsys, monkeypatch, tmp_path, line):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "stdout", FailingStream(errno.ENOSPC))
    assert main(line.split()) == 2
    reason = os.strerror(errno.ENOSPC)
    assert capsys.readouterr().err == f"wstui: cannot write to standard output: {reason}\n"


@pytest.mark.posix
@pytest.mark.parametrize("redirection", UNWRITABLE)
@pytest.mark.parametrize(
    "line",
    ["--help", WRONG, "grid phases", "serve --headless --port 0", "generate -o /dev/stdout"],
)
def test_unwritable_output_gives_one_message_and_status_2(line, redirection):
    result = in_shell(f"{line} {redirection}")
    assert result.returncode == 2
    assert result.stderr.startswith("wstui: cannot write to standard output: ")
    assert result.stderr.count("\n") == 1


@pytest.mark.posix
@pytest.mark.parametrize("redirection", UNWRITABLE)
@pytest.mark.parametrize(
    ("line", "status"),
    [("check 1-3,1 -T 4 --faults 3", 0), ("check 1-3,1 -T 4 --faults 1", 1), ("grid", 2)],
)
def test_unwritable_errors_change_neither_status_nor_output(line, status, redirection):
    usual = in_shell(line)
    assert usual.stderr
    result = in_shell(f"{line} 2{redirection}")
    assert (result.returncode, result.stdout) == (status, usual.stdout)


@pytest.mark.posix
@pytest.mark.parametrize("redirection", UNWRITABLE)
def test_with_nowhere_to_write_the_status_is_still_2(redirection):
    assert in_shell(f"{RIGHT} <&- {redirection} 2{redirection}").returncode == 2


@pytest.mark.posix
def test_a_command_that_prints_no_result_needs_no_output(tmp_path):
    assert in_shell(f"generate --length 5 -o '{tmp_path}/made' >&- 2>&-").returncode == 0
    assert "Saved" not in (tmp_path / "made").read_text()


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize(("line", "status"), [("grid phases", 0), ("--help", 0), (WRONG, 1)])
def test_a_closed_pipe_is_quiet_and_keeps_the_verdict(line, status, unbuffered):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        result = subprocess.run(
            [sys.executable, "-m", "wstui", *line.split()],
            stdout=pipe,
            stderr=subprocess.PIPE,
            env={**os.environ, "PYTHONUNBUFFERED": unbuffered},
        )
    assert (result.returncode, result.stderr) == (status, b"")


@pytest.mark.parametrize(("platform", "status"), [("win32", 0), ("linux", 2)])
def test_error_22_is_a_closed_pipe_only_on_windows(monkeypatch, platform, status):
    assert main(["glossary"]) == 0  # so that nothing is first imported as if on another system
    monkeypatch.setattr(sys, "stdout", FailingStream(errno.EINVAL))
    monkeypatch.setattr(sys, "platform", platform)
    assert main(["glossary"]) == status
