"""From an address trace to a reference string (Figure 1), for any page size."""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from wstui.model.index import GapIndex
from wstui.model.trace import Trace
from wstui.util.progress import Work

EXAMPLE_PAGE_SIZE = 256
_EXAMPLES = 4096


def offset_bits(page_size: int) -> int | None:
    """How many of an address's bits are its offset; None unless the size is a power of two."""
    return page_size.bit_length() - 1 if page_size.bit_count() == 1 else None


def example_addresses(trace: Trace, seed: int = 1) -> tuple[int, ...]:
    """Made-up addresses that give the start of this string at the example page size.

    Pages keep their numbers if all are small ones, and are otherwise numbered in order of use.
    """
    labels = [trace.labels[page] for page in trace.references[:_EXAMPLES].tolist()]
    numbers = {label: rank for rank, label in enumerate(dict.fromkeys(labels))}
    if all(label.isascii() and label.isdigit() and len(label) < 10 for label in numbers):
        numbers = {label: int(label) for label in numbers}
    draw = Random(f"wstui {seed} addresses").random
    return tuple(numbers[x] * EXAMPLE_PAGE_SIZE + int(draw() * EXAMPLE_PAGE_SIZE) for x in labels)


@dataclass(frozen=True)
class Paging:
    """What one page size makes of some addresses."""

    page_size: int
    pages: int
    mean_size: float
    missing_rate: float


def pagings(addresses: Sequence[int], page_sizes: Sequence[int], window: int) -> Work[list[Paging]]:
    found, values, last = [], np.array(addresses, np.uint64), len(addresses)
    for size in page_sizes:
        pages, string = np.unique(values // np.uint64(size), return_inverse=True)
        gap_index = GapIndex(Trace(string.astype(np.int32), [""] * len(pages)))
        mean, rate = (
            gap_index.sizes(1, last, window).mean(),
            gap_index.missing(1, last, window).mean(),
        )
        found.append(Paging(size, len(pages), float(mean), float(rate)))
        yield len(found) / len(page_sizes)
    return found
