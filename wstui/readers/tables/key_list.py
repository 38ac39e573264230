"""Recognises a file with one key on each line, such as `user:7`, `/img/1.png` or a UUID.

In a typed string, their punctuation would split each key into several pages. `find_key_list` gives
such lines as a table of one column.
"""

import re

from wstui.readers.tables.cells import WHITESPACE, is_filler
from wstui.readers.tables.shape import TableShape

DASHES_KEPT = "Each line was read as one page. If dashes separate pages, use --input-format pages."

_FEWEST_KEYS = 5
_LEAST_SHARE_PUNCTUATED = 0.25
_ONE_WORD = re.compile(r"[\w:/.@?&=%+~#{}-]+(?<![:.])")
# The colon of `main:w` marks a write.
_PUNCTUATION = re.compile(r"(?i)[:/.@=+#-](?!(?:r|w|read|write)$)")
# None of these is found in typed lines such as `A:1`, `1-4`, `7-0-1` or `7#first`.
_SURE_KEY = re.compile(
    r"/"  # a path
    r"|[^\W\d]{2}"  # two letters at the start
    r"|(?!0x|\d+#).*\b(?=\w{3})\d*+[^\W\d]"  # a word of three characters that has a letter
    r"|\d+(?:[./]\d+){2,}$"  # three or more numbers, as in a network address
    r"|\d{4}-\d\d-\d\d"  # a date
)


def find_key_list(sample: list[str], first_line: int, as_names: bool) -> TableShape | None:
    """`as_names` means that the user has said that each word is a name."""
    lines = {n: text.strip() for n, text in enumerate(sample, first_line) if not is_filler(text)}
    words = list(lines.values())
    if len(words) < _FEWEST_KEYS or not all(map(_ONE_WORD.fullmatch, words)):
        return None
    punctuated = [bool(_PUNCTUATION.search(word)) for word in words]
    if sum(punctuated) < _LEAST_SHARE_PUNCTUATED * len(words):
        return None
    if not (as_names or all(map(_SURE_KEY.match, words))):
        return None
    rows = [[word] for word in words]
    if all(punctuated[1:]) and re.fullmatch(r"(?i)\w*(?:key|url|path|name|id)s?", words[0]):
        return TableShape(WHITESPACE, (words[0],), 1, min(lines) + 1, rows[1:])
    return TableShape(WHITESPACE, (), 1, first_line, rows)


def could_be_dashed_strings(keys: TableShape) -> bool:
    return all(re.fullmatch(r"[\w-]+", key) for key in keys.column(0))
