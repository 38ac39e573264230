"""The lists from which policies are chosen, under a heading for each family."""

from typing import Literal

from wstui.policies.info import PolicyInfo
from wstui.policies.names import names_a_file
from wstui.policies.registry import GROUPS, POLICIES
from wstui.state.cache import ResultCache
from wstui.state.own_policies import OwnPolicies
from wstui.state.queries.policies import changed, policy_of
from wstui.state.scene import Scene
from wstui.util.errors import InputError
from wstui.views.actions import MenuItem, Setting

NONE = "none"


def _available(cache: ResultCache) -> list[PolicyInfo]:
    built_in = sorted(POLICIES.values(), key=lambda policy: GROUPS.index(policy.group))
    return [*cache.keeper(OwnPolicies).working.values(), *built_in]


def _menu(scene: Scene, cache: ResultCache) -> list[MenuItem]:
    return [MenuItem(policy.name, policy.rule, policy.group) for policy in _available(cache)]


def _lower_menu(scene: Scene, cache: ResultCache) -> list[MenuItem]:
    return [*_menu(scene, cache), MenuItem(NONE, "Show the upper policy alone.", "No policy")]


def _resolve(cache: ResultCache, text: str) -> str:
    """A policy's own name, from any of its names."""
    return policy_of(cache, text.strip()).name


def _put(place: Literal["first", "second"], scene: Scene, name: str) -> Scene:
    """A policy that has been chosen stays among those compared, so that p and j come back to it."""
    compared = tuple(dict.fromkeys([*scene.policies.compared, name]))
    return changed(scene, compared=compared, **{place: name})


def _put_upper(scene: Scene, cache: ResultCache, text: str) -> Scene:
    return _put("first", scene, _resolve(cache, text))


def _put_lower(scene: Scene, cache: ResultCache, text: str) -> Scene:
    if text == NONE:
        return changed(scene, second=None)
    return _put("second", scene, _resolve(cache, text))


def _put_compared(scene: Scene, cache: ResultCache, text: str) -> Scene:
    """The two that are shown in full are then taken from among these."""
    names = [_resolve(cache, name) for name in text.split(",") if name.strip()]
    if not names:
        raise InputError("choose at least one policy to compare")
    compared = tuple(dict.fromkeys(names))
    kept = [name for name in scene.policies.pair if name in compared]
    first, *others = dict.fromkeys([*kept, *compared])
    second = (
        others[0] if others and (scene.policies.second or len(scene.policies.listed) == 1) else None
    )
    return changed(scene, compared=compared, first=first, second=second)


def next_policy(place: Literal["first", "second"], scene: Scene, _: ResultCache) -> Scene:
    """Show the next of the compared policies in the upper place, or in the lower."""
    chosen = scene.policies
    names = list(chosen.listed)
    current = chosen.first if place == "first" else chosen.second
    other = chosen.second if place == "first" else chosen.first
    start = names.index(current) + 1 if current else 0
    following = [name for name in names[start:] + names if name not in (current, other)]
    if not following:
        raise InputError("No other policy is being compared. Press u for a list of them all.")
    return changed(scene, **{place: following[0]})


def next_clock(scene: Scene, _: ResultCache) -> Scene:
    names = [name for name, policy in POLICIES.items() if policy.has_ring]
    following = names[(names.index(scene.policies.front) + 1) % len(names)]
    return _put("first", scene, following)


def with_own_policy(scene: Scene, name: str) -> Scene:
    """The scene that shows a user's policy in the upper table."""
    assert names_a_file(name)
    panel = "trade-off" if scene.policies.panel == "trade-off" else "steps"
    return changed(_put("first", scene, name), panel=panel)


UPPER = Setting(
    "upper policy",
    "the first that is shown in full",
    lambda scene, _: scene.policies.first,
    _put_upper,
    menu=_menu,
)
LOWER = Setting(
    "lower policy",
    "the one that it is compared with",
    lambda scene, _: scene.policies.second or NONE,
    _put_lower,
    menu=_lower_menu,
)
COMPARED = Setting(
    "compared",
    "the policies that are charted and counted",
    lambda scene, _: ", ".join(scene.policies.listed),
    _put_compared,
    menu=_menu,
    several=True,
)
