"""The real command, on a real terminal, with the client that students have."""

import asyncio
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from benchmarks.students import CODE, Student, descendants, ssh_command
from benchmarks.terminal import RIGHT, Terminal

pytestmark = pytest.mark.skipif(not shutil.which("ssh"), reason="needs OpenSSH's client")
SERVE = [sys.executable, "-m", "wstui", "serve", "--port", "0", "--code", CODE]


def log_in(student):
    student.expect("the code that your lecturer shows(.|\n)*password:")
    student.send(CODE + "\r")


def running(pid):
    try:
        return ") Z" not in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return False


def test_a_lecture_from_start_to_end(private_home):
    with Terminal([*SERVE, "belady", "-T", "3"], (80, 23)) as lecturer:
        card = lecturer.expect("host key +SHA256(.|\n)*J hide")
        port = re.findall(r"ssh -p (\d+) guest@127.0.0.1", card)[0]
        # As Kitty sends it: shift by itself, and then J.
        lecturer.send("\x1b[57441;2u\x1b[106;2;74u")
        lecturer.expect(r"(?s)\A(?!.*host key).*J join")
        lecturer.send("\x1a")
        lecturer.expect("not suspended during a class")
        with Terminal(ssh_command(port, private_home), (100, 30)) as student:
            log_in(student)
            student.expect("t=1/12 +T=3")
            known = ["ssh-keygen", "-lf", private_home / "known_hosts"]
            assert subprocess.check_output(known, text=True).split()[1] in card
            lecturer.send(RIGHT)
            lecturer.expect("1 watching")
            student.expect("t=2/12")
            student.send("W" + RIGHT)
            student.expect("t=3/12(.|\n)*Your own session")
            student.send("e10 20 30\x1b[1;3D\x1b\x7f")
            student.expect("> 10 30")
            helpers = descendants(lecturer.process.pid)
            lecturer.send("q")
            lecturer.expect("1 guest still here")
            lecturer.send("y")
            assert lecturer.exit_status() == student.exit_status() == 0
            student.expect("The class has ended")
            assert b"\x1b[?25h\x1b[?1049l" in student.received
            assert not any(map(running, helpers))
            assert b"Warning" not in lecturer.received


@pytest.mark.parametrize("name", ["", "דנה7", "aليلى"])
async def test_any_user_name_gets_in(lecture, private_home, name):
    room = await lecture()
    with Terminal([*ssh_command(room.port, private_home), "-l", name]) as student:
        await asyncio.to_thread(log_in, student)
        await asyncio.to_thread(student.expect, "t=1/17")


async def test_a_class_goes_on_while_the_lecturers_terminal_is_not_read():
    with Terminal(SERVE, (200, 50)) as lecturer:
        port = int(re.findall(r"-p (\d+)", lecturer.expect("host key"))[0])
        watcher = await Student.join(port)
        # Each change of view redraws the whole screen, which soon fills the terminal's buffer.
        for key, tab in [("3", "3 Curves"), ("1", "1 Step")] * 20:
            lecturer.send(key)
            await watcher.expect(rf"\[{tab}\]")
        lecturer.send(RIGHT)
        await watcher.expect("t=2/17")
        latecomer = await Student.join(port)
        latecomer.send("W" + RIGHT)
        await latecomer.expect("t=3/17(.|\n)*Your own session")
        lecturer.expect("t=2/17(.|\n)*1 own session")
        await asyncio.gather(watcher.leave(), latecomer.leave())


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_a_server_with_no_terminal_serves_sessions_that_end_with_it(private_home, ending):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(SERVE, text=True, **pipes) as server:
        try:
            printed = "".join(server.stdout.readline() for _ in range(5))
            assert CODE in printed
            assert "SHA256:" in printed
            with Terminal(
                ssh_command(re.findall(r"-p (\d+)", printed)[0], private_home)
            ) as student:
                log_in(student)
                student.expect("t=1/17(.|\n)*e edit")
                assert "1 guest here.\n" in iter(server.stderr.readline, "")
                helpers = descendants(server.pid)
                server.send_signal(ending)
                assert (student.exit_status() == 0) == (ending == signal.SIGTERM)
            assert server.wait(20) == (0 if ending == signal.SIGTERM else -ending)
            assert "Traceback" not in server.stderr.read()
        finally:
            server.kill()
    give_up = time.monotonic() + 20
    while any(map(running, helpers)):
        assert time.monotonic() < give_up
        time.sleep(0.02)
