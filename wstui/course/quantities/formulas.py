"""Quantities by name, with sums and comparisons of them: `size(t=t-1) > size`.

This is all the language a lesson has. It is read here, a token at a time, and is never Python.
"""

import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from wstui.course.quantities import QUANTITIES
from wstui.course.quantities.query import LARGEST, Subject
from wstui.course.values import Value, show
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import join_words, suggestion

_LONGEST = 300
_DEEPEST = 20
# These settings take a word as it stands, so that `use-bit` is not a subtraction.
_WORDS = ("source", "policy", "page")
_NAME = r"[A-Za-z_][A-Za-z_0-9]*"
_QUOTED = r"""'[^']*'|"[^"]*\""""
_COMPARISON = r"<=|>=|!=|==?|<|>"
# From the loosest to the tightest.
_LEVELS = (r"[-+]", r"[*/]")
_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


@dataclass(frozen=True)
class Constant:
    constant: Value

    def value(self, scene: Scene, cache: ResultCache) -> Value:
        return self.constant


@dataclass(frozen=True)
class Named:
    name: str
    settings: Mapping[str, "Formula"]

    def subject(self, scene: Scene, cache: ResultCache) -> Subject:
        given = {name: part.value(scene, cache) for name, part in self.settings.items()}
        return Subject(scene, cache, given)

    def value(self, scene: Scene, cache: ResultCache) -> Value:
        return QUANTITIES[self.name].value(self.subject(scene, cache))


@dataclass(frozen=True)
class Operation:
    sign: str
    left: "Formula"
    right: "Formula"

    def value(self, scene: Scene, cache: ResultCache) -> Value:
        left, right = self.left.value(scene, cache), self.right.value(scene, cache)
        if isinstance(left, frozenset) and isinstance(right, frozenset) and self.sign != "/":
            sets = {"+": operator.or_, "*": operator.and_}
            result: Value = sets.get(self.sign, _OPERATIONS[self.sign])(left, right)
            return result
        if type(left) in (int, float) and type(right) in (int, float):
            return self._arithmetic(left, right)
        if type(left) is type(right) and self.sign in ("=", "==", "!="):
            return (left == right) != (self.sign == "!=")
        raise InputError(f"{show(left)} {self.sign} {show(right)} makes no sense")

    def _arithmetic(self, left: Any, right: Any) -> Value:
        if self.sign == "/" and not right:
            raise InputError(f"{show(left)} cannot be divided by 0")
        if float in (type(left), type(right)) and math.isclose(left, right, rel_tol=1e-12):
            right = left  # so that rounding does not decide a comparison
        result: float = _OPERATIONS[self.sign](left, right)
        if abs(result) > LARGEST:
            raise InputError("a result is too large")
        return result


@dataclass(frozen=True)
class Chain:
    """Comparisons in a row, as in `3 < size <= 5`."""

    links: tuple[Operation, ...]

    def value(self, scene: Scene, cache: ResultCache) -> Value:
        return all(link.value(scene, cache) for link in self.links)


Formula = Constant | Named | Operation | Chain


@lru_cache(maxsize=1024)
def formula(text: str) -> Formula:
    if len(text) > _LONGEST or text.count("(") + text.count("not") > _DEEPEST:
        raise InputError(f"the formula {text!r:.30}... is too long")
    reader = _Reader(text)
    found = reader.comparison()
    reader.need("$", "the end")
    return found


def holds(condition: str, scene: Scene, cache: ResultCache) -> bool:
    value = formula(condition).value(scene, cache)
    if not isinstance(value, bool):
        raise InputError(f"{condition} is {show(value)}, where a yes or a no is needed")
    return value


class _Reader:
    def __init__(self, text: str) -> None:
        self.text, self.rest = text, text.strip()

    def take(self, pattern: str) -> str:
        match = re.match(pattern, self.rest)
        self.rest = self.rest[match.end() :].lstrip() if match else self.rest
        return match[0] if match else ""

    def need(self, pattern: str, what: str) -> str:
        if not re.match(pattern, self.rest):
            where = f"{self.rest!r:.24}" if self.rest else "its end"
            raise InputError(f"in {self.text!r:.60}, {what} is expected at {where}")
        return self.take(pattern)

    def comparison(self) -> Formula:
        if self.take(r"not\b"):
            return Operation("=", self.comparison(), Constant(False))
        left = self.level(0)
        links = []
        while sign := self.take(_COMPARISON):
            links.append(Operation(sign, left, self.level(0)))
            left = links[-1].right
        return Chain(tuple(links)) if links else left

    def level(self, depth: int) -> Formula:
        if depth == len(_LEVELS):
            return self.atom()
        found = self.level(depth + 1)
        while sign := self.take(_LEVELS[depth]):
            found = Operation(sign, found, self.level(depth + 1))
        return found

    def atom(self) -> Formula:
        if self.take(r"\("):
            found = self.comparison()
            self.need(r"\)", "a )")
            return found
        if number := self.take(r"0x[0-9a-fA-F]{1,16}"):
            return Constant(int(number, 16))
        if number := self.take(r"-?[0-9]{0,18}\.?[0-9]{1,18}%?"):
            if number.endswith("%"):
                return Constant(float(number[:-1]) / 100)
            return Constant(float(number) if "." in number else int(number))
        if word := self.take(_QUOTED):
            return Constant(word[1:-1])
        return self.named(self.need(_NAME, "a quantity or a number"))

    def named(self, name: str) -> Named:
        if name not in QUANTITIES:
            raise InputError(f"there is no quantity called {name}{suggestion(name, QUANTITIES)}")
        takes = QUANTITIES[name].takes.split()
        settings: dict[str, Formula] = {}
        while self.take("," if settings else r"\("):
            setting = self.need(_NAME, "a setting's name")
            if setting not in takes or setting in settings:
                known = f"{join_words(takes)}, once each" if takes else "no settings"
                raise InputError(f"{name} takes {known}: {setting} is not allowed there")
            self.need("=", "an =")
            if setting in _WORDS:
                word = self.need(rf"{_QUOTED}|[\w.-]+", "a name")
                settings[setting] = Constant(word.strip("'\""))
            else:
                settings[setting] = self.level(0)
        if settings:
            self.need(r"\)", "a )")
        return Named(name, settings)
