"""The policy files that the user has opened in the app: `cache.keeper(OwnPolicies)`.

A Scene only names such a policy. So a lesson, a deck or a guest can never cause a file to be run.
"""

from wstui.policies.errors import PolicyError
from wstui.policies.info import PolicyInfo
from wstui.state.cache import Pending


class OwnPolicies:
    def __init__(self) -> None:
        # By the name of its file: the latest version of each policy that worked.
        self.working: dict[str, PolicyInfo] = {}
        # What is wrong with a file as it was last saved.
        self.problems: dict[str, str] = {}
        # The work that a file which is being loaded waits for.
        self.loading: dict[str, Pending] = {}

    def named(self, name: str) -> PolicyInfo:
        """Raises PolicyError if no version of the file has worked, and Pending while it loads."""
        if name in self.working:
            return self.working[name]
        if name in self.loading:
            raise Pending(self.loading[name].job)
        not_open = f"the policy file {name} is not open here. Press p for another policy"
        raise PolicyError(self.problems.get(name, not_open))
