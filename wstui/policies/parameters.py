"""Policy parameters.

A policy declares a parameter as a class attribute, and reads its value from `self`:

    class Aging(Policy):
        bits = Parameter(8, "how many bits each counter has", least=1, most=64)

The flag `--bits`, the row in the app's settings, the name in lessons and decks, and the field in
JSON all follow from that line.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from math import isfinite
from numbers import Integral, Real
from typing import Generic, Self, TypeAlias, TypeVar, overload

from wstui.util.errors import InputError
from wstui.util.text import join_words
from wstui.util.units import parse_float, parse_int

Value: TypeAlias = bool | int | float | str
V = TypeVar("V", bound=Value)

_YES_OR_NO = {"yes": True, "no": False}


@dataclass(unsafe_hash=True)
class Parameter(Generic[V]):
    """A value that the user may choose. The type of `default` is the type of the value.

    `help` says what it means. A number must lie from `least` to `most`. `choices` are the words
    that are allowed: the only values of a parameter that is text, or further ones of a number.
    """

    default: V
    help: str = ""
    least: float | None = None
    most: float | None = None
    choices: tuple[str, ...] = ()
    name: str = field(default="", kw_only=True)

    def __post_init__(self) -> None:
        if not isinstance(self.default, bool | int | float | str):
            raise TypeError("a parameter's default must be a number, text, True or False")
        self.choices = tuple(self.choices)

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, policy: None, owner: type) -> Self: ...
    @overload
    def __get__(self, policy: object, owner: type) -> V: ...
    def __get__(self, policy: object, owner: type) -> Self | V:
        # The runner gives each policy its own value, which Python finds before this default.
        return self if policy is None else self.default

    @property
    def flag(self) -> str:
        return "-T" if self.name == "window" else "--" + self.name.replace("_", "-")

    @property
    def label(self) -> str:
        """What messages call it."""
        return "the window T" if self.name == "window" else self.name.replace("_", "-")

    @property
    def words(self) -> tuple[str, ...]:
        """Every value that it can take, as typed, if they are few enough to list."""
        if isinstance(self.default, bool):
            return tuple(_YES_OR_NO)
        if isinstance(self.default, int) and (self.least, self.most) == (0, 1):
            return "0", "1"
        return self.choices if isinstance(self.default, str) else ()

    def parse(self, text: str) -> Value:
        """The value that a user has typed. Raises InputError if it is not allowed."""
        word = text.strip().lower()
        if word in self.choices:
            return word
        if isinstance(self.default, bool):
            return self.checked(_YES_OR_NO.get(word, text))
        if isinstance(self.default, str):
            return self.checked(text.strip())
        try:
            if isinstance(self.default, int):
                number: float = parse_int(self.label, text, -(10**18))
            else:
                number = parse_float(self.label, text, float("-inf"))
        except InputError:
            raise self._refusal(text) from None
        return self.checked(number)

    def checked(self, value: object) -> Value:
        """The value as a plain Python one. Raises InputError if it is not allowed."""
        if isinstance(value, str):
            any_text = isinstance(self.default, str) and not self.choices
            if any_text or value in self.choices:
                return value
        elif isinstance(self.default, bool):
            if isinstance(value, bool):
                return value
        elif isinstance(self.default, int):
            if isinstance(value, Integral) and self._is_in_range(int(value)):
                return int(value)
        elif isinstance(value, Real):
            with suppress(OverflowError):
                if isfinite(value) and self._is_in_range(float(value)):
                    return float(value)
        raise self._refusal(value)

    def _is_in_range(self, number: float) -> bool:
        if self.least is not None and number < self.least:
            return False
        return self.most is None or number <= self.most

    def _refusal(self, value: object) -> InputError:
        return InputError(f"{self.label} must be {self.allowed}, not {value!r:.60}")

    @property
    def allowed(self) -> str:
        """The values that it can take, in words."""
        if self.words or isinstance(self.default, str):
            return join_words(self.words, "or") or "text"
        words = "a whole number" if isinstance(self.default, int) else "a number"
        if self.least is not None and self.most is not None:
            words += f" from {self.least:,} to {self.most:,}"
        elif self.least is not None:
            words += f", at least {self.least:,}"
        elif self.most is not None:
            words += f", at most {self.most:,}"
        if self.choices:
            words += f", or the word {join_words(self.choices, 'or')}"
        return words


def format_value(value: Value) -> str:
    """A value as a user would type it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:g}" if isinstance(value, float) else str(value)


# With this as the period, a tick comes just before each replacement.
AT_FAULTS = "fault"

# These five are shared between policies, and unless the user sets them they suit the trace.
FRAMES = Parameter(3, "how many frames the program has", least=1, name="frames")
WINDOW = Parameter(4, "the window, in references", least=1, name="window")
M1 = Parameter(0.05, "above this fault rate a controller allows more", least=0, name="m1")
M2 = Parameter(0.01, "below this fault rate a controller allows less", least=0, name="m2")
PERIOD = Parameter(
    4,
    f"the references between ticks, or '{AT_FAULTS}' to tick at each replacement",
    least=1,
    choices=(AT_FAULTS,),
    name="period",
)
SHARED = {parameter.name: parameter for parameter in (FRAMES, WINDOW, M1, M2, PERIOD)}
