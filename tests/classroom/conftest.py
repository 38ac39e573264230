import asyncio
import re
from contextlib import AsyncExitStack

import pytest

from benchmarks.students import CODE, BrowserStudent, Student
from tests.driving import press, session_on
from wstui.classroom.limits import Limits
from wstui.classroom.serving import Classroom


class Lecture:
    """A real server on loopback, with a session that the test works in place of the app."""

    def __init__(self, session, room, invitation):
        self.session, self.room, self.students = session, room, []
        self.port = int(re.findall(r"-p (\d+)", invitation.command)[0])
        self.url = f"http://127.0.0.1:{invitation.web_port}/"
        loop = asyncio.get_running_loop()
        session.wake = lambda: loop.call_soon_threadsafe(session.frame)

    def press(self, script=""):
        return press(self.session, script)

    async def join(self, *arguments, **options):
        self.students.append(student := await Student.join(self.port, *arguments, **options))
        await student.expect(r"\S")
        return student

    async def browse(self, **options):
        self.students.append(student := await BrowserStudent.join(self.url, **options))
        await self.until(lambda: student.description or student.reading.done())
        return student

    async def until(self, holds):
        async with asyncio.timeout(20):
            while not holds():
                await asyncio.sleep(0.01)


@pytest.fixture
async def lecture():
    """Opens a classroom; keywords are its limits."""
    async with AsyncExitStack() as stack:

        async def leave(opened):
            await asyncio.gather(*(student.leave() for student in opened.students))

        async def open_one(
            session=None, lecturing=True, web=False, web_url="", store=None, **limits
        ):
            session = session or session_on()
            classroom = Classroom(
                "127.0.0.1",
                0,
                CODE,
                limits=Limits(**limits),
                web_port=0 if web else None,
                web_url=web_url,
                store=store,
            )
            opening = classroom.open(session, lecturing)
            opened = Lecture(session, *await stack.enter_async_context(opening))
            stack.push_async_callback(leave, opened)
            return opened

        yield open_one
