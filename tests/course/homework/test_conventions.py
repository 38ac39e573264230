"""Other books' rules are named, and any of the victims that tie is right."""

import random

import pytest

from tests.course.homework.helpers import WRITES, checked, refused
from tests.driving import run_json
from wstui.course.homework.answers import AnswerColumn, Problem
from wstui.course.homework.comparing import Mismatch, explain, first_mismatch
from wstui.model.index import GapIndex
from wstui.policies.registry import POLICIES
from wstui.policies.settings import PolicySettings
from wstui.readers.load import read_text
from wstui.util.progress import finish

LONG = f"{WRITES} 3 1 6 6 4:w 2 7 7 1 5 3:w 2 2 6 1 4 7 3 3 5 1:w 6 2 4"


def worked(capsys, *flags):
    steps = run_json(capsys, "faults", LONG, "--frames", 4, *flags, "--steps")["rows"][0]["steps"]
    return " | ".join(" ".join(step["frames"]) for step in steps)


@pytest.mark.parametrize(
    ("asked", "answered", "name"),
    [
        ("mfu", "mfu --ties lru", "ties by recency"),
        ("mfu --ties lru", "mfu", "ties by load order"),
        ("lfu", "lfu --keep-counts", "counts kept"),
        ("enhanced-clock", "third-chance", "third chance"),
        ("third-chance", "enhanced-clock", "enhanced clock"),
        ("enhanced-clock", "nru --period 1000", "lowest class"),
        ("aging", "aging --period fault", "ticks at faults"),
        ("nru", "nru --period 7", "period 7"),
        ("aging --period 2", "aging --period 2 --bits 1", "bits 1"),
        ("wsclock -T 3", "wsclock -T 2", "age of T or more"),
    ],
)
def test_an_answer_by_other_flags_is_named(capsys, asked, answered, name):
    sets = worked(capsys, "--policy", *answered.split())
    verdict = checked(capsys, LONG, "--frames", 4, "--policy", *asked.split(), "--sets", sets)
    assert verdict["verdict"] == "convention" and name in verdict["conventions"]


def nru_by_hand(tie, ticks_after, load_bit):
    """NRU with 4 frames, written out without the runner."""
    frames, sets, hand = [], [], 0
    for t, word in enumerate(LONG.split(), 1):
        frame = next((each for each in frames if each["page"] == word[0]), None)
        if frame:
            frame["r"] = 1
        else:
            place = len(frames)
            if place == 4:
                ranks = [(f["r"], f["m"], tie(f, n, hand), n) for n, f in enumerate(frames)]
                place = min(ranks)[-1]
            frame = {"page": word[0], "r": load_bit, "m": 0, "loaded": t}
            frames[place : place + 1] = [frame]
            hand = place + 1
        frame["used"] = t
        frame["m"] |= word.endswith("w")
        if t % 5 == ticks_after:
            for each in frames:
                each["r"] = 0
        sets.append(" ".join(each["page"] for each in frames))
    return " | ".join(sets)


def from_hand(frame, number, hand):
    return (number - hand) % 4


@pytest.mark.parametrize(
    ("rule", "name"),
    [
        ((from_hand, 0, 1), None),
        ((lambda frame, number, hand: number, 0, 1), "first from frame 0"),
        ((lambda frame, *_: frame["loaded"], 0, 1), "ties by load order"),
        ((lambda frame, *_: frame["used"], 0, 1), "ties by recency"),
        ((lambda frame, *_: -frame["used"], 0, 1), "ties by chance"),
        ((from_hand, 4, 1), "tick before the reference"),
        ((from_hand, 1, 1), "ticks from time 0"),
        ((from_hand, 0, 0), "load bit 0"),
        ((lambda frame, number, hand: number, 0, 0), "load bit 0 and first from frame 0"),
    ],
)
def test_an_answer_by_another_rule_is_named(capsys, rule, name):
    problem = (LONG, "--policy", "nru", "--frames", 4, "--period", 5)
    verdict = checked(capsys, *problem, "--sets", nru_by_hand(*rule))
    assert name in verdict["conventions"] if name else verdict["right"]


