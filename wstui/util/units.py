"""Numbers as people type them into flags and boxes. A refusal names the setting."""

import math
import re

from wstui.util.errors import InputError

_LONGEST_LIST = 100_000


def parse_int(name: str, text: str, least: int = 1, most: int | None = None) -> int:
    """`1500`, `1,500`, `1.5k` or `2M`."""
    match = re.fullmatch(
        r"([-+]?(?:[0-9]{1,18}|[0-9]{1,3}(?:[,_][0-9]{3}){1,5}))(?:\.([0-9]{1,9}))?([kM]?)",
        text.strip().replace("K", "k"),
    )
    if match:
        digits, decimals, scale = match.groups("")
        scaled = int(digits.replace(",", "") + decimals) * {"": 1, "k": 1000, "M": 10**6}[scale]
        number, remainder = divmod(scaled, 10 ** len(decimals))
        # "1.000" is a thousand to some people and one to others.
        if not remainder and (scale or not decimals):
            if number < least or (most is not None and number > most):
                limits = f"at least {least}" if most is None else f"from {least} to {most}"
                raise InputError(f"{name} must be {limits}, not {number}")
            return int(number)
    raise InputError(f"{name} must be a whole number, not {text!r}")


def parse_float(name: str, text: str, least: float = 0) -> float:
    """`0.05` or `5%`."""
    try:
        number = float(text.strip().removesuffix("%")) / (100 if "%" in text else 1)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{name} must be a number, not {text!r}")
    if number < least:
        raise InputError(f"{name} must be at least {least:g}, not {number:g}")
    return number


def parse_int_list(name: str, text: str, least: int = 1) -> list[int]:
    """`1,2,4`, `1-8`, or a mixture."""
    numbers: list[int] = []
    for item in text.strip().removesuffix(",").split(","):
        if re.fullmatch(r"0[0-9]{2}", item) and numbers:
            raise InputError(f"commas separate the values of {name}, so write {text} without them")
        ends = re.split(r"(?<=\w)\s*(?:-|\.\.)", item, maxsplit=1)
        first, last = parse_int(name, ends[0], least), parse_int(name, ends[-1], least)
        if last < first:
            raise InputError(f"the range {item.strip()} of {name} runs backwards")
        if len(numbers) + last - first >= _LONGEST_LIST:
            raise InputError(f"{name} can take at most {_LONGEST_LIST:,} values")
        numbers += range(first, last + 1)
    return numbers
