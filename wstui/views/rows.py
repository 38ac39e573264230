"""Fitting a picture to the rows of the screen."""

from typing import NamedTuple

from wstui.render.line import Line


class ViewRows(NamedTuple):
    """How many rows a view needs above a lesson's words. The defaults suit a chart."""

    # The fewest in which the picture is whole.
    least: int = 8
    # Enough for it to be comfortable.
    fair: int = 11
    # What it gets besides, before the lesson's words get any blank lines.
    extra: int = 0


class RowBudget:
    """Shares out rows among the parts of a picture. Ask for the most important part first.

    >>> budget = RowBudget(5)
    >>> budget.take(3), budget.take_all(4), budget.take(4), budget.left
    (3, 0, 2, 0)
    """

    def __init__(self, rows: int) -> None:
        self.left = rows

    def take(self, most: int) -> int:
        """Take as many rows as there are, up to `most`. Returns how many that is."""
        given = max(0, min(most, self.left))
        self.left -= given
        return given

    def take_all(self, rows: int) -> int:
        """Take so many rows if they are all there, and otherwise none."""
        return self.take(rows) if rows <= self.left else 0

    def gap(self) -> list[Line]:
        """One blank line, if there is a row left for it."""
        return [Line()] if self.take(1) else []
