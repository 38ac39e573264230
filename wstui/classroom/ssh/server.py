"""The SSH server. asyncssh refuses whatever is not allowed here: sftp, forwarding, agents, X11."""

import asyncio
import gc
import inspect
import resource
import socket
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import asyncssh
import asyncssh.auth
import asyncssh.connection

from wstui.classroom.auth import USUAL_NAME, normalized
from wstui.classroom.room import Room
from wstui.classroom.ssh.channel import SshChannel
from wstui.util.errors import InputError
from wstui.util.paths import data_path
from wstui.util.storage import AlreadyExistsError, saving

_BANNER = "This is a wstui classroom. The password is the code that your lecturer shows.\r\n"
_ROSTER_BANNER = (
    "This is a wstui classroom. The password is your personal code.\r\n"
    "Your answers will be recorded for your lecturer.\r\n"
)
# A guest who has vanished is dropped after this many unanswered calls, this many seconds apart.
_KEEPALIVE_CALLS = 4
_KEEPALIVE_SECONDS = 30
# Clients prefer ChaCha20, with which asyncssh takes twice as long to send a class its frames.
_CIPHERS = ("aes128-gcm@openssh.com", "aes256-gcm@openssh.com", "aes128-ctr", "aes256-ctr")
_FAREWELL_SECONDS = 1.0
_FILES_WANTED = 4096
_DEPARTURES_PER_COLLECTION = 25


def host_key() -> asyncssh.SSHKey:
    """Made once, so that a student's ssh knows the classroom again next week."""
    path = data_path("ssh_host_ed25519_key")
    try:
        if not path.exists():
            _make_key(path)
        if path.stat().st_mode & 0o077:
            path.chmod(0o600)
        return asyncssh.import_private_key(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot keep the host key in {path}: {error.strerror}") from error
    except ValueError as error:
        raise InputError(f"the host key {path} is damaged. Delete it to get a new one.") from error


def _make_key(path: Path) -> None:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with suppress(AlreadyExistsError), saving(path, mode=0o600) as file:
        file.write(asyncssh.generate_private_key("ssh-ed25519").export_private_key())


class SshServer:
    """Lets ssh clients into a room, from `open` until `close`."""

    def __init__(self, room: Room) -> None:
        self.room = room
        self.clients: set[SshClient] = set()
        self._departures = 0

    async def open(self, listener: socket.socket, key: asyncssh.SSHKey) -> None:
        _allow_many_files()
        _accept_any_name()
        self._acceptor = await asyncssh.listen(
            sock=listener,
            backlog=self.room.limits.arrivals,
            server_factory=partial(SshClient, self),
            server_host_keys=[key],
            config=None,
            encoding=None,
            line_editor=False,
            agent_forwarding=False,
            x11_forwarding=False,
            gss_host=None,
            kbdint_auth=False,
            encryption_algs=_CIPHERS,
            compression_algs=["none"],
            # Small, so that little of a flood of keys is ever held.
            window=32_768,
            max_pktsize=4096,
            login_timeout=0,
            keepalive_interval=_KEEPALIVE_SECONDS,
            keepalive_count_max=_KEEPALIVE_CALLS,
            **_without_own_limits(),
        )

    async def close(self) -> None:
        """Close the room first. Each guest's ssh is given a moment to hang up by itself."""
        self._acceptor.close()
        with suppress(TimeoutError):
            async with asyncio.timeout(_FAREWELL_SECONDS):
                for client in list(self.clients):
                    await client.connection.wait_closed()
        for client in list(self.clients):
            client.visitor.dismiss("The class has ended.")
        await asyncio.sleep(0)

    def forget(self, client: "SshClient") -> None:
        self.clients.discard(client)
        # A closed connection is a cycle of objects, and Python would let hundreds pile up.
        self._departures += 1
        if self._departures % _DEPARTURES_PER_COLLECTION == 0:
            gc.collect()


class SshClient(asyncssh.SSHServer):
    """One client's connection. asyncssh makes one of these for each, and calls its methods."""

    def __init__(self, server: SshServer) -> None:
        self._server = server
        self._room = server.room
        self._channels: set[SshChannel] = set()

    def connection_made(self, conn: asyncssh.SSHServerConnection) -> None:
        self.connection = conn
        self.visitor = self._room.lobby.enter(
            partial(conn.disconnect, asyncssh.DISC_BY_APPLICATION)
        )
        self._server.clients.add(self)

    def connection_lost(self, exc: Exception | None) -> None:
        self.visitor.leave()
        self._server.forget(self)

    def begin_auth(self, username: str) -> bool:
        has_roster = self._room.lobby.code.has_roster
        self.connection.send_auth_banner(_ROSTER_BANNER if has_roster else _BANNER)
        return True

    def password_auth_supported(self) -> bool:
        return True

    async def validate_password(self, username: str, password: str) -> bool:
        address, *_ = self.connection.get_extra_info("peername", ("",))
        return await self.visitor.check_code(password, username, address)

    def session_requested(self) -> SshChannel | bool:
        # A channel takes memory even if it never joins the room.
        if len(self._channels) >= self._room.limits.connections_per_visitor:
            return False
        channel = SshChannel(self._room, self.visitor, on_closed=self._channels.discard)
        self._channels.add(channel)
        return channel


def _without_own_limits() -> dict[str, Any]:
    """The lobby limits who is joining. Newer versions of asyncssh would do so too, more strictly.

    They drop connections at random once ten are waiting, as they are while a class types the code.
    """
    options = inspect.signature(asyncssh.SSHServerConnectionOptions.prepare).parameters
    return {name: None for name in ("max_startups", "max_auth_tries") if name in options}


def _accept_any_name() -> None:
    """asyncssh cuts off a name or a password that breaks SASLprep's rules, and has no setting.

    A Hebrew or Arabic name that ends in a digit breaks them. It also fails on an empty name.
    """
    vars(asyncssh.connection)["saslprep"] = lambda name: normalized(name) or USUAL_NAME
    vars(asyncssh.auth)["saslprep"] = normalized


def _allow_many_files() -> None:
    """Each guest is an open file, and some systems start with room for 256."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < _FILES_WANTED:
        wanted = _FILES_WANTED if hard == resource.RLIM_INFINITY else min(_FILES_WANTED, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
