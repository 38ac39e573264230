"""The cost panel's keys and settings: the times, the TLB, typed rates and the target."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from wstui.policies.cost import DEVICES, MOST_TLB_ENTRIES
from wstui.state.cache import ResultCache
from wstui.state.scene import Scene
from wstui.util.durations import duration, parse_duration
from wstui.util.errors import InputError
from wstui.util.units import parse_float, parse_int
from wstui.views.actions import Action, Setting
from wstui.views.panels import field_setting
from wstui.views.policies.cost_steps import decimal

_AUTO = "auto"
_NONE = "none"


def _changed(scene: Scene, **changes: Any) -> Scene:
    return replace(scene, cost=replace(scene.cost, **changes))


def _parse_rate(name: str, text: str) -> float:
    """`0.001`, `0.1%`, `1/1000` or `1 in 1000`."""
    fraction = re.fullmatch(r"(.+?)(?:/| in )(.+)", text)
    if not fraction:
        return abs(parse_float(name, text))  # -0 is 0
    try:
        return parse_float(name, fraction[1]) / parse_int(name, fraction[2])
    except InputError:
        raise InputError(f"{name} must be like 0.001, 0.1% or 1/1000, not {text!r}") from None


def _parse_entries(name: str, text: str) -> int:
    return parse_int(name, text, 1, MOST_TLB_ENTRIES)


def _setting(
    field: str,
    label: str,
    help: str,
    parse: Callable[[str, str], float] = parse_duration,
    write: Callable[[Any], str] = duration,
    unset: str = "",
) -> Setting:
    def parse_named(name: str, text: str) -> float:
        return parse(f"the {name}", text)

    return field_setting(f"cost.{field}", label, f"cost: {help}", parse_named, write, unset)


def _rate_setting(field: str, label: str, help: str) -> Setting:
    return _setting(field, label, help, _parse_rate, decimal, _AUTO)


def _device_action(name: str, applies: Callable[[Scene], bool]) -> Action:
    def use(scene: Scene, _: ResultCache) -> Scene:
        # If write-backs are charged for, they go to the same device.
        write_ns = DEVICES[name] if scene.cost.write_ns else 0.0
        return _changed(scene, fault_ns=DEVICES[name], write_ns=write_ns)

    help = f"use the {name}'s fault time, {duration(DEVICES[name])}"
    return Action(("c",), help, use, name, lambda scene: _on_show(scene) and applies(scene))


def _uses_disk(scene: Scene) -> bool:
    return scene.cost.fault_ns == DEVICES["disk"]


def _own_rates(scene: Scene, _: ResultCache) -> Scene:
    return _changed(scene, fault_rate=None, dirty_share=None, hit_rate=None)


def _on_show(scene: Scene) -> bool:
    return scene.policies.panel == "cost"


def _has_typed_rates(scene: Scene) -> bool:
    typed = (scene.cost.fault_rate, scene.cost.dirty_share, scene.cost.hit_rate)
    return _on_show(scene) and any(rate is not None for rate in typed)


_MEMORY_TIME = _setting("memory_ns", "memory time", "one access, such as 200ns")
_FAULT_TIME = _setting("fault_ns", "fault time", "one fault, such as 8ms or 100us")
_WRITE_TIME = _setting("write_ns", "write time", "one write-back, such as 8ms", unset=_NONE)
_FAULT_RATE = _rate_setting("fault_rate", "fault rate", "such as 0.001 or 1/1000")
_TARGET = _setting("target_ns", "target", "an access time, such as 220ns", unset=_AUTO)
_TLB_ENTRIES = _setting(
    "tlb_entries", "TLB size", "entries, such as 16", _parse_entries, str, _NONE
)

SETTINGS = (
    _MEMORY_TIME,
    _FAULT_TIME,
    _WRITE_TIME,
    _FAULT_RATE,
    _rate_setting("dirty_share", "dirty share", "of victims, such as 70%"),
    _TARGET,
    _TLB_ENTRIES,
    _setting("tlb_ns", "TLB time", "one look in the TLB, such as 1ns", unset=_NONE),
    _rate_setting("hit_rate", "TLB hit rate", "such as 98%"),
)
ACTIONS = (
    Action(("r",), "type a fault rate", _FAULT_RATE, "rate", _on_show),
    Action(("R",), "use the trace's own rates", _own_rates, "measured", _has_typed_rates),
    _device_action("SSD", _uses_disk),
    _device_action("disk", lambda scene: not _uses_disk(scene)),
    Action(("t",), "type a target for the access time", _TARGET, "target", _on_show, part="target"),
)
# The footer lists these after the keys for the policies and their frames.
LATER_ACTIONS = (
    Action(("l",), "type the size of the TLB", _TLB_ENTRIES, "TLB", _on_show, part="tabs"),
    Action(("m",), "type the memory time", _MEMORY_TIME, "times", _on_show),
    Action(("f",), "type the fault time", _FAULT_TIME, "times", _on_show),
    Action(("w",), "type the write time", _WRITE_TIME, "times", _on_show),
)
