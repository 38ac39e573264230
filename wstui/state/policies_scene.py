"""What the Policies view shows. The window T is the Scene's own."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any, Literal

from wstui.policies.names import STANDARD_NAMES, names_a_file
from wstui.state.view_scene import ViewScene
from wstui.util.errors import InputError

if TYPE_CHECKING:
    from wstui.policies.parameters import Value
    from wstui.policies.settings import PolicySettings


@dataclass(frozen=True)
class PoliciesScene(ViewScene):
    """Whatever is None is chosen to suit the trace, except that `second` is then left out."""

    panel: Literal[
        "steps", "trade-off", "figure 5", "use bits", "controllers", "ring", "tracking", "cost"
    ] = "steps"
    # The policies shown in full, the upper one first. A user's own goes by its file's name.
    first: str = "ws"
    second: str | None = "lru"
    frames: int | None = None
    m1: float | None = None
    m2: float | None = None
    # Every other parameter that has been set. One of a user's policy is named like `mine.py/k`.
    parameters: "tuple[tuple[str, Value], ...]" = ()
    # The policies that are compared: they are charted, and their totals are shown.
    compared: tuple[str, ...] = STANDARD_NAMES
    # On the ring: a time t, and how many frames the hand has passed in that reference so far.
    sweep: tuple[int, int] = (0, 0)
    # Rows in the order of the stack or queue, rather than a row for each frame.
    stacked: bool = False
    # The trade-off around the size of a locality, rather than out to every page.
    zoomed: bool = True
    # Every compared policy on the trade-off's chart, in place of their table, at any size.
    all_charted: bool = False
    log: bool | None = None
    # The controllers' whole run, rather than the intervals near t.
    whole: bool = True

    def check(self) -> None:
        from wstui.policies.registry import POLICIES, parameter_named, unknown_policy
        from wstui.policies.settings import PolicySettings, check_reachable

        band = self.settings(PolicySettings())  # refuses an impossible one
        check_reachable(band.m1, band.m2)
        if min(self.sweep) < 0:
            raise InputError(f"sweep must be two numbers of at least 0, not {self.sweep}")
        for name in (*self.pair, *self.compared):
            if name not in POLICIES and not names_a_file(name):
                raise unknown_policy(name)
        for name, value in self.parameters:
            if "/" not in name:
                parameter_named(name).checked(value)

    @classmethod
    def gather(cls, data: Mapping[str, Any], base: "PoliciesScene | None") -> Mapping[str, Any]:
        """Lessons and decks may set any policy's parameter by its name, as in `load_bit = 0`."""
        known = {each.name for each in fields(cls)}
        if data.keys() <= known:
            return data
        from wstui.policies.registry import PARAMETERS

        values = {name: data[name] for name in data if name in PARAMETERS and name not in known}
        values.pop("window", None)
        for name, value in values.items():
            PARAMETERS[name].checked(value)
        rest = {name: value for name, value in data.items() if name not in values}
        if "parameters" in data:
            return data
        return {**rest, "parameters": (base or cls()).with_values(values).parameters}

    def with_values(self, values: "Mapping[str, Value | None]") -> "PoliciesScene":
        """The scene with parameters set. None gives a parameter its default again."""
        merged = {**dict(self.parameters), **values}
        kept = [(name, value) for name, value in merged.items() if value is not None]
        return replace(self, parameters=tuple(sorted(kept)))

    @property
    def pair(self) -> tuple[str, ...]:
        if self.second is None or self.second == self.first:
            return (self.first,)
        return self.first, self.second

    @property
    def listed(self) -> tuple[str, ...]:
        """The policies that are compared, and any other that is shown in full."""
        return tuple(dict.fromkeys((*self.compared, *self.pair)))

    @property
    def front(self) -> str:
        """The policy that a question about this panel is about."""
        if self.panel == "controllers":
            return "adaptive-lru" if self.first == "adaptive-lru" else "adaptive-window"
        if self.panel == "ring":
            from wstui.policies.registry import POLICIES

            clocks = [name for name in self.pair if name in POLICIES and POLICIES[name].has_ring]
            return clocks[0] if clocks else "clock"
        return {"figure 5": "lru", "use bits": "use-bit"}.get(self.panel, self.first)

    def settings(self, suggested: "PolicySettings") -> "PolicySettings":
        """The suggested settings, with whatever this scene sets."""
        values = dict(self.parameters) | {"frames": self.frames, "m1": self.m1, "m2": self.m2}
        return suggested.changed(**values)
