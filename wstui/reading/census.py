"""Counts references without reading them, so that too long a trace is refused in seconds.

A count may fall short, which only delays the refusal.
"""

import re
from functools import cache

import numpy as np
from numpy.typing import NDArray

from wstui.reading.chunks import text_of


@cache
def _alphanumeric() -> NDArray[np.bool_]:
    return np.array([chr(code).isalnum() for code in range(1 << 16)])


def _line_starts(chunk: bytes) -> tuple[NDArray[np.uint8], NDArray[np.intp]]:
    codes = np.frombuffer(b"".join((b"\n", chunk, b"\0\0\0")), np.uint8)
    return codes[1:], np.flatnonzero(codes == ord("\n"))


def count_lines(chunk: bytes, lead: bytes = b"") -> int:
    """Lines with a letter or digit at the start, or after some punctuation and any `lead`."""
    codes, starts = _line_starts(chunk)
    wordy = _alphanumeric()
    if not wordy.take(codes.take(starts[:-1])).all():
        codes, starts = _line_starts(chunk.translate(None, b' \t",;|' + lead))
    return int(np.count_nonzero(wordy.take(codes.take(starts))))


def count_lackey(chunk: bytes) -> int:
    codes, starts = _line_starts(chunk)
    first_three = np.ndarray(len(codes) - 2, "S3", codes, strides=(1,))[starts].astype("S4")
    marks = np.array([b"I  ", b" L ", b" S ", b" M "], "S4").view(np.uint32)
    return sum(int(np.count_nonzero(first_three.view(np.uint32) == mark)) for mark in marks)


def count_words(chunk: bytes, per_character: bool) -> int:
    """The pages of a typed string, leaving out comments, settings and labels."""
    if any(sign in chunk for sign in b"#:="):
        chunk = re.sub(rb"#.*|(?:^|\|)[^|\n]*(?::|=[^>].*)", b" ", chunk, flags=re.MULTILINE)
    # These join the parts of one page, as in a_b, a%2Fb and 7.0.
    chunk = chunk.translate(None, b"_%.+")
    if chunk.isascii():
        inside = np.frombuffer(chunk.translate(_alphanumeric()[:256].tobytes()), np.bool_)
    else:
        inside = _alphanumeric().take(np.frombuffer(text_of(chunk).encode("utf-16-le"), "<u2"))
    if per_character:
        return int(np.count_nonzero(inside))
    return int(np.count_nonzero(inside[1:] > inside[:-1]) + inside[:1].sum())
