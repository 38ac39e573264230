"""Parses many numbers at once from ASCII text, for the bulk readers.

Put `MARGIN` before a chunk, find its `lines` or `fields`, and pass those to `numbers` or `column`.
Eight digits at a time are loaded as one 64-bit word and converted by arithmetic on the word.
"""

import binascii
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wstui.readers.batch import Flags, Indices, Keys

# Text is given this many bytes in front, so that a window can end at its first field.
MARGIN = b"\n" * 24
_MOST_DIGITS = {10: 19, 16: 16}
# Up to this many, as in most page numbers, it is quicker to take one digit at a time.
_FEW_DIGITS = 4
_ZEROS = np.uint64(0x3030303030303030)
# For each n, the last n of eight bytes in little-endian order.
_LAST = np.array([(1 << 64) - (1 << 8 * (8 - n)) for n in range(9)], np.uint64)


def numbers(text: bytes, starts: Indices, ends: Indices, base: int) -> Keys | None:
    """The value of each field, or None if any is not plain digits that surely fit in 64 bits."""
    lengths = ends - starts
    if not len(lengths):
        return None
    shortest = int(lengths.min())
    longest = int(lengths.max())
    if shortest < 1 or longest > _MOST_DIGITS[base]:
        return None
    if base == 10 and longest <= _FEW_DIGITS:
        return _digit_by_digit(text, ends, lengths.astype(np.uint8), longest)
    eight = _eight_before(text, ends)
    if shortest < 8:
        # What lies before a shorter field is replaced by the digit 0.
        eight ^= _ZEROS
        eight &= _LAST.take(lengths, mode="clip")
        eight ^= _ZEROS
    values = _hex(eight) if base == 16 else _decimal(eight)
    if values is None or longest <= 8:
        return values
    # Often only a few fields are longer, such as the addresses of the stack.
    longer = slice(None) if shortest > 8 else np.flatnonzero(lengths > 8)
    leading = numbers(text, starts[longer], ends[longer] - 8, base)
    if leading is None:
        return None
    values[longer] += leading * np.uint64(base**8)
    return values


def _digit_by_digit(
    text: bytes, ends: Indices, lengths: NDArray[np.uint8], width: int
) -> Keys | None:
    codes = np.frombuffer(text, np.uint8)
    window_starts = ends - width
    values = np.zeros(len(ends), np.uint16)
    for place in range(width):
        digit = codes[place:].take(window_starts) - np.uint8(ord("0"))
        # What lies before a shorter field counts as 0.
        digit *= lengths >= width - place
        if digit.max() > 9:
            return None
        values = values * np.uint16(10) + digit
    return values.astype(np.uint64)


def _eight_before(text: bytes, ends: Indices) -> Keys:
    windows = np.ndarray(len(text) - 7, "V8", text, strides=(1,))
    return windows[ends - 8].view("<u8")


def _hex(eight: Keys) -> Keys | None:
    try:
        packed = binascii.unhexlify(eight.data)
    except binascii.Error:
        return None
    return np.frombuffer(packed, ">u4").astype(np.uint64)


def _decimal(eight: Keys) -> Keys | None:
    """Neighbouring digits are joined into pairs, then fours, then the eight."""
    value = eight ^ _ZEROS
    if value.view(np.uint8).max() > 9:
        return None
    for scale, bits, mask in (
        (10, 8, 0x00FF00FF00FF00FF),
        (100, 16, 0x0000FFFF0000FFFF),
        (10_000, 32, 0xFFFFFFFF),
    ):
        value *= np.uint64((scale << bits) + 1)
        value >>= np.uint64(bits)
        value &= np.uint64(mask)
    return value


def packed_words(text: bytes, starts: Indices, ends: Indices) -> Keys | None:
    """A number for each field that is the same for the same text. None if any is over 8 bytes."""
    lengths = ends - starts
    if lengths.max() > 8:
        return None
    return _eight_before(text, ends) & _LAST.take(lengths)


def are_digits(codes: NDArray[np.uint8]) -> Flags:
    # A code below that of 0 wraps round to a large one.
    return codes - np.uint8(ord("0")) <= 9


def lines(text: bytes) -> tuple[Indices, Indices]:
    """Where each whole line after the margin starts and ends."""
    breaks = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))[len(MARGIN) - 1 :]
    return breaks[:-1] + 1, breaks[1:]


def fields(text: bytes, separators: bytes) -> tuple[Indices, Indices]:
    """Where each field starts and ends, in text that starts and ends with a separator."""
    codes = np.frombuffer(text, np.uint8)
    inside = codes != separators[0]
    for separator in separators[1:]:
        inside &= codes != separator
    edges = np.flatnonzero(inside[1:] != inside[:-1]) + 1
    return edges[::2], edges[1::2]


def have_prefix(text: bytes, starts: Indices) -> bool:
    """Whether all these fields start with 0x."""
    codes = np.frombuffer(text, np.uint8)
    second = codes.take(starts + 1, mode="clip")
    return bool((codes.take(starts) == ord("0")).all() and (second == ord("x")).all())


def column(
    text: bytes, starts: Indices, ends: Indices, base: int, refuse_padding: bool = False
) -> Keys | None:
    """Like `numbers`, but hex may start with 0x."""
    if base == 16 and text[starts[0] : starts[0] + 2] == b"0x":
        return numbers(text, starts + 2, ends, 16) if have_prefix(text, starts) else None
    if refuse_padding:
        zero_first = np.frombuffer(text, np.uint8).take(starts) == ord("0")
        if (zero_first & (ends - starts > 1)).any():
            return None
    return numbers(text, starts, ends, base)


class NumberList(NamedTuple):
    values: Keys
    starts: Indices
    # Which numbers end in the mark, or None if none does.
    marked: Flags | None


def listed_numbers(text: bytes, prefixed: bool, mark: bytes = b"") -> NumberList | None:
    """Numbers between spaces and commas, if they are all decimal or, if `prefixed`, all 0x."""
    text = b"".join((MARGIN, text, b"\n"))
    starts, ends = fields(text, b" \n,\t")
    marked = None
    if mark and mark in text:
        marked = np.frombuffer(text, np.uint8).take(ends - 1) == ord(mark)
        ends = ends - marked
    if not prefixed:
        values = numbers(text, starts, ends, 10)
    # Sixteen digits could reach the keys that are kept for names.
    elif have_prefix(text, starts) and (ends - starts - 2 < _MOST_DIGITS[16]).all():
        values = numbers(text, starts + 2, ends, 16)
    else:
        return None
    return None if values is None else NumberList(values, starts - len(MARGIN), marked)
