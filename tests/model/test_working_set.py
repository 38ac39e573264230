import doctest
import pickle
import subprocess
import sys

import pytest
from hypothesis import given

import wstui
from tests.small_traces import sizes, strings, trace_of
from wstui.model import definitions as paper
from wstui.model import working_set
from wstui.model.index import GapIndex


def test_figure_3_in_the_docstring():
    result = doctest.testmod(working_set)
    assert result.attempted
    assert not result.failed


@given(strings, sizes)
def test_it_follows_the_definitions_and_the_gap_index_follows_it(string, window):
    engine = wstui.WorkingSet(window)
    gap_index = GapIndex(trace_of(string))
    for t, page in enumerate(string, 1):
        step = engine.reference(page)
        assert step.missing == paper.is_missing(string, t, window)
        assert engine.pages == paper.working_set(string, t, window)
        indexed = gap_index.step(t, window)
        assert (indexed.t, indexed.missing, indexed.left) == step
        assert indexed.working_set == engine.pages
    assert engine.mean_size == paper.mean_size(string, len(string), window)
    assert engine.missing_rate == paper.missing_rate(string, len(string), window)


def test_a_page_is_any_hashable_value():
    engine = wstui.WorkingSet(window=2)
    steps = [engine.reference(page) for page in (0, None, ("a", 1), "")]
    assert steps[2].left == 0
    assert engine.pages == {("a", 1), ""}
    with pytest.raises(wstui.InputError, match="hashable"):
        engine.reference([1])
    assert engine.t == 4


@pytest.mark.parametrize("window", [0, -1, 2.5, "4", None, True])
def test_a_bad_window_is_refused(window):
    with pytest.raises(wstui.InputError, match="window"):
        wstui.WorkingSet(window)


def test_it_remembers_only_the_set_however_long_the_window():
    engine = wstui.WorkingSet(10**9)
    for t in range(50_000):
        engine.reference(t % 3)
    assert len(pickle.dumps(engine)) < 300


def test_the_engine_and_a_policy_load_no_numpy():
    script = (
        "import sys, wstui; wstui.WorkingSet(4).reference(1); wstui.Policy; wstui.Parameter;"
        "assert 'numpy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
