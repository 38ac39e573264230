"""Summarize a long part of the string in a few columns, so that its phases can be seen.

Each column stands for an equal share of the time. `page_map` says which pages are used in each
column, and `mean_sizes` how large the working set is there.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import CHUNK
from wstui.model.index import GapIndex
from wstui.model.trace import Page, Pages
from wstui.util.progress import Work


class PageMap(NamedTuple):
    """Which pages are used when. The pages are divided into bands, one to a row."""

    page_count: int
    # The first page of each band.
    leaders: list[Page]
    # For each band and column, the share of the band's pages used in that column's time.
    shares: NDArray[np.float64]


def column_edges(first: int, last: int, columns: int) -> list[int]:
    """The time at which each column starts, and the time after the last one."""
    return [first + (last - first + 1) * column // columns for column in range(columns + 1)]


def page_map(
    gap_index: GapIndex, first: int, last: int, columns: int, bands: int, by_first_use: bool
) -> Work[PageMap]:
    """Map times first..last. The pages are in order of first use, or else of number.

    In a recording, the pages of each variable come together.
    """
    pages = yield from _distinct_pages(gap_index, first, last)
    if not by_first_use:
        pages = np.sort(pages)
    pages = gap_index.trace.grouped(pages)
    bands = min(bands, len(pages))
    band_numbers = _band_numbers(gap_index.trace.owners(pages), bands)
    band_of_page = np.zeros(len(gap_index.trace.labels), np.intp)
    band_of_page[pages] = band_numbers

    pages_used = np.zeros((bands, columns))
    edges = column_edges(first, last, columns)
    for column in range(columns):
        seen = yield from _distinct_pages(gap_index, edges[column], edges[column + 1] - 1)
        pages_used[:, column] = np.bincount(band_of_page[seen], minlength=bands)

    leaders = pages[np.searchsorted(band_numbers, np.arange(bands))].tolist()
    band_sizes = np.bincount(band_numbers)
    return PageMap(len(pages), leaders, pages_used / band_sizes[:, np.newaxis])


def _band_numbers(owners: NDArray[np.int64], bands: int) -> NDArray[np.int64]:
    """Each page's band. If there are enough bands, no two variables share one."""
    sizes = np.diff(np.flatnonzero(np.diff(owners, prepend=-2, append=-2)))
    if len(sizes) > bands:
        sizes = np.array([len(owners)])
    shares = np.ones(len(sizes), np.int64)
    for _ in range(bands - len(sizes)):
        shares[np.argmax(sizes / shares)] += 1
    firsts = np.cumsum(shares) - shares
    groups = zip(firsts, sizes, shares, strict=True)
    return np.concatenate(
        [first + np.arange(size) * share // size for first, size, share in groups]
    )


def _distinct_pages(gap_index: GapIndex, first: int, last: int) -> Work[Pages]:
    """The pages used at times first..last, in order of first use."""
    found = [np.empty(0, np.int32)]
    for start in range(first, last + 1, CHUNK):
        part = gap_index.between(start, min(last, start + CHUNK - 1))
        pages = gap_index.string[part]
        since_first = np.arange(start - first, start - first + len(pages))
        # A page is new here if the gap back to its previous use reaches past `first`.
        found.append(pages[gap_index.behind[part] > since_first])
        yield start / len(gap_index.trace)
    return np.concatenate(found)


def mean_sizes(
    gap_index: GapIndex, first: int, last: int, columns: int, window: int
) -> Work[list[float]]:
    """The mean of w(t, T) in each column. There must be no more columns than references."""
    edges = column_edges(first, last, columns)
    means = []
    for column in range(columns):
        sizes = gap_index.sizes(edges[column], edges[column + 1] - 1, window)
        means.append(float(sizes.mean()))
        yield column / columns
    return means
