"""What the user may say about how a source is read, and the limits on any source."""

import re
from dataclasses import dataclass

from wstui.util.errors import InputError
from wstui.util.text import join_words, printable

TYPED_FORMATS = ("pages", "characters", "names")
BASES = {"hex": 16, "decimal": 10}
LAYOUT_FORMATS = ("lackey", "operation-address", "dinero", "pin", "hash-led", "numbers", "csv")
INPUT_FORMATS: tuple[str, ...] = (*TYPED_FORMATS, *BASES, *LAYOUT_FORMATS)

DEFAULT_PAGE_SIZE = 4096
LARGEST_PAGE_SIZE = 1 << 60
MOST_REFERENCES = 50_000_000
MOST_PAGES = 2_000_000
LONGEST_LABEL = 64

_SIZE = re.compile(r"(0x[0-9a-f]{1,16}|[0-9]{1,20}) *(?:([kmg])(?:i?b)?|b|bytes?)?", re.ASCII)


@dataclass(frozen=True)
class ReadOptions:
    """One field for each flag. `only` is applied first, then `skip`, then `limit`."""

    input_format: str | None = None
    page_size: int | None = None
    column: str | None = None
    history: str | None = None
    skip: int = 0
    limit: int | None = None
    only: str | None = None

    def __post_init__(self) -> None:
        if self.input_format not in (None, *INPUT_FORMATS):
            raise InputError(
                f"--input-format is {join_words(INPUT_FORMATS, 'or')}, "
                f"not {quoted(str(self.input_format))}."
            )
        if self.page_size is not None and not 1 <= self.page_size <= LARGEST_PAGE_SIZE:
            raise InputError(f"--page-size is from 1 to 2^60 bytes, not {self.page_size}.")
        if self.column is not None and not self.column.strip():
            raise InputError("--column needs a column's name, or its number counting from 1.")
        if self.skip < 0:
            raise InputError(f"--skip is 0 or more, not {self.skip}.")
        if self.limit is not None and self.limit < 1:
            raise InputError(f"--limit is 1 or more, not {self.limit}.")
        if self.only not in (None, "data", "instructions"):
            raise InputError(f"--only is data or instructions, not {quoted(str(self.only))}.")


DEFAULTS = ReadOptions()


def parse_page_size(text: str) -> int:
    """Bytes, from `4096`, `4K` or `4KiB`."""
    match = _SIZE.fullmatch(text.strip().lower())
    if not match:
        raise InputError(f"--page-size is a size such as 4096, 4K or 4KiB, not {quoted(text)}.")
    digits, unit = match.groups()
    size = int(digits, 16 if "x" in digits else 10) << 10 * " kmg".index(unit or " ")
    ReadOptions(page_size=size)
    return size


def quoted(text: str, most: int = 60) -> str:
    """The user's text for a message: short, and safe to print."""
    return f"'{printable(text[:most])}{'...' if len(text) > most else ''}'"
