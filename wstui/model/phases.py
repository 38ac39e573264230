"""A long stretch of the string, boiled down to a few columns so that its phases can be seen."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wstui.model.gaps import CHUNK
from wstui.model.index import GapIndex
from wstui.model.trace import Page, Pages
from wstui.util.progress import Work


@dataclass(frozen=True)
class PageMap:
    # How many pages the stretch uses. They are dealt in order into bands, each with a leader.
    page_count: int
    leaders: list[Page]
    # For each band and column, the share of the band's pages used in that column's time.
    shares: NDArray[np.float64]


def column_edges(first: int, last: int, columns: int) -> list[int]:
    """The time at which each column starts, and the time after the last one."""
    return [first + (last - first + 1) * column // columns for column in range(columns + 1)]


def page_map(
    gap_index: GapIndex, first: int, last: int, columns: int, bands: int, by_first_use: bool
) -> Work[PageMap]:
    pages = yield from _first_uses(gap_index, first, last)
    if not by_first_use:
        pages = np.sort(pages)
    bands = min(bands, len(pages))
    places = np.arange(len(pages)) * bands // len(pages)
    band_of = np.zeros(len(gap_index.trace.labels), np.intp)
    band_of[pages] = places
    used = np.zeros((bands, columns))
    edges = column_edges(first, last, columns)
    for column in range(columns):
        seen = yield from _first_uses(gap_index, edges[column], edges[column + 1] - 1)
        used[:, column] = np.bincount(band_of[seen], minlength=bands)
    leaders = pages[np.searchsorted(places, np.arange(bands))].tolist()
    return PageMap(len(pages), leaders, used / np.bincount(places)[:, np.newaxis])


def _first_uses(gap_index: GapIndex, first: int, last: int) -> Work[Pages]:
    """The distinct pages of a stretch, in order: those whose last use lies before its start."""
    found = [np.empty(0, np.int32)]
    for start in range(first, last + 1, CHUNK):
        part = gap_index.between(start, min(last, start + CHUNK - 1))
        distance = np.arange(start - first, start - first + part.stop - part.start)
        found.append(gap_index.string[part][gap_index.behind[part] > distance])
        yield start / len(gap_index.trace)
    return np.concatenate(found)


def mean_sizes(
    gap_index: GapIndex, first: int, last: int, columns: int, window: int
) -> Work[list[float]]:
    """The mean of w(t, T) in each column. There must be a reference for each."""
    edges, means = column_edges(first, last, columns), []
    for column in range(columns):
        means.append(float(gap_index.sizes(edges[column], edges[column + 1] - 1, window).mean()))
        yield column / columns
    return means
