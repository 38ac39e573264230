"""Finds the cells of a whole chunk of a table with numpy, if all its rows are plain.

This is only for speed. Any chunk that `find_cells` gives up on is read row by row.
"""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wstui.readers import digits
from wstui.readers.batch import Indices, Keys
from wstui.readers.tables.cells import WHITESPACE
from wstui.readers.tables.shape import TableShape

_FILLER = re.compile(rb'\n[ \t"]*(?:#|//|`|sep=)')


@dataclass(frozen=True)
class CellBounds:
    """Where each cell starts and ends in `text`, with a row of each array for each line."""

    text: bytes
    starts: Indices
    ends: Indices

    def __len__(self) -> int:
        return len(self.starts)

    def numbers(self, place: int, base: int = 10, refuse_padding: bool = False) -> Keys | None:
        """A column's values, or None unless every cell is plain digits."""
        starts = self.starts[:, place]
        return digits.column(self.text, starts, self.ends[:, place], base, refuse_padding)

    def word(self, row: int, place: int) -> str:
        return self.text[self.starts[row, place] : self.ends[row, place]].decode().strip()

    def words(self, place: int) -> list[str]:
        text = self.text.decode()
        spans = zip(self.starts[:, place].tolist(), self.ends[:, place].tolist(), strict=True)
        return [text[start:end] for start, end in spans]

    def distinct_words(self, place: int) -> tuple[list[str], Indices]:
        """The different cells of a column, and for each row the index of its own among them."""
        starts = self.starts[:, place]
        ends = self.ends[:, place]
        if (ends - starts == 1).all():
            return _distinct_characters(np.frombuffer(self.text, np.uint8).take(starts))
        packed = digits.packed_words(self.text, starts, ends)
        column = np.array(self.words(place)) if packed is None else packed
        distinct = np.unique(column)
        indices = np.searchsorted(distinct, column)
        a_row_of_each = np.empty(len(distinct), np.intp)
        a_row_of_each[indices] = np.arange(len(self))
        return [self.word(row, place) for row in a_row_of_each.tolist()], indices

    def starts_with_digits(self, place: int) -> bool:
        codes = np.frombuffer(self.text, np.uint8)
        return bool(digits.are_digits(codes.take(self.starts[:, place])).all())


def find_cells(chunk: bytes, table: TableShape) -> CellBounds | None:
    """None unless every line is a row of the table's width, and quotes only wrap whole cells."""
    if not chunk.isascii() or _may_have_filler(chunk):
        return None
    text = digits.MARGIN + chunk
    breaks = _breaks(text, table)
    if breaks is None:
        return None
    starts = breaks[:-1] + 1
    ends = breaks[1:]
    if b'"' in text:
        quotes = np.frombuffer(text, np.uint8) == ord('"')
        wrapped = quotes.take(starts) & quotes.take(ends - 1) & (ends - starts > 1)
        if 2 * np.count_nonzero(wrapped) != np.count_nonzero(quotes):
            return None
        starts = starts + wrapped
        ends = ends - wrapped
    return CellBounds(text, starts.reshape(-1, table.width), ends.reshape(-1, table.width))


def _distinct_characters(codes: NDArray[np.uint8]) -> tuple[list[str], Indices]:
    """The same for cells such as R and W, without the cost of sorting."""
    present = np.bincount(codes) > 0
    characters = [chr(code).strip() for code in np.flatnonzero(present).tolist()]
    return characters, (np.cumsum(present) - 1).take(codes)


def _may_have_filler(chunk: bytes) -> bool:
    return any(sign in chunk for sign in b"#/=`") and _FILLER.search(b"\n" + chunk) is not None


def _breaks(text: bytes, table: TableShape) -> Indices | None:
    """The places before, between and after cells, if every row has the table's width."""
    codes = np.frombuffer(text, np.uint8)
    line_ends = codes == ord("\n")
    separators = codes == ord(table.separator)
    if table.separator == WHITESPACE:
        separators |= codes == ord("\t")
    breaks = np.flatnonzero(line_ends | separators)[len(digits.MARGIN) - 1 :]
    rows = np.count_nonzero(line_ends) - len(digits.MARGIN)
    if len(breaks) != rows * table.width + 1 or not line_ends[breaks[:: table.width]].all():
        return None
    if table.separator == WHITESPACE:
        # A run of spaces is one separator, and several control characters count as spaces.
        has_controls = ((codes < ord(" ")) & ~line_ends & ~separators).any()
        if has_controls or (np.diff(breaks) == 1).any():
            return None
    return breaks
