from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.small_traces import sizes, trace_of, traces, wandering, with_writes
from wstui.machine.controllers import QuickAdaptiveLru, QuickAdaptiveWindow
from wstui.model import definitions as paper
from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.policies.analysis.intervals import intervals
from wstui.policies.registry import POLICIES, policy_named
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings
from wstui.util.errors import InputError
from wstui.util.progress import finish

BAND = {"m1": 0.5, "m2": 0.3}
TEXTBOOK = "7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1"


def columns(trace, name, **settings):
    timeline = finish(
        PolicyReplay.build(GapIndex(trace), POLICIES[name], PolicySettings().changed(**settings))
    )
    return timeline.steps(1, len(trace))


def held(column):
    return set(column.held)


def whole(trace):
    return [*trace.history.tolist(), *trace.references.tolist()], len(trace.history)


@given(traces, sizes)
def test_ws_holds_the_working_set(trace, window):
    references, history = trace.references.tolist(), trace.history.tolist()
    for column in columns(trace, "ws", window=window):
        assert held(column) == paper.working_set(references, column.t, window, history)
        assert column.fault == paper.is_missing(references, column.t, window, history)


@given(traces, sizes)
def test_use_bits_hold_the_last_reading_and_the_pages_used_since(trace, window):
    string, origin = whole(trace)
    for column in columns(trace, "use-bit", window=window):
        now, reset = origin + column.t, origin + (column.t - 1) // window * window
        reading = set(string[max(0, reset - window) : reset])
        assert column.reading == reading
        assert column.bits == set(string[reset:now])
        assert held(column) == reading | column.bits
        assert column.fault == (column.page not in reading.union(string[reset : now - 1]))


@given(traces, sizes)
def test_vmin_faults_exactly_when_ws_does_in_no_more_space(trace, window):
    string, origin = whole(trace)
    both = columns(trace, "vmin", window=window), columns(trace, "ws", window=window)
    for vmin, ws in zip(*both, strict=True):
        assert vmin.fault == ws.fault
        assert held(vmin) <= held(ws)
        now = origin + vmin.t - 1
        bridged = {
            page for i, page in enumerate(string[:now]) if page in string[now : i + window + 1]
        }
        assert held(vmin) == bridged | {vmin.page}


@given(traces, sizes)
def test_lru_holds_the_most_recent_pages_in_order(trace, frames):
    string, origin = whole(trace)
    for column in columns(trace, "lru", frames=frames):
        recent = list(dict.fromkeys(reversed(string[: origin + column.t])))[:frames]
        assert list(column.held) == recent[::-1]


@given(st.lists(st.integers(0, 4), min_size=8, max_size=16), st.integers(1, 4))
def test_no_choice_of_victims_beats_opt(string, frames):
    @cache
    def fewest(at, memory):
        if at == len(string):
            return 0
        if string[at] in memory:
            return fewest(at + 1, memory)
        victims = memory if len(memory) == frames else [None]
        return 1 + min(fewest(at + 1, memory - {victim} | {string[at]}) for victim in victims)

    faults = columns(trace_of(string), "opt", frames=frames)[-1].totals.faults
    assert faults == fewest(0, frozenset())


@pytest.mark.parametrize("name", POLICIES)
@given(trace=traces, size=sizes)
def test_columns_agree_with_each_other(name, trace, size):
    table = columns(trace, name, frames=size, window=size, **BAND)
    for before, after in pairwise(table):
        assert held(after) == held(before) - set(after.evicted) | {after.page}
        assert set(after.evicted) <= held(before) - {after.page}
        assert after.fault or after.page in held(before)
        assert set(after.slots) - {None} == held(after)
        for page in held(before) & held(after):
            assert before.slots.index(page) == after.slots.index(page)
    assert table[-1].totals.faults == sum(column.fault for column in table)
    assert table[-1].totals.space_time == sum(len(held(column)) for column in table)
    for column in table:
        assert column.reason.startswith(
            f"Page {column.page} {'faults' if column.fault else 'is a'}"
        )