def test_a_period_that_the_question_gives_is_no_convention(capsys):
    sets = worked(capsys, "--policy", "nru", "--period", 10)
    verdict = checked(capsys, LONG, "--policy", "nru", "--frames", 4, "--period", 2, "--sets", sets)
    assert verdict["verdict"] == "wrong" and "period 10" in verdict["conventions"]


def test_other_counts_of_write_backs_are_named(capsys):
    flushed = checked(capsys, "1:w 2:w", "--policy", "lru", "--frames", 1, "--write-backs", 2)
    assert flushed["conventions"] == ["final flush"]
    tied = checked(capsys, "1:w 2 3", "--policy", "opt", "--frames", 2, "--write-backs", 0)
    assert tied["verdict"] == "convention" and "clean victims first" in tied["conventions"]


@pytest.mark.parametrize("frames", [3, 14])
@pytest.mark.parametrize("policy", ["random", "opt"])
def test_any_valid_choice_is_right_in_a_table_a_row_or_one_set(capsys, policy, frames):
    for seed in range(5):
        chance = random.Random(seed)
        string = [str(chance.randrange(2 * frames)) for _ in range(4 * frames)]
        held, sets, marks = [], [], []
        for t, page in enumerate(string):
            marks.append("H" if page in held else "F")
            if page not in held and len(held) == frames:
                uses = {each: [*string[t:], *[each]].index(each) for each in held}
                best = [each for each in held if uses[each] == max(uses.values())]
                held.remove(chance.choice(best if policy == "opt" else held))
            held = sorted({*held, page})
            sets.append("{" + " ".join(held) + "}")
        problem = (" ".join(string), "--policy", policy, "--frames", frames, "--answer")
        for answer in (" ".join(sets), " ".join(marks), sets[-1]):
            assert checked(capsys, *problem, answer)["right"], answer


def test_random_cannot_do_the_impossible(capsys):
    problem = ("1 2 3 4", "--policy", "random", "--frames", 2)
    assert checked(capsys, *problem, "--sets", "1|12|23|14")["first_difference"]["t"] == 4
    assert checked(capsys, *problem, "--faults", 3)["verdict"] == "wrong"


def test_a_users_policy_is_checked_and_its_parameters_are_tried(capsys, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(
        "import wstui\n"
        "class Mine(wstui.Policy):\n"
        "    newest = wstui.Parameter(False, 'replace the newest page')\n"
        "    step = wstui.Parameter(1, 'what times are divided by')\n"
        "    def victim(self, frames):\n"
        "        choose = max if self.newest else min\n"
        "        return choose(frames, key=lambda frame: frame.loaded / self.step)\n",
        "utf-8",
    )
    problem = ("1 2 3 4", "--policy", path, "--frames", 2, "--sets")
    assert checked(capsys, *problem, "1|12|23|34")["right"]
    assert checked(capsys, *problem, "1|12|13|14")["conventions"] == ["newest yes"]
    assert checked(capsys, *problem, "1|12|13|14", "--newest")["right"]
    assert "mine.py, line 7" in refused(capsys, *problem, "1|12|13|14", "--step", 0)


def test_columns_can_be_marked_one_at_a_time_without_the_command():
    gap_index = finish(GapIndex.build(read_text("7 0 1 7").trace))
    problem = Problem(gap_index, POLICIES["fifo"], PolicySettings(frames=2))
    columns = [AnswerColumn(1, frozenset("7")), AnswerColumn(2, frozenset("70"), fault=True)]
    assert first_mismatch(problem, columns) is None
    columns.append(AnswerColumn(3, frozenset("71")))
    assert first_mismatch(problem, columns) == Mismatch(3, frozenset("71"), frozenset("01"))
    assert "replaces page 7" in explain(problem, columns, 3)
