"""How w varies over the whole run, and how safe the two partitions are (Figure 6)."""

from dataclasses import replace
from statistics import NormalDist

from wstui.course.quantities.query import Quantity, Subject
from wstui.model.index import GapIndex
from wstui.model.partition import Safeness, competitive_sigma, safeness
from wstui.model.sizes import Distribution, autocorrelation, distribution, size_series
from wstui.util.errors import InputError
from wstui.util.progress import Work, stage
from wstui.views.sizes.partition import block_size
from wstui.views.sizes.sharing import demand

_PARTITION = "programs mean sigma block"


def _measure(gap_index: GapIndex, window: int) -> Work[Distribution]:
    sizes = yield from stage(size_series(gap_index, window), 0, 2)
    return (yield from stage(distribution(sizes), 1, 2))


def _spread(it: Subject) -> Distribution:
    return it.cache.get("Measuring w", _measure, it.gap_index, it.window)


def _correlate(gap_index: GapIndex, window: int, lag: int) -> Work[float]:
    sizes = yield from stage(size_series(gap_index, window), 0, 2)
    found = yield from stage(autocorrelation(sizes, [lag]), 1, 2)
    if found is None:
        raise InputError("w never changes, so it has no correlation")
    return float(found[0])


def _correlation(it: Subject) -> float:
    lag = it.whole("lag", least=0, most=len(it.trace) - 1)
    return it.cache.get("Measuring w", _correlate, it.gap_index, it.window, lag)


def _partition(it: Subject) -> tuple[int, float, float, float]:
    """n, s, σ and b, as the Sizes view has them."""
    shown = it.scene.sizes
    mean, sigma = shown.mean, shown.sigma
    if shown.measured:
        mean, sigma = _spread(it).mean, _spread(it).sigma
    return (
        it.whole("programs", shown.programs),
        it.real("mean", mean),
        it.real("sigma", sigma),
        it.real("block", block_size(it.scene, it.cache)),
    )


def _safeness(it: Subject) -> Safeness:
    return safeness(*_partition(it))


def _shared_saving(it: Subject) -> float:
    sizes = replace(it.scene.sizes, copies=it.whole("copies", it.scene.sizes.copies))
    mean = demand(replace(it.scene, sizes=sizes, window=it.window), it.cache).mean
    return mean["sum"] - mean["union"]


QUANTITIES = {
    "copies": Quantity("", lambda it: it.scene.sizes.copies),
    "shared_saving": Quantity("copies T", _shared_saving),
    "size_mean": Quantity("source T", lambda it: _spread(it).mean),
    "size_sigma": Quantity("source T", lambda it: _spread(it).sigma),
    "size_least": Quantity("source T", lambda it: _spread(it).sizes[0]),
    "size_most": Quantity("source T", lambda it: _spread(it).sizes[-1]),
    "normal_gap": Quantity("source T", lambda it: _spread(it).max_cdf_gap),
    "normal_below": Quantity("k", lambda it: NormalDist().cdf(it.real("k"))),
    "size_correlation": Quantity("source T lag", _correlation),
    "partition_programs": Quantity("", lambda it: _partition(it)[0]),
    "partition_mean": Quantity("", lambda it: _partition(it)[1]),
    "partition_sigma": Quantity("", lambda it: _partition(it)[2]),
    "block": Quantity("", lambda it: _partition(it)[3]),
    "safe_fixed": Quantity(_PARTITION, lambda it: _safeness(it).fixed),
    "safe_variable": Quantity(_PARTITION, lambda it: _safeness(it).variable),
    "competitive_sigma": Quantity(
        "mean block", lambda it: competitive_sigma(_partition(it)[1], _partition(it)[3])
    ),
}
