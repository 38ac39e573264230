"""From the labelled parts of a typed string to a path through localities."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, product
from string import ascii_uppercase

import numpy as np

from wstui.errors import InputError
from wstui.model.trace import Locality, Residence, Trace
from wstui.reading.options import quoted
from wstui.reading.outline import locality_name


@dataclass(slots=True)
class Part:
    """References `start` up to `end`, counted from 0 before any are skipped."""

    label: str
    line: int
    start: int
    end: int


def name_parts(parts: list[Part], taken: set[str]) -> None:
    """Call the parts that have no label A, B, C..."""
    taken = taken | {part.label.casefold() for part in parts}
    free = (name for name in _letters() if name.casefold() not in taken)
    for part in parts:
        if part.start == part.end:
            raise InputError(f"Line {part.line:,}: no pages follow the label {quoted(part.label)}.")
        part.label = locality_name(part.label) or next(free)


def _letters() -> Iterator[str]:
    for length in count(1):
        yield from map("".join, product(ascii_uppercase, repeat=length))


def path_through(
    parts: list[Part], trace: Trace, skip: int, known: dict[str, set[int]], declared: set[str]
) -> tuple[Residence, ...]:
    """A locality is its `known` pages and, unless it was declared, those of its parts."""
    names: dict[str, str] = {}
    stays = []
    for part in parts:
        key = part.label.casefold()
        names.setdefault(key, part.label)
        start, end = max(0, part.start - skip), min(len(trace), part.end - skip)
        if start < end:
            stays.append((key, start + 1, end))
            if key not in declared:
                known.setdefault(key, set()).update(np.unique(trace.references[start:end]).tolist())
    localities = {key: Locality(names[key], frozenset(known[key])) for key in known.keys() & names}
    return tuple(Residence(localities[key], first, last) for key, first, last in stays)
