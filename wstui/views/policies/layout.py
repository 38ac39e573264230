"""How the rows of the steps panel are shared out, the most important first."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from wstui.views.policies.scores import TABLE_ROWS

_SMALL = 6


@dataclass
class Budget:
    spare: int
    # The rows of frames in each table that is shown.
    frames: list[int] = field(default_factory=list)
    # The rows that each table has for its reason, its marks of faults and the gap above it.
    reason: int = 0
    fault: int = 0
    gap: int = 0
    verdict: int = 0
    others: int = 0

    def take(self, rows: int) -> int:
        """That many rows if they are all there, else none."""
        rows = rows if rows <= self.spare else 0
        self.spare -= rows
        return rows

    def take_each(self) -> int:
        return min(1, self.take(len(self.frames)))

    def grow(self, needs: Sequence[int], most: int) -> None:
        for height in range(1, min(most, max(needs), max(self.frames) + self.spare) + 1):
            for table, rows in enumerate(self.frames):
                self.frames[table] += self.take(1) if rows < min(height, needs[table]) else 0

    def add_table(self, need: int) -> bool:
        """Make room for one more table, if it can be as tall as it needs or as the first."""
        rows = min(need, max(_SMALL, *self.frames))
        if added := self.take(self.gap + 1 + rows + self.fault + self.reason) > 0:
            self.frames.append(rows)
        return added


def share(rows: int, needs: Sequence[int], others: int, width: int) -> Budget:
    """`needs` are the tables' heights; `others` is that of the totals, and 0 when compact."""
    budget = Budget(rows)
    for need in needs:
        # Under a lesson, one small table that is whole is worth more than parts of two.
        least = need if not others and need <= _SMALL else min(need, 4)
        if budget.take(1 + least):
            budget.frames.append(least)
        elif not budget.frames:
            budget.frames.append(budget.take(rows) - 1)
    budget.reason = budget.take_each()
    if width < 110:
        budget.reason += budget.take_each()
    budget.others = budget.take(others)
    # Whole tables are the textbook's with their faults marked, and the verdict only sums them up.
    budget.fault = budget.take_each() if others and budget.frames == list(needs) else 0
    budget.verdict = budget.take(1)
    budget.grow(needs, _SMALL)
    budget.fault = budget.fault or budget.take_each()
    budget.grow(needs, 8)
    budget.gap = budget.take_each()
    if budget.others and width >= 110:
        budget.others += budget.take(max(0, TABLE_ROWS + 1 - others))
    budget.grow(needs, rows)
    return budget
