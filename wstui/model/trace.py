"""A reference string, and what is known about it (Figures 1 and 2)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    # Only a recording needs these, and importing them would delay every start.
    from wstui.model.page_names import PageNames
    from wstui.model.program import Origins

# Pages are numbered 0, 1, 2... in the order of their labels; Trace.labels has what users call them.
Page: TypeAlias = int
Pages: TypeAlias = NDArray[np.int32]
Integer = TypeVar("Integer", bound=np.integer)


@dataclass(frozen=True)
class Locality:
    """A set of pages that the program keeps to for a while."""

    name: str
    pages: frozenset[Page]


@dataclass(frozen=True)
class Residence:
    """One stay in a locality, from time `first` to time `last`, both included."""

    locality: Locality
    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Trace:
    """The string r(1)..r(k). Time starts at 1, so r(t) is references[t - 1]."""

    references: Pages
    labels: Sequence[str]
    # What came before t = 1, in order. It warms up the window, and is left out of every total.
    history: Pages = field(default_factory=lambda: np.empty(0, np.int32))
    # The path through the localities, covering 1..k in order; empty when nobody knows it.
    path: tuple[Residence, ...] = ()
    # For each reference, whether it fetched an instruction; None when the source does not say.
    instructions: NDArray[np.bool_] | None = None
    page_size: int | None = None
    # The addresses behind the first few thousand references, if the source gave addresses.
    addresses: tuple[int, ...] = ()
    title: str = ""
    # The window that the source suggests, and a line on what to notice there.
    window: int | None = None
    note: str = ""
    # For each reference, whether it wrote to its page; None when the source marks no writes.
    writes: NDArray[np.bool_] | None = None
    # The variable and the source line of each reference; None unless wstui recorded the program.
    origins: "Origins | None" = None

    def __len__(self) -> int:
        return len(self.references)

    @cached_property
    def names(self) -> Sequence[str]:
        """What each page is called on screen: its label, or in a recording what it holds."""
        return self.labels if self._page_names is None else self._page_names

    @cached_property
    def _page_names(self) -> "PageNames | None":
        if self.origins is None or self.page_size is None:
            return None
        from wstui.model.page_names import PageNames

        return PageNames(self.origins, self.references, self.labels, self.page_size)

    def owners(self, pages: NDArray[np.integer]) -> NDArray[np.int64]:
        """A number for each page's variable. Outside a recording, it is the same for all."""
        if self._page_names is None:
            return np.zeros(len(pages), np.int64)
        return self._page_names.owners.take(pages)

    def grouped(self, pages: NDArray[Integer]) -> NDArray[Integer]:
        """The pages, with each variable's moved up to follow the first of them."""
        if self.origins is None:
            return pages
        _, firsts, groups = np.unique(self.owners(pages), return_index=True, return_inverse=True)
        return pages[np.argsort(firsts[groups], kind="stable")]

    @cached_property
    def page_count(self) -> int:
        """N: how many pages the string refers to. A history or a locality may name others."""
        used = np.zeros(len(self.labels), np.bool_)
        for start in range(0, len(self), 1 << 16):
            used[self.references[start : start + (1 << 16)].astype(np.intp)] = True
        return int(used.sum())
