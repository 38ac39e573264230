"""What the user may say about how a source is read, and the limits on any source.

`ReadOptions` has a field for each flag, and checks its own values. `make_options` builds one from
the looser values that Python callers give, such as `page_size="4K"` or `column=2`.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields
from numbers import Integral
from typing import Any

from wstui.util.errors import InputError
from wstui.util.text import join_words, quoted

TYPED_FORMATS = ("pages", "characters", "names")
BASES = {"hex": 16, "decimal": 10}

DEFAULT_PAGE_SIZE = 4096
LARGEST_PAGE_SIZE = 1 << 60
MOST_REFERENCES = 50_000_000
MOST_PAGES = 2_000_000
LONGEST_LABEL = 64

_SIZE = r"(0x[0-9a-f]{1,16}|[0-9]{1,20}) *(?:([kmg])(?:i?b)?|b|bytes?)?"
_UNITS = {None: 1, "k": 1 << 10, "m": 1 << 20, "g": 1 << 30}
_LINE_RANGE = r"(?P<first>[0-9]{1,18})? *(?P<dash>[-–] *(?P<last>[0-9]{1,18})?)?"
_COLUMN_FIELDS = ("column", "process_column", "count_column")
_NUMBER_FIELDS = ("page_size", "skip", "limit")


def input_formats() -> tuple[str, ...]:
    """What --input-format may be."""
    from wstui.readers.addresses.layouts import LAYOUTS

    layouts = dict.fromkeys(layout.name for layout in LAYOUTS)
    return (*TYPED_FORMATS, *BASES, *layouts, "csv")


@dataclass(frozen=True)
class ReadOptions:
    """One field for each flag. `lines` is applied first, then `only`, `skip` and `limit`."""

    input_format: str | None = None
    page_size: int | None = None
    column: str | None = None
    history: str | None = None
    skip: int = 0
    limit: int | None = None
    only: str | None = None
    lines: str | None = None
    process_column: str | None = None
    count_column: str | None = None
    history_pages: str | None = None

    def __post_init__(self) -> None:
        if self.input_format is not None and self.input_format not in input_formats():
            raise InputError(
                f"--input-format is {join_words(input_formats(), 'or')}, "
                f"not {quoted(str(self.input_format))}."
            )
        if self.page_size is not None and not 1 <= self.page_size <= LARGEST_PAGE_SIZE:
            raise InputError(f"--page-size is from 1 to 2^60 bytes, not {self.page_size}.")
        for flag, column in self.column_flags.items():
            if not column.strip():
                raise InputError(f"{flag} needs a column's name, or its number counting from 1.")
        if self.skip < 0:
            raise InputError(f"--skip is 0 or more, not {self.skip}.")
        if self.limit is not None and self.limit < 1:
            raise InputError(f"--limit is 1 or more, not {self.limit}.")
        if self.only not in (None, "data", "instructions"):
            raise InputError(f"--only is data or instructions, not {quoted(str(self.only))}.")
        if self.lines is not None:
            parse_lines(self.lines)
        if self.history is not None and self.history_pages is not None:
            raise InputError("Give --history or --history-pages, not both.")

    @property
    def column_flags(self) -> dict[str, str]:
        """The flags given that name a column of a table, each with its value."""
        values = {"--" + field.replace("_", "-"): getattr(self, field) for field in _COLUMN_FIELDS}
        return {flag: value for flag, value in values.items() if value is not None}

    @property
    def base(self) -> int | None:
        """The base of the addresses, if --input-format says that the numbers are addresses."""
        return BASES.get(self.input_format or "")

    @property
    def stated_page_size(self) -> int | None:
        """The size of a page, if any flag says that the numbers are addresses."""
        return self.page_size or (DEFAULT_PAGE_SIZE if self.base else None)

    @property
    def first_line(self) -> int:
        """The number of the first line that is read."""
        return parse_lines(self.lines)[0] if self.lines else 1


class WithoutOrigins(ReadOptions):
    """The same flags, for a command that has no use for a recording's variables and lines.

    Finding those takes a sixth of the time. It is a class and not a field, as it is never stored.
    """


DEFAULTS = ReadOptions()


def make_options(**keywords: object) -> ReadOptions:
    """Options from Python values. None leaves an option at its default.

    A page size may be text, a column or a line may be a number, and a history may be a list.
    Raises InputError for a value of any other type.
    """
    known = [field.name for field in fields(ReadOptions)]
    values: dict[str, Any] = {}
    for name, value in keywords.items():
        if name not in known:
            raise InputError(f"There is no option {quoted(name)}. Use {join_words(known, 'or')}.")
        if value is not None:
            values[name] = _converted(name, value)
    return ReadOptions(**values)


def _converted(name: str, value: object) -> int | str:
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    if name == "page_size" and isinstance(value, str):
        return parse_page_size(value)
    if name in _NUMBER_FIELDS:
        if not is_whole:
            raise InputError(f"{name} must be a whole number, not {value!r:.60}.")
        return int(str(value))
    if is_whole or isinstance(value, str):
        return str(value)
    if name.startswith("history") and isinstance(value, Iterable):
        # The final comma keeps a lone page such as 123 from being read as three.
        return "".join(f"{page}," for page in value)
    raise InputError(f"{name} must be text, not {value!r:.60}.")


def parse_page_size(text: str) -> int:
    """Bytes, from `4096`, `4K` or `4KiB`."""
    match = re.fullmatch(_SIZE, text.strip().lower())
    if not match:
        raise InputError(f"--page-size is a size such as 4096, 4K or 4KiB, not {quoted(text)}.")
    digits, unit = match.groups()
    size = int(digits, 16 if "x" in digits else 10) * _UNITS[unit]
    ReadOptions(page_size=size)
    return size


def parse_lines(text: str) -> tuple[int, int | None]:
    """The first and last line of `2`, `3-16` or `2-`. The last is None for the end of the file."""
    match = re.fullmatch(_LINE_RANGE, text.strip())
    if not match or not (match["first"] or match["last"]):
        raise InputError(
            f"--lines is a line or a range, such as 2, 3-16 or 2-, not {quoted(text)}."
        )
    first = int(match["first"] or 1)
    last = int(match["last"]) if match["last"] else None
    if not match["dash"]:
        last = first
    if first < 1:
        raise InputError("--lines counts from 1, so there is no line 0.")
    if last is not None and last < first:
        raise InputError(f"--lines {text.strip()} ends before it starts.")
    return first, last
