"""Reads and writes lengths of time, such as 200ns or 8 ms. In the code, all are in nanoseconds."""

import re
from decimal import Decimal

from wstui.util.errors import InputError

MICROSECOND = 1e3
MILLISECOND = 1e6
SECOND = 1e9
SHORTEST = 0.001
LONGEST = 1000 * SECOND

# As they are written, the largest first.
_UNITS = {"s": SECOND, "ms": MILLISECOND, "μs": MICROSECOND, "ns": 1.0}
_DURATION = re.compile(
    r"""
    ( [-+]? (?: [1-9][0-9]{0,2} (?:,[0-9]{3})+ | [0-9]+ | (?=\.[0-9]) )   # 1500 or 1,500
      (?: \.[0-9]+ )? (?: e[-+]?[0-9]{1,2} )? )                           # decimals, a power of ten
    \s* ( [^\W\d]* )                                                      # the unit
    """,
    re.VERBOSE,
)


def parse_duration(name: str, text: str) -> float:
    """`200ns`, `0.1 ms` or `25us`, in nanoseconds. Raises an InputError that gives the name."""
    # Unicode has two signs for micro, and casefold turns both into the Greek letter.
    match = _DURATION.fullmatch(text.strip().casefold())
    if not match:
        raise InputError(f"{name} must be a time such as 200ns or 8ms, not {text!r}")
    number, unit = match.groups()
    if not unit:
        raise InputError(f"{name} needs a unit after {number}: ns, us, ms or s")
    scale = _UNITS.get("μs" if unit == "us" else unit)
    if scale is None:
        raise InputError(f"the unit of {name} must be ns, us, ms or s, not {unit!r}")
    # With floats, 1.001 ms would not be exactly 1,001,000 ns.
    nanoseconds = float(Decimal(number.replace(",", "")) * Decimal(scale))
    check_duration(name, nanoseconds)
    return abs(nanoseconds)  # -0 is 0


def check_duration(name: str, nanoseconds: float) -> None:
    if nanoseconds < 0:
        raise InputError(f"{name} cannot be negative")
    if nanoseconds != 0 and not SHORTEST <= nanoseconds <= LONGEST:
        raise InputError(f"{name} must be from {duration(SHORTEST)} to {duration(LONGEST)}")


def duration(nanoseconds: float) -> str:
    """A time in the unit that suits it: '200 ns' or '16.4 ms'."""
    unit = next((unit for unit, scale in _UNITS.items() if nanoseconds >= scale), "ns")
    return f"{nanoseconds / _UNITS[unit]:,.9g} {unit}"


def in_nanoseconds(nanoseconds: float) -> str:
    """'8,199.8 ns'. Times that are to be added up are easier to follow in one unit."""
    if nanoseconds < 1:
        return f"{nanoseconds:.2g} ns"
    if nanoseconds >= 100 * MICROSECOND:
        return f"{nanoseconds:,.0f} ns"
    return f"{nanoseconds:,.2f}".rstrip("0").removesuffix(".") + " ns"
