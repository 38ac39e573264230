"""Opening a classroom, and running it until the lecturer has finished."""

import asyncio
import os
import signal
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass, field

from wstui.classroom import auth
from wstui.classroom.limits import Limits
from wstui.classroom.room import Room
from wstui.classroom.screens.lecturer import Invitation, Lectern
from wstui.classroom.ssh.server import Server
from wstui.ui.session import Session
from wstui.util.text import count

_SECONDS_TO_CONFIRM = 5
_SECONDS_A_COUNT = 1


@dataclass(frozen=True)
class Classroom:
    address: str
    port: int
    code: str | None
    # Whether every guest starts in ASCII. The host's own locale says nothing of their terminals.
    ascii: bool = False
    limits: Limits = field(default_factory=Limits)

    @asynccontextmanager
    async def open(
        self, session: Session, lecturing: bool
    ) -> AsyncIterator[tuple[Room, Invitation]]:
        code = auth.Code(self.code)
        with auth.listen(self.address, self.port) as listener:
            key = auth.host_key()
            invitation = auth.invitation(self.address, listener.getsockname()[:2], code, key)
            lectern = Lectern(session, invitation) if lecturing else None
            room = Room(session, lectern, self.limits, self.ascii)
            server = Server(room, code)
            await server.open(listener, key)
            try:
                yield room, invitation
            finally:
                await server.close()

    async def lecture(self, session: Session) -> int:
        """The app and the server share one loop, so only one thread ever touches the session."""
        from wstui.ui.terminal import guarded
        from wstui.ui.textual_app import WstuiApp

        async with self.open(session, lecturing=True):
            app, loop = WstuiApp(session), asyncio.get_running_loop()
            for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
                loop.add_signal_handler(number, app.exit)
            # From Python 3.12 Textual starts every task eagerly. Keep one order on all versions.
            loop.call_soon(loop.set_task_factory, None)
            with guarded(session):
                await app.run_async()
        return app.return_code or 0

    async def headless(
        self, session: Session, announce: Callable[[Invitation], None], tell: Callable[[str], None]
    ) -> int:
        signals, loop = asyncio.Queue[int](), asyncio.get_running_loop()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            # Under nohup, the classroom is meant to outlive its terminal.
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                loop.add_signal_handler(number, signals.put_nowait, number)
        async with self.open(session, lecturing=False) as (room, invitation):
            room.copies.forkserver.prepare()
            announce(invitation)
            counting = asyncio.create_task(_count_heads(room, tell))
            while await signals.get() == signal.SIGINT and room.guests and os.isatty(0):
                tell(f"{count(len(room.guests), 'guest')} still here. Press ctrl+c again to end.")
                try:
                    await asyncio.wait_for(signals.get(), _SECONDS_TO_CONFIRM)
                    break
                except TimeoutError:
                    tell("Still serving.")
            counting.cancel()
        return 0


async def _count_heads(room: Room, tell: Callable[[str], None]) -> None:
    told = 0
    # The classroom carries on if nobody is there to read this any more.
    with suppress(OSError):
        while True:
            await asyncio.sleep(_SECONDS_A_COUNT)
            if len(room.guests) != told:
                told = len(room.guests)
                tell(f"{count(told, 'guest')} here.")
