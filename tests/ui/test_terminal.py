"""The app on a real pseudo-terminal."""

import base64
import re
import shlex
import shutil
import sys

import pytest

if sys.platform == "win32":
    pytest.skip("needs a pseudo-terminal", allow_module_level=True)

from benchmarks.terminal import RIGHT, Terminal

WSTUI = [sys.executable, "-m", "wstui"]


def test_step_then_thrash_then_cure_then_quit():
    with Terminal(WSTUI, (80, 23)) as terminal:
        terminal.expect("t=1/17")
        terminal.send(RIGHT * 13)
        assert "W(14,4) = {1 2 4 6}" in terminal.expect(r"m\(4\)=0.57")
        terminal.send("2f")
        terminal.expect("THRASHING")
        terminal.send("p")
        terminal.expect(r"(?s)\A(?!.*THRASHING).*working-set")
        terminal.send("q")
        assert terminal.exit_status() == 0


def test_keys_typed_ahead_of_a_box_reach_it_and_a_stray_byte_is_ignored():
    with Terminal(WSTUI) as terminal:
        terminal.expect("t=1/17")
        terminal.send(b"\xffg12\r")
        terminal.expect("t=12/17")
        terminal.send("e\x03")
        assert terminal.exit_status() == 0


def test_it_ends_when_the_terminal_vanishes_without_a_signal():
    with Terminal(WSTUI, controlling=False) as terminal:
        terminal.expect("t=1/17")
        terminal.hang_up()
        assert terminal.exit_status() is not None


def test_being_terminated_gives_the_screen_back():
    with Terminal(WSTUI) as terminal:
        terminal.expect("t=1/17")
        terminal.process.terminate()
        terminal.exit_status()
        terminal.drain()
        assert b"\x1b[?1049l" in terminal.received


def test_no_color_sends_no_colour():
    with Terminal(WSTUI, env={"NO_COLOR": "1"}) as terminal:
        terminal.expect("q quit")
        codes = b";".join(re.findall(rb"\x1b\[([\d;]*)m", terminal.received)).split(b";")
        assert set(codes) <= {b"0", b"1", b"7", b"39", b"49"}


@pytest.mark.parametrize(("flags", "language"), [(["--ascii"], "C.UTF-8"), ([], "C")])
def test_ascii_sends_nothing_else(flags, language):
    with Terminal([*WSTUI, "é 页 é", *flags], env={"LANG": language, "LC_CTYPE": ""}) as terminal:
        terminal.expect("t=1/3")
        terminal.send("?")
        terminal.expect("Keys")
        assert terminal.received.isascii()


def test_keys_work_after_a_trace_comes_down_a_pipe():
    with Terminal(["sh", "-c", f"echo 1 2 3 1 | {shlex.join(WSTUI)} - 2>/dev/null"]) as terminal:
        terminal.expect("t=1/4")
        terminal.send(RIGHT)
        terminal.expect("t=2/4")
        terminal.send("q")
        assert terminal.exit_status() == 0


def test_the_first_frame_waits_for_no_slow_import_that_it_does_not_need():
    script = "import sys; from wstui.cli import main; main([]); print('loaded', *sys.modules, '.')"
    with Terminal([sys.executable, "-c", script]) as terminal:
        terminal.expect(r"s\(4\)=")
        terminal.send("q")
        assert terminal.exit_status() == 0
        terminal.drain()
        loaded = set(terminal.received.rpartition(b"loaded")[2].decode().split())
    assert "textual" in loaded
    assert loaded & {"numpy.ma", "hashlib", "asyncssh", "wstui.views.memory"} == set()


def test_alt_keys_edit_and_a_copy_reaches_the_terminal():
    with Terminal([*WSTUI, "10 20 30"], env={"TERM_PROGRAM": ""}) as terminal:
        terminal.expect("t=1/3")
        terminal.send("e\x1b\x1b[D\x1b[1;3D\x1bd")
        terminal.expect("> 10  30")
        terminal.send("\x1bc")
        terminal.expect("Copied")
        assert b"\x1b]52;c;" + base64.b64encode(b"10  30") in terminal.received


@pytest.mark.skipif(not shutil.which("bash"), reason="needs a shell with job control")
@pytest.mark.parametrize("command", ["{} '1 2 3'", 'sh -c "echo 1 2 3 | {} -; true"'])
def test_ctrl_z_goes_to_the_shell_and_fg_brings_the_whole_screen_back(command):
    with Terminal(["bash", "--norc", "-ib"], env={"PS1": "ready> "}) as terminal:
        terminal.expect("ready>")
        terminal.send(command.format(shlex.join(WSTUI)) + "\r")
        terminal.expect("t=1/3")
        terminal.send(RIGHT)
        terminal.expect("t=2/3")
        terminal.drain()
        before = terminal.screen
        terminal.send("\x1a")
        terminal.expect("Stopped")
        assert b"\x1b[?1049l" in terminal.received
        terminal.send("clear; bg\r")
        terminal.expect(r"(?s)\A(?!.*t=2/3).*Stopped")
        terminal.send("fg\r")
        terminal.expect(re.escape(before))
        terminal.send(RIGHT)
        terminal.expect("t=3/3")
        terminal.send("q")
        terminal.expect("ready>")


def test_with_no_shell_to_go_back_to_ctrl_z_says_so_and_does_not_hang():
    with Terminal(WSTUI) as terminal:
        terminal.expect("t=1/17")
        terminal.send("\x1a")
        terminal.expect("no shell to go back to")
        terminal.send(RIGHT)
        terminal.expect("t=2/17")


def click(terminal, words):
    rows = terminal.expect(re.escape(words)).splitlines()
    y = max(y for y, row in enumerate(rows) if words in row)
    place = f"{rows[y].index(words) + 1};{y + 1}"
    terminal.send(f"\x1b[<0;{place}M\x1b[<0;{place}m")


def test_a_dropped_file_is_opened_and_changed_with_the_mouse_alone(tmp_path):
    path = tmp_path / "my run.txt"
    path.write_text("1 2 3 1 2 9", encoding="utf-8")
    with Terminal(WSTUI) as terminal:
        terminal.expect("t=1/17")
        terminal.send(f"\x1b[200~'{path}' \x1b[201~")
        click(terminal, "enter accept")
        terminal.expect("t=1/6(.|\n)*q quit")
        click(terminal, "+ - window")
        terminal.expect("T=5")
        click(terminal, "q quit")
        assert terminal.exit_status() == 0


def test_kittys_shifted_keys_type_and_delete():
    shift = "\x1b[57441;2u"
    with Terminal(WSTUI) as terminal:
        terminal.expect("t=1/17")
        terminal.send(f"e7{shift}\x1b[32;2;32u8 9{shift}\x1b[127;2u{shift}\x1b[13;2u")
        terminal.expect("t=1/2(.|\n)*e edit")
