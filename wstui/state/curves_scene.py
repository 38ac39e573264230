"""What the Curves view shows."""

from dataclasses import dataclass
from typing import Literal

from wstui.state.source import Source


@dataclass(frozen=True)
class CurvesScene:
    panel: Literal["s and m", "gaps", "correctness"] = "s and m"
    # None leaves it to the string: a long one needs logarithmic axes.
    log: bool | None = None
    # The whole run, rather than the references up to t.
    whole: bool = True
    # A second trace, drawn over the first.
    other: Source | None = None
