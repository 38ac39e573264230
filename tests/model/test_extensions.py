import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.small_traces import pages, sizes, trace_of, traces
from wstui.model import definitions as paper
from wstui.model.extensions import (
    Blocks,
    InstructionsAndData,
    Sharing,
    code_pages,
    parse_words,
    staggered,
)
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.util.errors import InputError
from wstui.util.progress import finish


def working_set(trace, t, window):
    return paper.working_set(trace.references.tolist(), t, window, trace.history.tolist())


def check_sizes(extension, window, expected):
    """`expected` has each size at t = 1, 2 and so on."""
    summary = finish(extension.summary(window))
    for name, values in expected.items():
        for first in 1, (len(values) + 1) // 2:
            found = extension.sizes(first, len(values), window)[name]
            assert found.tolist() == values[first - 1 :]
        assert summary.series[name].tolist() == values
        assert (summary.mean[name], summary.peak[name]) == (np.mean(values), max(values))


@given(st.lists(st.tuples(pages, st.booleans()), min_size=1, max_size=30), sizes)
def test_instructions_and_data_split_one_window(uses, window):
    string, fetched = zip(*uses, strict=True)
    split = finish(InstructionsAndData.build(trace_of(string, instructions=np.array(fetched))))
    expected = {"instructions": [], "data": []}
    for t in range(1, len(uses) + 1):
        recent = paper.working_set(uses, t, window)
        for name, kind in ("instructions", True), ("data", False):
            members = {page for page, fetch in recent if fetch == kind}
            assert split.at(t, window)[name] == members
            expected[name].append(len(members))
    check_sizes(split, window, expected)


def test_kinds_of_reference_are_never_guessed():
    for trace in trace_of("1 2"), trace_of("1", history="2", instructions=np.array([True])):
        with pytest.raises(InputError, match="does not say which"):
            finish(InstructionsAndData.build(trace))


@given(traces, sizes)
def test_blocks_count_in_words(trace, window):
    blocks = Blocks(GapIndex(trace), {str(page): 10 * page + 1 for page in range(10)})
    sets = [working_set(trace, t + 1, window) for t in range(len(trace))]
    assert blocks.at(len(trace), window) == {page: 10 * page + 1 for page in sets[-1]}
    expected = {
        "blocks": [len(members) for members in sets],
        "words": [sum(10 * page + 1 for page in members) for members in sets],
        "padded": [91 * len(members) for members in sets],
    }
    check_sizes(blocks, window, expected)


def test_block_sizes_are_given_or_seeded():
    gap_index = GapIndex(trace_of("1 2"))
    seeded = Blocks(gap_index, {}).words.tolist()
    assert 16 <= min(seeded) < max(seeded) <= 1024
    assert Blocks(gap_index, {"0": 5}).words.tolist() == [5, *seeded[1:]]
    assert Blocks(gap_index, {}, seed=2).words.tolist() != seeded
    for wrong, message in ({"x": 5}, "no block 'x'"), ({"1": 0}, "size of block '1'"):
        with pytest.raises(InputError, match=message):
            Blocks(gap_index, wrong)


def test_a_long_run_is_summed_in_intervals():
    blocks = Blocks(GapIndex(trace_of([1] * 100_000 + [2] * 100_000)), {"1": 10, "2": 30})
    summary = finish(blocks.summary(1, intervals=5))
    assert summary.starts.tolist() == [1, 40_001, 80_001, 120_001, 160_001]
    assert (summary.series["words"].tolist(), summary.mean["words"]) == ([10, 10, 20, 30, 30], 20)


@given(st.lists(traces, min_size=1, max_size=3), st.none() | st.sets(pages.map(str)), sizes)
def test_shared_pages_count_once_in_the_union(programs, shared, window):
    sharing = finish(Sharing.build(programs, shared))
    expected = {"sum": [], "union": []}
    for t in range(1, min(map(len, programs)) + 1):
        users = {}
        for program, trace in enumerate(programs):
            for label in map(str, working_set(trace, t, window)):
                owner = None if shared is None or label in shared else program
                users.setdefault((label, owner), []).append(program)
        union = sorted((label, tuple(using)) for (label, _), using in users.items())
        assert sorted(sharing.at(t, window)) == union
        expected["sum"].append(sum(map(len, users.values())))
        expected["union"].append(len(users))
    check_sizes(sharing, window, expected)


def test_sharing_refuses_what_it_cannot_mean():
    with pytest.raises(InputError, match="programs"):
        finish(Sharing.build([]))
    with pytest.raises(InputError, match="page 'x'"):
        finish(Sharing.build([trace_of("1")], {"x"}))
    with pytest.raises(InputError, match="t must be"):
        finish(Sharing.build([trace_of("1"), trace_of("1 2")])).at(2, 4)


def test_copies_start_apart_and_share_their_code():
    copies = [copy.references.tolist() for copy in staggered(trace_of(range(1000)), 3)]
    assert copies[0][0] == 0
    assert len({copy[0] for copy in copies}) == 3
    assert all(copy == [(copy[0] + t) % 1000 for t in range(1000)] for copy in copies)
    assert code_pages(trace_of("1 2 3", instructions=np.array([True, False, True]))) == {"1", "3"}
    assert len(code_pages(trace_of(range(10)))) == 5


def test_sharing_more_adds_pages_with_the_code_first():
    trace = trace_of("1 2 3 4 5", instructions=np.array([False, True, False, True, False]))
    sets = [code_pages(trace, number=number) for number in range(6)]
    assert [len(shared) for shared in sets] == [0, 1, 2, 3, 4, 5]
    assert sets == sorted(sets)
    assert sets[2] == {"2", "4"}
    assert sets[5] == set("12345")


def test_a_coarser_summary_weighs_intervals_by_their_length():
    gap_index = GapIndex(trace_of("1 2 3 3 3 1 2"))
    coarse = finish(Blocks(gap_index, {}).summary(2, intervals=3)).coarsened(2)
    assert coarse.starts.tolist() == [1, 5]
    assert coarse.series["blocks"].tolist() == pytest.approx([6 / 4, 5 / 3])


def test_block_sizes_as_typed():
    assert parse_words(" 1=100, a = 2 0x4=3,") == {"1": 100, "a": 2, "0x4": 3}
    for text in ("1", "1=", "=4", "1=1,000", "1=-2", "1=2 1=3", "1=²"):
        with pytest.raises(InputError, match="block"):
            parse_words(text)


def test_a_history_too_long_to_copy_for_every_program_is_refused():
    trace = Trace(np.zeros(1, np.int32), ["1"], history=np.zeros(1_250_000, np.int32))
    with pytest.raises(InputError, match=r"at most 20,000,000 references .* 20,000,016"):
        next(Sharing.build(staggered(trace, 16)))
