"""Rows that many screens share: a progress bar, a dividing rule and key hints."""

from collections.abc import Sequence
from typing import Any

from wstui.render.line import Line
from wstui.render.theme import FAINT, KEY, STRONG
from wstui.util.jobs import Job

_BAR_WIDTH = 20


def progress_bar(job: Job[Any], width: int) -> Line:
    """A job's label and progress, and the key that stops it."""
    done = round(_BAR_WIDTH * min(1, max(0, job.progress)))
    bar = Line(("█" * done, KEY), ("░" * (_BAR_WIDTH - done), FAINT), f" {job.progress:4.0%}  ")
    tail = Line("  ", bar, ("esc", KEY), " stop")
    return Line(Line(job.label).cropped(width - tail.width), tail)


def rule(width: int, title: str = "") -> Line:
    """A horizontal line that separates a panel from the view, with an optional title."""
    line = Line(("── ", FAINT), (title, STRONG), " ").cropped(width) if title else Line()
    return line.add("─" * (width - line.width), FAINT)


def hinted(hints: Sequence[tuple[str, str]]) -> list[Line]:
    """Each key, highlighted, followed by what it does."""
    return [Line((keys, KEY), " " + word) for keys, word in hints]
