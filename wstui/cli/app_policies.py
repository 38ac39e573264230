"""`wstui --policy mine.py`: the app's flags for the policies that it opens on.

Unlike the commands, the app never runs a user's file in its own process.
"""

import argparse
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from wstui.cli import policy_flags
from wstui.cli.output import with_progress
from wstui.policies.errors import PolicyError
from wstui.policies.names import names_a_file
from wstui.policies.own.loading import load_isolated
from wstui.policies.own.source import PolicySource
from wstui.policies.registry import PARAMETERS, policy_named
from wstui.state.own_policies import OwnPolicies
from wstui.state.queries.policies import changed, parameter_key
from wstui.ui.policy_file import name_in_scene, open_policy_file
from wstui.ui.session import Session


def add_flags(parser: argparse.ArgumentParser, words: Sequence[str]) -> None:
    policy_flags.add_parameter_flags(parser, without=("window",))
    for name in policy_flags.policy_files_in(words):
        source = PolicySource.read(name)
        # The app opens on a broken file too, so that it can be mended while the app watches.
        with suppress(PolicyError):
            policy_flags.add_flags_of(parser, with_progress("Loading", load_isolated(source)))


def apply_flags(session: Session, arguments: argparse.Namespace) -> None:
    """Show the first two policies in full, and compare any others with them."""
    names = []
    for text in policy_flags.split_names(arguments.policy) if arguments.policy else ():
        if names_a_file(text):
            source = PolicySource.read(text)
            open_policy_file(session, source)
            names.append(name_in_scene(source))
        else:
            names.append(policy_named(text).name)
    if names:
        names = list(dict.fromkeys(names))
        scene = changed(session.scene, first=names[0])
        if len(names) > 1:
            scene = changed(scene, second=names[1], compared=tuple(names))
        else:
            scene = changed(scene, compared=scene.policies.listed)
        session.show(replace(scene, view=arguments.view or "policies"))
    _set_parameters(session, policy_flags.typed_values(arguments))


def _set_parameters(session: Session, typed: dict[str, str]) -> None:
    parameters = dict(PARAMETERS)
    for policy in session.cache.keeper(OwnPolicies).working.values():
        parameters |= {parameter_key(policy, each): each for each in policy.parameters}
    values = {
        key: each.parse(typed[each.name]) for key, each in parameters.items() if each.name in typed
    }
    fields = {name: values.pop(name) for name in ("frames", "m1", "m2") if name in values}
    scene = changed(session.scene, **fields)
    session.show(replace(scene, policies=scene.policies.with_values(values)))
