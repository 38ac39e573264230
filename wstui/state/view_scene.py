"""The base of each part of a Scene that belongs to one view, such as MemoryScene.

Every start makes a Scene, but the first screen needs neither the machine nor the policies. So a
part imports those inside its methods, and is checked only once a field has been changed.
"""

from abc import ABC, abstractmethod


class ViewScene(ABC):
    """A subclass is a frozen dataclass in which every field has a default."""

    def __post_init__(self) -> None:
        if any(value != getattr(type(self), name) for name, value in vars(self).items()):
            self.check()

    @abstractmethod
    def check(self) -> None:
        """Raise InputError for a value that the view could not show."""
