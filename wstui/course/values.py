"""The values that an answer or a figure in a lesson can have, and how each is written.

>>> show(frozenset({"6", "1", "2"})), show(8 / 17), show(True)
('{1 2 6}', '0.47', 'yes')
"""

from collections.abc import Iterable
from fractions import Fraction
from math import floor, log10
from typing import TypeAlias

from wstui.readers.vocabulary import number_in

# A set of pages, by their labels.
Pages: TypeAlias = frozenset[str]
# Part of a grid: one set of pages for each column.
Columns: TypeAlias = tuple[Pages, ...]
Value: TypeAlias = bool | int | float | str | Pages | Columns

_COMMAS_FROM = 10_000
_MOST_PLACES = 12
_LARGEST_DENOMINATOR = 1000
_ROUNDING_ERROR = 1e-9


def in_order(pages: Iterable[str]) -> list[str]:
    """Numbered pages by their numbers, and then the others by their names."""

    def rank(page: str) -> tuple[bool, int, str]:
        number = number_in(page)
        return number is None, number or 0, page

    return sorted(pages, key=rank)


def show(value: Value) -> str:
    """`yes`, `15,000`, `0.47`, `{1 2 6}`. Whatever it writes reads back as a right answer."""
    match value:
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}" if abs(value) >= _COMMAS_FROM else str(value)
        case float():
            return f"{value:.{_decimal_places(value)}f}"
        case frozenset():
            return "{" + " ".join(in_order(value)) + "}"
        case tuple():
            return " ".join(map(show, value))
    return value


def _decimal_places(value: float) -> int:
    """Two, or as many as it takes to show two significant digits."""
    if not value:
        return 2
    for_two_digits = 1 - floor(log10(abs(value)))
    return min(max(2, for_two_digits), _MOST_PLACES)


def is_fraction_over(value: float, denominator: int) -> bool:
    return abs(value * denominator - round(value * denominator)) < _ROUNDING_ERROR


def as_fraction(value: float, denominator: int) -> str:
    """`8/17`, over the given denominator if that is exact, as the paper leaves its fractions."""
    if is_fraction_over(value, denominator):
        return f"{round(value * denominator)}/{denominator}"
    return str(Fraction(value).limit_denominator(_LARGEST_DENOMINATOR))
