"""Reads a chunk whose lines all have one shape, in bulk. Any other chunk gets None."""

import numpy as np
from numpy.typing import NDArray

from wstui.readers import digits
from wstui.readers.addresses.layouts import Access, Layout
from wstui.readers.digits import MARGIN, Places
from wstui.readers.numbering import Keys


class FastReader:
    """The caller checks that the careful reader accepts a chunk's first line."""

    def __init__(self, layout: Layout, base: int, padding_is_hex: bool) -> None:
        self._roles = layout.fields.rstrip("+")
        self._base = base
        self._padding_is_hex = padding_is_hex
        self._accesses = np.zeros(256, np.uint8)
        for word, access in layout.operations.items():
            if len(word) == 1 and access != Access.OTHER:
                self._accesses[ord(word)] = access

    def read(self, chunk: bytes) -> tuple[Keys, NDArray[np.bool_]] | None:
        """Each line's address, and whether it fetches an instruction."""
        text = MARGIN + chunk
        grid = _grid(text, chunk[: chunk.index(b"\n")])
        if grid is None or grid[0].shape[1] < len(self._roles):
            return None
        codes = np.frombuffer(text, np.uint8)
        addresses, fetches = None, np.zeros(len(grid[0]), np.bool_)
        roles = self._roles.ljust(grid[0].shape[1], "n")
        for role, starts, ends in zip(roles, grid[0].T, grid[1].T, strict=True):
            if role == "a":
                addresses = digits.column(text, starts, ends, self._base, self._padding_is_hex)
                fits = addresses is not None
            elif role == "o":
                accesses = self._accesses.take(codes.take(starts))
                fetches = accesses == np.uint8(Access.INSTRUCTION)
                fits = bool(accesses.all() and (ends - starts == 1).all())
            else:
                fits = _is_filler(role, text, starts, ends)
            if not fits:
                return None
        return None if addresses is None else (addresses, fetches)


def _is_filler(role: str, text: bytes, starts: Places, ends: Places) -> bool:
    codes = np.frombuffer(text, np.uint8)
    if role == "#":
        return bool((codes.take(starts) == ord("#")).all() and (ends - starts == 1).all())
    if role == "p":
        colons = bool((codes.take(ends - 1) == ord(":")).all())
        return colons and digits.column(text, starts, ends - 1, 16) is not None
    lengths = ends - starts
    if lengths.max() > 2:
        return digits.numbers(text, starts, ends, 10) is not None
    first, last = codes.take(starts), codes.take(ends - 1)
    return bool((digits.are_digits(first) & digits.are_digits(last)).all())


def _grid(text: bytes, first_line: bytes) -> tuple[Places, Places] | None:
    """The starts and ends of fields, a row a line, if every line is punctuated like the first."""
    mark = next((mark for mark in (b",", b"\t", b";") if mark in first_line), b"")
    codes = np.frombuffer(text, np.uint8)
    line_starts, line_ends = digits.lines(text)
    if not mark and b" " not in text:
        return line_starts[:, None], line_ends[:, None]
    starts, ends = digits.fields(text, b"\n " + mark)
    width, extra = divmod(len(starts), len(line_ends))
    if extra or not width:
        return None
    starts, ends = starts.reshape(-1, width), ends.reshape(-1, width)
    if (ends[:, -1] > line_ends).any() or (starts[1:, 0] < line_ends[:-1]).any():
        return None
    if mark:
        marked = np.flatnonzero(codes.take(ends[0]) == mark[0])
        if np.count_nonzero(codes == mark[0]) != len(marked) * len(line_ends):
            return None
        if not all((codes.take(ends[:, place]) == mark[0]).all() for place in marked):
            return None
    return starts, ends
