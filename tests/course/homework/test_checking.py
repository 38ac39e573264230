import io
import json
from pathlib import Path

import pytest

from tests.course.homework.helpers import WRITES, checked, refused
from tests.driving import run, run_json
from wstui.policies.registry import POLICIES

SIZES = "1 2 3 3 3 3 4 4 4 3 3 3 3 4 3 3 3"
GATE = ("c c d b c e c e a d", "--history", "e d a", "-T", 4)
SILBERSCHATZ = "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1"
BELADY = ("belady", "--policy", "fifo", "--frames", 3)


@pytest.mark.parametrize(
    "words",
    [
        ("figure-3", "-T", 4, "--faults", "8 faults"),
        ("figure-3", "--sizes", SIZES),
        ("figure-3", "--sizes", f"sizes: [{SIZES.replace(' ', ', ')}]"),
        (*GATE, "--sizes", "4,3,3,3,3,4,3,2,3,4"),
        (*GATE, "--fault-times", "1, 4, 6, 9 and 10"),
        (SILBERSCHATZ, "--policy", "OPT", "--frames", 3, "--answer", "9"),
    ],
)
def test_published_answers_are_right(capsys, words):
    assert checked(capsys, *words)["right"]


@pytest.mark.parametrize(
    "sets",
    [
        "1 | 1 3 | 3 2",
        "{1} {1,3} {2, 3}",
        "{1}, {3 1}, {2 3}.",
        "[[1], [1, 3], [2, 3]]",
        "1; 1,3; 2,3;",
        "1 1,3 2,3",
        "1 13 23",
        "1\r\n1 3\r\n\r\n2 3\r\n",
        "t=1: 1\nt=2: 1 3\nt=3: 2 3",
        "W(1,2) = {1}, W(2,2) = {1,3}, W(3,2) = {2,3}",
        "1 -> 1 3 -> 2 3",
    ],
)
def test_sets_are_read_as_people_write_them(capsys, sets):
    assert checked(capsys, "1 3 2", "-T", 2, "--sets", sets)["right"]


@pytest.mark.parametrize("policy", POLICIES)
def test_every_policy_agrees_with_its_own_table_and_finds_a_changed_step(capsys, policy):
    size = "--frames" if POLICIES[policy].fixed_space else "-T"
    problem = ("figure-3", "--history", "5 4", "--policy", policy, size, 3)
    steps = run_json(capsys, "faults", *problem, "--steps")["rows"][0]["steps"]
    sets = [[page for page in step["frames"] if page] for step in steps]
    assert checked(capsys, *problem, "--sets", "|".join(map(" ".join, sets)))["right"]
    sets[10].remove(steps[10]["page"])
    written = " ".join("{" + " ".join(pages) + "}" for pages in sets)
    assert checked(capsys, *problem, "--sets", written)["first_difference"]["t"] == 11


def test_a_wrong_step_is_shown_with_its_reason_and_the_grid_up_to_it(capsys):
    status, out, _ = run(capsys, "check", "figure-3", "--sizes", "1 2 3 3 3 3 4 4 4 4 3")
    words = " ".join(out.split())
    assert status == 1 and words.startswith("Wrong.")
    assert "at time 10: you have a size of 4, and the model has 3" in words
    assert "Page 3 left the set" in words and "size 1 2 3 3 3 3 4 4 4 3 " in words
    assert "9 10 11" not in words


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("window of T+1", ("figure-3", "-T", 3, "--sizes", SIZES)),
        ("window of T-1", ("figure-3", "-T", 4, "--faults", 10)),
        ("first uses not counted", ("figure-3", "--faults", 2)),
        ("first uses not counted", ("figure-3", "--fault-times", "13 14")),
        ("current reference left out", ("figure-3", "--sizes", "0 " + SIZES[:-2])),
        ("time from 0", ("figure-3", "--sizes", "0 " + SIZES)),
        ("time from 0", (*GATE, "--fault-times", "0 3 5 8 9")),
        ("full windows only", ("figure-3", "--sizes", SIZES[6:])),
        ("window of T+1 and time from 0", ("figure-3", "-T", 3, "--sizes", "0 " + SIZES)),
        ("history counted", (*GATE, "--faults", 8)),
        ("replacements", (*BELADY, "--faults", 6)),
        ("replacements", (*BELADY, "--fault-times", "4 5 6 7 10 11")),
        ("clock's load bit", ("1 2 1 3 1", "--policy", "clock", "--frames", 2, "--faults", 3)),
    ],
)
def test_another_convention_is_named(capsys, name, words):
    verdict = checked(capsys, *words)
    assert verdict["verdict"] == "convention" and name in verdict["conventions"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("policy lru", (SILBERSCHATZ, "--policy", "opt", "--frames", 3, "--faults", 12)),
        ("policy lru", ("1 2 2 2 2", "-T", 2, "--sizes", "1 2 2 2 2")),
        ("duplicates counted", ("figure-3", "--sizes", "1 2 3" + " 4" * 14)),
    ],
)
def test_a_mistake_is_named_but_not_called_a_convention(capsys, name, words):
    verdict = checked(capsys, *words)
    assert verdict["verdict"] == "wrong" and name in verdict["conventions"]


