"""Students who join a classroom on this machine, for the benchmark and the tests."""

import asyncio
import json
import re
import secrets
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

import asyncssh
import pyte
from websockets.asyncio import client
from websockets.exceptions import ConnectionClosed

CODE = "open42"


async def connect(
    port: int, code: str = CODE, name: str = "student", **options: object
) -> asyncssh.SSHClientConnection:
    """A connection that reads none of the user's settings or keys."""
    return await asyncssh.connect(
        "127.0.0.1",
        port,
        username=name,
        password=code,
        config=None,
        known_hosts=None,
        client_keys=None,
        agent_path=None,
        gss_host=None,
        **options,
    )


def ssh_command(port: int, home: Path) -> list[str]:
    """The same for OpenSSH's client."""
    options = (
        f"UserKnownHostsFile={home / 'known_hosts'}",
        "GlobalKnownHostsFile=/dev/null",
        "StrictHostKeyChecking=accept-new",
        "IdentityAgent=none",
        "PubkeyAuthentication=no",
        "SendEnv=LANG",
    )
    flags = [f"-o{option}" for option in options]
    return ["ssh", "-F", "/dev/null", *flags, "-p", str(port), "127.0.0.1"]


class Viewer:
    """What a student has been sent, and the screen that it makes."""

    def __init__(self, size: tuple[int, int]) -> None:
        self.received = bytearray()
        # Of the screen and all else, without the wrapping of SSH or of WebSocket.
        self.bytes_received = 0
        self.received_at = 0.0
        self._screen = pyte.Screen(*size)
        self._parser = pyte.ByteStream(self._screen)
        self._parsed = 0

    def _count(self, size: int) -> None:
        self.bytes_received += size
        self.received_at = time.perf_counter()

    @property
    def screen(self) -> str:
        self._parser.feed(bytes(self.received[self._parsed :]))
        self._parsed = len(self.received)
        return "\n".join(row.rstrip() for row in self._screen.display)

    async def expect(self, pattern: str, seconds: float = 30) -> str:
        """Wait until the screen matches a regular expression, and return it."""
        give_up = time.monotonic() + seconds
        while not re.search(pattern, self.screen):
            assert time.monotonic() < give_up, f"no {pattern!r} in:\n{self.screen}"
            await asyncio.sleep(0.01)
        return self.screen

    async def receive(self, text: bytes, seconds: float = 60) -> None:
        """Wait for some bytes, which is far cheaper than reading the screen."""
        async with asyncio.timeout(seconds):
            while text not in self.received:
                await asyncio.sleep(0.005)


class BrowserStudent(Viewer):
    """It speaks as the page does, at a small part of a real browser's cost."""

    def __init__(self, socket: client.ClientConnection, token: str) -> None:
        super().__init__((80, 24))
        self.socket = socket
        self.token = token
        self.description: dict[str, object] = {}
        self.last_words = ""
        self.reading = asyncio.create_task(self._read())

    @classmethod
    async def join(
        cls, url: str, code: str = CODE, token: str = "", **options: object
    ) -> "BrowserStudent":
        socket = await client.connect(
            f"ws{url.removeprefix('http')}socket", proxy=None, open_timeout=60, **options
        )
        student = cls(socket, token or secrets.token_hex(16))
        await student.send("join", code, student.token)
        return student

    async def _read(self) -> None:
        with suppress(ConnectionClosed):
            async for message in self.socket:
                self._count(len(message))
                if isinstance(message, bytes):
                    self.received += message
                else:
                    fields = json.loads(message)
                    self.description |= fields.get("description", {})
                    self.last_words = fields.get("end", "")

    async def send(self, *message: object) -> None:
        await self.socket.send(json.dumps(message))

    async def leave(self) -> None:
        with suppress(ConnectionClosed):
            await self.send("key", "ctrl+c")
        await self.reading


class Student(Viewer, asyncssh.SSHClientSession[bytes]):
    def __init__(self, connection: asyncssh.SSHClientConnection, size: tuple[int, int]) -> None:
        super().__init__(size)
        self.connection = connection

    @classmethod
    async def join(
        cls,
        port: int,
        size: tuple[int, int] = (80, 24),
        name: str = "student",
        env: Mapping[str, str] | None = None,
        window: int = 1 << 21,
        code: str = CODE,
    ) -> "Student":
        student = cls(await connect(port, code, name=name), size)
        await student.connection.create_session(
            lambda: student,
            term_type="xterm",
            term_size=size,
            env=env or {},
            encoding=None,
            window=window,
        )
        return student

    def connection_made(self, chan: asyncssh.SSHClientChannel[bytes]) -> None:
        self.channel = chan

    def data_received(self, data: bytes, datatype: int | None) -> None:
        self.received += data
        self._count(len(data))

    def send(self, keys: str | bytes) -> None:
        self.channel.write(keys.encode() if isinstance(keys, str) else keys)

    def resize(self, width: int, height: int) -> None:
        self._screen.resize(height, width)
        self.channel.change_terminal_size(width, height)

    async def leave(self) -> None:
        self.connection.close()
        await self.connection.wait_closed()


def descendants(pid: int) -> list[int]:
    """The processes under one, from Linux's /proc."""
    children = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            parent = int(stat.read_text().rpartition(")")[2].split()[1])
        except OSError:
            continue
        if parent == pid:
            children.append(int(stat.parent.name))
    return [each for child in children for each in (child, *descendants(child))]
