"""The example transport has no limits of its own, and yet meets all those that SSH does."""

import asyncio
import runpy
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.driving import press
from wstui.classroom.limits import Limits

EXAMPLE = Path(__file__).parents[2] / "docs" / "examples" / "queue_transport.py"
example = runpy.run_path(str(EXAMPLE))


@pytest.fixture
async def open_room():
    rooms = []

    def open_one(**limits):
        rooms.append(example["open_room"]("lab3", Limits(**limits)))
        return rooms[-1]

    yield open_one
    for room in rooms:
        room.close()
    await asyncio.sleep(0)


def join(room, code="lab3"):
    guest = example["QueueTransport"]()
    guest.start(room, "ann", code)
    return guest


async def screens_until(guest, words):
    """Every screen that a guest gets, up to the first that has some words."""
    screens = []
    async with asyncio.timeout(20):
        while not screens or words not in screens[-1]:
            screens.append(await guest.screens.get())
    return screens


def test_the_example_runs_without_ssh():
    script = (
        "import runpy, sys; sys.modules['asyncssh'] = None; "
        f"runpy.run_path({str(EXAMPLE)!r}, run_name='__main__')"
    )
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert b"t=1/17" in result.stdout
    assert b"You have left the classroom" in result.stdout
    assert result.stderr == b""


async def test_a_slow_guest_skips_frames_and_gets_the_latest(open_room):
    room = open_room()
    slow, quick = join(room), join(room)
    await screens_until(quick, "t=1/17")
    for t in range(2, 10):
        press(room.session, "right")
        await screens_until(quick, f"t={t}/17")
    assert len(await screens_until(slow, "t=9/17")) == 2


async def test_a_flood_of_keys_waits_and_none_is_lost(open_room):
    guest = join(open_room(input_bytes_per_second=2000))
    started = time.monotonic()
    for data in [b"x" * 200] * 10 + [b"q"]:
        guest.keys.put_nowait(data)
    await screens_until(guest, "You have left")
    # A lower bound, so a slow machine cannot fail it. A quarter of a second is free.
    assert time.monotonic() - started > 2000 / 2000 - 0.25


async def test_wrong_codes_take_turns_and_do_not_get_in(open_room):
    room = open_room(wrong_code_seconds=0, wrong_codes_per_second=20)
    started = time.monotonic()
    for guest in [join(room, "guess") for _ in range(6)]:
        assert len(await screens_until(guest, "code is needed")) == 1
    assert time.monotonic() - started >= 5 / 20
    assert not room.guests


async def test_the_lobby_and_the_room_hold_only_so_many(open_room):
    room = open_room(arrivals=1, guests=1, wrong_code_seconds=30)
    lingering = join(room, "guess")
    await screens_until(join(room), "t=1/17")
    await screens_until(lingering, "Too many are joining")
    await screens_until(join(room), "the classroom is full")


async def test_a_screen_is_drawn_no_larger_than_the_limit(open_room):
    await screens_until(join(open_room(width=60)), "it is 60x24")


async def test_a_guest_can_open_their_own_session(open_room):
    guest = join(open_room())
    guest.keys.put_nowait(b"W\x1b[F")
    assert "Your own session" in (await screens_until(guest, "t=17/17"))[-1]
