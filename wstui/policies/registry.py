"""The built-in policies, by name.

Every class in these modules that has a `name` is a policy, so adding one takes only its class.
"""

from typing import Any

from wstui.policies.base import Policy
from wstui.policies.builtin import adaptive, classic, clock, frequency, ticking, working_set
from wstui.policies.info import PolicyInfo, info_of
from wstui.policies.names import STANDARD_NAMES
from wstui.policies.parameters import Parameter
from wstui.util.errors import InputError
from wstui.util.text import join_words, suggestion

_FAMILIES = (classic, frequency, ticking, clock, working_set, adaptive)

# What other books call them.
ALIASES = {
    "working-set": "ws",
    "use-bits": "use-bit",
    "page-fault-frequency": "pff",
    "least-recently-used": "lru",
    "first-in-first-out": "fifo",
    "second-chance": "clock",
    "2nd-chance": "clock",
    "optimal": "opt",
    "min": "opt",
    "belady": "opt",
    "most-recently-used": "mru",
    "rand": "random",
    "enhanced-second-chance": "enhanced-clock",
    "ws-clock": "wsclock",
    "least-frequently-used": "lfu",
    "most-frequently-used": "mfu",
    "not-recently-used": "nru",
    "ageing": "aging",
}


def _built_in() -> dict[str, PolicyInfo]:
    found = {}
    for family in _FAMILIES:
        for value in vars(family).values():
            if isinstance(value, type) and issubclass(value, Policy) and vars(value).get("name"):
                found[value.name] = info_of(value, family.GROUP)
    return {name: found[name] for name in (*STANDARD_NAMES, *found)}


POLICIES = _built_in()
# The headings of the families, in the order in which lists show them.
GROUPS = tuple(family.GROUP for family in _FAMILIES)
STANDARD = tuple(POLICIES[name] for name in STANDARD_NAMES)
# Every parameter of a built-in policy, by name.
PARAMETERS = {each.name: each for policy in POLICIES.values() for each in policy.parameters}


def policy_named(text: str) -> PolicyInfo:
    """A built-in policy, by its name or an alias. This never opens a file."""
    name = "-".join(text.lower().replace("_", " ").split())
    name = ALIASES.get(name, name)
    if name not in POLICIES:
        raise unknown_policy(text)
    return POLICIES[name]


def unknown_policy(text: str) -> InputError:
    names = join_words(list(POLICIES), "or")
    return InputError(f"policy must be {names}, not {text!r:.60}{suggestion(text, POLICIES)}")


def parameter_named(name: str) -> Parameter[Any]:
    if name not in PARAMETERS:
        raise InputError(f"no policy has a parameter {name}{suggestion(name, PARAMETERS)}")
    return PARAMETERS[name]
