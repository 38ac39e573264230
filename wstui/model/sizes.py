"""Statistics of the working set size w(t, T) over a whole run.

`size_series` gives w at every t. From that, `distribution` counts how often each size occurs and
compares the counts with a normal distribution (equations 9 and 10). `autocorrelation` and
`page_correlation` measure how much the present says about the future (property L3).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import erfc, sqrt
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from wstui.model.index import GapIndex
from wstui.model.trace import Pages
from wstui.model.windows import window_steps
from wstui.util.errors import InputError
from wstui.util.progress import Work

Sizes: TypeAlias = NDArray[np.int32]

# How many sizes are handled between reports of progress.
_CHUNK = 1 << 19
# This many stay in the processor's cache while every lag is tried on them.
_CACHED_CHUNK = 1 << 15
_PAGES_COMPARED = 250_000
_GOLDEN_RATIO = (sqrt(5) - 1) / 2


def normal_cdf(x: float, mean: float, sigma: float) -> float:
    """Equation 9: the chance of a size of at most x. With σ = 0, the size is always the mean."""
    if sigma == 0:
        return 1.0 if x >= mean else 0.0
    return erfc((mean - x) / sigma / sqrt(2)) / 2


def size_series(gap_index: GapIndex, window: int) -> Work[Sizes]:
    """w(t, T) for t = 1..k."""
    sizes = np.empty(len(gap_index.trace), np.int32)
    for start in range(0, len(sizes), _CHUNK):
        end = min(len(sizes), start + _CHUNK)
        sizes[start:end] = gap_index.sizes(start + 1, end, window)
        yield end / len(sizes)
    return sizes


@dataclass(frozen=True)
class Distribution:
    """How often each size occurs, from the least to the greatest."""

    sizes: range
    counts: tuple[int, ...]

    @cached_property
    def references(self) -> int:
        return sum(self.counts)

    @cached_property
    def mean(self) -> float:
        return self._sum_of_powers(1) / self.references

    @cached_property
    def sigma(self) -> float:
        """The population's standard deviation."""
        # These are whole numbers until the last step, so a steady size gives exactly 0.
        total = self._sum_of_powers(1)
        total_of_squares = self._sum_of_powers(2)
        return sqrt(self.references * total_of_squares - total**2) / self.references

    @cached_property
    def normal_counts(self) -> NDArray[np.float64]:
        """For each size, the count that the normal expects between size - ½ and size + ½."""
        return np.diff(self._normal_cdf) * self.references

    @cached_property
    def max_cdf_gap(self) -> float:
        """The widest gap, over the sizes x, between Pr[w ≤ x] and the normal's at x + ½."""
        return float(np.abs(self._cdf - self._normal_cdf)[1:].max())

    def shares_up_to(self, limits: NDArray[np.float64]) -> NDArray[np.float64]:
        """Pr[w ≤ x] for each x."""
        places = np.floor(limits).astype(np.int64) - self.sizes.start + 1
        shares: NDArray[np.float64] = self._cdf.take(places, mode="clip")
        return shares

    def quantile(self, share: float) -> int:
        """The least size x with Pr[w ≤ x] at least this share."""
        return self.sizes[int(np.searchsorted(self._cdf[1:], share))]

    @cached_property
    def _cdf(self) -> NDArray[np.float64]:
        """Pr[w ≤ x] for each size x, starting from just below the least size."""
        shares: NDArray[np.float64] = np.cumsum((0, *self.counts)) / self.references
        return shares

    @cached_property
    def _normal_cdf(self) -> NDArray[np.float64]:
        """The same for the normal distribution, taken at x + ½."""
        edges = range(self.sizes.start - 1, self.sizes.stop)
        return np.array([normal_cdf(x + 0.5, self.mean, self.sigma) for x in edges])

    def _sum_of_powers(self, power: int) -> int:
        return sum(n * size**power for size, n in zip(self.sizes, self.counts, strict=True))


def distribution(sizes: Sizes) -> Work[Distribution]:
    """Count how often each size occurs."""
    least = int(sizes.min())
    most = int(sizes.max())
    counts = np.zeros(most + 1, np.int64)
    for start in range(0, len(sizes), _CHUNK):
        counts += np.bincount(sizes[start : start + _CHUNK], minlength=most + 1)
        yield start / len(sizes)
    return Distribution(range(least, most + 1), tuple(counts[least:].tolist()))


def lags_for(length: int) -> tuple[int, ...]:
    """Lags for a logarithmic axis, out to a quarter of the run: beyond it too few pairs remain."""
    return window_steps(max(2, length // 4))


def autocorrelation(sizes: Sizes, lags: Sequence[int]) -> Work[NDArray[np.float64] | None]:
    """For each lag, Σ (w(t) - s)(w(t + lag) - s) ÷ Σ (w(t) - s)². None if w never changes."""
    if min(lags, default=0) < 0:
        raise InputError(f"a lag must be at least 0, not {min(lags)}")
    if sizes.min() == sizes.max():
        return None
    deviations = sizes - sizes.mean()
    # The sum of products at lag 0, which is the denominator, and then at each lag.
    products = np.zeros(1 + len(lags))
    for start in range(0, len(sizes), _CACHED_CHUNK):
        chunk = deviations[start : start + _CACHED_CHUNK]
        for row, lag in enumerate((0, *lags)):
            later = deviations[start + lag : start + lag + len(chunk)]
            products[row] += np.einsum("i,i", chunk[: len(later)], later)  # a dot product
        yield start / len(sizes)
    return products[1:] / float(products[0])


def page_correlation(references: Pages, lags: Sequence[int]) -> Work[list[float]]:
    """How well r(t) predicts r(t + lag): 1 if always, 0 if no better than chance.

    A loop shows only at multiples of its length, so each lag stands for the best one in its upper
    half. Only the start of a long string is used, and lags too long for it are left out.
    """
    string = references[:_PAGES_COMPARED]
    if string.min() == string.max():
        return []
    # The chance that two references picked at random are to the same page.
    frequencies = np.bincount(string) / len(string)
    chance = float((frequencies**2).sum())
    agreement = yield from _agreement_at_every_lag(string)
    correlations = []
    for lag in lags:
        if lag > len(string) // 2:
            continue
        shortest = lag // 2 + 1
        best = shortest + int(agreement[shortest : lag + 1].argmax())
        # The estimate only chooses the lag. The matches there are counted exactly.
        same = float(np.mean(string[best:] == string[:-best]))
        correlations.append((same - chance) / (1 - chance))
        yield 0.6
    return correlations


def _agreement_at_every_lag(string: Pages) -> Work[NDArray[np.float64]]:
    """For each lag, a score that is higher the more often r(t) equals r(t + lag).

    Each page is given a direction in the complex plane. In the autocorrelation of those directions,
    pairs of equal pages add up and other pairs mostly cancel. A Fourier transform gives the
    autocorrelation at every lag at once.
    """
    directions = np.exp(2j * np.pi * _GOLDEN_RATIO * string.astype(np.float64) ** 2)
    # Padding to over twice the length keeps the end of the string from wrapping onto its start.
    padded_length = 1 << (2 * len(string)).bit_length()
    spectrum = np.fft.fft(directions - directions.mean(), padded_length)
    yield 0.3
    return np.fft.ifft(np.abs(spectrum) ** 2).real
