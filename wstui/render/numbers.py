"""How shares, rates and mean sizes are written, so that every view writes them the same way."""

from math import isnan


def rounded(value: float, places: int) -> str:
    """A float to so many places, or to two significant digits where a small value needs more."""
    if isnan(value):
        return ""
    if 0 < abs(value) < min(1, 10.0 ** (1 - places)):
        return f"{value:#.2g}"
    return f"{value:z.{places}f}"


def percent(share: float, tenths: bool = False) -> str:
    """A share as a percentage. It is never rounded down to 0% or up to 100%."""
    if share in (0, 1):
        return f"{share:.0%}"
    if share < 0.0005:
        return "<0.1%"
    if share < 0.0095:
        return f"{share:.1%}"
    if tenths:
        return f"{share:.1%}" if share < 0.9995 else ">99.9%"
    return f"{min(0.99, share):.0%}"


def rate(value: float) -> str:
    """A missing rate or a fault rate, with two significant digits."""
    if value >= 0.1:
        return rounded(value, 2)
    if value >= 0.01:
        return rounded(value, 3)
    return rounded(value, 4)


def pages(mean: float) -> str:
    """A mean number of pages. The larger it is, the fewer decimal places it gets."""
    if mean < 10:
        return f"{mean:.2f}"
    if mean < 1000:
        return f"{mean:,.1f}"
    return f"{mean:,.0f}"
