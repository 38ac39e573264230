"""Policies that users write: the contract, files, and the messages for mistakes."""

import textwrap
from pathlib import Path

import pytest

import wstui
from tests.driving import run, run_json
from tests.small_traces import trace_of, wandering, with_writes
from wstui.model.index import GapIndex
from wstui.policies.curves import fault_curve
from wstui.policies.errors import PolicyError
from wstui.policies.own import isolation
from wstui.policies.own.loading import load_isolated, load_policy
from wstui.policies.own.source import PolicySource
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings
from wstui.util.progress import finish

OLDEST = """
def victim(self, frames):
    return min(frames, key=lambda frame: frame.loaded)

def describe(self, frame):
    return f"since {frame.loaded}"
"""


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(body, name="mine.py", encoding="utf-8"):
    """The body's first line is line 3 of the file."""
    indented = textwrap.indent(textwrap.dedent(body).strip(), "    ")
    Path(name).write_text(f"import wstui\nclass Mine(wstui.Policy):\n{indented}\n", encoding)
    return name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_runs_beside_built_in_names(capsys, encoding):
    write(OLDEST, encoding=encoding)
    found = run_json(capsys, "faults", "belady", "--policy", "mine.py,fifo", "--frames", "3,4")
    rows = [(row["policy"], row["faults"]) for row in found["rows"]]
    assert rows == [("mine.py", 9), ("mine.py", 10), ("fifo", 9), ("fifo", 10)]
    assert [each["policy"] for each in found["anomalies"]] == ["mine.py", "fifo"]


@pytest.mark.parametrize("form", ["text", "json", "csv", "markdown", "latex", "svg"])
def test_what_it_describes_is_in_every_step_table(capsys, form):
    words = ("--policy", write(OLDEST), "--frames", 3, "--steps", "--format", form)
    status, out, _ = run(capsys, "faults", "belady", *words)
    assert status == 0
    assert "since 11" in out


def test_check_marks_against_it(capsys):
    words = ("check", "belady", "--policy", write(OLDEST), "--frames", 3, "--faults")
    assert [run(capsys, *words, faults)[0] for faults in (9, 8)] == [0, 1]


def test_the_hooks_come_in_order_and_see_the_frame_up_to_date():
    calls = []

    class Spy(wstui.Policy):
        def __init__(self):
            calls.append("new")

        def on_load(self, frame):
            calls.append(("load", self.t, frame.page, frame.number, frame.uses, frame.referenced))

        def on_hit(self, frame):
            calls.append(("hit", self.t, frame.loaded, frame.last_used, frame.uses))

        def on_tick(self, frames):
            calls.append(("tick", self.t, [frame.page for frame in frames]))

        def victim(self, frames):
            calls.append(("victim", self.t))
            return frames[0]

    assert wstui.faults("a b a c", Spy, frames=2, period=2) == 3
    assert calls[:6] == [
        "new",
        ("load", 1, "a", 0, 1, True),
        ("load", 2, "b", 1, 1, True),
        ("tick", 2, ["a", "b"]),
        ("hit", 3, 1, 3, 2),
        ("victim", 4),
    ]
    assert calls[6:] == [("load", 4, "c", 0, 1, True), ("tick", 4, ["c", "b"])]


def test_variable_space_with_a_window(capsys):
    write("""
        window = wstui.Parameter(4)
        def release(self, frames):
            return [frame for frame in frames if frame.last_used <= self.t - self.window]
    """)
    words = ("faults", "figure-3", "--policy", "mine.py,ws", "-T", 3, "--steps")
    mine, ws = run_json(capsys, *words)["rows"]
    assert (mine["faults"], mine["mean_size"]) == (ws["faults"], ws["mean_size"])
    assert [step["frames"] for step in mine["steps"]] == [step["frames"] for step in ws["steps"]]


def test_a_page_is_held_for_its_own_reference():
    class Nothing(wstui.Policy):
        def release(self, frames):
            return frames

    steps = wstui.steps("1 1 2", Nothing)
    assert [(step.fault, step.frames) for step in steps] == [(1, ["1"]), (1, ["1"]), (1, ["2"])]


def test_a_declared_parameter_gets_a_flag_and_a_json_field(capsys):
    write("""
        place = wstui.Parameter(0, "which frame to take", least=0, most=1)
        def victim(self, frames):
            return frames[self.place]
    """)
    words = ("faults", "1 2 3 1", "--policy", "mine.py", "--frames", 2)
    rows = [run_json(capsys, *words, *more)["rows"][0] for more in ((), ("--place", 1))]
    assert [(row["place"], row["faults"]) for row in rows] == [(0, 4), (1, 3)]
    status, _, err = run(capsys, *words, "--place", 2)
    assert (status, err) == (2, "wstui: place must be 0 or 1, not 2\n")


