"""Rows that many screens share: a progress bar, a dividing rule and key hints."""

from collections.abc import Sequence
from typing import Any

from wstui.render.line import Line
from wstui.render.theme import FAINT, KEY, STRONG
from wstui.util.jobs import Job


def progress_bar(job: Job[Any], width: int) -> Line:
    done = round(20 * min(1, max(0, job.progress)))
    bar = Line(("█" * done, KEY), ("░" * (20 - done), FAINT), f" {job.progress:4.0%}  ")
    tail = Line("  ", bar, ("esc", KEY), " stop")
    return Line(Line(job.label).cropped(width - tail.width), tail)


def rule(width: int, title: str = "") -> Line:
    """The line that parts a panel from the view."""
    line = Line(("── ", FAINT), (title, STRONG), " ").cropped(width) if title else Line()
    return line.add("─" * (width - line.width), FAINT)


def hinted(hints: Sequence[tuple[str, str]]) -> list[Line]:
    return [Line((keys, KEY), " " + word) for keys, word in hints]
