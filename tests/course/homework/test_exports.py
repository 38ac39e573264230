"""Whatever wstui writes as the working of a problem is a right answer to that problem."""

from dataclasses import replace

import pytest

from tests.course.homework.helpers import WRITES, checked, refused
from tests.driving import press, run, session_on
from wstui.course.homework.answers import Problem
from wstui.course.homework.comparing import is_right
from wstui.course.homework.parsing.parser import read_answer
from wstui.model.index import GapIndex
from wstui.policies.registry import POLICIES
from wstui.policies.settings import PolicySettings
from wstui.readers.load import read_text
from wstui.readers.options import ReadOptions
from wstui.render.export import TABLE_FORMATS, write_table
from wstui.render.table import Table
from wstui.util.progress import finish
from wstui.views.policies import tables, use_bits

FORMATS = [
    (*flags, "--format", f) for f in (*TABLE_FORMATS, "json") for flags in ((), ("--ascii",))
]


def exported(capsys, *words):
    status, out, err = run(capsys, *words)
    assert status == 0, err
    return out


@pytest.mark.parametrize("policy", POLICIES)
def test_each_policys_steps(capsys, policy):
    size = "--frames" if POLICIES[policy].fixed_space else "-T"
    problem = (WRITES, "--history", "5 4", "--policy", policy, size, 3)
    trace = read_text(WRITES, ReadOptions(history="5 4")).trace
    settings = PolicySettings(frames=1, window=1)
    other = Problem(finish(GapIndex.build(trace)), POLICIES[policy], settings)
    # Neighbouring policies take turns at the formats, which keeps the test quick.
    for flags in FORMATS[list(POLICIES).index(policy) % 3 :: 3]:
        text = exported(capsys, "faults", *problem, "--steps", *flags)
        verdict = checked(capsys, *problem, "--answer", text)
        assert verdict["right"] and verdict["answer"] == "sets", flags
        assert len(verdict["given"]["steps"]) == 22
        # Searching for conventions is slow, and is not needed to know that it is not right.
        readings, _ = read_answer(other, text)
        assert not any(is_right(other, reading.answer) for reading in readings), flags


@pytest.mark.parametrize("flags", FORMATS, ids=" ".join)
@pytest.mark.parametrize(
    "source",
    [("figure-3",), (WRITES,), ("w o x f t w:w h o",), ("phases", "--limit", 45)],
    ids=["localities", "writes", "letters", "blocks"],
)
def test_the_grid_in_each_format(capsys, source, flags):
    text = exported(capsys, "grid", *source, "-T", 4, *flags)
    assert checked(capsys, *source, "-T", 4, "--answer", text)["right"]
    assert not checked(capsys, *source, "-T", 2, "--answer", text)["right"]


@pytest.mark.parametrize("flags", FORMATS, ids=" ".join)
def test_the_problems_own_table_is_picked_from_several(capsys, flags):
    text = exported(capsys, "faults", WRITES, "--policy", "fifo,aging,lru", "--steps", *flags)
    for policy in ("fifo", "aging", "lru"):
        assert checked(capsys, WRITES, "--policy", policy, "--answer", text)["right"]
    assert "none of them" in refused(capsys, WRITES, "--policy", "opt", "--answer", text)


@pytest.mark.parametrize("flag", ["--sets", "--sizes", "--fault-times"])
def test_the_grid_answers_any_flag(capsys, flag):
    text = exported(capsys, "grid", "figure-3", "-T", 4)
    assert checked(capsys, "figure-3", "-T", 4, flag, text)["right"]


def test_a_part_of_the_grid_is_checked_at_its_own_times(capsys):
    text = exported(capsys, "grid", "phases", "-T", 9, "--from", 3000, "--to", 3030)
    assert checked(capsys, "phases", "-T", 9, "--answer", text)["right"]


@pytest.mark.parametrize("format", TABLE_FORMATS)
def test_the_apps_tables(capsys, format):
    session = session_on("belady", view="policies")
    press(session)
    scene = session.scene
    stacked = replace(scene, policies=replace(scene.policies, stacked=True, frames=3))
    first, *_ = tables.exports(stacked, session.cache)
    bits, *_ = use_bits.exports(scene, session.cache)
    for table, policy in ((first, scene.policies.pair[0]), (bits, "use-bit")):
        assert isinstance(table, Table)
        size = ("--frames", 3) if POLICIES[policy].fixed_space else ("-T", scene.window)
        text = write_table(table, format)
        assert checked(capsys, "belady", "--policy", policy, *size, "--answer", text)["right"]