def test_prints_stay_out_of_the_results(capsys):
    write("def victim(self, frames):\n    print('hello')\n    return frames[0]")
    assert run_json(capsys, "faults", "belady", "--policy", "mine.py", "--frames", 3)["rows"]


AT_4 = "at reference 4 (page 4)"
VICTIM = "def victim(self, frames):\n    "


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("def victim(self, frames)\n    return 1", "line 3: SyntaxError"),
        (VICTIM + "return 1 / 0", f"line 4, {AT_4}: ZeroDivisionError"),
        (VICTIM + "raise SystemExit(0)", f"line 4, {AT_4}: SystemExit"),
        (VICTIM + "return self.victim(frames)", f"line 4, {AT_4}: RecursionError"),
        (VICTIM + "return frames[0].page", f"line 4, {AT_4}: bad victim: victim() gave '1'"),
        (VICTIM + "pass", f"line 3, {AT_4}: bad victim: victim() gave None"),
        (VICTIM + "return frames.pop()", f"line 4, {AT_4}: AttributeError"),
        (
            VICTIM + "return frames[0].use_count",
            f"line 4, {AT_4}: AttributeError: 'Frame' object has no attribute 'use_count'. "
            "A frame has dirty, last_used, loaded, number, page, referenced, uses and write_back",
        ),
        (VICTIM + "frames[0].dirty = False", f"line 4, {AT_4}: AttributeError"),
        (VICTIM + "return vars(self).setdefault('kept', frames[0])", "has already left memory"),
        ("def victim(self):\n    pass", f"line 3, {AT_4}: TypeError"),
        ("def __init__(self, k):\n    pass\n" + VICTIM + "pass", "line 3, before the first"),
        ("def release(self, frames):\n    return frames[0]", "must return a list of frames"),
        ("def victum(self, frames):\n    pass", "has no method victim"),
        ("import nowhere", "line 3: ModuleNotFoundError"),
    ],
)
def test_a_mistake_gives_one_message(capsys, body, words):
    status, out, err = run(capsys, "faults", "belady", "--policy", write(body), "--frames", 3)
    message = err.splitlines()[-1]
    assert (status, out) == (2, "")
    assert message.startswith("wstui: mine.py")
    assert words in message
    assert "Traceback" not in err


def test_a_file_must_say_which_class_is_the_policy(capsys):
    Path("two.py").write_text(
        "import wstui\n"
        "class First(wstui.Policy):\n    def victim(self, frames): return frames[0]\n"
        "class Last(wstui.Policy):\n    def victim(self, frames): return frames[-1]\n",
        "utf-8",
    )
    Path("none.py").write_text("x = 1", "utf-8")
    for name, words in [("two.py", "two.py:First"), ("none.py", "no class"), ("x.py", "no policy")]:
        assert words in run(capsys, "faults", "belady", "--policy", name)[2]
    found = run_json(capsys, "faults", "1 2 3 1", "--policy", "two.py:Last", "--frames", 2)
    assert found["rows"][0]["faults"] == 3


def test_an_isolated_policy_gives_the_same_steps(monkeypatch):
    monkeypatch.setattr("wstui.policies.replay._MOST_STEPS_FETCHED", 50)
    source = PolicySource.read(write(OLDEST + "\nunpicklable = lambda: print(input())"))
    gap_index = GapIndex(with_writes(trace_of(wandering(400, 12))))
    policies = load_policy(source), finish(load_isolated(source))
    here, there = (
        finish(PolicyReplay.build(gap_index, each, PolicySettings())) for each in policies
    )
    assert here.steps(3, 9) == there.steps(3, 9)
    assert here.steps(390, 400) == there.steps(390, 400)
    assert finish(here.next_fault(200, True)) == finish(there.next_fault(200, True))
    curve = finish(fault_curve(gap_index.trace, policies[1], [3], PolicySettings()))
    assert curve.faults.tolist() == [here.totals(400).faults]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (VICTIM + "while True: pass", "line 4, at reference 4: the policy has not returned"),
        (VICTIM + "import os; os._exit(3)", "Python stopped"),
        (VICTIM + "input()", f"line 4, {AT_4}: EOFError"),
    ],
)
def test_an_isolated_policy_cannot_hang_or_end_its_caller(body, words, monkeypatch):
    policy = finish(load_isolated(PolicySource.read(write(body))))
    monkeypatch.setattr(isolation, "STUCK_SECONDS", 1)
    with pytest.raises(PolicyError) as failure:
        finish(fault_curve(trace_of("1 2 3 4"), policy, [3], PolicySettings()))
    assert words in str(failure.value)
