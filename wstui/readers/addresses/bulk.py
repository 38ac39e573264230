"""Reads a whole chunk of a layout with numpy, if all its lines have one shape.

This is only for speed. Any chunk that it gives up on is read line by line.
"""

import numpy as np

from wstui.readers import digits
from wstui.readers.addresses.layouts import Access, Layout
from wstui.readers.batch import Batch, Indices
from wstui.readers.lines import flagged


class BulkReader:
    """The caller checks that the layout's pattern matches a chunk's first line."""

    def __init__(self, layout: Layout, base: int, padding_is_hex: bool) -> None:
        self._roles = layout.bulk_fields
        self._base = base
        self._padding_is_hex = padding_is_hex
        # For each character, the Access that it stands for, or 0.
        self._accesses = np.zeros(256, np.uint8)
        for word, access in layout.operations.items():
            if len(word) == 1 and word.isascii() and access != Access.OTHER:
                self._accesses[ord(word)] = access

    def read(self, chunk: bytes) -> Batch | None:
        text = digits.MARGIN + chunk
        grid = _grid(text, chunk[: chunk.index(b"\n")])
        if grid is None:
            return None
        all_starts, all_ends = grid
        width = all_starts.shape[1]
        if width < len(self._roles):
            return None
        addresses = None
        accesses = None
        roles = self._roles.ljust(width, "n")
        for role, starts, ends in zip(roles, all_starts.T, all_ends.T, strict=True):
            if role == "a":
                addresses = digits.column(text, starts, ends, self._base, self._padding_is_hex)
                fits = addresses is not None
            elif role == "o":
                accesses = self._accesses.take(np.frombuffer(text, np.uint8).take(starts))
                fits = bool(accesses.all() and (ends - starts == 1).all())
            else:
                fits = _unused_field_fits(role, text, starts, ends)
            if not fits:
                return None
        if addresses is None:
            return None
        return Batch(addresses) if accesses is None else flagged(addresses, accesses)


def _unused_field_fits(role: str, text: bytes, starts: Indices, ends: Indices) -> bool:
    codes = np.frombuffer(text, np.uint8)
    lengths = ends - starts
    if role == "#":
        return bool((codes.take(starts) == ord("#")).all() and (lengths == 1).all())
    if role == "p":
        colons = bool((codes.take(ends - 1) == ord(":")).all())
        return colons and digits.column(text, starts, ends - 1, 16) is not None
    if lengths.max() > 2:
        return digits.numbers(text, starts, ends, 10) is not None
    fit = digits.are_digits(codes.take(starts)) & digits.are_digits(codes.take(ends - 1))
    return bool(fit.all())


def _grid(text: bytes, first_line: bytes) -> tuple[Indices, Indices] | None:
    """The starts and ends of fields, a row a line, if every line is punctuated like the first."""
    separator = next((sign for sign in (b",", b"\t", b";") if sign in first_line), b"")
    line_starts, line_ends = digits.lines(text)
    if not separator and b" " not in text:
        return line_starts[:, None], line_ends[:, None]
    starts, ends = digits.fields(text, b"\n " + separator)
    width, extra = divmod(len(starts), len(line_ends))
    if extra or not width:
        return None
    starts = starts.reshape(-1, width)
    ends = ends.reshape(-1, width)
    if (ends[:, -1] > line_ends).any() or (starts[1:, 0] < line_ends[:-1]).any():
        return None
    if separator and not _separated_alike(text, separator[0], ends):
        return None
    return starts, ends


def _separated_alike(text: bytes, separator: int, ends: Indices) -> bool:
    """Whether the separator follows the same fields in every line, and is nowhere else."""
    codes = np.frombuffer(text, np.uint8)
    followed = np.flatnonzero(codes.take(ends[0]) == separator)
    if np.count_nonzero(codes == separator) != len(followed) * len(ends):
        return False
    return all((codes.take(ends[:, place]) == separator).all() for place in followed)
