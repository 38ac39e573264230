"""Many numbers at once from ASCII text, eight digits to a machine word."""

import binascii

import numpy as np
from numpy.typing import NDArray

from wstui.readers.numbering import Keys

Places = NDArray[np.intp]

# Text is given this many bytes in front, so that a window can end at its first field.
MARGIN = b"\n" * 24
_ZEROS = np.uint64(0x3030303030303030)
# For each n, the last n of eight bytes in little-endian order.
_LAST = np.array([(1 << 64) - (1 << 8 * (8 - n)) for n in range(9)], np.uint64)


def numbers(text: bytes, starts: Places, ends: Places, base: int) -> Keys | None:
    """The value of each field, or None if any is not plain digits that surely fit in 64 bits."""
    lengths = ends - starts
    if not len(lengths):
        return None
    shortest, longest = int(lengths.min()), int(lengths.max())
    if shortest < 1 or longest > (16 if base == 16 else 19):
        return None
    windows = np.ndarray(len(text) - 7, "V8", text, strides=(1,))
    total = None
    for behind in range((longest - 1) // 8 * 8, -1, -8):
        eight = windows[ends - (behind + 8)].view("<u8")
        if shortest < behind + 8:
            eight ^= _ZEROS
            eight &= _LAST.take(lengths - behind, mode="clip")
            eight ^= _ZEROS
        value = _hex(eight) if base == 16 else _decimal(eight)
        if value is None:
            return None
        total = value if total is None else total * np.uint64(base**8) + value
    return total


def _hex(eight: Keys) -> Keys | None:
    try:
        packed = binascii.unhexlify(eight.astype("<u8", copy=False).tobytes())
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


def are_digits(codes: NDArray[np.uint8]) -> NDArray[np.bool_]:
    return (codes >= ord("0")) & (codes <= ord("9"))


def lines(text: bytes) -> tuple[Places, Places]:
    """Where each whole line after the margin starts and ends."""
    breaks = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))[len(MARGIN) - 1 :]
    return breaks[:-1] + 1, breaks[1:]


def fields(text: bytes, separators: bytes) -> tuple[Places, Places]:
    """Where each field starts and ends, in text that starts and ends with a separator."""
    codes = np.frombuffer(text, np.uint8)
    inside = codes != separators[0]
    for separator in separators[1:]:
        inside &= codes != separator
    edges = np.flatnonzero(inside[1:] != inside[:-1]) + 1
    return edges[::2], edges[1::2]


def have_prefix(text: bytes, starts: Places) -> bool:
    """Whether all these fields start with 0x."""
    codes = np.frombuffer(text, np.uint8)
    second = codes.take(starts + 1, mode="clip")
    return bool((codes.take(starts) == ord("0")).all() and (second == ord("x")).all())


def column(
    text: bytes, starts: Places, ends: Places, base: int, refuse_padding: bool = False
) -> Keys | None:
    """Like `numbers`, but hex may start with 0x."""
    if base == 16 and text[starts[0] : starts[0] + 2] == b"0x":
        return numbers(text, starts + 2, ends, 16) if have_prefix(text, starts) else None
    if refuse_padding:
        zero_first = np.frombuffer(text, np.uint8).take(starts) == ord("0")
        if (zero_first & (ends - starts > 1)).any():
            return None
    return numbers(text, starts, ends, base)


def listed_numbers(text: bytes, prefixed: bool) -> tuple[Keys, Places] | None:
    """All decimal or all 0x numbers between spaces and commas, and where each starts."""
    text = b"".join((MARGIN, text, b"\n"))
    starts, ends = fields(text, b" \n,\t")
    if not prefixed:
        values = numbers(text, starts, ends, 10)
    elif have_prefix(text, starts) and (ends - starts < 18).all():
        values = numbers(text, starts + 2, ends, 16)
    else:
        return None
    return None if values is None else (values, starts - len(MARGIN))
