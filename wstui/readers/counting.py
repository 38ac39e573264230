"""Counts references without reading them, so that too long a trace is refused in seconds.

The readers use these to look ahead in a long source. A count may fall short, which only delays
the refusal, but it must not be too high.
"""

import re
from functools import cache

import numpy as np
from numpy.typing import NDArray

from wstui.readers import digits
from wstui.readers.chunks import text_of


@cache
def _alphanumeric() -> NDArray[np.bool_]:
    return np.array([chr(code).isalnum() for code in range(1 << 16)])


def _starts_with_word(chunk: bytes) -> NDArray[np.bool_]:
    text = digits.MARGIN + chunk
    return _alphanumeric().take(np.frombuffer(text, np.uint8).take(digits.lines(text)[0]))


def count_lines(chunk: bytes, lead: bytes = b"") -> int:
    """Lines with a letter or digit at the start, or after some punctuation and any `lead`."""
    found = _starts_with_word(chunk)
    if not found.all():
        found = _starts_with_word(chunk.translate(None, b' \t",;|' + lead))
    return int(np.count_nonzero(found))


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
