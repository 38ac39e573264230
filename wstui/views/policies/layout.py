"""How the rows of the steps panel are shared out, with the most important part first."""

from collections.abc import Sequence

from wstui.state.scene import Scene
from wstui.views.policies.scores import TABLE_ROWS
from wstui.views.rows import RowBudget

# From this width, a reason takes one row and the totals can be a table.
WIDE = 110
_LEAST_FRAMES = 4
_SMALL_TABLE = 6
_FAIR_TABLE = 8


class StepsLayout:
    """How many rows each part of the panel has."""

    def __init__(
        self, rows: int, needs: Sequence[int], others: int, long_reasons: bool, scene: Scene
    ) -> None:
        """`needs` are the tables' heights. `others` is that of the totals, or 0 for none."""
        self.budget = RowBudget(rows)
        self._needs = needs
        # The rows of frames in each table that is shown.
        self.frames: list[int] = []
        self._add_tables(whole_only=not others)

        # Every table has as many rows as the others for its reason, its faults and the gap above.
        self.fault = self._take_one_each() if scene.asks_for("faults") else 0
        self.reason = self._take_one_each() if scene.shows("explanation") else 0
        if self.reason and long_reasons:
            self.reason += self._take_one_each()
        wants_faults = scene.shows("faults") and not self.fault
        # Whole tables with their faults marked are what the textbooks show, so they come first.
        if wants_faults and others and self.frames == list(needs):
            self.fault = self._take_one_each()
        self.others = self.budget.take_all(others)
        self.verdict = self.budget.take(1) if scene.shows("verdict") else 0
        self._grow(_SMALL_TABLE)
        if wants_faults and not self.fault:
            self.fault = self._take_one_each()
        self._grow(_FAIR_TABLE)
        self.gap = self._take_one_each()

    def use_the_rest(self, width: int) -> None:
        if self.others and width >= WIDE:
            self.others += self.budget.take_all(max(0, TABLE_ROWS + 1 - self.others))
        self._grow(max(self._needs))

    def add_table(self, need: int) -> bool:
        """Make room for one more table, if it can be as tall as it needs or as the others."""
        rows = min(need, max(_SMALL_TABLE, *self.frames))
        if not self.budget.take_all(self.gap + 1 + rows + self.fault + self.reason):
            return False
        self.frames.append(rows)
        return True

    def _add_tables(self, whole_only: bool) -> None:
        for need in self._needs:
            # Under a lesson, one small table that is whole is worth more than parts of two.
            least = need if whole_only and need <= _SMALL_TABLE else min(need, _LEAST_FRAMES)
            if self.budget.take_all(1 + least):
                self.frames.append(least)
            elif not self.frames:
                self.frames.append(self.budget.take(self.budget.left) - 1)

    def _take_one_each(self) -> int:
        return 1 if self.budget.take_all(len(self.frames)) else 0

    def _grow(self, most: int) -> None:
        """Give the tables a row each in turn, up to a height."""
        tallest = min(most, max(self._needs), max(self.frames) + self.budget.left)
        for height in range(1, tallest + 1):
            for table, rows in enumerate(self.frames):
                if rows < min(height, self._needs[table]):
                    self.frames[table] += self.budget.take(1)