def test_opt_accepts_any_tied_victim_and_follows_it(capsys):
    problem = ("1 2 3 4 5 3", "--policy", "opt", "--frames", 3, "--sets")
    assert checked(capsys, *problem, "1|12|123|134|345|345")["right"]
    assert checked(capsys, *problem, "1|12|123|134|135|135")["right"]
    returned = checked(capsys, *problem, "1|12|123|134|235|235")["first_difference"]
    assert returned["t"] == 5 and "2" not in returned["expected"]
    assert checked(capsys, *problem, "1|12|123|124|125|123")["first_difference"]["t"] == 4


def test_half_an_answer_is_not_called_right(capsys):
    assert checked(capsys, "figure-3", "--sizes", "1 2 3 3")["verdict"] == "unfinished"


def test_the_answer_can_come_from_a_file_a_pipe_or_a_prompt(capsys, tmp_path, monkeypatch):
    (tmp_path / "mine.txt").write_text("1\n1 3\n3 2\n", "utf-16")
    assert checked(capsys, "1 3 2", "-T", 2, "--sets", tmp_path / "mine.txt")["right"]
    for text, terminal in ((b"1 2 2", False), (b"1 | 1 3 | 3 2\n", True), (b"3\n", True)):
        stdin = io.TextIOWrapper(io.BytesIO(text))
        stdin.isatty = lambda terminal=terminal: terminal
        monkeypatch.setattr("sys.stdin", stdin)
        status, _, err = run(capsys, "check", "1 3 2", "-T", 2)
        assert (status, "Your answer" in err) == (0, terminal)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("--faults", "2.5"), "not a whole number"),
        (("--sizes", "1 two x"), "'x' is not a whole number"),
        (("--sizes", SIZES + " 3 3"), "times 1 to 17"),
        (("--sets", "1 | 1 9"), "in set 2"),
        (("--sets", "{1} 1 3 {1 2 3}"), "outside the brackets"),
        (("--sets", "1 1 3"), "put | between"),
        (("--sets", "absent.txt"), "no file"),
        (("--sets", ""), "empty"),
        (("--fault-times", "1 2 3 7 8 9 13 14 40"), "times 1 to 17"),
        (("--frames", 3, "--faults", 8), "--frames is not for ws"),
        (("--faults", 8, "--sizes", "1"), "not allowed with"),
    ],
)
def test_what_cannot_be_read_is_refused_rather_than_marked(capsys, words, message):
    status, out, err = run(capsys, "check", "figure-3", *words)
    assert (status, out) == (2, "") and message in err


