import asyncio
import socket
import subprocess
import sys
import time

import asyncssh
import pytest

from benchmarks.students import CODE, connect
from tests.driving import run
from wstui.classroom.auth import Code
from wstui.classroom.ssh.server import host_key
from wstui.util.errors import InputError


def test_the_host_key_is_made_once_and_kept_private(private_home):
    first = host_key().get_fingerprint()
    (path,) = private_home.rglob("ssh_host*")
    assert path.stat().st_mode & 0o777 == 0o600
    path.chmod(0o644)
    assert host_key().get_fingerprint() == first
    assert path.stat().st_mode & 0o777 == 0o600
    path.write_text("not a key")
    with pytest.raises(InputError, match="damaged"):
        host_key()


def test_codes_are_random_unless_given():
    assert len({Code(None).text for _ in range(20)}) == 20


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--code", ""], "--code must be"),
        (["--code", "a\x1b[2J"], "--code must be"),
        (["--port", "65536"], "the port"),
        (["--listen", "x" * 300], "--listen needs an address"),
    ],
)
def test_bad_flags_are_named(capsys, flags, message):
    status, _, error = run(capsys, "serve", "--headless", *flags)
    assert status == 2
    assert message in error


def test_a_port_in_use_gets_a_clear_message(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, _, error = run(capsys, "serve", "--headless", "--port", port)
    assert status == 2
    assert f"port {port} is already in use" in error


async def test_wrong_codes_take_turns_and_lock_nobody_out(lecture):
    room = await lecture(wrong_code_seconds=0.05, wrong_codes_per_second=25)
    started = time.monotonic()
    guesses = (connect(room.port, f"wrong{number}") for number in range(11))
    refusals = await asyncio.gather(*guesses, return_exceptions=True)
    assert [each for each in refusals if not isinstance(each, asyncssh.PermissionDenied)] == []
    # A lower bound, so a slow machine cannot fail it.
    assert time.monotonic() - started >= 10 / 25
    await (await room.join(name="\\[bold]é; $(x)")).expect("t=1/17")


async def test_a_whole_class_can_be_typing_the_code_at_once(lecture):
    """Left to itself, asyncssh drops some connections after the tenth, and all after the 100th."""
    room = await lecture()
    waiting = [await asyncio.open_connection("127.0.0.1", room.port) for _ in range(101)]
    assert {await reader.read(4) for reader, _ in waiting} == {b"SSH-"}
    await (await room.join()).expect("t=1/17")
    for _, writer in waiting:
        writer.close()


@pytest.mark.parametrize("tries", [2, 6])
async def test_a_connection_has_only_so_many_tries(lecture, tries):
    room = await lecture(wrong_code_seconds=0, tries_per_visitor=tries)
    guesses = iter(["wrong"] * tries + [CODE])

    class Guesser(asyncssh.SSHClient):
        def password_auth_requested(self):
            return next(guesses, None)

    with pytest.raises(asyncssh.DisconnectError, match="Too many wrong codes"):
        await connect(room.port, None, client_factory=Guesser)


async def test_guests_get_no_command_sftp_or_forwarding(lecture, tmp_path):
    room = await lecture()
    with socket.create_server(("127.0.0.1", 0)) as ours:
        async with await connect(room.port) as connection:
            for terminal in (None, "xterm"):
                result = await connection.run(f"touch {tmp_path}/made", term_type=terminal)
                assert result.exit_status == 1
                assert "runs no commands" in result.stdout + result.stderr
            assert "needs a terminal" in (await connection.run()).stderr
            for attempt in (
                connection.start_sftp_client,
                lambda: connection.open_connection(*ours.getsockname()),
                lambda: connection.open_unix_connection(str(tmp_path / "socket")),
                lambda: connection.forward_remote_port("127.0.0.1", 0, *ours.getsockname()),
                lambda: connection.forward_remote_path(str(tmp_path / "a"), str(tmp_path / "b")),
            ):
                with pytest.raises((asyncssh.ChannelOpenError, asyncssh.ChannelListenError)):
                    await attempt()
    assert not list(tmp_path.iterdir())


async def test_a_full_room_refuses_politely_until_someone_leaves(lecture):
    room = await lecture(guests=1)
    first = await room.join()
    await (await room.join()).expect("Sorry, the classroom is full")
    await first.leave()
    await room.until(lambda: not room.room.guests)
    await (await room.join()).expect("t=1/17")


async def test_connections_outside_the_room_make_way_and_time_out(lecture):
    room = await lecture(arrivals=1)
    lingering = await connect(room.port)
    student = await room.join()
    await asyncio.wait_for(lingering.wait_closed(), 20)
    assert "t=1/17" in student.screen
    hasty = await lecture(arrival_seconds=0.1)
    reader, writer = await asyncio.open_connection("127.0.0.1", hasty.port)
    assert b"took too long" in await asyncio.wait_for(reader.read(), 20)
    writer.close()


async def test_an_idle_guest_is_told_why_the_connection_ends(lecture):
    room = await lecture(idle_seconds=0.2)
    await (await room.join()).expect("Nothing has happened for a long time")


def test_importing_the_server_prints_no_warnings():
    command = [sys.executable, "-c", "import wstui.classroom.serving"]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stderr == ""


def test_windows_is_told_what_works_there(capsys, monkeypatch):
    monkeypatch.delattr("os.fork")
    status, _, error = run(capsys, "serve")
    assert status == 2
    assert "Windows cannot host a classroom" in error
