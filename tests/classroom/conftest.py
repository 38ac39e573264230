import asyncio
import re
from contextlib import AsyncExitStack

import pytest

from benchmarks.students import CODE, Student
from tests.driving import desk_on, press
from wstui.classroom.limits import Limits
from wstui.classroom.serving import Classroom


class Lecture:
    """A real server on loopback, with a desk that the test works in place of the app."""

    def __init__(self, desk, room, invitation):
        self.desk, self.room, self.students = desk, room, []
        self.port = int(re.findall(r"-p (\d+)", invitation.command)[0])
        loop = asyncio.get_running_loop()
        desk.wake = lambda: loop.call_soon_threadsafe(desk.frame)

    def press(self, script=""):
        return press(self.desk, script)

    async def join(self, *arguments, **options):
        self.students.append(student := await Student.join(self.port, *arguments, **options))
        await student.expect(r"\S")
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

        async def open_one(desk=None, lecturing=True, **limits):
            desk = desk or desk_on()
            classroom = Classroom("127.0.0.1", 0, CODE, limits=Limits(**limits))
            opening = classroom.open(desk, lecturing)
            opened = Lecture(desk, *await stack.enter_async_context(opening))
            stack.push_async_callback(leave, opened)
            return opened

        yield open_one