CASES = json.loads((Path(__file__).parents[2] / "cases/answers.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: repr(case["check"][-1]))
def test_known_answers_get_their_verdicts(capsys, case):
    assert checked(capsys, *case["check"])["verdict"] == case["verdict"]


@pytest.mark.parametrize(
    ("alias", "faults"), [("optimal", 9), ("MIN", 9), ("second-chance", 14), ("Second Chance", 14)]
)
def test_policies_answer_to_their_other_names(capsys, alias, faults):
    problem = (SILBERSCHATZ, "--policy", alias, "--frames", 3)
    assert checked(capsys, *problem, "--faults", faults)["right"]


def test_the_reading_is_shown_in_text_and_in_json(capsys):
    words = ("1 2 1", "--policy", "lru", "--frames", 2, "--answer", "1,1,1\n,2,2\nF,F,H")
    verdict = checked(capsys, *words)
    assert "2 rows of pages in memory and 1 row of faults" in verdict["read_as"]
    assert "Pages: {1} {1 2} {1 2}. Faults at: 1 2." in verdict["read_as"]
    assert verdict["given"]["steps"][2] == {
        "t": 3,
        "pages": ["1", "2"],
        "size": None,
        "fault": False,
    }
    assert verdict["read_as"] in " ".join(run(capsys, "check", *words)[1].split())


def test_one_time_is_checked_even_far_into_a_long_trace(capsys):
    (step,) = run_json(capsys, "grid", "phases", "-T", 9, "--from", 4321, "--to", 4321)["steps"]
    problem = ("phases", "-T", 9, "--at", 4321)
    assert checked(capsys, *problem, "--sets", " ".join(step["working_set"]))["right"]
    assert checked(capsys, *problem, "--sizes", step["size"])["right"]
    assert checked(capsys, *problem, "--sizes", step["size"] + 1)["first_difference"]["t"] == 4321
    assert "from 1 to 17" in refused(capsys, "figure-3", "--at", 18, "--sets", "1")
    assert "--at is for one set" in refused(capsys, "figure-3", "--at", 3, "--faults", "1")


@pytest.mark.parametrize("given_as", ["file", "text", "pipe", "redirection"])
def test_a_count_on_the_first_line_is_noticed(capsys, tmp_path, monkeypatch, given_as):
    source = text = "9\n1\n2\n3\n1\n4\n"
    if given_as == "file":
        source = tmp_path / "input.txt"
        source.write_text(text, "utf-8")
    elif given_as != "text":
        source = "-"
        stream = type("Stream", (io.BytesIO,), {"seekable": lambda _: given_as != "pipe"})
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(stream(text.encode())))
    verdict = checked(capsys, source, "--policy", "lru", "--frames", 3, "--faults", 4)
    assert verdict["verdict"] == "convention" and "--lines 2-" in verdict["message"]


def test_lines_is_named_only_where_it_helps(capsys):
    problem = ("9\n1\n2\n3\n1\n4\n", "--policy", "lru", "--frames", 3)
    assert "--lines" not in checked(capsys, *problem, "--faults", 9)["message"]
    table = "ref,1,2,3,1,4\nf1,1,1,1,1,1\nf2,,2,2,2,4\nf3,,,3,3,3"
    assert "--lines 2-" in refused(capsys, *problem, "--sets", table)
    assert checked(capsys, *problem, "--lines", "2-", "--sets", table)["right"]


def test_write_backs_are_an_answer(capsys):
    problem = (WRITES, "--policy", "enhanced-clock", "--frames", 4)
    assert checked(capsys, *problem, "--write-backs", 5)["answer"] == "write_backs"
    assert checked(capsys, *problem, "--answer", "5 write-backs")["right"]
    wrong = checked(capsys, *problem, "--write-backs", 0)
    assert wrong["verdict"] == "wrong" and "the model has 5 write-backs" in wrong["message"]
    assert "marked as a write" in checked(capsys, *BELADY, "--write-backs", 1)["message"]


@pytest.mark.parametrize(
    ("words", "named"),
    [
        (("aging", "--bits", 0), "bits"),
        (("aging", "--period", 0), "period"),
        (("lfu", "--ties", "mru"), "ties"),
        (("lru", "--keep-counts"), "--keep-counts"),
        (("wsclock", "--frames", 0), "frames"),
    ],
)
def test_an_impossible_setting_is_refused_by_name(capsys, words, named):
    assert named in refused(capsys, "belady", "--policy", *words, "--faults", 9)


@pytest.mark.parametrize("answer", ["1 hit", "hits: 1", "Hits = 1", "total hits 1"])
def test_a_count_of_hits_is_checked_as_one(capsys, answer):
    problem = ("1 2 3 1 4", "--policy", "fifo", "--frames", "3", "--answer")
    assert checked(capsys, *problem, answer)["right"]
    assert not checked(capsys, *problem, answer.replace("1", "4"))["right"]
    assert "only 5 references" in refused(capsys, *problem, answer.replace("1", "6"))
    assert "not a ratio" in refused(capsys, *problem, "hit ratio: 20%")


def test_both_of_two_totals_are_checked(capsys):
    problem = ("1w 2 3w 1 4 2w 5 1 3", "--policy", "lru", "--frames", "3", "--answer")
    assert checked(capsys, *problem, "8 faults and 3 write-backs")["right"]
    assert not checked(capsys, *problem, "8 faults, 5 write-backs")["right"]
    assert not checked(capsys, *problem, "$8\u00a0faults, 5 write-backs$")["right"]
    assert not checked(capsys, *problem, "7 faults, 3 write-backs")["right"]


def test_an_address_is_not_marked_as_a_count(capsys):
    said = refused(capsys, "0x3a7c", "--page-size", "4K", "--answer", "0x9a7c")
    assert "looks like an address" in said
