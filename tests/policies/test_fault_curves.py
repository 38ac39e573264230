from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.small_traces import (
    sizes,
    strings,
    trace_of,
    traces,
    traces_with_writes,
    wandering,
    with_writes,
)
from wstui.model import definitions as paper
from wstui.model.index import GapIndex
from wstui.model.least_window import least_windows
from wstui.model.windows import spread
from wstui.policies.analysis.comparisons import (
    anomalies,
    lru_estimates,
    trade_off,
)
from wstui.policies.curves import all_frames, fault_curve, totals
from wstui.policies.fast.victims import FEW_FRAMES, QUICK_VERSIONS
from wstui.policies.names import STANDARD_NAMES
from wstui.policies.registry import POLICIES
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings
from wstui.util.errors import InputError
from wstui.util.progress import finish

SETTINGS = PolicySettings(m1=0.5, m2=0.3)
FRAMES = range(1, 9)


def curve(trace, name, sizes=FRAMES, settings=SETTINGS):
    return finish(fault_curve(trace, POLICIES[name], sizes, settings))


def stepped(trace, name, sizes, settings=SETTINGS):
    policy = POLICIES[name]
    gap_index = GapIndex(trace)
    return [
        PolicyReplay(gap_index, policy, policy.sized(settings, n)).totals(len(trace)) for n in sizes
    ]


@pytest.mark.parametrize("name", STANDARD_NAMES)
@given(
    trace=traces | traces_with_writes,
    chosen=st.lists(sizes, min_size=1, max_size=5),
    load_bit=st.integers(0, 1),
)
def test_every_fast_path_equals_stepping(name, trace, chosen, load_bit):
    settings = SETTINGS.changed(load_bit=load_bit)
    expected = stepped(trace, name, chosen, settings)
    assert list(curve(trace, name, chosen, settings)) == expected
    assert finish(totals(trace, POLICIES[name], expected[0].settings)) == expected[0]


@pytest.mark.parametrize("name", STANDARD_NAMES)
def test_fast_paths_hold_across_chunks_and_deep_in_the_stack(name):
    length = {"lru": 140_000, "opt": 20_000}.get(name, 70_000)
    trace = with_writes(trace_of(wandering(length, 400), wandering(9000, 300, seed=1)), share=0.05)
    chosen = [1, 3, 33, 34, 250] if name in ("lru", "opt") else [3, 250]
    assert list(curve(trace, name, chosen)) == stepped(trace, name, chosen)


@pytest.mark.parametrize("values", [{}, {"ties": "lru", "keep_counts": True}])
@pytest.mark.parametrize("textbook", QUICK_VERSIONS)
def test_quick_victims_are_the_textbook_ones(textbook, values, monkeypatch):
    gap_index = GapIndex(with_writes(trace_of(wandering(1500, 40), wandering(30, 40, seed=1))))
    settings = PolicySettings(frames=FEW_FRAMES + 1).changed(**values)
    replay = PolicyReplay(gap_index, POLICIES[textbook.name], settings)
    quick = replay.steps(1, 1500)
    monkeypatch.delitem(QUICK_VERSIONS, textbook)
    assert replay.steps(1, 1500) == quick


@pytest.mark.parametrize("most", [33, 34, 35, 60])
def test_opts_stack_may_be_cut_at_the_largest_size(most):
    trace, chosen = trace_of(wandering(1500, 120)), [2, 32, most - 1, most]
    assert list(curve(trace, "opt", chosen)) == stepped(trace, "opt", chosen)


