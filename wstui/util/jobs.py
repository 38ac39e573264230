"""Runs the app's long work on one background thread, so that keys are answered at once.

`JobRunner.start(label, work)` returns a `Job`. Read its `progress`, wait for `finished`, and then
call `result()`; or set `cancelled`. Jobs take turns, so a long one does not hold up a short one.
"""

import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any, Generic

from wstui.util.progress import Result, Work

_SECONDS_PER_TURN = 0.03
_SECONDS_BETWEEN_REPORTS = 0.1
_THREAD_SWITCH_SECONDS = 0.0005


def switch_threads_often() -> None:
    """Python's default of every 5 ms makes each key wait its turn behind background work."""
    sys.setswitchinterval(_THREAD_SWITCH_SECONDS)


class Job(Generic[Result]):
    """Work that has been started. A job that is cancelled never becomes `finished`."""

    def __init__(self, label: str, work: Work[Result]) -> None:
        self.label = label
        self.progress = 0.0
        self.cancelled = False
        self.finished = threading.Event()
        # While a frame is waiting for it, its end needs no report, which would cost another frame.
        self.is_awaited = False
        self._work = work
        self._error: Exception | None = None

    def wait(self, seconds: float) -> None:
        """Look at `finished` afterwards: an end that came during the wait is not reported."""
        self.is_awaited = True
        self.finished.wait(seconds)
        self.is_awaited = False

    def result(self) -> Result:
        """Return what the finished work returned, or raise what it raised."""
        if self._error:
            raise self._error.with_traceback(None)
        return self._result

    def take_turn(self) -> bool:
        """Work for a moment. Returns whether there is more to do."""
        deadline = time.monotonic() + _SECONDS_PER_TURN
        try:
            while not self.cancelled:
                self.progress = next(self._work)
                if time.monotonic() > deadline:
                    return True
            self._work.close()
            return False
        except StopIteration as stop:
            self._result: Result = stop.value
        except Exception as error:
            self._error = error
        self.finished.set()
        return False


class JobRunner:
    """Runs jobs in turn, on a thread that exists only while there are any.

    `report` is called on that thread when a job ends, and now and then while one makes progress.
    """

    def __init__(self, report: Callable[[], None]) -> None:
        self._report = report
        self._jobs: deque[Job[Any]] = deque()
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    @property
    def is_current_thread(self) -> bool:
        """Whether the caller is itself running inside a job."""
        return threading.current_thread() is self._thread

    def start(self, label: str, work: Work[Result]) -> Job[Result]:
        job = Job(label, work)
        with self._lock:
            # The newest job goes first, since it is the one that the user is waiting for.
            self._jobs.appendleft(job)
            if self._thread is None:
                self._thread = threading.Thread(target=self._run, name="wstui-work", daemon=True)
                self._thread.start()
        return job

    def _run(self) -> None:
        last_report = time.monotonic()
        while job := self._next_job():
            unfinished = job.take_turn()
            if unfinished:
                self._jobs.append(job)
            elif job.is_awaited:
                continue
            if not unfinished or time.monotonic() - last_report > _SECONDS_BETWEEN_REPORTS:
                last_report = time.monotonic()
                self._report()

    def _next_job(self) -> Job[Any] | None:
        with self._lock:
            if self._jobs:
                return self._jobs.popleft()
            self._thread = None
            return None
