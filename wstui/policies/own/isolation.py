"""Runs work on a user's policy in a process of its own.

    totals = yield from run_isolated(source, some_work, argument)

A policy that prints, exits, crashes or never returns then cannot harm the app. Closing the work
ends the process. Each piece of work has a new process, which starts from the first reference.
"""

import os
import pickle
import queue
import random
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import FrameType
from typing import IO, Any, TypeVarTuple

from wstui.policies.errors import PolicyError, describe_error, located
from wstui.policies.own.source import PolicySource
from wstui.util.errors import InputError
from wstui.util.progress import Result, Work, finish

Arguments = TypeVarTuple("Arguments")

# One call of a policy's method may take this long.
STUCK_SECONDS = 5.0
_POLL_SECONDS = 0.01
_WATCH_SECONDS = 0.1


def run_isolated(
    source: PolicySource, work: Callable[[*Arguments], Work[Result]], *arguments: *Arguments
) -> Work[Result]:
    """What `work(*arguments)` returns. They and the result must be values that pickle can send."""
    child = subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as child; child.serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=_environment(),
    )
    replies: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    request = (source.path, STUCK_SECONDS, work, arguments)
    threading.Thread(target=_converse, args=(child, request, replies), daemon=True).start()
    done = 0.0
    try:
        while True:
            with suppress(queue.Empty):
                kind, value = replies.get(timeout=_POLL_SECONDS)
                if kind == "result":
                    result: Result = value
                    return result
                if kind == "error":
                    raise PolicyError(value)
                if kind == "ended":
                    raise located(source.path, None, "Python stopped while running this policy")
                done = value
            yield done
    finally:
        child.kill()
        child.wait()


def _environment() -> dict[str, str]:
    package_folder = str(Path(__file__).parents[3])
    search_path = filter(None, [os.environ.get("PYTHONPATH"), package_folder])
    return {
        **os.environ,
        "PYTHONPATH": os.pathsep.join(search_path),
        # Two runs of one policy must agree, even if it depends on the order of a set.
        "PYTHONHASHSEED": "0",
        "OPENBLAS_NUM_THREADS": "1",
    }


def _converse(
    child: "subprocess.Popen[bytes]", request: object, replies: "queue.SimpleQueue[tuple[str, Any]]"
) -> None:
    """Send the request and pass on the replies. It has a thread, since pipes block."""
    assert child.stdin and child.stdout
    with suppress(Exception), child.stdin, child.stdout:
        pickle.dump(request, child.stdin, pickle.HIGHEST_PROTOCOL)
        child.stdin.flush()
        while True:
            replies.put(pickle.load(child.stdout))
    replies.put(("ended", None))


def serve() -> None:
    """The child's whole life: take one request, and reply with progress and then a result."""
    requests = _take_over(0, "rb")
    replies = _take_over(1, "wb")
    lock = threading.Lock()

    def send(kind: str, value: object) -> None:
        data = pickle.dumps((kind, value), pickle.HIGHEST_PROTOCOL)
        with lock:
            replies.write(data)
            replies.flush()

    path, stuck_seconds, work, arguments = pickle.load(requests)
    threading.Thread(target=_end_with_parent, args=(requests,), daemon=True).start()
    threading.Thread(target=_watch, args=(path, stuck_seconds, send), daemon=True).start()
    random.seed(0)
    try:
        send("result", finish(work(*arguments), lambda done: send("progress", done)))
    except InputError as error:
        send("error", str(error))
    except BaseException as error:
        send("error", str(located(path, None, describe_error(error))))
    os._exit(0)


def _take_over(descriptor: int, mode: str) -> IO[bytes]:
    """Keep a standard stream for messages, so that the policy's print and input cannot reach it."""
    private = os.fdopen(os.dup(descriptor), mode)
    os.dup2(os.open(os.devnull, os.O_RDWR), descriptor)
    return private


def _end_with_parent(requests: IO[bytes]) -> None:
    if sys.platform == "win32":
        # There, a read that is waiting on a pipe can keep a library from loading.
        _wait_for_windows_parent(requests)
    else:
        requests.read()
    os._exit(1)


def _wait_for_windows_parent(requests: IO[bytes]) -> None:
    if sys.platform == "win32":
        import _winapi
        import msvcrt

        with suppress(OSError):
            while True:
                _winapi.PeekNamedPipe(msvcrt.get_osfhandle(requests.fileno()), 0)
                time.sleep(_WATCH_SECONDS)


def _watch(path: str, stuck_seconds: float, send: Callable[[str, object], None]) -> None:
    """Report a call into the policy's file that has not returned in time."""
    watched: FrameType | None = None
    since = time.monotonic()
    while True:
        time.sleep(_WATCH_SECONDS)
        calls = _calls_in(path)
        if not calls or calls[-1] is not watched:
            watched = calls[-1] if calls else None
            since = time.monotonic()
        elif time.monotonic() - since > stuck_seconds:
            t = getattr(calls[-1].f_locals.get("self"), "t", None)
            problem = f"the policy has not returned after {stuck_seconds:g} seconds"
            when = f"at reference {t}" if t else ""
            send("error", str(located(path, calls[0].f_lineno, problem, when)))
            os._exit(1)


def _calls_in(path: str) -> list[FrameType]:
    """The main thread's calls that are running code from this file, the innermost first."""
    innermost = sys._current_frames().get(threading.main_thread().ident or 0)
    calls = traceback.walk_stack(innermost) if innermost else ()
    return [call for call, _ in calls if call.f_code.co_filename == path]
