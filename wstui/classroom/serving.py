"""Opening a classroom on a port, and running it until the lecturer has finished.

asyncio.run(Classroom("127.0.0.1", 2222, code=None).lecture(session))
"""

import asyncio
import errno
import os
import signal
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from ipaddress import IPv4Address, IPv6Address, ip_address

from wstui.classroom.auth import USUAL_NAME, Code, Invitation
from wstui.classroom.lecturer_app import LecturerApp, terminal_is_ready
from wstui.classroom.limits import Limits
from wstui.classroom.register import Register
from wstui.classroom.room import Room
from wstui.classroom.screens.lecturer import LecturerOverlay
from wstui.classroom.ssh.server import SshServer, host_key
from wstui.gradebook.store import Store
from wstui.ui.session import Session
from wstui.ui.terminal import guarded
from wstui.util.errors import InputError
from wstui.util.text import count

_CONFIRM_SECONDS = 5
_HEAD_COUNT_SECONDS = 1
_BACKLOG = 1024
_USUAL_SSH_PORT = 22
_ENDING_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_NO_SUSPENDING = "wstui is not suspended during a class, because every guest would be frozen too."


@dataclass(frozen=True)
class Classroom:
    address: str
    port: int
    code: str | None
    # Whether every guest starts in ASCII. The host's own locale says nothing of their terminals.
    ascii: bool = False
    limits: Limits = field(default_factory=Limits)
    # With a port, browsers can join too. The address to show them may be that of a proxy.
    web_port: int | None = None
    web_url: str = ""
    # With one, each student has a personal code, and answers are recorded in it.
    store: Store | None = None

    @asynccontextmanager
    async def open(
        self, session: Session, lecturing: bool, tell: Callable[[str], None] | None = None
    ) -> AsyncIterator[tuple[Room, Invitation]]:
        """Raises InputError if the code, the address or the port cannot be used.

        `tell` hears of any answer that could not be saved. By default the lecturer's screen does.
        """
        register = Register(self.store, tell or partial(_warn, session)) if self.store else None
        code = Code(self.code, register.voters if register else None)
        async with AsyncExitStack() as stack:
            listener = stack.enter_context(listen(self.address, self.port, "--port"))
            web_listener = None
            if self.web_port is not None:
                web_listener = stack.enter_context(listen(self.address, self.web_port, "--web"))
            key = host_key()
            invitation = Invitation(
                self._command(listener),
                code.text,
                key.get_fingerprint(),
                loopback=_bound_to(listener).is_loopback and not self.web_url,
                url=self._url(web_listener) if web_listener else "",
                web_port=web_listener.getsockname()[1] if web_listener else None,
                has_roster=code.has_roster,
            )
            lecturer = LecturerOverlay(session, invitation, register) if lecturing else None
            room = Room(session, lecturer, code, self.limits, self.ascii, register)
            server = SshServer(room)
            await server.open(listener, key)
            stack.push_async_callback(server.close)
            if web_listener:
                from wstui.classroom.web.server import WebServer

                web_server = WebServer(room, invitation.url)
                await web_server.open(web_listener)
                stack.push_async_callback(web_server.close)
            # It is closed first, so that the servers can still carry its goodbyes.
            stack.callback(room.close)
            yield room, invitation

    def _command(self, listener: socket.socket) -> str:
        port = listener.getsockname()[1]
        host = socket.gethostname() if _bound_to(listener).is_unspecified else self.address
        login = f"{USUAL_NAME}@{host}"
        return f"ssh {login}" if port == _USUAL_SSH_PORT else f"ssh -p {port} {login}"

    def _url(self, listener: socket.socket) -> str:
        if self.web_url:
            return self.web_url
        host = _name_for_phones() if _bound_to(listener).is_unspecified else self.address
        host = f"[{host}]" if ":" in host else host
        return f"http://{host}:{listener.getsockname()[1]}/"

    async def lecture(self, session: Session) -> int:
        """The app and the server share one loop, so only one thread ever touches the session."""
        async with self.open(session, lecturing=True) as (room, _):
            app = LecturerApp(session, room.broadcast.lecturer_has_frame)
            session.suspend = partial(session.say, _NO_SUSPENDING)
            loop = asyncio.get_running_loop()
            for number in _ENDING_SIGNALS:
                loop.add_signal_handler(number, app.exit)
            # From Python 3.12 Textual starts every task eagerly. Keep one order on all versions.
            loop.call_soon(loop.set_task_factory, None)
            with guarded(session):
                await app.run_async()
        return app.return_code or 0

    async def headless(
        self, session: Session, announce: Callable[[Invitation], None], tell: Callable[[str], None]
    ) -> int:
        """Serve own sessions only, until a signal comes. `tell` gets the head count."""
        signals: asyncio.Queue[int] = asyncio.Queue()
        loop = asyncio.get_running_loop()
        for number in _ENDING_SIGNALS:
            # Under nohup, the classroom is meant to outlive its terminal.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                loop.add_signal_handler(number, signals.put_nowait, number)
        async with self.open(session, lecturing=False, tell=tell) as (room, invitation):
            room.pool.forkserver.prepare()
            announce(invitation)
            counting = asyncio.create_task(_count_heads(room, tell))
            while await signals.get() == signal.SIGINT and room.present and os.isatty(0):
                guests = count(len(room.present), "guest")
                tell(f"You have {guests} still here. Press ctrl+c again to end the class.")
                try:
                    await asyncio.wait_for(signals.get(), _CONFIRM_SECONDS)
                    break
                except TimeoutError:
                    tell("Still serving.")
            counting.cancel()
        return 0


def _warn(session: Session, message: str) -> None:
    session.say(message, bad=True)
    session.wake()


def _bound_to(listener: socket.socket) -> IPv4Address | IPv6Address:
    return ip_address(listener.getsockname()[0])


def _name_for_phones() -> str:
    """A phone can seldom look up a machine's short name, so its number is better if it has one."""
    name = socket.gethostname()
    with suppress(OSError, UnicodeError):
        number = socket.gethostbyname(name)
        if not ip_address(number).is_loopback:
            return number
    return name


def listen(address: str, port: int, flag: str) -> socket.socket:
    """A listening socket, on IPv4 if the address has a choice. Raises InputError if it fails."""
    not_ours = f"--listen needs an address of this machine, not {address!r}"
    try:
        found = socket.getaddrinfo(address, port, type=socket.SOCK_STREAM)
        family, *_, place = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        both = place[0] == "::" and socket.has_dualstack_ipv6()
        return socket.create_server(place, family=family, backlog=_BACKLOG, dualstack_ipv6=both)
    except (socket.gaierror, UnicodeError) as error:
        raise InputError(not_ours) from error
    except OSError as error:
        reasons = {
            errno.EADDRINUSE: f"port {port} is already in use. Choose another with {flag}, "
            f"or give {flag} 0 for any free one.",
            errno.EACCES: f"you may not listen on port {port}. Choose one above 1023 with {flag}.",
            errno.EADDRNOTAVAIL: not_ours,
        }
        reason = reasons.get(error.errno or 0, f"cannot listen on {address}: {error.strerror}")
        raise InputError(reason) from error


async def _count_heads(room: Room, tell: Callable[[str], None]) -> None:
    told = 0
    # The classroom carries on if nobody is there to read this any more.
    with suppress(OSError):
        while True:
            await asyncio.sleep(_HEAD_COUNT_SECONDS)
            if len(room.present) != told and terminal_is_ready():
                told = len(room.present)
                tell(f"{count(told, 'guest')} here.")
