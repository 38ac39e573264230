import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wstui.model import definitions as paper
from wstui.model.correctness import correct
from wstui.model.curves import LiveCurves
from wstui.model.index import GapIndex
from wstui.model.trace import Locality, Residence, Trace
from wstui.model.windows import default_window, window_steps
from wstui.util.errors import InputError
from wstui.util.progress import finish


def trace_of(references, history=(), path=(), pages=7):
    labels = [str(page) for page in range(pages)]
    return Trace(np.array(references, np.int32), labels, np.array(history, np.int32), path)


FIGURE_3 = trace_of(
    [1, 3, 2, 1, 2, 3, 6, 4, 5, 6, 4, 6, 1, 2, 6, 2, 1],
    path=(
        Residence(Locality("A", frozenset({1, 2, 3})), 1, 6),
        Residence(Locality("B", frozenset({4, 5, 6})), 7, 11),
        Residence(Locality("C", frozenset({1, 2, 6})), 12, 17),
    ),
)
pages = st.integers(0, 4)
strings = st.lists(pages, min_size=1, max_size=30)
histories = st.lists(pages, max_size=6)
windows = st.integers(1, 12) | st.sampled_from([40, 10**30])


def times(marks):
    return (np.flatnonzero(marks) + 1).tolist()


def test_figure_3():
    gap_index = GapIndex(FIGURE_3)
    assert gap_index.sizes(1, 17, 4).tolist() == [1, 2, 3, 3, 3, 3, 4, 4, 4, 3, 3, 3, 3, 4, 3, 3, 3]
    assert times(correct(gap_index, 1, 17, 4)) == [3, 4, 5, 6, 10, 11, 15, 16, 17]
    assert times(gap_index.missing(1, 17, 4)) == [1, 2, 3, 7, 8, 9, 13, 14]
    curves = LiveCurves(gap_index, range(1, 11)).at(17)
    assert curves.size_sum.tolist() == [17, 33, 45, 52, 57, 62, 67, 71, 75, 76]
    assert curves.missing_count.tolist() == [17, 14, 10, 8, 8, 8, 8, 8, 6, 6]


@given(strings, histories, windows)
def test_steps_follow_the_definitions(string, history, window):
    gap_index = GapIndex(trace_of(string, history))
    k = len(string)
    missing = [t for t in range(1, k + 1) if paper.is_missing(string, t, window, history)]
    for t in range(1, k + 1):
        before, now = (paper.working_set(string, u, window, history) for u in (t - 1, t))
        step = gap_index.step(t, window)
        assert step.working_set == now
        assert step.missing == (t in missing)
        assert {step.left} - {None} == before - now
        assert gap_index.sizes(t, k, window)[0] == gap_index.sizes(1, t, window)[-1] == len(now)
        assert gap_index.next_missing(t, window) == min((u for u in missing if u > t), default=None)
        earlier = max((u for u in missing if u < t), default=None)
        assert gap_index.next_missing(t, window, backwards=True) == earlier


@given(strings, histories, st.lists(windows, min_size=1, max_size=4))
def test_curves_follow_the_definitions(string, history, some):
    live = LiveCurves(GapIndex(trace_of(string, history)), some)
    for t in range(1, len(string) + 1):
        curves = live.at(t)
        assert list(curves.mean_size) == [paper.mean_size(string, t, T, history) for T in some]
        assert list(curves.missing_rate) == [
            paper.missing_rate(string, t, T, history) for T in some
        ]


@given(strings, st.integers(1, 12))
def test_equation_6_in_its_exact_form(string, window):
    gap_index, k = GapIndex(trace_of(string)), len(string)
    curves = LiveCurves(gap_index, [window, window + 1]).at(k)
    slope = curves.size_sum[1] - curves.size_sum[0]
    assert slope == curves.missing_count[0] - gap_index.size(k, window)


@given(
    st.lists(
        st.tuples(st.lists(pages, min_size=1, max_size=8), st.frozensets(pages, min_size=1)),
        min_size=1,
        max_size=4,
    ),
    histories,
    windows,
)
def test_correctness_follows_the_definition(parts, history, window):
    string, path, current = [], [], []
    for part, locality in parts:
        path.append(Residence(Locality("L", locality), len(string) + 1, len(string) + len(part)))
        string += part
        current += [locality] * len(part)
    gap_index = GapIndex(trace_of(string, history, tuple(path)))
    marks = [paper.is_correct(string, t, window, L, history) for t, L in enumerate(current, 1)]
    for first in range(1, len(string) + 1):
        assert correct(gap_index, first, len(string), window).tolist() == marks[first - 1 :]


def test_correctness_is_unknown_without_localities():
    assert correct(GapIndex(trace_of([1, 2])), 1, 2, 4) is None


@pytest.mark.parametrize("page_count", [300, 70_000])
def test_checkpoints_agree_with_one_pass(page_count):
    string = np.random.default_rng(1).integers(0, page_count, 300_000).tolist()
    gap_index = GapIndex(trace_of(string, [5, 6], pages=page_count))
    live = finish(LiveCurves.build(gap_index, [500]))
    sizes, missing = gap_index.sizes(1, len(string), 500), gap_index.missing(1, len(string), 500)
    for t in (8189, 8190, 8191, 65_534, 65_535, 279_998, 300_000):
        assert gap_index.working_set(t, 500) == paper.working_set(string, t, 500)
        assert sizes[t - 1] == len(paper.working_set(string, t, 500))
        assert missing[t - 1] == paper.is_missing(string, t, 500)
        assert live.at(t).size_sum[0] == sizes[:t].sum()
        assert live.at(t).missing_count[0] == missing[:t].sum()


def test_the_next_missing_reference_may_be_far_off():
    gap_index = GapIndex(trace_of([0] * 200_000 + [1]))
    assert gap_index.next_missing(1, 4) == 200_001
    assert gap_index.next_missing(200_001, 4, backwards=True) == 1


@pytest.mark.parametrize(("t", "window"), [(0, 4), (18, 4), (3, 0)])
def test_impossible_times_and_windows_are_refused(t, window):
    with pytest.raises(InputError, match="must be"):
        GapIndex(FIGURE_3).step(t, window)


def test_windows_suit_the_length():
    assert window_steps(5) == (1, 2, 3, 4, 5)
    assert window_steps(130)[8:] == (
        9,
        10,
        12,
        15,
        20,
        25,
        30,
        40,
        50,
        60,
        70,
        80,
        90,
        100,
        120,
        130,
    )
    lengths = (17, 101, 20_000, 3_000_000)
    assert [default_window(trace_of([0] * k)) for k in lengths] == [4, 10, 200, 10_000]
