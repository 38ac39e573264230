"""What an answer or a quoted figure can be, and how each is written."""

from collections.abc import Iterable
from fractions import Fraction
from math import floor, log10
from typing import TypeAlias

from wstui.readers.vocabulary import number_in

# Pages go by their labels. The cells of a grid are one set for each column.
Pages: TypeAlias = frozenset[str]
Columns: TypeAlias = tuple[Pages, ...]
Value: TypeAlias = bool | int | float | str | Pages | Columns


def in_order(pages: Iterable[str]) -> list[str]:
    return sorted(pages, key=lambda page: (number_in(page) is None, number_in(page) or 0, page))


def show(value: Value) -> str:
    """`yes`, `1,500`, `0.47`, `{1 2 6}`. Whatever it writes reads back as a right answer."""
    match value:
        case bool():
            return "yes" if value else "no"
        case int():
            return f"{value:,}" if abs(value) >= 10_000 else str(value)
        case float():
            places = max(2, 1 - floor(log10(abs(value)))) if value else 2
            return f"{value:.{min(places, 12)}f}"
        case frozenset():
            return "{" + " ".join(in_order(value)) + "}"
        case tuple():
            return " ".join(map(show, value))
    return value


def as_fraction(value: float, denominator: int) -> str:
    """`8/17`, over the given denominator if that is exact, as the paper leaves its fractions."""
    if abs(value * denominator - round(value * denominator)) < 1e-9:
        return f"{round(value * denominator)}/{denominator}"
    return str(Fraction(value).limit_denominator(1000))
