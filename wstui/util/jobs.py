"""One thread that takes turns at all the app's long work, so that keys are never kept waiting."""

import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Generic

from wstui.util.progress import Result, Work

_TURN = 0.03
_REPORT_EVERY = 0.1


class Job(Generic[Result]):
    """A piece of work on its way."""

    def __init__(self, label: str, work: Work[Result]) -> None:
        self.label = label
        self.progress = 0.0
        self.cancelled = False
        self.finished = threading.Event()
        self._work = work
        self._error: Exception | None = None

    def result(self) -> Result:
        """What the finished work returned; or what it raised, raised again."""
        if self._error:
            raise self._error.with_traceback(None)
        return self._result

    def take_turn(self) -> bool:
        """Work for a moment. Returns whether there is more to do."""
        deadline = time.monotonic() + _TURN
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
    """Drives jobs. `report` is called, on the runner's thread, when there is news to show."""

    def __init__(self, report: Callable[[], None]) -> None:
        self._report = report
        self._jobs: deque[Job[object]] = deque()
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    @property
    def is_current_thread(self) -> bool:
        return threading.current_thread() is self._thread

    def start(self, label: str, work: Work[Result]) -> Job[Result]:
        job = Job(label, work)
        with self._lock:
            self._jobs.appendleft(job)  # type: ignore[arg-type]
            if self._thread is None:
                self._thread = threading.Thread(target=self._run, name="wstui-work", daemon=True)
                self._thread.start()
        return job

    def _run(self) -> None:
        reported = time.monotonic()
        while job := self._next():
            unfinished = job.take_turn()
            if unfinished:
                self._jobs.append(job)
            if not unfinished or time.monotonic() - reported > _REPORT_EVERY:
                reported = time.monotonic()
                self._report()

    def _next(self) -> Job[object] | None:
        with self._lock:
            if self._jobs:
                return self._jobs.popleft()
            self._thread = None
            return None
