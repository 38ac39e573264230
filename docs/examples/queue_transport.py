"""A new way to join a classroom: through two queues, inside the same program.

A transport only carries things. The limits on codes, guests and input, and the skipping of frames
for a slow guest, come with `Connection`. Run this file to see one guest watch a lecture.
"""

import asyncio
from collections.abc import Sequence

from wstui.classroom.auth import Code, Invitation
from wstui.classroom.connection import Connection
from wstui.classroom.limits import Limits
from wstui.classroom.room import Room
from wstui.classroom.screens.lecturer import LecturerOverlay
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.ui.keymap import new_session


class QueueTransport:
    """The guest puts bytes in `keys`, and takes what to show from `screens`."""

    def __init__(self) -> None:
        self.keys: asyncio.Queue[bytes] = asyncio.Queue()
        self.screens: asyncio.Queue[str] = asyncio.Queue()
        self._reading = asyncio.Event()
        self._reading.set()

    def send_rows(self, rows: Sequence[str], whole: bool) -> None:
        self.screens.put_nowait("\n".join(rows))

    def send_clipboard(self, text: str) -> None:
        """A queue has no clipboard."""

    def is_behind(self) -> bool:
        return not self.screens.empty()

    def pause_input(self) -> None:
        self._reading.clear()

    def resume_input(self) -> None:
        self._reading.set()

    def close(self, message: str, status: int = 1) -> None:
        self.screens.put_nowait(message)
        self._task.cancel()

    def start(self, room: Room, name: str, code: str) -> None:
        self._task = asyncio.create_task(self._visit(room, name, code))

    async def _visit(self, room: Room, name: str, code: str) -> None:
        visitor = room.lobby.enter(disconnect=self.close)
        connection = Connection(room, visitor, self)
        try:
            await visitor.check_code(code, name, address="here")
            # Without the right code, or in a full room, this calls `close` with the reason.
            connection.join(width=80, height=24)
            while True:
                await self._reading.wait()
                connection.receive(await self.keys.get())
        finally:
            connection.lost()
            visitor.leave()


def open_room(code: str, limits: Limits) -> Room:
    """A lecture on Figure 3, with no SSH server."""
    session = new_session(Scene(), ResultCache())
    lecturer = LecturerOverlay(session, Invitation("by queue", code, "none", loopback=True))
    return Room(session, lecturer, Code(code), limits)


async def main() -> None:
    room = open_room("lab3", Limits())
    guest = QueueTransport()
    guest.start(room, "ann", "lab3")
    print(await guest.screens.get())
    guest.keys.put_nowait(b"q")
    print(await guest.screens.get())
    room.close()


if __name__ == "__main__":
    asyncio.run(main())
