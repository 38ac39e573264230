"""Quantities by name, with sums and comparisons of them: `size(t=t-1) > size`.

`parse_formula(text).value(scene, cache)` works one out. This is all the language that a lesson
has. A small parser reads it, so a lesson can never run Python.
"""

import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from wstui.course.quantities import QUANTITIES
from wstui.course.quantities.query import LARGEST_NUMBER, Query
from wstui.course.values import Value, show
from wstui.policies.registry import PARAMETERS
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.util.text import join_words, suggestion

_LONGEST_FORMULA = 300
_DEEPEST_NESTING = 20
# These settings take a word as it stands, so that `use-bit` is not a subtraction.
_WORD_SETTINGS = ("source", "policy", "page", "variable")
_NAME = r"[A-Za-z_][A-Za-z_0-9]*"
_QUOTED = r"""'[^']*'|"[^"]*\""""
_COMPARISON = r"<=|>=|!=|==?|<|>"
# From the loosest to the tightest.
_PRECEDENCE = (r"[-+]", r"[*/]")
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
# Between sets, + is union and * is intersection.
_SET_OPERATIONS = _OPERATIONS | {"+": operator.or_, "*": operator.and_}


@dataclass(frozen=True)
class Constant:
    constant: Value

    def value(self, scene: Scene, cache: ResultCache) -> Value:
        return self.constant


@dataclass(frozen=True)
class QuantityCall:
    name: str
    settings: Mapping[str, "Formula"]

    def query(self, scene: Scene, cache: ResultCache) -> Query:
        given = {name: part.value(scene, cache) for name, part in self.settings.items()}
        return Query(scene, cache, given)

    def value(self, scene: Scene, cache: ResultCache) -> Value:
        return QUANTITIES[self.name].value(self.query(scene, cache))


@dataclass(frozen=True)
class Operation:
    sign: str
    left: "Formula"
    right: "Formula"

    def value(self, scene: Scene, cache: ResultCache) -> Value:
        left = self.left.value(scene, cache)
        right = self.right.value(scene, cache)
        if isinstance(left, frozenset) and isinstance(right, frozenset) and self.sign != "/":
            result: Value = _SET_OPERATIONS[self.sign](left, right)
            return result
        if type(left) in (int, float) and type(right) in (int, float):
            return self._arithmetic(left, right)
        if type(left) is type(right) and self.sign in ("=", "==", "!="):
            return bool(_OPERATIONS[self.sign](left, right))
        raise InputError(f"{show(left)} {self.sign} {show(right)} makes no sense")

    def _arithmetic(self, left: Any, right: Any) -> Value:
        if self.sign == "/" and not right:
            raise InputError(f"{show(left)} cannot be divided by 0")
        if float in (type(left), type(right)) and math.isclose(left, right, rel_tol=1e-12):
            right = left  # so that rounding does not decide a comparison
        result: float = _OPERATIONS[self.sign](left, right)
        if abs(result) > LARGEST_NUMBER:
            raise InputError("a result is too large")
        return result


@dataclass(frozen=True)
class ComparisonChain:
    """Comparisons in a row, as in `3 < size <= 5`."""

    links: tuple[Operation, ...]

    def value(self, scene: Scene, cache: ResultCache) -> Value:
        return all(link.value(scene, cache) for link in self.links)


Formula = Constant | QuantityCall | Operation | ComparisonChain


@lru_cache(maxsize=1024)
def parse_formula(text: str) -> Formula:
    """Raises InputError, saying where, if the text is not a formula."""
    if len(text) > _LONGEST_FORMULA or text.count("(") + text.count("not") > _DEEPEST_NESTING:
        raise InputError(f"the formula {text!r:.30}... is too long")
    parser = _Parser(text)
    formula = parser.comparison()
    parser.expect("$", "the end")
    return formula


def holds(condition: str, scene: Scene, cache: ResultCache) -> bool:
    """The value of a formula that must be a yes or a no."""
    value = parse_formula(condition).value(scene, cache)
    if not isinstance(value, bool):
        raise InputError(f"{condition} is {show(value)}, where a yes or a no is needed")
    return value


class _Parser:
    """Recursive descent: each method reads one rule of the grammar from the start of `rest`."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.rest = text.strip()

    def accept(self, pattern: str) -> str:
        """Read the pattern if it comes next, and return it. Otherwise return nothing."""
        match = re.match(pattern, self.rest)
        if match is None:
            return ""
        self.rest = self.rest[match.end() :].lstrip()
        return match[0]

    def expect(self, pattern: str, what: str) -> str:
        if not re.match(pattern, self.rest):
            where = f"{self.rest!r:.24}" if self.rest else "its end"
            raise InputError(f"in {self.text!r:.60}, {what} is expected at {where}")
        return self.accept(pattern)

    def comparison(self) -> Formula:
        if self.accept(r"not\b"):
            return Operation("=", self.comparison(), Constant(False))
        left = self.arithmetic(0)
        links = []
        while sign := self.accept(_COMPARISON):
            right = self.arithmetic(0)
            links.append(Operation(sign, left, right))
            left = right
        return ComparisonChain(tuple(links)) if links else left

    def arithmetic(self, level: int) -> Formula:
        if level == len(_PRECEDENCE):
            return self.atom()
        formula = self.arithmetic(level + 1)
        while sign := self.accept(_PRECEDENCE[level]):
            formula = Operation(sign, formula, self.arithmetic(level + 1))
        return formula

    def atom(self) -> Formula:
        if self.accept(r"\("):
            formula = self.comparison()
            self.expect(r"\)", "a )")
            return formula
        if number := self.accept(r"0x[0-9a-fA-F]{1,16}"):
            return Constant(int(number, 16))
        if number := self.accept(r"-?[0-9]{0,18}\.?[0-9]{1,18}%?"):
            if number.endswith("%"):
                return Constant(float(number[:-1]) / 100)
            return Constant(float(number) if "." in number else int(number))
        if word := self.accept(_QUOTED):
            return Constant(word[1:-1])
        if pages := self.accept(r"\{[^{}]*\}"):
            return Constant(frozenset(pages[1:-1].replace(",", " ").split()))
        if word := self.accept(r"(yes|no)\b"):
            return Constant(word == "yes")
        return self.quantity_call(self.expect(_NAME, "a quantity or a number"))

    def parameter_word(self, setting: str) -> str:
        """One of the words that a policy's parameter declares, as in `period=fault`."""
        words = PARAMETERS[setting].choices if setting in PARAMETERS else ()
        return next((word for word in words if self.accept(rf"{re.escape(word)}\b")), "")

    def quantity_call(self, name: str) -> QuantityCall:
        if name not in QUANTITIES:
            raise InputError(f"there is no quantity called {name}{suggestion(name, QUANTITIES)}")
        takes = QUANTITIES[name].takes.split()
        settings: dict[str, Formula] = {}
        while self.accept("," if settings else r"\("):
            setting = self.expect(_NAME, "a setting's name")
            if setting not in takes or setting in settings:
                known = f"{join_words(takes)}, once each" if takes else "no settings"
                raise InputError(f"{name} takes {known}: {setting} is not allowed there")
            self.expect("=", "an =")
            if setting in _WORD_SETTINGS:
                word = self.expect(rf"{_QUOTED}|[\w.-]+", "a name")
                settings[setting] = Constant(word.strip("'\""))
            elif word := self.parameter_word(setting):
                settings[setting] = Constant(word)
            else:
                settings[setting] = self.arithmetic(0)
        if settings:
            self.expect(r"\)", "a )")
        return QuantityCall(name, settings)
