"""The routes through the course. This is the only place that gives the order of its lessons.

A lesson keeps its number for ever, since handouts cite it, so a route need not count upwards.
"""

from dataclasses import dataclass

from wstui.util.errors import InputError
from wstui.util.text import join_words

# The lesson that every route begins with. The learner chooses a route after it.
FIRST_LESSON = 0


@dataclass(frozen=True)
class Route:
    name: str
    # It is read after the first lesson, so it uses no technical terms.
    about: str
    # The numbers of its lessons, in order. One that has no file is passed over.
    numbers: tuple[int, ...]


EXAM = Route(
    "exam",
    "The short way. It teaches what an operating systems exam asks, in the words that exams use, "
    "and you practise the tables that they mark.",
    (0, 1, 14, 15, 2, 3, 8, 9, 16, 13),
)
PAPER = Route(
    "paper",
    "The whole story. It follows the 1972 paper by Peter Denning that explains the halt and its "
    "cure, and it ends with real programs and today's computers.",
    (0, 1, 2, 3, 4, 5, 6, 14, 7, 15, 8, 9, 10, 11, 12, 16, 17),
)
ROUTES = {route.name: route for route in (EXAM, PAPER)}


def route_named(name: str) -> Route:
    if name.lower() not in ROUTES:
        raise InputError(f"a route is {join_words(list(ROUTES), 'or')}, not {name!r:.40}")
    return ROUTES[name.lower()]


def routes_through(number: int) -> tuple[str, ...]:
    """The names of the routes that take in a lesson of the course."""
    return tuple(route.name for route in ROUTES.values() if number in route.numbers)
