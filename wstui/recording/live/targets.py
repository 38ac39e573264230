"""What is watched: a process that was running already, or a command that wstui starts.

Both are a `Target`, which tells the sampler which process to measure. Only a `StartedCommand` has
any code that sends a signal, so a process that wstui did not start cannot be ended by it.
"""

import ctypes
import os
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Protocol

from wstui.recording.live.process import (
    PAGE_BYTES,
    Process,
    ProcessGoneError,
    parse_status,
    process_of_thread,
)
from wstui.util.errors import InputError

# Another process takes over only when it is this many times as busy, so that two busy ones do not
# take turns and spoil each other's windows.
_TAKEOVER_RATIO = 4
_LEAST_TAKEOVER_SECONDS = 0.002
# CPU time moves in steps of a few milliseconds, so a comparison needs many of them.
_SECONDS_BETWEEN_COMPARISONS = 0.05
_SECONDS_TO_END_CLEANLY = 2.0
_EXIT_POLL_SECONDS = 0.01
_PR_SET_PDEATHSIG = 1


class Target(Protocol):
    pid: int
    # How many processes it has, beside the one that is measured.
    other_processes: int

    def process(self) -> Process | None:
        """The process to measure now, or None when there is none left."""

    def ending(self) -> str:
        """A sentence on how it ended, once `process` has returned None."""

    def final_peak_pages(self) -> int:
        """After `ending`, the peak of the process `pid` if it ran alone. 0 if that is not known."""

    def close(self) -> None:
        """Let go of it. Closing twice does no harm."""


class ExistingProcess:
    """Exactly the process with this number. Raises an InputError if it cannot be watched."""

    other_processes = 0

    def __init__(self, pid: int) -> None:
        self.pid = process_of_thread(pid)
        self._process: Process | None = None
        try:
            self._process = Process(self.pid)
            self._process.check_permission()
        except ProcessGoneError:
            self.close()
            raise InputError(
                f"there is no process {pid} running: it has exited, or the number is wrong"
            ) from None
        except InputError:
            self.close()
            raise

    def process(self) -> Process | None:
        return self._process if self._process and self._process.is_running() else None

    def ending(self) -> str:
        return f"Process {self.pid} has exited."

    def final_peak_pages(self) -> int:
        return 0

    def close(self) -> None:
        if self._process:
            self._process.close()
            self._process = None