def test_lru_tells_apart_pages_whose_low_16_bits_are_equal():
    trace = trace_of([page * 8192 % 2**19 + page // 64 for page in wandering(20_000, 400)])
    assert len(trace.labels) > 2**18
    assert list(curve(trace, "lru", [2, 40, 399])) == stepped(trace, "lru", [2, 40, 399])


def test_a_loop_defeats_lru_until_it_fits():
    trace = trace_of([*range(9000)] * 3)
    found = curve(trace, "lru", all_frames(trace))
    assert found.faults.tolist() == [27_000] * 8999 + [9000]
    assert found.replacements[[0, -2, -1]].tolist() == [26_999, 18_001, 0]


@given(strings)
def test_opt_never_loses(string):
    trace = trace_of(string)
    for name in "lru", "fifo", "clock":
        assert (curve(trace, "opt").faults <= curve(trace, name).faults).all()


@pytest.mark.parametrize("name", ["lru", "opt"])
@given(trace=traces)
def test_lru_and_opt_never_worsen_with_more_frames(name, trace):
    rows = stepped(trace, name, FRAMES)
    assert all(more.faults <= fewer.faults for fewer, more in pairwise(rows))
    assert not anomalies(rows)


def test_beladys_anomaly_is_found():
    trace = trace_of("1 2 3 4 1 2 5 1 2 3 4 5")
    rows = [row for name in ("lru", "fifo", "ws") for row in curve(trace, name, [5, 4, 3, 2, 1])]
    ((fewer, more),) = anomalies(rows)
    assert (fewer.policy.name, fewer.settings.frames, fewer.faults, more.faults) == (
        "fifo",
        3,
        9,
        10,
    )


def test_all_frames_covers_the_history():
    assert all_frames(trace_of("1 2 1")) == range(1, 3)
    assert all_frames(trace_of("1 2 1", history="1 3 4")) == range(1, 5)


@pytest.mark.parametrize(("name", "named"), [("lru", "frames"), ("ws", "window")])
def test_a_size_of_0_is_refused(name, named):
    with pytest.raises(InputError, match=named):
        curve(trace_of("1 2"), name, [2, 0])


@pytest.mark.parametrize("name", POLICIES)
def test_no_point_on_the_chart_beats_vmin(name):
    trace = trace_of(wandering(600, 25))
    best = curve(trace, "vmin", range(1, 601))
    progress = []
    rows = finish(
        trade_off(GapIndex(trace), POLICIES[name], PolicySettings(window=10), 12), progress.append
    )
    assert 4 < len(rows) <= 12
    assert all(a.mean_size <= b.mean_size for a, b in pairwise(rows))
    assert all(0 <= a <= b <= 1 for a, b in pairwise(progress))
    for row in rows:
        assert (best.faults[best.space_time >= row.space_time] <= row.faults).all()


@given(st.integers(1, 10**7), st.integers(2, 40))
def test_spread_rises_from_1_to_the_top(top, points):
    values = spread(top, points)
    assert (values[0], values[-1], len(values)) == (1, top, min(top, points))
    assert values == sorted(set(values))


def test_the_estimate_can_exceed_lrus_faults():
    two, four = finish(lru_estimates(GapIndex(trace_of("1 2 2 2 1 3 4")), [2, 4]))
    assert (two.faults, two.reached.window, two.reached.missing) == (4, 3, 5)
    assert (two.fault_rate, two.reached.missing_rate) == (4 / 7, 5 / 7)
    assert (four.faults, four.reached) == (4, None)


@given(traces)
def test_t_k_is_the_least_window_that_reaches_k(trace):
    references, history = trace.references.tolist(), trace.history.tolist()
    s = {T: paper.mean_size(references, len(trace), T, history) for T in range(1, 50)}
    wanted = [*FRAMES, 10**400]
    for k, reached in zip(wanted, finish(least_windows(GapIndex(trace), wanted)), strict=True):
        assert (reached and reached.window) == next((T for T in s if s[T] >= k), None)


def test_t_k_is_exact_on_a_long_string():
    trace = trace_of(wandering(20_000, 900))
    s = curve(trace, "ws", range(1, 20_001)).mean_size
    found = finish(least_windows(GapIndex(trace), range(1, 901)))
    expected = np.searchsorted(s, range(1, 901)) + 1
    assert [row.window if row else 20_001 for row in found] == expected.tolist()
    assert finish(least_windows(GapIndex(trace), [700])) == [found[699]]


def test_a_history_that_ends_halfway_through_an_alternation():
    assert curve(trace_of([1, 1, 1], [2, 1, 2]), "lru", [1]).faults.tolist() == [1]


@pytest.mark.parametrize("block", [3, 4, 5, 8])
def test_lru_is_exact_wherever_a_block_ends(block, monkeypatch):
    monkeypatch.setattr("wstui.policies.fast.lru._BLOCK", block)
    trace = with_writes(trace_of(np.random.default_rng(block).integers(0, 4, 600).tolist()))
    assert list(curve(trace, "lru", [1, 2, 3])) == stepped(trace, "lru", [1, 2, 3])
