"""A policy file that is open in the app. It is loaded again whenever it is saved.

    open_policy_file(session, PolicySource.read("mine.py"))

A new version takes the place of the old one only when it has run on the open trace. Until then the
old one stays on show, with a message if the new one has failed.
"""

from dataclasses import replace
from pathlib import Path

from wstui.policies.info import PolicyInfo
from wstui.policies.own.loading import load_isolated, name_as_typed
from wstui.policies.own.source import PolicySource
from wstui.state.cache import Pending
from wstui.state.own_policies import OwnPolicies
from wstui.state.queries.policies import replay_of_policy
from wstui.ui.session import Session
from wstui.util.errors import InputError
from wstui.views.policies.choosing import with_own_policy


def name_in_scene(source: PolicySource) -> str:
    """A Scene may be sent to guests or saved in a deck, so it holds no folder."""
    return name_as_typed(replace(source, path=Path(source.path).name))


def open_policy_file(session: Session, source: PolicySource) -> None:
    """Show the policy in the upper table, and keep it up to date."""
    assert session.files
    file = _PolicyFile(session, source)
    session.files.watcher.watch(file.name, Path(source.path), file.update)
    scene = replace(session.scene.in_view("policies"), playing=False, scroll=0)
    session.show(with_own_policy(scene, file.name))
    file.update(saved=False)


class _PolicyFile:
    def __init__(self, session: Session, source: PolicySource) -> None:
        self.name = name_in_scene(source)
        self._session = session
        self._own = session.cache.keeper(OwnPolicies)
        self._typed = name_as_typed(source)
        # The version that is being loaded and tried.
        self._new: PolicySource | None = source

    def update(self, saved: bool) -> None:
        try:
            if saved:
                self._new = PolicySource.read(self._typed)
            if self._new is None:
                return
            policy = self._try(self._new)
        except Pending as pending:
            self._own.loading[self.name] = pending
            return
        except InputError as error:
            self._own.problems[self.name] = str(error)
        else:
            if self._own.working.get(self.name, policy) != policy:
                self._session.say(f"Reloaded {self.name}.")
            self._own.working[self.name] = policy
            self._own.problems.pop(self.name, None)
        self._own.loading.pop(self.name, None)
        self._new = None

    def _try(self, source: PolicySource) -> PolicyInfo:
        cache = self._session.cache
        policy = replace(cache.get(f"Loading {self.name}", load_isolated, source), name=self.name)
        if self.name in self._own.working:
            replay_of_policy(self._session.scene, cache, policy)
        return policy