class StartedCommand:
    """A command and all the processes that it starts. The busiest of them is the one measured.

    `stdin` and `output` are file descriptors. Raises an InputError if the command cannot be run.
    """

    def __init__(self, words: Sequence[str], stdin: int, output: int) -> None:
        try:
            # In a session of its own it cannot draw on the terminal, and its children can be found.
            self._child = subprocess.Popen(
                words,
                stdin=stdin,
                stdout=output,
                stderr=output,
                start_new_session=True,
                preexec_fn=_death_with_parent(),
            )
        except OSError as error:
            raise InputError(f"cannot run {words[0]}: {_why_not_run(words[0], error)}") from None
        self.pid = self._child.pid
        self.other_processes = 0
        # Whether closing found it still running.
        self.was_cut_short = False
        # After closing, the largest resident size of any one of its processes, or 0 if unknown.
        self.peak_pages = 0
        with closing(Process(os.getpid())) as wstui:
            self._pages_of_wstui = wstui.peak_pages()
        self._has_run_alone = True
        self._measured = self.pid
        self._next_comparison = 0.0
        self._members: dict[int, Process] = {}
        self._cpu_seconds: dict[int, float] = {}
        # Every process of the system that has been looked at, so that none is looked at twice.
        self._seen: set[int] = set()

    def process(self) -> Process | None:
        measured = self._members.get(self._measured)
        if measured and measured.is_running() and time.monotonic() < self._next_comparison:
            return measured
        self._next_comparison = time.monotonic() + _SECONDS_BETWEEN_COMPARISONS
        self._update_members()
        if not self._members:
            return None
        self.other_processes = len(self._members) - 1
        self._choose_member()
        return self._members[self._measured]

    def _choose_member(self) -> None:
        recent = self._recent_cpu_seconds()
        busiest = max(recent, key=recent.__getitem__)
        if self._measured not in recent:
            self._measured = busiest
        elif recent[busiest] > _TAKEOVER_RATIO * recent[self._measured] + _LEAST_TAKEOVER_SECONDS:
            # A helper that may not be watched, such as sudo, is passed over.
            with suppress(InputError, ProcessGoneError):
                self._members[busiest].check_permission()
                self._measured = busiest

    def _update_members(self) -> None:
        for pid, member in list(self._members.items()):
            if not member.is_running():
                self._members.pop(pid).close()
        self._add_new_members()
        if not self._members:
            # The last one may have started another, and exited, while the list was being read.
            self._add_new_members()

    def _add_new_members(self) -> None:
        names = os.listdir("/proc")  # noqa: PTH208
        present = {int(name) for name in names if name.isdigit()}
        for pid in sorted(present - self._seen):
            with suppress(OSError, InputError, ProcessGoneError):
                status = parse_status(Path(f"/proc/{pid}/stat").read_bytes())
                if status.session == self.pid or status.parent in self._members:
                    self._add_member(pid)
        self._seen = present

    def _add_member(self, pid: int) -> None:
        if pid != self.pid:
            self._has_run_alone = False
        member = Process(pid)
        if member.is_running():
            self._members[pid] = member
        else:
            member.close()

    def _recent_cpu_seconds(self) -> dict[int, float]:
        """For each member, how long it has run since this was last asked."""
        before = self._cpu_seconds
        self._cpu_seconds = {pid: before.get(pid, 0) for pid in self._members}
        for pid, member in self._members.items():
            with suppress(ProcessGoneError):
                self._cpu_seconds[pid] = member.cpu_seconds()
        return {pid: now - before.get(pid, 0) for pid, now in self._cpu_seconds.items()}

    def ending(self) -> str:
        # It is left uncollected until `close`, so that no other process can get its number.
        result = os.waitid(os.P_PID, self.pid, os.WEXITED | os.WNOWAIT)
        assert result is not None
        if result.si_code == os.CLD_EXITED:
            return f"The command exited with status {result.si_status}."
        reason = signal.strsignal(result.si_status)
        return f"The command was ended by signal {result.si_status} ({reason})."

    def final_peak_pages(self) -> int:
        self.close()
        return self.peak_pages if self._has_run_alone else 0

    def close(self) -> None:
        """End whatever is left of the command: by asking first, and then by force."""
        if self._child.returncode is not None:
            return
        try:
            self._update_members()
            self.was_cut_short = bool(self._members)
            self._send(signal.SIGTERM)
            # A stopped process acts on nothing until it is continued.
            self._send(signal.SIGCONT)
            self._wait_for_members()
        finally:
            self._send(signal.SIGKILL)
            self._wait_for_members()
            self._collect()

    def _collect(self) -> None:
        pid, status, usage = os.wait4(self.pid, os.WNOHANG)
        if not pid:
            return
        self._child.returncode = os.waitstatus_to_exitcode(status)
        peak_pages = usage.ru_maxrss * 1024 // PAGE_BYTES
        # The command began as a copy of wstui, and Linux counts that copy in its peak.
        if peak_pages > self._pages_of_wstui:
            self.peak_pages = peak_pages

    @property
    def survivors(self) -> list[int]:
        """After closing, the processes that could not be ended, such as one that runs as root."""
        return list(self._members)

    def _wait_for_members(self) -> None:
        deadline = time.monotonic() + _SECONDS_TO_END_CLEANLY
        while self._members and time.monotonic() < deadline:
            time.sleep(_EXIT_POLL_SECONDS)
            self._update_members()
        if not self._members:
            # A process gives up its memory a moment before it can be collected.
            os.waitid(os.P_PID, self.pid, os.WEXITED | os.WNOWAIT)

    def _send(self, number: int) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, number)
        for pid, member in self._members.items():
            with suppress(ProcessLookupError, PermissionError):
                if member.is_running() and os.getpgid(pid) != self.pid:
                    os.kill(pid, number)


def _death_with_parent() -> Callable[[], None]:
    """A function for the child to call, so that it ends even if wstui is killed outright."""
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))


def _why_not_run(program: str, error: OSError) -> str:
    if not isinstance(error, FileNotFoundError):
        return (error.strerror or str(error)).lower()
    if not Path(program).is_file():
        return "there is no such program"
    if "/" in program:
        return "the interpreter that it asks for is missing"
    return f"to run the file in this folder, write ./{program}"
