"""Where workers come from: one clean process that has imported the app, and forks on request.

It is started afresh, so it has none of the lecturer's memory, environment or open files. Forking
makes a worker in milliseconds, and the workers share most of their memory. `ForkServer` is the
classroom's handle on that process, which runs this module as its main program.
"""

import asyncio
import gc
import os
import signal
import socket
import struct
import subprocess
import sys
from collections import deque
from contextlib import suppress

# A worker's number. With a socket it asks for that worker to start; without one, to stop.
_REQUEST = struct.Struct("Q")
# The fork server sends this for each socket that it has received.
_ACKNOWLEDGEMENT = b"A"
_WAIT_SECONDS = 2
# Workers give way to the lecturer.
_NICENESS = 10


class ForkServer:
    """Use it inside a running event loop."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._workers_started = 0
        # macOS may lose a socket that its sender closes before it has been received. So each is
        # kept until it is acknowledged. Waiting for that would hold up the lecturer's keys.
        self._unacknowledged: deque[socket.socket] = deque()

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
        asyncio.get_running_loop().add_reader(self._requests, self._read_acknowledgement)

    def start_worker(self) -> tuple[int, socket.socket]:
        """A new worker's number, and the channel to it. Raises OSError if there can be none."""
        self.prepare()
        self._workers_started += 1
        number = self._workers_started
        ours, theirs = socket.socketpair()
        try:
            socket.send_fds(self._requests, [_REQUEST.pack(number)], [theirs.fileno()])
        except OSError:
            ours.close()
            theirs.close()
            raise
        self._unacknowledged.append(theirs)
        return number, ours

    def _read_acknowledgement(self) -> None:
        received = b""
        with suppress(OSError):
            received = self._requests.recv(len(_ACKNOWLEDGEMENT))
        if received and self._unacknowledged:
            self._unacknowledged.popleft().close()
        elif not received:
            # The process has died. The guests who were waiting for it see their channels close.
            self.close()

    def stop_worker(self, number: int) -> None:
        # If the fork server has gone, the worker ends by itself when its channel is closed.
        with suppress(OSError):
            self._requests.sendall(_REQUEST.pack(number))

    def close(self) -> None:
        process = self._process
        if process is None:
            return
        self._process = None
        asyncio.get_running_loop().remove_reader(self._requests)
        self._requests.close()
        while self._unacknowledged:
            self._unacknowledged.popleft().close()
        try:
            # It ends its workers first, if it has made any.
            process.wait(_WAIT_SECONDS if self._workers_started else 0)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _environment() -> dict[str, str]:
    return {
        "PYTHONPATH": os.pathsep.join(os.path.realpath(folder) for folder in sys.path),
        "HOME": os.devnull,
        "LANG": "C.UTF-8",
        # Each further thread or arena would reserve a share of a worker's limit on memory.
        "OPENBLAS_NUM_THREADS": "1",
        "MALLOC_ARENA_MAX": "1",
    }


def _serve_requests() -> None:
    from wstui.classroom.workers import process

    os.nice(_NICENESS)
    process.warm_up()
    # The collector would otherwise write to every shared page, and so unshare it.
    gc.freeze()
    requests = socket.socket(fileno=0)
    requests.setblocking(True)
    # The process id of each worker, by its number.
    workers: dict[int, int] = {}
    try:
        while True:
            request, descriptors, _, _ = socket.recv_fds(requests, _REQUEST.size, 1)
            if not request:
                break
            (number,) = _REQUEST.unpack(request)
            if descriptors:
                # If no process can be had, the server sees the channel close.
                with socket.socket(fileno=descriptors[0]) as channel, suppress(OSError):
                    requests.sendall(_ACKNOWLEDGEMENT)
                    workers[number] = os.fork()
                    if workers[number] == 0:
                        try:
                            requests.close()
                            process.run(channel)
                        finally:
                            os._exit(1)
            elif number in workers:
                _kill(workers.pop(number))
    finally:
        for pid in workers.values():
            _kill(pid)


def _kill(pid: int) -> None:
    """A worker is waited for nowhere else, so its id cannot have passed to another process."""
    os.kill(pid, signal.SIGKILL)
    os.waitpid(pid, 0)


if __name__ == "__main__":
    _serve_requests()
