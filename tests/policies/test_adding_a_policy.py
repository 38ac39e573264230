"""docs/architecture.md promises that a policy takes a class and a row.

Menus are made from the table as their modules load, so the rows go in first, in a new process.
"""

import io
import json
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

from wstui.policies.base import HIT, LOAD, Policy, Recency
from wstui.policies.table import POLICIES, Kind


class Lfu(Policy):
    """Replaces the page used least since it was loaded; of equals, the one loaded earliest."""

    def __init__(self, frames):
        super().__init__()
        self.frames = frames

    def reference(self, page):
        self.t += 1
        if page in self.held:
            self.held[page] += 1
            return HIT
        outcome = LOAD
        if len(self.held) == self.frames:
            victim = min(self.held, key=self.held.get)
            del self.held[victim]
            outcome = True, (victim,)
        self.held[page] = 1
        return outcome


class Flush(Recency):
    """After every T references, keeps only the page in use."""

    def __init__(self, window):
        super().__init__()
        self.window = window

    def reference(self, page):
        return self.use(page), () if self.t % self.window else self.drop_unused_since(self.t)


ROWS = (
    Kind("lfu", "LFU", ("frames",), "Replaces the least used.", lambda s, _: Lfu(s.frames)),
    Kind("flush", "Flush", ("window",), "Empties every T.", lambda s, _: Flush(s.window)),
)


def faults(*words):
    from wstui.cli import main

    with redirect_stdout(io.StringIO()) as out:
        assert main(["faults", *words]) == 0
    return out.getvalue()


def try_the_command():
    words = ("1 1 2 3 2 1", "--policy", "lfu,flush", "--frames", "2", "-T", "3")
    for more in ((), ["--steps"]):
        rows = json.loads(faults(*words, *more, "--format", "json"))["rows"]
        totals = [(row["faults"], row["replacements"], row["space_time"]) for row in rows]
        assert totals == [(4, 2, 10), (4, None, 8)]
    assert rows[0]["steps"][3]["reason"] == "Page 3 faults, and page 2 leaves."
    for form in ("text", "csv", "markdown", "latex", "svg"):
        printed = faults("belady", "--frames", "all", "--format", form)
        assert "lfu" in printed
        assert "flush" in printed
    # The anomaly is looked for in every policy, not only in those known to have it.
    POLICIES["queue"] = Kind("queue", "Queue", ("frames",), "", POLICIES["fifo"].make)
    assert "anomaly: queue" in faults("belady", "--policy", "queue", "--frames", "all")
    del POLICIES["queue"]


def try_the_view():
    from tests.driving import press, session_on

    for size in ((80, 24), (120, 40)):
        session = session_on("1 1 2 3 2 1", size, view="policies")
        screens = [press(session, "end"), *(press(session, "p") for _ in POLICIES)]
        assert any("LFU, 3 frames" in screen for screen in screens)
        assert any("Flush, T=4" in screen for screen in screens)
        assert not any("used at" in s for s in screens if "LFU, 3" in s and "Working set" not in s)
        for screen in (screens[0], press(session, "v")):
            assert "lfu" in screen
            assert "flush" in screen


def test_a_class_and_a_row_are_enough():
    script = f"""
from tests.policies.{Path(__file__).stem} import *
POLICIES.update((kind.name, kind) for kind in ROWS)
try_the_command()
try_the_view()
"""
    root = Path(__file__).parents[2]
    done = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
