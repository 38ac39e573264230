"""The ring, the tracking chart, and the lists from which policies are chosen."""

from dataclasses import replace

import numpy as np
import pytest

from tests.driving import SIZES, press, session_on
from tests.small_traces import trace_of, wandering
from wstui.model.index import GapIndex
from wstui.policies.analysis.tracking import track
from wstui.policies.registry import POLICIES
from wstui.policies.settings import PolicySettings
from wstui.readers.options import DEFAULTS
from wstui.state.codec import updated
from wstui.util.progress import finish
from wstui.views.policies import sweep

WITH_WRITES = "1:w 2 3:w 4 1 2:w 5 1 2 3 4:w 5 6 2:w 1 7 3 4 6:w 5 1 2"
CLOCKS = [name for name, policy in POLICIES.items() if policy.has_ring]


def on(source, size=(80, 24), window=2, **policies):
    session = session_on(source.replace(":w", ""), size, view="policies")
    if ":w" in source:
        read = session.cache.read_result(session.scene.source)
        writes = np.array([word.endswith(":w") for word in source.split()])
        marked = read._replace(trace=replace(read.trace, writes=writes))
        session.show(replace(session.scene, source=finish(session.cache.add(marked, "", DEFAULTS))))
    session.show(updated(session.scene, {"window": window, "policies": policies}))
    return session


def words(session, script=""):
    return " ".join(press(session, script).split())


def test_the_hand_moves_a_frame_at_a_time():
    session = on("stallings", panel="ring")
    assert "Page 5 faults, and every frame is full" in words(session, "right*4")
    for page, hand in (("2", 2), ("3", 3), ("1", 1)):
        screen = words(session, "right")
        assert f"Page {page} had its use bit set" in screen
        assert f"▶ frame {hand}" in screen
    screen = words(session, "right")
    assert "t=5/12" in screen
    assert "frame 1 [5*]" in screen
    assert "frame 1 [2] bit 0" in words(session, "left")


@pytest.mark.parametrize("name", CLOCKS)
def test_a_sweep_starts_from_the_step_before_and_goes_back_the_same_way(name):
    session = on(WITH_WRITES, panel="ring", first=name, frames=4)
    moments = [sweep.moment(session.scene, session.cache)]
    while moments[-1].step.t < 22 or moments[-1].sentence != moments[-1].step.reason:
        press(session, "right")
        before, now = moments[-1], sweep.moment(session.scene, session.cache)
        if now.step.t > before.step.t and now.step.evicted:
            assert [replace(frame, note="") for frame in now.frames] == [
                replace(frame, note="") for frame in before.frames
            ]
            assert now.hand == before.hand
        elif now.step.t == before.step.t and now.sentence != now.step.reason:
            assert now.hand == (before.hand + 1) % 4
        moments.append(now)
    for earlier in reversed(moments[:-1]):
        press(session, "left")
        assert sweep.moment(session.scene, session.cache) == earlier


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("frames", [1, 2, 7, 40])
def test_the_ring_shows_the_frame_under_the_hand(size, frames):
    session = on("phases", size, panel="ring", frames=frames)
    screen = press(session, "g type:9000 enter n")
    assert f"▶ frame {sweep.moment(session.scene, session.cache).hand + 1} " in screen


def test_tables_mark_dirty_pages_write_backs_and_ticks():
    session = on(WITH_WRITES, first="aging", second=None, frames=4, period=3)
    screen = words(session, "right*6")
    assert "write-backs 1" in screen
    assert "1*+" in screen
    assert "R=0 11000000" in screen
    assert "Page 3 is written back." in screen
    assert "Then comes a tick." in words(session, "left")


def test_aging_that_ticks_at_every_reference_finds_exactly_the_working_set():
    gap_index = GapIndex(trace_of(wandering(900, 30)))
    settings = PolicySettings(frames=30, window=20, period=1).changed(bits=20)
    aging = finish(track(gap_index, POLICIES["aging"], settings))
    assert aging.estimates == aging.true_sizes == aging.shared
    # With a frame for every page the hand never moves, so WSClock never clears a bit.
    wsclock = finish(track(gap_index, POLICIES["wsclock"], settings))
    assert (wsclock.estimates[-1], wsclock.share_found) == (30, 1)


def test_the_tracking_panel_names_both_estimates():
    screen = words(on("phases", window=50, panel="tracking"))
    assert all(each in screen for each in ("true working set", "Aging finds", "WSClock finds"))


def test_a_policy_is_chosen_from_a_grouped_list():
    session = on("belady", (120, 40))
    screen = words(session, "u")
    assert all(policy.group in screen and name in screen for name, policy in POLICIES.items())
    assert "WSClock, 3 frames, T=2" in words(session, "type:wsclock enter")


def test_only_the_chosen_policies_are_charted():
    session = on("belady", panel="trade-off")
    screen = words(session, "C delete type:mru space type:nru space enter")
    assert session.scene.policies.pair == ("mru", "nru")
    assert "M mru" in screen
    assert "N nru" in screen
    assert "fifo" not in screen
    assert "at least one" in words(session, "C delete enter")
