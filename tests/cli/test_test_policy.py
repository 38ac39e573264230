"""`wstui test-policy`, and the search behind it."""

import json
import os
import re
import shlex
from pathlib import Path
from textwrap import indent

import pytest

from wstui.cli import main, test_policy
from wstui.policies.own import isolation

LRU = "min(frames, key=lambda f: f.last_used)"
FIFO = "min(frames, key=lambda f: f.loaded)"


def victim(expression):
    return f"def victim(self, frames):\n    return {expression}\n"


def aging(top=128, clear="False", order="frames[self.hand :] + frames[: self.hand]"):
    return f"""
def on_load(self, frame):
    frame.counter = 0
    self.hand = (frame.number + 1) % self.capacity
def on_tick(self, frames):
    for f in frames:
        f.counter = f.counter // 2 + {top} * f.referenced
        f.referenced = {clear}
{victim(f"min({order}, key=lambda f: (f.referenced, f.counter))")}"""


def working_set(rule):
    return f"""
window = wstui.Parameter(4)
def release(self, frames):
    return [f for f in frames if {rule}]"""


def save(body, name="mine.py"):
    code = f"import random, time, wstui\nclass Mine(wstui.Policy):\n{indent(body, '    ')}\n"
    Path(name).write_text(code)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = main(shlex.split(line))
        printed = capsys.readouterr()
        return status, printed.out, printed.err

    return run


@pytest.fixture
def verdict(run):
    def verdict(body, flags):
        save(body)
        status, out, err = run(f"test-policy mine.py --against {flags} --format json")
        assert err == ""
        result = json.loads(out)
        assert status == (0 if result["same"] else 1)
        return result

    return verdict


def test_the_shortest_difference_as_json(verdict):
    assert verdict(victim(FIFO), "lru") == {
        "same": False,
        "references": ["1", "2", "1", "3"],
        "frames": 2,
        "t": 4,
        "evicted": ["1"],
        "expected": ["2"],
    }


SUBTLY_WRONG = {
    "dirty pages": (victim("min(frames, key=lambda f: (f.dirty, f.last_used))"), "lru", 3),
    "five frames": (victim("min(frames[:4], key=lambda f: f.last_used)"), "lru", 10),
    "nine frames": (victim(f"{LRU} if len(frames) < 9 else {FIFO}"), "lru", 11),
    "frames given": (victim(FIFO), "lru --frames 20", 22),
    "page names": (victim("min(frames, key=lambda f: int(f.page))"), "fifo", 3),
    "a full counter": (victim("min(frames, key=lambda f: (min(f.uses, 15), f.loaded))"), "lfu", 32),
    "ties": (victim("min(frames, key=lambda f: (f.uses, f.loaded))"), "lfu --ties lru", 5),
    "a tick": (aging(clear="f.referenced"), "aging --period 7", 9),
    "seven bits": (aging(top=64), "aging", 11),
    "no hand": (aging(order="frames"), "aging --period 7", 4),
    "chance": (victim("random.choice(frames)"), "lru", 3),
    "a wide window": (working_set("self.t - f.last_used > self.window"), "ws -T 6", 7),
    "kept if dirty": (working_set("self.t - f.last_used >= self.window and not f.dirty"), "ws", 2),
}


@pytest.mark.parametrize("mistake", SUBTLY_WRONG)
def test_a_subtle_mistake_is_found_and_the_string_is_short(verdict, mistake):
    body, flags, shortest = SUBTLY_WRONG[mistake]
    result = verdict(body, flags)
    assert not result["same"]
    assert result["evicted"] != result["expected"]
    assert len(result["references"]) == shortest


def test_a_mistake_that_needs_a_long_string(run):
    save(victim(f"{LRU} if self.t < 1000 else {FIFO}"))
    status, report, _ = run("test-policy mine.py --against lru")
    assert status == 1
    assert re.search(r"has 1,0\d\d references", report)
    assert len(report.splitlines()) < 80


def test_a_counter_that_stops_at_255(verdict):
    result = verdict(victim("min(frames, key=lambda f: (min(f.uses, 255), f.loaded))"), "lfu")
    assert not result["same"]
    assert len(result["references"]) < 600


