"""`wstui watch` from outside. Every process that is watched is a child of the test."""

import json
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

if sys.platform != "linux":
    pytest.skip("needs Linux", allow_module_level=True)

from benchmarks import phases
from benchmarks.terminal import Terminal
from tests.driving import run

WATCH = [sys.executable, "-m", "wstui", "watch", "--window", "20ms"]
STEADY = [sys.executable, phases.__file__, "1", "60"]


def noisy(pid_file):
    """A wrapper that notes its number and prints on both streams, and then becomes the program."""
    return ["sh", "-c", 'echo $$ > "$0"; echo out; echo err >&2; exec "$@"', str(pid_file), *STEADY]


def exists(pid_file):
    return Path("/proc", pid_file.read_text().strip()).exists()


def test_json_has_a_line_a_sample_and_the_commands_output_goes_elsewhere(capfd, tmp_path):
    flags = ("--format", "json", "-T", "20ms", "--samples", 5)
    status, out, err = run(capfd, "watch", *flags, "--", *noisy(tmp_path / "pid"))
    samples = [json.loads(line) for line in out.splitlines()]
    assert (status, len(samples)) == (0, 5)
    for sample in samples:
        assert list(sample) == ["seconds", "pages", "resident_pages", "mappings"]
        assert sample["pages"] == sum(mapping["pages"] for mapping in sample["mappings"])
        assert 0 < sample["pages"] <= sample["resident_pages"]
    assert "out\nerr\n" in err
    assert "clears the use bits" in err
    assert not exists(tmp_path / "pid")


def test_output_that_would_mix_with_json_is_kept_in_a_file_and_input_gets_through(tmp_path):
    words = [*WATCH, "--format", "json", "--wall-time", "--", "sh", "-c", "cat; sleep 0.2"]
    out = subprocess.check_output(
        words, input="typed\n", stderr=subprocess.STDOUT, text=True, timeout=30
    )
    log = Path(re.search(r"output is in (.*)", out)[1])
    assert "typed" not in out
    assert log.read_text() == "typed\n"
    log.unlink()


def test_text_and_plain_end_with_the_curve_and_the_verdict(capfd):
    _, text, _ = run(capfd, "watch", "-T", "10ms", "--samples", 6, "--", *STEADY)
    assert re.search(r"s\(T\), pages\n.*\n5 ms", text)
    assert re.search(r"In 10 ms of CPU time it needs .* and it holds", text)
    _, plain, _ = run(capfd, "watch", "--plain", "-T", "10ms", "--samples", 6, "--", *STEADY)
    assert "With a window of 80 ms, the mean size is" in plain
    assert all(line.endswith(".") for line in plain.splitlines())


def test_a_process_given_by_number_is_said_to_be_idle_and_left_running(capfd):
    with subprocess.Popen(["sleep", "60"]) as child:
        try:
            _, out, err = run(
                capfd, "watch", "--pid", child.pid, "--samples", 1, "--format", "json"
            )
            assert child.poll() is None
        finally:
            child.kill()
    assert json.loads(out)["idle"] is True
    assert "The process is idle" in err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "say what to watch"),
        (["--pid", "1", "--", "true"], "not both"),
        (["--window", "100", "--", "true"], "needs a unit"),
        (["--window", "10us", "--", "true"], "at least 1ms"),
        (["--", "./no-such-program"], "there is no such program"),
        (["--log", "/no/such/folder/log", "--", "true"], "cannot write the command's output"),
        (["--", "sh", "-c", "exit 3"], "nothing was measured.*exited with status 3"),
        (["--", "sh", "-c", "kill -9 $$"], "ended by signal 9"),
    ],
)
def test_mistakes_are_named(capfd, words, message):
    status, out, err = run(capfd, "watch", *words)
    assert (status, out) == (2, "")
    assert re.search(message, err)


def test_another_system_is_told_so(capfd, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    status, _, err = run(capfd, "watch", "--", "true")
    assert status == 2
    assert "needs Linux" in err


@pytest.mark.parametrize("number", [None, signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_closed_pipe_or_a_signal_leaves_no_command_behind(tmp_path, number):
    def heed_signals():
        for ignored in (signal.SIGINT, signal.SIGHUP):
            signal.signal(ignored, signal.SIG_DFL)

    words = [*WATCH, "--", *noisy(tmp_path / "pid")]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(words, preexec_fn=heed_signals, **streams) as watch:
        watch.stdout.readline()
        if number:
            watch.send_signal(number)
        else:
            watch.stdout.close()
        assert watch.wait(30) == (128 + number if number else 0)
        assert "Traceback" not in watch.stderr.read()
    assert not exists(tmp_path / "pid")


def test_the_screen_on_a_terminal(tmp_path):
    words = [*WATCH, "--log", str(tmp_path / "log"), "--", *noisy(tmp_path / "pid")]
    with Terminal(words) as terminal:
        terminal.expect(r"known-phases.* 300 +300")
        terminal.send("+")
        terminal.expect("In 40 ms of CPU time it needs")
        terminal.send("o")
        terminal.expect(r"out *\n err")
        terminal.send("\x03")
        assert terminal.exit_status() == 0
    assert not exists(tmp_path / "pid")
