"""Numbers that are written in a particular way: with a unit, in hexadecimal or in binary."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from wstui.course.answer_types.numbers import Number, read_as_meant
from wstui.course.answers import TypedNumber, read_number
from wstui.course.question import Question
from wstui.course.values import Value
from wstui.util.errors import InputError

# NFKC writes the micro sign as the Greek letter, which is the one used here.
_TIMES = {"ns": 1, "us": 10**3, "\N{GREEK SMALL LETTER MU}s": 10**3, "ms": 10**6, "s": 10**9}
_TIMES |= {"nanoseconds": 1, "microseconds": 10**3, "milliseconds": 10**6}
_SIZES = {"bytes": 1, "b": 1, "k": 2**10, "kb": 2**10, "kib": 2**10, "mb": 2**20, "mib": 2**20}


class Measure(Number):
    """A number of some unit. If it is typed with another unit of the same kind, it is converted."""

    def __init__(self, unit: str, scales: Mapping[str, int], name: str = "") -> None:
        self.name = name or self.name
        self._unit = unit
        self._scales = scales

    def parse(self, question: Question, text: str) -> TypedNumber:
        word = unicodedata.normalize("NFKC", text).lower().strip().removesuffix(".")
        match = re.fullmatch(r"(.*\d) *([^\W\d]+)", word)
        if not match or match[2] not in self._scales:
            return read_as_meant(question, text)
        given = read_number(match[1])
        scale = Fraction(self._scales[match[2]], self._scales[self._unit.lower()])
        return replace(given, value=given.value * scale, last_place=given.last_place * scale)

    def instructions(self, question: Question) -> str:
        return f"Type a number of {self._unit}."

    def placeholder(self, question: Question) -> str:
        return f"type a number of {self._unit}"


class Hexadecimal(Number):
    def parse(self, question: Question, text: str) -> TypedNumber:
        match = re.fullmatch(r"(?:0x)?([0-9a-f]{1,16})h?", text.strip().lower())
        if not match:
            raise InputError("Write it in hexadecimal, like 0x2a7f.")
        return TypedNumber(Fraction(int(match[1], 16)))

    def format(self, value: Value) -> str:
        return f"{value:#x}"

    def instructions(self, question: Question) -> str:
        return "Write it in hexadecimal, like 0x2a7f."

    def placeholder(self, question: Question) -> str:
        return "type a hexadecimal number"


class Bits(Number):
    """All the bits are needed, since it would be unclear at which end any were left out."""

    def __init__(self, width: int) -> None:
        self._width = width

    def parse(self, question: Question, text: str) -> TypedNumber:
        bits = "".join(text.split()).removeprefix("0b")
        if len(bits) != self._width or set(bits) - {"0", "1"}:
            raise InputError(self.instructions(question))
        return TypedNumber(Fraction(int(bits, 2)))

    def format(self, value: Value) -> str:
        return f"{value:0{self._width}b}"

    def instructions(self, question: Question) -> str:
        return f"Write all {self._width} bits, each as 0 or 1."

    def placeholder(self, question: Question) -> str:
        return f"type {self._width} bits"


NANOSECONDS = Measure("ns", _TIMES, "nanoseconds")
MILLISECONDS = Measure("ms", _TIMES, "milliseconds")
KIBIBYTES = Measure("KiB", _SIZES)
HEXADECIMAL = Hexadecimal()