def test_a_page_takes_its_victims_frame():
    table = columns(trace_of(TEXTBOOK), "fifo", frames=3)
    assert [column.slots for column in table[:7]] == [
        (7,), (7, 0), (7, 0, 1), (2, 0, 1), (2, 0, 1), (2, 3, 1), (2, 3, 0),
    ]  # fmt: skip
    assert table[5].reason == "Page 3 faults and replaces page 0, the one loaded earliest (at t=2)."
    assert (table[-1].totals.faults, table[-1].totals.replacements) == (15, 12)


def test_the_clock_shows_its_hand_and_bits():
    table = columns(trace_of("2 3 2 1 5 2 4 5 3 2 5 2"), "clock", frames=3)
    assert [column.hand for column in table] == [1, 2, 2, 0, 1, 2, 0, 0, 1, 1, 0, 0]
    assert (table[4].slots, table[4].bits) == ((5, 3, 1), {5})
    assert "right round" in table[4].reason
    assert "under the hand" in table[5].reason
    assert "cleared 1 " in table[10].reason


def test_opt_breaks_ties_by_loading_and_names_the_others():
    last = columns(trace_of("1 2 3 2 1 4 3"), "opt", frames=3)[5]
    assert (last.evicted, last.tied) == ((1,), (1, 2))
    assert last.notes == {2: "never again", 3: "next at 7", 4: "never again"}
    assert "page 1, the oldest of those never used again" in last.reason
    assert "(t=18) is furthest" in columns(trace_of(TEXTBOOK), "opt", frames=3)[3].reason


def test_pff_keeps_the_last_faults_own_page():
    last = columns(trace_of("1 2 3 1 1 4"), "pff", window=2)[-1]
    assert (last.evicted, held(last)) == ((2,), {1, 3, 4})
    assert columns(trace_of("1 2 3 1 4"), "pff", window=2)[-1].evicted == ()


def test_the_window_moves_by_a_tenth_and_never_below_1():
    def windows(string, window):
        settings = PolicySettings(window=window, **BAND)
        return finish(intervals(trace_of(string), POLICIES["adaptive-window"], settings))

    growing = windows(range(70), 19)
    assert growing.start.tolist() == [1, 20, 40, 62]
    assert growing.allowance.tolist() == [19, 20, 22, 24]
    np.testing.assert_equal(growing.rate, [1, 1, 1, np.nan])
    assert windows([0] * 12, 4).allowance.tolist() == [4, 3, 2, 1, 1, 1]
    # Both edges belong to the band.
    assert windows("0123401234 5675675675 0", 10).allowance.tolist() == [10, 10, 10]


def test_a_wider_window_brings_back_no_page():
    table = columns(trace_of("1 2 3 4 5 2"), "adaptive-window", window=2, m1=0.5, m2=0.1)
    assert [held(column) for column in table[1:4]] == [{1, 2}, {1, 2, 3}, {2, 3, 4}]
    assert (table[5].allowance, table[5].fault) == (4, True)


def test_adaptive_lru_gains_and_loses_a_frame_in_the_next_interval():
    table = columns(trace_of("12 12 12 12"), "adaptive-lru", window=2, **BAND)
    assert [column.allowance for column in table] == [1, 1, 2, 2, 2, 2, 1, 1]
    assert [column.fault for column in table] == [1, 1, 1, 0, 0, 0, 1, 1]
    assert [column.rate for column in table] == [None, 1, 1, 0.5, 0.5, 0, 0, 1]
    assert table[2].reason.endswith("the rate was 1, above m1, so the program gets 2 frames.")


@pytest.mark.parametrize("name", ["adaptive-window", "adaptive-lru"])
@given(trace=traces, window=sizes)
def test_intervals_tell_the_same_story_as_the_columns(name, trace, window):
    found = finish(intervals(trace, POLICIES[name], PolicySettings(window=window, **BAND)))
    for column in columns(trace, name, window=window, **BAND):
        row = np.searchsorted(found.start, column.t, "right") - 1
        assert found.allowance[row] == float(column.allowance)
        if column.t + 1 in found.start:
            assert found.rate[row] == column.rate


