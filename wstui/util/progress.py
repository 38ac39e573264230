"""Long work that can show its progress and be cancelled.

Such work is written as a generator, of type `Work`. It yields the share done so far, from 0 to 1,
every few tens of milliseconds, and returns its result. Closing the generator cancels it.

>>> def total(numbers):
...     result = 0
...     for done, number in enumerate(numbers, 1):
...         result += number
...         yield done / len(numbers)
...     return result
>>> finish(total([3, 4]), report=print)
0.5
1.0
7

Commands run work with `finish`, and the app runs it in the background with `jobs.JobRunner`.
"""

from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar

Result = TypeVar("Result")
Work: TypeAlias = Generator[float, None, Result]


def finish(work: Work[Result], report: Callable[[float], None] | None = None) -> Result:
    """Run work to its end and return its result, passing each share done to `report`."""
    while True:
        try:
            done = next(work)
        except StopIteration as stop:
            result: Result = stop.value
            return result
        if report:
            report(done)


def stage(work: Work[Result], index: int, count: int) -> Work[Result]:
    """Run work as one of `count` equal stages of larger work: `yield from stage(work, 0, 2)`."""
    try:
        while True:
            yield (index + next(work)) / count
    except StopIteration as stop:
        result: Result = stop.value
        return result
    finally:
        work.close()