def test_the_printed_command_shows_the_same_tables(run):
    save(aging(top=4))
    _, report, _ = run("test-policy mine.py --against nru")
    command = report.splitlines()[-1].removeprefix("To run it again: wstui ")
    status, tables, _ = run(command)
    assert status == 0
    assert tables in report


@pytest.mark.parametrize(
    ("body", "flags"),
    [
        (aging(top=4), "aging --bits 3"),
        (victim(f"{LRU} if len(frames) < 5 else {FIFO}"), "lru --frames 2-4"),
        (
            "sees_future = True\n" + victim("max(frames, key=lambda f: (f.next_use, f.loaded))"),
            "opt",
        ),
    ],
    ids=["aging", "only the frames given", "another of the tied victims"],
)
def test_a_right_policy_passes(verdict, body, flags):
    assert verdict(body, flags)["same"]


def test_against_a_file_with_a_parameter_of_its_own(verdict):
    save("skip = wstui.Parameter(0)\n" + victim("frames[self.skip % len(frames)]"), "answer.py")
    result = verdict(victim("frames[0]"), "answer.py --skip 1")
    assert (result["references"], result["skip"]) == (["1", "2", "3"], 1)


def test_fixed_and_variable_space_are_not_compared(run):
    status, _, err = run("test-policy lru --against ws")
    assert status == 2
    assert "lru has a fixed number of frames" in err


BROKEN = {
    "syntax": ("def victim(self, frames)", "mine.py, line 3: SyntaxError"),
    "raises": (victim("1 / 0"), "division by zero. The string was 1 2 3, with --frames 2."),
    "one frame": (victim(f"frames[1] and {LRU}"), "The string was 1 2, with --frames 1."),
    "describe": (victim(LRU) + "def describe(self, f): return f.age", "AttributeError"),
    "never returns": (victim("time.sleep(1000)"), "the policy has not returned"),
    "exits": (victim("__import__('os')._exit(0)"), "Python stopped"),
    "shared list": (
        "queue = []\ndef on_load(self, f): self.queue.append(f)\n" + victim("self.queue.pop(0)"),
        "every run shares the class's queue",
    ),
}


@pytest.mark.parametrize("mistake", BROKEN)
def test_a_broken_policy_gets_its_message_and_no_marks(run, monkeypatch, mistake):
    body, message = BROKEN[mistake]
    if mistake == "never returns":
        monkeypatch.setattr(isolation, "STUCK_SECONDS", 1.0)
    save(body)
    against = "fifo" if mistake == "shared list" else "lru"
    status, out, err = run(f"test-policy mine.py --against {against} --format gradescope")
    results = json.loads(out)
    (test,) = results["tests"]
    assert (status, results["score"], test["status"]) == (2, 0, "failed")
    assert message in test["output"]
    assert message in err


def test_a_missing_file_is_reported_even_with_its_own_flags(run):
    status, out, _ = run("test-policy mine.py --against lru --depth 3 --format gradescope")
    assert status == 2
    assert json.loads(out)["tests"][0]["output"] == "there is no policy file mine.py"


def test_slow_work_is_stopped(run, monkeypatch):
    monkeypatch.setattr(test_policy, "MOST_SECONDS", 0.0)
    status, _, err = run("test-policy lru --against lru")
    assert status == 2
    assert "comparing lru was stopped" in err


def test_gradescope_marks_and_the_saved_file(run):
    save(victim(f"print('noise') or {FIFO}"))
    line = "test-policy mine.py --format gradescope --points 10 -o results.json --against"
    assert run(f"{line} lru") == (1, "", "")
    (test,) = json.loads(Path("results.json").read_text())["tests"]
    assert (test["score"], test["max_score"]) == (0, 10)
    assert "mine.py replaces page 1, but lru replaces page 2" in test["output"]

    assert "Add --force" in run(f"{line} fifo")[2]
    assert run(f"{line} fifo --force") == (0, "", "")
    assert json.loads(Path("results.json").read_text())["score"] == 10


def test_a_device_needs_no_force(run):
    assert run(f"test-policy fifo --against fifo -o {Path(os.devnull).as_posix()}") == (0, "", "")
