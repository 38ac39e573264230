import os
import signal
import sys
from pathlib import Path

import pytest

from benchmarks.students import descendants
from benchmarks.terminal import RIGHT
from tests.driving import press, session_on
from wstui.classroom.terminal import clipboard_request

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks at processes in /proc")


def workers(room):
    return descendants(room.room.pool.forkserver._process.pid)


def session_on_file(path, references=2000):
    path.write_text("\n".join(str(7000 + n * n % 13) for n in range(references)))
    session = session_on()
    assert f"t=1/{references}" in press(session, f"o type:{path} enter")
    return session


async def test_an_own_session_is_private_and_no_key_loses_it(lecture):
    room = await lecture()
    student, other = await room.join(), await room.join()
    room.press("right*4")
    student.send("W" + RIGHT * 2 + "+")
    await student.expect("t=7/17 +T=5(.|\n)*Your own session")
    await other.expect("t=5/17 +T=4")
    assert "1 watching, 1 own session" in room.press()
    student.send("W")
    await student.expect("t=5/17(.|\n)*Watching")
    student.send("W")
    await student.expect("t=7/17")
    room.press("end")
    # Typed ahead, as over a slow link.
    student.send("WW")
    await student.expect("t=17/17(.|\n)*Y brings back")
    student.send("Y")
    await student.expect("t=7/17 +T=5")
    student.resize(120, 40)
    await student.expect(r"\A.{111}figure-3")
    student.send("e\x1b[200~W X W q\x1b[201~\r ")
    await student.expect("t=4/4")
    student.send("q")
    await student.expect("You have left")


@on_linux
async def test_an_own_session_gets_the_trace_and_nothing_else_of_the_host(
    lecture, tmp_path, monkeypatch
):
    monkeypatch.setenv("HOST_SECRET", "hunter2")
    room = await lecture(session_on_file(tmp_path / "mine.txt"))
    (tmp_path / "mine.txt").rename(tmp_path / "other.txt")
    student = await room.join()
    student.send("W\x1b[Fi")
    await student.expect("t=2000/2000(.|\n)*Read 2,000 references")
    assert str(tmp_path).encode() not in student.received
    student.send("x:export")
    await student.expect("Nothing here matches")
    student.send("\x1b")
    await student.expect("t=2000/2000")
    student.send(f"o{tmp_path}/other.txt\r")
    await student.expect("files cannot be opened here|cannot be\\s+opened\\s+here")
    process = Path(f"/proc/{workers(room)[0]}")
    assert b"hunter2" not in (process / "environ").read_bytes()
    assert (process / "cwd").resolve() == Path("/")
    assert all(
        str(fd.readlink()).startswith(("socket", "/dev/null")) for fd in process.glob("fd/*")
    )
    limits = " ".join((process / "limits").read_text().split())
    assert "Max file size 0 0" in limits
    assert f"Max address space {room.room.limits.session_bytes}" in limits


@on_linux
async def test_a_crashed_hung_or_abandoned_session_leaves_no_process(lecture):
    room = await lecture()
    student = await room.join()
    student.send("W")
    await student.expect("Your own session")
    os.kill(workers(room)[0], signal.SIGSEGV)
    await student.expect("t=1/17(.|\n)*your session has stopped. W opens a new one")
    student.send("W")
    await student.expect("Your own session")
    (hung,) = workers(room)
    os.kill(hung, signal.SIGSTOP)
    student.send("\x03")
    await student.expect("You have left")
    await room.until(lambda: not workers(room))
    student = await room.join()
    student.send("W")
    await student.expect("Your own session")
    student.connection.abort()
    await room.until(lambda: not workers(room))


async def test_own_sessions_are_rationed_and_an_idle_one_makes_way(lecture):
    room = await lecture(own_sessions=1, session_idle_seconds=0.5)
    first, second = await room.join(), await room.join()
    first.send("W")
    await room.until(lambda: "1 own session" in room.press())
    second.send("W")
    await second.expect("t=1/17(.|\n)*all 1 own sessions are in use")
    await first.expect("Your session was idle")
    second.send("W")
    await room.until(lambda: "1 own session" in room.press())


@pytest.mark.parametrize(
    ("limit", "refusal"),
    [("session_references", "too long for a session"), ("references", "no room")],
)
async def test_a_trace_past_the_limit_can_still_be_watched(lecture, tmp_path, limit, refusal):
    room = await lecture(session_on_file(tmp_path / "long.txt"), **{limit: 1999})
    student = await room.join()
    student.send("W")
    await student.expect(f"t=1/2000(.|\n)*{refusal}")


async def test_headless_guests_start_in_their_own_session_and_have_no_lecture(lecture):
    room = await lecture(session_on("belady"), lecturing=False, own_sessions=1)
    student = await room.join()
    student.send("W" + RIGHT)
    assert "lecture" not in await student.expect("t=2/12")
    await (await room.join()).expect("own sessions are in use")


async def test_a_guest_takes_lessons_and_leaves_no_progress_on_the_host(lecture, private_home):
    room = await lecture()
    files = set(private_home.rglob("*"))
    student = await room.join()
    student.send("WL\r\x1b[6~")
    await student.expect("Step ")
    student.send("W")
    await student.expect("Watching")
    student.send("W")
    await student.expect("Step ")
    assert set(private_home.rglob("*")) == files


async def test_a_guest_pastes_edits_and_copies_without_leaving(lecture):
    room = await lecture(lecturing=False)
    student = await room.join()
    student.send("\x1b[200~10 20 30 40\x1b[201~\x1b\x1b[D\x1bd\x1b[1;6D\x03")
    await student.expect("> 10 20 30\n(.|\n)*Copied 3 characters")
    assert clipboard_request("30 ").encode() in student.received
    student.send("\x03")
    await student.expect("You have left")


@pytest.mark.parametrize("fate", [signal.SIGCONT, signal.SIGKILL])
async def test_a_socket_is_kept_until_the_fork_server_has_it_or_has_died(lecture, fate):
    room = await lecture()
    student = await room.join()
    forkserver = room.room.pool.forkserver
    process = forkserver._process
    process.send_signal(signal.SIGSTOP)
    student.send("W")
    await room.until(lambda: forkserver._unacknowledged)
    (sent,) = forkserver._unacknowledged
    assert sent.fileno() >= 0
    assert "t=2/17" in room.press("right")
    process.send_signal(fate)
    if fate == signal.SIGKILL:
        await student.expect("your session has stopped")
        student.send("W")
    await student.expect("Your own session")
    await room.until(lambda: sent.fileno() < 0)
