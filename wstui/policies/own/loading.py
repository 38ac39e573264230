"""Loads a policy of the user's own, from a file that the user has named.

Load it in this process for a command, and in another for the app:

    policy = load_policy(PolicySource.read("mine.py"))
    policy = yield from load_isolated(source)
"""

from dataclasses import replace

from wstui.policies.errors import located
from wstui.policies.info import PolicyInfo, info_of
from wstui.policies.own.isolation import run_isolated
from wstui.policies.own.source import PolicySource
from wstui.policies.registry import ALIASES, POLICIES
from wstui.util.errors import InputError
from wstui.util.progress import Work
from wstui.util.text import printable

GROUP = "Your own"


def load_policy(source: PolicySource) -> PolicyInfo:
    """The policy goes by the `name` in its class if that is a new one, and else by its file."""
    policy_class = source.load()
    try:
        policy = info_of(policy_class, GROUP, source)
    except InputError as error:
        raise located(source.path, None, str(error)) from None
    if vars(policy_class).get("name") and policy.name not in {*POLICIES, *ALIASES}:
        return policy
    return replace(policy, name=printable(name_as_typed(source)))


def name_as_typed(source: PolicySource) -> str:
    return f"{source.path}:{source.class_name}" if source.class_name else source.path


def load_isolated(source: PolicySource) -> Work[PolicyInfo]:
    """As `load_policy`, but none of the file's code runs in this process, now or later."""
    policy = yield from run_isolated(source, _loading, source)
    return replace(policy, isolated=True)


def _loading(source: PolicySource) -> Work[PolicyInfo]:
    yield 0
    return load_policy(source)
