"""The examples in docs/writing-a-policy.md print what the page says, and its SIEVE is right."""

import platform
import random
import re
import shlex
import sys
from pathlib import Path

import pytest

import wstui
from wstui.cli import main
from wstui.policies.own.source import PolicySource

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "writing-a-policy.md").read_text(encoding="utf-8")
SIEVE = DOCS / "examples" / "sieve.py"
FILES = dict(re.findall(r"```python\n# (\S+)\n(.*?)```", PAGE, re.DOTALL))
COMMANDS = re.findall(r"^\$ wstui (.*?)\n(.*?)(?=^\$ |^```)", PAGE, re.DOTALL | re.MULTILINE)


@pytest.fixture
def saved_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.setattr("wstui.cli.output.needs_ascii", lambda: False)
    for name, code in FILES.items():
        Path(name).write_text(f"# {name}\n{code}", encoding="utf-8")


@pytest.mark.parametrize(("command", "shown"), COMMANDS, ids=[command for command, _ in COMMANDS])
def test_each_command_prints_what_the_page_shows(saved_files, capsys, command, shown):
    main(shlex.split(command))
    printed = capsys.readouterr()
    text = printed.err + printed.out
    if sys.platform == "win32":
        # The command that it advises is quoted for that system's shell.
        text, shown = (re.sub("['\"]", "", each) for each in (text, shown))
    assert text == shown


def test_no_example_is_left_out():
    assert len(FILES) == PAGE.count("```python")
    assert len(COMMANDS) == PAGE.count("\n$ ")
    assert SIEVE.read_text(encoding="utf-8").endswith(FILES["sieve.py"])


def test_the_hand_is_what_the_second_step_lacks(saved_files):
    assert main(["test-policy", "no_hand.py", "--against", "sieve.py"]) == 1


@pytest.mark.parametrize("frames", [1, 2, 3, 7, 32])
def test_sieve_hits_when_libcachesim_does(frames):
    # These are the systems for which the dev extras install it.
    if sys.platform == "linux" and platform.machine() == "x86_64" and sys.version_info < (3, 14):
        import libcachesim
    else:
        libcachesim = pytest.importorskip("libcachesim")
    population = range(1, 3 * frames + 2)
    pages = random.Random(frames).choices(population, [1 / page for page in population], k=1500)
    cache = libcachesim.Sieve(frames, hashpower=10)
    hits = [cache.get(libcachesim.Request(obj_id=page, obj_size=1)) for page in pages]
    steps = wstui.steps(pages, PolicySource.read(str(SIEVE)).load(), frames=frames)
    assert [not step.fault for step in steps] == hits
