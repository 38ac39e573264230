"""The fixed-space policies agree with a second implementation, and with worked examples."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.random import default_rng

import wstui
from tests.cases import cases
from tests.policies.literal import RULES, simulate
from wstui.cli import main
from wstui.model.index import GapIndex
from wstui.policies.curves import fault_curve
from wstui.policies.fast.victims import FEW_FRAMES
from wstui.policies.registry import POLICIES
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings
from wstui.util.progress import finish

FIXED_SPACE = [name for name, policy in POLICIES.items() if policy.fixed_space]
SETTINGS = st.fixed_dictionaries(
    {
        "period": st.integers(1, 9) | st.just("fault"),
        "window": st.integers(1, 12),
        "bits": st.sampled_from([1, 2, 3, 8, 64]),
        "ties": st.sampled_from(["fifo", "lru"]),
        "keep_counts": st.booleans(),
        "load_bit": st.integers(0, 1),
    }
)


@st.composite
def problems(draw):
    """Frames, and a trace long enough to fill them many times. Large memories have other code."""
    frames = draw(st.integers(1, 6) | st.just(FEW_FRAMES + 2))
    dice = default_rng(draw(st.integers(0, 2**32)))
    labels = [f"p{page}" for page in range(frames + draw(st.integers(1, frames + 2)))]
    length = draw(st.integers(1, 12)) * (frames + 2)
    pages = dice.integers(len(labels), size=length, dtype=np.int32)
    pages = np.repeat(pages, dice.integers(1, 1 + draw(st.integers(1, 3)), size=length))[:length]
    history = dice.integers(len(labels), size=draw(st.integers(0, 2)) * frames, dtype=np.int32)
    writes = dice.random(length) < draw(st.sampled_from([0.3, 0.7, 0, 1]))
    return frames, wstui.Trace(pages, labels, history=history, writes=writes)


def test_every_fixed_space_policy_has_a_second_implementation():
    assert set(FIXED_SPACE) == {*RULES, "random"}


@pytest.mark.parametrize("name", FIXED_SPACE)
@given(problems(), SETTINGS)
def test_faults_victims_and_write_backs_follow_the_rules(name, problem, values):
    frames, trace = problem
    if name == "random":
        # Its victims during a history are not shown, so they could not be followed.
        trace = replace(trace, history=trace.history[:frames])

    def named(pages):
        return [trace.labels[page] for page in pages]

    settings = PolicySettings(frames=frames).changed(**values)
    steps = PolicyReplay(GapIndex(trace), POLICIES[name], settings).steps(1, len(trace))
    expected = simulate(
        name,
        named(trace.references),
        trace.writes,
        history=named(trace.history),
        victims=[page for step in steps for page in named(step.evicted)],
        frames=frames,
        **values,
    )
    found = [(step.fault, named(step.evicted), named(step.written_back)) for step in steps]
    assert found == expected

    # Totals come from the fast paths, where there are any.
    (row,) = finish(fault_curve(trace, POLICIES[name], [frames], settings, None)).records()
    assert row["faults"] == sum(fault for fault, _, _ in expected)
    assert row["replacements"] == sum(len(evicted) for _, evicted, _ in expected)
    assert row["write_backs"] == sum(len(written) for _, _, written in expected)


@pytest.mark.parametrize("name", RULES)
def test_the_totals_follow_the_rules_in_a_large_memory(name):
    dice = default_rng(1)
    pages = dice.integers(200, size=1500, dtype=np.int32)
    writes = dice.random(len(pages)) < 0.5
    trace = wstui.Trace(pages, [str(page) for page in range(200)], writes=writes)
    expected = simulate(name, pages.tolist(), writes, frames=150, period=90, window=120)
    settings = PolicySettings(period=90, window=120)
    (row,) = finish(fault_curve(trace, POLICIES[name], [150], settings))
    assert row.faults == sum(fault for fault, _, _ in expected)
    assert row.write_backs == sum(len(written) for _, _, written in expected)


@pytest.mark.parametrize("case", cases("policies.json"), ids=lambda case: case["name"])
def test_worked_examples(case, capsys):
    assert main(["faults", case["references"], *case["flags"], "--steps", "--format", "json"]) == 0
    (row,) = json.loads(capsys.readouterr().out)["rows"]
    last = row["steps"][-1]
    found = {
        "faults": row["faults"],
        "write_backs": row["write_backs"],
        "victims": [page for step in row["steps"] for page in step["evicted"]],
        "counters": dict(zip(last["frames"], last.get("counters", ()), strict=False)),
    }
    assert {name: found[name] for name in case["answer"]} == case["answer"]
