"""From a Scene to its policies, their settings and their runs.

replay = replay_of(scene, cache, "lru")
replay.step(scene.t).reason
"""

from dataclasses import replace
from typing import Any

from wstui.model.windows import SHORT_TRACE
from wstui.policies.curves import totals
from wstui.policies.defaults import suggested
from wstui.policies.info import PolicyInfo
from wstui.policies.names import names_a_file
from wstui.policies.parameters import SHARED, Parameter
from wstui.policies.registry import policy_named
from wstui.policies.replay import PolicyReplay
from wstui.policies.settings import PolicySettings
from wstui.policies.steps import PolicyStep
from wstui.policies.totals import Totals
from wstui.state.cache import Pending, ResultCache
from wstui.state.own_policies import OwnPolicies
from wstui.state.scene import Scene

# A long run's first references are ready at once, while the rest is worked out.
_OPENING = 8192


def changed(scene: Scene, **changes: Any) -> Scene:
    """The scene with fields of its PoliciesScene changed."""
    return replace(scene, policies=replace(scene.policies, **changes))


def policy_of(cache: ResultCache, name: str) -> PolicyInfo:
    """A built-in policy, or one of the user's that is open."""
    return cache.keeper(OwnPolicies).named(name) if names_a_file(name) else policy_named(name)


def parameter_key(policy: PolicyInfo, parameter: Parameter[Any]) -> str:
    """What a scene calls a parameter. A user's may share its name with a built-in one."""
    if names_a_file(policy.name) and parameter.name not in SHARED:
        return f"{policy.name}/{parameter.name}"
    return parameter.name


def suited(scene: Scene, cache: ResultCache) -> PolicySettings:
    """The settings that suit the trace, whatever the user has chosen."""
    return cache.get("Choosing frames and a band", suggested, cache.gap_index(scene.source))


def settings_in(scene: Scene, cache: ResultCache) -> PolicySettings:
    return scene.policies.settings(replace(suited(scene, cache), window=scene.window))


def settings_for(scene: Scene, cache: ResultCache, policy: PolicyInfo) -> PolicySettings:
    """Just the settings that one policy reads, so that changing another does not run it again."""
    settings = settings_in(scene, cache)
    if names_a_file(policy.name):
        given = dict(settings.others)
        own = {each.name: given.get(parameter_key(policy, each)) for each in policy.parameters}
        settings = replace(settings, others=()).changed(**own)
    return policy.only(settings)


def replay_of(
    scene: Scene, cache: ResultCache, name: str = "", whole: bool = False
) -> PolicyReplay:
    """A policy's run, by default that of the one in front. It is quick near t, or else `whole`."""
    return replay_of_policy(scene, cache, policy_of(cache, name or scene.policies.front), whole)


def replay_of_policy(
    scene: Scene, cache: ResultCache, policy: PolicyInfo, whole: bool = False
) -> PolicyReplay:
    gap_index = cache.gap_index(scene.source)
    settings = settings_for(scene, cache, policy)
    label = f"Running {policy.name}"
    try:
        return cache.get(label, PolicyReplay.build, gap_index, policy, settings)
    except Pending:
        if whole or scene.t > _OPENING // 2 or len(gap_index.trace) <= _OPENING:
            raise
        return cache.get(label, PolicyReplay.build, gap_index, policy, settings, _OPENING)


def steps_of(cache: ResultCache, replay: PolicyReplay, first: int, last: int) -> list[PolicyStep]:
    """Some steps of a run, without making a key wait for a user's policy."""
    if replay.policy.isolated and not replay.is_quick(first, last):
        return cache.get(f"Running {replay.policy.name}", PolicyReplay.replay, replay, first, last)
    return replay.steps(first, last)


def whole_run(scene: Scene, cache: ResultCache, name: str) -> Totals:
    policy = policy_of(cache, name)
    gap_index = cache.gap_index(scene.source)
    settings = settings_for(scene, cache, policy)
    return cache.get(f"Running {name}", totals, gap_index.trace, policy, settings, gap_index)


def is_long(scene: Scene, cache: ResultCache) -> bool:
    return len(cache.trace(scene.source)) > SHORT_TRACE


def is_log(scene: Scene, cache: ResultCache) -> bool:
    return is_long(scene, cache) if scene.policies.log is None else scene.policies.log
