"""SSH itself. Whatever is not allowed here, asyncssh refuses: sftp, forwarding, agents and X11."""

import asyncio
import gc
import resource
import socket
from contextlib import suppress
from functools import partial

import asyncssh

from wstui.classroom.auth import Code
from wstui.classroom.room import Room
from wstui.classroom.screens.poll import Voter
from wstui.classroom.ssh.channel import SshChannel

_BANNER = "This is a wstui classroom. The password is the code that your lecturer shows.\r\n"
# A guest who has vanished is dropped after this many unanswered calls, this many seconds apart.
_CALLS, _CALL_SECONDS = 4, 30
_FAREWELL_SECONDS = 1.0
_FILES_WANTED = 4096
_DEPARTURES_A_COLLECTION = 25


class Server:
    def __init__(self, room: Room, code: Code) -> None:
        self.room, self.code = room, code
        self.visitors: set[Visitor] = set()
        # Those with no seat, the oldest first.
        self.arrivals: dict[Visitor, asyncio.TimerHandle] = {}
        self._departures = 0

    async def open(self, listener: socket.socket, key: asyncssh.SSHKey) -> None:
        _allow_many_files()
        self._acceptor = await asyncssh.listen(
            sock=listener,
            backlog=self.room.limits.arrivals,
            server_factory=partial(Visitor, self),
            server_host_keys=[key],
            config=None,
            encoding=None,
            line_editor=False,
            agent_forwarding=False,
            x11_forwarding=False,
            gss_host=None,
            kbdint_auth=False,
            compression_algs=["none"],
            # Small, so that little of a flood of keys is ever held.
            window=32_768,
            max_pktsize=4096,
            login_timeout=0,
            keepalive_interval=_CALL_SECONDS,
            keepalive_count_max=_CALLS,
        )

    async def close(self) -> None:
        """Say goodbye, and give each guest's ssh a moment to hang up by itself."""
        self._acceptor.close()
        for visitor in list(self.arrivals):
            visitor.dismiss("The class has ended.")
        self.room.close()
        with suppress(TimeoutError):
            async with asyncio.timeout(_FAREWELL_SECONDS):
                for visitor in list(self.visitors):
                    await visitor.connection.wait_closed()
        for visitor in list(self.visitors):
            visitor.dismiss("The class has ended.")
        await asyncio.sleep(0)

    def await_seat(self, visitor: "Visitor") -> None:
        limits = self.room.limits
        if len(self.arrivals) >= limits.arrivals:
            next(iter(self.arrivals)).dismiss("Too many are joining at once. Please try again.")
        self.arrivals[visitor] = asyncio.get_running_loop().call_later(
            limits.arrival_seconds, visitor.dismiss, "That took too long. Please try again."
        )

    def stop_waiting(self, visitor: "Visitor") -> None:
        if timer := self.arrivals.pop(visitor, None):
            timer.cancel()

    def forget(self, visitor: "Visitor") -> None:
        self.visitors.discard(visitor)
        self.stop_waiting(visitor)
        # A closed connection is a cycle of objects, and Python would let hundreds pile up.
        self._departures += 1
        if self._departures % _DEPARTURES_A_COLLECTION == 0:
            gc.collect()


class Visitor(asyncssh.SSHServer):
    """One connection."""

    def __init__(self, server: Server) -> None:
        self._server, self._limits = server, server.room.limits
        self._sessions: set[SshChannel] = set()
        self._tries = 0

    def connection_made(self, conn: asyncssh.SSHServerConnection) -> None:
        self.connection = conn
        self._server.visitors.add(self)
        self._server.await_seat(self)

    def connection_lost(self, exc: Exception | None) -> None:
        self._server.forget(self)

    def dismiss(self, reason: str) -> None:
        self._server.stop_waiting(self)
        self.connection.disconnect(asyncssh.DISC_BY_APPLICATION, reason)

    def begin_auth(self, username: str) -> bool:
        self.connection.send_auth_banner(_BANNER)
        self._voter = Voter(username, self.connection.get_extra_info("peername", ("",))[0])
        return True

    def password_auth_supported(self) -> bool:
        return True

    async def validate_password(self, username: str, password: str) -> bool:
        self._tries += 1
        if self._tries > self._limits.tries_a_connection:
            self.dismiss("Too many wrong codes. Check the code, and try again.")
            return False
        right = await self._server.code.check(password, 1 / self._limits.wrong_codes_a_second)
        if not right:
            await asyncio.sleep(self._tries * self._limits.wrong_code_seconds)
        return right

    def session_requested(self) -> SshChannel | bool:
        if len(self._sessions) >= self._limits.sessions_a_connection:
            return False
        session = SshChannel(self._server.room, self._voter, self._review)
        self._sessions.add(session)
        return session

    def _review(self) -> None:
        """A connection may stay only as long as it has a seat."""
        self._sessions = {session for session in self._sessions if not session.ended}
        if any(session.guest for session in self._sessions):
            self._server.stop_waiting(self)
        elif self in self._server.visitors and self not in self._server.arrivals:
            self._server.await_seat(self)


def _allow_many_files() -> None:
    """Each guest is an open file, and some systems start with room for 256."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < _FILES_WANTED:
        wanted = _FILES_WANTED if hard == resource.RLIM_INFINITY else min(_FILES_WANTED, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