@pytest.mark.parametrize("name", ["ws", "fifo"])
def test_the_nearest_fault_is_found_across_checkpoints(name):
    trace = trace_of([1, 2, *[1] * 7000, 3, 4, *[4] * 5000, 5, *[5] * 3000])
    replay = finish(PolicyReplay.build(GapIndex(trace), POLICIES[name], PolicySettings()))
    faults = [1, 2, 7003, 7004, 12005]
    for t in (1, 2, 3, 2048, 2049, 7002, 7003, 7004, 7005, 12005, 12006, len(trace)):
        assert finish(replay.next_fault(t)) == min((f for f in faults if f > t), default=None)
        assert finish(replay.next_fault(t, True)) == max((f for f in faults if f < t), default=None)


@pytest.mark.parametrize("name", POLICIES)
def test_checkpoints_give_the_columns_that_a_replay_does(name):
    gap_index = GapIndex(with_writes(trace_of(wandering(5000, 40), wandering(30, 40, seed=1))))
    settings = PolicySettings(frames=9, window=25, **BAND)
    built, bare = (
        finish(PolicyReplay.build(gap_index, POLICIES[name], settings)),
        PolicyReplay(gap_index, POLICIES[name], settings),
    )
    for first, last in (1, 5), (2040, 2060), (2049, 2049), (4990, 5000):
        assert built.steps(first, last) == bare.steps(first, last)
    assert built.totals(5000) == bare.steps(5000, 5000)[0].totals
    for first, last in (0, 3), (4999, 5001):
        with pytest.raises(InputError, match="t must be from 1 to 5000"):
            built.steps(first, last)


@pytest.mark.parametrize("name", POLICIES)
@pytest.mark.parametrize(("label", "most"), [("0x7ff{:03x}", 110), ("\x1b[2J{}" + "y" * 99, 130)])
def test_reasons_are_short_and_safe_to_print(name, label, most):
    trace = Trace(np.array(wandering(1200, 40), np.int32), [label.format(n) for n in range(40)])
    for column in columns(trace, name, frames=12, window=10, m1=0.35, m2=0.25):
        assert len(column.reason.removesuffix(" Then comes a tick.")) <= most, column.reason
        assert column.reason.isprintable()


@pytest.mark.parametrize(
    ("wrong", "named"),
    [
        ({"frames": 0}, "frames"),
        ({"frames": 2.5}, "frames"),
        ({"window": -1}, "window"),
        ({"window": float("nan")}, "window"),
        ({"m1": float("nan")}, "m1"),
        ({"m1": float("inf")}, "m1"),
        ({"m2": -0.1}, "m2"),
        ({"m1": 0.2, "m2": 0.2}, "m2 .* less than m1"),
        ({"period": 0}, "period"),
        ({"period": "never"}, "period"),
    ],
)
def test_impossible_settings_are_refused_by_name(wrong, named):
    with pytest.raises(InputError, match=named):
        PolicySettings(**wrong)


def test_wrong_policies_are_refused():
    with pytest.raises(InputError, match="not 'lur'; did you mean lru"):
        policy_named("lur")
    with pytest.raises(InputError, match="lru does not adapt"):
        finish(intervals(trace_of("1"), POLICIES["lru"], PolicySettings()))


@pytest.mark.parametrize(
    ("quick_class", "name"),
    [(QuickAdaptiveWindow, "adaptive-window"), (QuickAdaptiveLru, "adaptive-lru")],
)
@given(
    st.lists(st.lists(st.integers(0, 6), min_size=1, max_size=30), min_size=1, max_size=8), sizes
)
def test_the_machines_controllers_hold_what_the_policies_do(quick_class, name, turns, window):
    steps = columns(
        trace_of([page for turn in turns for page in turn]), name, window=window, **BAND
    )
    quick = quick_class(window, **BAND)
    for pages in turns:
        quick.follow(pages)
        step = steps[quick.t - 1]
        allowance = quick.window if name == "adaptive-window" else quick.frames
        assert (tuple(quick.held), allowance) == (step.held, step.allowance)
