"""How the size of the working set varies, and how safe the two partitions are (Figure 6)."""

from dataclasses import replace
from statistics import NormalDist
from typing import NamedTuple

from wstui.course.quantities.query import Quantity, Query
from wstui.model.index import GapIndex
from wstui.model.partition import Safeness, competitive_sigma, safeness
from wstui.model.sizes import Distribution, autocorrelation, distribution, size_series
from wstui.util.errors import InputError
from wstui.util.progress import Work, stage
from wstui.views.sizes.partition import block_size
from wstui.views.sizes.sharing import demand

_PARTITION_SETTINGS = "programs mean sigma block"


def _measure_distribution(gap_index: GapIndex, window: int) -> Work[Distribution]:
    sizes = yield from stage(size_series(gap_index, window), 0, 2)
    return (yield from stage(distribution(sizes), 1, 2))


def _distribution(query: Query) -> Distribution:
    return query.cache.get("Measuring w", _measure_distribution, query.gap_index, query.window)


def _measure_correlation(gap_index: GapIndex, window: int, lag: int) -> Work[float]:
    sizes = yield from stage(size_series(gap_index, window), 0, 2)
    correlations = yield from stage(autocorrelation(sizes, [lag]), 1, 2)
    if correlations is None:
        raise InputError("w never changes, so it has no correlation")
    return float(correlations[0])


def _correlation(query: Query) -> float:
    lag = query.integer("lag", least=0, most=len(query.trace) - 1)
    return query.cache.get("Measuring w", _measure_correlation, query.gap_index, query.window, lag)


class _Partition(NamedTuple):
    """The paper's n, s, σ and b."""

    programs: int
    mean: float
    sigma: float
    block: float


def _partition(query: Query) -> _Partition:
    """As the Sizes view has it, but for the settings that are given."""
    shown = query.scene.sizes
    mean = shown.mean
    sigma = shown.sigma
    if shown.measured:
        mean = _distribution(query).mean
        sigma = _distribution(query).sigma
    return _Partition(
        query.integer("programs", shown.programs),
        query.number("mean", mean),
        query.number("sigma", sigma),
        query.number("block", block_size(query.scene, query.cache)),
    )


def _safeness(query: Query) -> Safeness:
    return safeness(*_partition(query))


def _shared_saving(query: Query) -> float:
    sizes = replace(query.scene.sizes, copies=query.integer("copies", query.scene.sizes.copies))
    mean = demand(replace(query.scene, sizes=sizes, window=query.window), query.cache).mean
    return mean["sum"] - mean["union"]


QUANTITIES = {
    "copies": Quantity("", lambda query: query.scene.sizes.copies),
    "shared_saving": Quantity("copies T", _shared_saving),
    "size_mean": Quantity("source T", lambda query: _distribution(query).mean),
    "size_sigma": Quantity("source T", lambda query: _distribution(query).sigma),
    "size_least": Quantity("source T", lambda query: _distribution(query).sizes[0]),
    "size_most": Quantity("source T", lambda query: _distribution(query).sizes[-1]),
    "normal_gap": Quantity("source T", lambda query: _distribution(query).max_cdf_gap),
    "normal_below": Quantity("k", lambda query: NormalDist().cdf(query.number("k"))),
    "size_correlation": Quantity("source T lag", _correlation),
    "partition_programs": Quantity("", lambda query: _partition(query).programs),
    "partition_mean": Quantity("", lambda query: _partition(query).mean),
    "partition_sigma": Quantity("", lambda query: _partition(query).sigma),
    "block": Quantity("", lambda query: _partition(query).block),
    "safe_fixed": Quantity(_PARTITION_SETTINGS, lambda query: _safeness(query).fixed),
    "safe_variable": Quantity(_PARTITION_SETTINGS, lambda query: _safeness(query).variable),
    "competitive_sigma": Quantity(
        "mean block",
        lambda query: competitive_sigma(_partition(query).mean, _partition(query).block),
    ),
}
