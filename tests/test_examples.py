"""Every example in the manual runs.

A block whose first line is a comment with a file's name is saved under that name, for the commands
that follow it on the page. Blocks of `console`, `json` and `toml` are run by their features' tests.
"""

import doctest
import os
import re
import select
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FILE_NAME = re.compile(r"(?:#|//|/\*) ([\w-]+\.\w+)(?: \*/)?\n")
# These install wstui, run its tests or its benchmark, or need another computer.
NOT_RUN = re.compile(r"python3 -m venv |\.venv/bin/(pip|python) |\.ci/|ssh |exit 0|.*/autograder/")
FULL_SCREEN = b"\x1b[?1049h"


def blocks(page, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
    return [code for language, code in found if not languages or language in languages]


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def saved_files(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for code in blocks(page):
        if name := FILE_NAME.match(code):
            Path(name[1]).write_text(code, encoding="utf-8")


@pages_with("pycon")
def test_python_prints_what_the_page_shows(page):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted and not failed


@pages_with("python")
def test_python_programs_run(page):
    for code in blocks(page, "python"):
        # A block with no import is a part of one of wstui's modules, and is tested with it.
        if "import " in code:
            Path("example.py").write_text(code, encoding="utf-8")
            done = subprocess.run([sys.executable, "example.py"], capture_output=True, text=True)
            assert (done.returncode, done.stderr) == (0, "")


def commands_on(page):
    text = "".join(blocks(page, "sh")).replace("\\\n", "")
    lines = [line for line in text.splitlines() if line.strip() and not line.startswith("#")]
    return [line for line in lines if not NOT_RUN.match(line)]


def on_this_computer(command):
    """A classroom listens on loopback at any free port, and the process to watch is our own."""
    command = re.sub(r"\s+# .*", "", command).replace(".venv/bin/", "")
    command = re.sub(r"--listen \S+", "--listen 127.0.0.1", command)
    command = re.sub(r"--port \d+", "", re.sub(r"--web \d+", "--web 0", command))
    command = re.sub(r"^wstui serve", "wstui serve --port 0", command)
    return re.sub(r"--pid \d+", "--pid $$", command)


def run_in_a_terminal(command):
    """The exit status and the output. A full-screen app is ended once it has drawn its header."""
    import pty
    import termios

    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    process = subprocess.Popen(
        ["bash", "-c", f"{command}\nexit $?"],
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        env={**os.environ, "PATH": path, "TERM": "xterm-256color"},
        start_new_session=True,
    )
    os.close(theirs)
    output = b""
    deadline = time.monotonic() + 120
    try:
        while b"wstui" not in output.partition(FULL_SCREEN)[2]:
            assert select.select([ours], [], [], max(0, deadline - time.monotonic()))[0], output
            try:
                more = os.read(ours, 65536)
            except OSError:
                more = b""
            if not more:
                return process.wait(), output
            output += more
        return 0, output
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
        os.close(ours)


@pytest.mark.skipif(sys.platform != "linux", reason="some examples need Linux")
@pytest.mark.skipif(not (shutil.which("gcc") and shutil.which("valgrind")), reason="needs valgrind")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if commands_on(page)], ids=lambda p: p.name
)
def test_commands_run(page):
    # Stand-ins for the reader's own programs.
    program = "int a[4096]; int main() { for (int i = 0; i < 4096; i++) a[i] = i; }"
    subprocess.run(["gcc", "-g", "-x", "c", "-"], input=program, text=True, check=True)
    if not Path("job.py").exists():
        Path("job.py").write_text("import time\nwhile time.process_time() < 0.6: pass\n")
    shutil.copytree(ROOT / "docs/examples", "docs/examples")
    for command in commands_on(page):
        status, output = run_in_a_terminal(on_this_computer(command))
        assert status == 0 and b"Traceback" not in output, f"{command}\n{output.decode()}"
