"""What the rest of wstui needs to know about a policy, read from its class.

Commands and views pass a `PolicyInfo` around, and only the runner makes an instance. So the app
can list and label a user's policy without running any of the user's code.
"""

from dataclasses import dataclass, field
from typing import Any

from wstui.policies.base import Policy
from wstui.policies.builtin.adaptive import Controller
from wstui.policies.builtin.hand import ClockPolicy
from wstui.policies.own.source import PolicySource
from wstui.policies.parameters import FRAMES, PERIOD, SHARED, Parameter, Value, format_value
from wstui.policies.settings import PolicySettings
from wstui.util.errors import InputError
from wstui.util.text import count, printable


@dataclass(frozen=True)
class PolicyInfo:
    name: str
    # The class, or the file that defines it.
    origin: type[Policy] | PolicySource
    # It runs in a process of its own, so that it cannot freeze or crash the app.
    isolated: bool = False

    title: str = field(default="", compare=False)
    rule: str = field(default="", compare=False)
    # The heading that it is listed under.
    group: str = field(default="", compare=False)
    # A fixed-space policy's first parameter is the frames.
    parameters: tuple[Parameter[Any], ...] = field(default=(), compare=False)
    shows_use_bits: bool = field(default=False, compare=False)
    shows_hand: bool = field(default=False, compare=False)
    prints_notes: bool = field(default=False, compare=False)
    sees_future: bool = field(default=False, compare=False)
    # Its hand moves a frame at a time, so it can be shown as a ring.
    has_ring: bool = field(default=False, compare=False)

    @property
    def policy_class(self) -> type[Policy]:
        """For a policy from a file, this runs the file."""
        return self.origin.load() if isinstance(self.origin, PolicySource) else self.origin

    @property
    def controller(self) -> type[Controller] | None:
        """The class, if it is one of the paper's controllers."""
        origin = self.origin
        return origin if isinstance(origin, type) and issubclass(origin, Controller) else None

    @property
    def takes(self) -> tuple[str, ...]:
        """The names of its parameters."""
        return tuple(parameter.name for parameter in self.parameters)

    @property
    def fixed_space(self) -> bool:
        return self.takes[:1] == ("frames",)

    @property
    def size_name(self) -> str | None:
        """The parameter that gives it more memory: the frames, or else the window."""
        return next((name for name in ("frames", "window") if name in self.takes), None)

    def values(self, settings: PolicySettings) -> dict[str, Value]:
        """The value of each of its parameters."""
        return {parameter.name: settings.value(parameter) for parameter in self.parameters}

    def only(self, settings: PolicySettings) -> PolicySettings:
        """The settings with all others at their defaults, so that equal runs compare equal."""
        return PolicySettings().changed(**self.values(settings))

    def sized(self, settings: PolicySettings, size: int) -> PolicySettings:
        """The settings with its frames or its window changed."""
        return settings.changed(**{self.size_name: size}) if self.size_name else settings

    def described(self, settings: PolicySettings, brief: bool = False) -> str:
        """Its title and settings: 'LRU, 3 frames', or 'Working set, T=4'."""
        values = self.values(settings)
        words = [self.title]
        if values.pop("frames", None):
            words.append(count(settings.frames, "frame"))
        if values.pop("window", None):
            words.append(f"T={settings.window}")
        if "m1" in values and "m2" in values:
            del values["m1"], values["m2"]
            if not brief:
                words.append(f"band {settings.m2:g}..{settings.m1:g}")
        for parameter in self.parameters:
            value = values.get(parameter.name)
            if value is not None and (value != parameter.default or parameter.name in SHARED):
                words.append(f"{parameter.name.replace('_', ' ')} {format_value(value)}")
        return printable(", ".join(words))


def info_of(
    policy_class: type[Policy], group: str = "", source: PolicySource | None = None
) -> PolicyInfo:
    """Raises InputError unless the class defines exactly one of `victim` and `release`."""
    own = vars(policy_class)
    fixed_space = defines(policy_class, "victim")
    if fixed_space == defines(policy_class, "release"):
        problem = "defines both victim and release" if fixed_space else "has no method victim"
        raise InputError(
            f"the class {policy_class.__name__} {problem}. A policy defines victim(self, frames) "
            "for a fixed number of frames, or release(self, frames) for variable space"
        )
    rule = (own.get("__doc__") or "").strip().partition("\n")[0]
    return PolicyInfo(
        name=printable(str(own.get("name") or policy_class.__name__)),
        origin=source or policy_class,
        title=printable(str(own.get("title") or policy_class.__name__)),
        rule=printable(rule) or "A policy of your own.",
        group=group,
        parameters=_parameters(policy_class, fixed_space),
        shows_use_bits=bool(policy_class.shows_use_bits),
        shows_hand=bool(policy_class.shows_hand),
        prints_notes=bool(policy_class.prints_notes) and defines(policy_class, "describe"),
        sees_future=bool(policy_class.sees_future),
        has_ring=issubclass(policy_class, ClockPolicy),
    )


def defines(policy_class: type[Policy], method: str) -> bool:
    """Whether the class has its own version of one of Policy's methods."""
    return getattr(policy_class, method) is not getattr(Policy, method)


def _parameters(policy_class: type[Policy], fixed_space: bool) -> tuple[Parameter[Any], ...]:
    found: dict[str, Parameter[Any]] = {"frames": FRAMES} if fixed_space else {}
    for ancestor in reversed(policy_class.__mro__):
        for name in vars(ancestor):
            value = getattr(policy_class, name, None)
            if isinstance(value, Parameter) and name != "frames":
                found[name] = SHARED.get(name, value)
    if defines(policy_class, "on_tick"):
        found["period"] = PERIOD
    return tuple(found.values())
