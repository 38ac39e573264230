"""The values of the policies' parameters for one run.

One `PolicySettings` serves any number of policies, as each reads only the parameters that it has:

    settings = PolicySettings(frames=4).changed(load_bit=0, bits=4)
"""

from dataclasses import dataclass, replace
from typing import Any

from wstui.policies.parameters import SHARED, Parameter, Value
from wstui.util.errors import InputError


@dataclass(frozen=True)
class PolicySettings:
    frames: int = 3
    window: int = 4
    # The controllers' band runs from m2 up to m1.
    m1: float = 0.05
    m2: float = 0.01
    period: int | str = 4
    # Every other parameter that has been set, in the order of the names.
    others: tuple[tuple[str, Value], ...] = ()

    def __post_init__(self) -> None:
        for name, parameter in SHARED.items():
            parameter.checked(getattr(self, name))
        if self.m2 >= self.m1:
            raise InputError(f"m2 ({self.m2:g}) must be less than m1 ({self.m1:g})")

    def value(self, parameter: Parameter[Any]) -> Value:
        """Raises InputError if the parameter cannot take the value that was set."""
        if parameter.name in SHARED:
            return parameter.checked(getattr(self, parameter.name))
        return parameter.checked(dict(self.others).get(parameter.name, parameter.default))

    def changed(self, **values: Any) -> "PolicySettings":
        """A copy with these values. None changes nothing, and m1 or m2 may be given alone."""
        given = {name: value for name, value in values.items() if value is not None}
        shared: dict[str, Any] = {
            name: SHARED[name].checked(given.pop(name)) for name in SHARED if name in given
        }
        shared["m1"], shared["m2"] = self._band(shared.get("m1"), shared.get("m2"))
        merged = dict(self.others) | given
        return replace(self, **shared, others=tuple(sorted(merged.items())))

    def _band(self, m1: float | None, m2: float | None) -> tuple[float, float]:
        """An edge that is not given stays where it is, unless the other edge has crossed it."""
        if m1 is None:
            m1 = self.m1
            if m2 is not None and m2 >= m1:
                m1 = min(1, 2 * m2) if m2 < 1 else 2 * m2
        if m2 is None:
            m2 = self.m2 if self.m2 < m1 else m1 / 2
        return m1, m2


def check_reachable(m1: float | None, m2: float | None) -> None:
    """The commands take any band, but a view shows no rate above 1."""
    for name, rate in (("m2", m2), ("m1", m1)):
        if rate is not None and rate > 1:
            raise InputError(f"{name} must be a rate from 0 to 1, not {rate!r}")
