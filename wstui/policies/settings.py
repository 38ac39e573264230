"""What a policy can be told."""

from dataclasses import dataclass, replace
from math import inf

import numpy as np

from wstui.util.errors import InputError


@dataclass(frozen=True)
class PolicySettings:
    """Each policy reads only the settings that it takes. m2..m1 is the controllers' band."""

    frames: int = 3
    window: int = 4
    m1: float = 0.05
    m2: float = 0.01
    # What loading a page sets its use bit to, under clock.
    load_bit: int = 1

    def __post_init__(self) -> None:
        for name, size in (("frames", self.frames), ("the window T", self.window)):
            if not isinstance(size, int | np.integer) or size < 1:
                raise InputError(f"{name} must be a whole number, at least 1, not {size!r}")
        for name, rate in (("m1", self.m1), ("m2", self.m2)):
            if not isinstance(rate, int | float) or not 0 <= rate < inf:
                raise InputError(f"{name} must be a rate of at least 0, not {rate!r}")
        if self.m2 >= self.m1:
            raise InputError(f"m2 ({self.m2:g}) must be less than m1 ({self.m1:g})")
        if self.load_bit not in (0, 1):
            raise InputError(f"load-bit must be 0 or 1, not {self.load_bit!r}")


def banded(base: PolicySettings, m1: float | None, m2: float | None) -> PolicySettings:
    """`base` with this band. An edge that is left out yields to the other."""
    if m1 is None:
        m1 = base.m1 if m2 is None or m2 < base.m1 else min(1, 2 * m2) if m2 < 1 else 2 * m2
    if m2 is None:
        m2 = base.m2 if base.m2 < m1 else max(0, m1 / 2)
    return replace(base, m1=m1, m2=m2)


def check_reachable(m1: float | None, m2: float | None) -> None:
    """The commands take any band, but a view shows no rate above 1."""
    for name, rate in (("m2", m2), ("m1", m1)):
        if rate is not None and rate > 1:
            raise InputError(f"{name} must be a rate from 0 to 1, not {rate!r}")


def overridden(
    base: PolicySettings, frames: int | None, m1: float | None, m2: float | None, load_bit: int
) -> PolicySettings:
    """`base` with whatever a view is given."""
    settings = banded(base, m1, m2)
    check_reachable(settings.m1, settings.m2)
    return replace(settings, frames=base.frames if frames is None else frames, load_bit=load_bit)
