"""What a policy did over a run, in numbers."""

from dataclasses import dataclass

from wstui.policies.info import PolicyInfo
from wstui.policies.parameters import Value
from wstui.policies.settings import PolicySettings


@dataclass(frozen=True)
class Totals:
    """What a policy did over its first `references` references."""

    policy: PolicyInfo
    settings: PolicySettings
    references: int
    # First uses included.
    faults: int
    # Faults that found no empty frame; None when space is variable.
    replacements: int | None
    # The pages held after each reference, added up. Time spent waiting for pages is not in it.
    space_time: int
    # Dirty pages that were evicted or cleaned. Those that are still dirty at the end do not count.
    write_backs: int

    @property
    def mean_size(self) -> float:
        """Occupied frames, on average."""
        return self.space_time / self.references

    @property
    def size(self) -> int:
        """The frames or the window, whichever the policy takes."""
        return self.settings.frames if self.policy.fixed_space else self.settings.window

    @property
    def title(self) -> str:
        """'LRU, 3 frames'."""
        return self.policy.described(self.settings)

    def record(self) -> dict[str, Value | None]:
        """The settings and the totals, by the names that they have in JSON."""
        return {
            "policy": self.policy.name,
            **self.policy.values(self.settings),
            "faults": self.faults,
            "replacements": self.replacements,
            "mean_size": self.mean_size,
            "space_time": self.space_time,
            "write_backs": self.write_backs,
        }
