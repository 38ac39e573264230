"""Where own copies come from: one clean process that has imported the app, and forks on request.

It is started afresh, so it has none of the lecturer's memory, environment or open files. Forking
makes a copy in milliseconds, and the copies share most of their memory.
"""

import gc
import os
import signal
import socket
import struct
import subprocess
import sys
from contextlib import suppress

# A copy's number. With a socket it asks for that copy to start; without one, to end.
_REQUEST = struct.Struct("Q")
_WAIT_SECONDS = 2


class ForkServer:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._started = 0

    def prepare(self) -> None:
        """Start the process, unless it is running."""
        if self._process and self._process.poll() is None:
            return
        self.close()
        self._requests, theirs = socket.socketpair()
        self._requests.settimeout(_WAIT_SECONDS)
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-B", "-P", "-m", __name__],
                stdin=theirs.fileno(),
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                cwd="/",
                env=_environment(),
                start_new_session=True,
            )

    def start(self) -> tuple[int, socket.socket]:
        """A new copy's number, and the line to it."""
        self.prepare()
        self._started += 1
        number, (ours, theirs) = self._started, socket.socketpair()
        with theirs:
            socket.send_fds(self._requests, [_REQUEST.pack(number)], [theirs.fileno()])
        return number, ours

    def end(self, number: int) -> None:
        # If the forkserver has gone, the copy ends by itself when its line is closed.
        with suppress(OSError):
            self._requests.sendall(_REQUEST.pack(number))

    def close(self) -> None:
        if process := self._process:
            self._process = None
            self._requests.close()
            try:
                # It ends its copies first, if it has made any.
                process.wait(_WAIT_SECONDS if self._started else 0)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def _environment() -> dict[str, str]:
    return {
        "PYTHONPATH": os.pathsep.join(os.path.realpath(folder) for folder in sys.path),
        "HOME": os.devnull,
        "LANG": "C.UTF-8",
        # Each further thread or arena would reserve a share of a copy's limit on memory.
        "OPENBLAS_NUM_THREADS": "1",
        "MALLOC_ARENA_MAX": "1",
    }


def _fork_on_request() -> None:

    os.nice(10)
    process.warm_up()
    # The collector would otherwise write to every shared page, and so unshare it.
    gc.freeze()
    requests, children = socket.socket(fileno=0), dict[int, int]()
    requests.setblocking(True)
    try:
        while (received := socket.recv_fds(requests, _REQUEST.size, 1))[0]:
            (number,), lines = _REQUEST.unpack(received[0]), received[1]
            if lines:
                # If no process can be had, the server sees the line close.
                with socket.socket(fileno=lines[0]) as line, suppress(OSError):
                    children[number] = os.fork()
                    if children[number] == 0:
                        try:
                            requests.close()
                            process.run(line)
                        finally:
                            os._exit(1)
            elif number in children:
                _end(children.pop(number))
    finally:
        for child in children.values():
            _end(child)


def _end(child: int) -> None:
    """A child is waited for nowhere else, so its id cannot have passed to another process."""
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)


if __name__ == "__main__":
    _fork_on_request()
