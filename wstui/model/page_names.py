"""Names the pages of a recording by what is in them. It is `trace.names`.

`B+3` is three pages after the one in which the variable B starts. The pages of the code, the heap
and each library are counted upwards from the first that is used, and those of the stack downwards.
"""

from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

from wstui.model.program import Origins

_SAMPLE = 200_000
_BLOCK = 1 << 20
_UNNAMED = "data"


class PageNames(Sequence[str]):
    """Names are made on demand, since there may be two million pages."""

    def __init__(
        self, origins: Origins, references: NDArray[np.int32], labels: Sequence[str], page_size: int
    ) -> None:
        self._regions = origins.program.regions
        self._labels = labels
        self._page_size = page_size
        # For each page, an index into the regions, or -1 for a page of the history alone.
        self.owners = _owners(origins, references, len(labels))
        self._by_owner = np.argsort(self.owners, kind="stable")
        self._sorted_owners = self.owners[self._by_owner]

    def __len__(self) -> int:
        return len(self._labels)

    @overload
    def __getitem__(self, page: int) -> str: ...
    @overload
    def __getitem__(self, page: slice) -> list[str]: ...
    def __getitem__(self, page: int | slice) -> str | list[str]:
        if isinstance(page, slice):
            return [self[each] for each in range(len(self))[page]]
        owner = int(self.owners[page])
        if owner < 0:
            return self._labels[page]
        region = self._regions[owner]
        if region.is_variable:
            first = region.start // self._page_size
            if first == (region.start + region.size - 1) // self._page_size:
                return region.name
            return f"{region.name}+{int(self._labels[page], 0) - first}"
        start, end = self._sorted_owners.searchsorted([owner, owner + 1])
        offset = int(self._by_owner[start:end].searchsorted(page % len(self)))
        if region.name.strip("()") == "stack":
            offset -= int(end - start) - 1
        return (region.name or _UNNAMED) + (f"{offset:+}" if offset else "")


def _owners(origins: Origins, references: NDArray[np.int32], pages: int) -> NDArray[np.int64]:
    """The region that each page is used for. Where several share it, the most used in a sample."""
    owners = np.full(pages, -1, np.int64)
    for start in range(0, len(references), _BLOCK):
        owners[references[start : start + _BLOCK]] = origins.regions[start : start + _BLOCK]
    # An even stride would keep meeting the same step of a short loop.
    sample = np.arange(min(_SAMPLE, len(references))) * 1_000_000_007 % len(references)
    regions = len(origins.program.regions)
    keys = references[sample].astype(np.int64) * regions + origins.regions[sample]
    pairs, uses = np.unique(keys, return_counts=True)
    pairs = pairs[np.lexsort((-uses, pairs // regions))]
    sampled_pages, most_used = np.unique(pairs // regions, return_index=True)
    owners[sampled_pages] = pairs[most_used] % regions
    return owners
