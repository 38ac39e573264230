"""From the labelled parts of a typed string to a path through localities.

`as_localities` decides which labels are localities and which is only a title. `path_through`
then makes the `Trace.path`.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, product
from string import ascii_uppercase

import numpy as np

from wstui.model.trace import Locality, Pages, Residence, Trace
from wstui.readers.options import LONGEST_LABEL
from wstui.readers.syntax import at_line, line_range
from wstui.readers.typed.outline import Outline
from wstui.readers.typed.rows import PAGE_WORD, is_time_label
from wstui.util.text import printable, quoted


@dataclass(slots=True)
class Part:
    """References `start` up to `end`, counted from 0 before any are skipped."""

    label: str
    line: int
    start: int
    end: int


def as_localities(parts: list[Part], outline: Outline) -> list[Part]:
    """The parts that are localities, each with a name. A label that starts none is the title."""
    if len(parts) > 1 and parts[0].start == parts[0].end:
        outline.set_title(parts.pop(0).label)
    if (
        len(parts) == 1
        and not outline.has_bars
        and parts[0].label.casefold() not in outline.declared
    ):
        outline.set_title(parts.pop().label)
    elif len(parts) > 1 and " " in parts[0].label and not any(part.label for part in parts[1:]):
        outline.set_title(parts[0].label)
        parts[0].label = ""
    _name_unlabelled(parts)
    if not (outline.literal or outline.declared):
        outline.notices += _about_labels(parts)
    if outline.declared and not any(part.label.casefold() in outline.declared for part in parts):
        outline.notices.append("No label such as A: uses the declared localities.")
    return parts


def _about_labels(parts: list[Part]) -> list[str]:
    """A notice if the parts may be separate strings, or not all of them pages."""
    on_several_lines = len({part.line for part in parts}) > 1
    for part in parts:
        if part.end - part.start == 1:
            advice = "leave it out with --lines" if on_several_lines else "take out its label"
            return [
                f"{quoted(part.label)} was read as a locality with one reference. "
                f"If it is not one, {advice}."
            ]
    if on_several_lines and any(_may_start_a_string(part.label) for part in parts[:2]):
        return [
            "The labelled lines were joined into one string, as its localities. To read only "
            f"one, use --lines, such as {line_range(parts[0].line, parts[0].line)}."
        ]
    return []


def _may_start_a_string(label: str) -> bool:
    """Whether a label is such as `String 2`, `Q3` or `b)`."""
    if re.search(rf"\b{PAGE_WORD}(?!\w)", label):
        return True
    numbered = r"(?i:question|problem|exercise|test|case|example)\b.*|Q\d+\W?"
    return is_time_label(label) or re.fullmatch(rf"{numbered}|\(?\w\)|\d+\.", label) is not None


def _name_unlabelled(parts: list[Part]) -> None:
    """Call the parts that have no label A, B, C..."""
    taken = {part.label.casefold() for part in parts}
    free = (name for name in _letters() if name.casefold() not in taken)
    for part in parts:
        if part.start == part.end:
            raise at_line(part.line, f"no pages follow the label {quoted(part.label)}.")
        if len(part.label) > LONGEST_LABEL:
            raise at_line(
                part.line,
                f"the label {quoted(part.label, 20)} is longer than {LONGEST_LABEL} characters.",
            )
        part.label = printable(part.label) or next(free)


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
        start = max(0, part.start - skip)
        end = min(len(trace), part.end - skip)
        if start < end:
            stays.append((key, start + 1, end))
            if key not in declared:
                known.setdefault(key, set()).update(_distinct(trace.references[start:end]))
    localities = {key: Locality(names[key], frozenset(known[key])) for key in known.keys() & names}
    return tuple(Residence(localities[key], first, last) for key, first, last in stays)


def _distinct(pages: Pages) -> list[int]:
    """np.unique would load numpy.ma, which is slow enough to delay the first frame."""
    ordered = np.sort(pages)
    return list(ordered[np.diff(ordered, prepend=-1) > 0].tolist())
