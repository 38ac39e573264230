from statistics import NormalDist, fmean, pstdev

import numpy as np
import pytest
from hypothesis import given

from tests.small_traces import sizes, trace_of, traces
from wstui.model import definitions as paper
from wstui.model.index import GapIndex
from wstui.model.locality import Recipe, generate
from wstui.model.partition import competitive_sigma, generated_safeness, safeness, sampled_safeness
from wstui.model.sizes import autocorrelation, distribution, lags_for, page_correlation, size_series
from wstui.util.errors import InputError
from wstui.util.progress import finish


def series(trace, window):
    return finish(size_series(GapIndex(trace), window))


def test_figure_3():
    found = finish(distribution(series(trace_of("132123 64564 612621"), 4)))
    assert (found.sizes, found.counts, found.mean) == (range(1, 5), (1, 1, 11, 4), 52 / 17)


@given(traces, sizes)
def test_the_distribution_is_that_of_the_definition(trace, window):
    references, history = trace.references.tolist(), trace.history.tolist()
    w = [len(paper.working_set(references, t + 1, window, history)) for t in range(len(trace))]
    found = finish(distribution(series(trace, window)))
    assert found.counts == tuple(w.count(size) for size in found.sizes)
    assert (found.mean, found.sigma) == pytest.approx((fmean(w), pstdev(w)))
    if found.sigma:
        cdf = NormalDist(fmean(w), pstdev(w)).cdf
        gaps = [abs(fmean(size <= x for size in w) - cdf(x + 0.5)) for x in set(w)]
        assert found.max_cdf_gap == pytest.approx(max(gaps))
        expected = [len(w) * (cdf(x + 0.5) - cdf(x - 0.5)) for x in found.sizes]
        assert found.normal_counts == pytest.approx(expected)


def test_the_gap_is_taken_only_at_sizes_that_occur():
    found = finish(distribution(series(trace_of("1 1 3"), 10)))
    assert found.max_cdf_gap == pytest.approx(0.0285, abs=5e-5)  # at size 0 it would be 0.0385


def test_a_steady_size_fits_exactly_and_has_no_autocorrelation():
    steady = series(trace_of("1 2 3"), 1)
    found = finish(distribution(steady))
    assert (found.sigma, found.max_cdf_gap, found.normal_counts.tolist()) == (0, 0, [3])
    assert finish(autocorrelation(steady, [0, 1])) is None


def test_a_global_loop_breaks_the_fit_and_never_forgets():
    looping = series(trace_of(([0] * 250 + [*range(50)] * 5) * 80), 50)
    uniform = series(generate(Recipe("uniform", length=40_000, pages=50)), 50)
    assert finish(distribution(uniform)).max_cdf_gap < 0.03
    assert finish(distribution(looping)).max_cdf_gap > 0.2
    assert abs(finish(autocorrelation(uniform, [1000]))[0]) < 0.1
    assert finish(autocorrelation(looping, [1000]))[0] > 0.9


def test_autocorrelation_is_exact_across_blocks():
    w = np.random.default_rng(0).integers(1, 9, 70_000).cumsum(dtype=np.int32) % 1000
    lags, d = [*lags_for(len(w)), 40_000, 70_000], w - w.mean()
    expected = [(d[: len(d) - lag] * d[lag:]).sum() / (d * d).sum() for lag in lags]
    assert finish(autocorrelation(w, lags)) == pytest.approx(expected)
    with pytest.raises(InputError, match="lag"):
        finish(autocorrelation(w, [-1]))


@pytest.mark.parametrize(
    ("sigma", "fixed", "variable"),
    [(0, 1, 1), (2.5, 0.7944, 1), (5, 0.1777, 0.9992), (10, 0.025, 0.9431)],
)
def test_figure_6(sigma, fixed, variable):
    found = safeness(10, 20, sigma, 25)
    assert (found.fixed, found.variable) == pytest.approx((fixed, variable), abs=5e-5)
    assert competitive_sigma(20, 25) == 2.5


def test_a_steady_size_is_safe_just_when_it_fits():
    assert [safeness(3, mean, 0, 25).fixed for mean in (25, 25.5)] == [1, 0]
    assert [safeness(3, mean, 0, 25).variable for mean in (25, 25.5)] == [1, 0]


@pytest.mark.parametrize("name", ["programs", "mean", "sigma", "block"])
@pytest.mark.parametrize("wrong", [-1, float("nan"), float("inf"), 10**400])
def test_impossible_partitions_are_refused_by_name(name, wrong):
    with pytest.raises(InputError, match=name):
        safeness(**{"programs": 10, "mean": 20, "sigma": 5, "block": 25, name: wrong})


def test_sampling_agrees_with_counting():
    w = np.array([1, 3] * 50, np.int32)
    found = finish(sampled_safeness(w, programs=2, block=2))
    assert (found.mean, found.sigma) == (2, 1)
    assert (found.fixed, found.variable) == pytest.approx((1 / 4, 3 / 4), abs=0.03)
    assert found == finish(sampled_safeness(w, 2, 2)) != finish(sampled_safeness(w, 2, 2, seed=2))


def test_generated_runs_follow_the_formulas():
    points = finish(generated_safeness(10, 20, 25, runs=4))
    assert points[0].sigma < 1 < 9 < points[-1].sigma
    for point in points:
        formula = safeness(10, 20, point.sigma, 25.5)
        assert point.mean == pytest.approx(20, abs=0.2)
        assert point.fixed == pytest.approx(formula.fixed, abs=0.2)
        assert point.variable == pytest.approx(formula.variable, abs=0.05)


def test_pages_foretell_each_other_only_in_a_loop():
    def correlation(kind):
        trace = generate(Recipe(kind, length=4000, pages=37))
        return finish(page_correlation(trace.references, [10, 36, 37, 100, 1000]))

    assert correlation("loop") == pytest.approx([-1 / 36, -1 / 36, 1, 1, 1], abs=1e-4)
    assert max(map(abs, correlation("uniform"))) < 0.03
    assert finish(page_correlation(np.zeros(9, np.int32), [1, 2])) == []


def test_only_so_many_programs_are_sampled_though_the_formulas_take_more():
    steady = np.full(10, 2, np.int32)
    assert finish(sampled_safeness(steady, 1000, block=2, samples=1)).fixed == 1
    for work in (sampled_safeness(steady, 1001, block=2), generated_safeness(1001, 20, 25)):
        with pytest.raises(InputError, match="at most 1,000 programs can be sampled, not 1,001"):
            next(work)
    assert safeness(1_000_000, 20, 5, 25).variable == 1
