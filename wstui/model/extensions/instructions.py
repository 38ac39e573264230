"""Separate working sets for instructions and for data."""

import numpy as np
from numpy.typing import NDArray

from wstui.model.extensions.base import Amounts, Extension, weighted_sizes
from wstui.model.index import GapIndex
from wstui.model.trace import Page, Trace
from wstui.util.errors import InputError
from wstui.util.progress import Work


class InstructionsAndData(Extension):
    """The instruction and data working sets, under one window over all the references.

    Make one with `build`. It treats each page p as two: 2p when used as data, and 2p + 1 when used
    as instructions. A page that is used in both ways is in both sets, so their sum can exceed w.
    """

    def __init__(self, split: GapIndex) -> None:
        self._split = split
        self.length = len(split.trace)

    @staticmethod
    def fetches(trace: Trace) -> NDArray[np.bool_]:
        """Which references fetch instructions. Raises InputError unless all are marked."""
        if trace.instructions is None:
            raise InputError("this trace does not say which references fetch instructions")
        if len(trace.history):
            raise InputError("a history does not say which references fetch instructions")
        return trace.instructions

    @classmethod
    def build(cls, trace: Trace) -> Work["InstructionsAndData"]:
        references = 2 * trace.references + cls.fetches(trace)
        labels = [label for label in trace.labels for _ in range(2)]
        split = yield from GapIndex.build(Trace(references, labels))
        return cls(split)

    def at(self, t: int, window: int) -> dict[str, frozenset[Page]]:
        """The two working sets at time t, in the original trace's page numbers."""
        members = self._split.members(t, window).tolist()
        return {
            "instructions": frozenset(page // 2 for page in members if page % 2 == 1),
            "data": frozenset(page // 2 for page in members if page % 2 == 0),
        }

    def sizes(self, first: int, last: int, window: int) -> dict[str, Amounts]:
        # Instruction pages have odd numbers, so this gives them weight 1 and data pages weight 0.
        weights = np.arange(len(self._split.trace.labels)) % 2
        instructions = weighted_sizes(self._split, weights, first, last, window)
        data = self._split.sizes(first, last, window) - instructions
        return {"instructions": instructions, "data": data}
