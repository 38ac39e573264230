"""From an address trace to a reference string (Figure 1), for any page size.

An address divided by the page size gives its page, and the remainder is its offset. `pagings`
compares what several page sizes make of the same addresses.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wstui.model.index import GapIndex
from wstui.model.locality import random_stream
from wstui.model.trace import Trace
from wstui.util.progress import Work

EXAMPLE_PAGE_SIZE = 256
_MOST_EXAMPLES = 4096
_MOST_DIGITS = 9


def offset_bits(page_size: int) -> int | None:
    """How many of an address's bits are its offset; None unless the size is a power of two."""
    return page_size.bit_length() - 1 if page_size.bit_count() == 1 else None


def example_addresses(trace: Trace, seed: int = 1) -> tuple[int, ...]:
    """Made-up addresses that give the start of this string at the example page size.

    Pages keep their numbers if all are small ones, and are otherwise numbered in order of use.
    """
    labels = [trace.labels[page] for page in trace.references[:_MOST_EXAMPLES].tolist()]
    numbers = {label: rank for rank, label in enumerate(dict.fromkeys(labels))}
    if all(map(_is_small_number, numbers)):
        numbers = {label: int(label) for label in numbers}
    draw = random_stream(seed, "addresses")
    return tuple(
        numbers[label] * EXAMPLE_PAGE_SIZE + int(draw() * EXAMPLE_PAGE_SIZE) for label in labels
    )


def _is_small_number(label: str) -> bool:
    return label.isascii() and label.isdigit() and len(label) <= _MOST_DIGITS


@dataclass(frozen=True)
class Paging:
    """What one page size makes of some addresses."""

    page_size: int
    pages: int
    mean_size: float
    missing_rate: float


def pagings(addresses: Sequence[int], page_sizes: Sequence[int], window: int) -> Work[list[Paging]]:
    """For each page size, the number of pages that the addresses touch, with s(T) and m(T)."""
    values = np.array(addresses, np.uint64)
    found = []
    for size in page_sizes:
        # `string` has each address's page, renumbered 0, 1, 2...
        pages, string = np.unique(values // np.uint64(size), return_inverse=True)
        gap_index = GapIndex(Trace(string.astype(np.int32), [""] * len(pages)))
        mean_size = gap_index.sizes(1, len(addresses), window).mean()
        missing_rate = gap_index.missing(1, len(addresses), window).mean()
        found.append(Paging(size, len(pages), float(mean_size), float(missing_rate)))
        yield len(found) / len(page_sizes)
    return found
