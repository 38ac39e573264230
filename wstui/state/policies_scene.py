"""What the Policies view shows. T is the Scene's own."""

from dataclasses import dataclass
from typing import Literal

from wstui.policies.settings import PolicySettings, overridden


@dataclass(frozen=True)
class PoliciesScene:
    """Whatever is None is chosen to suit the trace, except that `second` is then left out."""

    panel: Literal["steps", "trade-off", "figure 5", "use bits", "controllers"] = "steps"
    # The policies shown in full, the upper one first.
    first: str = "ws"
    second: str | None = "lru"
    frames: int | None = None
    m1: float | None = None
    m2: float | None = None
    load_bit: int = 1
    # Rows in the order of the stack or queue, rather than a row for each frame.
    stacked: bool = False
    # The trade-off around the size of a locality, rather than out to every page.
    zoomed: bool = True
    # All ten on the trade-off's chart, in place of their table, however small the screen.
    all_charted: bool = False
    log: bool | None = None
    # The controllers' whole run, rather than the intervals near t.
    whole: bool = True

    def __post_init__(self) -> None:
        for name in {*self.pair} - {PoliciesScene.first, PoliciesScene.second}:
            # Every start makes a Scene, and most never need the policies.
            from wstui.policies.table import policy_named

            policy_named(name)
        self.settings(PolicySettings())  # refuses an impossible one

    @property
    def pair(self) -> tuple[str, ...]:
        return (self.first,) if self.second in (None, self.first) else (self.first, self.second)

    @property
    def front(self) -> str:
        """The policy that a question about this panel is about."""
        if self.panel == "controllers":
            return "adaptive-lru" if self.first == "adaptive-lru" else "adaptive-window"
        return {"figure 5": "lru", "use bits": "use-bit"}.get(self.panel, self.first)

    def settings(self, suggested: PolicySettings) -> PolicySettings:
        return overridden(suggested, self.frames, self.m1, self.m2, self.load_bit)
