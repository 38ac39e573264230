"""Long work is a generator: it yields the share done so far, and returns its result.

Whoever drives it may show progress, or cancel it by closing it. It should yield every few tens of
milliseconds.
"""

from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar

Result = TypeVar("Result")
Work: TypeAlias = Generator[float, None, Result]


def finish(work: Work[Result], report: Callable[[float], None] | None = None) -> Result:
    """Run work to its end."""
    while True:
        try:
            done = next(work)
        except StopIteration as stop:
            result: Result = stop.value
            return result
        if report:
            report(done)


def stage(work: Work[Result], index: int, count: int) -> Work[Result]:
    """Run work as one of `count` equal stages of a larger piece."""
    try:
        while True:
            yield (index + next(work)) / count
    except StopIteration as stop:
        result: Result = stop.value
        return result
    finally:
        work.close()
