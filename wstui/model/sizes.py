"""How w(t, T) is distributed (equations 9 and 10), and how long it remembers itself (L3)."""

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

_BLOCK = 1 << 19
_PAGES_COMPARED = 250_000
_GOLDEN_RATIO = (sqrt(5) - 1) / 2


def normal_cdf(x: float, mean: float, sigma: float) -> float:
    """Equation 9: the chance of a size of at most x. With σ = 0, the size is always the mean."""
    if sigma == 0:
        return float(x >= mean)
    return erfc((mean - x) / sigma / sqrt(2)) / 2


def size_series(gap_index: GapIndex, window: int) -> Work[Sizes]:
    """w(t, T) for t = 1..k."""
    sizes = np.empty(len(gap_index.trace), np.int32)
    for start in range(0, len(sizes), _BLOCK):
        end = min(len(sizes), start + _BLOCK)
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
        return self._moment(1) / self.references

    @cached_property
    def sigma(self) -> float:
        """The population's. Whole numbers until the last step, so a steady size gives exactly 0."""
        return sqrt(self.references * self._moment(2) - self._moment(1) ** 2) / self.references

    @cached_property
    def normal_counts(self) -> NDArray[np.float64]:
        """The counts that the normal expects, from size - ½ to size + ½."""
        return np.diff(self._normal) * self.references

    @cached_property
    def max_cdf_gap(self) -> float:
        """The widest gap, over the sizes x, between Pr[w ≤ x] and the normal's at x + ½."""
        return float(np.abs(self._shares - self._normal)[1:].max())

    def shares_up_to(self, limits: NDArray[np.float64]) -> NDArray[np.float64]:
        """Pr[w ≤ x] for each x."""
        places = np.floor(limits).astype(np.int64) - self.sizes.start + 1
        shares: NDArray[np.float64] = self._shares.take(places, mode="clip")
        return shares

    def quantile(self, share: float) -> int:
        """The least size x with Pr[w ≤ x] at least this share."""
        return self.sizes[int(np.searchsorted(self._shares[1:], share))]

    @cached_property
    def _shares(self) -> NDArray[np.float64]:
        shares: NDArray[np.float64] = np.cumsum((0, *self.counts)) / self.references
        return shares

    @cached_property
    def _normal(self) -> NDArray[np.float64]:
        """The normal's distribution at x + ½, from just below the least size."""
        edges = range(self.sizes.start - 1, self.sizes.stop)
        return np.array([normal_cdf(x + 0.5, self.mean, self.sigma) for x in edges])

    def _moment(self, power: int) -> int:
        return sum(n * size**power for size, n in zip(self.sizes, self.counts, strict=True))


def distribution(sizes: Sizes) -> Work[Distribution]:
    least, most = int(sizes.min()), int(sizes.max())
    counts = np.zeros(most + 1, np.int64)
    for start in range(0, len(sizes), _BLOCK):
        counts += np.bincount(sizes[start : start + _BLOCK], minlength=most + 1)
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
    products = np.zeros(1 + len(lags))
    # A block this short stays in the processor's cache while every lag is tried on it.
    for start in range(0, len(sizes), 1 << 15):
        block = deviations[start : start + (1 << 15)]
        for row, lag in enumerate((0, *lags)):
            later = deviations[start + lag : start + lag + len(block)]
            products[row] += np.einsum("i,i", block[: len(later)], later)
        yield start / len(sizes)
    return products[1:] / float(products[0])


def page_correlation(references: Pages, lags: Sequence[int]) -> Work[list[float]]:
    """How well r(t) foretells r(t + lag): 1 if always, 0 if no better than chance.

    A loop shows only at multiples of its length, so each lag stands for the best one in its upper
    half. Only the start of a long string is used, and lags too long for it are left out.
    """
    string = references[:_PAGES_COMPARED]
    if string.min() == string.max():
        return []
    chance = float(((np.bincount(string) / len(string)) ** 2).sum())
    # With a direction for each page, equal pages add up and others cancel: one FFT tries every lag.
    directions = np.exp(2j * np.pi * _GOLDEN_RATIO * string.astype(np.float64) ** 2)
    spectrum = np.fft.fft(directions - directions.mean(), 1 << (2 * len(string)).bit_length())
    yield 0.3
    agreement = np.fft.ifft(np.abs(spectrum) ** 2).real
    found = []
    for lag in (lag for lag in lags if lag <= len(string) // 2):
        best = lag // 2 + 1 + int(agreement[lag // 2 + 1 : lag + 1].argmax())
        same = float(np.mean(string[best:] == string[:-best]))
        found.append((same - chance) / (1 - chance))
        yield 0.6
    return found
