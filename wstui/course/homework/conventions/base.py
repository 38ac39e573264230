"""A convention, and the change to a problem that follows it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from wstui.course.homework.answers import Problem


@dataclass(frozen=True)
class Convention:
    name: str
    # These follow "It is what you get if".
    words: str
    # Whether some books work this way. If not, it is a mistake.
    textbook: bool = True


Explanation: TypeAlias = tuple[Convention, ...]
Change: TypeAlias = Callable[[Problem], Problem]


@dataclass(frozen=True)
class Variation:
    """A change to the problem, which might have been worked in its place."""

    convention: Convention
    change: Change
    # The parameter that it sets, if that is all that it does.
    parameter: str = ""
