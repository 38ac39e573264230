"""What the panels of the Policies view share: which settings bear on a picture."""

from collections.abc import Iterable
from dataclasses import replace

from wstui.policies.info import PolicyInfo
from wstui.policies.registry import POLICIES
from wstui.policies.settings import PolicySettings
from wstui.state.cache import ResultCache
from wstui.state.queries.policies import settings_for, suited
from wstui.state.scene import Scene


def unused_by(names: Iterable[str]) -> list[str]:
    """The settings at the top that none of some policies takes. A user's own may take any."""
    kinds = [POLICIES.get(name) for name in names]
    return [
        setting
        for setting in ("window", "frames")
        if not any(kind is None or setting in kind.takes for kind in kinds)
    ]


def unused_by_the_pair(scene: Scene) -> list[str]:
    return unused_by(scene.policies.pair)


def charted_settings(scene: Scene, cache: ResultCache, policy: PolicyInfo) -> PolicySettings:
    """For a line over many sizes, which need not wait when the frames, T or the band change."""
    usual = suited(scene, cache)
    settings = settings_for(scene, cache, policy)
    settings = replace(settings, frames=usual.frames, m1=usual.m1, m2=usual.m2)
    return settings if policy.fixed_space else replace(settings, window=usual.window)
