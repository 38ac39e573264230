"""Reads numbers as people type them into flags and text boxes.

Each function takes the name of the setting and the text. It returns the value, or raises an
`InputError` that names the setting.
"""

import math
import re

from wstui.util.errors import InputError

LONGEST_LIST = 100_000

_NUMBER = re.compile(
    r"""
    ( [-+]? (?: [0-9]{1,18} | [0-9]{1,3} (?:[,_][0-9]{3}){1,5} ) )   # 1500 or 1,500
    (?: \. ([0-9]{1,9}) )?                                           # decimals
    ( [kKM]? )                                                       # a multiplier
    """,
    re.VERBOSE,
)
_MULTIPLIERS = {"": 1, "k": 1000, "K": 1000, "M": 1_000_000}
# A dash or two dots after a number. A dash with nothing before it is a minus sign.
_RANGE_SEPARATOR = re.compile(r"(?<=\w)\s*(?:-|\.\.)")
# The 000 of 1,000, which is not meant as a second item of a list.
_GROUP_OF_THOUSANDS = re.compile(r"0[0-9]{2}")


def parse_int(name: str, text: str, least: int = 1, most: int | None = None) -> int:
    """`1500`, `1,500`, `1.5k` or `2M`."""
    number = _whole_number(text.strip())
    if number is None:
        raise InputError(f"{name} must be a whole number, not {text!r}")
    if number < least or (most is not None and number > most):
        limits = f"at least {least}" if most is None else f"from {least} to {most}"
        raise InputError(f"{name} must be {limits}, not {number}")
    return number


def _whole_number(text: str) -> int | None:
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    digits, decimals, multiplier = match.groups("")
    if decimals and not multiplier:
        return None  # "1.000" is a thousand to some people and one to others
    scaled = int(digits.replace(",", "") + decimals) * _MULTIPLIERS[multiplier]
    number, remainder = divmod(scaled, 10 ** len(decimals))
    return None if remainder else int(number)


def parse_float(name: str, text: str, least: float = 0) -> float:
    """`0.05` or `5%`."""
    try:
        number = float(text.strip().removesuffix("%"))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name} must be a number, not {text!r}")
    if "%" in text:
        number /= 100
    if number < least:
        raise InputError(f"{name} must be at least {least:g}, not {number:g}")
    return number


def parse_int_list(name: str, text: str, least: int = 1) -> list[int]:
    """`1,2,4`, `1-8`, or a mixture, with at most `LONGEST_LIST` values."""
    numbers: list[int] = []
    for item in split_list(text):
        if numbers and _GROUP_OF_THOUSANDS.fullmatch(item):
            raise InputError(f"commas separate the values of {name}, so write {text} without them")
        ends = _RANGE_SEPARATOR.split(item, maxsplit=1)
        first = parse_int(name, ends[0], least)
        last = parse_int(name, ends[-1], least)
        if last < first:
            raise InputError(f"the range {item.strip()} of {name} runs backwards")
        check_list_length(name, len(numbers) + last - first + 1)
        numbers += range(first, last + 1)
    return numbers


def split_list(text: str) -> list[str]:
    """The items between commas. A comma at the end is allowed."""
    return text.strip().removesuffix(",").split(",")


def check_list_length(name: str, length: int) -> None:
    if length > LONGEST_LIST:
        raise InputError(f"{name} can take at most {LONGEST_LIST:,} values")
